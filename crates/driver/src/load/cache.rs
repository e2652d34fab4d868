//! Reading and parsing one file, and keeping the result for the next load.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use rustc_hash::FxHashMap;
use senf_source::{Diagnostic, FileId, SourceFile, decode, limits};
use senf_syntax::wurst::{self, Flavour, ast};

use crate::Failure;

/// What a long-lived process keeps between loads: parsed files, and the text of unsaved ones.
#[derive(Default)]
pub struct FileCache {
    files: FxHashMap<PathBuf, Arc<Loaded>>,
    overlays: FxHashMap<PathBuf, Arc<SourceFile>>,
}

#[derive(Clone)]
pub(super) enum Source {
    Disk(PathBuf),
    Memory(Arc<SourceFile>),
}

pub(super) struct Loaded {
    pub source: Arc<SourceFile>,
    pub content: Content,
    /// `None` for text that is not from disk.
    stamp: Option<Stamp>,
}

pub(super) enum Content {
    /// JASS is parsed as it is checked.
    Jass,
    Wurst {
        tree: Arc<ast::File>,
        diagnostics: Vec<Diagnostic>,
    },
    TooLarge,
}

/// Changes when the file does.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
}

impl FileCache {
    /// Until it is removed, `text` stands for the file at `path`, which need not exist.
    pub fn set_overlay(&mut self, path: &Path, text: Vec<u8>) {
        self.overlays.insert(path.to_owned(), Arc::new(SourceFile::new(path, text)));
    }

    pub fn remove_overlay(&mut self, path: &Path) {
        self.overlays.remove(path);
    }

    /// Has the file read again even if its size and time are unchanged.
    pub fn forget(&mut self, path: &Path) {
        self.files.remove(path);
    }

    pub(super) fn overlay_paths(&self) -> impl Iterator<Item = &Path> {
        self.overlays.keys().map(PathBuf::as_path)
    }

    pub(super) fn keep(&mut self, file: &Arc<Loaded>) {
        self.files.insert(file.source.path().to_owned(), file.clone());
    }

    pub(super) fn read(&self, source: &Source) -> Result<Arc<Loaded>, Failure> {
        match source {
            Source::Memory(file) => Ok(self.read_memory(file)),
            Source::Disk(path) => match self.overlays.get(path) {
                Some(file) => Ok(self.read_memory(file)),
                None => self.read_disk(path).map_err(|error| Failure::io("read", path, &error)),
            },
        }
    }

    fn read_memory(&self, file: &Arc<SourceFile>) -> Arc<Loaded> {
        let known = self.files.get(file.path()).filter(|known| Arc::ptr_eq(&known.source, file));
        known.cloned().unwrap_or_else(|| Loaded::parse(file.clone(), None))
    }

    fn read_disk(&self, path: &Path) -> io::Result<Arc<Loaded>> {
        if let Some(known) = self.files.get(path)
            && known.stamp == Some(Stamp::of(&fs::metadata(path)?))
        {
            return Ok(known.clone());
        }
        let file = fs::File::open(path)?;
        let stamp = Stamp::of(&file.metadata()?);
        let limit = limits::FILE_SIZE as u64;
        if stamp.size > limit {
            return Ok(Loaded::too_large(path));
        }
        // A pipe has no size, so the limit holds while reading too.
        let mut bytes = Vec::with_capacity(stamp.size as usize + 1);
        file.take(limit + 1).read_to_end(&mut bytes)?;
        Ok(Loaded::parse(Arc::new(SourceFile::new(path, decode::source(bytes))), Some(stamp)))
    }
}

impl Source {
    pub fn path(&self) -> &Path {
        match self {
            Self::Disk(path) => path,
            Self::Memory(file) => file.path(),
        }
    }
}

impl Loaded {
    fn parse(source: Arc<SourceFile>, stamp: Option<Stamp>) -> Arc<Self> {
        if source.text().len() > limits::FILE_SIZE {
            return Self::too_large(source.path());
        }
        let content = Flavour::of_path(source.path()).map_or(Content::Jass, |flavour| {
            let (tree, diagnostics) = wurst::parse(FileId::from_u32(0), source.text(), flavour);
            Content::Wurst { tree: Arc::new(tree), diagnostics }
        });
        Arc::new(Self { source, content, stamp })
    }

    fn too_large(path: &Path) -> Arc<Self> {
        Arc::new(Self { source: Arc::new(SourceFile::new(path, Vec::new())), content: Content::TooLarge, stamp: None })
    }
}

impl Stamp {
    fn of(metadata: &fs::Metadata) -> Self {
        Self { size: metadata.len(), modified: metadata.modified().ok() }
    }
}

//! The hand-written Lua in a project's `lua/` folder.

use senf_project::Project;
use senf_source::decode;

use super::folder;
use crate::Failure;

/// Puts the files named `pre_*` before `script` and the others after it, each group in the order of their paths.
pub fn attach_lua_folder(project: &Project, script: Vec<u8>) -> Result<Vec<u8>, Failure> {
    let mut files = folder::files(&project.path("lua"), &project.root)?;
    if files.is_empty() {
        return Ok(script);
    }
    files.sort_by_cached_key(|file| String::from_utf8_lossy(&file.name).to_lowercase().replace('\\', "/"));
    let (mut before, mut after) = (Vec::new(), vec![script]);
    for file in files {
        let goes_first = file.path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"pre_"));
        if goes_first { &mut before } else { &mut after }.push(decode::source(file.read()?));
    }
    // Without a line end, a comment on a file's last line would swallow the next file's first.
    Ok([before, after].concat().join(&b'\n'))
}

//! The sources that senf carries, so that it works with no download.

use std::sync::{Arc, LazyLock};

use senf_source::SourceFile;

const PACKAGES: [(&str, &str); 3] = [
    ("Wurst", include_str!("../../bundled/Wurst.wurst")),
    ("Simulation", include_str!("../../bundled/Simulation.wurst")),
    ("MagicFunctions", include_str!("../../bundled/MagicFunctions.wurst")),
];

/// Stands in for a package that neither the project nor a library has.
pub(super) fn package(name: &str) -> Option<Arc<SourceFile>> {
    let (_, text) = PACKAGES.iter().find(|(bundled, _)| *bundled == name)?;
    Some(file(&format!("{name}.wurst"), text))
}

/// The stand-ins for `common.j` and `Blizzard.j`.
pub(crate) fn builtin_api() -> &'static [Arc<SourceFile>; 2] {
    static FILES: LazyLock<[Arc<SourceFile>; 2]> = LazyLock::new(|| {
        let api = senf_game::builtin_api();
        [file("common.j", &api.common), file("Blizzard.j", &api.blizzard)]
    });
    &FILES
}

fn file(name: &str, text: &str) -> Arc<SourceFile> {
    Arc::new(SourceFile::new(format!("<built-in>/{name}"), text.into()))
}

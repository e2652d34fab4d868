//! Imports that bring nothing that is used.

use cranelift_entity::SecondaryMap;
use senf_source::name;

use crate::wurst::program::PackageId;
use crate::wurst::report::Report;
use crate::wurst::scope::PackageSet;
use crate::wurst::{Program, codes};

pub fn unused_imports(program: &Program, report: &mut Report) {
    let mut used: SecondaryMap<PackageId, PackageSet> = SecondaryMap::new();
    for &(user, package) in &report.uses {
        used[user].insert(package);
    }
    let mut offering = PackageSet::default();
    for (_, entry) in program.names.iter().filter(|(key, _)| key.private_to.is_none()) {
        offering.insert(entry.package);
    }
    // What looks unused may only be so because a name in the file did not resolve.
    let faulty: rustc_hash::FxHashSet<_> =
        report.diagnostics.iter().filter(|found| found.is_error()).filter_map(|found| Some(found.span?.file)).collect();
    for (id, package) in &program.packages {
        for import in package.imports.iter().filter(|import| !import.is_public) {
            let imported = &program.packages[import.package];
            // A package that offers no name is imported for what its initialisation does.
            if let Some(span) = import.span
                && imported.exports.intersects(&offering)
                && !imported.exports.intersects(&used[id])
                && imported.name != name!("Wurst")
                && program.configured_package(id) != Some(import.package)
                && !faulty.contains(&span.file)
            {
                report.say(&codes::UNUSED_IMPORT, span, format!("nothing from `{}` is used", imported.name));
            }
        }
    }
}

//! Finds, when a run ends, the objects and ids that are lost for good.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use senf_source::{Name, Place};
use senf_vm::{Frame, Handle};

use crate::objects::Object;
use crate::{Failure, Game, codes};

/// Kinds without a state of their own that are a leak once the script cannot reach them.
const LEAKING_KINDS: &[&str] = &["effect", "multiboarditem"];

/// Leaks of one kind from one line.
#[derive(PartialEq, Eq, Hash)]
struct Site {
    kind: &'static str,
    made_at: Option<Place>,
    /// For a lost id, the local that kept it.
    local: Option<(Frame, Name)>,
}

#[derive(Default)]
struct Tally {
    all: u64,
    /// Those made after start-up, which are the ones that keep coming.
    in_play: u64,
}

impl Game<'_> {
    pub(crate) fn report_leaks(&mut self) {
        let recoverable = self.ids_kept_as_integers();
        let mut sites = IndexMap::<Site, Tally, FxBuildHasher>::default();
        for (handle, object) in self.objects.iter().filter(|(handle, _)| !recoverable.contains(handle)) {
            if let Some(site) = self.leak_site(handle, object) {
                let tally = sites.entry(site).or_default();
                tally.all += 1;
                tally.in_play += u64::from(object.made_when.0 > 0);
            }
        }
        sites.sort_by(|_, first, _, second| (second.in_play, second.all).cmp(&(first.in_play, first.all)));
        let minutes = self.seconds() / 60.0;
        for (site, tally) in sites {
            self.findings.push(describe(&site, &tally, minutes), None);
        }
    }

    fn leak_site(&self, handle: Handle, object: &Object) -> Option<Site> {
        let holders = self.engine.holders(handle)?;
        let site = Site { kind: object.kind, made_at: object.made_at, local: None };
        if object.is_alive() {
            let is_lost = holders.variables == 0 && object.held == 0 && !object.may_be_in_use;
            (is_lost && (object.can_leak() || LEAKING_KINDS.contains(&object.kind))).then_some(site)
        } else {
            // The user cannot mend the locals of a library.
            let is_own = |frame: Frame| frame.place.is_some_and(|it| !self.settings.library_files.contains(&it.file));
            holders.abandoned_in.filter(|&(frame, _)| is_own(frame)).map(|local| Site { local: Some(local), ..site })
        }
    }

    /// Scripts that cast integers to handles, as Wurst's generics do, reach objects that no variable holds.
    fn ids_kept_as_integers(&self) -> FxHashSet<Handle> {
        let mut ids = FxHashSet::default();
        if self.families.hashtables.casts_integers {
            let mut visit = |integer: i32| {
                ids.extend(Some(Handle(integer as u32)).filter(|&handle| self.objects.alive(handle).is_some()));
            };
            self.engine.visit_integers(&mut visit);
            self.visit_stored_integers(&mut visit);
        }
        ids
    }
}

fn describe(site: &Site, tally: &Tally, minutes: f64) -> Failure {
    let rate = match tally.in_play {
        0 => "at start-up".to_owned(),
        count => format!("{:.1} a minute", count as f64 / minutes),
    };
    let (count, kind) = (tally.all, site.kind);
    let (plural, is) = if count == 1 { ("", "is") } else { ("s", "are") };
    let (code, message) = match site.local {
        None => (&codes::LEAKED_OBJECT, format!("{count} {kind}{plural} made here {is} never destroyed ({rate})")),
        Some((_, local)) => (
            &codes::LEAKED_HANDLE_ID,
            format!("{count} {kind} id{plural} made here {is} lost, as `{local}` is not set to null ({rate})"),
        ),
    };
    Failure { code, message, place: site.made_at, stack: site.local.iter().map(|&(frame, _)| frame).collect() }
}

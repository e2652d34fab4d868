//! Generated Wurst programs must print the same however they are compiled and run.
//!
//! `SENF_PROGRAMS` says how many to try and `SENF_SEED` where to start. A failure is shown shrunk.

mod draft;
mod generator;
mod ways;

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use senf_source::limits;

use ways::Verdict;

const QUICK_RUN: u64 = 120;

#[test]
fn generated_programs_agree() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().expect("a number"));
    let (first, count) = (setting("SENF_SEED", 0), setting("SENF_PROGRAMS", QUICK_RUN));
    let (lines, bytes) = (AtomicU64::new(0), AtomicU64::new(0));
    let try_seed = |seed| {
        // The few programs that run too long make way for others.
        for variant in 0.. {
            let draft = generator::generate(seed, variant);
            match ways::compare(&draft.text, draft.suits_lua) {
                Verdict::TooLong => {}
                Verdict::Agree { printed } => {
                    lines.fetch_add(printed, Ordering::Relaxed);
                    bytes.fetch_add(draft.text.len() as u64, Ordering::Relaxed);
                    break;
                }
                fault => return Some(report(seed, draft, &fault)),
            }
        }
        None
    };
    let pool = rayon::ThreadPoolBuilder::new().stack_size(limits::STACK_SIZE).build().expect("threads");
    if let Some(failure) = pool.install(|| (first..first + count).into_par_iter().find_map_any(try_seed)) {
        panic!("{failure}");
    }
    let lines = lines.into_inner();
    println!("{count} programs of {} bytes agree on {lines} printed lines", bytes.into_inner());
    assert!(lines > 4 * count, "the programs print too little to tell anything");
}

fn report(seed: u64, draft: draft::Draft, fault: &Verdict) -> String {
    let suits_lua = draft.suits_lua;
    let small = draft.shrink(|text| ways::compare(text, suits_lua).is_like(fault));
    format!("SENF_SEED={seed} SENF_PROGRAMS=1\n\n{small}\n{}", ways::compare(&small, suits_lua))
}

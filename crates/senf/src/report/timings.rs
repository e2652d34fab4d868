//! The table of `--timings`.

use std::time::Duration;

use senf_driver::timings::Phase;

pub fn table(phases: &[Phase]) -> String {
    let total = Phase {
        name: "total",
        time: phases.iter().map(|phase| phase.time).sum::<Duration>(),
        memory: phases.iter().filter_map(|phase| phase.memory).max(),
    };
    let heading = format!("{:<16}{:>13}{:>13}", "phase", "time", "memory");
    let rows = phases.iter().chain([&total]).map(|phase| {
        let memory =
            phase.memory.map_or_else(String::new, |bytes| format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20)));
        format!("\n{:<16}{:>10.2} ms{memory:>13}", phase.name, phase.time.as_secs_f64() * 1000.0)
    });
    std::iter::once(heading).chain(rows).collect()
}

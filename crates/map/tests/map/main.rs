//! The formats, through the crate's own surface.

mod archives;
mod formats;
mod objects;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use senf_map::Text;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

fn text() -> impl Strategy<Value = Text> {
    prop::collection::vec(1..=u8::MAX, 0..12).prop_map(Text::new)
}

/// Any real that equals itself.
fn real() -> impl Strategy<Value = f32> {
    any::<f32>().prop_filter("NaN", |number| !number.is_nan())
}

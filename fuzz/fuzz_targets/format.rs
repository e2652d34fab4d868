//! The formatter takes whatever has no syntax errors, and formatting it again changes nothing.

#![no_main]

use std::path::Path;

use senf_format::{Language, Refusal, format};
use senf_source::FileId;

libfuzzer_sys::fuzz_target!(|text: &[u8]| senf_fuzz::on_deep_stack(|| {
    for name in ["fuzz.wurst", "fuzz.j"] {
        let language = Language::of_path(Path::new(name)).unwrap();
        let file = FileId::from_u32(0);
        match format(file, text, language) {
            Ok(once) => assert_eq!(format(file, &once, language).as_ref(), Ok(&once)),
            Err(refusal) => assert_ne!(refusal, Refusal::Unfaithful),
        }
    }
}));

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| senf_fuzz::map_files(bytes));

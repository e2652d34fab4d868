#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| senf_fuzz::on_deep_stack(|| senf_fuzz::format(text)));

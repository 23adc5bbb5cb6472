#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| cykada_fuzz::estimate(text));

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cykada_fuzz::lex(bytes));

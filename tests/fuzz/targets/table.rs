#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    versine_fuzz::table(bytes);
});

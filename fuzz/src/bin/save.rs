//! A save: loaded, saved and loaded again.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = zenquad_fuzz::readers::save(bytes);
});

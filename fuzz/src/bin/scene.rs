//! A scene, and after each form feed one of its two prefabs: checked, built, run and drawn.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let names = ["scene.ron", "prefab.ron", "variant.ron"].into_iter();
    let files: Vec<_> = names.zip(bytes.split(|&byte| byte == 0x0C)).collect();
    _ = zenquad_fuzz::readers::scene(&files);
});

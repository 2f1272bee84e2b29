//! A play script or a recording: read and played, as `--play` does.

#![no_main]

const SCENE: &str = r#"Scene(nodes: [
    (name: "Ring", position: (100, 500), entities: [Button(size: (120, 40)), Scribe(bell: "Ring")]),
    (name: "Hud", children: [(name: "Corner", entities: [Column], children: [
        (name: "Gold", entities: [Text(template: "{gold} gold")]),
        (name: "Ship", entities: [TextField]),
        (name: "Depth", entities: [Slider]),
    ])]),
])"#;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = format!("play-{}.ron", std::process::id());
    std::fs::write(&file, bytes).unwrap();
    let game = zenquad_fuzz::harbour::game(&[("scene.ron", SCENE.as_bytes())]);
    _ = game.run_with_flags(
        "scene.ron",
        ["--headless", "--frames", "40", "--dump", "--play", &file],
    );
});

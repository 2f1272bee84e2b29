//! Whole frames of 10,000 sprites in a real window, under Xvfb.

use std::cell::RefCell;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use macroquad::prelude as quad;
use zenquad::prelude::*;

use measure::{Timing, median};

const SPRITES: usize = 10_000;
const FRAMES: usize = 60;
const ROUNDS: usize = 5;

fn corner(sprite: usize) -> Vec2 {
    vec2(
        (sprite % 125 * 6 + 20) as f32,
        (sprite / 125 * 7 + 20) as f32,
    )
}

pub fn time() -> Vec<Timing> {
    let folder = tempfile::tempdir().unwrap();
    write_game(folder.path());
    let names = ["zenquad", "macroquad"];
    let mut samples = [vec![], vec![]];
    for _ in 0..ROUNDS {
        for (name, samples) in names.iter().zip(&mut samples) {
            samples.push(run_under_xvfb(name, folder.path()));
        }
        let [ours, bare] =
            names.map(|name| lit_pixels(&folder.path().join(name).with_extension("png")));
        assert!(
            ours > 0 && ours == bare,
            "zenquad lit {ours} pixels, and macroquad {bare}"
        );
    }
    let timings = names.iter().zip(samples);
    timings
        .map(|(&name, samples)| Timing {
            name: name.into(),
            nanos: median(samples),
        })
        .collect()
}

fn write_game(root: &Path) {
    for (name, color) in [("0.png", quad::ORANGE), ("1.png", quad::SKYBLUE)] {
        quad::Image::gen_image_color(8, 8, color).export_png(root.join(name).to_str().unwrap());
    }
    let mut scene = String::from("Scene(installers: [Timer], nodes: [\n");
    for sprite in 0..SPRITES {
        let (Vec2 { x, y }, image) = (corner(sprite), sprite % 2);
        writeln!(
            scene,
            r#"(position: ({x}, {y}), entities: [Sprite(image: "{image}.png", pivot: (0, 0))]),"#
        )
        .unwrap();
    }
    std::fs::write(root.join("scene.ron"), scene + "])").unwrap();
}

fn lit_pixels(png: &Path) -> usize {
    let image = quad::Image::from_file_with_format(&std::fs::read(png).unwrap(), None).unwrap();
    image
        .get_image_data()
        .iter()
        .filter(|pixel| pixel[..3] != [0; 3])
        .count()
}

/// The median frame of one run, in nanoseconds.
fn run_under_xvfb(name: &str, root: &Path) -> f64 {
    let output = Command::new("xvfb-run")
        .args(["--auto-servernum", "--server-args=-screen 0 1280x960x24"])
        .arg(std::env::current_exe().unwrap())
        .env("ZENQUAD_PEERS_WINDOW", name)
        .args([
            "--frames",
            &FRAMES.to_string(),
            "--root",
            ".",
            "--screenshot",
            "zenquad.png",
        ])
        .current_dir(root)
        .output()
        .expect("the drawing row needs `xvfb-run`");
    let printed = String::from_utf8_lossy(&output.stdout);
    printed
        .trim()
        .parse()
        .unwrap_or_else(|_| panic!("{name} drew nothing: {output:?}"))
}

/// A process can open one window, so each run is this program started again.
pub fn open_window_if_asked() -> Option<ExitCode> {
    if std::env::var("ZENQUAD_PEERS_WINDOW").ok()? == "zenquad" {
        return Some(
            GameEngine::new(())
                .background(Color::BLACK)
                .run("scene.ron"),
        );
    }
    macroquad::Window::new("macroquad", bare());
    Some(ExitCode::SUCCESS)
}

fn report(frames: &[Instant]) {
    let times = frames
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).as_nanos() as f64);
    println!("{}", median(times.collect()));
}

async fn bare() {
    let texture = quad::load_texture("0.png").await.unwrap();
    let mut frames = Vec::new();
    for frame in 1..=FRAMES {
        frames.push(Instant::now());
        quad::clear_background(quad::BLACK);
        for Vec2 { x, y } in (0..SPRITES).map(corner) {
            quad::draw_texture(&texture, x, y, quad::WHITE);
        }
        if frame == FRAMES {
            quad::get_screen_data().export_png("macroquad.png");
        }
        quad::next_frame().await;
    }
    report(&frames);
}

#[derive(Installer)]
struct Timer;

impl Installer for Timer {
    fn install(&self, binder: &mut Binder) {
        binder.service::<FrameTimes>();
    }
}

#[derive(Inject)]
struct FrameTimes {
    #[init]
    frames: RefCell<Vec<Instant>>,
}

impl Service for FrameTimes {
    fn update(&self, _: &Cx<Self>) {
        self.frames.borrow_mut().push(Instant::now());
    }

    fn stop(&self, _: &Cx<Self>) {
        report(&self.frames.borrow());
    }
}

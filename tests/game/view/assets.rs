use zenquad::prelude::*;

use super::warnings;
use crate::png;

fn files() -> MemoryFiles {
    let files = MemoryFiles::new();
    files.insert("assets/ship.png", png(20, 10));
    files.insert("assets/cut.png", &png(20, 10)[..40]);
    files.insert("assets/mono.ttf", dejavu::sans_mono::regular());
    files.insert("assets/cut.ttf", &dejavu::sans_mono::regular()[..400]);
    files
}

fn with(entities: &str) -> TestBedBuilder {
    let scene = format!("Scene(nodes: [\n(name: \"It\", entities: [{entities}])])");
    TestBed::new().files(files()).scene_text(&scene)
}

#[test]
fn a_missing_or_damaged_file_fails_the_check_with_its_path_and_place() {
    for (entity, expected) in [
        (
            r#"Image(image: "assets/shp.png")"#,
            "did you mean `assets/ship.png`",
        ),
        (
            r#"Image(image: "assets/cut.png")"#,
            "cannot read the image `assets/cut.png`",
        ),
        (r#"Image(image: "../ship.png")"#, "leaves the game's root"),
        (
            r#"Text(font: "assets/none.ttf")"#,
            "there is no file `assets/none.ttf`",
        ),
        (
            r#"Text(font: "assets/cut.ttf")"#,
            "cannot read the font `assets/cut.ttf`",
        ),
    ] {
        let faults = with(entity).try_start().unwrap_err().to_string();
        assert!(
            faults.contains(expected) && faults.contains("test.ron:2:"),
            "{faults}"
        );
    }
}

#[test]
fn a_themes_font_is_checked_too() {
    let scene = r#"Scene(installers: [Theme(font: "assets/cut.ttf")])"#;
    let faults = with("")
        .scene_text(scene)
        .try_start()
        .unwrap_err()
        .to_string();
    assert!(
        faults.contains("cannot read the font `assets/cut.ttf`"),
        "{faults}"
    );
}

#[test]
fn a_bad_path_from_code_gives_a_placeholder_and_one_warning() {
    let bed = with("").start();
    let assets = bed.get::<Assets>();
    let said = warnings(|| {
        for _ in 0..3 {
            assert_eq!(
                assets.texture("assets/cut.png").pixel(0, 0),
                Some(Color::MAGENTA)
            );
            assert_eq!(assets.font("assets/none.ttf"), Font::regular());
        }
    });
    let [image, font] = &said[..] else {
        panic!("{said:?}")
    };
    assert!(image.contains("assets/cut.png") && font.contains("assets/none.ttf"));
}

#[test]
fn a_file_is_read_once_in_any_spelling() {
    let files = files();
    let bed = TestBed::new().files(files.clone()).start();
    let assets = bed.get::<Assets>();
    let first = assets.texture("assets/ship.png");
    files.insert("assets/ship.png", png(3, 3));
    assert_eq!(assets.texture(r".\assets\ship.png"), first);
}

#[test]
fn an_image_fits_its_room_and_keeps_its_shape() {
    let bed = with(r#"Image(image: "assets/ship.png", size: (100, 100))"#).start();
    assert_eq!(bed.bounds("It").size(), vec2(100.0, 100.0));
    assert_eq!(bed.drawn().commands()[0].bounds.size(), vec2(100.0, 50.0));
}

#[test]
fn a_text_is_measured_in_its_own_font() {
    let width = |text: &str| {
        let entity = format!(r#"Text(text: "{text}", font: "assets/mono.ttf")"#);
        with(&entity).start().bounds("It").width
    };
    assert_eq!(width("iii"), width("WWW"));
}

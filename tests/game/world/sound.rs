use std::cell::RefCell;

use zenquad::prelude::*;

use super::{assert_says, millis, scene};

/// A tenth of a second of silence.
fn wav() -> Vec<u8> {
    let number = u32::to_le_bytes;
    let format = [[1, 0, 1, 0], number(8000), number(16_000), [2, 0, 16, 0]];
    let head = [*b"RIFF", number(1636), *b"WAVE", *b"fmt ", number(16)];
    [
        head.concat(),
        format.concat(),
        [*b"data", number(1600)].concat(),
        vec![0; 1600],
    ]
    .concat()
}

fn with_sounds(nodes: &str) -> TestBedBuilder {
    let files = MemoryFiles::new();
    files.insert("a.wav", wav());
    files.insert("b.wav", wav());
    files.insert("cut.wav", &wav()[..30]);
    scene(nodes).files(files)
}

fn brief(sounds: Vec<PlayedSound>) -> Vec<String> {
    sounds
        .iter()
        .map(|one| format!("{} {:.2}", one.sound, one.volume))
        .collect()
}

#[test]
fn a_test_reads_what_was_played_at_the_volume_of_its_buses() {
    let mut bed = with_sounds(r#"(entities: [Sound(file: "a.wav", volume: 0.8)])"#).start();
    let audio = bed.get::<dyn Audio>();
    audio.set_volume(Bus::Master, 0.5);
    audio.set_volume(Bus::Music, f32::NAN);
    audio.play_at_volume(&"b.wav".into(), 7.0);
    assert_eq!(brief(bed.take_sounds()), ["a.wav 0.80", "b.wav 0.50"]);
    bed.node("Sound").despawn();
    assert_eq!(brief(bed.sounds_playing()), ["a.wav 0.40", "b.wav 0.50"]);
    assert_eq!(audio.volume(Bus::Music), 0.0);
    bed.advance(millis(120));
    assert!(bed.sounds_playing().is_empty() && bed.take_sounds().is_empty());
}

#[test]
fn a_loop_is_heard_while_its_node_is_active() {
    let mut bed = with_sounds(r#"(entities: [Sound(file: "a.wav", looping: true)])"#).start();
    let node = bed.node("Sound");
    for active in [true, false, true] {
        node.set_active(active);
        bed.advance(millis(300));
        assert_eq!(bed.sounds_playing().len(), usize::from(active));
    }
    node.despawn();
    assert!(bed.sounds_playing().is_empty());
}

#[test]
fn music_crosses_over_in_a_pause_and_is_not_restarted() {
    let mut bed = with_sounds(r#"(entities: [Music(file: "a.wav", fade: 0)])"#).start();
    let audio = bed.get::<dyn Audio>();
    audio.play_music(&"a.wav".into(), 1.0, Duration::ZERO);
    bed.step();
    assert_eq!(brief(bed.take_sounds()), ["a.wav 1.00"]);
    bed.engine().paused.set(true);
    audio.play_music(&"b.wav".into(), 1.0, millis(400));
    bed.step_by(millis(100));
    assert_eq!(brief(bed.sounds_playing()), ["a.wav 0.75", "b.wav 0.25"]);
    bed.advance(millis(400));
    assert_eq!(brief(bed.sounds_playing()), ["b.wav 1.00"]);
}

#[test]
fn a_missing_or_damaged_sound_fails_the_check_with_its_path() {
    for file in ["gone.wav", "cut.wav"] {
        let fault = with_sounds(&format!("(entities: [Sound(file: {file:?})])")).try_start();
        assert_says(fault.unwrap_err(), &[&format!("`{file}`"), "test.ron:1:"]);
    }
}

#[test]
fn a_bad_sound_named_in_code_warns_once_and_the_game_goes_on() {
    let mut bed = with_sounds("").start();
    for path in ["gone.wav", "cut.wav", "../outside.wav"] {
        let said = crate::view::warnings(|| {
            for _ in 0..3 {
                bed.get::<dyn Audio>().play(&path.into());
                bed.step();
            }
        });
        assert!(said.len() == 1 && said[0].contains(path), "{said:?}");
        assert_eq!(bed.take_sounds().len(), 3);
    }
}

#[test]
fn a_mock_takes_the_place_of_the_service() {
    #[derive(Default)]
    struct Ear(RefCell<Vec<String>>);
    impl Audio for Ear {
        fn play_at_volume(&self, sound: &SoundPath, _: f32) {
            self.0.borrow_mut().push(sound.to_string());
        }
    }
    let ear = Rc::new(Ear::default());
    let bed = with_sounds(r#"(entities: [Sound(file: "a.wav")])"#)
        .mock_shared::<dyn Audio>(ear.clone())
        .start();
    assert_eq!(*ear.0.borrow(), ["a.wav"]);
    assert!(bed.take_sounds().is_empty());
}

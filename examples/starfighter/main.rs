//! A whole top-down shooter. Enter starts, the arrows steer, Space fires and Escape pauses.
//!
//! The code says how things behave, and `scenes/starfighter/` holds every number. Start with
//! `main.ron`, which lasts all game, and `level.ron`, which is loaded afresh for each run.

mod combat;
mod enemy;
mod flow;
mod hud;
mod level;
mod ship;
mod tactics;
#[cfg(test)]
mod tests;

use zenquad::prelude::*;

/// Only the best score is saved.
#[derive(State, Default)]
struct Game {
    best: Property<u32>,
    #[state(skip)]
    score: Property<u32>,
    #[state(skip)]
    phase: Property<Phase>,
    #[state(skip)]
    wave: Property<u32>,
    /// How many more hits the ship can take.
    #[state(skip)]
    hull: Property<u32>,
    /// The gun's level, from 1.
    #[state(skip)]
    power: Property<u32>,
    /// What a kill's points are multiplied by.
    #[state(skip)]
    combo: Property<u32>,
}

#[data]
#[derive(Copy, Default)]
enum Phase {
    #[default]
    Title,
    Playing,
    Paused,
    GameOver,
}

#[data]
enum Action {
    Left,
    Right,
    Up,
    Down,
    Fire,
    Start,
    Pause,
}

const MAIN: &str = "scenes/starfighter/main.ron";

fn starfighter() -> GameEngine<Game> {
    GameEngine::new(Game::default())
        .title("Starfighter")
        .layers(["ship", "enemy", "loose"])
}

fn main() -> ExitCode {
    starfighter().run(MAIN)
}

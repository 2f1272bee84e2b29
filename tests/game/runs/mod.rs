//! Flags, scripts, tasks, signals, saves and recordings.

mod checking;
mod command;
mod engine_state;
mod flags;
mod process;
mod recordings;
#[cfg(feature = "dev")]
mod reload;
mod saves;
#[cfg(feature = "dev")]
mod schema;
mod scripts;
mod signals;
mod tasks;

use std::panic::{AssertUnwindSafe, catch_unwind};

use zenquad::prelude::*;

/// The state of the games in these tests.
#[derive(State, Default)]
struct Diary {
    count: Property<u32>,
    lines: List<String>,
}

impl Diary {
    fn write(&self, line: impl ToString) {
        self.lines.push(line.to_string());
    }

    fn take(&self) -> Vec<String> {
        let lines = self.lines.iter().collect();
        self.lines.clear();
        lines
    }
}

fn bed() -> TestBedBuilder<Diary> {
    TestBed::with_state(Diary::default())
}

fn seconds(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

#[track_caller]
fn panic_of(action: impl FnOnce()) -> String {
    let panic = catch_unwind(AssertUnwindSafe(action)).expect_err("it should have panicked");
    *panic.downcast().expect("a message")
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

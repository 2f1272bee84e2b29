//! Play scripts: input and expectations, written by hand.

use std::collections::VecDeque;
use std::time::Duration;

use glam::Vec2;
use serde::de::DeserializeOwned;

use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::document::Value;
use crate::engine::{Frame, Game, Node, Ticks};
use crate::platform::{InputEvent, Key};
use crate::testing::controls::click;

/// Each step's name, and an example of it.
const STEPS: [(&str, &str); 9] = [
    ("Click", r#"Click("Increment")"#),
    ("ClickAt", "ClickAt(10, 20)"),
    ("Press", r#"Press("Space")"#),
    ("KeyDown", r#"KeyDown("Left")"#),
    ("KeyUp", r#"KeyUp("Left")"#),
    ("Frames", "Frames(3)"),
    ("Wait", "Wait(5.0)"),
    ("Expect", r#"Expect("child.counter", 2)"#),
    ("ExpectText", r#"ExpectText("Count", "Count: 2")"#),
];

enum Step {
    Click(String),
    Send(Vec<InputEvent>),
    /// The frames that are left.
    Idle(u64),
    Expect {
        path: String,
        ron: String,
    },
    ExpectText {
        node: String,
        text: String,
    },
}

pub(crate) struct Script {
    steps: VecDeque<(Step, Place)>,
    events: Vec<InputEvent>,
}

impl Script {
    pub fn read(file: &Value) -> Result<Self, Diagnostics> {
        let items = file.each_item().ok_or_else(|| {
            let fault = Diagnostic::new("a play script is a list of steps").at(file.place());
            fault.help(r#"write `[Click("Increment"), Wait(5.0)]`"#)
        })?;
        let (mut steps, mut faults) = (VecDeque::new(), Diagnostics::default());
        for item in items {
            match Step::read(&item) {
                Ok(step) => steps.push_back((step, item.place())),
                Err(_) if faults.len() >= 100 => break,
                Err(fault) => faults.push(fault.at(item.place())),
            }
        }
        let events = Vec::new();
        faults.into_result().map(|()| Self { steps, events })
    }

    pub fn settle(&mut self, game: &Game) -> Result<bool, Diagnostic> {
        while let Some((step, place)) = self.steps.front() {
            match step {
                Step::Idle(0) => Ok(()),
                Step::Expect { path, ron } => expect(game, path, ron),
                Step::ExpectText { node, text } => expect_text(game, node, text, place),
                _ if game.is_over() => return self.none_unchecked().map(|()| false),
                _ => return Ok(true),
            }
            .map_err(|fault| fault.at(place.clone()))?;
            self.steps.pop_front();
        }
        Ok(false)
    }

    /// A script must not pass because the game left before it could fail.
    fn none_unchecked(&self) -> Result<(), Diagnostic> {
        let is_check = |step: &Step| matches!(step, Step::Expect { .. } | Step::ExpectText { .. });
        match self.steps.iter().find(|(step, _)| is_check(step)) {
            Some((_, place)) => {
                Err(Diagnostic::new("the game quit before this expectation").at(place.clone()))
            }
            None => Ok(()),
        }
    }

    pub fn next(&mut self, game: &Game) -> Result<Frame<'_>, Diagnostic> {
        self.events.clear();
        if let Some((step, place)) = self.steps.front_mut() {
            *step = match step {
                Step::Click(node) => {
                    let point = game.click_point(&find(game, node, place)?);
                    self.events.extend(click(point));
                    Step::Idle(0)
                }
                Step::Send(events) => {
                    self.events.append(events);
                    Step::Idle(0)
                }
                Step::Idle(frames) => Step::Idle(frames.saturating_sub(1)),
                Step::Expect { .. } | Step::ExpectText { .. } => unreachable!("it was settled"),
            };
        }
        Ok(Frame {
            passed: Ticks::FRAME,
            viewport: game.viewport,
            events: &self.events,
        })
    }
}

impl Step {
    fn read(item: &Value) -> Result<Self, Diagnostic> {
        let name = item.head().unwrap_or_default();
        Ok(match (name, &item.positional().unwrap_or_default()[..]) {
            ("Click", [node]) => Self::Click(read(node)?),
            ("ClickAt", [x, y]) => {
                let point = Vec2::new(read(x)?, read(y)?);
                if !point.is_finite() {
                    return Err(Diagnostic::new("a click needs a finite position"));
                }
                Self::Send(click(point).into())
            }
            ("Press", [name]) => {
                let key = key(name)?;
                Self::Send(vec![InputEvent::KeyDown(key), InputEvent::KeyUp(key)])
            }
            ("KeyDown", [name]) => Self::Send(vec![InputEvent::KeyDown(key(name)?)]),
            ("KeyUp", [name]) => Self::Send(vec![InputEvent::KeyUp(key(name)?)]),
            ("Frames", [count]) => Self::Idle(read(count)?),
            ("Wait", [seconds]) => {
                let time = Duration::try_from_secs_f64(read(seconds)?).map_err(|_| {
                    Diagnostic::new("expected a number of seconds, 0 or more").at(seconds.place())
                })?;
                Self::Idle(Ticks::from(time).frames())
            }
            ("Expect", [path, value]) => Self::Expect {
                path: read(path)?,
                ron: value.text().to_owned(),
            },
            ("ExpectText", [node, text]) => Self::ExpectText {
                node: read(node)?,
                text: read(text)?,
            },
            _ => return Err(no_step(name)),
        })
    }
}

fn no_step(name: &str) -> Diagnostic {
    let names = STEPS.map(|step| step.0);
    let all = format!("the steps are `{}`", names.join("`, `"));
    match STEPS.iter().find(|step| step.0 == name) {
        Some((_, example)) => Diagnostic::new(format!("`{name}` is given the wrong values"))
            .help(format!("write it like `{example}`")),
        None if name.is_empty() => Diagnostic::new("expected a step").note(all),
        None => Diagnostic::new(format!("there is no step `{name}`"))
            .note(all)
            .suggest(name, names),
    }
}

fn read<T: DeserializeOwned>(value: &Value) -> Result<T, Diagnostic> {
    value.read(&mut Vec::new())
}

/// With quotes or without.
fn key(value: &Value) -> Result<Key, Diagnostic> {
    let bare = value.head().filter(|&head| head == value.text());
    let name = bare.map_or_else(|| read(value), |name| Ok(name.to_owned()))?;
    (name.parse::<Key>()).map_err(|fault| fault.at(value.place()))
}

fn find(game: &Game, reference: &str, place: &Place) -> Result<Node, Diagnostic> {
    (game.root().find(reference)).map_err(|fault| fault.moved_to(place.clone()))
}

fn expect(game: &Game, path: &str, ron: &str) -> Result<(), Diagnostic> {
    let tree = &game.built_in.tree;
    if tree.matches(path, ron)? {
        return Ok(());
    }
    let message = format!(
        "expected `{path}` to be {ron}, but it is {}",
        tree.ron_at(path)?
    );
    Err(on_this_frame(game, message))
}

fn expect_text(game: &Game, node: &str, text: &str, place: &Place) -> Result<(), Diagnostic> {
    let shown = game.text(&find(game, node, place)?);
    let shown = shown.ok_or_else(|| Diagnostic::new(format!("`{node}` shows no text")))?;
    if shown == text {
        return Ok(());
    }
    let message = format!("expected `{node}` to show {text:?}, but it shows {shown:?}");
    Err(on_this_frame(game, message))
}

fn on_this_frame(game: &Game, message: String) -> Diagnostic {
    Diagnostic::new(message).label(format!("after frame {}", game.world.clock.frame()))
}

//! The names by which triggers choose each other.

use std::cell::RefCell;
use std::rc::Rc;

use serde_json::Value as Json;

use crate::container::{Make, Request};
use crate::diagnostic::Diagnostic;
use crate::document::Data;
use crate::document::private::{Shape, to_ron};
use crate::engine::compile::{Given, Session, Setting};
use crate::engine::game_engine::GameEngine;
use crate::state::State;

const EVERY: &str = "*";
const DEFAULT: &str = "default";

/// A set of trigger layers. As a setting it is a list of names, where `"*"` stands for all.
///
/// Declare the names with [`GameEngine::layers`], and a misspelt one fails the check.
#[derive(Clone, Debug, PartialEq)]
pub struct Layers(Option<Rc<[String]>>);

impl Layers {
    /// Every layer.
    pub const ALL: Self = Self(None);

    /// The layers with these names.
    pub fn named(names: impl IntoIterator<Item: Into<String>>) -> Self {
        let names: Rc<[String]> = names.into_iter().map(Into::into).collect();
        Self(Some(names).filter(|names| names.iter().all(|name| name != EVERY)))
    }

    fn names(&self) -> Vec<&str> {
        match &self.0 {
            Some(names) => names.iter().map(String::as_str).collect(),
            None => vec![EVERY],
        }
    }
}

/// The one layer `"default"`.
impl Default for Layers {
    fn default() -> Self {
        thread_local!(static SHARED: Layers = Layers::named([DEFAULT]));
        SHARED.with(Self::clone)
    }
}

impl Setting for Layers {
    fn link(request: &mut Request, Given(value): Given) -> Option<Make<Self>> {
        let session = request.attached::<Session>()?;
        let read = value.read::<Vec<String>>(&mut Vec::new()).map(Self::named);
        let checked = read.and_then(|layers| match session.world.triggers.names.bits(&layers) {
            Ok(_) => Ok(layers),
            Err(fault) => Err(fault.at(value.place())),
        });
        let layers = checked.map_err(|fault| request.fault(fault)).ok()?;
        Some(Box::new(move |_| Ok(layers.clone())))
    }

    fn left_out() -> Option<Make<Self>> {
        None
    }

    fn to_json(&self) -> Json {
        self.names().into()
    }

    fn to_ron(&self) -> Option<String> {
        Some(to_ron(&self.names()))
    }

    fn shape() -> Shape {
        <Vec<String> as Data>::shape()
    }
}

impl<S: State> GameEngine<S> {
    /// Declares the game's trigger [`Layers`], besides `"default"`. Any other name is then an error.
    pub fn layers(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        let declared = self.config.layers.get_or_insert_default();
        declared.extend(names.into_iter().map(Into::into));
        self
    }
}

/// Gives each name a bit.
#[derive(Default)]
pub(super) struct LayerNames {
    seen: RefCell<Vec<String>>,
    declared: RefCell<Option<Rc<[String]>>>,
}

impl LayerNames {
    pub fn declare(&self, names: &[String]) {
        let all = names.iter().cloned().chain([DEFAULT.to_owned()]);
        self.declared.replace(Some(all.collect()));
    }

    pub fn bits(&self, layers: &Layers) -> Result<u64, Diagnostic> {
        let Some(names) = &layers.0 else {
            return Ok(u64::MAX);
        };
        (names.iter()).try_fold(0, |bits, name| Ok(bits | 1 << self.number(name)?))
    }

    fn number(&self, name: &String) -> Result<usize, Diagnostic> {
        let mut seen = self.seen.borrow_mut();
        if let Some(number) = seen.iter().position(|other| other == name) {
            return Ok(number);
        }
        if let Some(declared) = self
            .declared
            .borrow()
            .as_ref()
            .filter(|all| !all.contains(name))
        {
            return Err(Diagnostic::new(format!("there is no layer `{name}`"))
                .suggest(name, declared.iter().map(String::as_str))
                .note("the game declares its layers with `GameEngine::layers`"));
        }
        if seen.len() == u64::BITS as usize {
            return Err(
                Diagnostic::new(format!("the layer `{name}` is one too many"))
                    .note("a game can have 64 trigger layers"),
            );
        }
        seen.push(name.clone());
        Ok(seen.len() - 1)
    }
}

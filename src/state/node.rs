//! The state with its types forgotten, for everything that walks it.

use std::any::Any;
use std::rc::Rc;

use super::Subscription;
use super::bubble::{Sink, Trail};
use super::format::{MAX_DEPTH, Text, Value, too_deep};
use super::observed::Observed;
use crate::diagnostic::Diagnostic;

#[doc(hidden)]
#[derive(Clone)]
pub enum Node {
    Struct(Rc<[Member]>),
    Holder(Rc<dyn Holder>),
    /// A plain item of a list or a map, which gives its value for a depth.
    Plain(Rc<dyn Fn(usize) -> Result<Value, Diagnostic>>),
}

#[doc(hidden)]
#[derive(Clone)]
pub struct Member {
    pub(super) name: &'static str,
    pub(super) former_names: &'static [&'static str],
    pub(super) saved: bool,
    pub(super) node: Node,
}

/// Which fields a value includes.
#[derive(Clone, Copy, PartialEq)]
pub enum View {
    Saved,
    All,
}

/// A property, a computed value, a list or a map.
pub trait Holder: Any {
    fn observed(&self) -> Rc<dyn Observed>;

    fn value(&self, view: View, depth: usize) -> Result<Value, Diagnostic>;

    /// Takes the value that `text` gives.
    fn read(&self, text: Text) -> Result<(), Diagnostic>;

    /// Takes the value of another of the same type, notifying only for what differs.
    fn assign(&self, from: &dyn Any);

    /// `None` for what cannot be written.
    fn remember(&self) -> Option<Box<dyn Memory>>;

    /// Reports each change in or below this to `sink`.
    fn follow(&self, trail: Rc<Trail>, sink: &Sink) -> Subscription;

    fn items(&self) -> Option<&dyn Items> {
        None
    }
}

/// The inside of a list or a map, addressed by the steps of a path.
pub trait Items {
    /// An error if `segment` could never be a key; `None` if it is not one now.
    fn item(&self, segment: &str) -> Result<Option<Node>, Diagnostic>;

    fn all(&self) -> Vec<(String, Node)>;

    /// The items that have a state of their own.
    fn live(&self) -> Vec<Node>;

    fn blank(&self) -> Option<Node>;

    /// Replaces the item that is at `segment`.
    fn write(&self, segment: &str, text: Text) -> Result<(), Diagnostic>;
}

/// What one holder held when a snapshot was taken.
pub trait Memory {
    fn is_current(&self) -> bool;
    fn restore(&self);
}

impl Node {
    pub(super) fn value(&self, view: View, depth: usize) -> Result<Value, Diagnostic> {
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        match self {
            Self::Holder(holder) => holder.value(view, depth),
            Self::Plain(value) => value(depth),
            Self::Struct(members) => {
                let shown = members.iter().filter(|m| m.saved || view == View::All);
                let fields = shown.map(|m| Ok((m.name, m.node.value(view, depth + 1)?)));
                fields.collect::<Result<_, _>>().map(Value::Struct)
            }
        }
    }

    /// Writes what `text` gives, and leaves the fields that it does not mention.
    pub(super) fn read(&self, text: Text) -> Result<(), Diagnostic> {
        let members = match self {
            Self::Struct(members) => members,
            Self::Holder(holder) => return holder.read(text),
            Self::Plain(_) => return Err(text.error("this value cannot be written by itself")),
        };
        let mut given = vec![false; members.len()];
        for (key, value) in text.pairs('(')? {
            let name = key.as_name();
            let is_named = |m: &Member| m.name == name || m.former_names.contains(&name);
            let Some(index) = members.iter().position(is_named) else {
                let fault = key.unknown_field(members.iter().map(|member| member.name));
                return Err(fault.help("a field that was renamed takes `#[state(was = \"..\")]`, and one that was removed takes a migration"));
            };
            let member = &members[index];
            if std::mem::replace(&mut given[index], true) {
                return Err(key.error(format!("`{}` is given twice, under two names", member.name)));
            }
            // An older version of the game may have saved what this one chooses not to.
            if member.saved {
                member.node.read(value)?;
            }
        }
        Ok(())
    }

    /// Takes the saved values of another node of the same type.
    pub(super) fn assign(&self, from: &Self) {
        match (self, from) {
            (Self::Holder(holder), Self::Holder(from)) => holder.assign(&**from),
            (Self::Struct(members), Self::Struct(from)) => {
                for (member, from) in members.iter().zip(&**from).filter(|(m, _)| m.saved) {
                    member.node.assign(&from.node);
                }
            }
            _ => {}
        }
    }
}

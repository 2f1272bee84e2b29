//! Carries changes up to those who watch a struct, a list or a map.
//!
//! Such a watcher taps everything below it, so a write that nobody watches from above pays nothing
//! for being in a tree.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use super::Subscription;
use super::channel::Channel;
use super::node::Node;

/// Where a change was, from the struct that is watched: `child.counter`, `party.2.health`.
///
/// An insert or a removal has the path of the item. A watcher's first call has an empty path.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatePath(Rc<str>);

impl Deref for StatePath {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl PartialEq<str> for StatePath {
    fn eq(&self, other: &str) -> bool {
        **self == *other
    }
}

impl PartialEq<&str> for StatePath {
    fn eq(&self, other: &&str) -> bool {
        **self == **other
    }
}

impl fmt::Display for StatePath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for StatePath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

pub(super) fn join(path: &str, segment: &str) -> String {
    let dot = if path.is_empty() { "" } else { "." };
    format!("{path}{dot}{segment}")
}

/// The way from a watcher to something below it.
pub enum Trail {
    /// Through structs alone, so that reporting it allocates nothing.
    Fixed(StatePath),
    /// Through an item, whose index can change.
    Moving(Rc<Trail>, Box<dyn Fn() -> String>),
}

impl Trail {
    pub(super) fn start() -> Rc<Self> {
        Rc::new(Self::Fixed(StatePath::default()))
    }

    fn path(&self) -> StatePath {
        match self {
            Self::Fixed(path) => path.clone(),
            Self::Moving(parent, segment) => StatePath(join(&parent.path(), &segment()).into()),
        }
    }

    fn field(self: &Rc<Self>, name: &'static str) -> Rc<Self> {
        Rc::new(match &**self {
            Self::Fixed(path) => Self::Fixed(StatePath(join(path, name).into())),
            Self::Moving(..) => Self::Moving(self.clone(), Box::new(|| name.into())),
        })
    }
}

/// One watcher's end of its taps.
#[derive(Clone)]
pub struct Sink(Receiver);

#[derive(Clone)]
enum Receiver {
    Paths(Rc<Channel<StatePath>>),
    Wake(Rc<Channel<()>>),
}

impl Sink {
    /// A sink that only wakes `channel`, once for any number of changes.
    pub(super) fn waking(channel: Rc<Channel<()>>) -> Self {
        Self(Receiver::Wake(channel))
    }

    /// An item's computed field changes only with the fields that have woken the watcher already.
    pub(super) fn wants_computed(&self) -> bool {
        matches!(self.0, Receiver::Paths(_))
    }

    pub(super) fn report(&self, trail: &Trail) {
        match &self.0 {
            Receiver::Paths(channel) => channel.send(trail.path()),
            Receiver::Wake(channel) => channel.wake(),
        }
    }

    pub(super) fn report_item(&self, trail: &Trail, segment: impl FnOnce() -> String) {
        match &self.0 {
            Receiver::Paths(channel) => {
                channel.send(StatePath(join(&trail.path(), &segment()).into()))
            }
            Receiver::Wake(channel) => channel.wake(),
        }
    }
}

/// Taps `node` and all below it, for as long as `taps` are kept.
pub(super) fn follow(node: &Node, trail: Rc<Trail>, sink: &Sink, taps: &mut Vec<Subscription>) {
    match node {
        Node::Holder(holder) => taps.push(holder.follow(trail, sink)),
        Node::Plain(_) => {}
        Node::Struct(members) => {
            for member in members.iter() {
                follow(&member.node, trail.field(member.name), sink, taps);
            }
        }
    }
}

#[track_caller]
pub(super) fn watch_paths(
    node: &Node,
    mut handler: impl FnMut(&StatePath) + 'static,
) -> Subscription {
    let channel = Channel::named("the watcher of a state struct");
    let sink = Sink(Receiver::Paths(channel.clone()));
    let mut taps = Vec::new();
    follow(node, Trail::start(), &sink, &mut taps);
    let hear = move |path: &StatePath| {
        let _ended_with_the_handler = &taps;
        handler(path);
    };
    channel.watch(|| Some(StatePath::default()), hear)
}

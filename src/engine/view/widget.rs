//! Entities that take the pointer and the keyboard before the world does.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use glam::Vec2;

use super::picture::Depth;
use crate::engine::entity::{Handle, Query};
use crate::engine::game::Game;
use crate::engine::node::Node;
use crate::engine::world::World;
use crate::graph::NodeId;
use crate::platform::{InputEvent, Key};

/// An entity that takes input within its node's [bounds](Node::bounds), or shows words. List it:
/// `#[entity(implements(Widget))]`. It hears its events also while the game is paused.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[derive(Entity)]
/// #[entity(implements(Widget))]
/// struct Lamp {
///     #[init]
///     lit: bool,
/// }
///
/// impl Entity for Lamp {
///     fn start(&mut self, cx: &EntityCx<Self>) {
///         cx.set_size((40.0, 40.0));
///     }
///
///     fn draw(&self, canvas: &mut Canvas) {
///         canvas.rect(canvas.bounds(), if self.lit { Color::YELLOW } else { Color::GRAY });
///     }
/// }
///
/// impl Widget for Lamp {
///     fn interest(&self) -> Interest {
///         Interest::Focus
///     }
///
///     fn handle(&mut self, event: WidgetEvent) -> bool {
///         self.lit ^= event == WidgetEvent::Clicked;
///         false
///     }
/// }
///
/// let mut bed = TestBed::new().start();
/// let lamp = bed.spawn::<Lamp>(());
/// bed.click_at((10.0, 10.0));
/// assert_eq!(lamp.with(|lamp| lamp.lit), Some(true));
/// ```
#[zenquad_macros::interface]
#[allow(unused_variables)]
pub trait Widget {
    /// What input it takes just now.
    fn interest(&self) -> Interest {
        Interest::None
    }

    /// Hears one event. For a key, a character or the wheel, `true` says that it was used, and
    /// keeps it from moving the focus and from the game. The pointer's buttons are kept anyway.
    fn handle(&mut self, event: WidgetEvent) -> bool {
        false
    }

    /// The words that it shows, for [`TestBed::text`](crate::TestBed::text) and play scripts.
    fn shown_text(&self) -> Option<&str> {
        None
    }
}

/// What input a [`Widget`] takes. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Interest {
    /// None: clicks go through it. For labels, and for whatever is disabled.
    None,
    /// The pointer.
    Pointer,
    /// Tab gives it the focus. A click does not, so that the game keeps its keys.
    Focus,
    /// A click gives it the focus too, as a text field needs.
    Typing,
}

/// What a [`Widget`] hears. Positions are in its node's space.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum WidgetEvent {
    /// The main button went down on it.
    Pressed(Vec2),
    /// The pointer moved during that press, perhaps out of its bounds.
    Dragged(Vec2),
    /// The press is over, wherever the pointer is.
    Released,
    /// The press ended on it. Or it has the focus, and did not use Enter or Space as a key.
    Clicked,
    /// The wheel turned over it.
    Wheel(Vec2),
    /// A key went down or repeated while it has the focus. Enter does not repeat.
    Key(Key),
    /// A character was typed while it has the focus.
    Typed(char),
}

pub(super) type WidgetRef = Handle<dyn Widget>;

/// Which widgets the player is dealing with.
#[derive(Default)]
pub(super) struct Attention {
    /// In design pixels, while it is in the window.
    pub pointer: Cell<Option<Vec2>>,
    pub hovered: Cell<Option<NodeId>>,
    pub pressed: RefCell<Option<WidgetRef>>,
    pub focused: Cell<Option<NodeId>>,
    /// Whether the left and the right one are held.
    pub shift: Cell<[bool; 2]>,
}

impl Attention {
    pub fn clear(&self) {
        self.pressed.take();
    }
}

impl WidgetRef {
    /// None, while it is hidden, inactive or gone.
    pub(super) fn interest(&self) -> Interest {
        let shown = self.node().read(|node| node.is_shown()) == Some(true);
        let interest = shown.then(|| self.try_with(|widget| widget.interest()).ok());
        interest.flatten().unwrap_or(Interest::None)
    }

    pub(super) fn send(&self, event: WidgetEvent) -> bool {
        self.try_with(|widget| widget.handle(event)) == Ok(true)
    }

    pub(super) fn depth(&self) -> Option<Depth> {
        let node = self.node();
        Depth::of(&mut node.world.graph.borrow_mut(), node.id)
    }
}

impl World {
    /// Gives whether a widget took the event, whose positions are in design pixels.
    pub(crate) fn offer_to_widgets(self: &Rc<Self>, event: &InputEvent) -> bool {
        self.offer_pointer(event) || self.offer_keys(event)
    }

    /// Notices widgets that moved under a resting pointer, and those that can no longer be used.
    pub(crate) fn review_widgets(self: &Rc<Self>) {
        self.review_pointer();
        self.focused_widget();
    }

    pub(super) fn widgets(self: &Rc<Self>) -> impl Iterator<Item = WidgetRef> + use<> {
        Query::new(self).iter()
    }
}

impl Node {
    pub(super) fn widgets(&self) -> impl Iterator<Item = WidgetRef> {
        let entities = self.world.entities_on(self.id);
        entities.filter_map(|entity| entity.handle())
    }
}

impl Game {
    /// The words that a node shows, if it has a `Text`, a `Button` or another such widget.
    pub fn text(&self, node: &Node) -> Option<String> {
        node.widgets().find_map(|widget| {
            let text = widget.try_with(|widget| widget.shown_text().map(str::to_owned));
            text.ok().flatten()
        })
    }
}

//! Layout, hit-testing and drawing.

mod assets;
mod canvas;
mod focus;
mod layout;
mod picture;
mod pointer;
mod screen;
mod theme;
mod widget;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

pub use assets::Assets;
pub(super) use assets::{check_font, check_image};
pub use canvas::{Canvas, ImageStyle};
pub use layout::{Layout, Positioner};
pub use screen::Screen;
pub use theme::Theme;
pub use widget::{Interest, Widget, WidgetEvent};

use super::built_in::{BuiltIn, provide};
use super::game_engine::GameEngine;
use super::world::World;
use crate::container::Binder;
use crate::platform::Color;
use crate::state::StateTree;

/// What one game knows of its screen.
#[derive(Default)]
pub(crate) struct View {
    /// Counts the changes that the graph's own version misses.
    changes: Cell<u64>,
    state: OnceCell<Rc<StateTree>>,
    assets: OnceCell<Rc<Assets>>,
    screen: screen::ScreenState,
    layout: layout::LayoutState,
    attention: widget::Attention,
    picture: RefCell<picture::Picture>,
}

#[derive(Clone)]
pub(crate) struct ViewOptions {
    pub pixel_art: bool,
    pub background: Color,
}

impl Default for ViewOptions {
    fn default() -> Self {
        Self {
            pixel_art: false,
            background: Color::rgb(0x14, 0x17, 0x21),
        }
    }
}

impl<S> GameEngine<S> {
    /// Keeps small images sharp: the design area grows by whole numbers only, and neighbouring
    /// pixels of a texture are never blended.
    pub fn pixel_art(mut self) -> Self {
        self.config.view.pixel_art = true;
        self
    }

    /// The colour behind everything, in scenes with no [`Background`](crate::Background).
    pub fn background(mut self, color: Color) -> Self {
        self.config.view.background = color;
        self
    }
}

pub(super) fn install(binder: &mut Binder, built_in: &BuiltIn) {
    let world = &built_in.world;
    world.view.state.get_or_init(|| built_in.tree.clone());
    world.view.screen.size.set(built_in.config.size);
    provide(binder, world.view.assets(&built_in.setup).clone());
    provide(binder, Rc::new(Screen::new(world)));
    provide(binder, Rc::new(Theme::default()));
}

impl View {
    pub fn clear(&self) {
        self.attention.clear();
        self.picture.take();
    }

    /// The state that templates are checked against and filled from.
    pub fn state(&self) -> Option<Rc<StateTree>> {
        self.state.get().cloned()
    }

    /// Says that what is shown, or its order, may have changed.
    pub fn flags_changed(&self) {
        self.changes.update(|count| count + 1);
    }
}

impl World {
    /// Differs from the last reading if the order or the layout of anything may.
    fn tree_version(&self) -> u64 {
        self.graph.borrow().structure_version() + self.view.changes.get()
    }
}

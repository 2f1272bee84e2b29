//! A 2D game framework with dependency injection, RON scenes and one observable state.
//!
//! ```
//! # #[cfg(feature = "engine")] {
//! use zenquad::prelude::*;
//!
//! #[derive(State, Default)]
//! struct Game {
//!     gold: Property<u32>,
//! }
//!
//! /// A service: a plain struct whose fields are injected.
//! #[derive(Inject)]
//! struct Mine {
//!     game: Rc<Game>,
//! }
//!
//! impl Service for Mine {
//!     fn start(&self, cx: &Cx<Self>) {
//!         cx.every(Duration::from_secs(1), |this| this.game.gold.update(|gold| *gold += 5));
//!     }
//! }
//!
//! // A game ends in `GameEngine::run`. A test runs the same loop, with no window.
//! let mut bed = TestBed::with_state(Game::default())
//!     .service::<Mine>()
//!     .scene_text(r#"Scene(nodes: [(entities: [Text(template: "Gold: {gold}")])])"#)
//!     .start();
//! bed.advance(Duration::from_secs(2));
//! assert_eq!(bed.text("Text"), "Gold: 10");
//! # }
//! ```
//!
//! # Where to look
//!
//! | For | Start at |
//! |---|---|
//! | Running a game | [`GameEngine`] |
//! | Wiring | [`Installer`], [`Binder`], [`Inject`](macro@Inject), [`interface`] |
//! | Logic with hooks | [`Service`], [`Cx`] |
//! | Things in a scene | [`Entity`], [`Handle`], [`Node`], [`Query`] |
//! | Making things as the game runs | [`Factory`], [`Pool`], [`SceneLoader`] |
//! | State | [`State`], [`Property`], [`List`], [`Event`], [`Signal`], [`Saves`] |
//! | The outside world | [`Input`], [`Actions`], [`Audio`], [`Random`], [`Time`], [`Canvas`] |
//! | Tests | [`TestBed`] |
//! | The container with no engine | [`Container`] |
//!
//! The manual is the package's `docs/` folder.
//!
//! # Choices
//!
//! - **Dependencies are data.** Nothing pulls from a container, so the whole game is checked before
//!   anything is built, and a spawn looks nothing up.
//! - **One thread.** Services are `Rc`s. Entities belong to the scene, and a [`Handle`] keeps none alive.
//! - **Notifications run to completion**, when no entity is borrowed. A handler may touch anything.
//! - **Every subscription, timer and task has an owner**, and ends with it.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `engine` | yes | Scenes, entities, the loop and [`TestBed`]. Without it: the container and the state |
//! | `window` | yes | A real window, through macroquad |
//! | `dev` | yes | Hot reload, the inspector and `--schema` |
//! | `audio` | no | Sound output. On Linux it needs `libasound2-dev` |
//! | `gamepad` | no | Gamepads. On Linux it needs `libudev-dev` |

extern crate self as zenquad;

mod container;
mod diagnostic;
#[cfg(feature = "engine")]
mod document;
#[cfg(feature = "engine")]
mod engine;
#[cfg(feature = "engine")]
mod entities;
#[cfg(feature = "engine")]
mod graph;
#[cfg(feature = "engine")]
mod launch;
mod macro_support;
#[cfg(all(doctest, feature = "window"))]
mod manual;
#[cfg(feature = "engine")]
#[cfg_attr(
    not(feature = "window"),
    allow(dead_code, reason = "only a window draws")
)]
mod platform;
mod sort;
mod state;
#[cfg(feature = "engine")]
mod testing;
#[cfg(feature = "window")]
mod window;

pub use container::{
    Arg, Bind, Binder, Binding, Container, ContainerTemplate, Dependency, ImplementedBy,
    Implements, Inherited, Inject, InjectFn, InjectMethod, Installer, IntoService, Lazy, Named,
    Own,
};
pub use diagnostic::{Diagnostic, Diagnostics};
pub use state::{
    Change, Changes, Computed, Edit, Event, History, List, Listen, Map, Property, SaveFormat,
    Snapshot, State, StatePart, StatePath, StateTree, Subscription, Watch, transaction,
};
pub use zenquad_macros::{Inject, Installer, State, data, interface};
#[cfg(feature = "engine")]
pub use {
    document::{Data, DataPath, FontPath, ImagePath, NodeRef, PrefabPath, ScenePath, SoundPath},
    engine::{
        AccessError, ActionMap, Actions, Assets, Audio, Bus, Canvas, Control, Controls, Cx, Ease,
        EngineState, Entity, EntityCx, Factory, FactoryBinding, GameEngine, Handle, ImageStyle,
        Input, Interest, Keyed, Layers, Layout, Lerp, Node, PlayedSound, Pool, PoolCounts,
        Positioner, Product, Provide, Query, Random, RayHit, Saves, SceneBinding, SceneLoader,
        Screen, Service, Signal, SoundLoop, SpawnError, Spawning, TextTemplate, Theme, Ticket,
        Time, Trigger, TriggerShape, Triggers, Tween, Widget, WidgetEvent,
    },
    entities::{
        Align, Anchor, AnchorPoint, Animation, Background, Button, ButtonState, Camera,
        CameraShake, CheckBox, Circle, Column, Image, Line, Music, Panel, Particles, Polygon,
        ProgressBar, Rectangle, Row, ScreenLayer, Slider, Sound, Sprite, Text, TextField, TileMap,
    },
    glam::{Affine2, Vec2, vec2},
    graph::{Keep, Transform},
    platform::{
        Color, CustomDraw, DrawCommand, DrawKind, DrawList, Files, Font, GamepadAxis,
        GamepadButton, InputEvent, Key, Limits, MemoryFiles, Paint, PointerButton, Rect, TextAlign,
        TextLayout, TextStyle, Texture, TouchPhase,
    },
    testing::{FakeActions, Recorder, TestBed, TestBedBuilder},
    zenquad_macros::{Entity, Provide, embed},
};

/// The one import that a game needs.
///
/// It leaves out what a game seldom has to name, such as the builders that `Binder` returns.
pub mod prelude {
    #[doc(no_inline)]
    pub use std::{process::ExitCode, rc::Rc, time::Duration};

    #[cfg(feature = "engine")]
    #[doc(no_inline)]
    pub use crate::{
        AccessError, ActionMap, Actions, Affine2, Align, Anchor, AnchorPoint, Animation, Assets,
        Audio, Background, Bus, Button, ButtonState, Camera, CameraShake, Canvas, CheckBox, Circle,
        Color, Column, Control, Controls, Cx, DataPath, DrawCommand, DrawKind, DrawList, Ease,
        EngineState, Entity, EntityCx, Factory, FakeActions, Files, Font, FontPath, GameEngine,
        GamepadAxis, GamepadButton, Handle, Image, ImagePath, ImageStyle, Input, InputEvent,
        Interest, Keep, Key, Layers, Layout, Limits, Line, MemoryFiles, Music, Node, NodeRef,
        Paint, Panel, Particles, PlayedSound, PointerButton, Polygon, Pool, PoolCounts, Positioner,
        PrefabPath, ProgressBar, Provide, Query, Random, RayHit, Recorder, Rect, Rectangle, Row,
        Saves, SceneLoader, ScenePath, Screen, ScreenLayer, Service, Signal, Slider, Sound,
        SoundLoop, SoundPath, SpawnError, Sprite, TestBed, TestBedBuilder, Text, TextAlign,
        TextField, TextLayout, TextStyle, TextTemplate, Texture, Theme, Ticket, TileMap, Time,
        TouchPhase, Transform, Trigger, TriggerShape, Triggers, Vec2, Widget, WidgetEvent, embed,
        vec2,
    };
    #[doc(no_inline)]
    pub use crate::{
        Arg, Binder, Change, Computed, Container, Diagnostic, Diagnostics, Edit, Event, History,
        Inherited, Inject, Installer, Lazy, List, Listen, Map, Named, Own, Property, SaveFormat,
        Snapshot, State, StatePath, StateTree, Subscription, Watch, data, interface, transaction,
    };
}

#[doc(hidden)]
pub mod __private {
    pub use crate::container::private as container;
    #[cfg(feature = "engine")]
    pub use crate::document::private as document;
    #[cfg(feature = "engine")]
    pub use crate::engine::private as engine;
    #[cfg(feature = "engine")]
    pub use crate::platform::embedded;
    pub use crate::state::private as state;
    pub use crate::{__engine_only as engine_only, __register_data as register_data};
    pub use {inventory, serde};
}

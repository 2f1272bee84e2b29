//! A 2D game framework with dependency injection, RON scenes and one observable state.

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
mod platform;
mod state;
#[cfg(feature = "engine")]
mod testing;
#[cfg(feature = "window")]
mod window;

pub use container::{
    Arg, Bind, Binder, Binding, Container, Dependency, ImplementedBy, Implements, Inherited,
    Inject, InjectFn, InjectMethod, Installer, IntoService, Lazy, Named, Own, Template,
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
        Input, Interest, Keyed, Layers, Layout, Lerp, Node, Played, Pool, PoolCounts, Positioner,
        Product, Provide, Query, Random, RayHit, Saves, SceneBinding, SceneLoader, Screen, Service,
        Signal, SoundLoop, SpawnError, Spawning, TextTemplate, Theme, Ticket, Time, Trigger,
        TriggerShape, Triggers, Tween, Widget, WidgetEvent,
    },
    entities::{
        Align, Anchor, AnchorPoint, Animation, Background, Button, ButtonState, Camera, CheckBox,
        Circle, Column, Image, Line, Music, Panel, Particles, Polygon, ProgressBar, Rectangle, Row,
        ScreenLayer, Slider, Sound, Sprite, Text, TextField, TileMap,
    },
    glam::{Affine2, Vec2, vec2},
    graph::{Keep, Transform},
    platform::{
        Color, CustomDraw, DrawCommand, DrawKind, DrawList, Files, Font, GamepadAxis,
        GamepadButton, InputEvent, Key, Limits, MemoryFiles, Paint, PointerButton, Rect, TextAlign,
        TextLayout, TextStyle, Texture, TouchPhase,
    },
    testing::{FakeActions, Recorder, TestBed, TestBedBuilder},
    zenquad_macros::{Entity, Provide},
};

/// The one import that a game needs.
///
/// It leaves out what a game seldom has to name, such as the builders that `Binder` returns.
pub mod prelude {
    #[doc(no_inline)]
    pub use std::{process::ExitCode, rc::Rc, time::Duration};

    pub use crate::*;
}

#[doc(hidden)]
pub mod __private {
    pub use crate::container::private as container;
    #[cfg(feature = "engine")]
    pub use crate::document::private as document;
    #[cfg(feature = "engine")]
    pub use crate::engine::private as engine;
    pub use crate::state::private as state;
    pub use crate::{__engine_only as engine_only, __register_data as register_data};
    pub use {inventory, serde};
}

//! Contexts, entities, factories, pools, time, and the loop.

mod audio;
mod built_in;
mod compile;
mod context;
mod cx;
mod dump;
mod engine_state;
mod entity;
mod factory;
mod game;
mod game_engine;
mod input;
#[cfg(all(feature = "dev", feature = "window"))]
mod inspect;
#[cfg(not(all(feature = "dev", feature = "window")))]
#[path = "uninspected.rs"]
mod inspect;
mod instance;
mod keyed;
mod lifecycle;
mod node;
mod owner;
mod platform_data;
mod random;
#[cfg(feature = "dev")]
mod reload;
mod saves;
mod scenes;
mod service;
mod signal;
mod survey;
mod tasks;
mod time;
mod triggers;
mod tweens;
mod view;
mod world;

pub use audio::{Audio, Bus, PlayedSound, SoundLoop};
pub use compile::{Provide, TextTemplate};
pub use cx::{Cx, EntityCx};
pub use engine_state::EngineState;
pub use entity::{AccessError, Entity, Handle, Query};
pub use factory::{Factory, FactoryBinding, Pool, PoolCounts, Product, SpawnError, Spawning};
pub use game_engine::GameEngine;
pub use input::{ActionMap, Actions, Control, Controls, Input};
pub use keyed::Keyed;
pub use node::Node;
pub use owner::Ticket;
pub use random::Random;
pub use saves::Saves;
pub use scenes::{SceneBinding, SceneLoader};
pub use service::Service;
pub use signal::Signal;
pub use time::Time;
pub use triggers::{Layers, RayHit, Trigger, TriggerShape, Triggers};
pub use tweens::{Ease, Lerp, Tween};
pub use view::{
    Assets, Canvas, ImageStyle, Interest, Layout, Positioner, Screen, Theme, Widget, WidgetEvent,
};

pub(crate) use {
    compile::Install,
    entity::stand_in,
    game::{Blueprints, FirstArgument, Frame, Game, Host},
    game_engine::{Config, shared},
    input::HELD,
    survey::survey,
    tasks::Arrival,
    time::Ticks,
};

#[cfg(all(feature = "dev", feature = "window"))]
pub(crate) use inspect::Tally;
#[cfg(feature = "dev")]
pub(crate) use {
    compile::{Entry, Role, catalog},
    reload::{News, Watcher},
};

/// What derived code calls.
pub mod private {
    pub use super::compile::{
        Configurable, Fields, FindIn, Findable, ProviderType, SceneType, Setting, SettingInfo,
        TypeKind, default_as_ron, find, setting,
    };
    pub use super::entity::{Build, Described, Interfaces};
    pub use super::factory::link_entity;
    pub use super::service::{HasHooks, HasNoHooks, Probe};
    pub use serde_json::Value as Json;
}

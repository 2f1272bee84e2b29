//! Turns scene and prefab descriptions into blueprints, checking them on the way.
//!
//! All that a game can reach is compiled in one [`Session`] before anything is built. After that,
//! loading a scene or spawning a prefab parses nothing and looks nothing up by name.

#[cfg(feature = "dev")]
mod again;
mod assemble;
mod blueprint;
#[cfg(feature = "dev")]
mod catalog;
mod data_file;
mod fields;
mod from_scene;
mod installers;
mod locale;
mod provide;
mod reference;
mod registry;
mod session;
mod setting;
mod target;
mod template;

pub(crate) use blueprint::{Blueprint, ContextSeed};
#[cfg(feature = "dev")]
pub(crate) use catalog::{Entry, catalog};
pub use fields::{Configurable, Fields, SettingInfo};
pub(crate) use locale::{EntitySite, Locale};
pub use provide::{Provide, ProviderType};
pub use reference::{Findable, Place as FindIn, find};
#[cfg(feature = "dev")]
pub(crate) use registry::Role;
pub use registry::{SceneType, TypeKind};
pub(crate) use session::{Compiler, Session, Setup};
pub(super) use setting::Given;
pub use setting::{Setting, default_as_ron, setting};
pub(crate) use target::{Argument, Install, Source, Target};
pub use template::TextTemplate;

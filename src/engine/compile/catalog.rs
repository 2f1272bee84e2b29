//! What is known of each type that a file can name, for the schema.

use super::fields::SettingInfo;
use super::registry::{Role, SceneType, Use};
use crate::container::Binder;
use crate::document::Shape;
use crate::sort::sort_by_key;

pub(crate) struct Entry {
    pub about: &'static SceneType,
    pub role: Role,
    pub settings: Vec<SettingInfo>,
    /// Those of an entity or a service, as files write them.
    pub interfaces: Vec<String>,
    /// What a provider gives, or what a data type is.
    pub shape: Option<Shape>,
}

/// Every type, by role and name, with the built-in ones that a game's own hide.
pub(crate) fn catalog() -> Vec<Entry> {
    let mut all: Vec<_> = inventory::iter::<SceneType>.into_iter().collect();
    sort_by_key(&mut all, |one| (one.kind.role(), one.name, one.module));
    all.into_iter().map(entry).collect()
}

fn entry(about: &'static SceneType) -> Entry {
    let (mut known_as, mut shape) = (Vec::new(), None);
    match about.kind.0 {
        Use::Entity(describe) => {
            known_as.extend((describe().facets)().iter().map(|facet| (facet.name)()));
        }
        Use::Service(bind) => {
            let mut binder = Binder::new(None);
            bind(&mut binder);
            let exposures = binder.declarations.iter().flat_map(|one| &one.exposures);
            known_as.extend(exposures.map(|exposure| exposure.value.to_string()));
        }
        Use::Provider(describe) => shape = Some((describe().shape)()),
        Use::Argument(.., describe) => shape = Some(describe()),
        Use::Installer(_) => {}
    }
    let interfaces = known_as.iter().filter_map(|name| name.strip_prefix("dyn "));
    Entry {
        about,
        role: about.kind.role(),
        settings: (about.settings)(),
        interfaces: interfaces.map(str::to_owned).collect(),
        shape,
    }
}

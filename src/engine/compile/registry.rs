//! The types that files can name.

use std::any::TypeId;
use std::collections::{BTreeMap, HashMap};

use super::fields::{Fields, SettingInfo};
use super::provide::ProviderType;
use crate::container::{Arg, Binder, Declaration, Site};
use crate::diagnostic::Diagnostic;
use crate::document::{Data, Item, Mention, Value};
use crate::engine::entity::{Entity, EntityType};
use crate::sort::sort_by_key;

/// What a derive says about a type that files can name.
pub struct SceneType {
    /// Its name in files.
    pub name: &'static str,
    /// The names that it had before.
    pub former: &'static [&'static str],
    /// The module that defines it.
    pub module: &'static str,
    /// Its doc comment.
    pub doc: &'static str,
    /// Its fields in files.
    pub settings: fn() -> Vec<SettingInfo>,
    /// What it is, and how to use it.
    pub kind: TypeKind,
}

inventory::collect!(SceneType);

type ReadInstaller = fn(&mut Fields, &mut Binder) -> Option<()>;
type ReadArgument = fn(&Value, &mut Vec<Mention>, Site) -> Result<Declaration, Diagnostic>;

/// See [`SceneType`].
pub struct TypeKind(pub(crate) Use);

pub(crate) enum Use {
    Entity(fn() -> EntityType),
    Installer(ReadInstaller),
    Service(fn(&mut Binder)),
    Provider(fn() -> ProviderType),
    Argument(
        fn() -> TypeId,
        ReadArgument,
        #[cfg_attr(not(feature = "dev"), expect(dead_code))] fn() -> crate::document::Shape,
    ),
}

/// Where in a file a type is named. Each has names of its own.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Entity,
    Installer,
    Service,
    Provider,
    Argument,
}

#[allow(missing_docs)]
impl TypeKind {
    pub const fn entity<T: Entity>() -> Self {
        Self(Use::Entity(EntityType::of::<T>))
    }

    pub const fn installer(read_and_install: ReadInstaller) -> Self {
        Self(Use::Installer(read_and_install))
    }

    pub const fn service(bind: fn(&mut Binder)) -> Self {
        Self(Use::Service(bind))
    }

    pub const fn provider(describe: fn() -> ProviderType) -> Self {
        Self(Use::Provider(describe))
    }

    pub const fn argument<T: Data>() -> Self {
        Self(Use::Argument(
            TypeId::of::<T>,
            |value, mentions, site| {
                // A struct is written as it is. Anything else is wrapped in its name: `Difficulty(Hard)`.
                let argument = value.read::<T>(mentions).or_else(|fault| {
                    match value.positional().as_deref() {
                        Some([inner]) => inner.read::<T>(mentions),
                        _ => Err(fault),
                    }
                })?;
                Ok(Declaration::constant(site, Arg(argument)))
            },
            T::shape,
        ))
    }

    pub(crate) fn role(&self) -> Role {
        match self.0 {
            Use::Entity(_) => Role::Entity,
            Use::Installer(_) => Role::Installer,
            Use::Service(_) => Role::Service,
            Use::Provider(_) => Role::Provider,
            Use::Argument(..) => Role::Argument,
        }
    }
}

impl SceneType {
    pub(crate) fn is_built_in(&self) -> bool {
        self.module.split("::").next() == Some("zenquad")
    }
}

impl Role {
    fn noun(self) -> &'static str {
        match self {
            Self::Entity => "entity",
            Self::Installer => "installer",
            Self::Service => "service",
            Self::Provider => "provider",
            Self::Argument => "argument type",
        }
    }

    /// For a type of this role that a file has named in the role `mistaken`.
    fn how_to_use(self, name: &str, mistaken: Self) -> String {
        let advice = match (self, mistaken) {
            (Self::Entity, Self::Service) => {
                "an entity; put it on a node, and write `Offer(Interface: \"Node\")`".into()
            }
            (Self::Entity, _) => "an entity; list it under a node's `entities`".into(),
            (Self::Installer, _) => "an installer; list it under `installers`".into(),
            (Self::Service, _) => format!(
                "a service; write `Bind({name}: {name})` or `Bind(Interface: {name})` under `installers`"
            ),
            (Self::Provider, _) => "a provider; write it as the value of a setting".into(),
            (Self::Argument, _) => "data; write it as an `argument`".into(),
        };
        format!("`{name}` is {advice}")
    }

    /// What makes a type play this role, and the attribute that renames it.
    fn attributes(self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Entity => ("#[derive(Entity)]", Some("entity")),
            Self::Installer => ("#[derive(Installer)]", Some("installer")),
            Self::Service => ("#[derive(Inject)] and #[service]", Some("service")),
            Self::Provider => ("#[derive(Provide)]", Some("provider")),
            Self::Argument => ("#[zenquad::data]", None),
        }
    }
}

pub(crate) struct Registry {
    /// For each role.
    by_name: [BTreeMap<&'static str, Vec<&'static SceneType>>; 5],
    /// Former names that no type has taken since.
    renamed: HashMap<&'static str, &'static str>,
}

impl Registry {
    pub fn new() -> Self {
        let mut all: Vec<_> = inventory::iter::<SceneType>.into_iter().collect();
        sort_by_key(&mut all, |one| (one.module, one.name));
        let mut by_name: [BTreeMap<_, Vec<_>>; 5] = Default::default();
        // A name goes to a game's type, else to one that had it before, else to a built-in one.
        for (built_in, former) in [(false, false), (false, true), (true, false), (true, true)] {
            let mut round: [BTreeMap<_, Vec<_>>; 5] = Default::default();
            for &one in all.iter().filter(|one| one.is_built_in() == built_in) {
                let names = if former {
                    one.former
                } else {
                    std::slice::from_ref(&one.name)
                };
                names.iter().for_each(|&name| {
                    round[one.kind.role() as usize]
                        .entry(name)
                        .or_default()
                        .push(one)
                });
            }
            for (settled, round) in by_name.iter_mut().zip(round) {
                for (name, types) in round {
                    settled.entry(name).or_insert(types);
                }
            }
        }
        let current = |name: &str| all.iter().any(|one| one.name == name && !one.is_built_in());
        let renamed = by_name
            .iter()
            .flatten()
            .filter_map(|(&name, types)| match types[..] {
                [only] if only.name != name && !current(name) => Some((name, only.name)),
                _ => None,
            });
        Self {
            renamed: renamed.collect(),
            by_name,
        }
    }

    pub fn current_name(&self, former: &str) -> Option<&'static str> {
        self.renamed.get(former).copied()
    }

    pub fn named(&self, role: Role, name: &str) -> &[&'static SceneType] {
        self.by_name[role as usize]
            .get(name)
            .map_or(&[], Vec::as_slice)
    }

    /// Each type that a file can name in this role, by name.
    pub fn all(&self, role: Role) -> impl Iterator<Item = &'static SceneType> {
        let named = self.by_name[role as usize].iter();
        named.flat_map(|(&name, types)| types.iter().copied().filter(move |one| one.name == name))
    }

    pub fn find(&self, role: Role, item: &Item) -> Result<&'static SceneType, Diagnostic> {
        let (name, noun, (derive, attribute)) = (item.name(), role.noun(), role.attributes());
        let fault = match self.named(role, name) {
            [only] => return Ok(only),
            [] => {
                let fault = Diagnostic::new(format!("there is no {noun} named `{name}`"));
                let roles = [Role::Entity, Role::Installer, Role::Service, Role::Provider];
                let other = roles
                    .into_iter()
                    .find(|&other| !self.named(other, name).is_empty());
                let built_in = if role == Role::Installer {
                    &super::installers::BUILT_IN[..]
                } else {
                    &[]
                };
                let names = || {
                    self.all(role)
                        .map(|one| one.name)
                        .chain(built_in.iter().copied())
                };
                match other {
                    Some(other) => fault.help(other.how_to_use(name, role)),
                    None if crate::diagnostic::nearest(name, names()).is_some() => {
                        fault.suggest(name, names())
                    }
                    None => fault.help(format!("a type of your own needs {derive}")),
                }
            }
            several => {
                let fault = Diagnostic::new(format!("{} types are named `{name}`", several.len()));
                let fault = several.iter().fold(fault, |fault, one| {
                    fault.note(format!("one is in `{}`", one.module))
                });
                match attribute {
                    Some(attribute) => fault.help(format!(
                        "give one another name in files: `#[{attribute}(name = \"Other{name}\")]`"
                    )),
                    None => fault.help("rename one of them"),
                }
            }
        };
        Err(fault.at(item.place()))
    }
}

//! Settings whose value is asked for at each spawn.

use std::any::{Any, TypeId};
use std::rc::Rc;
use std::time::Duration;

use glam::Vec2;

use super::fields::Written;
use super::registry::{Role, Use};
use super::session::Session;
use super::setting::read;
use crate::container::{Inject, Make, Request, Type};
use crate::diagnostic::{Diagnostic, short_name, shorten};
use crate::document::{Data, Value};
use crate::engine::random::Random;

/// Gives a setting its value, each time the entity is spawned or placed.
///
/// [Derive `Provide`](derive@crate::Provide), and a file can write the struct in place of any
/// entity's setting of the type `Value`, or an `Option` of it.
/// Its fields are injected or are settings, like an entity's.
///
/// ```
/// use zenquad::prelude::*;
///
/// #[interface]
/// trait Words {
///     fn look_up(&self, key: &str) -> String;
/// }
///
/// /// In a file: `Text(text: Translated(key: "greeting"))`.
/// #[derive(Provide)]
/// struct Translated {
///     #[setting]
///     key: String,
///     words: Rc<dyn Words>,
/// }
///
/// impl Provide for Translated {
///     type Value = String;
///
///     fn provide(&self) -> String {
///         self.words.look_up(&self.key)
///     }
/// }
/// ```
pub trait Provide: Inject {
    /// The type of the settings that it can stand for.
    type Value: Data;

    /// The value for one entity.
    fn provide(&self) -> Self::Value;
}

/// A [`Provide`] with its types erased.
pub struct ProviderType {
    name: Type,
    value: &'static str,
    #[cfg(feature = "dev")]
    pub(super) shape: fn() -> crate::document::Shape,
    suits: fn(TypeId) -> bool,
    /// Gives a `Make` of the setting's type.
    link: fn(&mut Request, TypeId) -> Option<Box<dyn Any>>,
}

impl ProviderType {
    /// Describes `P`.
    pub fn of<P: Provide>() -> Self {
        Self {
            name: Type::of::<Rc<P>>(),
            value: std::any::type_name::<P::Value>(),
            #[cfg(feature = "dev")]
            shape: P::Value::shape,
            suits: suits::<P::Value>,
            link: |request, wanted| {
                Some(fit(
                    P::link(request, |provider| provider.provide())?,
                    wanted,
                ))
            },
        }
    }
}

/// Whether a setting of the type `wanted` can take a `V`. As in a file, an option needs no `Some`.
fn suits<V: 'static>(wanted: TypeId) -> bool {
    wanted == TypeId::of::<V>() || wanted == TypeId::of::<Option<V>>()
}

/// A `Make` of the type `wanted`, which [`suits`] `V`.
fn fit<V: 'static>(make: Make<V>, wanted: TypeId) -> Box<dyn Any> {
    if wanted == TypeId::of::<V>() {
        return Box::new(make);
    }
    let optional: Make<Option<V>> = Box::new(move |scope| make(scope).map(Some));
    Box::new(optional)
}

/// Links `value` as a provider. If it is none, reports why it could not be read as a fixed value.
pub(super) fn link<T: Data>(
    request: &mut Request,
    value: &Value,
    not_fixed: Diagnostic,
) -> Option<Make<T>> {
    let wanted = (TypeId::of::<T>(), short_name::<T> as _);
    match link_erased(request, value, not_fixed, wanted, one_of::<T>)?.downcast() {
        Ok(make) => Some(*make),
        Err(_) => unreachable!("it was made for this type"),
    }
}

fn link_erased(
    request: &mut Request,
    value: &Value,
    not_fixed: Diagnostic,
    (wanted, type_name): (TypeId, fn() -> String),
    one_of: fn(&mut Request, &Value) -> Linked,
) -> Option<Box<dyn Any>> {
    let session = request.attached::<Session>()?;
    let linked = match (value.head(), value.positional().as_deref()) {
        (Some(name), _)
            if !session
                .setup
                .registry
                .named(Role::Provider, name)
                .is_empty() =>
        {
            of_the_game(request, &session, value, wanted, type_name)
        }
        (Some("OneOf"), Some([choices])) => one_of(request, choices),
        (Some("Random"), Some([low, high])) => {
            range(request, low, high, wanted).unwrap_or_else(|| {
                Err(not_fixed.help(
                    "`Random` is for numbers and points; for anything else write `OneOf([a, b])`",
                ))
            })
        }
        (Some("Random"), _) if value.text().contains('(') => {
            Err(not_fixed.help("a random range is written `Random(low, high)`"))
        }
        (Some("OneOf"), _) => Err(not_fixed.help("a random choice is written `OneOf([a, b])`")),
        (Some(name), _) => Err(not_fixed.suggest(
            name,
            session
                .setup
                .registry
                .all(Role::Provider)
                .map(|one| one.name)
                .chain(["Random", "OneOf"]),
        )),
        _ => Err(not_fixed),
    };
    linked.map_err(|fault| request.fault(fault)).ok()?
}

/// A `Make` of the setting's type, or none if a fault has been reported, or a fault to report.
type Linked = Result<Option<Box<dyn Any>>, Diagnostic>;

fn of_the_game(
    request: &mut Request,
    session: &Session,
    value: &Value,
    wanted: TypeId,
    name: fn() -> String,
) -> Linked {
    let item = value.as_item().ok_or_else(|| {
        Diagnostic::new("a provider is written `Name(field: value)`").at(value.place())
    })?;
    let entry = session.setup.registry.find(Role::Provider, &item)?;
    let Use::Provider(describe) = entry.kind.0 else {
        unreachable!("it was found by this role")
    };
    let provider = describe();
    if !(provider.suits)(wanted) {
        let message = format!(
            "`{}` provides `{}`, but this setting is `{}`",
            entry.name,
            shorten(provider.value),
            name()
        );
        return Err(Diagnostic::new(message).at(item.place()));
    }
    let written = Written::new(&item, &(entry.settings)(), &mut request.linker.faults);
    Ok(request.part(provider.name, item.place(), |request| {
        request.with_attached(Rc::new(written), |request| (provider.link)(request, wanted))
    }))
}

fn one_of<T: Data>(request: &mut Request, choices: &Value) -> Linked {
    let list = read::<Vec<T>>(request, choices)?;
    if list.is_empty() {
        return Err(Diagnostic::new("`OneOf` needs at least one value").at(choices.place()));
    }
    let Some(random) = request.one::<Rc<dyn Random>>() else {
        return Ok(None);
    };
    let make: Make<T> =
        Box::new(move |scope| Ok(list[random.get(scope)?.range(0..list.len())].clone()));
    Ok(Some(Box::new(make)))
}

/// `None` if the setting's type has no ranges.
fn range(request: &mut Request, low: &Value, high: &Value, wanted: TypeId) -> Option<Linked> {
    macro_rules! numbers {
        ($($number:ty)*) => {$(
            if suits::<$number>(wanted) {
                return Some(between::<$number>(request, low, high, wanted, |low, high| low <= high, |random, low, high| random.range(low..=high)));
            }
        )*};
    }
    numbers!(f32 f64 i8 i16 i32 i64 u8 u16 u32 u64 usize);
    if suits::<Duration>(wanted) {
        let draw = |random: &(dyn Random + 'static), low: Duration, high: Duration| {
            let extra = (high - low).as_secs_f64() * random.fraction();
            let extra = Duration::try_from_secs_f64(extra).unwrap_or_default();
            low.saturating_add(extra).min(high)
        };
        let in_order = |low, high| low <= high;
        return Some(between(request, low, high, wanted, in_order, draw));
    }
    suits::<Vec2>(wanted).then(|| {
        let draw = |random: &(dyn Random + 'static), low: Vec2, high: Vec2| {
            Vec2::new(random.range(low.x..=high.x), random.range(low.y..=high.y))
        };
        between::<Vec2>(
            request,
            low,
            high,
            wanted,
            |low, high| low.cmple(high).all(),
            draw,
        )
    })
}

fn between<T: Data + Copy>(
    request: &mut Request,
    low: &Value,
    high: &Value,
    wanted: TypeId,
    in_order: fn(T, T) -> bool,
    draw: fn(&(dyn Random + 'static), T, T) -> T,
) -> Linked {
    let ends = (read::<T>(request, low)?, read::<T>(request, high)?);
    if !in_order(ends.0, ends.1) {
        return Err(Diagnostic::new("this random range starts above its end")
            .at(low.place())
            .help("write `Random(low, high)`"));
    }
    Ok(request.one::<Rc<dyn Random>>().map(|random| {
        let make: Make<T> = Box::new(move |scope| Ok(draw(&*random.get(scope)?, ends.0, ends.1)));
        fit(make, wanted)
    }))
}

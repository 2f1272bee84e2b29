//! Fields that point at other entities and nodes.

use std::ops::Range;

use serde_json::Value as Json;

use super::locale::{EntitySite, Locale};
use super::session::Session;
use super::setting::{Given, Setting};
use crate::container::{Dependency, Interface, Make, Request};
use crate::diagnostic::{Diagnostic, short_name};
use crate::document::private::Shape;
use crate::document::{Data, NodeRef, Value};
use crate::engine::entity::Handle;
use crate::engine::node::Node;

/// `Handle<T>` or `Node`: what a node reference in a file can become.
trait Pointer: Sized + 'static {
    /// The one on the node that `reference` names, or with `all`, each that is there.
    fn link(request: &mut Request, reference: &NodeRef, all: bool) -> Option<Vec<Make<Self>>>;
    fn is_mocked(request: &Request) -> bool;
    fn path(&self) -> Json;
}

impl<T: Interface + ?Sized> Pointer for Handle<T> {
    fn link(request: &mut Request, reference: &NodeRef, all: bool) -> Option<Vec<Make<Self>>> {
        let locale = request.attached::<Locale>()?;
        let ordinals = locale.entities_at::<T>(request, reference, all)?;
        Some(
            ordinals
                .into_iter()
                .map(|ordinal| locale.handle(ordinal))
                .collect(),
        )
    }

    fn is_mocked(request: &Request) -> bool {
        request.is_mocked::<Self>()
    }

    fn path(&self) -> Json {
        Pointer::path(&self.node())
    }
}

impl Pointer for Node {
    fn link(request: &mut Request, reference: &NodeRef, _: bool) -> Option<Vec<Make<Self>>> {
        let locale = request.attached::<Locale>()?;
        let index = locale.resolve(request, reference)?;
        Some(vec![
            locale.node(&request.attached::<Session>()?.world, index),
        ])
    }

    fn is_mocked(_: &Request) -> bool {
        false
    }

    fn path(&self) -> Json {
        if self.is_alive() {
            self.path().into()
        } else {
            Json::Null
        }
    }
}

/// Reads node references, which [`Pointer::link`] then checks.
fn read<T: Data>(request: &mut Request, value: &Value) -> Option<T> {
    let read = value.read(&mut request.attached::<Session>()?.mentions.borrow_mut());
    read.map_err(|fault| request.fault(fault)).ok()
}

fn injected<D: Dependency>(request: &mut Request) -> Option<Make<D>> {
    let plan = D::plan(request)?;
    Some(Box::new(move |scope| D::get(&plan, scope)))
}

fn optional<T: 'static>(make: Option<Make<T>>) -> Make<Option<T>> {
    Box::new(move |scope| make.as_ref().map(|make| make(scope)).transpose())
}

fn list<T: 'static>(makes: Vec<Make<T>>) -> Make<Vec<T>> {
    Box::new(move |scope| makes.iter().map(|make| make(scope)).collect())
}

macro_rules! settings {
    ([$($generics:tt)*] $pointer:ty, $mocked_list:expr) => {
        impl<$($generics)*> Setting for $pointer {
            fn link(request: &mut Request, Given(value): Given) -> Option<Make<Self>> {
                let reference = read::<NodeRef>(request, value)?;
                <$pointer as Pointer>::link(request, &reference, false)?.pop()
            }

            fn left_out() -> Option<Make<Self>> {
                None
            }

            fn mocked(request: &mut Request) -> Option<Make<Self>> {
                <$pointer>::is_mocked(request).then(|| injected(request))?
            }

            fn to_json(&self) -> Json {
                Pointer::path(self)
            }

            fn shape() -> Shape {
                <NodeRef as Data>::shape()
            }
        }

        impl<$($generics)*> Setting for Option<$pointer> {
            fn link(request: &mut Request, Given(value): Given) -> Option<Make<Self>> {
                Some(optional(match read::<Option<NodeRef>>(request, value)? {
                    Some(reference) => <$pointer as Pointer>::link(request, &reference, false)?.pop(),
                    None => None,
                }))
            }

            fn left_out() -> Option<Make<Self>> {
                Some(optional(None))
            }

            fn mocked(request: &mut Request) -> Option<Make<Self>> {
                <$pointer>::is_mocked(request).then(|| injected(request))?
            }

            fn to_json(&self) -> Json {
                self.as_ref().map_or(Json::Null, Pointer::path)
            }

            fn to_ron(&self) -> Option<String> {
                Some("None".into())
            }

            fn shape() -> Shape {
                <Option<NodeRef> as Data>::shape()
            }
        }

        impl<$($generics)*> Setting for Vec<$pointer> {
            fn link(request: &mut Request, Given(value): Given) -> Option<Make<Self>> {
                let references = read::<Vec<NodeRef>>(request, value)?;
                let each: Vec<_> = references.iter().map(|one| <$pointer as Pointer>::link(request, one, true)).collect();
                Some(list(each.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect()))
            }

            fn left_out() -> Option<Make<Self>> {
                None
            }

            fn mocked(request: &mut Request) -> Option<Make<Self>> {
                <$pointer>::is_mocked(request).then(|| $mocked_list(request))?
            }

            fn to_json(&self) -> Json {
                self.iter().map(Pointer::path).collect()
            }

            fn to_ron(&self) -> Option<String> {
                Some("[]".into())
            }

            fn shape() -> Shape {
                <Vec<NodeRef> as Data>::shape()
            }
        }
    };
}

settings!([T: Interface + ?Sized] Handle<T>, injected);
settings!([] Node, std::convert::identity::<fn(&mut Request) -> _>(|_| None));

/// Where a `#[find(..)]` field looks.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Among the other entities of its own node.
    Node,
    /// On its ancestors, nearest first.
    Above,
    /// On its descendants, in tree order.
    Below,
}

/// A type that a `#[find(..)]` field can have.
#[diagnostic::on_unimplemented(
    message = "`#[find(..)]` cannot fill a `{Self}`",
    note = "the field must be a `Handle<T>`, an `Option<Handle<T>>` or a `Vec<Handle<T>>`"
)]
pub trait Findable: Dependency {
    /// What it points at.
    type Target: Interface + ?Sized;

    /// From the matches, nearest first. `None` if it needs one and there is none.
    fn collect(found: impl Iterator<Item = Handle<Self::Target>>) -> Option<Self>;
}

impl<T: Interface + ?Sized> Findable for Handle<T> {
    type Target = T;

    fn collect(mut found: impl Iterator<Item = Self>) -> Option<Self> {
        found.next()
    }
}

impl<T: Interface + ?Sized> Findable for Option<Handle<T>> {
    type Target = T;

    fn collect(mut found: impl Iterator<Item = Handle<T>>) -> Option<Self> {
        Some(found.next())
    }
}

impl<T: Interface + ?Sized> Findable for Vec<Handle<T>> {
    type Target = T;

    fn collect(found: impl Iterator<Item = Handle<T>>) -> Option<Self> {
        Some(found.collect())
    }
}

/// Links the `#[find(..)]` field `name` of the entity that is asking.
pub fn find<F: Findable>(
    request: &mut Request,
    name: &'static str,
    place: Place,
) -> Option<Make<F>> {
    if request.is_mocked::<Handle<F::Target>>() {
        return request.in_field(name, injected);
    }
    let (site, locale) = (
        request.attached::<EntitySite>()?,
        request.attached::<Locale>()?,
    );
    let ranges: Vec<Range<u32>> = match place {
        Place::Node => vec![locale.entities_of(site.node..site.node + 1)],
        Place::Below => {
            vec![locale.entities_of(site.node + 1..locale.tree().nodes[site.node as usize].end)]
        }
        Place::Above => locale
            .ancestors(site.node)
            .map(|node| locale.entities_of(node..node + 1))
            .collect(),
    };
    let ordinals = ranges
        .into_iter()
        .flatten()
        .filter(|&ordinal| ordinal != site.ordinal);
    let ordinals: Vec<u32> = ordinals
        .filter(|&ordinal| locale.is::<F::Target>(ordinal))
        .collect();

    let wanted = short_name::<F::Target>();
    let there = match place {
        Place::Node => "on its node",
        Place::Above => "above it",
        Place::Below => "below it",
    };
    let not_found = Diagnostic::new(format!("`{}` finds no `{wanted}` {there}", request.asker()));
    if ordinals.is_empty() && F::collect(std::iter::empty()).is_none() {
        let may_be_outside = matches!(place, Place::Above)
            && request
                .attached::<super::session::UnknownContext>()
                .is_some();
        if locale.knows_every_type() && !may_be_outside {
            request.fault(
                not_found
                    .label(format!("needs one for its field `{name}`"))
                    .help("add one, or make the field an `Option`"),
            );
        }
        return None;
    }
    let (instance, world) = (
        locale.instance().clone(),
        request.attached::<Session>()?.world.clone(),
    );
    Some(Box::new(move |scope| {
        let instance = instance.get(scope)?;
        let within = ordinals
            .iter()
            .filter_map(|&ordinal| instance.entity(ordinal).handle());
        // What is above a spawned prefab is only known now.
        let parent = |node| world.graph.borrow().parent(node);
        let outside = std::iter::successors(
            parent(instance.node(0)).filter(|_| place == Place::Above),
            |&node| parent(node),
        );
        let outside = outside
            .flat_map(|node| world.entities_on(node))
            .filter_map(|entity| entity.handle());
        F::collect(within.chain(outside)).ok_or_else(|| not_found.clone())
    }))
}

//! A field that comes from the scene file.

use std::rc::Rc;

use serde_json::Value as Json;

use super::fields::{Written, absent, missing, unwritten};
use super::locale::Locale;
use super::provide;
use super::session::Session;
use crate::container::{Make, Request};
use crate::document::private::{Shape, to_ron};
use crate::document::{Data, Value};

/// A type that a `#[setting]` field can have.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written in a scene file",
    label = "not a setting",
    note = "mark a struct or an enum of your own `#[zenquad::data]`",
    note = "another entity is a `Handle<_>`; a service is an `Rc<_>` with no `#[setting]`"
)]
pub trait Setting: Sized + 'static {
    /// From the value in the file.
    fn link(request: &mut Request, value: Given) -> Option<Make<Self>>;

    /// What it is when the file leaves it out and it has no default.
    fn left_out() -> Option<Make<Self>>;

    /// What a test has put in place of it.
    fn mocked(_: &mut Request) -> Option<Make<Self>> {
        None
    }

    /// For the dump.
    fn to_json(&self) -> Json;

    /// For the schema.
    fn to_ron(&self) -> Option<String> {
        None
    }

    /// For the schema.
    fn shape() -> Shape;
}

/// A value in a file.
pub struct Given<'a>(pub(crate) &'a Value);

/// Links the field `name` of the type that is asking.
pub fn setting<T: Setting>(
    request: &mut Request,
    name: &'static str,
    default: Option<fn() -> T>,
) -> Option<Make<T>> {
    request.in_field(name, |request| {
        if let Some(mocked) = T::mocked(request) {
            return Some(mocked);
        }
        let written = request.attached::<Written>();
        if let Some(value) = written.as_ref().and_then(|written| written.get(name)) {
            return T::link(request, Given(value));
        }
        let make = default
            .map(|default| Box::new(move |_: &_| Ok(default())) as Make<T>)
            .or_else(T::left_out);
        match written {
            _ if make.is_some() => {}
            Some(written) if written.has_unknown => {}
            Some(written) => request.fault(missing(&written.owner, name)),
            None => request.fault(unwritten(request.asker(), name)),
        }
        make
    })
}

/// What a setting is when it is left out, as the schema shows it.
pub fn default_as_ron<T: Setting>(default: Option<fn() -> T>) -> Option<String> {
    match default {
        Some(default) => default().to_ron(),
        None => T::left_out().map(|_| "None".into()),
    }
}

fn constant<T: Clone + 'static>(value: T) -> Make<T> {
    Box::new(move |_| Ok(value.clone()))
}

/// Reads a value, and checks the nodes and the files that it names.
pub(super) fn read<T: Data>(
    request: &mut Request,
    value: &Value,
) -> Result<T, crate::diagnostic::Diagnostic> {
    let (session, before) = begin_reading(request);
    let read = value.read::<T>(&mut session.mentions.borrow_mut())?;
    check_mentions(request, &session, before);
    Ok(read)
}

/// The session, and how many mentions it has so far.
fn begin_reading(request: &Request) -> (Rc<Session>, usize) {
    let session = request
        .attached::<Session>()
        .expect("only a session reads files");
    let before = session.mentions.borrow().len();
    (session, before)
}

fn check_mentions(request: &mut Request, session: &Session, before: usize) {
    if session.mentions.borrow().len() > before {
        let locale = request.attached::<Locale>();
        for fault in session.check_mentions(before, locale.as_ref().map(|locale| locale.tree())) {
            request.fault(fault);
        }
    }
}

#[diagnostic::do_not_recommend]
impl<T: Data> Setting for T {
    fn link(request: &mut Request, Given(value): Given) -> Option<Make<T>> {
        match read::<T>(request, value) {
            Ok(fixed) => Some(constant(fixed)),
            Err(fault) => provide::link::<T>(request, value, fault),
        }
    }

    fn left_out() -> Option<Make<T>> {
        absent::<T>().map(constant)
    }

    fn to_json(&self) -> Json {
        crate::engine::dump::setting_to_json(self)
    }

    fn to_ron(&self) -> Option<String> {
        Some(to_ron(self))
    }

    fn shape() -> Shape {
        T::shape()
    }
}

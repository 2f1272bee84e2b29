//! Bindings whose source is a data file.

use std::cell::RefCell;
use std::convert::identity;
use std::rc::Rc;

use super::session::Session;
use crate::container::{Bind, Binding, Make, Request};
use crate::diagnostic::{Diagnostics, Place};
use crate::document::{Data, DataPath};
use crate::state::Property;

impl<'a, I: Data> Bind<'a, I> {
    /// Reads the value from a RON file, which is checked like a scene. `I` is marked
    /// [`#[data]`](macro@crate::data).
    ///
    /// After a hot reload, whatever is built gets the new value. A project service is not built
    /// again, so it keeps the old one; for that, see [`from_live_file`](Bind::from_live_file).
    pub fn from_file(self, path: impl Into<DataPath>) -> Binding<'a, I> {
        let path = path.into();
        self.source(identity, None, move |request| {
            link(request, &path, identity, |built, new| *built = Rc::new(new))
        })
    }
}

impl<'a, T: Data + PartialEq> Bind<'a, Property<T>> {
    /// Like [`from_file`](Bind::from_file), but the value is in a property, which hot reload sets.
    /// A service that outlives reloads can then read or watch it.
    ///
    /// ```
    /// use zenquad::prelude::*;
    ///
    /// let files = MemoryFiles::new();
    /// files.insert("gravity.ron", "9.8");
    /// let bed = TestBed::new()
    ///     .files(files)
    ///     .install(|binder: &mut Binder| {
    ///         binder.bind::<Property<f32>>().from_live_file("gravity.ron");
    ///     })
    ///     .start();
    /// assert_eq!(bed.get::<Property<f32>>().get(), 9.8);
    /// ```
    pub fn from_live_file(self, path: impl Into<DataPath>) -> Binding<'a, Property<T>> {
        let path = path.into();
        self.source(identity, None, move |request| {
            link(request, &path, Property::new, |built, new| built.set(new))
        })
    }
}

/// `update` brings what has been built up to date, in a context that outlives a reload.
fn link<T: Data, I: 'static>(
    request: &mut Request,
    path: &DataPath,
    wrap: fn(T) -> I,
    #[cfg_attr(not(feature = "dev"), expect(unused_variables))] update: fn(&mut Rc<I>, T),
) -> Option<Make<Rc<I>>> {
    let session = Session::required(request, "a data file")?;
    let written = session.mention(path.mention(), path.as_str());
    let place = (written.map(|(_, place)| place)).or(request.site().place.clone());
    let value = read::<T>(&session, path, place.as_ref())
        .map_err(|faults| faults.iter().for_each(|fault| request.fault(fault.clone())));
    let value = Rc::new(RefCell::new(value.ok()?));

    #[cfg(feature = "dev")]
    {
        let (path, value, built) = (path.clone(), value.clone(), request.built::<Rc<I>>());
        let reread: super::again::Reread = Box::new(move |session| {
            let new = read::<T>(session, &path, place.as_ref())?;
            let (value, built) = (value.clone(), built.clone());
            Ok(Box::new(move || {
                built.for_each(|built| update(built, new.clone()));
                value.replace(new);
            }))
        });
        session.setup.again.follow(&request.plan, reread);
    }
    Some(Box::new(move |_| Ok(Rc::new(wrap(value.borrow().clone())))))
}

fn read<T: Data>(
    session: &Session,
    path: &DataPath,
    place: Option<&Place>,
) -> Result<T, Diagnostics> {
    let before = session.mentions.borrow().len();
    let file = session.setup.library().data(path.as_str(), place)?;
    let value = file.read::<T>(&mut session.mentions.borrow_mut())?;
    let mut faults = Diagnostics::default();
    (session.check_mentions(before, None).into_iter()).for_each(|fault| faults.push(fault));
    faults.into_result().map(|()| value)
}

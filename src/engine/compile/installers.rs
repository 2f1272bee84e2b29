//! Runs the installers that a file lists, the two built-in ones among them.

use std::rc::Rc;

use super::fields::{Fields, Written};
use super::locale::Locale;
use super::registry::{Role, Use};
use super::session::Session;
use crate::container::{Binder, Site};
use crate::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::document::{Field, Item, NodeRef, Value};

pub(super) const BUILT_IN: [&str; 2] = ["Bind", "Offer"];

pub(super) struct Installing<'a> {
    pub session: &'a Session,
    pub locale: &'a Locale,
    pub binder: &'a mut Binder,
    pub faults: &'a mut Diagnostics,
}

impl Installing<'_> {
    /// Says whether the installer could be run whole.
    pub fn run(&mut self, item: &Item) -> bool {
        let (name, place) = (item.name().to_owned(), item.place());
        let context =
            move |fault: Diagnostic| fault.note(format!("installed by `{name}`, at {place}"));
        self.binder.origin = Site {
            place: None,
            context: Some(Rc::new(context)),
        };
        let hidden = !self
            .session
            .setup
            .registry
            .named(Role::Installer, item.name())
            .is_empty();
        let whole = match item.name() {
            "Bind" if !hidden => self.each_value(item, Self::bind),
            "Offer" if !hidden => self.each_value(item, Self::offer),
            _ => self.of_the_game(item).is_some(),
        };
        self.binder.origin = Site::default();
        whole
    }

    fn of_the_game(&mut self, item: &Item) -> Option<()> {
        let entry = self
            .session
            .setup
            .registry
            .find(Role::Installer, item)
            .map_err(|fault| self.faults.push(fault))
            .ok()?;
        let Use::Installer(read_and_install) = entry.kind.0 else {
            unreachable!("it was found by this role")
        };
        let written = Written::new(item, &(entry.settings)(), self.faults);
        let mut mentions = self.session.mentions.borrow_mut();
        let before = mentions.len();
        let ran = read_and_install(
            &mut Fields {
                written: &written,
                mentions: &mut mentions,
                faults: self.faults,
            },
            self.binder,
        );
        drop(mentions);
        let faults = self
            .session
            .check_mentions(before, Some(self.locale.tree()));
        faults.into_iter().for_each(|fault| self.faults.push(fault));
        ran
    }

    /// Each field names an interface, and has one value or a list of them.
    fn each_value(
        &mut self,
        item: &Item,
        declare: fn(&mut Self, &Field, &Value) -> Result<(), Diagnostic>,
    ) -> bool {
        let mut whole = true;
        for field in item.fields(self.faults) {
            for value in field
                .value
                .items()
                .unwrap_or_else(|| vec![field.value.clone()])
            {
                self.binder.origin = Site {
                    place: Some(value.place()),
                    context: None,
                };
                if let Err(fault) = declare(self, &field, &value) {
                    self.faults.push(fault);
                    whole = false;
                }
            }
        }
        whole
    }

    /// `Bind(Weapon: Sword(damage: 3))`
    fn bind(&mut self, interface: &Field, value: &Value) -> Result<(), Diagnostic> {
        let wanted: &str = &interface.name;
        let item = value.as_item().ok_or_else(|| {
            let fault = Diagnostic::new("expected the name of a service").at(value.place());
            fault.help(format!(
                "write `{wanted}: Name` or `{wanted}: Name(field: value)`, without quotes"
            ))
        })?;
        let entry = self.session.setup.registry.find(Role::Service, &item)?;
        let Use::Service(bind) = entry.kind.0 else {
            unreachable!("it was found by this role")
        };
        bind(self.binder);
        let mut declaration = self
            .binder
            .declarations
            .pop()
            .expect("an offer makes one binding");
        let names: Vec<_> = declaration
            .exposures
            .iter()
            .map(|exposure| bare(exposure.value.to_string()))
            .collect();
        let Some(index) = names.iter().position(|name| name == wanted) else {
            let fault = Diagnostic::new(format!("`{}` is not offered as `{wanted}`", entry.name))
                .at(interface.place.clone());
            return Err(match nearest(wanted, &names) {
                Some(_) => fault.suggest(wanted, names),
                None => fault.help(format!(
                    "a service lists its interfaces: `#[service(implements({wanted}))]`"
                )),
            });
        };
        declaration.exposures = vec![declaration.exposures.swap_remove(index)];
        declaration.attachments.push(Rc::new(Written::new(
            &item,
            &(entry.settings)(),
            self.faults,
        )));
        self.binder.declare(declaration);
        Ok(())
    }

    /// `Offer(Toggleable: "Lamp")`
    fn offer(&mut self, interface: &Field, value: &Value) -> Result<(), Diagnostic> {
        let wanted: &str = &interface.name;
        let reference: NodeRef = value.read(&mut self.session.mentions.borrow_mut())?;
        let (node, place) = self.locale.locate(self.session, &reference)?;
        let entities = self.locale.entities_of(node..node + 1);
        let facets: Vec<_> = entities
            .flat_map(|ordinal| (self.locale.entity_type(ordinal).facets)())
            .collect();
        let names = || facets.iter().map(|facet| bare((facet.name)()));
        match names().position(|name| name == wanted) {
            Some(index) => (facets[index].bind)(self.binder, &reference),
            None => {
                let fault = self.locale.not_one(node, wanted, &[]);
                return Err(match nearest(wanted, names()) {
                    Some(_) => fault.at(interface.place.clone()).suggest(wanted, names()),
                    None => fault.at(place).help(format!(
                        "an entity lists its interfaces: `#[entity(implements({wanted}))]`"
                    )),
                });
            }
        }
        Ok(())
    }
}

/// A type's name as files write it.
fn bare(name: String) -> String {
    name.strip_prefix("dyn ")
        .map_or(name.clone(), str::to_owned)
}

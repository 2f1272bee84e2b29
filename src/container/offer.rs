//! Structs marked `#[service]`, and binding them by module.

use super::binder::Binder;
use super::binding::{Declaration, Rank};
use crate::diagnostic::Diagnostic;
use crate::sort::sort_by_key;

/// A struct marked `#[service]`.
pub struct Offer {
    /// Its module.
    pub module: &'static str,
    /// Its name in Rust.
    pub name: &'static str,
    /// Its line, which orders the offers of one module.
    pub line: u32,
    /// Binds it as itself and as the interfaces that it lists.
    pub bind: fn(&mut Binder),
}

inventory::collect!(Offer);

impl Offer {
    /// In an order that does not depend on the linker.
    pub(crate) fn all() -> Vec<&'static Offer> {
        let mut all: Vec<_> = inventory::iter::<Offer>.into_iter().collect();
        sort_by_key(&mut all, |offer| (offer.module, offer.line, offer.name));
        all
    }

    pub(crate) fn declaration(&self) -> Declaration {
        let mut binder = Binder::new(None);
        (self.bind)(&mut binder);
        binder
            .declarations
            .pop()
            .expect("an offer makes one binding")
    }
}

impl Binder {
    /// Binds every struct marked `#[service]` whose module or full path matches `pattern`, as
    /// itself and as the interfaces that it lists. An explicit binding beats a scanned one.
    ///
    /// `*` stands for any text: `"my_game::services::*"`, `"*::audio"`.
    #[track_caller]
    pub fn scan(&mut self, pattern: &str) {
        let all = Offer::all();
        let wanted = |offer: &&&Offer| {
            matches(pattern, offer.module)
                || matches(pattern, &format!("{}::{}", offer.module, offer.name))
        };
        if !all.iter().any(|offer| wanted(&offer)) {
            let fault = Diagnostic::new(format!("no `#[service]` struct matches `{pattern}`"));
            let modules = all
                .iter()
                .flat_map(|offer| [offer.module.to_owned(), format!("{}::*", offer.module)]);
            return self.fault(
                fault
                    .suggest(pattern, modules)
                    .help("a module's path starts with the crate's name"),
            );
        }
        for offer in all.iter().filter(wanted) {
            let mut declaration = offer.declaration();
            declaration.rank = Rank::Scanned;
            declaration.site.context.clone_from(&self.origin.context);
            let same = |other: &Declaration| {
                other.rank == Rank::Scanned && other.product == declaration.product
            };
            if !self.declarations.iter().any(same) {
                self.declare(declaration);
            }
        }
    }
}

fn matches(pattern: &str, text: &str) -> bool {
    let mut parts = pattern.split('*');
    let Some(mut rest) = parts.next().and_then(|first| text.strip_prefix(first)) else {
        return false;
    };
    let Some(last) = parts.next_back() else {
        return rest.is_empty();
    };
    for part in parts {
        match rest.split_once(part) {
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    rest.ends_with(last)
}

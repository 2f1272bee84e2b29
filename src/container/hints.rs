//! What the user may have meant, when nothing is bound for a key.

use std::rc::Rc;

use super::binding::{Declaration, Rank};
use super::key::{Key, Type};
use super::linker::Wiring;
use super::offer::Offer;
use super::plan::{Plan, Reach};
use crate::diagnostic::Diagnostic;

pub(super) fn near_misses(
    key: Key,
    asking: &Rc<Plan>,
    reach: Reach,
    wiring: &Wiring,
) -> Vec<String> {
    let mut hints = Vec::new();
    let implementations = known_implementations(key.value, wiring);
    for binding in asking.lineage().flat_map(|plan| &plan.bindings) {
        let at = binding.site.suffix();
        let exposed = binding
            .exposures
            .iter()
            .any(|exposure| exposure.value == key.value);
        if exposed && binding.id != key.id {
            hints.push(match binding.id {
                Some(id) => {
                    format!("it is bound under the id `{id}`{at}; ask for `Named<{id}, _>`")
                }
                None => format!("it is bound without an id{at}; add `.named::<..>()` there, or ask without `Named`"),
            });
        } else if exposed && binding.is_conditional() {
            hints.push(format!(
                "it is bound{at}, but `when_into` or `unless_into` there leaves this one out"
            ));
        } else if exposed {
            let held = if reach == Reach::Own {
                "`Own`"
            } else {
                "`Inherited`"
            };
            hints.push(format!("it is bound{at}, where {held} does not look"));
        } else if let Some(other) = binding.exposures.first()
            && (binding.product == key.value || implementations.contains(&binding.product))
        {
            let (product, wanted) = (binding.product, key.value);
            let implements = if product == wanted {
                ""
            } else {
                "implements it but "
            };
            let only = match other.value == product {
                true => "itself".to_owned(),
                false => format!("`{}`", other.value),
            };
            hints.push(format!(
                "`{product}` {implements}is bound only as {only}{at}; add `.also::<{wanted}>()` there"
            ));
        } else {
            hints.extend(
                binding
                    .keys()
                    .find_map(|bound| look_alike(key.value, bound.value, &at)),
            );
        }
    }
    let elsewhere = wiring
        .plans
        .iter()
        .filter(|plan| !asking.lineage().any(|own| Rc::ptr_eq(own, plan)));
    // Each spawn has its own argument, so another's is no near miss.
    let is_argument = key.value.to_string().starts_with("Arg<");
    for plan in elsewhere.filter(|_| !is_argument) {
        if let Some(binding) = plan
            .bindings
            .iter()
            .find(|binding| binding.keys().any(|one| one == key))
        {
            let (other, own) = (&plan.layer.label, &asking.context().layer.label);
            let at = binding.site.suffix();
            hints.push(format!(
                "it is bound only in {other}{at}, which {own} cannot see into; bind it there, or in a context above both"
            ));
            break;
        }
    }
    hints
}

/// A type that reads much like the one that is wanted.
fn look_alike(wanted: Type, bound: Type, at: &str) -> Option<String> {
    let (name, other) = (wanted.to_string(), bound.to_string());
    let inner = |name: &str| {
        let wrappers = ["Handle<", "Arg<"].into_iter();
        let inside = wrappers
            .filter_map(|wrapper| name.strip_prefix(wrapper)?.strip_suffix('>'))
            .next();
        inside.unwrap_or(name).to_owned()
    };
    if other == name {
        let (wanted, bound) = (wanted.full_name(), bound.full_name());
        Some(format!(
            "this is `{wanted}`, but the one that is bound is `{bound}`{at}"
        ))
    } else if other == format!("Rc<{name}>") {
        Some(format!(
            "`{other}` is bound{at}; write `bind::<{name}>()`, which adds the `Rc` itself"
        ))
    } else if inner(&other) == inner(&name) {
        let field = if inner(&other) == other {
            format!("Rc<{other}>")
        } else {
            other
        };
        Some(format!("ask for `{field}`, which is bound{at}"))
    } else {
        None
    }
}

/// Names the `#[service]` structs that could be bound for the key.
pub(super) fn offers(fault: Diagnostic, key: Key) -> Diagnostic {
    let serves = |offer: &&Offer| offer.declaration().keys().any(|offered| offered == key);
    let names = Offer::all().into_iter().filter(serves).take(6);
    let names: Vec<_> = names.map(|offer| format!("`{}`", offer.name)).collect();
    match names.is_empty() {
        true => fault,
        false => fault.help(format!(
            "or take a `#[service]` that offers it ({}), with `binder.scan(..)` or a scene's `Bind(..)`",
            names.join(", ")
        )),
    }
}

/// Rust cannot list a trait's implementations, so these are the ones that the game has named.
fn known_implementations(interface: Type, wiring: &Wiring) -> Vec<Type> {
    let offered: Vec<Declaration> = Offer::all().into_iter().map(Offer::declaration).collect();
    let bound = wiring
        .plans
        .iter()
        .flat_map(|plan| &plan.bindings)
        .map(|binding| &**binding);
    bound
        .chain(&offered)
        .filter(|binding| {
            binding
                .exposures
                .iter()
                .any(|exposure| exposure.value == interface)
        })
        .map(|binding| binding.product)
        .collect()
}

/// Names the bindings that could be the missing interface's implementation.
pub(super) fn guess(fault: Diagnostic, key: Key, asker: Type, asking: &Rc<Plan>) -> Diagnostic {
    let only_as_itself = |binding: &&Rc<Declaration>| {
        binding.rank == Rank::Explicit
            && binding
                .exposures
                .iter()
                .map(|exposure| exposure.value)
                .eq([binding.product])
            && binding.product != asker
            && !binding.product.is_interface()
            && !binding.product.to_string().contains('<')
    };
    let candidates: Vec<_> = asking
        .lineage()
        .flat_map(|plan| &plan.bindings)
        .filter(only_as_itself)
        .collect();
    if !key.value.is_interface() || candidates.is_empty() {
        return fault;
    }
    let mut names: Vec<_> = candidates
        .iter()
        .take(6)
        .map(|binding| format!("`{}`", binding.product))
        .collect();
    if candidates.len() > names.len() {
        names.push("others".into());
    }
    let (names, wanted) = (names.join(", "), key.value);
    fault.help(format!("if it is implemented by a type that is bound only as itself ({names}), add `.also::<{wanted}>()` there"))
}

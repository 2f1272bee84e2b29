//! The derives and attributes of zenquad. Use them through the `zenquad` crate.

mod attributes;
mod data;
mod embed;
mod entity;
mod fields;
mod inject;
mod installer;
mod interface;
mod naming;
mod state;

use proc_macro::TokenStream;
use syn::parse_macro_input;

fn finish(result: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    result.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Lets a container build a struct. Each field is a `Dependency`, unless it has an attribute:
///
/// | On a field | Its value |
/// |---|---|
/// | `#[init]`, `#[init(value)]` | The struct's own: the type's default, or `value` |
/// | `#[setting]`, `#[setting(default)]`, `#[setting(default = value)]` | From the `Bind` in a scene file that chose this service |
///
/// `#[service]` on the struct offers it to `Binder::scan` and to scene files. It takes
/// `implements(Trait, ..)`, `scoped` or `transient`, `name = "InFiles"` and `was = "FormerName"`.
#[proc_macro_derive(Inject, attributes(service, init, setting, find, keep))]
pub fn derive_inject(input: TokenStream) -> TokenStream {
    finish(inject::derive(&parse_macro_input!(input)))
}

/// Describes an entity's fields, and lets scene files name it. Also write `impl Entity`.
///
/// Each field is a `Dependency`, unless it has an attribute:
///
/// | On a field | Its value |
/// |---|---|
/// | `#[setting]` | From the scene file. Takes `default`, `default = value` and `was = "former_name"` |
/// | `#[init]`, `#[init(value)]` | The entity's own: the type's default, or `value` |
/// | `#[find(node)]`, `#[find(above)]`, `#[find(below)]` | A `Handle`, or an `Option` or a `Vec` of them, to entities nearby |
/// | `#[keep]`, beside any of those | Left as it was when a pool reuses the entity |
///
/// `#[entity(..)]` on the struct takes `implements(Trait, ..)`, the interfaces that it can be found
/// by, `name = "InFiles"` and `was = "FormerName"`.
#[proc_macro_derive(Entity, attributes(entity, init, setting, find, keep))]
pub fn derive_entity(input: TokenStream) -> TokenStream {
    finish(entity::derive(&parse_macro_input!(input)))
}

/// Lets scene files name an installer and give its fields. Also write `impl Installer`.
///
/// A field can have `#[setting(default)]`, `#[setting(default = value)]`,
/// `#[setting(was = "former_name")]` or `#[init]`. `#[installer(..)]` on the struct takes
/// `name = "InFiles"` and `was = "FormerName"`.
#[proc_macro_derive(Installer, attributes(installer, init, setting))]
pub fn derive_installer(input: TokenStream) -> TokenStream {
    finish(installer::derive(&parse_macro_input!(input)))
}

/// Lets scene files write a struct in place of a setting's value. Also write `impl Provide`.
///
/// Its fields are as for `Inject`. `#[provider(..)]` on the struct takes `name = "InFiles"` and
/// `was = "FormerName"`.
#[proc_macro_derive(Provide, attributes(provider, init, setting, find, keep))]
pub fn derive_provide(input: TokenStream) -> TokenStream {
    finish(inject::derive_provide(&parse_macro_input!(input)))
}

/// Lets a trait be bound, injected and mocked as `dyn Trait`. Its implementations need nothing.
///
/// With mockall, put it above `#[cfg_attr(test, automock)]`.
#[proc_macro_attribute]
pub fn interface(arguments: TokenStream, input: TokenStream) -> TokenStream {
    finish(interface::expand(
        arguments.into(),
        parse_macro_input!(input),
    ))
}

/// Makes a struct of properties a branch of the game state.
#[proc_macro_derive(State, attributes(state))]
pub fn derive_state(input: TokenStream) -> TokenStream {
    finish(state::derive(&parse_macro_input!(input)))
}

/// Lets a struct or an enum of your own stand in scene files, data files and the state.
#[proc_macro_attribute]
pub fn data(arguments: TokenStream, input: TokenStream) -> TokenStream {
    finish(data::expand(arguments.into(), parse_macro_input!(input)))
}

/// Puts the package's `scenes/` and `assets/` in the executable, which then runs from any folder.
/// Give the result to `GameEngine::files`: `.files(zenquad::embed!())`.
///
/// `assets/` may be absent. Names that start with `.` or end with `~` are left out. Under
/// `cargo run` and `cargo test`, and with `--root`, the game still reads the folders.
///
/// Cargo rebuilds the game when an embedded file changes. To have it notice a new file as well,
/// print `cargo::rerun-if-changed=scenes`, and the same for `assets`, from a build script.
#[proc_macro]
pub fn embed(input: TokenStream) -> TokenStream {
    parse_macro_input!(input as syn::parse::Nothing);
    finish(embed::expand())
}

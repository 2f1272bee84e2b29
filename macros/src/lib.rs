//! The derives and attributes of zenquad. Use them through the `zenquad` crate.

mod data;
mod state;

use proc_macro::TokenStream;
use syn::parse_macro_input;

fn finish(result: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    result.unwrap_or_else(syn::Error::into_compile_error).into()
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

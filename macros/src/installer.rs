//! `#[derive(Installer)]`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Error};

use crate::fields::{self, Field, Source};
use crate::naming::Naming;

pub fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let fields = fields::parse(input, "Installer", true)?;
    if !input.generics.params.is_empty() {
        let message =
            "a file cannot name a generic installer; implement `Installer` without the derive";
        return Err(Error::new_spanned(&input.generics, message));
    }
    let (ident, members) = (&input.ident, fields.iter().map(|field| &field.member));
    let (source, binder) = (quote!(__fields), quote!(__binder));
    let locals: Vec<_> = (0..fields.len())
        .map(|index| format_ident!("__field{index}"))
        .collect();
    let reads = fields.iter().map(|field| {
        let (Field { name, ty, .. }, default, value) = (field, field.default(), field.value());
        match field.source {
            Source::Init(_) => quote!(::core::option::Option::Some(#value)),
            _ => quote_spanned!(ty.span()=> #source.read::<#ty>(#name, #default)),
        }
    });
    let install = quote_spanned!(ident.span()=> #binder.install::<#ident>);
    let kind = quote! {
        ::zenquad::__private::engine::TypeKind::installer(|#source, #binder| {
            #(let #locals = #reads;)*
            #install(&#ident { #(#members: #locals?),* });
            ::core::option::Option::Some(())
        })
    };
    let register = Naming::parse(input, "installer", &[])?.register(input, &kind);
    let configurable = fields::configurable(input, &fields);
    Ok(quote!(
        ::zenquad::__private::engine_only! { #configurable #register }
    ))
}

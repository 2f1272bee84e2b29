//! `#[derive(Entity)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::DeriveInput;
use syn::spanned::Spanned;

use crate::fields::{self, Field};
use crate::interface::product_items;
use crate::naming::Naming;

pub fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let fields = fields::parse(input, "Entity", false)?;
    let naming = Naming::parse(input, "entity", &["implements"])?;
    let header = |name| fields::impl_header(input, &fields, &name);
    let (interface, product) = (
        header(quote!(::zenquad::__private::container::Interface)),
        header(quote!(::zenquad::Product)),
    );
    let described = header(quote!(::zenquad::__private::engine::Described));

    let (ident, name, product_items) = (&input.ident, &naming.name, product_items());
    let (link, build) = (fields::link(&fields), build(&fields));
    let keeps = fields.iter().any(|field| field.keep.is_some());
    let visitor = quote!(__visitor);
    let interfaces = naming
        .interfaces
        .iter()
        .map(|path| quote_spanned!(path.span()=> #visitor.visit::<dyn #path>();));
    let dump = fields::settings(&fields).map(|(Field { name, member, ty, .. }, _)| {
        let value = quote!(&self.#member);
        quote_spanned!(ty.span()=> (#name, <#ty as ::zenquad::__private::engine::Setting>::to_json(#value)))
    });
    let configurable = fields::configurable(input, &fields);
    let register = naming.register(
        input,
        &quote_spanned!(ident.span()=> ::zenquad::__private::engine::TypeKind::entity::<#ident>()),
    );
    Ok(quote! {
        #interface {}
        #product { #product_items }
        #described {
            const NAME: &'static str = #name;
            const KEEPS: bool = #keeps;

            fn link(
                __request: &mut ::zenquad::__private::container::Request,
            ) -> ::core::option::Option<::zenquad::__private::engine::Build<Self>> {
                #link
                ::core::option::Option::Some(::std::boxed::Box::new(move |__scope, __kept| { #build }))
            }

            fn interfaces(#visitor: &mut impl ::zenquad::__private::engine::Interfaces<Self>) {
                #visitor.visit::<Self>();
                #(#interfaces)*
            }

            fn dump(&self) -> ::std::vec::Vec<(&'static str, ::zenquad::__private::engine::Json)> {
                ::std::vec![#(#dump),*]
            }
        }
        #configurable
        #register
    })
}

/// An entity that a pool kept has every field but its `#[keep]` ones set afresh.
fn build(fields: &[Field]) -> TokenStream {
    let construct = fields::construct(fields);
    let reuse = fields.iter().any(|field| field.keep.is_some()).then(|| {
        let (members, values): (Vec<_>, Vec<_>) = fields
            .iter()
            .filter(|field| field.keep.is_none())
            .map(|field| (&field.member, field.value()))
            .unzip();
        quote! {
            if let ::core::option::Option::Some(mut __entity) = __kept {
                #(__entity.#members = #values;)*
                return ::core::result::Result::Ok(__entity);
            }
        }
    });
    quote!(#reuse ::core::result::Result::Ok(#construct))
}

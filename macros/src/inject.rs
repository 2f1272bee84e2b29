//! `#[derive(Inject)]` and `#[derive(Provide)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Error};

use crate::fields::{self, Field, Source};
use crate::naming::{Naming, submit};

pub fn derive(input: &DeriveInput) -> syn::Result<TokenStream> {
    let fields = service_fields(input, "Inject")?;
    let naming = Naming::parse(input, "service", &["implements", "scoped", "transient"])?;
    let inject = inject(input, &fields);
    if !naming.written {
        return Ok(inject);
    }
    if !input.generics.params.is_empty() {
        return Err(Error::new_spanned(
            &input.generics,
            "a generic struct cannot be a `#[service]`; bind it in an installer",
        ));
    }
    let (ident, lifetime) = (&input.ident, naming.lifetime.iter());
    let interfaces = naming
        .interfaces
        .iter()
        .map(|interface| quote_spanned!(interface.span()=> .also::<dyn #interface>()));
    let bind = quote_spanned!(ident.span()=> |binder| _ = binder.bind::<#ident>().to_self() #(#interfaces)* #(.#lifetime())*);
    let (name, line) = (
        ident.to_string(),
        quote_spanned!(ident.span()=> ::core::line!()),
    );
    let offer = submit(&quote! {
        ::zenquad::__private::container::Offer { module: ::core::module_path!(), name: #name, line: #line, bind: __BIND }
    });
    let configurable = fields::configurable(input, &fields);
    let register = naming.register(
        input,
        &quote!(::zenquad::__private::engine::TypeKind::service(__BIND)),
    );
    Ok(quote! {
        #inject
        const _: () = {
            const __BIND: fn(&mut ::zenquad::Binder) = #bind;
            #offer
            ::zenquad::__private::engine_only! { #configurable #register }
        };
    })
}

pub fn derive_provide(input: &DeriveInput) -> syn::Result<TokenStream> {
    let fields = service_fields(input, "Provide")?;
    let (ident, inject, configurable) = (
        &input.ident,
        inject(input, &fields),
        fields::configurable(input, &fields),
    );
    let kind = quote_spanned! {ident.span()=>
        ::zenquad::__private::engine::TypeKind::provider(::zenquad::__private::engine::ProviderType::of::<#ident>)
    };
    let register = Naming::parse(input, "provider", &[])?.register(input, &kind);
    Ok(quote!(#inject #configurable #register))
}

fn service_fields(input: &DeriveInput, derive: &str) -> syn::Result<Vec<Field>> {
    let fields = fields::parse(input, derive, false)?;
    for field in &fields {
        if let Some(keep) = field.keep {
            return Err(Error::new(keep, "only an entity can have `#[keep]` fields"));
        } else if let Source::Find(_) = field.source {
            let message =
                "only an entity can `#[find]`; for a service, bind the handle with `binder.entity`";
            return Err(Error::new_spanned(&field.member, message));
        }
    }
    Ok(fields)
}

fn inject(input: &DeriveInput, fields: &[Field]) -> TokenStream {
    let header = fields::impl_header(input, fields, &quote!(::zenquad::Inject));
    let (link, construct) = (fields::link(fields), fields::construct(fields));
    quote! {
        #header {
            fn link<__Out: 'static>(
                __request: &mut ::zenquad::__private::container::Request,
                __finish: impl ::core::ops::Fn(Self) -> __Out + 'static,
            ) -> ::core::option::Option<::zenquad::__private::container::Make<__Out>> {
                #link
                ::core::option::Option::Some(::std::boxed::Box::new(move |__scope| {
                    ::core::result::Result::Ok(__finish(#construct))
                }))
            }

            ::zenquad::__private::engine_only! {
                fn hooks() -> ::core::option::Option<::zenquad::__private::container::Wrap<::std::rc::Rc<Self>>> {
                    use ::zenquad::__private::engine::{HasHooks as _, HasNoHooks as _};
                    (&::zenquad::__private::engine::Probe::<Self>(::core::marker::PhantomData)).hooks()
                }
            }
        }
    }
}

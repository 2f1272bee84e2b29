//! `#[interface]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Error, Item, TraitItem, parse_quote};

pub fn expand(arguments: TokenStream, item: Item) -> syn::Result<TokenStream> {
    if !arguments.is_empty() {
        return Err(Error::new_spanned(
            arguments,
            "`#[interface]` takes no arguments",
        ));
    }
    let Item::Trait(definition) = item else {
        return Err(Error::new_spanned(item, "`#[interface]` goes on a trait"));
    };
    if let Some(associated) = definition
        .items
        .iter()
        .find(|item| matches!(item, TraitItem::Type(_) | TraitItem::Const(_)))
    {
        let message =
            "an interface is used as `dyn Trait`, so it cannot have associated types or constants";
        return Err(Error::new_spanned(associated, message));
    }
    let (ident, (_, arguments, _)) = (&definition.ident, definition.generics.split_for_impl());
    let object = quote_spanned!(ident.span()=> dyn #ident #arguments);

    let mut generics = definition.generics.clone();
    generics
        .type_params_mut()
        .for_each(|parameter| parameter.bounds.push(parse_quote!('static)));
    let (own_generics, _, where_clause) = generics.split_for_impl();
    let mut with_implementer = generics.clone();
    with_implementer
        .params
        .push(parse_quote!(__T: #ident #arguments + 'static));
    let (implementer_generics, _, _) = with_implementer.split_for_impl();
    let product_items = product_items();
    Ok(quote! {
        #definition

        #[diagnostic::do_not_recommend]
        impl #implementer_generics ::zenquad::ImplementedBy<__T> for #object #where_clause {
            fn from_rc(value: ::std::rc::Rc<__T>) -> ::std::rc::Rc<Self> {
                value
            }

            fn from_box(value: ::std::boxed::Box<__T>) -> ::std::boxed::Box<Self> {
                value
            }

            fn from_mut(value: &mut __T) -> &mut Self {
                value
            }
        }

        impl #own_generics ::zenquad::__private::container::Interface for #object #where_clause {}

        ::zenquad::__private::engine_only! {
            impl #own_generics ::zenquad::Product for #object #where_clause { #product_items }
        }
    })
}

/// Lets a factory give a handle of the type.
pub fn product_items() -> TokenStream {
    quote! {
        type Output = ::zenquad::Handle<Self>;

        fn link(
            request: &mut ::zenquad::__private::container::Request,
        ) -> ::core::option::Option<::zenquad::__private::container::Make<Self::Output>> {
            ::zenquad::__private::engine::link_entity::<Self>(request)
        }
    }
}

//! `#[zenquad::data]`: serde both ways, the usual derives, and a shape for the schema.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, DeriveInput, Error, Fields, LitStr, Token, Type, parse_quote};

use crate::attributes::{FieldDefault, Setting, converted, docs};

pub fn expand(arguments: TokenStream, mut input: DeriveInput) -> syn::Result<TokenStream> {
    if !arguments.is_empty() {
        let message = "`#[zenquad::data]` takes no arguments";
        return Err(Error::new_spanned(arguments, message));
    }
    let name = input.ident.clone();
    let generics = input.generics.clone();
    let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
    let turbofish = type_generics.as_turbofish();
    let mut helpers = Helpers {
        owner: quote!(#name #turbofish),
        functions: Vec::new(),
        defaulted: Vec::new(),
    };
    let shape = shape(&mut input, &mut helpers)?;
    let derives = missing_derives(&input.attrs);

    let mut bounded = generics.clone();
    let bounds = &mut bounded.make_where_clause().predicates;
    let mut registration = quote!(::zenquad::__private::register_data!(#name););
    if !generics.params.is_empty() {
        registration = TokenStream::new();
        bounds.push(parse_quote!(Self: ::zenquad::__private::serde::Serialize
            + ::zenquad::__private::serde::de::DeserializeOwned
            + ::core::clone::Clone
            + 'static));
        for parameter in generics.type_params().map(|parameter| &parameter.ident) {
            bounds.push(parse_quote!(#parameter: ::zenquad::Data));
        }
        for defaulted in &helpers.defaulted {
            bounds.push(parse_quote!(#defaulted: ::core::default::Default));
        }
    }
    let data_bounds = &bounded.where_clause;
    let functions = &helpers.functions;
    Ok(quote! {
        #[derive(#(#derives),*)]
        #[serde(crate = "::zenquad::__private::serde")]
        #input

        impl #impl_generics #name #type_generics #where_clause {
            #(#functions)*
        }

        ::zenquad::__private::engine_only! {
            impl #impl_generics ::zenquad::Data for #name #type_generics #data_bounds {
                fn shape() -> ::zenquad::__private::document::Shape {
                    use ::zenquad::__private::document as __document;
                    #shape
                }
            }
            #registration
        }
    })
}

/// Leaves out those that the user derives, as in `#[derive(Clone, Copy)]`.
fn missing_derives(attributes: &[Attribute]) -> Vec<syn::Path> {
    let written: Vec<syn::Path> = attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("derive"))
        .flat_map(|derive| derive.parse_args_with(Punctuated::<_, Token![,]>::parse_terminated))
        .flatten()
        .collect();
    let last = |path: &syn::Path| path.segments.last().map(|segment| segment.ident.clone());
    let mut derives = vec![
        parse_quote!(::zenquad::__private::serde::Serialize),
        parse_quote!(::zenquad::__private::serde::Deserialize),
    ];
    let usual: [syn::Path; 3] = [
        parse_quote!(::core::clone::Clone),
        parse_quote!(::core::fmt::Debug),
        parse_quote!(::core::cmp::PartialEq),
    ];
    let is_missing = |path: &syn::Path| written.iter().all(|other| last(other) != last(path));
    derives.extend(usual.into_iter().filter(is_missing));
    derives
}

/// What the fields' defaults need beside the type.
struct Helpers {
    owner: TokenStream,
    /// Serde takes a default only as the path of a function.
    functions: Vec<TokenStream>,
    /// Types that must implement `Default`.
    defaulted: Vec<Type>,
}

/// Describes the type, and turns its `#[setting]` attributes into serde's.
fn shape(input: &mut DeriveInput, helpers: &mut Helpers) -> syn::Result<TokenStream> {
    let name = input.ident.unraw().to_string();
    let docs = docs(&input.attrs);
    let former = Setting::take(&mut input.attrs, false)?.former;
    if !former.is_empty() {
        // Serde has no aliases for a type, so the reader finds them in its name.
        let names = (former.iter()).fold(name.clone(), |all, old| all + "+" + &old.value());
        (input.attrs).push(parse_quote!(#[serde(rename(deserialize = #names))]));
    }
    match &mut input.data {
        syn::Data::Struct(data) => {
            let body = body(&mut data.fields, helpers)?;
            Ok(quote!(__document::Shape::Struct { name: #name, docs: #docs, body: #body }))
        }
        syn::Data::Enum(data) => {
            let variants = (data.variants.iter_mut())
                .map(|variant| self::variant(variant, helpers))
                .collect::<syn::Result<Vec<_>>>()?;
            Ok(quote!(__document::Shape::Enum {
                name: #name,
                docs: #docs,
                variants: ::std::vec![#(#variants),*],
            }))
        }
        syn::Data::Union(_) => Err(Error::new_spanned(
            &input.ident,
            "`#[zenquad::data]` goes on a struct or an enum",
        )),
    }
}

fn variant(variant: &mut syn::Variant, helpers: &mut Helpers) -> syn::Result<TokenStream> {
    let name = variant.ident.unraw().to_string();
    let docs = docs(&variant.attrs);
    let former = Setting::take(&mut variant.attrs, false)?.former;
    (variant.attrs).extend(former.iter().map(alias));
    let body = body(&mut variant.fields, helpers)?;
    Ok(quote!(__document::VariantShape {
        name: #name,
        docs: #docs,
        former_names: &[#(#former),*],
        body: #body,
    }))
}

fn body(fields: &mut Fields, helpers: &mut Helpers) -> syn::Result<TokenStream> {
    let shapes = (fields.iter_mut().enumerate())
        .filter(|(_, field)| !is_skipped(&field.attrs))
        .map(|(position, field)| self::field(position, field, helpers))
        .collect::<syn::Result<Vec<_>>>()?;
    Ok(match fields {
        Fields::Named(_) => quote!(__document::Body::Named(::std::vec![#(#shapes),*])),
        Fields::Unnamed(_) => quote!(__document::Body::Tuple(::std::vec![#(#shapes),*])),
        Fields::Unit => quote!(__document::Body::Unit),
    })
}

fn field(
    position: usize,
    field: &mut syn::Field,
    helpers: &mut Helpers,
) -> syn::Result<TokenStream> {
    let Setting { default, former } = Setting::take(&mut field.attrs, true)?;
    let name = match &field.ident {
        Some(name) => name.unraw().to_string(),
        None if default.is_none() && former.is_empty() => position.to_string(),
        None => {
            return Err(Error::new_spanned(
                field,
                "`#[setting]` needs a field with a name",
            ));
        }
    };
    let ty = &field.ty;
    field.attrs.extend(former.iter().map(alias));
    let default = match default {
        None => None,
        Some(FieldDefault::OfType) => {
            field.attrs.push(parse_quote!(#[serde(default)]));
            helpers.defaulted.push(ty.clone());
            Some(quote_spanned!(ty.span()=> <#ty as ::core::default::Default>::default()))
        }
        Some(FieldDefault::Given(value)) => {
            let function = format_ident!("__default_{}", helpers.functions.len());
            let (owner, value) = (&helpers.owner, converted(&value, ty));
            let path = quote!(#owner::#function).to_string();
            field.attrs.push(parse_quote!(#[serde(default = #path)]));
            helpers
                .functions
                .push(quote!(fn #function() -> #ty { #value }));
            Some(quote!(Self::#function()))
        }
    };
    let default = match default {
        Some(value) => quote!(::core::option::Option::Some(|| __document::to_ron(&#value))),
        None => quote!(::core::option::Option::None),
    };
    let docs = docs(&field.attrs);
    let shape = quote_spanned!(ty.span()=> <#ty as ::zenquad::Data>::shape);
    Ok(quote!(__document::FieldShape {
        name: #name,
        docs: #docs,
        former_names: &[#(#former),*],
        default: #default,
        shape: #shape,
    }))
}

fn alias(former: &LitStr) -> Attribute {
    parse_quote!(#[serde(alias = #former)])
}

/// Whether serde is told to leave a field out, so that it need not be data.
fn is_skipped(attributes: &[Attribute]) -> bool {
    (attributes.iter())
        .filter(|attribute| attribute.path().is_ident("serde"))
        .flat_map(|attribute| attribute.meta.require_list())
        .flat_map(|list| list.tokens.clone())
        .any(|token| token.to_string() == "skip")
}

//! The fields of a derived struct, and where each gets its value.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Attribute, DeriveInput, Error, Expr, Ident, Member, Meta, Type};

use crate::attributes::{FieldDefault, Setting, converted, docs};

pub struct Field {
    pub member: Member,
    pub name: String,
    pub ty: Type,
    pub source: Source,
    /// Where `#[keep]` is written, if it is.
    pub keep: Option<Span>,
    docs: String,
    plan: Ident,
}

pub enum Source {
    Injected,
    Init(Option<Box<Expr>>),
    Setting(Setting),
    Find(Ident),
}

/// Reads a struct's fields. One without an attribute is a setting if `all_settings`, else injected.
pub fn parse(input: &DeriveInput, derive: &str, all_settings: bool) -> syn::Result<Vec<Field>> {
    let syn::Data::Struct(data) = &input.data else {
        return Err(Error::new_spanned(
            &input.ident,
            format!("`{derive}` can only be derived for a struct"),
        ));
    };
    if let Some(lifetime) = input.generics.lifetimes().next() {
        return Err(Error::new_spanned(
            lifetime,
            "a context owns this type, so it cannot borrow; use `Rc` or a `Handle`",
        ));
    }
    let fields = data.fields.iter().zip(data.fields.members()).enumerate();
    fields
        .map(|(index, (field, member))| {
            let unmarked = if all_settings {
                Source::Setting(Setting::default())
            } else {
                Source::Injected
            };
            let source = source(&field.attrs)?.unwrap_or(unmarked);
            if matches!(source, Source::Setting(_)) && field.ident.is_none() {
                return Err(Error::new_spanned(
                    field,
                    "a setting needs a name; use a struct with named fields",
                ));
            }
            Ok(Field {
                name: field
                    .ident
                    .as_ref()
                    .map_or(index.to_string(), |name| name.unraw().to_string()),
                member,
                ty: field.ty.clone(),
                source,
                keep: field
                    .attrs
                    .iter()
                    .find(|attribute| attribute.path().is_ident("keep"))
                    .map(|keep| keep.path().span()),
                docs: docs(&field.attrs),
                plan: format_ident!("__field{index}"),
            })
        })
        .collect()
}

fn source(attributes: &[Attribute]) -> syn::Result<Option<Source>> {
    let mut found = None;
    for attribute in attributes {
        let source = match attribute
            .path()
            .get_ident()
            .map(Ident::to_string)
            .as_deref()
        {
            Some("init") if matches!(attribute.meta, Meta::Path(_)) => Source::Init(None),
            Some("init") => Source::Init(Some(attribute.parse_args()?)),
            Some("setting") => Source::Setting(Setting::take(&mut vec![attribute.clone()], true)?),
            Some("find") => Source::Find(find_in(attribute)?),
            _ => continue,
        };
        if found.replace(source).is_some() {
            return Err(Error::new_spanned(
                attribute,
                "a field takes only one of `#[init]`, `#[setting]` and `#[find]`",
            ));
        }
    }
    Ok(found)
}

fn find_in(attribute: &Attribute) -> syn::Result<Ident> {
    match attribute
        .parse_args::<Ident>()
        .map(|place| place.to_string())
        .as_deref()
    {
        Ok("node") => Ok(format_ident!("Node")),
        Ok("above") => Ok(format_ident!("Above")),
        Ok("below") => Ok(format_ident!("Below")),
        _ => Err(Error::new_spanned(
            attribute,
            "write `#[find(node)]`, `#[find(above)]` or `#[find(below)]`",
        )),
    }
}

impl Field {
    /// An `Option<fn() -> T>` that gives a setting's default.
    pub fn default(&self) -> TokenStream {
        let ty = &self.ty;
        let value = match &self.source {
            Source::Setting(Setting {
                default: Some(FieldDefault::Given(value)),
                ..
            }) => converted(value, ty),
            Source::Setting(Setting {
                default: Some(FieldDefault::OfType),
                ..
            }) => quote_spanned!(ty.span()=> ::core::default::Default::default()),
            _ => return quote!(::core::option::Option::<fn() -> #ty>::None),
        };
        quote!(::core::option::Option::<fn() -> #ty>::Some(|| #value))
    }

    /// The field's value, in a constructor that follows [`link`].
    pub fn value(&self) -> TokenStream {
        let Self { ty, plan, .. } = self;
        let scope = quote!(__scope);
        match &self.source {
            Source::Injected => {
                quote_spanned!(ty.span()=> <#ty as ::zenquad::Dependency>::get(&#plan, #scope)?)
            }
            Source::Init(Some(value)) => converted(value, ty),
            Source::Init(None) => {
                quote_spanned!(ty.span()=> <#ty as ::core::default::Default>::default())
            }
            Source::Setting(_) | Source::Find(_) => quote!(#plan(#scope)?),
        }
    }
}

/// Statements that ask `__request` for every field, and only then give up if one is missing.
pub fn link(fields: &[Field]) -> TokenStream {
    let request = quote!(__request);
    let (plans, asks): (Vec<_>, Vec<_>) = (fields.iter())
        .filter_map(|field| {
            let Field { ty, name, plan, .. } = field;
            let default = field.default();
            let ask = match &field.source {
                Source::Init(_) => return None,
                Source::Injected => quote_spanned!(ty.span()=> #request.field::<#ty>(#name)),
                Source::Setting(_) => quote_spanned!(ty.span()=> ::zenquad::__private::engine::setting::<#ty>(#request, #name, #default)),
                Source::Find(place) => quote_spanned! {ty.span()=>
                    ::zenquad::__private::engine::find::<#ty>(#request, #name, ::zenquad::__private::engine::FindIn::#place)
                },
            };
            Some((plan, ask))
        })
        .unzip();
    quote! {
        #(let #plans = #asks;)*
        #(let #plans = #plans?;)*
    }
}

pub fn construct(fields: &[Field]) -> TokenStream {
    let members = fields.iter().map(|field| &field.member);
    let values = fields.iter().map(Field::value);
    quote!(Self { #(#members: #values),* })
}

pub fn settings(fields: &[Field]) -> impl Iterator<Item = (&Field, &Setting)> + Clone {
    fields.iter().filter_map(|field| match &field.source {
        Source::Setting(setting) => Some((field, setting)),
        _ => None,
    })
}

/// The list of a type's settings, for the check and the schema.
pub fn configurable(input: &DeriveInput, fields: &[Field]) -> TokenStream {
    let infos = settings(fields).map(|(field, Setting { former, .. })| {
        let (Field { name, docs, ty, .. }, default) = (field, field.default());
        quote_spanned! {ty.span()=>
            ::zenquad::__private::engine::SettingInfo {
                name: #name,
                former: &[#(#former),*],
                doc: #docs,
                shape: <#ty as ::zenquad::__private::engine::Setting>::shape,
                default: || ::zenquad::__private::engine::default_as_ron(#default),
            }
        }
    });
    let header = impl_header(
        input,
        fields,
        &quote!(::zenquad::__private::engine::Configurable),
    );
    quote! {
        #header {
            fn settings() -> ::std::vec::Vec<::zenquad::__private::engine::SettingInfo> {
                ::std::vec![#(#infos),*]
            }
        }
    }
}

/// `impl<..> Trait for Type<..> where ..`, with the bounds that a generic struct's fields need.
pub fn impl_header(input: &DeriveInput, fields: &[Field], name: &TokenStream) -> TokenStream {
    let mut generics = input.generics.clone();
    if !generics.params.is_empty() {
        let parameters: Vec<_> = generics
            .type_params()
            .map(|parameter| parameter.ident.clone())
            .collect();
        let bounds = &mut generics.make_where_clause().predicates;
        bounds.extend(
            parameters
                .iter()
                .map(|parameter| -> syn::WherePredicate { syn::parse_quote!(#parameter: 'static) }),
        );
        for Field { ty, source, .. } in fields {
            bounds.push(match source {
                Source::Injected => syn::parse_quote!(#ty: ::zenquad::Dependency),
                Source::Init(None) => syn::parse_quote!(#ty: ::core::default::Default),
                Source::Setting(_) => syn::parse_quote!(#ty: ::zenquad::__private::engine::Setting),
                Source::Init(Some(_)) | Source::Find(_) => continue,
            });
        }
    }
    let ((impl_generics, type_generics, where_clause), ident) =
        (generics.split_for_impl(), &input.ident);
    quote!(#[automatically_derived] impl #impl_generics #name for #ident #type_generics #where_clause)
}

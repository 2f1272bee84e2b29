//! `#[derive(State)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Result, parse_quote};

struct Field<'a> {
    ident: &'a syn::Ident,
    ty: &'a syn::Type,
    name: String,
    former_names: Vec<syn::LitStr>,
    skip: bool,
    computed: Option<syn::Expr>,
}

impl<'a> Field<'a> {
    fn parse(field: &'a syn::Field, ident: &'a syn::Ident) -> Result<Self> {
        let mut parsed = Self {
            ident,
            ty: &field.ty,
            name: ident.unraw().to_string(),
            former_names: Vec::new(),
            skip: false,
            computed: None,
        };
        for attribute in field.attrs.iter().filter(|a| a.path().is_ident("state")) {
            attribute.parse_nested_meta(|meta| {
                if meta.path.is_ident("skip") {
                    parsed.skip = true;
                } else if meta.path.is_ident("was") {
                    let name = meta.value().and_then(|value| value.parse());
                    parsed.former_names.push(name.map_err(|_| meta.error("write `was = \"old_name\"`"))?);
                } else if meta.path.is_ident("computed") {
                    let function = meta.value().and_then(|value| value.parse());
                    let function = function.ok().filter(|f| !matches!(f, syn::Expr::Lit(_)));
                    let usage = || meta.error("write `computed = Self::method`, without quotes");
                    if parsed.computed.replace(function.ok_or_else(usage)?).is_some() {
                        return Err(meta.error("`computed` is given twice"));
                    }
                } else {
                    return Err(meta.error("a state field takes `skip`, `was = \"old_name\"` or `computed = Self::method`"));
                }
                Ok(())
            })?;
        }
        let type_name = match parsed.ty {
            syn::Type::Path(ty) => ty.path.segments.last().map(|last| last.ident.to_string()),
            _ => None,
        };
        let mistake = match (type_name.as_deref(), &parsed.computed) {
            (Some("Computed"), None) => {
                "this field needs its function: `#[state(computed = Self::method)]`"
            }
            (Some("Property" | "List" | "Map"), Some(_)) => {
                "a computed field has the type `Computed<T>`"
            }
            _ => return Ok(parsed),
        };
        Err(Error::new_spanned(parsed.ty, mistake))
    }

    /// Calls a method of `Field` on this field. Every such call has the span of the field's type, so
    /// that a wrong type is one error, there.
    fn call(&self, function: &str, arguments: TokenStream) -> TokenStream {
        let Self { ident, ty, .. } = self;
        let function = syn::Ident::new(function, ty.span());
        let this = quote!(self);
        quote_spanned!(ty.span()=> <#ty as ::zenquad::__private::state::Field>::#function(&#this.#ident, #arguments))
    }
}

fn fields(input: &DeriveInput) -> Result<Vec<Field<'_>>> {
    let refuse = |message| Err(Error::new(input.ident.span(), message));
    let Data::Struct(data) = &input.data else {
        return refuse(
            "only a struct can be a state; keep an enum in a `Property`, with `#[zenquad::data]` on it",
        );
    };
    if let Fields::Unnamed(_) = data.fields {
        return refuse("a state struct needs named fields, because paths and saves use the names");
    }
    if input.generics.lifetimes().next().is_some() {
        return refuse("a state struct owns its values, so it cannot have a lifetime");
    }
    if let Some(attribute) = input.attrs.iter().find(|a| a.path().is_ident("state")) {
        return Err(Error::new_spanned(
            attribute,
            "`#[state(..)]` belongs on a field",
        ));
    }
    let named = data
        .fields
        .iter()
        .filter_map(|field| Some(Field::parse(field, field.ident.as_ref()?)));
    let fields = named.collect::<Result<Vec<_>>>()?;

    let mut taken: Vec<_> = fields.iter().map(|field| field.name.clone()).collect();
    for former in fields.iter().flat_map(|field| &field.former_names) {
        if taken.contains(&former.value()) {
            let message = format!("`{}` already names a field of this struct", former.value());
            return Err(Error::new(former.span(), message));
        }
        taken.push(former.value());
    }
    Ok(fields)
}

pub fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let fields = fields(input)?;
    let name = &input.ident;
    let private = quote!(::zenquad::__private::state);

    let mut generics = input.generics.clone();
    if !generics.params.is_empty() {
        let bounds = &mut generics.make_where_clause().predicates;
        bounds.push(parse_quote!(Self: ::core::default::Default + 'static));
        for Field { ty, .. } in &fields {
            bounds.push(parse_quote!(#ty: #private::Field));
        }
    }
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let implement = |name_of_trait: TokenStream| quote_spanned!(name.span()=> #[automatically_derived] impl #parameters #name_of_trait for #name #arguments #bounds);
    let impl_sealed = implement(quote!(#private::Sealed));
    let impl_field = implement(quote!(#private::Field));
    let impl_part = implement(quote!(::zenquad::StatePart));
    let impl_state = implement(quote!(::zenquad::State));
    let impl_watch = implement(quote!(::zenquad::Watch));

    let idents: Vec<_> = fields.iter().map(|field| field.ident).collect();
    let shares = fields
        .iter()
        .map(|field| field.call("share_field", quote!()));
    let sames = fields
        .iter()
        .map(|field @ Field { ident, .. }| field.call("is_same_field", quote!(&_other.#ident)));
    let wires = fields.iter().map(|field| {
        let label = format!("{}.{}", name.unraw(), field.name);
        field.call("wire_field", quote!(#label))
    });
    let members = fields.iter().map(|field| {
        let Field {
            name, former_names, ..
        } = field;
        let saved = !field.skip && field.computed.is_none();
        field.call("to_member", quote!(#name, &[#(#former_names),*], #saved))
    });
    // A function cannot hold the struct that holds it, so it reads a twin with the same properties.
    let twin = fields
        .iter()
        .map(|field @ Field { ident, .. }| match field.computed {
            Some(_) => quote!(#private::borrow(&self.#ident)),
            None => field.call("share_field", quote!()),
        });
    let twin = quote!(Self { #(#idents: #twin),* });
    let definitions = fields.iter().filter_map(
        |Field {
             ident, computed, ..
         }| {
            let function = computed.as_ref()?;
            Some(quote!(#private::define::<Self, _>(&self.#ident, || #twin, #function)))
        },
    );
    let default =
        quote_spanned!(name.span()=> <#name #arguments as ::core::default::Default>::default());

    Ok(quote! {
        #impl_sealed {}
        #[diagnostic::do_not_recommend]
        #impl_field {}

        #impl_part {
            fn share(&self) -> Self {
                Self { #(#idents: #shares),* }
            }

            fn is_same(&self, _other: &Self) -> bool {
                true #(&& #sames)*
            }

            fn to_node(&self) -> #private::Node {
                #private::node(self)
            }

            fn wire(&self, _: ::core::option::Option<&'static str>) {
                #(#wires;)*
                #(#definitions;)*
            }

            fn blank() -> ::core::option::Option<Self> {
                ::core::option::Option::Some(#default)
            }

            fn from_text(text: #private::Text<'_>) -> ::core::result::Result<Self, ::zenquad::Diagnostic> {
                #private::from_text(#default, text)
            }
        }

        #impl_state {
            fn members(&self) -> ::std::vec::Vec<#private::Member> {
                ::std::vec![#(#members),*]
            }
        }

        #impl_watch {
            type Value = ::zenquad::StatePath;

            fn watch(
                &self,
                handler: impl ::core::ops::FnMut(&::zenquad::StatePath) + 'static,
            ) -> ::zenquad::Subscription {
                #private::watch(self, handler)
            }
        }
    })
}

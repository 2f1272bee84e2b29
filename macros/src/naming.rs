//! The attribute on a struct that says what files call it, and registers it under that name.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{DeriveInput, Error, Ident, LitStr, Meta, Path, Token};

use crate::attributes::docs;

#[derive(Default)]
pub struct Naming {
    /// Whether the attribute is there at all.
    pub written: bool,
    pub name: String,
    former: Vec<LitStr>,
    pub interfaces: Vec<Path>,
    /// `scoped` or `transient`.
    pub lifetime: Option<Ident>,
}

impl Naming {
    /// Reads `#[attribute(..)]`, which takes `name`, `was` and the `extra` words.
    pub fn parse(input: &DeriveInput, attribute: &str, extra: &[&str]) -> syn::Result<Self> {
        let mut naming = Self {
            name: input.ident.unraw().to_string(),
            ..Self::default()
        };
        for written in input
            .attrs
            .iter()
            .filter(|written| written.path().is_ident(attribute))
        {
            naming.written = true;
            if matches!(written.meta, Meta::Path(_)) {
                continue;
            }
            written.parse_nested_meta(|meta| {
                let word = meta.path.to_token_stream().to_string();
                match word.as_str() {
                    "name" => naming.name = file_name(&meta.value()?.parse()?)?,
                    "was" => naming.former.push(meta.value()?.parse()?),
                    "implements" if extra.contains(&"implements") => {
                        let list;
                        syn::parenthesized!(list in meta.input);
                        if list.peek(Token![dyn]) {
                            return Err(list.error("name the trait alone, without `dyn`"));
                        }
                        naming
                            .interfaces
                            .extend(Punctuated::<Path, Token![,]>::parse_terminated(&list)?);
                    }
                    word if extra.contains(&word) => {
                        naming.lifetime = meta.path.get_ident().cloned()
                    }
                    _ => {
                        let words: Vec<_> = extra
                            .iter()
                            .chain(&["name", "was"])
                            .map(|word| format!("`{word}`"))
                            .collect();
                        return Err(
                            meta.error(format!("`#[{attribute}]` takes {}", words.join(", ")))
                        );
                    }
                }
                Ok(())
            })?;
        }
        Ok(naming)
    }

    /// Lets files name the type. A generic one has no single name, and is used from code alone.
    pub fn register(&self, input: &DeriveInput, kind: &TokenStream) -> TokenStream {
        if !input.generics.params.is_empty() {
            return TokenStream::new();
        }
        let (Self { name, former, .. }, ident, docs) = (self, &input.ident, docs(&input.attrs));
        let settings = quote_spanned!(ident.span()=> <#ident as ::zenquad::__private::engine::Configurable>::settings);
        submit(&quote! {
            ::zenquad::__private::engine::SceneType {
                name: #name,
                former: &[#(#former),*],
                module: ::core::module_path!(),
                doc: #docs,
                settings: #settings,
                kind: #kind,
            }
        })
    }
}

fn file_name(name: &LitStr) -> syn::Result<String> {
    let valid = syn::parse_str::<Ident>(&name.value()).map(|_| name.value());
    valid.map_err(|_| Error::new_spanned(name, "a name in files is one word, as in Rust"))
}

pub fn submit(value: &TokenStream) -> TokenStream {
    quote! {
        #[allow(unexpected_cfgs)]
        const _: () = { ::zenquad::__private::inventory::submit! { #value } };
    }
}

//! What all the derives read: doc comments and `#[setting]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Lit, LitStr, Token, Type};

/// As in a file, a string literal serves for any text, and a whole number for a float.
pub fn converted(value: &Expr, ty: &Type) -> TokenStream {
    let is_float = matches!(quote!(#ty).to_string().as_str(), "f32" | "f64");
    match value {
        Expr::Unary(syn::ExprUnary { op, expr, .. }) if is_float => {
            let operand = converted(expr, ty);
            quote!(#op #operand)
        }
        Expr::Lit(literal) => match &literal.lit {
            Lit::Str(_) => quote_spanned!(value.span()=> ::core::convert::From::from(#value)),
            Lit::Int(whole) if is_float => {
                let float =
                    syn::LitFloat::new(&format!("{}.0", whole.base10_digits()), whole.span());
                quote!(#float)
            }
            _ => quote!(#value),
        },
        _ => quote!(#value),
    }
}

pub fn docs(attributes: &[Attribute]) -> String {
    let lines = (attributes.iter())
        .filter(|attribute| attribute.path().is_ident("doc"))
        .filter_map(
            |attribute| match &attribute.meta.require_name_value().ok()?.value {
                Expr::Lit(syn::ExprLit {
                    lit: Lit::Str(line),
                    ..
                }) => {
                    // An example keeps its indentation.
                    let line = line.value();
                    Some(
                        line.strip_prefix(' ')
                            .unwrap_or(&line)
                            .trim_end()
                            .to_owned(),
                    )
                }
                _ => None,
            },
        );
    lines.collect::<Vec<_>>().join("\n")
}

pub enum FieldDefault {
    OfType,
    Given(Box<Expr>),
}

#[derive(Default)]
pub struct Setting {
    pub default: Option<FieldDefault>,
    pub former: Vec<LitStr>,
}

impl Setting {
    /// Reads the `#[setting]` attributes, and takes them off.
    pub fn take(attributes: &mut Vec<Attribute>, on_field: bool) -> syn::Result<Self> {
        let mut setting = Self::default();
        for attribute in attributes.extract_if(.., |found| found.path().is_ident("setting")) {
            if matches!(attribute.meta, syn::Meta::Path(_)) {
                continue;
            }
            attribute.parse_nested_meta(|option| {
                if option.path.is_ident("was") {
                    setting.former.push(option.value()?.parse()?);
                } else if !option.path.is_ident("default") {
                    let message = "expected `default`, `default = value` or `was = \"old_name\"`";
                    return Err(option.error(message));
                } else if !on_field {
                    return Err(option.error("`default` goes on a field"));
                } else if setting.default.is_some() {
                    return Err(option.error("this field has a default already"));
                } else if option.input.peek(Token![=]) {
                    setting.default = Some(FieldDefault::Given(option.value()?.parse()?));
                } else {
                    setting.default = Some(FieldDefault::OfType);
                }
                Ok(())
            })?;
        }
        Ok(setting)
    }
}

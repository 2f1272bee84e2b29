pub fn derive(input: &syn::DeriveInput) -> syn::Result<proc_macro2::TokenStream> {
    let name = &input.ident;
    Ok(quote::quote!(impl ::zenquad::State for #name {}))
}

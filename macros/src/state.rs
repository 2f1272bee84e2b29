pub fn derive(_: &syn::DeriveInput) -> syn::Result<proc_macro2::TokenStream> {
    Ok(Default::default())
}

pub fn expand(
    _: proc_macro2::TokenStream,
    input: syn::DeriveInput,
) -> syn::Result<proc_macro2::TokenStream> {
    Ok(quote::quote!(#input))
}

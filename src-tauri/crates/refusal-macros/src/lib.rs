//! Only a procedural macro can take a variable by a name that stands in a string.

use proc_macro::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Ident, LitStr, MetaNameValue, Token};

/// A key's values in order: each is given as `name = value`, or else is the variable of that name.
#[proc_macro]
pub fn values(input: TokenStream) -> TokenStream {
    expand
        .parse(input)
        .unwrap_or_else(|error| error.into_compile_error().into())
}

fn expand(input: ParseStream) -> syn::Result<TokenStream> {
    let (key, _) = (input.parse::<LitStr>()?, input.parse::<Token![,]>()?);
    let mut given = Vec::from_iter(Punctuated::<MetaNameValue, Token![,]>::parse_terminated(
        input,
    )?);
    let (text, mut values) = (key.value(), Vec::new());
    for (name, _) in text
        .split("%{")
        .skip(1)
        .filter_map(|rest| rest.split_once('}'))
    {
        let variable = Ident::new(name, key.span());
        let own = given.extract_if(.., |pair| pair.path.is_ident(name)).next();
        let value = own.map_or(
            quote!(#variable),
            |MetaNameValue { value, .. }| quote!((#value)),
        );
        values.push(quote!((#name, #value.to_value())));
    }
    match given.first() {
        Some(stray) => Err(syn::Error::new_spanned(
            &stray.path,
            "the key has no such placeholder",
        )),
        None => Ok(quote!(vec![#(#values),*]).into()),
    }
}

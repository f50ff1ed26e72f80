//! The parameters of a definition.

use super::types::{Kind, bare_type, kind_of};
use crate::errors::Errors;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{Ident, Token, Type};

pub struct Parameter {
    pub name: Ident,
    pub ty: Type,
    pub kind: Kind,
}

impl Parameter {
    /// Whether the sampler owns it, and generated code has only a reference.
    pub fn is_lent(&self) -> bool {
        !self.kind.is_number() && !matches!(bare_type(&self.ty), Type::Reference(_))
    }

    pub fn parse_all(input: ParseStream, errors: &mut Errors) -> syn::Result<Vec<Self>> {
        let mut parameters: Vec<Self> = Vec::new();
        while !input.is_empty() {
            let name: Ident = input.parse()?;
            let ty = if input.parse::<Token![:]>().is_ok() {
                input.parse()?
            } else {
                errors.at(&name, format!("a parameter needs a name and a type, as in `{name}: f64`"));
                syn::parse_quote!(f64)
            };
            let ty = match bare_type(&ty) {
                Type::Reference(reference) if reference.mutability.is_some() => {
                    errors.at(&ty, "a sampler cannot change its parameters; write `&` for `&mut`");
                    Type::Reference(syn::TypeReference { mutability: None, ..reference.clone() })
                }
                _ => ty,
            };
            if parameters.iter().any(|earlier| earlier.name.unraw() == name.unraw()) {
                errors.at(&name, format!("the parameter `{name}` is declared twice"));
            } else {
                parameters.push(Self { name, kind: kind_of(&ty), ty });
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(parameters)
    }
}

//! Reads `vec![…]` as an array.

use quote::quote;
use std::cell::OnceCell;
use syn::{Expr, Macro};

/// The arrays that have been read, by the addresses of their macros. They last as long as the definition's own trees.
#[derive(Default)]
pub struct Vectors(OnceCell<Box<(*const Macro, Option<Expr>, Vectors)>>);

impl Vectors {
    pub fn array(&self, call: &Macro) -> Option<&Expr> {
        let (mut rest, items) = (self, &call.tokens);
        loop {
            let read =
                || Box::new((std::ptr::from_ref(call), syn::parse2(quote!([#items])).ok(), Self::default()));
            let (source, array, next) = &**rest.0.get_or_init(read);
            if std::ptr::eq(*source, call) {
                return array.as_ref();
            }
            rest = next;
        }
    }
}

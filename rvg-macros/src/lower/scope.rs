//! The local names. Under `macro_rules!`, two names that are spelt alike need not be one name.

use proc_macro2::Span;
use std::rc::Rc;
use syn::Ident;
use syn::ext::IdentExt;

/// A name, and the expansion of a macro that it was written in.
#[derive(Clone, PartialEq)]
pub struct Name {
    pub spelling: String,
    expansion: String,
}

impl Name {
    pub fn of(ident: &Ident) -> Self {
        // Spans cannot be compared, but two at one place print alike just when they resolve names alike.
        let expansion = format!("{:?}", Span::call_site().resolved_at(ident.span()));
        Self { spelling: ident.unraw().to_string(), expansion }
    }
}

/// Names and what they stand for, innermost last.
#[derive(Clone)]
pub struct Names<T>(Rc<Vec<(Name, T)>>);

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self(Rc::default())
    }
}

impl<T: Clone> Names<T> {
    pub fn declare(&mut self, name: &Ident, value: T) {
        Rc::make_mut(&mut self.0).push((Name::of(name), value));
    }

    /// What Rust takes the name for.
    pub fn get(&self, name: &Name) -> Option<&T> {
        self.0.iter().rev().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    /// The innermost name that is spelt so, whichever expansion it is from.
    pub fn spelt(&self, name: &Name) -> Option<&T> {
        self.0.iter().rev().find(|(known, _)| known.spelling == name.spelling).map(|(_, value)| value)
    }

    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.spelling.as_str())
    }
}

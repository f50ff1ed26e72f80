//! Collects errors, so that independent mistakes are reported together.

use quote::ToTokens;
use std::fmt::Display;

#[derive(Default)]
pub struct Errors(Vec<syn::Error>);

const MOST_SHOWN: usize = 20;

impl Errors {
    /// Adds an error on the user's `tokens`.
    pub fn at(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.push(spanned(&tokens, &message));
    }

    pub fn push(&mut self, error: syn::Error) {
        self.0.push(error);
    }

    /// The value, or nothing with the error added.
    pub fn take<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The first error after `count` of them.
    pub fn since(&self, count: usize) -> Option<&syn::Error> {
        self.0.get(count)
    }

    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// Those to show: the first few, and of those with the same words only one.
    pub fn iter(&self) -> impl Iterator<Item = &syn::Error> {
        let mut seen = std::collections::HashSet::new();
        self.0.iter().filter(move |error| seen.insert(error.to_string())).take(MOST_SHOWN)
    }
}

/// An error on the user's `tokens`.
pub fn fail<T>(tokens: impl ToTokens, message: impl Display) -> syn::Result<T> {
    Err(spanned(&tokens, &message))
}

fn spanned(tokens: &dyn ToTokens, message: &dyn Display) -> syn::Error {
    syn::Error::new_spanned(tokens, message)
}

/// The name that `word` most likely misspells.
pub fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let scored = names.into_iter().map(|name| (distance(word.as_bytes(), name.as_bytes()), name));
    scored
        .filter(|&(distance, _)| distance <= (word.len() / 3).max(1))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// The edits from one word to another, with a swap of neighbours counting as one.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            let replace = if swapped {
                rows[i - 2][j - 2] + 1
            } else {
                rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1])
            };
            row.push(replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// "`a`, `b` or `c`".
pub fn choices<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let quoted: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    match quoted.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => quoted.concat(),
    }
}

//! Which of the names that are spelt alike are one name. Macros may have written them, so only the compiler knows.
//!
//! It is asked through a `macro_rules!`, whose variables have the hygiene of locals: `$a` in its body is replaced just if
//! it is the `$a` of its pattern. Each use of a name is written there with its own span.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, HashMap};
use syn::ext::IdentExt;

/// A name as the compiler sees it.
#[derive(Clone, PartialEq)]
pub struct Name {
    pub spelling: String,
    /// Which of the names with that spelling it is.
    meaning: Option<usize>,
}

/// The meaning of each use, by its tag, for the spellings that have several.
#[derive(Default)]
pub struct Hygiene(HashMap<String, HashMap<String, usize>>);

/// Something by which to find a token's answer again, since spans cannot be compared. It decides nothing: the compiler
/// answers for every token, and two with one tag and different answers are an error.
fn tag(ident: &Ident) -> String {
    format!("{:?}", Span::call_site().resolved_at(ident.span()))
}

/// The uses of one spelling.
struct Uses {
    all: Vec<Ident>,
    /// Those that each is compared with: the first for every tag.
    samples: Vec<Ident>,
}

/// Each spelling that is used more than once.
fn repeated(tokens: TokenStream) -> Vec<Uses> {
    let (mut found, mut open) = (BTreeMap::<String, Vec<Ident>>::new(), vec![tokens]);
    while let Some(tokens) = open.pop() {
        for token in tokens {
            match token {
                TokenTree::Group(group) => open.push(group.stream()),
                TokenTree::Ident(ident) => found.entry(ident.unraw().to_string()).or_default().push(ident),
                _ => {}
            }
        }
    }
    let with_samples = |all: Vec<Ident>| {
        let mut tags = std::collections::HashSet::new();
        Uses { samples: all.iter().filter(|ident| tags.insert(tag(ident))).cloned().collect(), all }
    };
    found.into_values().filter(|all| all.len() > 1).map(with_samples).collect()
}

/// Code that calls `runtime::expand! { [answers] { input } }`.
pub fn question(runtime: &TokenStream, input: &TokenStream) -> TokenStream {
    let (mut variables, mut questions) = (Vec::new(), Vec::new());
    let variable = |place: usize, ident: &Ident| format_ident!("rvg_{place}", span = ident.span());
    for Uses { all, samples } in repeated(input.clone()) {
        let places = variables.len()..variables.len() + samples.len();
        questions.extend(all.iter().flat_map(|ident| places.clone().map(|place| variable(place, ident))));
        variables.extend(places.zip(&samples).map(|(place, sample)| variable(place, sample)));
    }
    let yes = variables.iter().map(|_| quote!(1));
    // As the pattern of a rule, a variable that is not replaced is no mistake to the lint `meta_variable_misuse`.
    // As one tree, the input keeps the invisible brackets of its fragments.
    let input = Group::new(Delimiter::Brace, input.clone());
    quote! {
        macro_rules! __rvg_names {
            ([$($runtime:tt)*] $input:tt #($#variables:tt)*) => { $($runtime)*::expand! { [macro_rules! answers { #(($#questions) => {};)* }] $input } };
        }
        __rvg_names! { [#runtime] #input #(#yes)* }
    }
}

impl Hygiene {
    /// Reads what became of the `question` about `input`.
    pub fn answered(answers: TokenStream, input: TokenStream) -> syn::Result<Self> {
        let inside = |token: TokenTree, delimiter: Delimiter| match token {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group.stream()),
            _ => None,
        };
        let rules = answers.into_iter().filter_map(|token| inside(token, Delimiter::Brace)).flatten();
        let patterns = rules.filter_map(|token| inside(token, Delimiter::Parenthesis));
        let mut answers =
            patterns.map(|pattern| matches!(pattern.into_iter().next(), Some(TokenTree::Literal(_))));
        let mut hygiene = Self::default();
        for Uses { all, samples } in repeated(input) {
            let mut meanings = HashMap::new();
            for ident in &all {
                let same: Vec<bool> = answers.by_ref().take(samples.len()).collect();
                let meaning = same.iter().position(|&is_same| is_same);
                if meaning.is_none_or(|meaning| *meanings.entry(tag(ident)).or_insert(meaning) != meaning) {
                    let message = format!(
                        "macros have written more than one name `{ident}`, and these cannot be told apart; rename one"
                    );
                    return Err(syn::Error::new(ident.span(), message));
                }
            }
            if meanings.values().any(|&meaning| meaning > 0) {
                hygiene.0.insert(all[0].unraw().to_string(), meanings);
            }
        }
        Ok(hygiene)
    }

    pub fn name(&self, ident: &Ident) -> Name {
        let spelling = ident.unraw().to_string();
        let meaning = self.0.get(&spelling).and_then(|meanings| meanings.get(&tag(ident))).copied();
        Name { spelling, meaning }
    }

    /// Whether its spelling has more than one meaning.
    pub fn is_shared(&self, ident: &Ident) -> bool {
        self.0.contains_key(&ident.unraw().to_string())
    }
}

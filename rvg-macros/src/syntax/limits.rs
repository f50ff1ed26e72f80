//! Refuses input that would overflow the stack of the parser, before the parser sees it.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

const MOST_TOKENS: usize = 50_000;
const MOST_NESTING: usize = 100;
const MOST_CHAINED: usize = 1000;

/// How deep a syntax tree could be at one token.
#[derive(Clone, Copy, Default)]
struct Depth {
    /// Brackets, closures and keywords, on which the parser recurses.
    nesting: usize,
    /// Operators in a row, which it also recurses on.
    prefixes: usize,
    /// Open angle brackets.
    angles: usize,
    /// `+`, `-` and `else`, which make a tree deep without nesting.
    terms: usize,
    /// The other operators since the last of those.
    factors: usize,
}

impl Depth {
    fn inside(self) -> Self {
        Self {
            nesting: self.nesting + self.prefixes / 2 + self.angles + 1,
            terms: self.terms + self.factors,
            ..Self::default()
        }
    }

    /// Moves past a token. `base` is the depth at which its brackets opened.
    fn pass(&mut self, token: &TokenTree, joined: bool, base: Self) {
        match token {
            TokenTree::Punct(punct) => {
                self.prefixes += 1;
                match punct.as_char() {
                    ';' => *self = base,
                    ',' => (self.terms, self.factors) = (base.terms, 0),
                    '+' | '-' => (self.terms, self.factors) = (self.terms + 1, 0),
                    '<' => self.angles += 1,
                    '>' | '&' if self.angles > 0 && !joined => self.angles -= 1,
                    '|' | '=' | '@' if !joined && punct.spacing() == Spacing::Alone => self.nesting += 1,
                    '.' | '>' | '=' | '|' if joined => self.nesting += usize::from(punct.as_char() != '='),
                    _ => self.factors += 1,
                }
            }
            TokenTree::Ident(ident) => match ident.to_string().as_str() {
                "else" => *self = Self { terms: self.terms + 1, ..base },
                "as" => self.factors += 1,
                "if" | "match" | "while" | "for" | "return" | "break" | "yield" | "become" | "let"
                | "mut" | "const" | "dyn" | "impl" | "fn" | "box" => self.nesting += 1,
                _ => self.prefixes = 0,
            },
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => {
                (self.prefixes, self.angles) = (0, 0)
            }
            _ => self.prefixes = 0,
        }
    }
}

pub fn check(tokens: TokenStream) -> syn::Result<()> {
    let mut open = vec![(tokens.into_iter(), Depth::default(), Depth::default(), false, false)];
    let mut count = 0;
    while let Some((tokens, base, depth, joined, after_group)) = open.last_mut() {
        let Some(token) = tokens.next() else {
            open.pop();
            continue;
        };
        let inner = depth.inside();
        let is_group = matches!(token, TokenTree::Group(_));
        depth.pass(&token, *joined, *base);
        // Calls and indices in a row chain with no operator between them.
        depth.factors += usize::from(is_group && *after_group);
        *after_group = is_group;
        *joined = matches!(&token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
        count += 1;
        let problem = if count > MOST_TOKENS {
            format!("is too large: the limit is {MOST_TOKENS} tokens; pass data as a `&[f64]` parameter")
        } else if inner.nesting > MOST_NESTING {
            format!("is nested too deeply: the limit is {MOST_NESTING} levels; name some parts with `let`")
        } else if inner.terms > MOST_CHAINED {
            format!(
                "chains too many operators: the limit is {MOST_CHAINED} in a row; name some parts with `let`"
            )
        } else {
            if let TokenTree::Group(group) = token {
                open.push((group.stream().into_iter(), inner, inner, false, false));
            }
            continue;
        };
        return Err(syn::Error::new(token.span(), format!("this definition {problem}")));
    }
    Ok(())
}

//! The text in generated code: clauses in errors, and each type's documentation.

use crate::model::Model;
use crate::syntax::{Definition, Key};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

/// Tokens, spaced as rustfmt would space them. `to_string` differs between compilers.
pub fn source(tokens: &dyn ToTokens) -> String {
    let mut text = String::new();
    write(tokens.to_token_stream(), &mut text);
    text
}

fn write(tokens: TokenStream, text: &mut String) {
    let (mut after_operand, mut in_arguments, mut operator) = (false, false, String::new());
    for token in tokens {
        match token {
            TokenTree::Punct(punct) => {
                operator.push(punct.as_char());
                let continues = [".", "..", ":", "<", ">", "=", "!", "&", "|"].contains(&operator.as_str());
                if punct.spacing() == Spacing::Joint && continues {
                    continue;
                }
                let opens = operator == "|" && !after_operand;
                *text += &match operator.as_str() {
                    "|" if in_arguments => "| ".to_string(),
                    "," | ":" | ";" => format!("{operator} "),
                    "." | ".." | "..=" | "::" | "::<" => operator.clone(),
                    _ if after_operand => format!(" {operator} "),
                    _ => operator.clone(),
                };
                in_arguments = opens || (in_arguments && operator != "|");
                (after_operand, operator) = (false, String::new());
                continue;
            }
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => (" { ", " }"),
                    Delimiter::None => ("", ""),
                };
                *text += open;
                write(group.stream(), text);
                *text += close;
            }
            word => *text += &format!("{}{word}", if after_operand { " " } else { "" }),
        }
        after_operand = true;
    }
}

/// What rustdoc shows of a sampler, after the user's own words.
pub fn documentation(definition: &Definition, model: &Model, formulas: &str) -> String {
    let mut text =
        format!("\nA sampler that draws by `{}`, because {}.\n\n```text\n", model.method.name, model.reason);
    for key in [Key::Support, Key::Require] {
        text.extend(definition.keys.get(key).map(|value| format!("{}: {}\n", key.name(), source(value))));
    }
    let h = if definition.keys.is_discrete { "logarithm of the mass" } else { "log-density" };
    let legend = formulas.contains("h(").then(|| format!("\n\nHere h is the {h}."));
    let law = model
        .law
        .as_ref()
        .map(|_| format!("\n\nIt is a standard law: `{}`.", model.law_in_words(definition)));
    text + formulas + "\n```" + &legend.unwrap_or_default() + &law.unwrap_or_default()
}

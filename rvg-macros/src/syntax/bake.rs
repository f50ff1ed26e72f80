//! `#[bake]` and `#[bake(name = lo..=hi, …)]`.

use super::{Kind, Parameter};
use crate::errors::fail;
use rvg_runtime::ShortArray;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Lit, Meta, MetaNameValue, Token, UnOp};

pub struct Bake {
    pub attribute: Attribute,
    pub ranges: Vec<ShapeRange>,
}

/// The values of a parameter that tables are baked for.
pub struct ShapeRange {
    /// Its place among the parameters.
    pub place: usize,
    pub ends: [f64; 2],
    pub written: MetaNameValue,
}

impl Bake {
    pub fn parse(attribute: Attribute, parameters: &[Parameter]) -> syn::Result<Self> {
        if parameters.is_empty() {
            return fail(
                attribute,
                "`#[bake]` is for parameters, and this sampler has none; one without parentheses is always baked",
            );
        }
        let mut ranges: Vec<ShapeRange> = Vec::new();
        let listed = match attribute.meta {
            Meta::Path(_) => Punctuated::new(),
            _ => attribute.parse_args_with(Punctuated::<MetaNameValue, Token![,]>::parse_terminated)?,
        };
        for written in listed {
            let is_named = |parameter: &Parameter| {
                written.path.get_ident().is_some_and(|name| name.unraw() == parameter.name.unraw())
            };
            let Some(place) = parameters
                .iter()
                .position(is_named)
                .filter(|&place| parameters[place].kind.is_number() && parameters[place].kind != Kind::Bool)
            else {
                return fail(
                    &written.path,
                    "`#[bake]` takes ranges for parameters that are numbers, and this is not one",
                );
            };
            if ranges.len() == 2 || ranges.iter().any(|range| range.place == place) {
                return fail(
                    written,
                    "`#[bake]` takes one range each for at most two parameters; shifts, scales and bounds need none",
                );
            }
            let ends = match &written.value {
                Expr::Range(range) => {
                    [&range.start, &range.end].mapped(|end| end.as_deref().and_then(number))
                }
                _ => [None; 2],
            };
            match ends {
                [Some(lo), Some(hi)] if lo < hi && hi - lo < f64::INFINITY => {
                    ranges.push(ShapeRange { place, ends: [lo, hi], written })
                }
                _ => {
                    return fail(
                        &written.value,
                        "this must be a range from one number to a larger one, as in `0.5..=100.0`",
                    );
                }
            }
        }
        Ok(Self { attribute, ranges })
    }
}

fn number(expr: &Expr) -> Option<f64> {
    match expr {
        Expr::Group(group) => number(&group.expr),
        Expr::Paren(inner) => number(&inner.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => number(&unary.expr).map(|size| -size),
        Expr::Lit(literal) => match &literal.lit {
            Lit::Float(float) => float.base10_parse().ok(),
            Lit::Int(integer) => integer.base10_parse().ok(),
            _ => None,
        },
        _ => None,
    }
}

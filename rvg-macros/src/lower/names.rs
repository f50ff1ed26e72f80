//! Resolves names: locals, parameters, items, the `f64` constants, and the user's own.

use super::builtins;
use super::value::{Foreign, Scope, Value};
use super::{Lowering, Warning};
use crate::errors::fail;
use crate::ir::Node;
use crate::syntax::{IntegerType, Kind, Name};
use quote::ToTokens;
use std::f64::consts;
use syn::{Expr, ExprPath, Ident, Path};

macro_rules! table {
    ($from:ident: $($name:ident)*) => { &[$((stringify!($name), $from::$name)),*] };
}

const MATHEMATICAL: &[(&str, f64)] = table!(consts: PI TAU E SQRT_2 LN_2 LN_10 LOG2_E LOG2_10 LOG10_E LOG10_2
    FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 FRAC_1_PI FRAC_2_PI FRAC_2_SQRT_PI FRAC_1_SQRT_2);
const LIMITS: &[(&str, f64)] = table!(f64: INFINITY NEG_INFINITY MAX MIN MIN_POSITIVE EPSILON NAN);

/// The last segment of a path, and the one before it.
pub fn tail(path: &Path) -> (Option<String>, String) {
    let mut names = path.segments.iter().rev().map(|segment| segment.ident.to_string());
    let last = names.next().unwrap_or_default();
    (names.next(), last)
}

/// Whether it is spelt as `Kind::Flat` is, and so is no number.
pub fn is_variant(path: &Path) -> bool {
    let (parent, name) = tail(path);
    let is_camel = name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
    name == "None"
        || name == "Some"
        || (is_camel && parent.is_some_and(|parent| parent.starts_with(char::is_uppercase)))
}

impl<'a> Lowering<'a> {
    /// The place of a parameter. With `hygienic`, it must be from the same expansion of a macro.
    pub(super) fn parameter_place(&self, name: &Name, hygienic: bool) -> Option<usize> {
        let mut names = self.definition.parameters().iter().map(|parameter| self.root.name(&parameter.name));
        names.position(|known| if hygienic { known == *name } else { known.spelling == name.spelling })
    }

    /// The local that a name stands for. Where Rust would find no local and no parameter, one that is spelt alike
    /// serves, so that a macro's `|x| $body` can be given a body in x.
    pub(super) fn local<'s>(&self, name: &Name, scope: &'s Scope<'a>) -> Option<&'s Value<'a>> {
        scope.get(name).or_else(|| {
            scope.spelt(name).filter(|_| !scope.is_plain && self.parameter_place(name, true).is_none())
        })
    }

    /// A local or a parameter.
    pub(super) fn variable(&mut self, ident: &Ident, scope: &Scope<'a>) -> syn::Result<Option<Value<'a>>> {
        let name = scope.name(ident);
        let Some(value) = self.local(&name, scope) else {
            let place =
                self.parameter_place(&name, false).filter(|_| !scope.is_plain && !scope.is_of_block(ident));
            return Ok(place.map(|place| self.parameter(place)));
        };
        let is_x =
            matches!(value, Value::Number(number) if matches!(self.out.graph[number.real], Node::Var(_)));
        if scope.get(&name).is_none() && !is_x {
            let message = format!(
                "this `{ident}` is taken for the local of that name in a macro, which Rust would hide from it; \
                 pass the local's name to the macro, or rename one of the two"
            );
            self.out.warnings.push(Warning { place: ident.span(), message });
        }
        match if let Value::Cell(cell) = value { &self.cells[*cell] } else { value } {
            Value::Unset => fail(
                ident,
                format!("`{ident}` has no value here that can be followed; give it one in its `let`"),
            ),
            value => Ok(Some(value.clone())),
        }
    }

    /// Whether an expression is a parameter of the user's own type, whose methods are its own too.
    pub(super) fn is_own_parameter(&self, expr: &Expr, scope: &Scope<'a>) -> bool {
        let Expr::Path(path) = super::bare(expr) else { return false };
        let name = path
            .path
            .get_ident()
            .map(|ident| scope.name(ident))
            .filter(|name| !scope.is_plain && self.local(name, scope).is_none());
        let place = name.and_then(|name| self.parameter_place(&name, false));
        place.is_some_and(|place| self.definition.parameters()[place].kind == Kind::Other)
    }

    /// Whether a name that is no local means the same in generated code, which has the parameters and no blocks.
    pub(super) fn is_visible(&self, name: &Ident, scope: &Scope<'a>) -> bool {
        let is_hidden = scope.is_plain && self.parameter_place(&scope.name(name), false).is_some();
        !is_hidden && !scope.is_of_block(name) && scope.globs_of_blocks().next().is_none()
    }

    pub(super) fn name(&mut self, expr: &ExprPath, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        if let Some(ident) = expr.path.get_ident() {
            if let Some(value) = self.variable(ident, scope)? {
                return Ok(value);
            } else if let Some(declared) = scope.declared(ident) {
                return self.item_value(declared, expr, scope);
            }
        }
        let mut resolved = scope.resolved(&expr.path);
        let is_standard = |module: &[String]| matches!(module, [root, ty, consts] if (root == "std" || root == "core") && ty == "f64" && consts == "consts");
        let last = resolved.pop().unwrap_or_default();
        let is_certain = is_standard(&resolved)
            || (resolved.is_empty() && scope.globs_of_blocks().any(|module| is_standard(module)));
        let parent = resolved.pop();
        let find = |table: &'static [(&str, f64)]| table.iter().find(|(name, _)| *name == last);
        match (parent.as_deref(), find(MATHEMATICAL), find(LIMITS)) {
            (None | Some("consts"), Some(&(name, value)), _) => {
                let is_imported = is_certain
                    && expr.path.segments.iter().take(1).any(|first| !self.is_visible(&first.ident, scope));
                if !is_imported {
                    self.admit_visible(expr, scope)?;
                    self.out.assumed.push((expr.path.clone(), name));
                }
                Ok(Value::real(self.out.verbatim().constant(value)))
            }
            (Some("f64"), _, Some(&(_, value))) => Ok(Value::real(self.out.verbatim().constant(value))),
            (Some("f64"), Some((name, _)), _) => {
                fail(expr, format!("there is no `f64::{name}`; write `core::f64::consts::{name}`"))
            }
            (Some(ty), _, Some((end @ ("MIN" | "MAX"), _)))
                // The size of `usize` is the target's, so it is left to the compiler where that can be done.
                if IntegerType::named(ty).is_some_and(|known| known.bits <= 64)
                    && (!ty.ends_with("size") || self.definition.parameters.is_none()) =>
            {
                let IntegerType { signed, bits } = IntegerType::named(ty).unwrap_or(IntegerType { signed: true, bits: 64 });
                let most = (1i128 << (bits - u8::from(signed))) - 1;
                let least = if signed { -most - 1 } else { 0 };
                Ok(Value::Number(self.whole_constant(if *end == "MIN" { least } else { most })))
            }
            _ => {
                self.admit_foreign(expr, false, scope)?;
                Ok(Value::Foreign(Foreign::named(expr)))
            }
        }
    }

    fn admit_visible(&self, expr: &ExprPath, scope: &Scope<'a>) -> syn::Result<()> {
        match expr.path.segments.first().filter(|first| !self.is_visible(&first.ident, scope)) {
            Some(first) => super::unsupported::refuse(
                expr,
                &format!("this `{}`", first.ident),
                "write its full path, outside any `use …::*`",
            ),
            None => Ok(()),
        }
    }

    /// The user's own names need the parenthesised form.
    pub(super) fn admit_foreign(&self, expr: &ExprPath, is_call: bool, scope: &Scope<'a>) -> syn::Result<()> {
        if self.definition.parameters.is_some() {
            return self.admit_visible(expr, scope);
        }
        let (name, sampler) = (expr.to_token_stream().to_string().replace(' ', ""), &self.definition.name);
        let constant =
            MATHEMATICAL.iter().map(|&(name, _)| name).find(|known| known.eq_ignore_ascii_case(&name));
        let guess = if is_call {
            builtins::nearest(&name).filter(|guess| *guess != name)
        } else {
            // A name in capitals is no misspelt variable.
            constant.or_else(|| {
                crate::errors::nearest(&name, scope.spellings()).filter(|_| name.contains(char::is_lowercase))
            })
        };
        let guess =
            guess.map(|guess| format!("did you mean `{guess}`? If it is your own, ")).unwrap_or_default();
        if is_call && builtins::MATH.iter().any(|(known, _)| *known == name) {
            let remedy = format!(
                "write `rvg::math::{name}(…)`, or put `use rvg::math::{name};` inside this `sampler!`"
            );
            return fail(expr, format!("`{name}` is not imported where the macro can see it; {remedy}"));
        }
        let kind = if is_call { "function" } else { "constant" };
        let remedy = format!(
            "move it into this `sampler!`, or write `struct {sampler}()`, which is built at run time by `{sampler}::new()`"
        );
        fail(
            expr,
            format!("`{name}` is not a built-in {kind}, so the compiler cannot evaluate it; {guess}{remedy}"),
        )
    }
}

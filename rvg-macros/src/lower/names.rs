//! Resolves names: locals, parameters, the `f64` constants, and the user's own.

use super::Lowering;
use super::value::{Foreign, Scope, Value};
use crate::errors::fail;
use quote::ToTokens;
use std::f64::consts;
use syn::{ExprPath, Path};

macro_rules! table {
    ($from:ident: $($name:ident)*) => { &[$((stringify!($name), $from::$name)),*] };
}

const MATHEMATICAL: &[(&str, f64)] = table!(consts: PI TAU E SQRT_2 LN_2 LN_10 LOG2_E LOG2_10 LOG10_E LOG10_2
    FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 FRAC_1_PI FRAC_2_PI FRAC_2_SQRT_PI FRAC_1_SQRT_2);
const LIMITS: &[(&str, f64)] = table!(f64: INFINITY NEG_INFINITY MAX MIN MIN_POSITIVE EPSILON NAN);

pub fn is_integer_type(name: &str) -> bool {
    name.strip_prefix(['i', 'u']).is_some_and(|size| ["8", "16", "32", "64", "128", "size"].contains(&size))
}

/// The last segment of a path, and the one before it.
pub fn tail(path: &Path) -> (Option<String>, String) {
    let mut names = path.segments.iter().rev().map(|segment| segment.ident.to_string());
    let last = names.next().unwrap_or_default();
    (names.next(), last)
}

impl<'a> Lowering<'a> {
    pub(super) fn name(&mut self, expr: &'a ExprPath, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        if let Some(ident) = expr.path.get_ident()
            && let Some(value) = scope.get(ident).cloned().or_else(|| self.parameter(ident))
        {
            return Ok(value);
        }
        let (parent, last) = tail(&expr.path);
        let find = |table: &'static [(&str, f64)]| table.iter().find(|(name, _)| *name == last);
        match (parent.as_deref(), find(MATHEMATICAL), find(LIMITS)) {
            (None | Some("consts"), Some(&(name, value)), _) => {
                self.out.assumed.push((expr.path.clone(), name));
                Ok(Value::real(self.out.graph.constant(value)))
            }
            (Some("f64"), _, Some(&(_, value))) => Ok(Value::real(self.out.graph.constant(value))),
            (Some("f64"), Some((name, _)), _) => {
                fail(expr, format!("there is no `f64::{name}`; write `core::f64::consts::{name}`"))
            }
            _ => {
                self.admit_foreign(expr, false, scope)?;
                Ok(Value::Foreign(Foreign {
                    code: expr.to_token_stream(),
                    name: expr.to_token_stream(),
                    arguments: Vec::new(),
                }))
            }
        }
    }

    /// The user's own names need the parenthesised form.
    pub(super) fn admit_foreign(&self, expr: &ExprPath, is_call: bool, scope: &Scope<'a>) -> syn::Result<()> {
        if self.definition.parameters.is_some() {
            return Ok(());
        }
        let (name, sampler) = (expr.to_token_stream().to_string().replace(' ', ""), &self.definition.name);
        let constant =
            MATHEMATICAL.iter().map(|&(name, _)| name).find(|known| known.eq_ignore_ascii_case(&name));
        let guess = if is_call {
            super::functions::nearest(&name)
        } else {
            constant.or_else(|| crate::errors::nearest(&name, scope.names()))
        };
        let guess =
            guess.map(|guess| format!("did you mean `{guess}`? If it is your own, ")).unwrap_or_default();
        let kind = if is_call { "function" } else { "constant" };
        let remedy = format!("write `struct {sampler}()`, which is built at run time by `{sampler}::new()`");
        fail(
            expr,
            format!("`{name}` is not a built-in {kind}, so the compiler cannot evaluate it; {guess}{remedy}"),
        )
    }
}

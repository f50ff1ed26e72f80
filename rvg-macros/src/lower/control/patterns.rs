//! Patterns, in `let`, in arguments and in `match`.

use crate::errors::fail;
use crate::lower::value::{Condition, Foreign, Form, Number, Scope, Value};
use crate::lower::{Lowering, unsupported};
use crate::source::SourceId;
use crate::syntax::{Kind, element_type, kind_of, referent};
use quote::{ToTokens, quote};
use syn::{ExprMatch, ExprPath, Ident, Lit, Pat, PatIdent, Type};

/// Arms that test up to this many things are tried on every combination of them.
const MOST_TESTS: usize = 10;

impl<'a> Lowering<'a> {
    /// A value that is given a type: `let half: usize = n / 2` divides as integers.
    pub fn annotated(&mut self, value: Value<'a>, ty: &Type) -> Value<'a> {
        match (value, referent(ty)) {
            (Value::Number(Number { integer: Some(integer), .. }), ty)
                if matches!(kind_of(ty), Kind::Integer(_)) =>
            {
                Value::Number(Number::integer(integer.value, integer.bounds, integer.exact))
            }
            (Value::Number(number), ty) if kind_of(ty) == Kind::Real => Value::real(number.real),
            (Value::Foreign(foreign) | Value::Unread(foreign, _), ty) if kind_of(ty) == Kind::Bool => {
                Value::Condition(Condition::Negative(self.foreign_test(foreign)))
            }
            (Value::Foreign(list), ty)
                if !list.is_constant
                    && list.form == Form::Same
                    && element_type(ty).is_some_and(|row| kind_of(row) != Kind::Real) =>
            {
                Value::Foreign(Foreign { form: Form::Unreadable, ..list })
            }
            (Value::Tuple(items), Type::Tuple(types)) if items.len() == types.elems.len() => Value::Tuple(
                items.iter().zip(&types.elems).map(|(item, ty)| self.annotated(item.clone(), ty)).collect(),
            ),
            (Value::Sequence(sequence), ty) => match sequence.written_out().zip(element_type(ty)) {
                Some((items, ty)) => {
                    let items = items.iter().map(|item| self.annotated(item.clone(), ty)).collect();
                    self.list(items)
                }
                None => Value::Sequence(sequence),
            },
            (value, _) => value,
        }
    }

    /// Declares the names of a pattern that always fits.
    pub fn bind(&mut self, pattern: &'a Pat, value: Value<'a>, scope: &mut Scope<'a>) -> syn::Result<()> {
        match self.destructure(pattern, value, scope, false)?.known(&self.out.graph) {
            Some(true) => Ok(()),
            _ => fail(pattern, "this pattern does not always fit; use `match`"),
        }
    }

    /// Declares the names of a pattern, and gives the condition under which it fits.
    pub fn test(
        &mut self,
        pattern: &'a Pat,
        value: Value<'a>,
        scope: &mut Scope<'a>,
    ) -> syn::Result<Condition> {
        self.destructure(pattern, value, scope, true)
    }

    fn destructure(
        &mut self,
        pattern: &'a Pat,
        value: Value<'a>,
        scope: &mut Scope<'a>,
        may_fail: bool,
    ) -> syn::Result<Condition> {
        self.spend(&self.definition.name)?;
        let always = Condition::always(&mut self.out.verbatim(), true);
        match pattern {
            Pat::Wild(_) => Ok(always),
            Pat::Ident(name)
                if may_fail && name.subpat.is_none() && self.names_constant(&name.ident, scope) =>
            {
                let path = ExprPath { attrs: Vec::new(), qself: None, path: name.ident.clone().into() };
                self.is_constant(&path, value, scope)
            }
            Pat::Ident(name) if name.by_ref.is_none() || name.mutability.is_none() => {
                let varies = name.mutability.is_some() || matches!(value, Value::Unset);
                let held = if varies { Value::Cell(self.new_cell(value.clone())) } else { value.clone() };
                if matches!(&value, Value::Number(number) if self.is_row(number.real))
                    && !self.maybe_references.contains(&name.ident)
                {
                    self.maybe_references.push(name.ident.clone());
                }
                scope.declare(&name.ident, held);
                name.subpat
                    .as_ref()
                    .map_or(Ok(always), |(_, inner)| self.destructure(inner, value, scope, may_fail))
            }
            Pat::Type(typed) => {
                let value = self.annotated(value, &typed.ty);
                self.destructure(&typed.pat, value, scope, may_fail)
            }
            Pat::Reference(inner) => {
                let known = self.maybe_references.len();
                let fits = self.destructure(&inner.pat, value, scope, may_fail);
                self.maybe_references.truncate(known);
                fits
            }
            Pat::Paren(inner) => self.destructure(&inner.pat, value, scope, may_fail),
            Pat::TupleStruct(_) | Pat::Struct(_) if may_fail => self.fits_variant(pattern, value, scope),
            Pat::Tuple(_) | Pat::Slice(_) | Pat::Struct(_) => {
                self.parts(pattern, value)?.into_iter().try_fold(always, |so_far, (pattern, part)| {
                    let fits = self.destructure(pattern, part, scope, may_fail)?;
                    Ok(so_far.and_unless_known(fits, &self.out.graph))
                })
            }
            Pat::Guard(guarded) => {
                let fits = self.test(&guarded.pat, value, scope)?;
                if fits.known(&self.out.graph) == Some(false) {
                    return Ok(fits);
                }
                let frozen = self.frozen(scope);
                let holds = self.given(&fits, |lowering| lowering.condition(&guarded.guard, &frozen))?;
                Ok(fits.and_unless_known(holds, &self.out.graph))
            }
            Pat::Or(choice) => {
                let (mut none, declared) = (always, scope.locals.len());
                for case in &choice.cases {
                    none =
                        none.and_unless_known(self.test(case, value.clone(), scope)?.not(), &self.out.graph);
                }
                match scope.locals.len() == declared {
                    true => Ok(none.not()),
                    false => unsupported::refuse(
                        pattern,
                        "a name in a choice of patterns",
                        "give each its own arm",
                    ),
                }
            }
            Pat::Lit(literal) => match (&literal.lit, value) {
                (Lit::Bool(flag), value) => self
                    .condition_from(value, pattern)
                    .map(|holds| if flag.value { holds } else { holds.not() }),
                (literal, value) => {
                    let literal = self.literal(literal)?;
                    let (a, b) = (self.number_from(value, pattern)?, self.number_from(literal, pattern)?);
                    Ok(self.equal(&a, &b))
                }
            },
            Pat::Path(path) => self.is_constant(path, value, scope),
            Pat::Range(range) => {
                let number = self.number_from(value, pattern)?;
                Ok(self.is_within(range, &number, scope))
            }
            _ => unsupported::refuse(
                pattern,
                &format!("the pattern `{}`", pattern.to_token_stream()),
                "use numbers, ranges, names and tuples",
            ),
        }
    }

    /// Whether a name in a pattern is a constant or a variant. For one from outside, only its spelling tells.
    pub fn names_constant(&self, name: &Ident, scope: &Scope<'a>) -> bool {
        let spelt = scope.name(name);
        let is_variable = scope.spelt(&spelt).is_some() || self.parameter_place(&spelt, false).is_some();
        match scope.declared(name) {
            Some(declared) => matches!(declared.item, syn::Item::Const(_)),
            None => spelt.spelling.starts_with(char::is_uppercase) && !is_variable,
        }
    }

    /// Whether a value is the constant or the variant that a pattern names.
    fn is_constant(
        &mut self,
        path: &ExprPath,
        value: Value<'a>,
        scope: &Scope<'a>,
    ) -> syn::Result<Condition> {
        if let Value::Foreign(foreign) | Value::Unread(foreign, _) = value {
            self.admit_foreign(path, false, scope)?;
            let test = foreign.wrapped(|code| quote!(::core::matches!(#code, #path)));
            return Ok(Condition::Negative(self.foreign_test(test)));
        }
        let constant = self.name(path, scope)?;
        let (a, b) = (self.number_from(value, path)?, self.number_from(constant, path)?);
        Ok(self.equal(&a, &b))
    }

    /// The patterns inside one for a tuple, an array or a struct, each with its part of the value.
    fn parts(&mut self, pattern: &'a Pat, value: Value<'a>) -> syn::Result<Vec<(&'a Pat, Value<'a>)>> {
        let member = |own: &Foreign, name: &dyn ToTokens| {
            let is_same = own.form == Form::Same && matches!(pattern, Pat::Tuple(_));
            let form = if is_same { Form::Same } else { Form::Part };
            Value::Foreign(Foreign { form, ..own.clone().wrapped(|code| quote!(#code.#name)) })
        };
        let value = if matches!(pattern, Pat::Slice(_)) { value } else { self.with_fields(value) };
        let patterns: Vec<&Pat> = match (pattern, &value) {
            (Pat::Tuple(tuple), _) => tuple.elems.iter().collect(),
            (Pat::Slice(slice), _) => slice.elems.iter().collect(),
            (Pat::Struct(fields), Value::Foreign(own)) => {
                return Ok(fields
                    .fields
                    .iter()
                    .map(|field| (&*field.pat, member(own, &field.member)))
                    .collect());
            }
            _ => {
                return unsupported::refuse(
                    pattern,
                    &format!("the pattern `{}`", pattern.to_token_stream()),
                    "use numbers, ranges, names and tuples",
                );
            }
        };
        let places = 0..patterns.len();
        let values = match (pattern, value) {
            (_, Value::Tuple(items)) => items.to_vec(),
            (_, value @ (Value::Poison | Value::Unset)) => vec![value; patterns.len()],
            (Pat::Tuple(_), Value::Foreign(own) | Value::Unread(own, _)) => {
                places.map(|place| member(&own, &syn::Index::from(place))).collect()
            }
            (Pat::Slice(_), Value::Sequence(array))
                if self.out.graph.is(array.count, patterns.len() as f64) =>
            {
                let positions: Vec<SourceId> =
                    places.map(|place| self.out.verbatim().constant(place as f64)).collect();
                positions
                    .into_iter()
                    .map(|position| self.item(&array, position, pattern))
                    .collect::<syn::Result<_>>()?
            }
            _ => Vec::new(),
        };
        if values.len() != patterns.len() {
            return fail(
                pattern,
                "this pattern does not fit its value; use names, `&`, and tuples nested as `zip` nests them",
            );
        }
        Ok(patterns.into_iter().zip(values).collect())
    }

    pub fn matching(&mut self, source: &'a ExprMatch, scope: &Scope<'a>) -> syn::Result<Value<'a>> {
        source.arms.iter().try_for_each(|arm| unsupported::unless_unconditional(&arm.attrs))?;
        match self.value(&source.expr, scope)? {
            value @ (Value::Poison | Value::Never) => Ok(value),
            value => match self.numbered(source, &value, scope) {
                Some(place) => self.numbered_arms(source, 0, (&value, &place), scope),
                None => self.arms(source, 0, &value, scope, &mut Vec::new()),
            },
        }
    }

    /// The arms from `first` on. `tried` has the conditions of the earlier ones.
    fn arms(
        &mut self,
        source: &'a ExprMatch,
        first: usize,
        value: &Value<'a>,
        scope: &Scope<'a>,
        tried: &mut Vec<Condition>,
    ) -> syn::Result<Value<'a>> {
        let Some(arm) = source.arms.get(first) else {
            return fail(source.match_token, "this `match` may leave some values out; end it with `_ => …`");
        };
        // It would leave no use for the later arms, unless it is a constant after all.
        if let Pat::Ident(PatIdent { ident, subpat: None, .. }) = &arm.pat
            && first + 1 < source.arms.len()
            && !self.names_constant(ident, scope)
        {
            return unsupported::refuse(
                ident,
                "a bare name before the last arm",
                "compare with it in a guard",
            );
        }
        let (mut inner, cells) = (scope.clone(), self.cells.len());
        let fits = self.test(&arm.pat, value.clone(), &mut inner)?;
        tried.push(fits.clone());
        let result = if first + 1 == source.arms.len() && self.leave_nothing_out(tried) {
            self.value(&arm.body, &inner)
        } else {
            let rest = |lowering: &mut Self| lowering.arms(source, first + 1, value, scope, tried);
            self.either(&fits, |lowering| lowering.value(&arm.body, &inner), rest, source)
        };
        self.cells.truncate(cells);
        result
    }

    /// Whether one of the conditions holds, however their tests come out.
    fn leave_nothing_out(&self, conditions: &[Condition]) -> bool {
        let graph = &self.out.graph;
        let mut tests: Vec<SourceId> = conditions.iter().flat_map(Condition::tests).collect();
        tests.retain(|&test| graph.value(test).is_none());
        tests.sort_unstable();
        tests.dedup();
        let is_covered = |combination: u32| {
            let outcome = |test: SourceId| match tests.binary_search(&test) {
                Ok(place) => Some(combination >> place & 1 == 1),
                Err(_) => graph.value(test).map(|value| value < 0.0),
            };
            conditions.iter().any(|condition| condition.decided(&outcome) == Some(true))
        };
        tests.len() <= MOST_TESTS && (0..1 << tests.len()).all(is_covered)
    }
}

//! The constants and functions of the invocation and of blocks, which are read as the plain Rust that they are.

use crate::errors::fail;
use crate::lower::control::flow::Exit;
use crate::lower::scope::Declared;
use crate::lower::value::{Foreign, Scope, Value};
use crate::lower::{Lowering, unsupported};
use crate::syntax::{Kind, any_token, element_type, kind_of, referent};
use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::{ExprCall, ExprPath, FnArg, Generics, Item, ItemFn, ReturnType, Signature, StaticMutability, Type};

/// Whether values of a type compute as the graph does. One of the user's may be `f32` under another name.
fn is_readable(ty: &Type, generics: &Generics) -> bool {
    match referent(ty) {
        Type::Tuple(tuple) => tuple.elems.iter().all(|ty| is_readable(ty, generics)),
        Type::Path(path) if generics.type_params().any(|name| path.path.is_ident(&name.ident)) => true,
        ty @ (Type::Path(_) | Type::Slice(_) | Type::Array(_)) => match element_type(ty) {
            Some(element) => is_readable(element, generics),
            None => matches!(kind_of(ty), Kind::Real | Kind::Integer(_) | Kind::Bool),
        },
        Type::Reference(_) | Type::Macro(_) => false,
        // A closure, a function or an iterator.
        _ => true,
    }
}

fn check_types<'t>(types: impl IntoIterator<Item = &'t Type>, generics: &Generics) -> syn::Result<()> {
    match types.into_iter().find(|ty| !is_readable(ty, generics)) {
        Some(ty) => {
            unsupported::refuse(ty, "this type", "use `f64`, integers, `bool`, and tuples and arrays of them")
        }
        None => Ok(()),
    }
}

impl<'a> Lowering<'a> {
    /// Lowers the body of an item, unless that is under way already.
    fn inside<T>(
        &mut self,
        declared: &Declared<'a>,
        name: &syn::Ident,
        lower: impl FnOnce(&mut Self, Scope<'a>) -> syn::Result<T>,
    ) -> syn::Result<T> {
        if self.open_items.iter().any(|&open| std::ptr::eq(open, declared.item)) {
            let remedy =
                "write a loop, or move it out of `sampler!` and put parentheses after the sampler's name";
            return self
                .mistake(name, format!("`{name}` is recursive, so it cannot be written out; {remedy}"));
        }
        self.open_items.push(declared.item);
        let result = lower(self, Scope::of(declared.level.clone(), true));
        self.open_items.pop();
        result
    }

    /// Whether an item can be left for the compiler, as any other name of the user's is.
    fn may_run(&self, declared: &Declared<'a>) -> bool {
        declared.level.outer.is_none() && self.definition.parameters.is_some() && !self.is_mistaken
    }

    pub fn item_value(
        &mut self,
        declared: Declared<'a>,
        path: &ExprPath,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let (attributes, name, ty, expr) = match declared.item {
            Item::Const(item) => (&item.attrs, &item.ident, &item.ty, &item.expr),
            Item::Static(item) if matches!(item.mutability, StaticMutability::None) => {
                (&item.attrs, &item.ident, &item.ty, &item.expr)
            }
            Item::Fn(_) => return Ok(Value::Function(declared)),
            _ => return unsupported::refuse(path, "a `static mut`", "make it a `const`"),
        };
        if let Some((_, value)) = self.constants.iter().find(|(item, _)| std::ptr::eq(*item, declared.item)) {
            return Ok(value.clone());
        }
        let mark = self.mark();
        let result = self.inside(&declared, name, |lowering, scope| {
            unsupported::unless_unconditional(attributes)?;
            check_types([&**ty], &Generics::default())?;
            let value = lowering.value(expr, &scope)?;
            Ok(lowering.annotated(value, ty))
        });
        let is_own = matches!(result, Ok(Value::Foreign(_))) || self.has_called_since(&mark);
        if (is_own || self.failure(&mark, &result).is_some()) && self.may_run(&declared) {
            self.rewind(mark);
            self.admit_foreign(path, false, scope)?;
            return Ok(Value::Foreign(Foreign::named(path)));
        }
        // The user's own code is guarded by the conditions around each use.
        self.constants.extend(result.iter().filter(|_| !is_own).map(|value| (declared.item, value.clone())));
        result
    }

    /// A call of a function by its name. If it cannot be written out, it is the user's own code.
    pub fn call_item(
        &mut self,
        declared: &Declared<'a>,
        call: &'a ExprCall,
        path: &ExprPath,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let mark = self.mark();
        let cells = self.cells.clone();
        let result =
            self.values(&call.args, scope).and_then(|arguments| self.inline(declared, arguments, call));
        let is_opaque = matches!(&result, Ok(Value::Number(number)) if self.out.graph.is_opaque(number.real));
        if (is_opaque || self.failure(&mark, &result).is_some()) && self.may_run(declared) {
            self.rewind(mark);
            self.cells = cells;
            self.admit_foreign(path, true, scope)?;
            let value = self.foreign_call(Foreign::named(path), &call.args, scope)?;
            return Ok(match declared.item {
                Item::Fn(ItemFn { sig: Signature { output: ReturnType::Type(_, ty), .. }, .. })
                    if element_type(ty).is_some() =>
                {
                    self.annotated(value, ty)
                }
                _ => value,
            });
        }
        result
    }

    pub fn inline(
        &mut self,
        declared: &Declared<'a>,
        arguments: Vec<Value<'a>>,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        let Item::Fn(function @ ItemFn { attrs, sig, block, .. }) = declared.item else {
            return fail(source, "a number cannot be called; a product needs its `*`");
        };
        let inputs: Vec<_> = sig
            .inputs
            .iter()
            .filter_map(|input| if let FnArg::Typed(input) = input { Some(input) } else { None })
            .collect();
        let output = if let ReturnType::Type(_, ty) = &sig.output { Some(&**ty) } else { None };
        if inputs.len() != arguments.len() {
            return self.mistake(source, format!("`{}` takes {} argument(s)", sig.ident, inputs.len()));
        }
        unsupported::unless_unconditional(attrs)?;
        check_types(inputs.iter().map(|input| &*input.ty).chain(output), &sig.generics)?;
        let is_single = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "f32");
        if sig.generics.const_params().next().is_some() || any_token(function.to_token_stream(), &is_single) {
            return unsupported::refuse(
                &sig.ident,
                "a function with `f32` or a const generic",
                "use `f64` and slices",
            );
        }
        self.inside(declared, &sig.ident, |lowering, mut scope| {
            let value = lowering.catching(Exit::Return, None, source, |lowering| {
                for (input, argument) in inputs.into_iter().zip(arguments) {
                    let argument = lowering.annotated(argument, &input.ty);
                    lowering.bind(&input.pat, argument, &mut scope)?;
                }
                lowering.block(block, &scope)
            })?;
            Ok(match output {
                Some(ty) => lowering.annotated(value, ty),
                None => value,
            })
        })
    }
}

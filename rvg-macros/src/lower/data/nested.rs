//! A parameter that is a list of lists, such as a design matrix.
//!
//! Its rows are the user's own values until they are iterated or indexed. Each length and each number in them is then a
//! read of the data, which is free of x.

use crate::ir::Node;
use crate::lower::exact::Exact;
use crate::lower::output::argument_name;
use crate::lower::value::{Foreign, Form, Items, Scope, Value};
use crate::lower::{Call, Lowering, bare, unsupported};
use crate::source::SourceId;
use crate::syntax::{Kind, Parameter, Row, bare_type, element_type};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, Type};

impl<'a> Lowering<'a> {
    /// The type of a row of a parameter, at any depth.
    fn type_of_row(&self, row: &Foreign) -> Option<&'a Type> {
        (row.form == Form::Row).then_some(())?;
        let name = row.name.to_string();
        let parameter = self.definition.parameters().iter().find(|parameter| parameter.name == name)?;
        row.arguments.iter().try_fold(&parameter.ty, |ty, _| element_type(ty))
    }

    /// Whether it is a row that is a list in its turn.
    pub fn is_inner_list(&self, row: &Foreign) -> bool {
        self.type_of_row(row).and_then(element_type).is_some()
    }

    /// Whether a number is read from data as it stands.
    pub fn is_row(&self, number: SourceId) -> bool {
        match self.out.graph[number] {
            Node::Call(call, _) => self.out.calls[call].is_read,
            Node::Element(..) => true,
            _ => false,
        }
    }

    /// Such a row as a sequence.
    pub fn inner_list(&mut self, row: &Foreign) -> Value<'a> {
        self.reads_inner_lists = true;
        let label = format!("len({})", label(row));
        let count = self.read(row, label, &quote!(rvg_row.len() as f64), &quote!(0.0));
        let label = format!("{}{}", row.name, "[_]".repeat(row.arguments.len()));
        Value::Sequence(Self::sequence(count, label, Items::Own(row.clone())))
    }

    /// The item at a position of a list whose items are not columns.
    pub fn own_item(
        &mut self,
        list: &Foreign,
        position: SourceId,
        source: &dyn ToTokens,
    ) -> syn::Result<Value<'a>> {
        if self.out.graph.on_x(position) && list.form == Form::Row {
            return unsupported::refuse(source, "an item of an inner list that x chooses", "pass that list");
        }
        let item = list.row(position);
        Ok(match self.type_of_row(&item).and_then(Row::of) {
            Some(parts) => self.numbers_in(&item, &parts, &TokenStream::new()),
            None => Value::Foreign(item),
        })
    }

    fn numbers_in(&mut self, item: &Foreign, part: &Row, field: &TokenStream) -> Value<'a> {
        let kind = match part {
            Row::Number(kind) => *kind,
            Row::Tuple(parts) | Row::Array(parts) => {
                let is_tuple = matches!(part, Row::Tuple(_));
                let values = parts.iter().zip((0..).map(syn::Index::from)).map(|(part, i)| {
                    self.numbers_in(
                        item,
                        part,
                        &if is_tuple { quote!(#field.#i) } else { quote!(#field[#i]) },
                    )
                });
                let values: Vec<_> = values.collect();
                return if is_tuple { Value::Tuple(values.into()) } else { self.list(values) };
            }
        };
        let (label, value) = (format!("{}{field}", label(item)), quote!((*rvg_row) #field));
        let id = self.read(item, label, &quote!(__rvg::Primitive::real(#value)), &quote!(f64::NAN));
        let exact = matches!(kind, Kind::Integer(_))
            .then(|| Exact::of_call(&within(item, &value, &quote!(0)), id, &item.arguments));
        self.of_kind(kind, id, exact)
    }

    /// A node for [`within`].
    fn read(&mut self, row: &Foreign, label: String, value: &TokenStream, missing: &TokenStream) -> SourceId {
        let code = within(row, value, missing);
        let call = self.out.call(Call { code, label: Some(label), cause: None, is_read: true });
        let always = self.out.verbatim().constant(1.0);
        self.out.verbatim().node(Node::Call(call, [&[always], &row.arguments[..]].concat()))
    }

    /// The arguments of the user's function that are not passed as written, if all are rows that are lists. The types of
    /// any others would be in doubt.
    pub fn lent_rows(&mut self, arguments: &[&'a Expr], scope: &Scope<'a>) -> Vec<Foreign> {
        let is_nested = |parameter: &Parameter| element_type(&parameter.ty).and_then(element_type).is_some();
        if !self.definition.parameters().iter().any(is_nested) {
            return Vec::new();
        }
        let (mark, mut others) = (self.mark(), arguments.to_vec());
        others.retain(|argument| !self.stands_alone(argument.to_token_stream(), scope));
        let rows: Option<Vec<_>> =
            others.into_iter().map(|argument| self.lent_row(argument, scope)).collect();
        let rows = rows.filter(|_| self.failure(&mark, &Ok(())).is_none()).unwrap_or_default();
        match rows.is_empty() {
            true => self.rewind(mark),
            false => self.reads_inner_lists = true,
        }
        rows
    }

    fn lent_row(&mut self, argument: &'a Expr, scope: &Scope<'a>) -> Option<Foreign> {
        // Nothing else is tried, since lowering may assign to variables and takes time.
        is_place(argument).then_some(())?;
        let Ok(Value::Foreign(row)) = self.value(argument, scope) else { return None };
        let ty = self.type_of_row(&row).filter(|ty| element_type(ty).is_some())?;
        match (bare(argument), bare_type(ty)) {
            (Expr::Reference(_), _) | (_, Type::Path(_)) => Some(row.wrapped(|code| quote!(&#code))),
            (_, Type::Reference(_)) => Some(row),
            // An array may be meant by value or by reference.
            _ => None,
        }
    }
}

/// Whether it is made of names, literals and indexing, as `&z[i]` is.
fn is_place(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Path(_) | Expr::Lit(_) => true,
        Expr::Reference(reference) => is_place(&reference.expr),
        Expr::Unary(unary) => is_place(&unary.expr),
        Expr::Index(index) => is_place(&index.expr) && is_place(&index.index),
        _ => false,
    }
}

/// Its name in formulas, with empty brackets for its indices.
fn label(row: &Foreign) -> String {
    format!("{}{}", row.name, "[]".repeat(row.arguments.len()))
}

/// Code for a `value` of `rvg_row`, which is `missing` out of range. Only an untaken branch may ask for that.
fn within(row: &Foreign, value: &TokenStream, missing: &TokenStream) -> TokenStream {
    let (name, first, others) = (&row.name, argument_name(0), (1..row.arguments.len()).map(argument_name));
    quote!(#name.get(#first as usize) #(.and_then(|rvg_row| rvg_row.get(#others as usize)))* .map_or(#missing, |rvg_row| #value))
}

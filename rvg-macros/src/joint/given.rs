//! The keys of a joint definition as nodes, and the errors for what takes only one variable.

use crate::errors::{Errors, fail};
use crate::ir::{Function, Grid, Id, Node};
use crate::lower::{Lowered, Lowering, bare};
use crate::model::{Clause, lower_clauses};
use crate::source::SourceId;
use crate::syntax::{Definition, Key};
use rvg_runtime::joint::{ImageKind, MOST_VARIABLES};
use rvg_runtime::{Join, ShortArray};
use syn::{Expr, Pat};

pub struct Given {
    pub lowered: Lowered,
    /// The ends of each variable.
    pub support: Vec<[Id; 2]>,
    pub clauses: Vec<Clause>,
    /// `Density` or `LogDensity`, and its closure as written.
    pub key: Key,
    pub function: SourceId,
    /// What the user calls the variables.
    pub variables: Vec<String>,
    pub image: Option<Image>,
}

/// A density that is just a table, read at its two variables.
pub struct Image {
    pub kind: ImageKind,
    pub grid: Grid,
    /// Those of its lists.
    pub constants: Vec<Id>,
}

impl Given {
    /// Nothing if an error leaves too little to go on.
    pub fn lower(definition: &Definition, errors: &mut Errors) -> Option<Self> {
        let keys = &definition.keys;
        let ranges = errors.take(ranges(definition))?;
        if !refuse_keys(definition, errors) || !keys.complete {
            return None;
        }

        let key = keys.first_of(&[Key::LogDensity, Key::Density])?;
        let (source, mut lowering) = (keys.get(key)?, Lowering::new(definition, errors));
        let mut support = Vec::new();
        for range in &ranges {
            let ends = [(&range.start, f64::NEG_INFINITY), (&range.end, f64::INFINITY)];
            support.push(ends.mapped(|(end, none)| match end {
                Some(end) => lowering.constant(end),
                None => lowering.out.graph.constant(none),
            }));
        }
        let function = lowering.joint_function(key.name(), source, ranges.len());
        let mut lowered = lowering.out;
        let function = errors.take(function)?;
        let Expr::Closure(closure) = bare(source) else { return None };
        errors.take(refuse_unbounded(&lowered, function, &closure.body))?;
        let image =
            image(definition, &lowered, function).filter(|_| key == Key::Density && support.len() == 2);
        refuse_attributes(definition, image.is_some(), errors);
        let clauses = lower_clauses(definition, &mut lowered);
        let variables = closure.inputs.iter().enumerate().map(name).collect();
        Some(Self { lowered, support, clauses, key, function, variables, image })
    }
}

fn ranges(definition: &Definition) -> syn::Result<Vec<&syn::ExprRange>> {
    let Some(tuple) = definition.joint_support() else { return Ok(Vec::new()) };
    if tuple.elems.len() > MOST_VARIABLES {
        return fail(
            tuple,
            format!(
                "a joint density has at most four variables, and this has {}; draw each given the others with \
                 `sample_once`, as the Gibbs samplers do in the examples `gibbs_pumps`, `gibbs_beetles` and `gibbs_dugongs`",
                tuple.elems.len()
            ),
        );
    } else if tuple.elems.len() == 1 {
        return fail(tuple, "the support of one variable is a range, and not a tuple; remove the comma");
    }
    let mut ranges = Vec::new();
    for element in &tuple.elems {
        let Expr::Range(range) = bare(element) else {
            return fail(element, "each variable takes a range, as in `support: (0.0..1.0, ..)`");
        };
        ranges.push(range);
    }
    Ok(ranges)
}

/// Whether there was none to refuse.
fn refuse_keys(definition: &Definition, errors: &mut Errors) -> bool {
    let (keys, before) = (&definition.keys, errors.count());
    for (key, name) in keys.given() {
        let is_density = matches!(key, Key::Density | Key::LogDensity);
        if key == Key::Require && definition.parameters.is_none() {
            errors.at(name, "`require` is a condition on parameters, and this sampler has none; remove it");
        } else if (is_density && keys.is_discrete)
            || !(is_density || matches!(key, Key::Support | Key::Require))
        {
            let message = format!(
                "`{name}` takes only one variable; a joint density has `support`, `require`, and `density` or `log_density`"
            );
            errors.at(name, message);
        }
    }
    errors.count() == before
}

/// Under `kib`, a table is covered with boxes as a formula is.
fn image(definition: &Definition, Lowered { graph, .. }: &Lowered, function: SourceId) -> Option<Image> {
    let Node::Apply(Function::Grid(grid), u, ref constants) = graph[function] else { return None };
    let annotation = definition.annotation.as_ref();
    let is_at_point = [&graph[u], &graph[constants[0]]] == [&Node::Var(0), &Node::Var(1)];
    let kind = ImageKind {
        is_level: graph.tables.of_knots[grid.tables[0]].join == Join::Level,
        inverts: annotation.is_some_and(|it| it.method.name == "inverse"),
    };
    (is_at_point && annotation.is_none_or(|it| it.options.kib == 0)).then(|| Image {
        kind,
        grid,
        constants: constants[1..].into(),
    })
}

fn refuse_attributes(definition: &Definition, is_image: bool, errors: &mut Errors) {
    match definition.annotation.as_ref().map(|annotation| (annotation.method.name, &annotation.name)) {
None | Some(("table", _)) => {}
Some(("inverse", _)) if is_image => {}
Some(("inverse", place)) => errors.at(place, "`inverse` takes only one variable, or a `density` that is just `histogram_2d` or `interp_2d` of its two; any other joint density is drawn by `table`"),
Some((name, place)) => errors.at(place, format!("`{name}` takes only one variable; a joint density is drawn by `table`")),
}
    if let Some(bake) = &definition.bake {
        errors.at(
            &bake.attribute,
            "`#[bake]` takes only one variable; a joint density is baked if it has no parentheses",
        );
    }
    if let Some(quick) = &definition.quick {
        errors.at(
            quick,
            "`#[quick]` takes only one variable; `sample_once` of a joint density builds a small table",
        );
    }
}

/// What boxes cannot enclose.
fn refuse_unbounded(lowered: &Lowered, function: SourceId, body: &Expr) -> syn::Result<()> {
    let graph = &lowered.graph;
    let own = |id: Id| match graph[id] {
        Node::Call(call, _) if graph.on_x(id) => lowered.calls[call].blame(),
        _ => None,
    };
    if graph.is_opaque(function) {
        let cause = graph.below(&[function.id()]).into_iter().find_map(own).unwrap_or_default();
        return fail(
            body,
            format!(
                "a joint density cannot be bounded if your own code reads its variables, and {cause}; move that code into this `sampler!`"
            ),
        );
    }
    if graph.below(&[function.id()]).into_iter().any(|id| graph.integral(id).is_some()) {
        return fail(
            body,
            "an `integral` with no closed form takes only one variable; write it out, or tabulate it for `interp`",
        );
    }
    Ok(())
}

fn name((place, pattern): (usize, &Pat)) -> String {
    match pattern {
        Pat::Type(typed) => name((place, &typed.pat)),
        Pat::Ident(name) => name.ident.to_string(),
        _ => format!("x{place}"),
    }
}

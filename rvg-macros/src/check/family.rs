//! Bakes the tables of a family, and says what was found of each parameter.

use super::Interpreted;
use crate::errors::fail;
use crate::eval::{Constants, Enclosure};
use crate::ir::{Id, Node};
use crate::model::{Extra, Family, Model, Obstacle, Surface};
use crate::order::sort;
use crate::syntax::{Definition, Kind, ShapeRange};
use rvg_runtime::family::{self, Axis, Frame, Refusal, Tabulated};
use rvg_runtime::formulas::{Fields, Validity};
use rvg_runtime::{Fault, Interval, Meter, Short, ShortArray, Target};
use syn::ext::IdentExt;

/// The tables of a family, if it is one; and a line for reports.
pub fn bake(definition: &Definition, model: &Model) -> syn::Result<(Option<Tabulated>, String)> {
    let cause = match &model.derived.family {
        Some(Ok(family)) if model.is_law_alone() => {
            return check_ranges(definition, model, family).map(|()| (None, String::new()));
        }
        Some(Err(_))
            if model.law.is_some() && (definition.bake.is_none() || !definition.ranges().is_empty()) =>
        {
            return Ok((None, String::new()));
        }
        None => return Ok((None, String::new())),
        Some(Ok(family)) => match tabulate(definition, model, family)? {
            Ok(tables) => {
                let roles = roles(definition, model, family, &tables);
                return Ok((Some(tables), roles));
            }
            Err(cause) => cause,
        },
        Some(Err(Obstacle::Kind(cause))) => cause.to_string(),
        Some(Err(Obstacle::Shape(parts))) => match &names(definition, model, parts, false)[..] {
            _ if parts
                .iter()
                .any(|&part| model.lowered.graph.has(part, &|node| matches!(node, Node::Element(..)))) =>
            {
                "the data change the shape".into()
            }
            [] => "the shape depends on values that the compiler cannot see".into(),
            [name] if !can_have_range(definition, name) => format!("`{name}` changes the shape"),
            [name] => format!(
                "`{name}` changes the shape; `#[bake({name} = lo..=hi)]` bakes tables over a range of it"
            ),
            names => format!(
                "`{}` change the shape; `#[bake]` takes ranges for one or two such parameters",
                names.join("` and `")
            ),
        },
    };
    match &definition.bake {
        Some(bake) if !is_only_unbounded(model) => {
            fail(&bake.attribute, format!("this cannot be baked: {cause}"))
        }
        _ => Ok((None, format!("none, since {cause}"))),
    }
}

fn can_have_range(definition: &Definition, name: &str) -> bool {
    let mut named = definition.parameters().iter().filter(|parameter| parameter.name.unraw() == name);
    named.any(|parameter| matches!(parameter.kind, Kind::Real | Kind::Single | Kind::Integer(_)))
}

/// A range is a hint, so one that leaves a family and cannot be bounded only earns a warning.
fn is_only_unbounded(model: &Model) -> bool {
    matches!(&model.derived.family, Some(Ok(family)) if family.surface.is_some())
}

/// The parameters that some expressions depend on, with or without those that have ranges.
fn names(definition: &Definition, model: &Model, roots: &[Id], ranged: bool) -> Vec<String> {
    let (graph, mut found) = (&model.lowered.graph, Vec::new());
    for id in graph.below(roots) {
        found.extend(match graph[id] {
            Node::Parameter(place)
                if ranged || definition.ranges().iter().all(|range| range.place != place) =>
            {
                Some(definition.parameters()[place].name.unraw().to_string())
            }
            Node::Element(slice, _) | Node::Length(slice) => Some(model.lowered.slices[slice].label.clone()),
            _ => None,
        });
    }
    sort(&mut found, |a, b| a < b);
    found.dedup();
    found
}

fn roles(definition: &Definition, model: &Model, family: &Family, tables: &Tabulated) -> String {
    let bounds: Vec<Id> =
        (0..2).filter(|&side| family.moves[side]).map(|side| model.given.support[side]).collect();
    let roles = [("shifted", &[family.shift][..]), ("scaled", &[family.scale]), ("cut off", &bounds)];
    let by = roles
        .into_iter()
        .map(|(role, roots)| (role, names(definition, model, roots, true)))
        .filter(|(_, names)| !names.is_empty());
    let ranges: Vec<String> = definition
        .ranges()
        .iter()
        .map(|range| {
            format!(
                "`{}` from {} to {}",
                definition.parameters()[range.place].name.unraw(),
                Short(range.ends[0]),
                Short(range.ends[1])
            )
        })
        .collect();
    let shape = match tables.served {
        _ if ranges.is_empty() => "one baked shape".into(),
        1.0.. => format!("shapes baked for {}", ranges.join(" and ")),
        served => format!("shapes baked for {:.0}% of {}", (100.0 * served).min(99.0), ranges.join(" and ")),
    };
    by.fold(shape, |text, (role, names)| format!("{text}; {role} by `{}`", names.join("`, `")))
}

/// The outer error is a mistake in the definition, and the inner one only says why there are no tables.
fn tabulate(
    definition: &Definition,
    model: &Model,
    family: &Family,
) -> syn::Result<Result<Tabulated, String>> {
    if let Err(fault) = super::member::compare(definition, model, family) {
        return Err(super::blame::error(definition, model, fault));
    }
    let Some(surface) = &family.surface else {
        let baked = family::one_shape(&Interpreted::standard(model, family, &[]), family.moves);
        let uncut = if family.moves == [false; 2] { "" } else { " and without the bounds that move" };
        return Ok(baked.map_err(|fault| format!("in standard units{uncut}, {fault}")));
    };
    let ranges = definition.ranges();
    let axes: Vec<Axis> = ranges.iter().map(|range| Axis::new(range.ends)).collect();
    let shapes = Shapes::new(definition, model, family, surface);
    match family::many_shapes(&shapes, &axes, surface.variable, family.support) {
        Ok(tables) => Ok(Ok(tables)),
        Err(Refusal::Invalid { shape, fault }) => refuse_range(definition, shape, fault),
        Err(Refusal::TooLarge { axis, most_kib }) => {
            let name = &definition.parameters()[ranges[axis].place].name;
            fail(
                &ranges[axis].written,
                format!(
                    "the tables would take more than {most_kib} KiB; narrow the range of `{name}`, since values outside it still draw rightly"
                ),
            )
        }
        Err(Refusal::NoBounds) => Ok(Err("no bounds could be proved over a range of shapes".into())),
    }
}

/// A law needs no tables for its ranges, but one that holds no density is still a mistake.
fn check_ranges(definition: &Definition, model: &Model, family: &Family) -> syn::Result<()> {
    let Some(surface) = &family.surface else { return Ok(()) };
    let shapes = Shapes::new(definition, model, family, surface);
    // A law is proper on an open set, whose edge a range may touch. So a corner counts only if it is wrong inside too.
    let fault_near = |side: usize, share: f64| {
        let near = |&ShapeRange { ends, .. }: &ShapeRange| {
            ends[side] + share * (ends[1 - side] - ends[side]).clamp(-1.0, 1.0)
        };
        let shape = [0, 1].mapped(|axis| definition.ranges().get(axis).map_or(0.0, near));
        family::Shapes::fault(&shapes, shape)
            .filter(|fault| fault.denies_a_distribution())
            .map(|fault| (shape, fault))
    };
    match (0..2).find_map(|side| fault_near(side, 1e-3).and_then(|_| fault_near(side, 0.0))) {
        Some((shape, fault)) => refuse_range(definition, shape, fault),
        None => Ok(()),
    }
}

fn refuse_range<T>(definition: &Definition, shape: [f64; 2], fault: Fault) -> syn::Result<T> {
    let named = |(range, value): (&ShapeRange, f64)| {
        let value = argument_near(definition, range.place, value);
        format!("{} = {:.12}", definition.parameters()[range.place].name, Short(value))
    };
    let values: Vec<String> = definition.ranges().iter().zip(shape).map(named).collect();
    let message =
        format!("this range holds {}, for which, in standard units, {fault}", values.join(" with "));
    fail(&definition.ranges()[0].written, message)
}

/// The nearest value that a parameter can be given.
fn argument_near(definition: &Definition, place: usize, value: f64) -> f64 {
    if matches!(definition.parameters()[place].kind, Kind::Integer(_)) { value.round() } else { value }
}

/// Evaluates a [`Surface`] for the builder.
struct Shapes<'a> {
    definition: &'a Definition,
    model: &'a Model,
    family: &'a Family,
    surface: &'a Surface,
    g: Enclosure,
    curve: Enclosure,
    tails: [Enclosure; 2],
    mixed_partials: Vec<Enclosure>,
    written: Option<[Enclosure; 2]>,
    meter: Meter,
    /// The steps of one enclosure.
    steps: f64,
}

impl<'a> Shapes<'a> {
    fn new(definition: &'a Definition, model: &'a Model, family: &'a Family, surface: &'a Surface) -> Self {
        let new = |root: Id| Enclosure::new(&model.lowered.graph, root);
        let (mixed_partials, written) = (
            surface.mixed_partials.iter().copied().map(new).collect(),
            family.written.map(|Validity { size, domain }| [size, domain].mapped(new)),
        );
        let cost = model.cost.interpreted(&Constants::new(&model.lowered.graph, &[]));
        Self {
            meter: Meter::new(cost, 0.0),
            steps: cost.slope,
            definition,
            model,
            family,
            surface,
            g: new(surface.g),
            curve: new(surface.curve),
            tails: surface.tails.mapped(new),
            mixed_partials,
            written,
        }
    }

    /// The values of the definition's parameters, with `unknown` for those that have no range.
    fn spread<T: Copy>(&self, shape: [T; 2], unknown: T) -> Vec<T> {
        let mut values = vec![unknown; self.definition.parameters().len() + Extra::WidthRate as usize + 1];
        self.definition.ranges().iter().zip(shape).for_each(|(range, value)| values[range.place] = value);
        values
    }

    fn over(&self, formula: &Enclosure, t: Interval, shape: [Interval; 2]) -> Interval {
        self.meter.allows::<Interval>(self.steps);
        formula.over(t, &self.spread(shape, Interval::ENTIRE))
    }
}

impl family::Shapes for Shapes<'_> {
    fn is_stepped(&self) -> bool {
        self.definition.keys.is_discrete
    }

    fn is_spent(&self) -> bool {
        self.meter.is_spent()
    }

    fn height(&self, t: Interval, shape: [Interval; 2]) -> Interval {
        self.over(&self.g, t, shape)
    }

    fn curvature(&self, t: Interval, shape: [Interval; 2]) -> Interval {
        self.over(&self.curve, t, shape)
    }

    fn tail(&self, side: usize, t: Interval, shape: [Interval; 2]) -> Interval {
        self.over(&self.tails[side], t, shape)
    }

    fn mixed_partial(&self, axis: usize, frame: &Frame, w: Interval, shape: [Interval; 2]) -> Interval {
        let (mut values, count, mut fixed) =
            (self.spread(shape, Interval::ENTIRE), self.definition.parameters().len(), shape);
        fixed[axis] = Interval::point(0.5 * shape[axis].lo + 0.5 * shape[axis].hi);
        let ([centre, width], rates) =
            (frame.over(fixed), [frame.centre, frame.width].mapped(|line| Interval::point(line[1 + axis])));
        values[count..].copy_from_slice(&[w, fixed[axis], centre, rates[0], width, rates[1]]);
        self.meter.allows::<Interval>(self.steps);
        self.mixed_partials[axis].over(shape[axis], &values)
    }

    fn is_valid(&self, z: Interval, shape: [Interval; 2]) -> bool {
        self.written.as_ref().is_none_or(|formulas| {
            let [size, domain] = formulas.each_ref().mapped(|formula| self.over(formula, z, shape));
            size.lo >= 0.0 && domain.is_defined()
        })
    }

    fn of_t(&self, shape: [f64; 2], range: [f64; 2]) -> Box<dyn Target> {
        let Surface { g: h, slope, curve, .. } = *self.surface;
        let formulas = [rvg_runtime::formulas::Curve { h, slope, curve }.tagged()];
        Box::new(Interpreted::of_formulas(
            self.model,
            [h, slope],
            &formulas,
            range,
            &self.spread(shape, f64::NAN),
        ))
    }

    fn fault(&self, shape: [f64; 2]) -> Option<Fault> {
        // Bounds that move may cut off whatever is wrong with the standard shape.
        (self.family.moves == [false; 2] && !self.meter.is_spent()).then_some(())?;
        let (mut values, graph) = (self.spread(shape, f64::NAN), &self.model.lowered.graph);
        for range in self.definition.ranges() {
            let value = &mut values[range.place];
            *value = argument_near(self.definition, range.place, *value);
            (range.ends[0]..=range.ends[1]).contains(value).then_some(())?;
        }
        let known: Vec<usize> = self.definition.ranges().iter().map(|range| range.place).collect();
        let constants = Constants::new(graph, &values);
        // A clause that cannot be evaluated may be what keeps this shape out.
        let admits = |id: Id| match graph.is_known(id, &known) {
            true => constants.get(id) > 0.0,
            false => graph.below(&[id]).into_iter().all(|id| match graph[id] {
                Node::Parameter(place) => !known.contains(&place),
                ref node => !matches!(node, Node::Call(..)),
            }),
        };
        self.model.given.clauses.iter().all(|clause| clause.indicator.is_some_and(admits)).then_some(())?;
        let fault = self.model.method.build(&Interpreted::standard(self.model, self.family, &values)).err();
        if matches!(fault, Some(Fault::OverBudget { .. })) {
            self.meter.allows::<f64>(f64::INFINITY);
        }
        fault
    }
}

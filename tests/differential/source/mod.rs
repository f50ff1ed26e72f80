//! Writes a definition as Rust: once for `sampler!`, and once as a plain function.

mod sweep;

use crate::generate::sweeps::OWN_DENSITY;
use crate::generate::{Definition, Parameter};
use crate::judge::reference::Form;

const PRELUDE: &str = "#![allow(warnings)] use judge::{*, auditor::*, own::*, reference::*}; \
    use rvg::{SamplerExt, rand::{RngExt, distr::Distribution}}; use std::f64::consts::PI;";

/// Each definition takes two lines of a batch, so that an error's line names the culprit.
pub fn batch(definitions: &[&Definition]) -> String {
    let mut lines = vec![PRELUDE.to_string()];
    for definition in definitions {
        let seed = definition.seed;
        lines.push(format!("mod s{seed} {{ use super::*; {} }}", sampler(definition)));
        let judged = match &definition.sweep {
            Some(swept) => sweep::run(definition, swept),
            None => plain(definition) + &run(definition),
        };
        lines
            .push(format!("mod p{seed} {{ use super::{{*, s{seed}::S}}; use judge::special::*; {judged} }}"));
    }
    let entries = join(definitions, |definition| format!("({0}, p{0}::run)", definition.seed));
    lines.push(format!("fn main() {{ runner::main(&[{entries}]) }}"));
    lines.join("\n")
}

/// The place in its batch of the definition on a line, and whether the line is the sampler's.
pub fn owner(line: usize) -> Option<(usize, bool)> {
    line.checked_sub(2).map(|line| (line / 2, line % 2 == 0))
}

/// What a failure prints.
pub fn describe(definition: &Definition) -> String {
    if let Some(swept) = &definition.sweep {
        let twin = sweep::log_density(swept).replace('$', "");
        return format!("    {}\n    {}\n    twin: {twin}", sampler(definition), bindings(definition));
    }
    let twin = definition.twin.as_ref().map(|twin| format!("\n    twin: {}", twin.replace('$', "")));
    format!("    {}\n    {}{}", sampler(definition), bindings(definition), twin.unwrap_or_default())
}

fn join<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
    items.iter().map(text).collect::<Vec<_>>().join(", ")
}

fn signature(definition: &Definition) -> String {
    join(&definition.parameters, |parameter| format!("{}: {}", parameter.name, parameter.ty))
}

fn bindings(definition: &Definition) -> String {
    let binding = |Parameter { name, ty, value }: &Parameter| format!("let {}: {ty} = {value}; ", &name[1..]);
    definition.parameters.iter().map(binding).collect()
}

/// Puts items under `macro_rules!` if the definition is wrapped.
fn wrap(definition: &Definition, items: &str) -> String {
    let Some(fragments) = &definition.fragments else { return items.replace('$', "") };
    let (mut patterns, mut arguments) = ("$x:ident".to_string(), "x".to_string());
    for Parameter { name, .. } in &definition.parameters {
        patterns += &format!(", {name}:ident");
        arguments += &format!(", {name}");
    }
    for (i, fragment) in fragments.iter().enumerate() {
        patterns += &format!(", $e{i}:expr");
        arguments += &format!(", {fragment}");
    }
    format!("macro_rules! wrap {{ ({patterns}) => {{ {items} }} }} wrap!({});", arguments.replace('$', ""))
}

fn sampler(definition: &Definition) -> String {
    if let Some(swept) = &definition.sweep {
        return sweep::sampler(definition, swept);
    }
    let Definition { body, ends: [low, high], .. } = definition;
    let key = match definition.form {
        Form::LogDensity if definition.variable.is_some() => "log_pmf",
        Form::Density if definition.variable.is_some() => "pmf",
        Form::LogDensity => "log_density",
        Form::Density => "density",
        Form::Cdf => "cdf",
        Form::Quantile => "quantile",
    };
    let mut keys = format!("support: {low}..{high}, {key}: |$x| {body}");
    if let Some(require) = &definition.require {
        keys = format!("require: {require}, {keys}");
    }
    if let Some(proposal) = &definition.proposal {
        keys += &format!(", proposal: |rng| {proposal}, proposal_density: |_| 1.0");
    }
    let method = definition.method.map(|method| format!("#[method({method})] ")).unwrap_or_default();
    let parameters = if definition.baked { String::new() } else { format!("({})", signature(definition)) };
    let output = definition.variable.map(|ty| format!(" -> {ty}")).unwrap_or_default();
    wrap(definition, &format!("rvg::sampler! {{ {method}pub struct S{parameters}{output} {{ {keys} }} }}"))
}

fn plain(definition: &Definition) -> String {
    let (signature, body) = (signature(definition), definition.twin.as_ref().unwrap_or(&definition.body));
    let otherwise = if definition.infinite_mass { "false" } else { "true" };
    let admitted = definition.require.as_deref().unwrap_or(otherwise);
    let variable = definition.variable.unwrap_or("f64");
    let items = format!(
        "fn plain($x: {variable}, {signature}) -> f64 {{ {body} }} fn admitted({signature}) -> bool {{ {admitted} }}"
    );
    wrap(definition, &items)
}

/// Whether its type is sure to have `quantile`.
fn inverts(definition: &Definition) -> bool {
    let has = |feature: &str| definition.features.contains(feature);
    match definition.method {
        Some(method) => method.contains("inv"),
        None => has("cdf") || has("quantile") || has(OWN_DENSITY),
    }
}

/// What the auditor reads of the sampler `s`.
fn finished(definition: &Definition) -> String {
    let quantile = if inverts(definition) { "Some(&|u| s.quantile(u) as f64)" } else { "None" };
    let pick =
        if definition.variable.is_some() { "Some(&|word| s.sample(&mut Word(word)) as f64)" } else { "None" };
    format!("Finished::new(&s,  {quantile}, {pick})")
}

fn run(definition: &Definition) -> String {
    let arguments = join(&definition.parameters, |parameter| parameter.name[1..].to_string());
    if let Some(ty) = definition.variable {
        return run_masses(definition, ty, &arguments);
    }
    let made = if definition.baked { "S".into() } else { format!("S::new({arguments})?") };
    let form = if definition.twin.is_some() { Form::LogDensity } else { definition.form };
    let is_inverse = matches!(form, Form::Cdf | Form::Quantile);
    let log_density = if is_inverse { "None" } else { "Some(&|x| s.log_density(x))" };
    let draws = match definition.seed % 2 {
        0 => "s.fill(rng, out)",
        _ => "each(rng, out, &|rng| s.sample(rng))",
    };
    let once = if definition.once {
        format!("Some(&|rng| S::sample_once(rng, {arguments}))")
    } else {
        "None".into()
    };
    let finished = finished(definition);
    let ranges = format!("support: {:?}, window: {:?}", definition.support, definition.window);
    format!(
        "pub fn run(judge: &Judge) -> Vec<Finding> {{ {} judge.judge(&Case {{ \
         plain: Plain {{ form: Form::{form:?}, function: &|x| plain(x, {arguments}), {} }}, \
         admitted: admitted({arguments}), once: {once}, \
         build: &|visit| {{ let s = {made}; visit({finished}, {log_density}, &|rng, out| {draws}); Ok(()) }} }}) }}",
        bindings(definition),
        ranges.replace("inf", "f64::INFINITY"),
    )
}

fn run_masses(definition: &Definition, ty: &str, arguments: &str) -> String {
    let finished = finished(definition);
    let logarithm = if definition.form == Form::Density { ".ln()" } else { "" };
    let once = match definition.once {
        true => format!("Some(&|rng| S::sample_once(rng, {arguments}).map(|k| k as f64))"),
        false => "None".into(),
    };
    format!(
        "pub fn run(judge: &Judge) -> Vec<Finding> {{ {} judge.judge_masses(&masses::Case {{ \
         log_mass: &|k| plain(k as {ty}, {arguments}){logarithm}, window: {:?}, once: {once}, \
         build: &|visit| {{ let s = S::new({arguments})?; \
         visit({finished}, Some(&|k| s.pmf(k as {ty})), &|rng, out| each(rng, out, &|rng| s.sample(rng) as f64)); Ok(()) }} }}) }}",
        bindings(definition),
        definition.window,
    )
}

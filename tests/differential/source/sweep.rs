//! Writes a swept definition, and the functions through which the judge gives it parameters.

use super::{bindings, finished, join, signature};
use crate::generate::Definition;
use crate::generate::sweeps::{OWN_DENSITY, Sweep};

pub fn sampler(definition: &Definition, sweep: &Sweep) -> String {
    let ([low, high], keys) = (&definition.ends, join(&sweep.keys, |(key, value)| format!("{key}: {value}")));
    let method = definition.method.map(|method| format!("#[method({method})] ")).unwrap_or_default();
    let bake = sweep.bake.as_ref().map(|range| format!("#[bake({range})] ")).unwrap_or_default();
    let hints: String = sweep.hints.iter().map(|hint| format!("{hint}: f64, ")).collect();
    let parameters =
        if definition.baked { String::new() } else { format!("({hints}{})", signature(definition)) };
    let output = definition.variable.or(sweep.is_single.then_some("f32"));
    let output = output.map(|ty| format!(" -> {ty}")).unwrap_or_default();
    let body = format!("support: {low}..{high}, {keys}");
    format!("rvg::sampler! {{ {method}{bake}pub struct S{parameters}{output} {{ {body} }} }}")
        .replace('$', "")
}

pub fn run(definition: &Definition, sweep: &Sweep) -> String {
    let Sweep { ordinary, is_odd, is_wild, .. } = sweep;
    let is_opaque = definition.features.contains(OWN_DENSITY);
    let text = format!(
        "use judge::sweep::{{*, survey::*}}; {} {} pub fn run(judge: &Judge) -> Vec<Finding> {{ \
         judge.judge_sweep(&Sweep {{ ordinary: &{ordinary:?}, suits: !{is_odd}, is_tame: !{is_wild}, \
         is_opaque: {is_opaque}, twin, sampler }}) }}",
        twin(definition, sweep),
        ways(definition, sweep),
    );
    text.replace('$', "")
}

pub fn log_density(sweep: &Sweep) -> String {
    let sum = |terms: &Vec<String>| format!("sum(&[{}])", terms.join(", "));
    if sweep.parts.is_empty() { sum(&sweep.twin) } else { format!("mixed(&[{}])", join(&sweep.parts, sum)) }
}

fn twin(definition: &Definition, sweep: &Sweep) -> String {
    let Sweep { support: [low, high], gaps, .. } = sweep;
    let (terms, landmarks, holds, atoms) =
        (log_density(sweep), sweep.landmarks.join(", "), sweep.holds.join(") && ("), sweep.atoms.join(", "));
    let is_discrete = definition.variable.is_some();
    // An integer of any size, so that a tail beyond the type of a draw is seen.
    let (terms, whole) = match is_discrete {
        true => (terms.replace("($x as f64)", "real"), "let (real, x) = (x, x as i64);"),
        false => (terms, ""),
    };
    let spacing = if sweep.is_single { "[f32::EPSILON.into(), 1e-44]" } else { "[f64::EPSILON, 0.0]" };
    format!(
        "fn twin(v: &[f64], visit: &mut dyn FnMut(&Twin)) {{ {} visit(&Twin {{ h: &|x: f64| {{ {whole} {terms} }}, \
         support: [{low}, {high}], landmarks: &[{landmarks}], holds: ({holds}), is_discrete: {is_discrete}, \
         gaps: {gaps}, spacing: {spacing}, atoms: &[{atoms}] }}) }}",
        bindings(definition),
    )
}

fn ways(definition: &Definition, sweep: &Sweep) -> String {
    let hints: String = sweep.hints.iter().map(|hint| format!("hints.{hint}, ")).collect();
    let arguments = hints + &join(&definition.parameters, |parameter| parameter.name.clone());
    let each = |draw: &str| format!("for x in out {{ *x = {draw} as f64 }} Ok(())");
    // The other ways panic if a property that was only checked turns out false.
    let bulk = |method: &str| {
        format!(
            "if !is_proved {{ return {{ {} }} }} let mut all = [Default::default(); 1000]; \
             for part in out.chunks_mut(1000) {{ s.{method}(rng, &mut all[..part.len()]); for i in 0..part.len() {{ part[i] = all[i] as f64 }} }} Ok(())",
            each("s.try_sample(rng)?")
        )
    };
    let fill = match definition.seed % 5 {
        // Nothing can be proved of how often the user's own proposal meets the support.
        _ if definition.features.contains("proposal") => each("s.try_sample(rng)?"),
        0 => bulk("fill"),
        1 => bulk("fill_fast"),
        2 => each("if is_proved { s.sample(rng) } else { s.try_sample(rng)? }"),
        _ => each("s.try_sample(rng)?"),
    };
    let (made, once) = match definition.baked {
        true => ("S".into(), "None".into()),
        false => (
            format!("S::new({arguments})?"),
            format!("Some(&|rng| Ok(S::sample_once(rng, {arguments})? as f64))"),
        ),
    };
    let adaptive = match definition.method {
        Some("ars") if !definition.baked => {
            format!(
                "Some(&|rng, out| {{ let mut s = S::adaptive({arguments})?; {} }})",
                each("s.sample(rng)?")
            )
        }
        _ => "None".into(),
    };
    format!(
        "fn sampler(v: &[f64], hints: &Hints, visit: &mut dyn FnMut(&Ways)) {{ {} visit(&Ways {{ once: {once}, \
         adaptive: {adaptive}, build: &|visit| {{ let s = {made}; \
         let report = s.report(); let is_proved = report.is_proved(); visit({}, report, &|rng, out| {{ {fill} }}); Ok(()) }} }}) }}",
        bindings(definition),
        finished(definition),
    )
}

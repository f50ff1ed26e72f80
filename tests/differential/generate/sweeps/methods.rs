//! The methods of swept definitions, with their options and the keys that help them.

use super::Frame;
use super::terms::Shape::{self, Any, Concave, Pole};
use crate::generate::Generator;

#[derive(Clone, Copy)]
pub struct Method {
    name: &'static str,
    /// The shape that it needs.
    pub shape: Shape,
    hints: &'static [&'static str],
    pub is_bounded: bool,
    /// Whether it takes every ordinary density of that shape.
    pub always_suits: bool,
}

const fn method(name: &'static str, shape: Shape, hints: &'static [&'static str]) -> Method {
    Method { name, shape, hints, is_bounded: false, always_suits: hints.is_empty() }
}

const fn choosy(method: Method) -> Method {
    Method { always_suits: false, ..method }
}

const OF_DENSITIES: &[Method] = &[
    method("table", Any, &[]),
    method("ars", Concave, &[]),
    method("pinv", Any, &[]),
    method("utdr", Concave, &["mode", "area"]),
    method("table(kib = 4)", Any, &[]),
    method("tdr", Concave, &["start"]),
    choosy(method("itdr", Pole, &[])),
    Method { is_bounded: true, ..method("rejection", Any, &["envelope"]) },
    method("srou", Concave, &["mode", "area", "cdf_at_mode"]),
    method("hinv", Any, &[]),
    method("arou", Concave, &[]),
    choosy(method("nrou", Any, &[])),
    method("ssr", Concave, &["mode", "area"]),
    method("ninv", Any, &[]),
    method("rejection", Any, &["proposal_density"]),
    method("rejection", Any, &["proposal_log_density"]),
    method("table", Any, &[]),
    method("inverse", Any, &[]),
    method("tdr(c = -0.7, points = 5)", Concave, &[]),
    method("srou(mirror = true)", Concave, &[]),
    method("hinv(order = 3, u_error = 1e-7)", Any, &[]),
    method("table", Any, &[]),
    method("ars", Concave, &["start", "mode"]),
    method("table", Any, &[]),
    method("utdr", Concave, &[]),
    method("table", Any, &[]),
    method("ssr", Concave, &["cdf_at_mode"]),
    method("table", Any, &["mode", "area"]),
    Method { is_bounded: true, ..choosy(method("rejection", Any, &[])) },
];

const OF_LAWS: &[(&[&str], Option<&str>)] = &[
    (&["quantile"], None),
    (&["cdf"], None),
    (&["hazard"], None),
    (&["survival"], None),
    (&["cdf"], Some("inverse")),
    (&["cdf", "quantile"], None),
    (&["quantile"], None),
    (&["cdf"], Some("table")),
    (&["log_density", "cdf"], None),
    (&["survival"], Some("inverse")),
    (&["cdf"], Some("pinv")),
    (&["log_density", "quantile"], None),
    (&["hazard"], Some("hinv")),
    (&["cdf"], Some("ninv")),
];

pub fn of_density(turn: usize) -> Method {
    OF_DENSITIES[turn % OF_DENSITIES.len()]
}

/// The keys by which a law is typed, and its method.
pub fn of_law(turn: usize) -> (&'static [&'static str], Option<&'static str>) {
    OF_LAWS[turn % OF_LAWS.len()]
}

pub fn names() -> Vec<&'static str> {
    OF_DENSITIES.iter().map(|method| method.name).collect()
}

impl Generator {
    pub(super) fn equip(&mut self, method: &Method, frame: &Frame) {
        self.out.method = Some(method.name);
        self.sweep().is_odd |= matches!(method.name, "itdr" | "nrou" | "rejection")
            || method.shape == Any && !method.hints.is_empty();
        for &key in method.hints {
            match key {
                "start" => {
                    self.sweep().hints.extend(["left", "right"]);
                    self.key(key, "[left, right]");
                }
                "proposal_density" | "proposal_log_density" => {
                    let (cauchy, z) = ("(3.0 * (PI * (rng.random::<f64>() - 0.5)).tan())", &frame.z);
                    self.key("proposal", format!("|rng| {}", frame.place(cauchy)));
                    let (before, after) =
                        if key == "proposal_density" { ("1.0 / ", "") } else { ("-", ".ln()") };
                    self.key(key, format!("|$x| {before}(9.0 + {z} * {z}){after}"));
                }
                _ => {
                    self.sweep().hints.push(key);
                    self.key(key, key);
                }
            }
        }
    }
}

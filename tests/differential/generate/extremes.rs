//! Unbounded supports, extreme parameters, and formulas that overflow in plain Rust.

use super::{Form, Generator, fill};

pub const FEATURES: &[&str] = &["extreme parameters", "overflow"];

const LINE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
const HALF_LINE: (f64, f64) = (0.0, f64::INFINITY);

impl Generator {
    pub(super) fn extreme(&mut self) {
        match self.below(16) {
            0..4 => self.located(),
            4..6 => self.gamma(),
            6 => self.beta(),
            7 => self.erlang_mixture(),
            8..12 => self.overflowing_weight(),
            12 => self.rate_from_times(),
            13 => self.far_mode(),
            _ => self.infinite_mass(),
        }
        self.note(if self.out.twin.is_some() { "overflow" } else { "extreme parameters" });
    }

    fn on(&mut self, support: (f64, f64), window: (f64, f64)) {
        (self.out.support, self.out.window) = (support, (window.0.max(support.0), window.1.min(support.1)));
        self.out.ends = [support.0, support.1]
            .map(|end| if end.is_finite() { format!("{end:?}") } else { String::new() });
    }

    /// Writes a log-density, or a density and its twin in log space.
    fn write(&mut self, density: Option<&str>, log_density: &str, parts: &[String]) {
        let parts: Vec<&str> = parts.iter().map(String::as_str).collect();
        self.out.body = fill(density.unwrap_or(log_density), &parts);
        if density.is_some() {
            (self.out.form, self.out.twin) = (Form::Density, Some(fill(log_density, &parts)));
        }
    }

    fn located(&mut self) {
        let (centre, scale): (f64, f64) = self.pick(&[
            (1.7e9, 0.01),
            (1.7e15, 1e7),
            (-1e6, 1e-3),
            (0.0, 1e-150),
            (3e-100, 1e-101),
            (0.0, 1e150),
            (-1e200, 1e195),
        ]);
        let scale = scale * self.between(1.0, 3.0);
        let (template, reach) = self.pick(&[
            ("-(($x - #0) / #1).powi(2) / 2.0", 7.0),
            ("-($x - #0).abs() / #1", 18.0),
            ("{ let z = ($x - #0) / #1; -z - 2.0 * softplus(-z) }", 18.0),
            ("-(($x - #0) / #1).hypot(1.0)", 18.0),
            ("parabola(($x - #0) / #1)", 7.0),
        ]);
        self.out.method = self.pick(&[None, None, Some("ars"), Some("tdr"), Some("pinv")]);
        if template.contains("parabola") {
            // An own function is only probed, so it is given the scales that data have.
            let (centre, scale) = self.pick(&[(1.7e9, 0.01), (2020.0, 0.5), (-1e6, 30.0)]);
            self.out.method = Some("ars");
            return self.around(template, centre, scale, reach);
        }
        // Inversion cannot meet its u-error between floats that are far apart.
        self.out.method = self.out.method.filter(|&method| method != "pinv" || centre.abs() < 100.0 * scale);
        self.around(template, centre, scale, reach);
    }

    fn around(&mut self, template: &str, centre: f64, scale: f64, reach: f64) {
        self.on(LINE, (centre - reach * scale, centre + reach * scale));
        let parts = [self.given(centre), self.given(scale)];
        self.write(None, template, &parts);
    }

    fn gamma(&mut self) {
        let shape: f64 = self.pick(&[0.6, 1.0, 3.5, 200.0, 500.0, 2e4]);
        let rate = self.pick(&[1e-100, 1e-3, 1.0, 5000.0, 1e100]);
        let reach = 8.0 * shape.sqrt() + 10.0;
        self.on(HALF_LINE, ((shape - reach) / rate, (shape + reach) / rate));
        let parts = [self.given(shape), self.given(rate)];
        let (density, log_density) = self.pick(&[
            (None, "(#0 - 1.0) * $x.ln() - #1 * $x"),
            (Some("$x.powf(#0 - 1.0) * (-#1 * $x).exp()"), "(#0 - 1.0) * $x.ln() - #1 * $x"),
            (
                Some("#1 * (#1 * $x).powf(#0 - 1.0) / (#1 * $x).exp() / gamma(#0)"),
                "#1.ln() + (#0 - 1.0) * (#1 * $x).ln() - #1 * $x - ln_gamma(#0)",
            ),
        ]);
        // The logarithms of a large power and of a far scale would cancel beyond the tolerance.
        let is_tame = shape < 1e3 || (1e-3..1e4).contains(&rate) || !log_density.contains("gamma");
        self.write(density.filter(|_| is_tame), log_density, &parts);
    }

    fn beta(&mut self) {
        self.on((0.0, 1.0), (0.0, 1.0));
        let parts = [0, 1].map(|_| {
            let shape = self.pick(&[150.0, 400.0, 900.0]) * self.between(1.0, 2.0);
            self.given(shape)
        });
        self.write(
            Some("gamma(#0 + #1) / (gamma(#0) * gamma(#1)) * $x.powf(#0 - 1.0) * (1.0 - $x).powf(#1 - 1.0)"),
            "ln_gamma(#0 + #1) - ln_gamma(#0) - ln_gamma(#1) + (#0 - 1.0) * $x.ln() + (#1 - 1.0) * (-$x).ln_1p()",
            &parts,
        );
    }

    fn erlang_mixture(&mut self) {
        // The long ones overflow, but take seconds to build.
        let terms = self.pick(&[5, 20, 200]);
        self.on(HALF_LINE, (0.0, 1.5 * f64::from(terms) + 40.0));
        self.out.once = false;
        let parts = [self.parameter("usize", terms.to_string())];
        self.write(
            Some("(0..#0).map(|k| $x.powi(k as i32) * (-$x).exp() / gamma(k as f64 + 1.0)).sum::<f64>()"),
            "log_sum(#0, &|k| k * $x.ln() - $x - ln_gamma(k + 1.0))",
            &parts,
        );
    }

    /// Two bells whose weights are beyond the floats, and near each other.
    fn overflowing_weight(&mut self) {
        self.on(LINE, (-7.0, 10.0));
        let (weight, logarithm, size) = self.pick(&[
            ("#.exp()", "#", 800.0),
            ("(-#).exp()", "-#", 800.0),
            ("gamma(#)", "ln_gamma(#)", 200.0),
            ("#.powi(150)", "150.0 * #.ln()", 300.0),
            ("10f64.powf(-#)", "-# * 10f64.ln()", 400.0),
            ("#.cosh()", "# - 2f64.ln()", 750.0),
            ("(#.exp() + #.exp2())", "#", 900.0),
            ("(0..120).map(|_| #).product::<f64>()", "120.0 * #.ln()", 500.0),
        ]);
        let sizes = [size, size + self.between(0.1, 0.5)].map(|size| self.given(size));
        let parts =
            [weight, logarithm].map(|template| sizes.each_ref().map(|size| template.replace('#', size)));
        self.write(
            Some("#0 * (-$x * $x / 2.0).exp() + #1 * (-($x - 3.0).powi(2) / 2.0).exp()"),
            "log_sum(2, &|k| (if k == 0.0 { #2 } else { #3 }) - ($x - 3.0 * k).powi(2) / 2.0)",
            &parts.concat(),
        );
    }

    fn rate_from_times(&mut self) {
        self.note("large offsets");
        let count = self.pick(&[10, 20, 40]);
        let starts: Vec<f64> =
            (0..count).map(|i| 1.7e15 + 1e6 * f64::from(i) + self.between(0.0, 1e5)).collect();
        let ends: Vec<f64> = starts.iter().map(|start| start + self.between(1.0, 9.0)).collect();
        let total: f64 = ends.iter().zip(&starts).map(|(end, start)| end - start).sum();
        self.on(HALF_LINE, (0.0, (2.0 * f64::from(count) + 30.0) / total));
        let parts = [self.data(&starts), self.data(&ends)];
        self.write(None, "#0.iter().zip(#1).map(|(s, e)| $x.ln() - $x * (e - s)).sum::<f64>()", &parts);
    }

    /// An own function with a second mode at one of the definition's numbers.
    fn far_mode(&mut self) {
        let (place, weight) = (self.pick(&[60.0, 333.0, 2020.0, 2020.0]), self.between(1.0, 2.0));
        self.on(LINE, (-15.0, place + 15.0));
        self.out.once = false;
        self.out.form = Form::Density;
        self.out.body = format!("bell($x, 0.0) + {} * bell($x, {})", self.given(weight), self.given(place));
    }

    fn infinite_mass(&mut self) {
        let (support, template, value) = self.pick(&[
            (HALF_LINE, "-1.5 * $x.ln() + #0 / (2.0 * $x)", 1.0),
            ((0.0, 1.0), "(#0 - 1.0) * $x.ln() - 2.0 * (1.0 - $x).ln()", 1e16),
            ((0.0, 1.0), "(#0 - 1.0) * $x.ln() - $x", 0.0),
            (LINE, "-#0 * (1.0 + $x * $x).ln()", 0.5),
            (LINE, "-#0 * $x * $x", -0.0),
        ]);
        self.on(support, (0.0, 1.0));
        self.out.infinite_mass = true;
        let parts = [self.given(value)];
        self.write(None, template, &parts);
    }
}

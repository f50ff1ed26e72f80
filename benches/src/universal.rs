//! The universal rejection methods, each beside UNU.RAN's of the same name.

use crate::families::{self, GAMMA_AREA};
use crate::timing::{drawing, head, once, race};
use crate::unuran;
use rvg::__private::Exposed;
use rvg::sampler;
use std::f64::consts::PI;
use std::hint::black_box;

macro_rules! compare {
    ($method:ident $peer:ident $family:ident ($($parameter:ident = $value:expr),*) $keys:tt) => {{
        sampler! { #[method($method)] struct Ours($($parameter: f64),*) $keys }
        let (new, theirs) = (|| Ours::new($(black_box($value)),*).unwrap(), families::$family());
        let ours = new();
        let [draw, peer_draw, set_up, whole, peer_set_up] = race([
            drawing(&ours),
            theirs.sampler(unuran::$peer).drawing(),
            once(|| black_box(&ours).build_alone()),
            once(new),
            once(|| theirs.sampler(unuran::$peer)),
        ]);
        let (method, family, trials) = (stringify!($method), stringify!($family), ours.report().expected_trials());
        let proofs = (whole - set_up).max(0.0) / 1e3;
        println!("| `{method}` | {family} | {trials:.3} | {draw:.1} | {:.2} | {:.2} | {:.2} | {proofs:.1} |", peer_draw / draw, set_up / 1e3, peer_set_up / set_up);
    }};
}

macro_rules! on_both {
    (finding $method:ident $peer:ident) => {
        compare!($method $peer normal () { support: .., log_density: |x| -x * x / 2.0 });
        compare!($method $peer gamma () { support: 0.0.., log_density: |x| 1.5 * x.ln() - x });
    };
    (given $method:ident $peer:ident) => {
        compare!($method $peer normal () { support: .., log_density: |x| -x * x / 2.0, mode: 0.0, area: (2.0 * PI).sqrt() });
        compare!($method $peer gamma (area = GAMMA_AREA) { support: 0.0.., log_density: |x| 1.5 * x.ln() - x, mode: 1.5, area: area });
    };
}

pub fn run() {
    head(&[
        "Method",
        "Density",
        "Trials",
        "Draw, ns",
        "UNU.RAN's / ours",
        "Set-up, µs",
        "UNU.RAN's / ours",
        "Proofs, µs",
    ]);
    on_both!(finding tdr tdr_immediate);
    on_both!(finding arou unur_arou_new);
    on_both!(finding nrou unur_nrou_new);
    on_both!(given utdr unur_utdr_new);
    on_both!(given ssr unur_ssr_new);
    on_both!(given srou unur_srou_new);
    compare!(itdr unur_itdr_new gamma_half () { support: 0.0.., log_density: |x| -0.5 * x.ln() - x });
}

//! `table` and `ars`.

use crate::timing::{drawing, drawing_by_reference, filling, head, once, race, uniform};
use crate::unuran::{tdr_immediate, unur_arou_new, unur_pinv_new, unur_tabl_new};
use crate::{families, for_each_case, for_each_family};
use rvg::sampler;
use std::f64::consts::PI;

/// Every reference density, in uniform draws.
pub fn cases() {
    head(&[
        "Case",
        "Kind",
        "Uniform, ns",
        "Baked / uniform",
        "`new` / baked",
        "Generator by reference",
        "`fill` / uniform",
        "Set-up, µs",
        "KiB",
    ]);
    macro_rules! case {
        ($name:ident $_shape:ident $kind:ident $keys:tt) => {{
            sampler! { struct Baked $keys struct Built() $keys }
            let [unit, baked, built, borrowed, fill, set_up] = race([
                uniform(),
                drawing(Baked),
                drawing(Built::new().unwrap()),
                drawing_by_reference(Baked),
                filling(|rng, out| Baked.fill(rng, out)),
                once(Built::new),
            ]);
            let (name, kind, size) =
                (stringify!($name), stringify!($kind), Baked.report().table_bytes() / 1024);
            println!(
                "| {name} | {kind} | {unit:.2} | {:.2} | {:.2} | {:.2} | {:.2} | {:.0} | {size} |",
                baked / unit,
                built / baked,
                borrowed / unit,
                fill / unit,
                set_up / 1e3
            );
        }};
    }
    for_each_case!(case);
}

pub fn peers() {
    head(&[
        "Density",
        "Uniform, ns",
        "`table`, ns",
        "rand_distr / `table`",
        "Fastest UNU.RAN / `table`",
        "`new` / PINV set-up",
    ]);
    macro_rules! family {
        ($name:ident ($peer:expr) $keys:tt) => {{
            sampler! { struct Baked $keys struct Built() $keys }
            let theirs = families::$name();
            // TABL cuts off infinite tails, so it only runs where there are none.
            let last = if Baked.support().1.is_finite() { unur_tabl_new } else { unur_arou_new };
            let [a, b, c, d] = [unur_arou_new, tdr_immediate, unur_pinv_new, last]
                .map(|method| theirs.sampler(method).drawing());
            let [unit, ours, peer, a, b, c, d, set_up, pinv] = race([
                uniform(),
                drawing(Baked),
                drawing($peer),
                a,
                b,
                c,
                d,
                once(Built::new),
                once(|| theirs.sampler(unur_pinv_new)),
            ]);
            let fastest = a.min(b).min(c).min(d);
            println!(
                "| {} | {unit:.2} | {ours:.2} | {:.1} | {:.1} | {:.2} |",
                stringify!($name),
                peer / ours,
                fastest / ours,
                set_up / pinv
            );
        }};
    }
    for_each_family!(family);

    sampler! {
        #[method(ars)] struct Normal { support: .., log_density: |x| -x * x / 2.0 }
        #[method(ars)] struct Gamma { support: 0.0.., log_density: |x| 1.5 * x.ln() - x }
    }
    println!();
    head(&["Density", "`ars`, ns", "UNU.RAN ARS / `ars`"]);
    let [normal, their_normal, gamma, their_gamma] = race([
        drawing(Normal),
        families::log_normal_density().ars_from(&[-1.0, 1.0]).drawing(),
        drawing(Gamma),
        families::log_gamma_density().ars_from(&[0.5, 4.0]).drawing(),
    ]);
    println!(
        "| normal | {normal:.1} | {:.1} |\n| gamma | {gamma:.1} | {:.1} |",
        their_normal / normal,
        their_gamma / gamma
    );
}

//! `table` and `ars`.

use crate::timing::{Generator, drawing, filling, head, in_bulk, in_tight_loop, once, race, uniform};
use crate::unuran::{tuned_arou, tuned_tabl, tuned_tdr, unur_pinv_new};
use crate::{families, for_each_case, for_each_family};
use rvg::{SamplerExt, sampler};
use std::f64::consts::PI;

/// Every reference density, in uniform draws.
pub fn cases() {
    head(&[
        "Case",
        "Kind",
        "Baked",
        "From `new`",
        "Tight loop",
        "`fill`",
        "`fill_fast`",
        "4 KiB",
        "Set-up, µs",
        "KiB",
    ]);
    let mut rows = Vec::new();
    macro_rules! case {
        ($name:ident $_shape:ident $kind:ident $keys:tt) => {{
            sampler! { struct Baked $keys struct Built() $keys #[method(table(kib = 4))] struct Small $keys }
            let [unit, set_up, times @ ..] = race([
                uniform(),
                once(Built::new),
                drawing(Baked),
                drawing(&Built::new().unwrap()),
                in_tight_loop(Baked),
                filling(|rng, out| Baked.fill(rng, out)),
                in_bulk(|rng: &mut Generator, out| Baked.fill_fast(rng, out)),
                drawing(Small),
            ]);
            rows.push(times.map(|time| time / unit));
            let (name, kind, size) =
                (stringify!($name), stringify!($kind), Baked.report().table_bytes() / 1024);
            println!("| {name} | {kind} | {} | {:.0} | {size} |", cells(&rows[rows.len() - 1]), set_up / 1e3);
        }};
    }
    for_each_case!(case);
    let medians: [f64; 6] = std::array::from_fn(|column| {
        rows.sort_by(|a, b| a[column].total_cmp(&b[column]));
        rows[rows.len() / 2][column]
    });
    println!("| median | | {} | | |", cells(&medians));
}

fn cells(ratios: &[f64]) -> String {
    ratios.iter().map(|ratio| format!("{ratio:.2}")).collect::<Vec<_>>().join(" | ")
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
            let last = if Baked.support().1.is_finite() { tuned_tabl } else { tuned_arou };
            let [a, b, c, d] =
                [tuned_arou, tuned_tdr, unur_pinv_new, last].map(|method| theirs.sampler(method).drawing());
            let [unit, ours, peer, a, b, c, d, set_up, pinv] = race([
                uniform(),
                drawing(Baked),
                drawing::<f64>($peer),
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

//! `pinv` beside UNU.RAN's PINV, both at a u-error of 1e-10.

use crate::timing::{head, mapping, once, race};
use crate::unuran::unur_pinv_new;
use crate::{families, for_each_family};
use rvg::sampler;

pub fn run() {
    head(&[
        "Density",
        "`quantile`, ns",
        "PINV / `quantile`",
        "PINV / `quantiles`",
        "Set-up, µs",
        "Set-up / PINV's",
        "KiB",
    ]);
    macro_rules! family {
        ($name:ident $_peer:tt $keys:tt) => {{
            sampler! { #[method(pinv)] struct Built() $keys }
            #[inline(never)]
            fn one_by_one(sampler: &Built, values: &mut [f64]) {
                values.iter_mut().for_each(|u| *u = sampler.quantile(*u));
            }
            let (ours, family) = (Built::new().unwrap(), families::$name());
            let theirs = family.sampler(unur_pinv_new);
            let [single, many, peer, set_up, peer_set_up] = race([
                mapping(|values| one_by_one(&ours, values)),
                mapping(|values| ours.quantiles(values)),
                mapping(|values| values.iter_mut().for_each(|u| *u = theirs.quantile(*u))),
                once(Built::new),
                once(|| family.sampler(unur_pinv_new)),
            ]);
            let (name, size) = (stringify!($name), ours.report().table_bytes() / 1024);
            println!(
                "| {name} | {single:.2} | {:.1} | {:.1} | {:.0} | {:.2} | {size} |",
                peer / single,
                peer / many,
                set_up / 1e3,
                set_up / peer_set_up
            );
        }};
    }
    for_each_family!(family);
}

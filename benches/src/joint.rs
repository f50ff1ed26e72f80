//! Joint densities and images.

use crate::timing::{Contestant, Generator, drawing, filling, generator, head, once, race_for, uniform};
use rand::RngExt;
use rvg::sampler;
use std::ffi::{c_int, c_void};

type Handle = *mut c_void;
type Density = extern "C" fn(*const f64, Handle) -> f64;

#[link(name = "unuran")]
unsafe extern "C" {
    fn unur_distr_cvec_new(count: c_int) -> Handle;
    fn unur_distr_cvec_set_pdf(distribution: Handle, f: Density) -> c_int;
    fn unur_distr_cvec_set_center(distribution: Handle, centre: *const f64) -> c_int;
    fn unur_vnrou_new(distribution: Handle) -> Handle;
    fn unur_urng_new(sample: extern "C" fn(Handle) -> f64, state: Handle) -> Handle;
    fn unur_set_urng(parameters: Handle, urng: Handle) -> c_int;
    fn unur_init(parameters: Handle) -> Handle;
    fn unur_sample_vec(sampler: Handle, point: *mut f64) -> c_int;
}

/// VNROU, which searches for its box from a point where the density is high. Nothing if it refuses.
fn vnrou<const N: usize>(density: Density, centre: [f64; N]) -> Option<Contestant<'static>>
where
    [f64; N]: Default,
{
    extern "C" fn next_uniform(state: Handle) -> f64 {
        // SAFETY: `state` is the generator that is leaked below, and there is one thread.
        unsafe { &mut *state.cast::<Generator>() }.random()
    }
    // SAFETY: handles come from UNU.RAN's own constructors, and every point has `N` coordinates.
    unsafe {
        let distribution = unur_distr_cvec_new(N as c_int);
        unur_distr_cvec_set_pdf(distribution, density);
        unur_distr_cvec_set_center(distribution, centre.as_ptr());
        let parameters = unur_vnrou_new(distribution);
        unur_set_urng(parameters, unur_urng_new(next_uniform, Box::into_raw(Box::new(generator())).cast()));
        let sampler = unur_init(parameters);
        let fill = move |_: &mut Generator, out: &mut [[f64; N]]| {
            for point in out {
                unur_sample_vec(sampler, point.as_mut_ptr());
            }
        };
        (!sampler.is_null()).then(|| filling(fill))
    }
}

/// Each density with its support. One with a centre is given to VNROU too, whose search does not suit the others.
macro_rules! densities {
    ($($name:ident $support:tt $centre:expr, |$($x:ident),*| $density:expr;)*) => {
        $(sampler! { struct $name() { support: $support, density: |$($x),*| $density } })*

        fn formulas() {
            head(&["Density", "Variables", "Uniform draws", "VNROU / rvg", "Trials", "KiB", "`new`, ms", "`sample_once`, ms"]);
            $({
                const N: usize = [$(stringify!($x)),*].len();
                extern "C" fn density(point: *const f64, _: Handle) -> f64 {
                    // SAFETY: UNU.RAN passes a point of the distribution's dimension.
                    let point = unsafe { *point.cast::<[f64; N]>() };
                    let ([$($x),*], mut axis) = (point, 0..);
                    let mut is_in = |range: &dyn Fn(&f64) -> bool| range(&point[axis.next().unwrap()]);
                    if within!(is_in, $support) { $density } else { 0.0 }
                }
                let (sampler, centre, mut rng): (_, Option<[f64; N]>, _) = ($name::new().unwrap(), $centre, generator());
                let peer = centre.and_then(|centre| vnrou(density, centre));
                let (has_peer, report) = (peer.is_some(), sampler.report());
                let contestants = [uniform(), drawing(&sampler).repeated(50), peer.unwrap_or_else(uniform)];
                let [unit, own, peer] = race_for(31, contestants);
                let [new, one] = race_for(3, [once($name::new), once(|| $name::sample_once(&mut rng))]).map(|time| time / 1e6);
                println!(
                    "| {} | {N} | {:.0} | {} | {:.2} | {} | {new:.1} | {one:.2} |",
                    stringify!($name),
                    own / unit,
                    if has_peer { format!("{:.0}", peer / own) } else { String::new() },
                    report.expected_trials(),
                    report.table_bytes() >> 10,
                );
            })*
        }
    };
}

macro_rules! within {
    ($is_in:ident, ($($range:expr),*)) => { true $(&& $is_in(&|x| std::ops::RangeBounds::contains(&($range), x)))* };
}

densities! {
    Michel (0.0..1.0, -1.0..1.0) Some([0.7, 0.0]), |x, c| x * x * (3.0 - 2.0 * x + c * (1.0 - 2.0 * x));
    Banana (.., ..) Some([0.0; 2]), |x, y| (-x * x / 2.0 - 2.0 * (y - x * x).powi(2)).exp();
    Ring (.., ..) Some([2.0, 0.0]), |x, y| (-8.0 * ((x * x + y * y).sqrt() - 2.0).powi(2)).exp();
    Correlated (.., ..) Some([0.0; 2]), |x, y| (-(x * x - 1.98 * x * y + y * y) / 0.0398).exp();
    Dalitz (0.0..3.0, 0.0..3.0) Some([0.6, 0.8]), |s, t| if s + t < 3.0 && s * t * (3.0 - s - t) > 0.05 {
        1.0 / ((s - 0.6).powi(2) + 0.0135) + 0.3 / ((t - 0.8).powi(2) + 0.002) + 1.0
    } else {
        0.0
    };
    Cauchy (.., ..) None, |x, y| (1.0 + x * x - 1.2 * x * y + y * y).powf(-1.5);
    Funnel (.., ..) None, |v, x| (-v * v / 18.0 - v / 2.0 - x * x * (-v).exp() / 2.0).exp();
    Needle (.., ..) None, |x, y| (-x * x - y * y).exp() + 1e12 * (-1e12 * ((x - 3.3).powi(2) + y * y)).exp();
    Rings (-20.0..20.0, -20.0..20.0) Some([0.1; 2]), |x, y| (x * x + y * y).sqrt().sin().powi(2) / (x * x + y * y);
    Ridge (.., ..) None, |x, y| (-x * x / 2.0 - 1e8 * (x - y).powi(2)).exp();
    Normal3 (.., .., ..) Some([0.0; 3]), |x, y, z| (x * y + 0.5 * y * z - x * x - y * y - z * z).exp();
    Shell (.., .., ..) Some([2.0, 0.0, 0.0]), |x, y, z| (-8.0 * ((x * x + y * y + z * z).sqrt() - 2.0).powi(2)).exp();
    Normal4 (.., .., .., ..) Some([0.0; 4]), |x, y, z, w| (x * y + y * z + z * w - x * x - y * y - z * z - w * w).exp();
    Ball (-1.0..1.0, -1.0..1.0, -1.0..1.0, -1.0..1.0) Some([0.0; 4]), |x, y, z, w| if x * x + y * y + z * z + w * w < 1.0 { 1.0 } else { 0.0 };
    Tight4 (.., .., .., ..) Some([0.0; 4]), |x, y, z, w| (-x * x / 2.0 - 5.0 * ((y - x).powi(2) + (z - y).powi(2) + (w - z).powi(2))).exp();
}

sampler! {
    use rvg::math::{histogram_2d, interp_2d};

    struct Pixels(xs: &[f64], ys: &[f64], h: &[f32]) { support: (0.0..1.0, 0.0..1.0), density: |x, y| histogram_2d(x, y, xs, ys, h) }
    #[method(inverse)]
    struct Ordered(xs: &[f64], ys: &[f64], h: &[f32]) { support: (0.0..1.0, 0.0..1.0), density: |x, y| histogram_2d(x, y, xs, ys, h) }
    struct Smooth(xs: &[f64], ys: &[f64], v: &[f32]) { support: (0.0..1.0, 0.0..1.0), density: |x, y| interp_2d(x, y, xs, ys, v) }
}

/// Two binary searches over even pixels, as a renderer writes them.
fn by_searches(heights: &[f32], columns: usize) -> impl Fn(f64, f64) -> [f64; 2] {
    let totals = |row: &mut dyn Iterator<Item = f64>| -> Vec<f64> {
        [0.0]
            .into_iter()
            .chain(row)
            .scan(0.0, |sum, height| {
                *sum += height;
                Some(*sum)
            })
            .collect()
    };
    let rows: Vec<_> =
        heights.chunks(columns).map(|row| totals(&mut row.iter().map(|&height| height.into()))).collect();
    let marginal = totals(&mut rows.iter().map(|row| row[columns]));
    let search = |totals: &[f64], u: f64| {
        let (last, mass) = (totals.len() - 1, u * totals[totals.len() - 1]);
        let i = totals.partition_point(|&total| total <= mass).min(last) - 1;
        (i, (i as f64 + (mass - totals[i]) / (totals[i + 1] - totals[i])) / last as f64)
    };
    move |u, v| {
        let (i, x) = search(&marginal, u);
        [x, search(&rows[i], v).1]
    }
}

fn images() {
    head(&[
        "Image",
        "`histogram_2d`, ns",
        "Two searches / that",
        "/ `inverse`",
        "/ `interp_2d`",
        "`new`, ns a pixel",
        "Bytes a pixel",
    ]);
    for [rows, columns] in [[256, 128], [2048, 1024]] {
        let even = |count: usize| (0..count).map(|i| i as f64 / (count - 1) as f64).collect::<Vec<_>>();
        let [xs, ys, knots_x, knots_y] = [rows + 1, columns + 1, rows, columns].map(even);
        let heights: Vec<f32> =
            generator().random_iter::<f32>().take(rows * columns).map(|u| u.powi(4)).collect();
        let (new, searches) = (|| Pixels::new(&xs, &ys, &heights).unwrap(), by_searches(&heights, columns));
        let (pixels, ordered) = (new(), Ordered::new(&xs, &ys, &heights).unwrap());
        let smooth = Smooth::new(&knots_x, &knots_y, &heights).unwrap();
        let searching = filling(|rng, out| out.fill_with(|| searches(rng.random(), rng.random())));
        let contestants = [drawing(&pixels), searching, drawing(&ordered), drawing(&smooth)];
        let [own, searched, ordered, smooth] = race_for(15, contestants.map(|each| each.repeated(300)));
        println!(
            "| {rows} × {columns} | {own:.1} | {:.1} | {:.1} | {:.1} | {:.0} | {} |",
            searched / own,
            searched / ordered,
            searched / smooth,
            race_for(5, [once(new)])[0] / heights.len() as f64,
            pixels.report().table_bytes() / heights.len(),
        );
    }
}

pub fn run() {
    formulas();
    println!();
    images();
}

//! `histogram_2d` and `interp_2d`, against sums in plain Rust.

use crate::common::{Generator, assert_fits, assert_says, by_quadrature, generator, points_from};
use rand::RngExt;
use rand::distr::Distribution;
use rvg::math::{histogram_2d, interp_2d};
use rvg::sampler;

sampler! {
    struct Pixels(xs: &[f64], ys: &[f64], h: &[f32], from: f64, to: f64) {
        support: (from..to, ys[0]..ys[ys.len() - 1]),
        density: |x, y| rvg::math::histogram_2d(x, y, xs, ys, h),
    }
    #[method(inverse)]
    struct OrderedPixels(xs: &[f64], ys: &[f64], h: &[f32]) { support: (0.3..3.5, -1.0..2.0), density: |x, y| rvg::math::histogram_2d(x, y, xs, ys, h) }
    struct Sheet(xs: &[f64], ys: &[f64], v: &[f64]) { support: (0.3..3.5, -1.0..2.0), density: |x, y| rvg::math::interp_2d(x, y, xs, ys, v) }
    #[method(inverse)]
    struct OrderedSheet(xs: &[f64], ys: &[f64], v: &[f64]) { support: (0.3..3.5, -1.0..2.0), density: |x, y| rvg::math::interp_2d(x, y, xs, ys, v) }
    #[method(inverse)]
    struct Swapped(xs: &[f64], ys: &[f64], v: &[f64]) { support: (-1.0..2.0, 0.3..3.5), density: |y, x| rvg::math::interp_2d(x, y, xs, ys, v) }

    struct LitPixels(xs: &[f64], ys: &[f64], h: &[f32]) { support: (0.3..3.5, -1.0..2.0), density: |x, y| rvg::math::histogram_2d(x, y, xs, ys, h) * y.cos().abs() }
    struct LitSheet(xs: &[f64], ys: &[f64], v: &[f64]) { support: (0.3..3.5, -1.0..2.0), density: |x, y| rvg::math::interp_2d(x, y, xs, ys, v) * (-x).exp() }

    struct SheetRow(x: f64, xs: &[f64], ys: &[f64], v: &[f64]) { support: -1.0..2.0, density: |y| rvg::math::interp_2d(x, y, xs, ys, v) }
    struct SheetColumn(y: f64, xs: &[f64], ys: &[f64], v: &[f64]) { support: 0.0..4.0, density: |x| rvg::math::interp_2d(x, y, xs, ys, v) }
    struct PixelRow(x: f64, xs: &[f64], ys: &[f64], h: &[f32]) { support: -1.0..2.0, density: |y| rvg::math::histogram_2d(x, y, xs, ys, h) }
    struct PixelColumn(y: f64, xs: &[f64], ys: &[f64], h: &[f32]) { support: 0.0..4.0, density: |x| rvg::math::histogram_2d(x, y, xs, ys, h) }

    /// The density x·y, and x·y².
    #[method(inverse)]
    struct Saddle { support: (0.0..1.0, 0.0..1.0), density: |x, y| rvg::math::interp_2d(x, y, &[0.0, 1.0], &[0.0, 0.5, 1.0], &[0.0, 0.0, 0.0, 0.0, 0.5, 1.0]) }
    struct Steeper { support: (0.0..1.0, 0.0..1.0), density: |x, y| y * rvg::math::interp_2d(x, y, &[0.0, 1.0], &[0.0, 1.0], &[0.0, 0.0, 0.0, 1.0]) }
}

const XS: &[f64] = &[0.0, 1.0, 1.5, 4.0];
const YS: &[f64] = &[-1.0, 0.5, 2.0];
const HEIGHTS: &[f32] = &[1.0, 4.0, 0.0, 0.0, 2.5, 0.5];
const VALUES: &[f64] = &[1.0, 0.0, 3.0, 0.0, 0.0, 0.0, 5.0, 2.0, 0.0, 0.5, 1.0, 4.0];
const DRAWS: usize = 100_000;

/// The two tables, written apart from the library.
fn pixel(x: f64, y: f64) -> f64 {
    HEIGHTS[2 * (usize::from(x >= 1.0) + usize::from(x >= 1.5)) + usize::from(y >= 0.5)].into()
}

fn sheet(x: f64, y: f64) -> f64 {
    let tent = |knots: &[f64], i: usize, x: f64| {
        let foot = if x < knots[i] { knots.get(i.wrapping_sub(1)) } else { knots.get(i + 1) };
        foot.map_or(1.0, |foot| ((x - foot) / (knots[i] - foot)).max(0.0))
    };
    (0..12).map(|k| VALUES[k] * tent(XS, k / 3, x) * tent(YS, k % 3, y)).sum()
}

/// The integrals over squares of side 0.1 of the support, by Gauss's rule of two points, and their sum.
fn squares(f: fn(f64, f64) -> f64) -> (Vec<f64>, f64) {
    let nodes =
        |from: f64, i: u32| [-1.0, 1.0].map(|side| from + 0.1 * (f64::from(i) + 0.5 + side / 12f64.sqrt()));
    let square =
        |k: u32| nodes(0.3, k / 30).iter().flat_map(|&x| nodes(-1.0, k % 30).map(|y| f(x, y) / 400.0)).sum();
    let masses: Vec<f64> = (0..32 * 30).map(square).collect();
    let total = masses.iter().sum();
    (masses, total)
}

#[track_caller]
fn assert_fills(label: &str, f: fn(f64, f64) -> f64, draw: &dyn Fn(&mut Generator) -> [f64; 2]) {
    let ((masses, total), mut below) = (squares(f), 0.0);
    let mut row = |(k, mass): (usize, &f64)| {
        below += mass / total;
        [k as f64 + 0.5, below, f64::NAN]
    };
    let rows: Vec<_> = masses.iter().enumerate().map(&mut row).step_by(7).collect();
    assert_fits(label, &rows, DRAWS, &mut |rng| {
        let [x, y] = draw(rng);
        assert!(f(x, y) > 0.0, "{label}: {x} {y}");
        30.0 * (10.0 * (x - 0.3)).floor() + (10.0 * (y + 1.0)).floor()
    });
}

#[test]
fn the_functions_read_their_tables() {
    let mut rng = generator("functions");
    for _ in 0..1000 {
        let (x, y) = (rng.random_range(0.0..4.0), rng.random_range(-1.0..2.0));
        assert_eq!(histogram_2d(x, y, XS, YS, HEIGHTS), pixel(x, y));
        assert!((interp_2d(x, y, XS, YS, VALUES) - sheet(x, y)).abs() < 1e-14);
    }
    assert_eq!(interp_2d(4.0, 2.0, XS, YS, VALUES), 4.0);
    assert!(interp_2d(4.1, 0.0, XS, YS, VALUES).is_nan() && histogram_2d(1.0, 0.0, XS, YS, VALUES).is_nan());
}

#[test]
fn draws_fit_under_both_methods() {
    let (pixels, ordered) =
        (Pixels::new(XS, YS, HEIGHTS, 0.3, 3.5).unwrap(), OrderedPixels::new(XS, YS, HEIGHTS).unwrap());
    assert_fills("pixels", pixel, &|rng| pixels.sample(rng));
    assert_fills("ordered pixels", pixel, &|rng| ordered.sample(rng));
    assert!((pixels.pdf([2.0, 0.0]) - 2.5 / squares(pixel).1).abs() < 1e-13);
    let (plain, ordered) = (Sheet::new(XS, YS, VALUES).unwrap(), OrderedSheet::new(XS, YS, VALUES).unwrap());
    let swapped = Swapped::new(XS, YS, VALUES).unwrap();
    assert_fills("sheet", sheet, &|rng| plain.sample(rng));
    assert_fills("ordered sheet", sheet, &|rng| ordered.sample(rng));
    assert_fills("swapped", sheet, &|rng| {
        let [y, x] = swapped.sample(rng);
        [x, y]
    });
    for pdf in [plain.pdf([2.0, 0.1]), ordered.pdf([2.0, 0.1]), swapped.pdf([0.1, 2.0])] {
        assert!((pdf - sheet(2.0, 0.1) / squares(sheet).1).abs() < 1e-13);
    }
    assert!(plain.report().is_proved() && ordered.report().method() == "inverse");
    assert!(plain.check(&mut generator("sheet"), DRAWS).p_value() > 1e-4);
}

#[test]
fn a_table_may_be_part_of_a_formula() {
    let (pixels, lit) = (LitPixels::new(XS, YS, HEIGHTS).unwrap(), LitSheet::new(XS, YS, VALUES).unwrap());
    assert!(pixels.report().is_proved() && lit.report().is_proved());
    assert_fills("lit pixels", |x, y| pixel(x, y) * y.cos().abs(), &|rng| pixels.sample(rng));
    assert_fills("lit sheet", |x, y| sheet(x, y) * (-x).exp(), &|rng| lit.sample(rng));
    assert_fits("steeper", &points_from(f64::cbrt), DRAWS, &mut |rng| Steeper.sample(rng)[1]);
}

#[test]
fn quantiles_are_exact_and_keep_order() {
    for (u, v) in [(0.25, 0.81), (1e-12, 0.04), (0.0, 0.25), (1.0, 1.0), (0.5, 0.0)] {
        let [x, y] = Saddle.quantile([u, v]);
        assert!((x - f64::sqrt(u)).abs() < 1e-15 && (y - f64::sqrt(v)).abs() < 1e-15, "{x} {y}");
    }
    assert!(Saddle.quantile([1.5, 0.5])[0].is_nan() && Saddle.quantile([0.5, f64::NAN])[1].is_nan());
    let (pixels, sheet) =
        (OrderedPixels::new(XS, YS, HEIGHTS).unwrap(), OrderedSheet::new(XS, YS, VALUES).unwrap());
    let levels = || (0..=500).map(|i| f64::from(i) / 500.0);
    assert!(
        levels().map(|u| pixels.quantile([u, 0.3])[0]).is_sorted()
            && levels().map(|v| pixels.quantile([0.3, v])[1]).is_sorted()
    );
    assert!(
        levels().map(|u| sheet.quantile([u, 0.3])[0]).is_sorted()
            && levels().map(|v| sheet.quantile([0.3, v])[1]).is_sorted()
    );
    assert!(levels().all(|u| pixels.pdf(pixels.quantile([u, 1.0 - u])) > 0.0));
}

#[test]
fn either_coordinate_may_be_a_parameter() {
    macro_rules! assert_section {
        ($name:ident($at:expr, $values:expr), $range:expr, $f:expr) => {
            let (s, rows) = (
                $name::new($at, XS, YS, $values).unwrap(),
                by_quadrature($range.start, $range.end, |t| $f(t).ln()),
            );
            assert!(s.report().is_proved(), "{}", s.report());
            assert_fits(stringify!($name), &rows, DRAWS, &mut |rng| s.sample(rng));
            assert_fits("once", &rows, 5000, &mut |rng| {
                $name::sample_once(rng, $at, XS, YS, $values).unwrap()
            });
            assert!(
                $name::new(9.0, XS, YS, $values).is_err()
                    && $name::sample_once(&mut generator(""), -9.0, XS, YS, $values).is_err()
            );
        };
    }
    assert_section!(SheetRow(2.2, VALUES), -1.0..2.0, |y| sheet(2.2, y));
    assert_section!(SheetRow(4.0, VALUES), -1.0..2.0, |y| sheet(4.0, y));
    assert_section!(SheetColumn(0.1, VALUES), 0.0..4.0, |x| sheet(x, 0.1));
    assert_section!(PixelRow(0.5, HEIGHTS), -1.0..2.0, |y| pixel(0.5, y));
    assert_section!(PixelColumn(1.0, HEIGHTS), 0.0..4.0, |x| pixel(x, 1.0));
}

#[test]
fn a_large_image_takes_a_word_for_each_pixel() {
    let [xs, ys] = [2048, 1024].map(|count| (0..=count).map(f64::from).collect::<Vec<_>>());
    let mut heights = vec![1.0; 2048 * 1024];
    heights[700 * 1024 + 300] = 2048.0 * 1024.0 - 1.0;
    let (s, mut rng) = (Pixels::new(&xs, &ys, &heights, 0.0, 2048.0).unwrap(), generator("sun"));
    assert!(s.report().table_bytes() < 8 * heights.len() + (32 << 10));
    let hits = (0..10_000).filter(|_| s.sample(&mut rng).map(f64::floor) == [700.0, 300.0]).count();
    assert!((4750..5250).contains(&hits), "{hits}");
}

#[test]
fn bad_tables_are_refused() {
    let pixels = |xs: &[f64], h: &[f32], to: f64| Pixels::new(xs, YS, h, 0.0, to).map(drop);
    assert_says(pixels(XS, &HEIGHTS[1..], 4.0), &["`heights`", "length 5", "3 × 2"]);
    assert_says(pixels(&[0.0, 2.0, 1.5, 4.0], HEIGHTS, 4.0), &["`x_edges`", "out of order at index 2"]);
    assert_says(pixels(&[], HEIGHTS, 4.0), &["at least two"]);
    assert_says(pixels(XS, &[1.0, 1.0, 1.0, -1.0, 1.0, 1.0], 4.0), &["negative at (1.25, 1.25)"]);
    assert_says(pixels(XS, &[1.0, f32::INFINITY, 1.0, 1.0, 1.0, 1.0], 4.0), &["index 1", "finite"]);
    assert_says(pixels(XS, &[1.0, f32::NAN, 1.0, 1.0, 1.0, 1.0], 4.0), &["NaN"]);
    assert_says(pixels(XS, &[0.0; 6], 4.0), &["zero"]);
    assert_says(pixels(XS, HEIGHTS, 4.5), &["outside its table", "(4.5, "]);
    assert_says(LitPixels::new(&[0.0, 1.0, 1.5, 3.4], YS, HEIGHTS), &["undefined"]);
    assert_says(SheetRow::new(1.0, XS, YS, &VALUES[1..]), &["`values`", "4 × 3"]);
}

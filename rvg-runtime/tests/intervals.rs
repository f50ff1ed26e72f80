//! Every interval operation encloses the true values.

use rand::rngs::Xoshiro256PlusPlus as Generator;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rvg_runtime::{Bounds, Centred, Fused, Interval, Order, Real, Wide};

macro_rules! functions {
    ($($name:ident)*) => {
        const FUNCTIONS: &[&str] = &[$(stringify!($name)),*];

        fn apply<T: Real>(name: &str, x: T) -> T {
            match name {
                $(stringify!($name) => Real::$name(x),)*
                _ => x.pow(name.parse().unwrap()),
            }
        }
    };
}

functions!(exp exp_m1 ln ln_abs ln_1p ln_abs_exp_m1 softplus sigmoid cbrt abs sign floor sin cos tan asin acos atan sinh
    cosh tanh asinh acosh atanh gamma ln_gamma digamma trigamma tetragamma erf erfc ln_erfc inverse_mills inverse_mills_slope);
const POWERS: &[&str] = &["0", "1", "2", "3", "4", "7", "-1", "-2", "-3", "-4", "0.5", "1.5", "-0.5", "499"];

/// Whether an interval holds the exact sum of a float and a much smaller one.
fn holds(interval: Interval, value: f64, rest: f64) -> bool {
    interval.lo - value <= rest && rest <= interval.hi - value
}

fn number(rng: &mut Generator) -> f64 {
    let size = match rng.random_range(0..6) {
        0 => *[0.0, 1.0, 2.0, 5e-324, f64::MAX, std::f64::consts::FRAC_PI_2].choose(rng).unwrap(),
        1 => 10f64.powf(rng.random_range(-320.0..308.0)),
        2 => 10f64.powf(rng.random_range(-3.0..3.0)),
        _ => rng.random_range(0.0..4.0),
    };
    if rng.random() { size } else { -size }
}

/// An interval, and a point of it.
fn interval(rng: &mut Generator) -> (Interval, f64) {
    let x = number(rng);
    let mut three = [x, x, x].map(|x| {
        if rng.random_bool(0.4) { number(rng) } else { x * (1.0 - 0.1 * rng.random::<f64>().powi(9)) }
    });
    three.sort_by(f64::total_cmp);
    (Interval::new(three[0], three[2]), *three.choose(rng).unwrap())
}

#[test]
fn functions_enclose_their_true_values_tightly() {
    for line in include_str!("data/functions.txt").lines().skip(1) {
        let (name, numbers) = line.split_once(' ').unwrap();
        let [x, value, rest] =
            numbers.split(' ').map(|number| number.parse().unwrap()).collect::<Vec<f64>>()[..]
        else {
            panic!("{line}")
        };
        for enclosure in
            [apply(name, Interval::point(x)), apply(name, Wide::of(x)).into(), apply(name, Bounds::of(x)).0]
        {
            assert!(holds(enclosure, value, rest), "{line}: {enclosure:?}");
            assert!(enclosure.hi - enclosure.lo < 1e-9 * (value.abs() + 1e-4), "{line}: {enclosure:?}");
        }
    }
}

#[test]
fn functions_of_an_interval_enclose_those_of_its_points() {
    let mut rng = Generator::seed_from_u64(1);
    for name in FUNCTIONS.iter().chain(POWERS) {
        for _ in 0..5000 {
            let (over, x) = interval(&mut rng);
            let value = apply(name, x);
            for enclosure in
                [apply(name, over), apply(name, Wide::from(over)).into(), apply(name, Bounds(over)).0]
            {
                // The sign of an infinity at a pole is not defined.
                let pole = !value.is_finite() && (x == 0.0 || name.contains("gamma") || x.is_subnormal());
                let right = if value.is_nan() {
                    !enclosure.is_defined()
                } else {
                    enclosure.contains(value) && !enclosure.is_empty()
                };
                assert!(right || pole, "{name}({x:e}) = {value:e}, but {over:?} gives {enclosure:?}");
            }
        }
    }
}

#[test]
fn arithmetic_encloses_the_exact_results() {
    fn all<T: Real>(a: T, b: T, factor: f64) -> [T; 8] {
        [a + b, a - b, a * b, a / b, a.scale(factor), Real::max(a, b), a.select(b, -b), a.ln_add_exp(b)]
    }
    let mut rng = Generator::seed_from_u64(2);
    for _ in 0..100_000 {
        let ((a, x), (b, y)) = (interval(&mut rng), interval(&mut rng));
        // What rounding took from each result, by Knuth's two-sum and by fused multiplication.
        let lost = |p: f64, q: f64| (p - ((p + q) - ((p + q) - p))) + (q - ((p + q) - p));
        let rests = [
            lost(x, y),
            lost(x, -y),
            x.mul_add(y, -(x * y)),
            (-x / y).mul_add(y, x) / y,
            x.mul_add(y, -(x * y)),
            0.0,
            0.0,
            0.0,
        ];
        let (wide, bounds) = (all(Wide::from(a), Wide::from(b), y), all(Bounds(a), Bounds(b), y));
        for enclosures in [all(a, b, y), wide.map(Interval::from), bounds.map(|bounds| bounds.0)] {
            for (i, ((enclosure, value), rest)) in
                enclosures.into_iter().zip(all(x, y, y)).zip(rests).enumerate()
            {
                let right = if rest.is_finite() && value.is_finite() {
                    holds(enclosure, value, rest)
                } else {
                    enclosure.contains(value)
                };
                assert!(right || y == 0.0, "operation {i} on {x:e} and {y:e}: {enclosure:?}");
            }
        }
    }
}

#[test]
fn wide_intervals_come_back_from_overflow_and_underflow() {
    let mut rng = Generator::seed_from_u64(3);
    for _ in 0..2000 {
        let log = rng.random_range(360.0..700.0f64);
        let (x, one) = (Wide::of(log), Wide::of(1.0));
        let (huge, tiny) = (x.exp() * x.exp(), (-x).exp().pow(3.0));
        let results = [
            (huge + one).ln(),
            (huge - x.exp()).ln(),
            huge.ln_1p(),
            (huge.pow(2.0) * tiny).ln(),
            -tiny.exp_m1().ln(),
            x.scale(4.0).cosh().ln(),
            -tiny.sin().ln(),
        ];
        let expected = [2.0 * log, 2.0 * log, 2.0 * log, log, 3.0 * log, 4.0 * log - 2f64.ln(), 3.0 * log];
        for (result, expected) in results.map(Interval::from).into_iter().zip(expected) {
            assert!(result.contains(expected) && result.hi - result.lo < 1e-10, "{expected} in {result:?}");
        }
    }
}

const FUSED: [Fused; 11] = [
    Fused::LnExpM1,
    Fused::LnRising,
    Fused::Stirling,
    Fused::Compound,
    Fused::LnShift,
    Fused::LnSquare,
    Fused::LnErfcGap,
    Fused::ExpOver,
    Fused::LnOver,
    Fused::LnAngle,
    Fused::LnExpOver,
];
const ORDERS: [Order; 5] = [Order::Value, Order::Slope, Order::Curve, Order::LogSlope, Order::LogCurve];

#[test]
fn fused_functions_enclose_their_true_values_tightly() {
    for line in include_str!("data/fused.txt").lines().skip(1) {
        let words: Vec<&str> = line.split(' ').collect();
        let fused = FUSED.into_iter().find(|fused| format!("{fused:?}") == words[0]).unwrap();
        let [u, c] = [words[1], words[2]].map(|word| word.parse::<f64>().unwrap());
        for (order, word) in ORDERS.into_iter().zip(&words[3..]) {
            let value: f64 = word.parse().unwrap();
            let enclosure = Interval::point(u).fused(fused, order, c);
            assert!(enclosure.contains(value), "{order:?} of {line}: {enclosure:?}");
            // A derivative by u counts by what it adds to h, and the fused functions of any real u go with u².
            let unit = match order {
                _ if words.len() < 8 => 1.0 + u * u,
                Order::Slope => 1.0 / u,
                Order::Curve => 1.0 / (u * u),
                _ => 1.0 + c.abs(),
            };
            let point = u.fused(fused, order, c);
            assert!((point - value).abs() <= 1e-11 * (value.abs() + unit), "{order:?} of {line}: {point:e}");
        }
    }
}

#[test]
fn fused_functions_of_an_interval_enclose_those_of_its_points() {
    let mut rng = Generator::seed_from_u64(4);
    for (fused, order) in FUSED.into_iter().flat_map(|fused| ORDERS.map(|order| (fused, order))) {
        for _ in 0..4000 {
            let (mut over, mut u) = interval(&mut rng);
            if over.hi < 0.0 && rng.random() {
                (over, u) = (-over, -u);
            }
            let c = if rng.random() { number(&mut rng) } else { rng.random_range(0..30).into() };
            let (value, enclosure) = (u.fused(fused, order, c), over.fused(fused, order, c));
            // At a point, rounding can change the sign of this one, and the square of a huge u is infinite.
            let rounding = if order == Order::LogCurve { 1e-14 * (1.0 + c.abs()) } else { 1e-150 };
            let holds = enclosure.lo - rounding <= value && value <= enclosure.hi + rounding;
            let right = holds || !value.is_finite() || !enclosure.is_defined();
            assert!(
                right,
                "{order:?} of {fused:?}({u:e}, {c:e}) = {value:e}, but {over:?} gives {enclosure:?}"
            );
        }
    }
}

#[test]
fn gamma_fused_functions_come_back_from_overflow_and_underflow() {
    let ln_gamma_of_half = 0.5 * std::f64::consts::PI.ln();
    let half_ln_tau = 0.5 * std::f64::consts::TAU.ln();
    for (fused, log, expected) in [
        (Fused::LnRising, 2000.0, 1000.0),
        (Fused::LnRising, -2000.0, ln_gamma_of_half - 2000.0),
        (Fused::Stirling, 2000.0, half_ln_tau - 1000.0),
        (Fused::Stirling, -2000.0, 2000.0),
    ] {
        let result = Interval::from(Wide::of(log).exp().fused(fused, Order::Value, 0.5));
        assert!(result.contains(expected) && result.hi - result.lo < 1e-9, "{expected} in {result:?}");
    }
}

#[test]
fn enclosures_that_contradict_each_other_prove_nothing() {
    let one = Interval::point(1.0);
    assert_eq!(Interval::new(0.0, 2.0).meet(Interval::new(1.0, 3.0)), Interval::new(1.0, 2.0));
    assert_eq!(one.meet(Interval::new(1.0 + 1e-15, 1.0 + 2e-15)), Interval::new(1.0, 1.0 + 2e-15));
    for other in [Interval::point(1.001), Interval::new(-2.0, -1.9)] {
        let met = one.meet(other);
        assert_eq!([met.lo, met.hi], [f64::NEG_INFINITY, f64::INFINITY]);
    }
}

/// Whether two enclosures of one value have a number in common.
fn overlap(a: Interval, b: Interval) -> bool {
    let slack = 1e-12 * b.lo.abs().min(b.hi.abs()).min(1e300) + 1e-300;
    !b.is_defined() || (a.lo <= b.hi + slack && b.lo <= a.hi + slack)
}

#[test]
fn centred_forms_enclose_their_points() {
    /// Two functions of lines, joined so that parts of them cancel.
    fn formula<T: Real>(names: [&str; 3], [a, b, c]: [f64; 3], join: usize, x: T) -> T {
        let first = apply(names[0], x.scale(a) + T::of(b));
        let second = apply(names[1], x.pow(2.0) + T::of(c));
        let joined = [
            first - second,
            first * second,
            first / second,
            Real::max(first, second),
            first.ln_add_exp(second),
        ];
        apply(names[2], T::of(1.0) - joined[join]) + first.select(second, x)
    }
    let (mut rng, names) = (Generator::seed_from_u64(7), [FUNCTIONS, POWERS, POWERS].concat());
    for _ in 0..30_000 {
        let names = [(); 3].map(|()| *names.choose(&mut rng).unwrap());
        let numbers = [(); 3].map(|()| *[1.0, 1.0, -1.0, 0.0, 0.5, -3.0].choose(&mut rng).unwrap());
        let (join, near) = (rng.random_range(0..5), 10f64.powf(rng.random_range(-2.0..4.0)));
        let ends = [near, near * (1.0 + 4.0 * rng.random::<f64>().powi(8))];
        let [left, right] = if rng.random() { ends } else { [-ends[1], -ends[0]] };
        let centred = formula(names, numbers, join, Centred::over(left, right));
        let [first, last] = [left, right].map(|x| formula(names, numbers, join, Interval::point(x)));
        let label = format!("{names:?} {numbers:?} {join} on {left}..{right}: {first:?} {last:?}");
        assert!(overlap(centred.value, first) && overlap(centred.value, last), "{label}: {centred:?}");
        let chord = (last - first) / (Interval::point(right) - Interval::point(left));
        assert!(left == right || overlap(centred.slope, chord), "{label}: {centred:?}");
    }
}

#[test]
fn a_form_that_is_nan_narrows_nothing() {
    let (wide, nan) = (Interval::new(-3.0, 5.0), Interval::point(0.0) * Interval::point(f64::NAN));
    assert_eq!(wide.meet(nan), wide);
}

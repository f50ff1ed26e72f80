//! The functions that have constants or tables: their values are right, and their enclosures hold and are tight.

use rand::rngs::Xoshiro256PlusPlus as Generator;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rvg_runtime::{Function, Interval, Join, Knots, Numbers, Order, Real, Special, Wide};

const ORDERS: [Order; 3] = [Order::Value, Order::Slope, Order::Curve];
const SPECIAL: [Special; 7] = [
    Special::ScaledI,
    Special::ScaledK,
    Special::BesselJ,
    Special::Jinc,
    Special::LnGammaP,
    Special::LnGammaQ,
    Special::LnBetaInc,
];

struct Row {
    function: Special,
    u: f64,
    constants: [f64; 2],
    values: [f64; 3],
}

fn table() -> Vec<Row> {
    let row = |line: &str| {
        let (name, numbers) = line.split_once(' ').unwrap();
        let n: Vec<f64> = numbers.split(' ').map(|word| word.parse().unwrap()).collect();
        let function = SPECIAL.into_iter().find(|function| format!("{function:?}") == name).unwrap();
        Row { function, u: n[0], constants: [n[1], n[2]], values: [n[3], n[4], n[5]] }
    };
    include_str!("data/special.txt").lines().skip(1).map(row).collect()
}

#[test]
fn special_functions_have_their_true_values_in_tight_enclosures() {
    let mut wrong = Vec::new();
    for Row { function, u, constants: [a, b], values } in table() {
        for (power, (order, value)) in (0..).zip(ORDERS.into_iter().zip(values)) {
            let chosen = function.with(order, [a, b]);
            let (point, enclosure) = (chosen.at(u), chosen.over(Interval::point(u)));
            // A derivative counts by what it adds to a logarithm over a step of 1, or of u if that is less.
            let step = if function == Special::LnBetaInc { u.min(1.0 - u) } else { u.abs().min(1.0) };
            let size = value.abs() + (1.0 + a.abs().sqrt() + b) * step.powi(-power);
            let is_close =
                (point - value).abs() <= 1e-12 * size * (1.0 + a.abs()).powf(f64::from(power) / 2.0);
            let is_tight = enclosure.hi - enclosure.lo <= 1e-6 * size;
            if !(enclosure.contains(value) && (is_close && is_tight || size.is_infinite())) {
                wrong.push(format!(
                    "{order:?} of {function:?}({u:e}, {a}, {b}) = {value:e}: {point:e} {enclosure:?}"
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn special_functions_of_an_interval_enclose_the_true_values_inside() {
    let mut rng = Generator::seed_from_u64(1);
    for Row { function, u, constants, values } in table() {
        for _ in 0..12 {
            let mut reach = || {
                *[0.0, 1e-6, 0.01, 0.3, 2.0, 1e9, f64::INFINITY].choose(&mut rng).unwrap()
                    * rng.random::<f64>()
            };
            let [near, far] = [u / (1.0 + reach()), u * (1.0 + reach())];
            let over = Interval::new(near.min(far), near.max(far));
            for (order, value) in ORDERS.into_iter().zip(values) {
                let enclosure = Interval::from(Wide::from(over).apply(&function.with(order, constants)));
                assert!(
                    enclosure.contains(value),
                    "{order:?} of {function:?}{constants:?} at {u:e} in {over:?}: {enclosure:?}"
                );
            }
        }
    }
}

#[test]
fn special_functions_come_back_from_overflow_and_underflow() {
    let ln_tau = std::f64::consts::TAU.ln();
    for (function, log, expected) in [
        (Special::ScaledI, 2000.0, -0.5 * ln_tau - 2.5 * 2000.0),
        (Special::ScaledK, 2000.0, 0.5 * (ln_tau - 4f64.ln()) + 1.5 * 2000.0),
        (Special::LnGammaP, -2000.0, -4000.0 - 2f64.ln()),
    ] {
        let result = Interval::from(Wide::of(log).exp().apply(&function.with(Order::Value, [2.0, 0.0])));
        assert!(result.contains(expected) && result.hi - result.lo < 1e-7, "{expected} in {result:?}");
    }
}

#[test]
fn knots_enclose_their_values_and_their_changes() {
    let mut rng = Generator::seed_from_u64(2);
    for join in [Join::Line, Join::Power, Join::Level].repeat(300) {
        let mut places = vec![0.5];
        (0..8).for_each(|i| places.push(places[i] + [0.0, 0.1, 1.0][rng.random_range(0..3)]));
        places.push(20.0);
        let heights: Vec<f64> =
            (0..10).map(|_| [0.0, 1.0, 5.0 * rng.random::<f64>()][rng.random_range(0..3)]).collect();
        let knots = Knots {
            join,
            places: Numbers::of(&places),
            heights: Numbers::of(&heights[usize::from(join == Join::Level)..]),
        };
        knots.check().unwrap();
        for _ in 0..30 {
            let mut place =
                || if rng.random() { *places.choose(&mut rng).unwrap() } else { rng.random_range(0.5..5.0) };
            let mut three = [place(), place(), place()];
            three.sort_by(f64::total_cmp);
            let [a, u, b] = three;
            let functions = [0, 1, 2, 3].map(|order| knots.derivative(order, 0));
            let over = functions.each_ref().map(|function| function.over(Interval::new(a, b)));
            for (order, function) in functions.iter().enumerate() {
                assert!(over[order].contains(function.at(u)), "{knots:?} {order} {three:?}");
                if order < 3 && a < b {
                    let chord = (function.at(b) - function.at(a)) / (b - a);
                    let Interval { lo, hi, .. } = over[order + 1];
                    assert!(lo - 1e-9 <= chord && chord <= hi + 1e-9, "{knots:?} {order} {three:?}");
                }
            }
        }
    }
}

#[cfg(feature = "alloc")]
#[test]
fn tables_of_integrals_hold_the_closed_forms() {
    use rvg_runtime::{Antiderivative, Integrand};
    use std::f64::consts::PI;
    const INFINITY: f64 = f64::INFINITY;

    type Case = (fn(Wide) -> [Wide; 3], f64, [f64; 2], fn(f64) -> f64);
    let cases: [Case; 7] = [
        (|t| [t.cos(), -t.sin(), -t.cos()], 1.0, [-3.0, 30.0], |u| u.sin() - 1f64.sin()),
        (
            |t| [t.pow(-0.5), t.pow(-1.5).scale(-0.5), t.pow(-2.5).scale(0.75)],
            0.0,
            [0.0, INFINITY],
            |u| 2.0 * u.sqrt(),
        ),
        (|t| [t.pow(2.0), t.scale(2.0), Wide::of(2.0)], 0.0, [0.0, INFINITY], |u| u.powi(3) / 3.0),
        (|t| [(-t).exp(), -(-t).exp(), (-t).exp()], INFINITY, [0.0, INFINITY], |u| -(-u).exp()),
        (|t| [t.pow(-1.0), -t.pow(-2.0), t.pow(-3.0).scale(2.0)], 50.0, [0.0, 50.0], |u| (u / 50.0).ln()),
        (
            |t| {
                [
                    (t - Wide::of(PI)).sign(),
                    (t - Wide::of(PI)).dirac(),
                    (t - Wide::of(PI)).dirac() * t.unknown(),
                ]
            },
            0.0,
            [0.0, 40.0],
            |u| (u - PI).abs() - PI,
        ),
        (
            |t| {
                let z = (t - Wide::of(7.3)).scale(1e4);
                let bump = (-z.pow(2.0)).exp().scale(1e4);
                [bump + Wide::of(1.0), (z * bump).scale(-2e4), (z.pow(2.0).scale(4e8) - Wide::of(2e8)) * bump]
            },
            0.0,
            [0.0, 40.0],
            |u| u + 0.5 * PI.sqrt() * Real::erfc(1e4 * (7.3 - u)),
        ),
    ];
    let mut rng = Generator::seed_from_u64(3);
    for (i, (derivatives, fixed, range, truth)) in cases.into_iter().enumerate() {
        let integrand = Integrand {
            period: f64::INFINITY,
            cost: rvg_runtime::Cost::SLIGHT,
            value: &|t| derivatives(t)[0],
            derivatives: &derivatives,
            knots: 0.0,
            is_hazard: false,
        };
        let words = integrand.words(fixed, range).unwrap();
        let table = Antiderivative(&words);
        println!("case {i}: {} words", words.len());
        assert!(words.len() < 40_000, "case {i}");
        for _ in 0..2000 {
            let ordinary = rng.random();
            let u = if ordinary {
                rng.random_range(0.01..8.0)
            } else {
                10f64.powf(rng.random_range(-300.0..300.0))
            };
            let (u, other) = (u.min(range[1]), (u * rng.random_range(1.0..3.0)).min(range[1]));
            let (value, enclosure) = (truth(u), table.over(Interval::point(u)));
            let holds = |range: Interval| range.lo - 1e-15 <= value && value <= range.hi + 1e-15;
            assert!(
                holds(enclosure) && holds(table.over(Interval::new(u, other))),
                "case {i} at {u:e}: {enclosure:?}"
            );
            let size = value.abs() + u;
            let is_tight =
                enclosure.hi - enclosure.lo < 1e-4 * size && (table.at(u) - value).abs() < 1e-9 * size;
            assert!(is_tight || !ordinary, "case {i} at {u}: {value} and {} in {enclosure:?}", table.at(u));
        }
    }
}

#[test]
fn bessel_functions_of_their_order_match_mpmath_and_are_enclosed() {
    for line in include_str!("data/by_order.txt").lines() {
        let (name, numbers) = line.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        let (function, z, nu) =
            (if name == "I" { Special::IByOrder } else { Special::KByOrder }, numbers[0], numbers[1]);
        // The derivatives are differences, and a curvature at a point only guides searches.
        for (order, exact, error) in [
            (Order::Value, numbers[2], 1e-12),
            (Order::Slope, numbers[3], 1e-7),
            (Order::Curve, numbers[4], 1e-2),
        ] {
            let function = function.with(order, [z, 0.0]);
            let value: f64 = nu.apply(&function);
            assert!((value - exact).abs() <= error * (1.0 + exact.abs()), "{line}: {order:?} is {value}");
            for range in [Interval::point(nu), Interval::new(0.0, nu), Interval::new(nu, f64::MAX)] {
                // mpmath's differences leave a trace where the slope is zero.
                let enclosure = range.apply(&function);
                assert!(
                    enclosure.lo <= exact + 1e-30 && exact - 1e-30 <= enclosure.hi,
                    "{line}: {order:?} is in {enclosure:?}"
                );
            }
        }
    }
}

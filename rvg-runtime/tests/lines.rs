//! The Landau density and the Voigt profile: their values are right, and their enclosures hold and are tight.

use rand::rngs::Xoshiro256PlusPlus as Generator;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rvg_runtime::{Function, Interval, Order, Real, Special, Wide};

const ORDERS: [Order; 3] = [Order::Value, Order::Slope, Order::Curve];

#[test]
fn they_have_their_true_values_in_tight_enclosures() {
    let mut wrong = Vec::new();
    for line in include_str!("data/lines.txt").lines().skip(1) {
        let (name, numbers) = line.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|word| word.parse().unwrap()).collect();
        let ([u, a, b], values) = (*numbers.first_chunk().unwrap(), &numbers[3..]);
        let function = if name == "LnVoigt" { Special::LnVoigt } else { Special::LnLandau };
        // A derivative counts by what it adds to the logarithm over the width of the line, or over u if that is more.
        let step = u.abs().max(if function == Special::LnVoigt { a + b } else { 1.0 });
        for (power, (order, &value)) in (0..).zip(ORDERS.into_iter().zip(values)) {
            let chosen = function.with(order, [a, b]);
            let (point, enclosure) = (chosen.at(u), chosen.over(Interval::point(u)));
            let size = value.abs() + step.powi(-power) + 1e-300;
            let error = (point - value).abs() / size;
            let is_tight = enclosure.hi - enclosure.lo <= 1e-6 * size;
            if !(enclosure.contains(value) && error <= [1e-14, 1e-12, 1e-11][power as usize] && is_tight) {
                wrong.push(format!(
                    "{order:?} of {name}({u:e}, {a:e}, {b:e}) = {value:e}: {point:e} {enclosure:?}"
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn an_interval_encloses_the_values_inside_it() {
    let mut rng = Generator::seed_from_u64(1);
    for trial in 0..60_000 {
        let sigma = *[1.0, 1.0, 1.0, 0.0, 1e-30, 1e40].choose(&mut rng).unwrap();
        let least = *[-3.0, -3.0, -30.0, -330.0].choose(&mut rng).unwrap();
        let ratio = 10f64.powf(rng.random_range(least..3.0));
        let (function, scale, constants) = match trial % 3 {
            0 => (Special::LnLandau, 1.0, [0.0; 2]),
            _ if sigma == 0.0 => (Special::LnVoigt, 2.0, [0.0, 2.0]),
            _ => (Special::LnVoigt, sigma, [sigma, sigma * ratio]),
        };
        let u = scale
            * [1e-7, 1.0, 10.0, 100.0, 1e5, 1e200].choose(&mut rng).unwrap()
            * rng.random_range(-1.0..1.0);
        let mut reach = || {
            scale
                * [0.0, 1e-9, 1e-4, 0.01, 0.3, 5.0, 1e9, f64::INFINITY].choose(&mut rng).unwrap()
                * rng.random::<f64>()
        };
        let over = Interval::new(u - reach(), u + reach());
        for order in ORDERS {
            let chosen = function.with(order, constants);
            let (value, enclosure) = (chosen.at(u), chosen.over(over));
            assert!(
                enclosure.contains(value) && enclosure.is_defined(),
                "{order:?} of {function:?}{constants:?} at {u:e} is {value:e}, in {over:?}: {enclosure:?}"
            );
        }
    }
}

#[test]
fn their_tails_come_back_from_overflow() {
    for (function, sign, level) in
        [(Special::LnLandau, 1.0, 0.0), (Special::LnVoigt, -1.0, -std::f64::consts::PI.ln())]
    {
        let result =
            Interval::from(Wide::of(2000.0).exp().scale(sign).apply(&function.with(Order::Value, [1.0; 2])));
        assert!(result.contains(level - 4000.0) && result.hi - result.lo < 1e-7, "{result:?}");
    }
}

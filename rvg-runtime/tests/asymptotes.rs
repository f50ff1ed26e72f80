//! An asymptote's lines hold all along its path, and are as steep as they can be where terms cancel.

use rand::rngs::Xoshiro256PlusPlus as Generator;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rvg_runtime::{Asymptote, Fused, Interval, Order, Real, Special, Wide};

#[derive(Debug)]
enum Tree {
    X,
    Number(f64),
    Unary(&'static str, Box<Tree>),
    Power(f64, Box<Tree>),
    Fused(Fused, f64, Box<Tree>),
    Special(Special, [f64; 2], Box<Tree>),
    Binary(char, Box<Tree>, Box<Tree>),
}

macro_rules! functions {
    ($($name:ident)*) => {
        const FUNCTIONS: &[&str] = &[$(stringify!($name)),*];

        fn apply<T: Real>(name: &str, x: T) -> T {
            match name {
                $(stringify!($name) => Real::$name(x),)*
                _ => unreachable!(),
            }
        }
    };
}

functions!(exp exp_m1 ln ln_abs ln_1p ln_abs_exp_m1 softplus sigmoid cbrt abs sign floor sin cos tan asin acos atan sinh
    cosh tanh asinh acosh atanh gamma ln_gamma digamma trigamma erf erfc ln_erfc inverse_mills);

const NUMBERS: [f64; 12] = [1.0, 1.0, -1.0, 2.0, 0.5, -0.5, 3.0, 0.1, -2.5, 7.3, 40.0, 1e-3];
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
const SPECIAL: [Special; 5] =
    [Special::ScaledI, Special::ScaledK, Special::LnGammaP, Special::LnGammaQ, Special::LnBetaInc];

impl Tree {
    fn random(rng: &mut Generator, depth: usize) -> Box<Self> {
        let number = *NUMBERS.choose(rng).unwrap();
        let (kind, inner) = (rng.random_range(0..if depth == 0 { 3 } else { 16 }), depth.saturating_sub(1));
        Box::new(match kind {
            0 | 1 => Self::X,
            2 => Self::Number(number),
            3..=6 => Self::Unary(FUNCTIONS.choose(rng).unwrap(), Self::random(rng, inner)),
            7 | 8 => Self::Power(number, Self::random(rng, inner)),
            9 => Self::Fused(*FUSED.choose(rng).unwrap(), number, Self::random(rng, inner)),
            10 => {
                let order = *[0.0, -0.7, 0.2, 0.5, 1.0, 4.5].choose(rng).unwrap();
                Self::Special(*SPECIAL.choose(rng).unwrap(), [order, number.abs()], Self::random(rng, inner))
            }
            _ => {
                let operator = *['+', '+', '-', '-', '*', '*', '/', 'm', 'l', 's'].choose(rng).unwrap();
                Self::Binary(operator, Self::random(rng, inner), Self::random(rng, inner))
            }
        })
    }

    fn at<T: Real>(&self, x: T) -> T {
        match self {
            Self::X => x,
            Self::Number(number) => T::of(*number),
            Self::Unary(name, u) => apply(name, u.at(x)),
            Self::Power(exponent, u) => u.at(x).pow(*exponent),
            Self::Fused(fused, c, u) => u.at(x).fused(*fused, Order::Value, *c),
            Self::Special(special, constants, u) => u.at(x).apply(&special.with(Order::Value, *constants)),
            Self::Binary(operator, a, b) => {
                let (a, b) = (a.at(x), b.at(x));
                match operator {
                    '+' => a + b,
                    '-' => a - b,
                    '*' => a * b,
                    '/' => a / b,
                    'm' => a.max(b),
                    'l' => a.ln_add_exp(b),
                    _ => a.select(b, a.scale(-0.5)),
                }
            }
        }
    }
}

fn check(trees: usize) {
    let (mut rng, mut compared) = (Generator::seed_from_u64(1), 0);
    for _ in 0..trees {
        let depth = rng.random_range(1..5);
        let tree = Tree::random(&mut rng, depth);
        let (centre, size) =
            (*[0.0, 0.0, 1.0, -1.0, 2.7].choose(&mut rng).unwrap(), rng.random_range(-4.0..4.0f64));
        let (distance, kind) =
            (size.exp() * if rng.random_bool(0.7) { 1.0 } else { -1.0 }, rng.random_range(0..3));
        let (path, place): (_, &dyn Fn(Interval) -> Interval) = match kind {
            0 => (Asymptote::outwards(centre, distance), &|tau| tau.exp().scale(distance)),
            1 => (Asymptote::inwards(centre, distance), &|tau| (-tau).exp().scale(distance)),
            _ => (Asymptote::straight(centre, distance), &|tau| tau.scale(distance)),
        };
        let value = tree.at(path);
        for tau in [0.0, 0.01, 0.2, 0.7, 1.5, 3.0, 6.0, 12.0, 25.0, 60.0, 200.0] {
            let x = Wide::from(place(Interval::point(tau)) + Interval::point(centre));
            let truth = Interval::from(tree.at(x));
            let case = || {
                format!("{tree:?} on path {kind} by {centre}, {distance} at {tau}: {truth:?} and {value:?}")
            };
            assert!(!(value.is_defined() && truth.is_empty()), "{}", case());
            assert!(!(value.is_never_negative() && truth.is_defined() && truth.hi < -1e-9), "{}", case());
            for (form, truth) in [(value, truth), (value.ln_abs(), truth.ln_abs())] {
                for (line, truth) in [(form.ceiling(), truth), ((-form).ceiling(), -truth)] {
                    // The sign of an infinity at a pole is not defined.
                    let is_pole = !value.is_regular() && truth.lo > 700.0 && truth.hi == f64::INFINITY;
                    let Some(line) = line.filter(|_| truth.is_defined() && !is_pole) else { continue };
                    let slack = 1e-9 * (1.0 + line.start.abs() + line.slope.abs() * tau);
                    assert!(
                        truth.lo <= line.start + (line.slope + line.bend * tau) * tau + slack,
                        "{line:?} under {}",
                        case()
                    );
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 15 * trees, "only {compared}");
}

#[test]
fn lines_hold_all_along_the_path() {
    check(20_000);
}

#[test]
#[ignore = "takes a minute"]
fn lines_hold_for_millions_of_formulas() {
    check(3_000_000);
}

#[test]
fn leading_terms_cancel() {
    let (one, x) = (Asymptote::of(1.0), Asymptote::outwards(0.0, 70.0));
    let (root, near) = ((x * x + one).pow(0.5), Asymptote::inwards(1.0, -0.1));
    for (value, slope) in [
        (root - x, -1.0),
        (one - x / root, -2.0),
        (Asymptote::of(std::f64::consts::FRAC_PI_2) - x.atan(), -1.0),
        (((x + one).ln_gamma() - (x + one.scale(2.5)).ln_gamma()).exp(), -1.5),
        ((one - near.pow(4.0)).pow(-0.5), 0.5),
        (near.acos(), -0.5),
    ] {
        let line = value.ln().ceiling().unwrap_or_else(|| panic!("{value:?} for {slope}"));
        assert!((line.slope - slope).abs() < 1e-12, "{line:?} for {slope}");
    }
}

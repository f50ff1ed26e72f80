//! Rows and variants of the user's own types, which keep the proof.
#![allow(clippy::needless_range_loop, reason = "users write these")]

use crate::as_in_rust;

#[derive(Clone, Copy, PartialEq)]
enum Band {
    Red,
    Blue,
}

struct Star {
    flux: f64,
    visits: u32,
    band: Band,
    limit: Option<f32>,
}

impl Star {
    fn log(&self) -> f64 {
        self.flux.ln_1p()
    }
}

const STARS: &[Star] = &[
    Star { flux: 0.3, visits: 3, band: Band::Red, limit: None },
    Star { flux: 1.3, visits: 5, band: Band::Blue, limit: Some(0.5) },
];

fn gain(band: Band, visits: u32) -> f64 {
    f64::from(band as u32 + visits)
}

#[test]
fn a_slice_of_structs_is_data() {
    let sampler = as_in_rust!((stars: &[Star] = STARS) on 0.0..2.0, |x| {
        let mut h = 0.0;
        for star in stars {
            h -= (star.flux - x).powi(2) * (star.visits / 2) as f64 + star.log() * x / gain(star.band, star.visits);
            if let Some(limit) = star.limit { h += x * f64::from(limit); }
        }
        for Star { flux, band, .. } in stars.iter().skip(1) {
            h += match band { Band::Red => x, Band::Blue => -*flux * x };
        }
        for i in 0..stars.len() { h += x * f64::from(stars[i].band as u8); }
        h.exp()
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn rows_that_are_compared_or_passed_on_run_as_written() {
    fn bright(star: &Star, x: f64) -> f64 {
        star.flux * x
    }
    as_in_rust!((stars: &[Star] = STARS) on 0.0..2.0, |x| stars.iter().map(|star| bright(star, x)).sum::<f64>());
    as_in_rust!((stars: &[Star] = STARS, band: Band = Band::Blue) on 0.0..2.0, |x| {
        1.0 + stars.iter().filter(|star| star.band == band).map(|star| star.flux * x).sum::<f64>()
    });
}

#[test]
fn a_constant_from_outside_may_have_fields() {
    const LINES: [(f64, u32); 2] = [(0.5, 3), (1.5, 5)];
    let sampler = as_in_rust!(() on 0.0..2.0, |x| {
        let (first, star) = (LINES[0], &STARS[1]);
        let lines: f64 = LINES.iter().map(|&(at, n)| f64::from(n / 2) / (1.0 + (x - at).powi(2))).sum();
        lines + first.0 + star.flux * x
    });
    assert!(sampler.report().is_proved());
}

#[test]
fn variants_hold_numbers() {
    #[derive(Clone, Copy)]
    enum Law {
        Flat,
        Power(f64),
        Bump { at: f64, order: i32 },
    }
    for (given, edge) in
        [(Law::Flat, None), (Law::Power(1.3), Some(1.5)), (Law::Bump { at: 1.0, order: 5 }, None)]
    {
        let sampler = as_in_rust!((law: &Law = &given, cut: Option<f64> = edge) on 0.5..2.0, |x| {
            let shape = match law {
                Law::Flat => 1.0,
                Law::Power(index) => x.powf(-*index),
                Law::Bump { at, order } => (x - at).powi(order / 2),
            };
            match cut { Some(cut) if x > cut => 0.5 * shape, _ => shape }
        });
        assert!(sampler.report().is_proved());
    }
}

#[test]
fn a_variant_is_chosen_and_a_field_is_called() {
    struct Response {
        curve: fn(f64) -> f64,
    }
    as_in_rust!((is_red: bool = false, response: Response = Response { curve: f64::exp }) on 0.0..2.0, |x| {
        let band = if is_red { Band::Red } else { Band::Blue };
        gain(band, 2) + (response.curve)(x)
    });
}

#[test]
fn a_row_with_fields_is_not_read_as_a_number() {
    struct Pole(f64, f64);
    impl Pole {
        fn abs(&self) -> f64 {
            self.0.hypot(self.1)
        }
    }
    const POLES: [Pole; 2] = [Pole(3.0, 4.0), Pole(1.0, 0.5)];
    as_in_rust!(() on 0.0..2.0, |x| POLES.iter().map(|pole| pole.abs() * x + pole.0).sum::<f64>());
}

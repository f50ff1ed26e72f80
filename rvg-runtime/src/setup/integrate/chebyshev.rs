//! Chebyshev interpolation on −1..=1, and the polynomials that it gives.

use crate::draw::inversion::polynomial::TERMS;

/// The number of interpolation nodes. The interpolant's integral has one more coefficient.
pub const NODES: usize = TERMS - 1;
const DEGREE: usize = NODES - 1;

/// cos(πk / 16).
const fn cosine(k: usize) -> f64 {
    const QUARTER: [f64; 9] = [
        1.0,
        0.980_785_280_403_230_4,
        0.923_879_532_511_286_7,
        0.831_469_612_302_545_2,
        core::f64::consts::FRAC_1_SQRT_2,
        0.555_570_233_019_602_2,
        0.382_683_432_365_089_8,
        0.195_090_322_016_128_28,
        0.0,
    ];
    let k = k % 32;
    let k = if k > 16 { 32 - k } else { k };
    if k > 8 { -QUARTER[16 - k] } else { QUARTER[k] }
}

/// The nodes rise from −1 to 1.
pub const fn node(i: usize) -> f64 {
    -cosine(i)
}

/// `TRANSFORM[i][k]` is the weight of the value at node i in the coefficient of T_k.
static TRANSFORM: [[f64; TERMS]; NODES] = {
    let mut weights = [[0.0; TERMS]; NODES];
    let mut n = 0;
    while n < NODES * NODES {
        let (i, k) = (n / NODES, n % NODES);
        let halved = if i % DEGREE == 0 { 0.5 } else { 1.0 } * if k % DEGREE == 0 { 0.5 } else { 1.0 };
        weights[i][k] = cosine((DEGREE - i) * k) * halved * 2.0 / DEGREE as f64;
        n += 1;
    }
    weights
};

/// `POWERS[k][j]` is the coefficient of t^j in T_k.
static POWERS: [[f64; TERMS]; TERMS] = {
    let mut rows = [[0.0; TERMS]; TERMS];
    (rows[0][0], rows[1][1]) = (1.0, 1.0);
    let mut n = 2 * TERMS;
    while n < TERMS * TERMS {
        let (k, j) = (n / TERMS, n % TERMS);
        rows[k][j] = if j > 0 { 2.0 * rows[k - 1][j - 1] } else { 0.0 } - rows[k - 2][j];
        n += 1;
    }
    rows
};

fn combine(weights: &[f64], rows: &[[f64; TERMS]]) -> [f64; TERMS] {
    let mut sum = [0.0; TERMS];
    for (weight, row) in weights.iter().zip(rows) {
        let mut j = 0;
        while j < TERMS {
            sum[j] += weight * row[j];
            j += 1;
        }
    }
    sum
}

/// A sum of Chebyshev polynomials.
pub struct Series([f64; TERMS]);

impl Series {
    pub fn interpolating(values: &[f64; NODES]) -> Self {
        Self(combine(values, &TRANSFORM))
    }

    /// An estimate of the largest error of interpolation.
    pub fn error(&self) -> f64 {
        self.0[DEGREE].abs() + self.0[DEGREE - 1].abs()
    }

    /// The integral from −1, times `factor`.
    pub fn integral(&self, factor: f64) -> Self {
        let c = |k: usize| self.0.get(k).map_or(0.0, |&c| if k == 0 { 2.0 * c } else { c });
        let mut terms = [0.0; TERMS];
        for k in (1..TERMS).rev() {
            terms[k] = factor * (c(k - 1) - c(k + 1)) / (2 * k) as f64;
            terms[0] += if k % 2 == 0 { -terms[k] } else { terms[k] };
        }
        Self(terms)
    }

    pub fn at_one(&self) -> f64 {
        self.0.iter().rev().sum()
    }

    /// The coefficients of 1, t, t², …
    pub fn powers(&self) -> [f64; TERMS] {
        combine(&self.0, &POWERS)
    }
}

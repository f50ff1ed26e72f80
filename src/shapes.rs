//! The shapes that standard laws draw from. They are baked here, so each exists once in a program.

rvg_macros::shapes! {
    crate::__private;

    pub struct Normal { support: .., log_density: |z| -z * z / 2.0 }
    pub struct Exponential { support: 0.0.., log_density: |z| -z }
    pub struct Gumbel { support: .., log_density: |z| -z - (-z).exp() }
    pub struct Cauchy { support: .., density: |z| 1.0 / (1.0 + z * z) }
    pub struct Logistic { support: .., density: |z| sigmoid(z) * sigmoid(-z) }
    pub struct Laplace { support: .., log_density: |z| -z.abs() }
    pub struct Huber { support: .., log_density: |z| if z.abs() < 2.0 { -z * z / 2.0 } else { 2.0 - 2.0 * z.abs() } }
}

/// All of them.
pub struct Shapes;

impl rvg_runtime::laws::Shapes for Shapes {
    type Normal = Normal;
    type Exponential = Exponential;
    type Gumbel = Gumbel;
    type Cauchy = Cauchy;
    type Logistic = Logistic;
    type Laplace = Laplace;
    type Huber = Huber;
    const POISSON: &'static [f64] = &POISSON.0;
}

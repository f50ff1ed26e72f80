use rvg::sampler;

sampler! {
    struct Both { support: 0.0.., density: |t| (-t).exp(), hazard: |t| 1.0 }
    struct Rising { support: 0.0..1.0, survival: |t| t }
    struct Atom { support: 0.0.., survival: |t| if t < 2.0 { (-t).exp() } else { 0.0 } }
    struct Own(rate: fn(f64) -> f64) { support: 0.0.., hazard: |t| rate(t) }
}

fn main() {}

use rvg::sampler;

sampler! { struct S { support: 0.0.., density: |x| x.powf(-1.5) * (0.5 / x).exp() } }

fn main() {}

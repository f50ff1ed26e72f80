rvg::sampler! {
    struct Squares -> u64 { support: 0..1_000_000_000, pmf: |k| 1.0 + (k * k % 4) as f64 }
}

fn main() {}

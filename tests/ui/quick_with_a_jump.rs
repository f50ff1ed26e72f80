rvg::sampler! {
    #[quick]
    struct Inflated(q: f64) -> u32 { support: 0.., pmf: |k| q.powi(k as i32) * if k == 0 { 3.0 } else { 1.0 } }
}

fn main() {}

rvg::sampler! {
    struct Well { support: .., log_density: |x| -x.powi(4) }
}

fn main() {
    Well.quantile(0.5);
}

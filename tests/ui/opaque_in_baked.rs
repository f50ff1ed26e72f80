//! The compiler cannot run the user's function; `struct S()` builds at run time.

rvg::sampler! {
    struct S {
        support: ..,
        log_density: |x| my_energy(x),
    }
}

fn main() {}

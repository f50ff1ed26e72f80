//! What it costs to live with samplers: rebuilds and binaries beside rand_distr's, and flash with no `std`.

use crate::outside::Outside;
use crate::timing::head;
use std::process::Command;

const ROUNDS: usize = 7;
const PROGRAMS: [(&str, &str); 2] = [
    ("ours", include_str!("../programs/everyday.rs")),
    ("peer", include_str!("../programs/everyday_peer.rs")),
];
/// Those of `flash.rs`.
const KINDS: [(&str, &str); 11] = [
    ("small_normal", "A normal with fresh parameters, `kib = 4`"),
    ("choice", "A choice among three fresh weights"),
    ("baked_count", "A baked Poisson"),
    ("small_baked", "A baked double well, `kib = 4`"),
    ("inverted", "The same by `pinv`"),
    ("baked", "The same by `table`"),
    ("normal", "A normal with fresh parameters"),
    ("poisson", "A Poisson, likewise"),
    ("gamma", "A gamma, likewise"),
    ("concave", "A log-concave density that is no law, likewise"),
    ("wells", "A double well, likewise"),
];
const CORTEX: &str = "thumbv7em-none-eabihf";

pub fn everyday() {
    let outside = Outside::new("everyday", "", "rand = \"0.10\"\nrand_distr = \"0.6\"");
    outside.write("src/bin/empty.rs", "fn main() {}");
    head(&["Ten samplers", "rvg", "rand_distr", "Ratio"]);
    for profile in ["dev", "release"] {
        let mut least = [f64::INFINITY; 2];
        for round in 0..=ROUNDS {
            for (least, (name, source)) in least.iter_mut().zip(PROGRAMS) {
                outside.write(
                    &format!("src/bin/{name}.rs"),
                    &source.replace("from_u64(1)", &format!("from_u64({round})")),
                );
                let seconds =
                    outside.build(env!("CARGO"), |cargo| cargo.args(["--profile", profile, "--bin", name]));
                // The first round may find nothing to do.
                *least = if round == 0 { *least } else { least.min(seconds) };
            }
        }
        println!(
            "| Rebuild, `{profile}`, s | {:.2} | {:.2} | {:.1} |",
            least[0],
            least[1],
            least[0] / least[1]
        );
    }
    outside.build(env!("CARGO"), |cargo| cargo.args(["--release", "--bin", "empty"]));
    let added =
        |name: &str| (outside.size(&format!("release/{name}")) - outside.size("release/empty")) as f64 / 1e6;
    println!("| Added to the release binary, MB | {:.2} | {:.2} | |", added("ours"), added("peer"));
}

pub fn flash() {
    let profile = "[profile.release]\nopt-level = \"s\"\nlto = true\ncodegen-units = 1\npanic = \"abort\"";
    let outside = Outside::new("flash", ", default-features = false", profile);
    outside.write("src/main.rs", include_str!("../programs/flash.rs"));
    // Debian's own Rust comes with the source of `core`, from which it can build for any target.
    let cortex = |kind: &str| {
        outside.build("/usr/bin/cargo", |cargo| {
            cargo.args(["--release", "-Zbuild-std=core", "--target", CORTEX]).envs([
                ("KIND", kind),
                ("RUSTC", "/usr/bin/rustc"),
                ("RUSTC_BOOTSTRAP", "1"),
                ("RUSTFLAGS", "-Clinker=ld.lld -Clink-arg=--entry=main"),
            ])
        });
        loaded(&outside, &format!("{CORTEX}/release"))
    };
    let host = |kind: &str| {
        outside.build(env!("CARGO"), |cargo| {
            cargo.args(["--release", "--target", "host-tuple"]).env("KIND", kind)
        });
        loaded(&outside, "x86_64-unknown-linux-gnu/release")
    };
    let uniform = [cortex(""), host("")];
    head(&["Sampler", "Cortex-M4, KB", "x86-64, KB"]);
    for (kind, name) in KINDS {
        let [small, large] =
            [cortex(kind) - uniform[0], host(kind) - uniform[1]].map(|bytes| (bytes / 1e3).ceil());
        println!("| {name} | {small} | {large} |");
    }
}

/// The bytes of code and data in the program.
fn loaded(outside: &Outside, folder: &str) -> f64 {
    let output =
        Command::new("size").arg(outside.0.join("target").join(folder).join("outside")).output().unwrap();
    let table = String::from_utf8(output.stdout).unwrap();
    table.lines().nth(1).unwrap().split_whitespace().take(2).map(|bytes| bytes.parse::<f64>().unwrap()).sum()
}

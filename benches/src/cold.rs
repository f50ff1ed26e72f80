//! A debug build from nothing of an outside crate with one baked sampler, beside the same on the last release.

use crate::timing::head;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const LAST_RELEASE: &str = "190f9df";
const ROUNDS: usize = 3;
const PROGRAM: &str = "rvg::sampler! { struct S { support: .., log_density: |x| -x * x / 2.0 } }
    fn main() { use rvg::rand::*; println!(\"{}\", rngs::SmallRng::seed_from_u64(1).sample(S)); }";

/// Cargo compiles a dependency incrementally if it is given by a path, and not if it comes from git or a registry.
fn seconds(commit: &str, incremental: bool) -> f64 {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = root.join("target/cold").join(commit);
    let shell = |script: &str| {
        let mut command = Command::new("sh");
        command.args(["-ec", script]).env("CARGO_INCREMENTAL", if incremental { "1" } else { "0" });
        assert!(command.env_remove("CARGO_TARGET_DIR").current_dir(&folder).status().unwrap().success());
    };
    _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(folder.join("user/src")).unwrap();
    let manifest = "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[dependencies]\nrvg-sampler = { path = \"../rvg\" }\n";
    std::fs::write(folder.join("user/Cargo.toml"), manifest).unwrap();
    std::fs::write(folder.join("user/src/main.rs"), PROGRAM).unwrap();
    shell(&format!(
        "mkdir rvg; git -C ../../../.. archive {commit} | tar -xC rvg; cd user; cargo fetch --quiet"
    ));
    let start = Instant::now();
    shell("cd user; cargo build --quiet");
    start.elapsed().as_secs_f64()
}

pub fn run() {
    head(&["Dependency", "Build from nothing, s", "Over that of 190f9df"]);
    for (name, incremental) in [("as from git", false), ("by path", true)] {
        let mut least = [f64::INFINITY; 2];
        for _ in 0..ROUNDS {
            for (least, commit) in least.iter_mut().zip(["HEAD", LAST_RELEASE]) {
                *least = least.min(seconds(commit, incremental));
            }
        }
        println!("| {name} | {:.1} | {:.2} |", least[0], least[0] / least[1]);
    }
}

//! A crate outside the workspace, as a user would have it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

pub struct Outside(pub PathBuf);

impl Outside {
    /// `features` is what follows the path of rvg in its manifest, and `rest` what follows that line.
    pub fn new(name: &str, features: &str, rest: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let outside = Self(root.join("target").join(name));
        let dependency = format!("rvg-sampler = {{ path = {:?}{features} }}", root.parent().unwrap());
        let head = "[package]\nname = \"outside\"\nedition = \"2024\"\n[workspace]\n[dependencies]";
        outside.write("Cargo.toml", &format!("{head}\n{dependency}\n{rest}"));
        outside
    }

    pub fn write(&self, file: &str, text: &str) {
        let path = self.0.join(file);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    /// The seconds that a build takes. `adjust` may add to the command.
    pub fn build(&self, cargo: &str, adjust: impl FnOnce(&mut Command) -> &mut Command) -> f64 {
        let (start, mut command) = (Instant::now(), Command::new(cargo));
        command.args(["build", "--quiet", "--target-dir", "target"]).current_dir(&self.0);
        assert!(adjust(&mut command).status().unwrap().success());
        start.elapsed().as_secs_f64()
    }

    /// The bytes of a file under `target/`.
    pub fn size(&self, file: &str) -> u64 {
        self.0.join("target").join(file).metadata().unwrap().len()
    }
}

//! The scratch crate, in which batches of definitions are compiled and run.

use crate::generate::Definition;
use crate::source;
use serde_json::Value;
use std::collections::BTreeMap;
use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Kinds of outcome and their evidence, by seed.
pub type Findings = BTreeMap<u64, Vec<(String, String)>>;

pub const DOES_NOT_COMPILE: &str = "does not compile";

pub struct Scratch {
    root: PathBuf,
    /// How many sets of parameters a swept definition gets.
    sets: usize,
    /// Keeps another run of the tests from writing over the batches.
    _lock: fs::File,
}

impl Scratch {
    pub fn new(sets: usize, definitions: usize) -> Self {
        let (root, library) =
            (Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential"), env!("CARGO_MANIFEST_DIR"));
        fs::create_dir_all(root.join("judge")).unwrap();
        let lock = fs::File::create(root.join("lock")).unwrap();
        lock.lock().unwrap();
        let package = |name: &str| {
            format!(
                "[package]\nname = {name:?}\nedition = \"2024\"\n\
                 [dependencies]\nrvg-sampler.path = {library:?}\n"
            )
        };
        let judge = Path::new(library).join("tests/differential/judge/mod.rs");
        let judge = format!("{}libm = \"0.2\"\n[lib]\npath = {judge:?}\n", package("judge"));
        // Most of the time goes to compiling what the macro wrote, so optimising the macro pays only in a long run.
        let of_macro = u8::from(definitions >= 5000);
        let batches = format!(
            "{}judge.path = \"judge\"\n[workspace]\n\
             [profile.dev]\ndebug = false\nincremental = false\ndebug-assertions = false\noverflow-checks = true\n\
             codegen-units = 1\npackage.\"*\".codegen-units = 16\nbuild-override.opt-level = {of_macro}\n\
             package.judge.opt-level = 2\npackage.libm.opt-level = 2\npackage.rvg-runtime.opt-level = 2\n",
            package("batches")
        );
        fs::write(root.join("judge/Cargo.toml"), judge).unwrap();
        fs::write(root.join("Cargo.toml"), batches).unwrap();
        fs::copy(Path::new(library).join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
        Self { root, sets, _lock: lock }
    }

    /// Compiles the batches side by side, and then runs them so.
    pub fn judge(&self, mut batches: Vec<Vec<&Definition>>) -> Findings {
        let (mut findings, folder) = (Findings::new(), self.root.join("src/bin"));
        fs::remove_dir_all(&folder).ok();
        fs::create_dir_all(&folder).unwrap();
        let mut pending: Vec<usize> = (0..batches.len()).collect();
        while !pending.is_empty() {
            for &i in &pending {
                fs::write(folder.join(format!("batch{i}.rs")), source::batch(&batches[i])).unwrap();
            }
            pending = self.compile(&batches, &mut findings);
            for batch in &mut batches {
                batch.retain(|definition| !findings.contains_key(&definition.seed));
            }
        }
        std::thread::scope(|scope| {
            let spawn = |(i, batch): (usize, _)| scope.spawn(move || self.run(i, batch));
            let runs: Vec<_> = batches.iter().map(Vec::as_slice).enumerate().map(spawn).collect();
            findings.extend(runs.into_iter().flat_map(|run| run.join().unwrap()));
        });
        findings
    }

    /// Blames each compile error on a definition, and gives the batches that had any.
    fn compile(&self, batches: &[Vec<&Definition>], findings: &mut Findings) -> Vec<usize> {
        let output = Command::new(env!("CARGO"))
            .args([
                "build",
                "--offline",
                "--bins",
                "--keep-going",
                "--message-format=json",
                "--target-dir=target",
            ])
            .current_dir(&self.root)
            .output()
            .unwrap();
        let (mut failed, mut unexplained) = (Vec::new(), String::new());
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            let Ok(record) = serde_json::from_str::<Value>(line) else { continue };
            let message = &record["message"];
            if message["level"] != "error" {
                continue;
            }
            let blamed = || {
                let i: usize = record["target"]["name"].as_str()?.strip_prefix("batch")?.parse().ok()?;
                let (place, is_sampler) = message["spans"].as_array()?.iter().find_map(owner)?;
                Some((i, batches[i].get(place)?.seed, is_sampler))
            };
            let Some((i, seed, is_sampler)) = blamed() else {
                unexplained += message["rendered"].as_str().unwrap_or_default();
                continue;
            };
            let kind = if is_sampler { DOES_NOT_COMPILE } else { "the closure does not compile" };
            findings.entry(seed).or_insert_with(|| vec![(kind.into(), message["message"].to_string())]);
            failed.push(i);
        }
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() || !failed.is_empty(), "{unexplained}{stderr}");
        failed.sort_unstable();
        failed.dedup();
        failed
    }

    /// Runs a batch, and starts it again after a definition that kills it.
    fn run(&self, i: usize, batch: &[&Definition]) -> Findings {
        let program = self.root.join(format!("target/debug/batch{i}{EXE_SUFFIX}"));
        let (mut findings, mut done) = (Findings::new(), 0);
        while done < batch.len() {
            let output =
                Command::new(&program).args([done, self.sets].map(|n| n.to_string())).output().unwrap();
            for line in String::from_utf8_lossy(&output.stdout).lines() {
                match line.split_once('\t') {
                    Some((kind, why)) => {
                        findings.entry(batch[done].seed).or_default().push((kind.into(), why.into()))
                    }
                    None => done += 1,
                }
            }
            if let Some(definition) = batch.get(done) {
                let evidence =
                    format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr).trim());
                findings.entry(definition.seed).or_default().push(("hang or crash".into(), evidence));
                done += 1;
            }
        }
        findings
    }
}

/// The owner of a span, or of the macro call that it came from.
fn owner(span: &Value) -> Option<(usize, bool)> {
    let is_ours = Path::new(span["file_name"].as_str()?).starts_with("src/bin");
    let own = span["line_start"].as_u64().filter(|_| is_ours).and_then(|line| source::owner(line as usize));
    own.or_else(|| owner(&span["expansion"]["span"]))
}

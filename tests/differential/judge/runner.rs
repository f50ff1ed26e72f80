//! The `main` of a batch. It prints a line for each finding, and an empty line after each definition.

use super::{Finding, Judge};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// Generous, since the machine may be busy.
const PATIENCE: Duration = Duration::from_secs(60);
pub const DRAWS: usize = 10_000;

pub type Entry = (u64, fn(&Judge) -> Vec<Finding>);

static IS_ALIVE: AtomicBool = AtomicBool::new(true);

/// Tells the watch for a hang that one more case is done.
pub fn note_progress() {
    IS_ALIVE.store(true, Relaxed);
}

/// Judges the entries from the one that the first argument numbers, with as many sets as the second says. A hang ends
/// the process.
pub fn main(entries: &[Entry]) {
    let [first, sets] = [1, 2].map(|i| std::env::args().nth(i).unwrap().parse().unwrap());
    std::panic::set_hook(Box::new(|panic| print(("panic", panic.to_string()))));
    std::thread::spawn(|| {
        while IS_ALIVE.swap(false, Relaxed) {
            std::thread::sleep(PATIENCE);
        }
        eprintln!("no answer in {PATIENCE:?}");
        std::process::exit(1);
    });
    for &(seed, run) in &entries[first..] {
        let findings = std::panic::catch_unwind(|| run(&Judge { seed, draws: DRAWS, sets }));
        findings.into_iter().flatten().for_each(print);
        println!();
        note_progress();
    }
    std::process::exit(0);
}

fn print((kind, evidence): Finding) {
    println!("{kind}\t{}", evidence.replace('\n', " "));
}

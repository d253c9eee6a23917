//! Compiled into the mutated copy of the crate. `MUTANT` names the mutant that is on, and
//! `MUTANTS_REACHED` a file that gains the number of each that the process comes to.

use std::io::Write;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

const UNSEEN: u8 = 0;
const OFF: u8 = 1;
const ON: u8 = 2;

static STATES: [AtomicU8; 1 << 16] = [const { AtomicU8::new(UNSEEN) }; 1 << 16];

#[inline(always)]
pub(crate) fn on(mutant: u16) -> bool {
    let state = STATES[usize::from(mutant)].load(Relaxed);
    state != OFF && (state == ON || reach(mutant))
}

#[cold]
fn reach(mutant: u16) -> bool {
    if let Some(path) = std::env::var_os("MUTANTS_REACHED") {
        let log = std::fs::File::options().append(true).open(path);
        // Some tests forbid their programs to write.
        let _ = log.and_then(|mut log| log.write_all(format!("{mutant}\n").as_bytes()));
    }
    let on = std::env::var("MUTANT").is_ok_and(|wanted| wanted == mutant.to_string());
    STATES[usize::from(mutant)].store(if on { ON } else { OFF }, Relaxed);
    on
}

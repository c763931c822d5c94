//! A line on the terminal that shows a long run to be alive, and is wiped when the run ends.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// A run shorter than this shows nothing.
const INTERVAL: Duration = Duration::from_millis(400);

/// The solver's steps so far. Work that counts none shows only the time.
#[derive(Default)]
pub struct Steps(AtomicU64);

impl Steps {
    pub fn set(&self, steps: u64) {
        self.0.store(steps, Ordering::Relaxed);
    }
}

/// Runs `work`, with a progress line if standard error is a terminal.
pub fn during<T>(stage: &str, work: impl FnOnce(&Steps) -> T) -> T {
    if io::stderr().is_terminal() { shown_on(io::stderr(), stage, work) } else { work(&Steps::default()) }
}

/// The line is drawn by a thread of its own, since reading and checking have no callback.
fn shown_on<T>(mut screen: impl Write + Send, stage: &str, work: impl FnOnce(&Steps) -> T) -> T {
    let steps = &Steps::default();
    let start = Instant::now();
    thread::scope(|scope| {
        // Dropped when `work` returns or panics, which ends the thread.
        let (_running, ended) = mpsc::channel::<()>();
        let draw = move || -> io::Result<()> {
            let mut width = 0;
            while ended.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let mut line = format!("{stage}: {:.1} s", start.elapsed().as_secs_f64());
                if let steps @ 1.. = steps.0.load(Ordering::Relaxed) {
                    line += &format!(", {steps} steps");
                }
                width = width.max(line.len());
                screen.write_all(format!("\r{line:width$}").as_bytes())?;
            }
            if width == 0 { Ok(()) } else { screen.write_all(format!("\r{:width$}\r", "").as_bytes()) }
        };
        // The work matters more than the line: go on without it if no thread can be had.
        let _ = thread::Builder::new().spawn_scoped(scope, draw);
        work(steps)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{BufRead, BufReader, Read};

    #[test]
    fn long_work_shows_its_steps_and_leaves_a_blank_line() {
        let (reader, screen) = io::pipe().unwrap();
        let mut reader = BufReader::new(reader);
        let mut shown = Vec::new();
        shown_on(screen, "solving", |steps| {
            steps.set(42);
            while !shown.ends_with(b", 42 steps") {
                assert_ne!(reader.read_until(b's', &mut shown).unwrap(), 0);
            }
        });
        reader.read_to_end(&mut shown).unwrap();

        let shown = String::from_utf8(shown).unwrap();
        let [.., last, wipe, ""] = shown.split('\r').collect::<Vec<_>>()[..] else { panic!("{shown:?}") };
        assert!(last.starts_with("solving: "), "{shown:?}");
        assert_eq!(wipe, " ".repeat(last.len()));
    }
}

//! Times solving through the C interface, in *sorts*: the time of `sort_unstable` on as many random `u64` as
//! the instance has cost entries. Every sample is a new instance, with its own sort just before it.
//!
//! `cargo bench -- aims` runs one group. The table goes to standard output, and to speed.csv in Cargo's
//! temporary directory (target/tmp).

#[path = "../../tests/support/mod.rs"]
mod support;

mod case;
mod cases;
mod clock;
mod families;
mod gaps;
mod goods;
mod heap;
mod rules;
mod run;
mod schedules;
mod sparse;
mod sweep;

use case::Case;
use clock::timed;
use divan::Bencher;
use run::Input;
use std::cell::RefCell;
use std::fmt::Write;
use std::sync::Mutex;

struct Sample {
    seconds: f64,
    sorts: f64,
    steps: f64,
    /// The peak, as a part of 4 × the cost table + 64 bytes a chore + 512 an agent.
    memory: f64,
}

static RESULTS: Mutex<Vec<(&str, Case, Vec<Sample>)>> = Mutex::new(Vec::new());

fn measure(group: &'static str, bencher: Bencher, case: Case) {
    let (rng, entries) = (RefCell::new(fastrand::Rng::with_seed(1)), case.rows * case.chores);
    let allowance = (4 * 8 * entries + 64 * case.chores + 512 * case.agents) as f64;
    let mut samples = Vec::new();
    let prepare = || {
        let rng = &mut *rng.borrow_mut();
        let input = Input::new(case, None, rng);
        let mut words: Vec<u64> = (0..entries).map(|_| rng.u64(..)).collect();
        (input, timed(|| divan::black_box(&mut words).sort_unstable()).1)
    };
    bencher.with_inputs(prepare).bench_local_refs(|(input, sort)| {
        let ((steps, seconds), peak) = heap::with_peak(|| timed(|| input.run()));
        samples.push(Sample {
            seconds,
            sorts: seconds / *sort,
            steps: steps as f64,
            memory: peak as f64 / allowance,
        });
    });
    RESULTS.lock().unwrap().push((group, case, samples));
}

macro_rules! groups {
    ($($group:ident: $samples:literal),*) => {$(
        #[divan::bench(args = cases::$group(), sample_count = $samples, sample_size = 1, min_time = 0.3, max_time = 5)]
        fn $group(bencher: Bencher, case: Case) {
            measure(stringify!($group), bencher, case);
        }
    )*};
}

groups!(aims: 15, makespan: 9, planning: 9, doubles: 9, growth: 9, arrival: 5, odd: 5, cliffs: 3, greedy: 3);

#[divan::bench(sample_count = 1, sample_size = 1)]
fn sweep() {
    sweep::run();
}

#[divan::bench(sample_count = 1, sample_size = 1)]
fn gaps() {
    gaps::run();
}

#[divan::bench(sample_count = 1, sample_size = 1)]
fn schedules() {
    schedules::run();
}

#[divan::bench(sample_count = 1, sample_size = 1)]
fn goods() {
    goods::run();
}

#[divan::bench(sample_count = 1, sample_size = 1)]
fn sparse() {
    sparse::run();
}

/// `make bench-rules` runs this.
#[divan::bench(args = rules::cases(), sample_count = 1, sample_size = 1, ignore)]
fn rules(case: rules::Case) {
    rules::run(case);
}

/// The median and the largest.
fn summary(samples: &[Sample], of: fn(&Sample) -> f64) -> (f64, f64) {
    let mut values: Vec<f64> = samples.iter().map(of).collect();
    values.sort_by(f64::total_cmp);
    (values[values.len() / 2], values[values.len() - 1])
}

fn main() {
    divan::main();
    rules::report();
    if RESULTS.lock().unwrap().is_empty() {
        return;
    }
    let mut csv = String::from("group,case,ms,sorts\n");
    println!(
        "{:<64}{:>10}{:>8}{:>8}{:>6}{:>10}{:>8}",
        "case", "ms", "sorts", "worst", "aim", "steps", "memory"
    );
    for (group, case, samples) in RESULTS.lock().unwrap().iter().filter(|(.., samples)| !samples.is_empty()) {
        let (ms, (sorts, worst)) = (summary(samples, |s| 1e3 * s.seconds).0, summary(samples, |s| s.sorts));
        let (steps, memory) = (summary(samples, |s| s.steps).0, summary(samples, |s| 100.0 * s.memory).1);
        let aim = case.aim.map_or(String::new(), |aim| aim.to_string());
        let missed = if case.aim.is_some_and(|aim| sorts > aim) { "  missed" } else { "" };
        let name = format!("{group}: {case}");
        println!("{name:<64}{ms:>10.2} {sorts:>7.1} {worst:>7.1}{aim:>6}{steps:>10}{memory:>7.0}%{missed}");
        writeln!(csv, "{group},{case},{ms},{sorts}").unwrap();
    }
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/speed.csv"), csv).unwrap();
}

//! Looks for cliffs: places where ten times the input takes more than twenty times the time or the memory.
//!
//! Each ladder grows one thing by factors of ten, for every family of costs and both general solvers, from scratch
//! and with a previous plan and pins. `SWEEP=text` keeps the ladders whose first case has that text in its name.

use crate::case::{Case, Method};
use crate::clock::timed;
use crate::families::{ALL, Family};
use crate::heap;
use crate::run::Input;

const CLIFF: f64 = 20.0;
/// A case is measured on at least and at most so many instances, and on more until it has had this many seconds.
const SAMPLES: (usize, usize, f64) = (3, 9, 0.03);

/// What grows, and the cases in order.
fn ladders(method: Method, family: Family) -> [(&'static str, Vec<Case>); 7] {
    let ladder =
        |steps: u32, rung: &dyn Fn(usize) -> Case| (0..steps).map(|step| rung(10usize.pow(step))).collect();
    let case = |shape| Case::new(method, shape, family);
    [
        ("rows", ladder(3, &|times| case((3 * times, 300, 3000)))),
        (
            "rows of a fleet",
            ladder(3, &|times| Case { copies: 10_000, ..case((100 * times, 100 * times, 10)) }),
        ),
        ("agents", ladder(3, &|times| case((10, 100 * times, 10_000)))),
        ("chores", ladder(3, &|times| case((10, 100, 1000 * times)))),
        ("chores of many types", ladder(3, &|times| case((100, 100, 30 * times)))),
        ("copies", ladder(6, &|times| Case { copies: times as u64, ..case((10, 100, 100)) })),
        ("weights", ladder(5, &|times| Case { heaviest: 10 * times as u64, ..case((10, 100, 3000)) })),
    ]
}

/// The median seconds and peak bytes.
fn measure(case: Case) -> [f64; 2] {
    let (mut rng, mut samples) = (fastrand::Rng::with_seed(1), [Vec::new(), Vec::new()]);
    while samples[0].len() < SAMPLES.0
        || (samples[0].len() < SAMPLES.1 && samples[0].iter().sum::<f64>() < SAMPLES.2)
    {
        let input = Input::new(case, &mut rng);
        let ((_, seconds), bytes) = heap::with_peak(|| timed(|| input.run()));
        samples[0].push(seconds);
        samples[1].push(bytes as f64);
    }
    samples.map(|mut samples| {
        samples.sort_by(f64::total_cmp);
        samples[samples.len() / 2]
    })
}

pub fn run() {
    println!();
    let (wanted, mut steps, mut cliffs) = (std::env::var("SWEEP").unwrap_or_default(), 0, 0);
    for (method, family) in
        [Method::Solve, Method::EvenLoads].into_iter().flat_map(|it| ALL.map(|family| (it, family)))
    {
        for (grows, ladder) in ladders(method, family) {
            for (previous, pins) in [(false, false), (true, false), (true, true), (false, true)] {
                let cases: Vec<_> = ladder.iter().map(|&case| Case { previous, pins, ..case }).collect();
                if !cases[0].to_string().contains(&wanted) {
                    continue;
                }
                let figures: Vec<_> = cases.iter().map(|&case| measure(case)).collect();
                for (pair, case) in figures.windows(2).zip(&cases[1..]) {
                    let [time, memory] = [0, 1].map(|which| pair[1][which] / pair[0][which]);
                    steps += 1;
                    if time > CLIFF || memory > CLIFF {
                        cliffs += 1;
                        let ms = 1e3 * pair[1][0];
                        println!(
                            "ten times the {grows}: {time:.0} x the time ({ms:.1} ms), {memory:.0} x the memory, at {case}"
                        );
                    }
                }
            }
        }
    }
    println!("{cliffs} cliffs in {steps} steps");
}

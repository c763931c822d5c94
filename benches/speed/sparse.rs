//! Clusters in which each job runs on three machines: the time from the setter on, in sorts of the pairs, and at ten times the size.

use crate::clock::{now, timed};
use crate::heap::with_peak;
use crate::support::quality::figures::{largest, median};
use crate::support::request::Goal;
use crate::support::sparse::{Cluster, Machines};
use fairchore::Options;
use fastrand::Rng;
use std::ops::ControlFlow;

const SIZE: [usize; 2] = [2000, 20_000];
/// Ten times the size may take so many times as long.
const GROWTH: f64 = 20.0;
/// A call is given up after so many seconds, and its time is then infinite.
const PATIENCE: f64 = 8.0;

fn patiently<T>(call: impl FnOnce(&Options) -> fairchore::Result<T>) -> (Option<T>, f64) {
    let end = now() + PATIENCE;
    let progress = |_| if now() < end { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    match timed(|| call(&Options::new().progress(&progress))) {
        (_, PATIENCE..) => (None, f64::INFINITY),
        (outcome, seconds) => (Some(outcome.unwrap()), seconds),
    }
}

/// Medians of the seconds, the sorts, the megabytes, the seconds of `check`, and the makespan ÷ that of greedy and single moves.
fn measure(kind: Machines, goal: Goal, has_quotas: bool, scale: usize) -> [f64; 5] {
    let samples = (0..if scale == 1 && !has_quotas { 3 } else { 1 }).map(|seed| {
        let rng = &mut Rng::with_seed(100 + seed);
        let cluster = Cluster::draw(rng, kind, [scale * SIZE[0], scale * SIZE[1], 3]);
        let mut words = Vec::from_iter((0..3 * cluster.jobs.len()).map(|_| rng.u64(..)));
        let sort = timed(|| divan::black_box(&mut words).sort_unstable()).1;
        let solve = |options: &Options| {
            let mut instance = cluster.instance();
            if has_quotas {
                instance.set_quotas(None, Some(&vec![12; cluster.machines])).unwrap();
            }
            Ok((goal.solve(&instance, options)?, instance))
        };
        let ((solved, seconds), peak) = with_peak(|| patiently(solve));
        let Some((plan, instance)) = solved else { return [f64::INFINITY; 5] };
        let check = patiently(|options| instance.check_with(plan.shares(), options)).1;
        let makespan = largest(&cluster.loads(plan.shares())) / cluster.greedy_and_single_moves();
        [seconds, seconds / sort, peak as f64 / 1e6, check, makespan]
    });
    let samples = Vec::from_iter(samples);
    std::array::from_fn(|at| median(&Vec::from_iter(samples.iter().map(|it| it[at]))))
}

pub fn run() {
    println!(
        "\n{:<32}{:>8}{:>8}{:>6}{:>10}{:>10}{:>8}{:>8}{:>10}",
        "case", "ms", "sorts", "aim", "÷ greedy", "check ms", "growth", "MB", "of check"
    );
    for has_quotas in [false, true] {
        for (goal, aim) in [(Goal::Makespan, 100.0), (Goal::Fair, 1000.0)] {
            for kind in Machines::ALL {
                let [[seconds, sorts, _, check, makespan], large] =
                    [1, 10].map(|scale| measure(kind, goal, has_quotas, scale));
                let name = format!("{goal:?}, {kind:?}{}", if has_quotas { ", quotas" } else { "" });
                let (growth, megabytes, of_check) = (large[0] / seconds, large[2], large[3] / check);
                let missed = if (sorts > aim && !has_quotas) || growth > GROWTH || growth.is_nan() {
                    "  missed"
                } else {
                    ""
                };
                let (ms, check) = (1e3 * seconds, 1e3 * check);
                println!(
                    "{name:<32}{ms:>8.0}{sorts:>8.0}{aim:>6}{makespan:>10.3}{check:>10.0}{growth:>8.1}{megabytes:>8.0}{of_check:>10.1}{missed}"
                );
            }
        }
    }
}

//! The longest time between two progress calls, or between one and either end of the solve.

use crate::clock::now;
use crate::families::{Arrival, Family, table};
use fairchore::{Instance, Options, Result, Rows, Solution};
use std::ops::ControlFlow;
use std::sync::Mutex;

const ROWS: usize = 4;

fn instance(agents: usize, chores: usize) -> Result<Instance> {
    let rng = &mut fastrand::Rng::with_seed(1);
    let costs = table(Family::Uniform, Arrival::Random, ROWS, chores, rng);
    let row_of_agent: Vec<u32> = (0..agents).map(|agent| (agent % ROWS) as u32).collect();
    let mut instance = Instance::new(agents, chores)?;
    let costs: Vec<u64> = costs.into_iter().map(|cost| cost as u64).collect();
    instance.set_costs_u64(&costs, Rows::Shared { rows: ROWS, row_of_agent: &row_of_agent })?;
    instance.set_weights_u64(&(0..agents).map(|_| rng.u64(1..=10)).collect::<Vec<_>>())?;
    Ok(instance)
}

pub fn run() {
    println!();
    type Solver = fn(&Instance, &Options) -> Result<Solution>;
    let solvers: [(&str, Solver); 3] = [
        ("Solve", Instance::solve),
        ("EvenLoads", Instance::solve_even_loads),
        ("Makespan", Instance::solve_makespan),
    ];
    for (agents, chores) in [(1_000_000, 2_000_000), (10_000_000, 20_000_000)] {
        let instance = instance(agents, chores).unwrap();
        for (name, solver) in solvers {
            let start = now();
            let times = Mutex::new((start, 0.0));
            let progress = |_| {
                let ((last, longest), now) = (&mut *times.lock().unwrap(), now());
                (*last, *longest) = (now, f64::max(*longest, now - *last));
                ControlFlow::Continue(())
            };
            let _solution = solver(&instance, &Options::new().progress(&progress)).unwrap();
            let _ = progress(0);
            let (gap, all) = (times.lock().unwrap().1, now() - start);
            println!(
                "{name} {ROWS}x{agents}x{chores}: the longest gap is {gap:.2} s (aim 0.2), in {all:.1} s"
            );
        }
    }
}

//! Seeded tables like those that schedulers meet.

use super::table::Table;
use fastrand::Rng;

/// Whole numbers from 1 to 100.
pub fn even_sizes(rng: &mut Rng, chores: usize) -> Vec<f64> {
    (0..chores).map(|_| rng.u32(1..=100).into()).collect()
}

/// Whole numbers from 10 to about 10,000, as many in each doubling as in the next.
pub fn heavy_tailed_sizes(rng: &mut Rng, chores: usize) -> Vec<f64> {
    (0..chores).map(|_| (rng.u32(10 << 10..20 << 10) >> rng.u32(1..=10)).into()).collect()
}

/// Each type has a speed of its own, and is up to twice as slow on some chores as on others.
pub fn machine_types(rng: &mut Rng, sizes: &[f64], types: u32, agents: usize) -> Table {
    let row = |slowness| sizes.iter().map(|size| size * f64::from(slowness * rng.u32(100..=200))).collect();
    Table::new((1..=types).map(row).collect(), agents)
}

/// Which machines are in the same order of speed on every task.
#[derive(Clone, Copy, Debug)]
pub enum Consistency {
    All,
    EverySecond,
    None,
}

/// The recipe of Braun et al.: a task's baseline is uniform from 1 to `task_spread`, and each machine's time for it
/// is that times a factor uniform from 1 to `machine_spread`.
#[derive(Clone, Copy, Debug)]
pub struct Braun {
    pub consistency: Consistency,
    pub task_spread: f64,
    pub machine_spread: f64,
}

impl Braun {
    pub fn twelve_families() -> impl Iterator<Item = Self> {
        [Consistency::All, Consistency::EverySecond, Consistency::None].into_iter().flat_map(|consistency| {
            [(3000.0, 1000.0), (3000.0, 10.0), (100.0, 1000.0), (100.0, 10.0)]
                .map(|(task_spread, machine_spread)| Self { consistency, task_spread, machine_spread })
        })
    }

    pub fn draw(self, rng: &mut Rng, machines: usize, tasks: usize) -> Table {
        let mut up_to = |spread: f64| 1.0 + (spread - 1.0) * rng.f64();
        let stride = match self.consistency {
            Consistency::All => 1,
            Consistency::EverySecond => 2,
            Consistency::None => machines,
        };
        let mut rows = vec![Vec::new(); machines];
        for _ in 0..tasks {
            let baseline = up_to(self.task_spread);
            let mut times: Vec<f64> = (0..machines).map(|_| baseline * up_to(self.machine_spread)).collect();
            let mut ordered: Vec<f64> = times.iter().copied().step_by(stride).collect();
            ordered.sort_by(f64::total_cmp);
            times.iter_mut().step_by(stride).zip(ordered).for_each(|(time, sorted)| *time = sorted);
            rows.iter_mut().zip(times).for_each(|(row, time)| row.push(time));
        }
        Table::new(rows, machines)
    }
}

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

/// How the times of machines that differ mainly in speed depart from size ÷ speed.
#[derive(Clone, Copy, Debug)]
pub enum Speeds {
    Rounded,
    Doubles,
    /// By up to this part either way.
    Noisy(f64),
    StartUp,
    Identical,
}

impl Speeds {
    pub const ALL: [Self; 6] =
        [Self::Rounded, Self::Doubles, Self::Noisy(0.02), Self::Noisy(0.05), Self::StartUp, Self::Identical];

    /// Sizes are from 10 to 1,000, and speeds from 1 to 4.
    pub fn draw(self, rng: &mut Rng, machines: usize, jobs: usize) -> Table {
        let sizes: Vec<f64> = (0..jobs).map(|_| rng.u32(10..=1000).into()).collect();
        let row = |_| {
            let (speed, start_up) = (1.0 + 3.0 * rng.f64(), 20.0 * rng.f64());
            let time = |&size: &f64| match self {
                Self::Rounded => (size / speed).round(),
                Self::Doubles => size / speed,
                Self::Noisy(part) => size / speed * (1.0 + part * (2.0 * rng.f64() - 1.0)),
                Self::StartUp => start_up + size / speed,
                Self::Identical => size,
            };
            sizes.iter().map(time).collect()
        };
        Table::new((0..machines).map(row).collect(), machines)
    }
}

/// Identical machines, each of which has `load` in a hidden plan of three jobs for each.
pub fn planted(rng: &mut Rng, machines: usize, load: u32) -> Table {
    let mut sizes = Vec::new();
    for _ in 0..machines {
        let first = rng.u32(load / 10..load / 2);
        let second = rng.u32(load / 10..load - first - load / 10);
        sizes.extend([first, second, load - first - second].map(f64::from));
    }
    rng.shuffle(&mut sizes);
    Table::new(vec![sizes], machines)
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

//! Tables in which each job runs on a few machines.

use super::generate::pick;
use super::problem::Problem;
use fairchore::{Instance, Share};
use fastrand::Rng;

/// The library stores a table sparsely only if it has more entries than this.
const SMALL_TABLE: usize = 1 << 14;

impl Problem {
    /// Whether it is large, and nearly all its pairs are forbidden. It then goes through the sparse setters.
    pub fn is_sparse(&self) -> bool {
        let allowed = || (0..self.agents()).map(|it| self.row(it).iter().flatten().count()).sum::<usize>();
        self.agents() * self.chores() > SMALL_TABLE && self.agents() * self.chores() > 8 * allowed()
    }

    /// With most pairs forbidden, and now and then a history and rules.
    pub fn thinned(self, rng: &mut Rng) -> Self {
        let mut problem = if rng.u32(..4) == 0 { self.with_any_history(rng) } else { self }.unshared();
        for chore in
            (0..problem.chores()).filter(|&it| problem.pins.iter().all(|pin| pin.chore as usize != it))
        {
            let kept = pick(
                rng,
                &Vec::from_iter((0..problem.rows.len()).filter(|&it| problem.rows[it][chore].is_some())),
            );
            let others = problem.rows.iter_mut().enumerate().filter(|it| it.0 != kept && rng.u32(..3) > 0);
            others.for_each(|(_, row)| row[chore] = None);
        }
        if rng.bool() { problem.with_any_rules(rng).0 } else { problem }
    }

    /// With enough more chores, which nobody can do and which have no copies, to be sparse.
    pub fn padded(&self) -> Self {
        let (mut padded, chores) = (self.clone(), (SMALL_TABLE / self.agents() + 1).max(9 * self.chores()));
        padded.rows.iter_mut().for_each(|row| row.resize(chores, None));
        padded.copies.resize(chores, 0);
        if !padded.rules.caps.is_empty() {
            padded.rules.caps.resize(chores, 1);
        }
        if !padded.rules.group_of_chore.is_empty() {
            padded.rules.group_of_chore.resize(chores, fairchore::NO_GROUP);
        }
        padded
    }
}

/// How a job's costs differ between its machines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Machines {
    Identical,
    /// Size ÷ speed, in doubles.
    Related,
    /// The size, and up to half as much again.
    Noisy,
    Unrelated,
    HeavyTailed,
}

impl Machines {
    pub const ALL: [Self; 5] =
        [Self::Identical, Self::Related, Self::Noisy, Self::Unrelated, Self::HeavyTailed];
}

pub struct Cluster {
    pub machines: usize,
    /// For each job, its machines with their costs.
    pub jobs: Vec<Vec<(usize, f64)>>,
}

impl Cluster {
    pub fn draw(rng: &mut Rng, kind: Machines, [machines, jobs, choices]: [usize; 3]) -> Self {
        let speeds = Vec::from_iter((0..machines).map(|_| 1.0 + 3.0 * rng.f64()));
        let mut job = |_| {
            let (size, mut pairs) = (f64::from(rng.u32(1..=1000)), Vec::<(usize, f64)>::new());
            while pairs.len() < choices {
                let machine = rng.usize(..machines);
                let cost = match kind {
                    Machines::Identical => size,
                    Machines::Related => size / speeds[machine],
                    Machines::Noisy => size * f64::from(rng.u32(100..=150)),
                    Machines::Unrelated => f64::from(rng.u32(1..=1000)),
                    Machines::HeavyTailed => (10.0 * rng.f64()).exp().floor(),
                };
                pairs.extend(pairs.iter().all(|it| it.0 != machine).then_some((machine, cost)));
            }
            pairs
        };
        Self { machines, jobs: Vec::from_iter((0..jobs).map(&mut job)) }
    }

    pub fn pairs(&self) -> (Vec<u32>, Vec<u32>, Vec<f64>) {
        let jobs = (0..).zip(&self.jobs);
        jobs.flat_map(|(job, pairs)| pairs.iter().map(move |&(machine, cost)| (machine as u32, job, cost)))
            .collect()
    }

    pub fn instance(&self) -> Instance {
        let (mut instance, (machines, jobs, costs)) =
            (Instance::new(self.machines, self.jobs.len()).unwrap(), self.pairs());
        instance.set_sparse_costs_f64(&machines, &jobs, &costs).unwrap();
        instance
    }

    pub fn loads(&self, plan: &[Share]) -> Vec<f64> {
        let mut loads = vec![0.0; self.machines];
        for share in plan {
            let (machine, cost) =
                self.jobs[share.chore as usize].iter().find(|it| it.0 == share.agent as usize).unwrap();
            loads[*machine] += cost * share.copies as f64;
        }
        loads
    }

    /// The makespan if the longest job goes first to where it ends earliest, and jobs then move singly for as long as that helps.
    pub fn greedy_and_single_moves(&self) -> f64 {
        let shortest = |job: usize| self.jobs[job].iter().fold(f64::INFINITY, |least, it| it.1.min(least));
        let mut order = Vec::from_iter(0..self.jobs.len());
        order.sort_by(|&a, &b| shortest(b).total_cmp(&shortest(a)));
        let (mut loads, mut places) = (vec![0.0; self.machines], vec![None::<(usize, f64)>; self.jobs.len()]);
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for &job in &order {
                let end = |it: &(usize, f64)| loads[it.0] + it.1;
                let best = *self.jobs[job].iter().min_by(|a, b| end(a).total_cmp(&end(b))).unwrap();
                if places[job].is_none_or(|now| end(&best) < loads[now.0] * (1.0 - 1e-9)) {
                    places[job].replace(best).into_iter().for_each(|old| loads[old.0] -= old.1);
                    (loads[best.0], has_moved) = (loads[best.0] + best.1, true);
                }
            }
        }
        loads.into_iter().fold(0.0, f64::max)
    }
}

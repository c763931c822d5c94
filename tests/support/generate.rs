//! Seeded instances and allocations.

use super::pins;
use super::problem::{Allocation, Problem, double, held, ratio, whole};
use fairchore::Share;
use fastrand::Rng;
use num_rational::BigRational;
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Costs {
    /// All are 1.
    Equal,
    /// All rows are the same but for their forbidden pairs, and some chores are free.
    Agreed,
    Ties,
    TwoValues,
    Zeros,
    Uniform,
    Correlated,
    /// Rows that are multiples of each other but for the rounding of doubles.
    SizeOverSpeed,
    Fractions,
    NearTwoTo64,
    /// Doubles with any exponent, subnormal ones too.
    WideDoubles,
    /// From 1 to 10^6, 10^12 or 10^18, so that payments change by orders of magnitude during a search.
    PowersOfTen,
    /// The doubles nearest to 0.1, 0.2 and so on, whose sums and ratios nearly tie.
    Tenths,
}

impl Costs {
    /// Those on which the plain oracle is quick.
    pub const NARROW: &[Self] = &[
        Self::Ties,
        Self::TwoValues,
        Self::Zeros,
        Self::Uniform,
        Self::Correlated,
        Self::SizeOverSpeed,
        Self::Fractions,
        Self::NearTwoTo64,
    ];
    /// Those within the paper's own assumptions, in small numbers.
    pub const POSITIVE: &[Self] =
        &[Self::Ties, Self::TwoValues, Self::Uniform, Self::Correlated, Self::Fractions];

    fn rows(self, rng: &mut Rng, rows: usize, chores: usize) -> Vec<Vec<Option<BigRational>>> {
        let sizes: Vec<u64> = (0..chores).map(|_| rng.u64(1..=12) * rng.u64(1..=12)).collect();
        let high = rng.u64(2..=9);
        let mut row = || {
            let speed = 0.5 + 4.0 * rng.f64();
            let mut cost = |size: u64| match self {
                Self::Equal => whole(1),
                Self::Agreed => whole(size % (high * high)),
                Self::Ties => whole(rng.u64(1..=3)),
                Self::TwoValues => whole(if rng.bool() { 1 } else { high }),
                Self::Zeros => whole(rng.u64(0..=high)),
                Self::Uniform => whole(rng.u64(1..=1_000_000)),
                Self::Correlated => whole(size * rng.u64(900..=1100)),
                Self::SizeOverSpeed => double(size as f64 / speed),
                Self::Fractions => ratio(rng.u64(1..=12), rng.u64(1..=12)),
                Self::NearTwoTo64 => whole(u64::MAX - rng.u64(1..=high)),
                Self::PowersOfTen => whole(10u64.pow(rng.u32(0..=6 * (high as u32 % 3 + 1)))),
                Self::Tenths => double(rng.u64(1..=high) as f64 / 10.0),
                Self::WideDoubles => double(f64::from_bits(rng.u64(1..=f64::MAX.to_bits()))),
            };
            sizes.iter().map(|&size| Some(cost(size))).collect()
        };
        (0..rows).map(|_| row()).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    Equal,
    Small,
    /// Powers of two from 1 to 2^63.
    Skewed,
    Fractions,
    Doubles,
}

impl Weights {
    pub const ALL: [Self; 5] = [Self::Equal, Self::Small, Self::Skewed, Self::Fractions, Self::Doubles];

    pub fn draw(self, rng: &mut Rng, agents: usize) -> Vec<BigRational> {
        let spread = pick(rng, &[4, 10, 63]);
        let mut weight = || match self {
            Self::Equal => whole(1),
            Self::Small => whole(rng.u64(1..=5)),
            Self::Skewed => whole(1 << rng.u32(0..=spread)),
            Self::Fractions => ratio(rng.u64(1..=7), rng.u64(1..=7)),
            Self::Doubles => double(0.1 * f64::from(rng.u32(1..=30))),
        };
        (0..agents).map(|_| weight()).collect()
    }
}

/// What to draw instances from. Tests change the fields of [`Recipe::SMALL`] that they care about.
#[derive(Clone, Debug)]
pub struct Recipe<'a> {
    pub agents: RangeInclusive<usize>,
    pub chores: RangeInclusive<usize>,
    /// At most this many rows, which the agents share.
    pub agent_types: usize,
    /// At most this many columns, which the chores repeat.
    pub chore_types: usize,
    pub costs: &'a [Costs],
    pub weights: &'a [Weights],
    pub copies: RangeInclusive<u64>,
    /// Whether to draw the number of digits of each count of copies evenly, rather than the count.
    pub uneven_copies: bool,
    /// The chance that a pair is forbidden. Each chore keeps an agent who can do it.
    pub forbidden: f64,
    /// Whether each agent's row is a multiple of the row that it shares: one type, at several speeds.
    pub scaled: bool,
    /// The chance that a chore has a pin, and again that it has one more.
    pub pinned: f64,
}

impl Recipe<'_> {
    pub const SMALL: Self = Self {
        agents: 1..=5,
        chores: 0..=8,
        agent_types: usize::MAX,
        chore_types: usize::MAX,
        costs: Costs::NARROW,
        weights: &Weights::ALL,
        copies: 1..=1,
        uneven_copies: false,
        forbidden: 0.0,
        scaled: false,
        pinned: 0.0,
    };

    pub fn draw(&self, rng: &mut Rng) -> Problem {
        let (agents, chores) = (rng.usize(self.agents.clone()), rng.usize(self.chores.clone()));
        let (row_count, column_count) = (agents.min(self.agent_types), chores.min(self.chore_types));
        let mut rows = pick(rng, self.costs).rows(rng, row_count, column_count);
        for column in 0..column_count {
            let able = rng.usize(..row_count);
            for (_, row) in rows.iter_mut().enumerate().filter(|&(row, _)| row != able) {
                row[column].take_if(|_| rng.f64() < self.forbidden);
            }
        }
        if column_count < chores {
            let columns = onto(rng, chores, column_count);
            for row in &mut rows {
                *row = columns.iter().map(|&column| row[column as usize].clone()).collect();
            }
        }
        let mut problem = Problem {
            rows,
            row_of_agent: onto(rng, agents, row_count),
            weights: pick(rng, self.weights).draw(rng, agents),
            copies: (0..chores).map(|_| self.draw_copies(rng)).collect(),
            pins: Vec::new(),
            history: Vec::new(),
            rules: Default::default(),
        };
        if self.scaled {
            problem = problem.unshared();
            for row in &mut problem.rows {
                let factor = ratio(rng.u64(1..=6), pick(rng, &[1, 1, 2, 3]));
                row.iter_mut().flatten().for_each(|cost| *cost *= &factor);
            }
        }
        if self.pinned > 0.0 {
            problem.pins = self.draw_pins(rng, &problem);
        }
        problem
    }

    /// In half of the instances, only the first few agents have pins: a pin shields its agent from envy.
    fn draw_pins(&self, rng: &mut Rng, problem: &Problem) -> Vec<Share> {
        let reach = if rng.bool() { problem.agents() } else { rng.usize(1..=problem.agents()) };
        let mut pins = Vec::new();
        for chore in held(&problem.copies) {
            let (mut able, mut left) = (problem.able(chore), problem.copies[chore]);
            able.retain(|&agent| agent < reach);
            while left > 0 && !able.is_empty() && rng.f64() < self.pinned {
                let some = rng.u64(1..=left);
                let copies = pick(rng, &[1, some, some.div_ceil(8), left]);
                pins.push(Share { agent: pick(rng, &able) as u32, chore: chore as u32, copies });
                left -= copies;
            }
        }
        rng.shuffle(&mut pins);
        pins
    }

    fn draw_copies(&self, rng: &mut Rng) -> u64 {
        let copies = rng.u64(self.copies.clone());
        if self.uneven_copies { copies >> rng.u32(..self.copies.end().ilog2()) } else { copies }
    }

    /// The instances of the first `count` seeds.
    pub fn sample(&self, count: u64) -> impl Iterator<Item = Problem> {
        (0..count).map(|seed| self.draw(&mut Rng::with_seed(seed)))
    }
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    rng.choice(choices).unwrap().clone()
}

/// `length` indices among which each of `0..targets` occurs; in order when there are no more than that.
fn onto(rng: &mut Rng, length: usize, targets: usize) -> Vec<u32> {
    let mut indices: Vec<u32> = (0..targets as u32).collect();
    if length > targets {
        indices.resize_with(length, || rng.u32(..targets as u32));
        rng.shuffle(&mut indices);
    }
    indices
}

/// Any allocation that keeps the pins and has no forbidden pair.
pub fn allocation(rng: &mut Rng, problem: &Problem) -> Allocation {
    let mut allocation = problem.pinned();
    for (chore, &copies) in problem.unpinned().copies.iter().enumerate() {
        let (able, mut left) = (problem.able(chore), copies);
        while left > 0 {
            let given = rng.u64(1..=left);
            allocation[pick(rng, &able)][chore] += given;
            left -= given;
        }
    }
    allocation
}

/// Moves one unpinned copy to any agent who may take it, which leaves a good allocation near a boundary.
pub fn nudge(rng: &mut Rng, problem: &Problem, allocation: &mut Allocation) {
    let Some(chore) = rng.choice(0..problem.chores()) else { return };
    let movable = pins::taken_from(problem, allocation);
    let holders: Vec<_> = (0..problem.agents()).filter(|&agent| movable[agent][chore] > 0).collect();
    if let Some(giver) = rng.choice(holders) {
        allocation[giver][chore] -= 1;
        allocation[pick(rng, &problem.able(chore))][chore] += 1;
    }
}

/// Every table of the given shape over `values`, with the given weights.
pub fn every_table(weights: &[u64], chores: usize, values: &[Option<u64>]) -> impl Iterator<Item = Problem> {
    (0..values.len().pow((weights.len() * chores) as u32)).map(move |mut code| {
        let mut next = || {
            let value = values[code % values.len()];
            code /= values.len();
            value.map(whole)
        };
        let rows = weights.iter().map(|_| (0..chores).map(|_| next()).collect()).collect();
        Problem::new(rows, weights.iter().copied().map(whole).collect())
    })
}

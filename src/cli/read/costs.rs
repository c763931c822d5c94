//! Gathers the costs in the smallest form that holds them exactly.
//!
//! The library keeps a whole number in 8 bytes and a fraction in 24, beside the copy that it is handed. So costs
//! are multiplied by their common denominator while that fits a word. That changes neither wEF1 nor fPO, and
//! [`Table::unscaled`](crate::table::Table::unscaled) undoes it for the output.

use crate::grammar::value::Value;
use crate::order::Order;
use fairchore::{BigInt, BigRational, FORBIDDEN, Instance, Rows};
use num_integer::Integer;
use num_traits::Signed;

pub enum Costs {
    /// Each cost times `scale`, the least number that makes them all whole.
    Whole {
        words: Vec<u64>,
        scale: u64,
        /// The last denominator, and `scale` over it. Most costs share it, and so need no division.
        last: (u64, u64),
    },
    /// A denominator of 0 marks a forbidden pair.
    Ratios(Vec<(u64, u64)>),
    Exact(Vec<Option<BigRational>>),
}

impl Costs {
    /// `room` is empty, and can hold all the costs.
    pub fn new(room: Vec<u64>) -> Self {
        Self::Whole { words: room, scale: 1, last: (1, 1) }
    }

    /// `None` is a forbidden pair.
    #[inline(always)]
    pub fn push(&mut self, cost: Option<&Value>) {
        if let (Self::Whole { words, last, .. }, Some(&Value::Small(above, below))) = (&mut *self, cost)
            && below == last.0
            && let Some(word) = times(above, last.1)
        {
            return words.push(word);
        }
        while self.try_push(cost).is_none() {
            self.widen();
        }
    }

    fn try_push(&mut self, cost: Option<&Value>) -> Option<()> {
        match (self, cost) {
            (Self::Whole { words, .. }, None) => words.push(FORBIDDEN),
            (Self::Whole { words, scale, last }, Some(&Value::Small(mut above, mut below))) => {
                if !scale.is_multiple_of(below) {
                    let common = (above % below).gcd(&below);
                    (above, below) = (above / common, below / common);
                    rescale(words, scale, below / below.gcd(scale))?;
                }
                *last = (below, *scale / below);
                words.push(times(above, last.1)?);
            }
            (Self::Ratios(ratios), None) => ratios.push((1, 0)),
            (Self::Ratios(ratios), Some(&Value::Small(above, below))) => ratios.push((above, below)),
            (Self::Exact(costs), _) => costs.push(cost.map(Value::to_rational)),
            (_, Some(Value::Big(_))) => return None,
        }
        Some(())
    }

    #[cold]
    fn widen(&mut self) {
        *self = match std::mem::replace(self, Self::Exact(Vec::new())) {
            Self::Whole { words, scale, .. } => Self::Ratios(
                words.into_iter().map(|word| (word, if word == FORBIDDEN { 0 } else { scale })).collect(),
            ),
            Self::Ratios(ratios) => {
                let cost = |(above, below)| (below != 0).then(|| Value::Small(above, below).to_rational());
                Self::Exact(ratios.into_iter().map(cost).collect())
            }
            exact => exact,
        };
    }

    /// What the library's costs are, over those of the table.
    pub fn scale(&self) -> u64 {
        if let Self::Whole { scale, .. } = *self { scale } else { 1 }
    }

    /// Whether there are both, and nothing else.
    pub fn are_ones_and_zeros(&self) -> bool {
        let Self::Whole { words, scale: 1, .. } = self else { return false };
        words.iter().all(|&word| word < 2) && words.contains(&0) && words.contains(&1)
    }

    pub fn least_positive(&self) -> Option<BigRational> {
        let ratio = |above: u64, below: u64| BigRational::new(above.into(), below.into());
        match self {
            Self::Whole { words, scale, .. } => words
                .iter()
                .filter(|&word| (1..FORBIDDEN).contains(word))
                .min()
                .map(|&word| ratio(word, *scale)),
            Self::Ratios(ratios) => {
                ratios.iter().filter(|it| it.0 > 0 && it.1 > 0).map(|it| ratio(it.0, it.1)).min()
            }
            Self::Exact(costs) => costs.iter().flatten().filter(|cost| cost.is_positive()).min().cloned(),
        }
    }

    /// The costs are so many rows, and then one more for each of those, which moves to the end of its row.
    pub fn join_column(&mut self, rows: usize) {
        fn join<T: Clone>(costs: &mut Vec<T>, rows: usize) {
            let (table, column) = costs.split_at(costs.len() - rows);
            let width = table.len() / rows;
            let row = |row: usize| table[row * width..][..width].iter().chain([&column[row]]);
            *costs = (0..rows).flat_map(row).cloned().collect();
        }
        match self {
            Self::Whole { words, .. } => join(words, rows),
            Self::Ratios(ratios) => join(ratios, rows),
            Self::Exact(costs) => join(costs, rows),
        }
    }

    /// Makes the highest the lowest, and so on between them. Returns their sum, if there are any.
    pub fn reflect(&mut self) -> Option<BigRational> {
        match self {
            Self::Whole { words, scale, .. } => {
                let allowed = words.iter().copied().filter(|&word| word != FORBIDDEN);
                let (low, high) = (allowed.clone().min()?, allowed.max()?);
                words
                    .iter_mut()
                    .filter(|word| **word != FORBIDDEN)
                    .for_each(|word| *word = high - *word + low);
                Some(BigRational::new(BigInt::from(low) + high, (*scale).into()))
            }
            Self::Ratios(_) => {
                self.widen();
                self.reflect()
            }
            Self::Exact(costs) => {
                let sum = costs.iter().flatten().min()? + costs.iter().flatten().max()?;
                costs.iter_mut().flatten().for_each(|cost| *cost = &sum - &*cost);
                Some(sum)
            }
        }
    }

    pub fn hand_to(self, instance: &mut Instance, shape: &Shape) -> fairchore::Result<()> {
        match (self, shape) {
            (Self::Whole { words, .. }, Shape::Rows(order, rows)) => {
                instance.set_costs_u64(&order.of_costs(words), *rows)
            }
            (Self::Whole { words, .. }, Shape::Listed([agents, chores])) => {
                instance.set_sparse_costs_u64(agents, chores, &words)
            }
            (Self::Ratios(ratios), Shape::Rows(order, rows)) => {
                let (above, below) = reduced(order.of_costs(ratios));
                instance.set_costs_ratio(&above, &below, *rows)
            }
            (Self::Ratios(ratios), Shape::Listed([agents, chores])) => {
                let (above, below) = reduced(ratios);
                instance.set_sparse_costs_ratio(agents, chores, &above, &below)
            }
            (Self::Exact(costs), Shape::Rows(order, rows)) => {
                instance.set_costs_exact(&order.of_costs(costs), *rows)
            }
            (Self::Exact(costs), Shape::Listed([agents, chores])) => {
                instance.set_sparse_costs_exact(agents, chores, &costs)
            }
        }
    }
}

/// Which cost is whose.
pub enum Shape<'a> {
    /// They are in rows, in the file's order.
    Rows(&'a Order, Rows<'a>),
    /// The agent and the chore of each.
    Listed([Vec<u32>; 2]),
}

/// How far a ratio was reduced on the way depends on the costs before it.
fn reduced(ratios: Vec<(u64, u64)>) -> (Vec<u64>, Vec<u64>) {
    ratios.into_iter().map(|(above, below)| (above / above.gcd(&below), below / above.gcd(&below))).unzip()
}

/// Changes nothing if a product does not fit. The scale at least doubles each time, so this is rare.
fn rescale(words: &mut [u64], scale: &mut u64, factor: u64) -> Option<()> {
    if factor > 1 {
        times(words.iter().copied().filter(|&word| word != FORBIDDEN).max().unwrap_or(0), factor)?;
        *scale = scale.checked_mul(factor)?;
        words.iter_mut().filter(|word| **word != FORBIDDEN).for_each(|word| *word *= factor);
    }
    Some(())
}

fn times(word: u64, factor: u64) -> Option<u64> {
    word.checked_mul(factor).filter(|&product| product != FORBIDDEN)
}

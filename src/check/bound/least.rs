//! A chore's least cost ÷ divisor over all types: its payment for rates, and its least load for speeds.

use crate::halt::Result;
use crate::instance::Costs;
use crate::number::{Estimate, Exact};
use crate::util::memory;
use alloc::vec::Vec;

/// Some type can do each chore that it is asked about.
pub(super) struct Least<'a> {
    costs: &'a Costs,
    divisors: &'a [Exact],
    inverses: Vec<Estimate>,
}

impl<'a> Least<'a> {
    /// The divisors are positive, and one for each type.
    pub fn new(costs: &'a Costs, divisors: &'a [Exact]) -> Result<Self> {
        let inverses = memory::collect(divisors.iter().map(|divisor| Estimate::ONE / divisor.estimate()))?;
        Ok(Self { costs, divisors, inverses })
    }

    /// One type's quotient, off by fewer than ten roundings. Infinite for a forbidden pair.
    #[inline]
    pub fn rough_at(&self, kind: usize, chore: usize) -> Estimate {
        self.costs.of_type(kind).estimate(chore) * self.inverses[kind]
    }

    pub fn rough(&self, chore: usize) -> Estimate {
        (0..self.divisors.len())
            .map(|kind| self.rough_at(kind, chore))
            .fold(Estimate::INFINITY, Estimate::min)
    }

    /// A type with the least quotient.
    pub fn kind(&self, chore: usize) -> usize {
        let kinds = 0..self.divisors.len();
        let (mut first, mut least, mut second) = (0, Estimate::INFINITY, Estimate::INFINITY);
        for kind in kinds.clone() {
            let rough = self.rough_at(kind, chore);
            if rough < second {
                (first, least, second) =
                    if rough < least { (kind, rough, least) } else { (first, least, rough) };
            }
        }
        if least.surely_below(second) {
            return first;
        }
        let near = kinds.filter(|&kind| !least.surely_below(self.rough_at(kind, chore)));
        near.min_by_key(|&kind| self.exact_at(kind, chore)).unwrap_or(first)
    }

    pub fn exact(&self, chore: usize) -> Exact {
        self.exact_at(self.kind(chore), chore)
    }

    fn exact_at(&self, kind: usize, chore: usize) -> Exact {
        &self.costs.of_type(kind).exact(chore) / &self.divisors[kind]
    }
}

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
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn rough_at(&self, ty: usize, chore: usize) -> Estimate {
        self.costs.of_type(ty).estimate(chore) * self.inverses[ty]
    }

    pub fn rough(&self, chore: usize) -> Estimate {
        self.costs.takers(chore).map(|ty| self.rough_at(ty, chore)).fold(Estimate::INFINITY, Estimate::min)
    }

    /// A type with the least quotient.
    pub fn ty(&self, chore: usize) -> usize {
        let types = self.costs.takers(chore);
        let (mut first, mut least, mut second) = (0, Estimate::INFINITY, Estimate::INFINITY);
        for ty in types.clone() {
            let rough = self.rough_at(ty, chore);
            if rough < second {
                (first, least, second) =
                    if rough < least { (ty, rough, least) } else { (first, least, rough) };
            }
        }
        if least.surely_below(second) {
            return first;
        }
        let near = types.filter(|&ty| !least.surely_below(self.rough_at(ty, chore)));
        near.min_by_key(|&ty| self.exact_at(ty, chore)).unwrap_or(first)
    }

    pub fn exact(&self, chore: usize) -> Exact {
        self.exact_at(self.ty(chore), chore)
    }

    fn exact_at(&self, ty: usize, chore: usize) -> Exact {
        &self.costs.of_type(ty).exact(chore) / &self.divisors[ty]
    }
}

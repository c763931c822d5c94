//! The four algorithms of Garg, Murhekar and Qin, "Weighted EF1 and PO Allocations with Few Types of
//! Agents or Chores", line by line in big rationals. They take positive costs and no forbidden pairs.

pub mod picking;
pub mod three_agent_types;
pub mod two_chore_types;

use num_rational::BigRational;
use num_traits::Zero;

/// What each agent earns per unit of weight, in full and without its best-paid chore.
pub struct Earnings {
    pub full: Vec<BigRational>,
    pub trimmed: Vec<BigRational>,
}

impl Earnings {
    /// `bundles` holds indices into `payments`.
    pub fn new(bundles: &[Vec<usize>], payments: &[BigRational], weights: &[BigRational]) -> Self {
        let (mut full, mut trimmed) = (Vec::new(), Vec::new());
        for (bundle, weight) in bundles.iter().zip(weights) {
            let total: BigRational = bundle.iter().map(|&chore| &payments[chore]).sum();
            let best = bundle.iter().map(|&chore| payments[chore].clone()).max();
            trimmed.push((&total - best.unwrap_or_else(BigRational::zero)) / weight);
            full.push(total / weight);
        }
        Self { full, trimmed }
    }

    pub fn least(&self) -> &BigRational {
        self.full.iter().min().unwrap()
    }

    pub fn least_earners(&self) -> Vec<usize> {
        let least = self.least();
        (0..self.full.len()).filter(|&agent| self.full[agent] == *least).collect()
    }

    pub fn big_earners(&self) -> Vec<usize> {
        let most = self.trimmed.iter().max().unwrap();
        (0..self.trimmed.len()).filter(|&agent| self.trimmed[agent] == *most).collect()
    }

    pub fn is_wpef1(&self) -> bool {
        self.trimmed.iter().all(|trimmed| self.full.iter().all(|full| trimmed <= full))
    }
}

/// The holder of each chore.
pub fn owners(bundles: &[Vec<usize>]) -> Vec<usize> {
    let holder = |chore| bundles.iter().position(|bundle| bundle.contains(&chore)).unwrap();
    (0..bundles.iter().map(Vec::len).sum()).map(holder).collect()
}

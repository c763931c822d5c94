//! Chooses, among the rates that fit an allocation, ones that prove a high bound on the largest load.
//!
//! The bound is a mean of the loads, in which each counts by weight ÷ rate. So it grows when the payments of the
//! nodes above the mean rise, as far as the others' edges let them.

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::market::graph::{Direction, Paths};
use crate::solve::market::search::Market;
use crate::solve::tuning::even_loads::{LEAST_RAISE, RAISES};
use crate::util::memory;
use alloc::vec::Vec;

/// The rise of a set that no edge leads to. Beside it, the others then count for next to nothing.
const UNLIMITED: i64 = 48;

/// What some agents are paid, and their weights ÷ their rates.
#[derive(Clone, Copy)]
struct Mean {
    pay: Estimate,
    weight: Estimate,
}

impl Mean {
    const EMPTY: Self = Self { pay: Estimate::ZERO, weight: Estimate::ZERO };

    fn with(self, other: Self, factor: Estimate) -> Self {
        Self { pay: self.pay + other.pay * factor, weight: self.weight + other.weight * factor }
    }

    fn load(self) -> Estimate {
        if self.weight > Estimate::ZERO { self.pay / self.weight } else { Estimate::ZERO }
    }

    fn of_all(means: impl Iterator<Item = Self>) -> Self {
        means.fold(Self::EMPTY, |all, mean| all.with(mean, Estimate::ONE))
    }
}

/// For each node. A type without a home counts where it would go, and not at all if it can do nothing.
fn means<N: Scalar>(market: &Market<N>, meter: &mut Meter) -> Result<Vec<Mean>> {
    let (priced, problem) = (market.priced(), market.priced().problem());
    let mut means = memory::filled(priced.scales().len(), Mean::EMPTY)?;
    for ty in 0..problem.model.types() {
        meter.spend(4 * problem.agents(ty).len())?;
        let (node, rate) = match priced.home(ty) {
            Some(node) => (node, priced.rate(ty)),
            None => {
                meter.spend(problem.row(ty).len())?;
                let rates = problem.row(ty).map(|(chore, cost)| (chore, cost.times(&priced.scales()[chore])));
                rates.fold((0, N::INFINITY), |least, next| if next.1 < least.1 { next } else { least })
            }
        };
        if rate < N::INFINITY {
            let pay = problem
                .agents(ty)
                .fold(N::ZERO, |sum, agent| sum.plus(&priced.total(agent).cost()))
                .estimate();
            means[node] = means[node]
                .with(Mean { pay, weight: problem.type_weight(ty) }, Estimate::ONE / rate.estimate());
        }
    }
    Ok(means)
}

/// The load that all would have if the pay were spread evenly. No allocation's largest load is less.
pub fn even_load<N: Scalar>(market: &Market<N>, meter: &mut Meter) -> Result<Estimate> {
    Ok(Mean::of_all(means(market, meter)?.into_iter()).load())
}

pub fn sharpen<N: Scalar>(market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
    let (mut means, problem) = (means(market, meter)?, market.priced().problem());
    let (mut paths, mut failures) = (Paths::new(market.priced())?, 0);
    for round in 0..RAISES {
        let bound = Mean::of_all(means.iter().copied()).load();
        let top = (0..means.len())
            .fold(0, |top, node| if means[node].load() > means[top].load() { node } else { top });
        // In turn all nodes above the mean, and the highest alone, which drags fewer low ones along.
        paths.start(market.priced(), Direction::Push, top);
        (0..means.len())
            .filter(|&node| round % 2 == 0 && node != top && means[node].load() > bound)
            .for_each(|node| paths.add_source(market.priced(), node));
        while paths.grow(market.priced(), market.pairs(), meter)?.is_some() {}

        // The means of the nodes from each place on, which a rise up to their distance leaves alone.
        let unreached = Mean::of_all(
            (0..means.len()).filter(|&node| paths.distance_of(node).is_none()).map(|node| means[node]),
        );
        let mut outside = memory::filled(paths.nodes().len() + 1, unreached)?;
        for place in (0..paths.nodes().len()).rev() {
            outside[place] = outside[place + 1].with(means[paths.node(place)], Estimate::ONE);
        }
        let far = paths.distance().times(&problem.guess(Estimate::scaled(1.0, UNLIMITED)));
        let (mut inside, mut best) = (Mean::EMPTY, (bound * Estimate::new(1.0 + LEAST_RAISE), None));
        for (place, outside) in outside.iter().enumerate() {
            let node = (place < paths.nodes().len()).then(|| paths.node(place));
            let rise = node.and_then(|node| paths.distance_of(node)).unwrap_or(&far);
            let load = outside.with(inside, rise.estimate()).load();
            if load > best.0 && (node.is_some() || unreached.weight > Estimate::ZERO) {
                best = (load, Some(rise));
            }
            inside = node.map_or(inside, |node| inside.with(means[node], Estimate::ONE / rise.estimate()));
        }
        let Some(rise) = best.1 else {
            failures += 1;
            if failures == 2 { break } else { continue }
        };
        failures = 0;
        for (node, scale) in paths.changes(rise) {
            means[node] =
                Mean::EMPTY.with(means[node], market.priced().scales()[node].estimate() / scale.estimate());
        }
        market.raise_payments(&paths, rise, meter)?;
    }
    market.audit();
    Ok(())
}

//! What a search is asked to do, and the arithmetic in which it reads its instance.

use crate::instance::{Model, PinnedCost};
use crate::number::{Estimate, Scalar, Stretch};

use core::ops::Range;

/// What is evened out.
#[derive(Clone, Copy, PartialEq)]
pub enum Objective {
    /// Levels, which makes the allocation wEF1.
    Fairness,
    /// Loads. The model's weights allow for the scale of each agent's row.
    EvenLoads,
    /// Loads too, but only as a start and for the rates: nobody will ask whether the allocation is fPO.
    Makespan,
}

pub struct Problem<'a, N: Scalar> {
    pub model: &'a Model,
    /// For each agent, or empty without pins or a history, which the search treats alike.
    pub pinned: &'a [PinnedCost],
    pub objective: Objective,
    pub precision: N::Precision,
}

impl<N: Scalar> Clone for Problem<'_, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N: Scalar> Copy for Problem<'_, N> {}

impl<'a, N: Scalar> Problem<'a, N> {
    pub fn one(&self) -> N {
        self.guess(Estimate::ONE)
    }

    pub fn guess(&self, estimate: Estimate) -> N {
        N::from_estimate(self.precision, estimate)
    }

    /// Whether there is no pin, no history and no forbidden pair.
    pub fn is_plain(&self) -> bool {
        self.pinned.is_empty() && !self.model.costs.table.values.has_infinite()
    }

    /// An entry of the cost table, by its index.
    #[inline]
    pub fn entry(&self, index: usize) -> N {
        N::read(self.precision, &self.model.costs.table.values, index)
    }

    #[inline]
    pub fn cost(&self, ty: usize, chore: usize) -> N {
        self.entry(self.model.costs.of_type(ty).index(chore))
    }

    /// What a copy adds to a total, given its entry: that cost, or for goods the value whose reciprocal it is.
    #[inline]
    pub fn amount_of(entry: N) -> N {
        match const { N::IS_FOR_GOODS } {
            false => entry,
            true if entry < N::INFINITY => entry.inverse(),
            true => N::ZERO,
        }
    }

    #[inline]
    pub fn amount(&self, ty: usize, chore: usize) -> N {
        Self::amount_of(self.cost(ty, chore))
    }

    /// The payment or the price of an amount. For goods the rates are reciprocals too.
    #[inline]
    pub fn paid(amount: &N, rate: &N) -> N {
        if const { N::IS_FOR_GOODS } { amount.times(rate) } else { amount.over(rate) }
    }

    /// Up to [`Scalar::STRETCH`] entries.
    #[inline]
    pub fn stretch(&self, places: Range<usize>) -> Stretch<'a, N> {
        N::read_stretch(self.precision, &self.model.costs.table.values, places.start, places.len())
    }

    /// A type's stored costs in runs of consecutive chores, each after its first chore.
    #[inline]
    pub fn stretches(self, ty: usize) -> impl Iterator<Item = (usize, Stretch<'a, N>)> {
        self.model
            .costs
            .of_type(ty)
            .runs(N::STRETCH)
            .map(move |(first, places)| (first, self.stretch(places)))
    }

    /// The same one by one.
    #[inline]
    pub fn row(self, ty: usize) -> impl ExactSizeIterator<Item = (usize, N)> {
        let row = self.model.costs.of_type(ty);
        row.chores().zip(row.places()).map(move |(chore, place)| (chore, self.entry(place)))
    }

    /// A chore's stored costs, each after its type.
    #[inline]
    pub fn column(self, chore: usize) -> impl ExactSizeIterator<Item = (usize, N)> {
        self.model.costs.column(chore).map(move |(ty, place)| (ty, self.entry(place)))
    }

    #[inline]
    pub fn agents(&self, ty: usize) -> Range<usize> {
        self.model.costs.agents_by_type.places(ty)
    }

    /// 1 ÷ the agent's weight.
    pub fn per_weight(&self, agent: usize) -> N {
        N::read(self.precision, &self.model.weights, agent).inverse()
    }

    pub fn type_weight(&self, ty: usize) -> Estimate {
        self.model.weight_of(self.model.costs.agents_by_type.members(ty))
    }

    /// What the agent's pinned copies and its history cost it.
    #[inline]
    pub fn pinned_cost(&self, agent: usize) -> N {
        match self.pinned {
            [] => N::ZERO,
            pinned => N::from_exact(self.precision, &pinned[agent].total),
        }
    }
}

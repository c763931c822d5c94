//! The first allocation at given rates: each chore to a type that attains its payment, and there to a least
//! earner.

mod agents;
mod types;

use super::bundles::Bundles;
use super::state::Account;
use crate::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::{NONE, memory};

pub(super) fn deal<'a, N: Scalar>(
    model: &'a Model,
    rates: &[N],
    accounts: &[Account<N>],
    meter: &mut Meter,
) -> Result<Bundles<'a>> {
    let mut shops = memory::collect(rates.iter().enumerate().map(|(kind, rate)| {
        let weight = N::from_estimate(model.weight_of(model.costs.agents_by_type.members(kind)));
        Shop { per_rate: N::ONE.over(rate), per_weight: N::ONE.over(&weight), cost: N::ZERO }
    }))?;
    let (holders, parts) = types::choose(model, &mut shops, meter)?;
    let whole = holders.iter().enumerate().filter(|&(_, &kind)| kind != NONE);
    let whole =
        whole.map(|(chore, &kind)| Portion { kind, chore: chore as u32, copies: model.copies.of(chore) });
    agents::choose(model, whole.chain(parts), shops, accounts, meter)
}

/// A type's copies of one chore.
struct Portion {
    kind: u32,
    chore: u32,
    copies: u64,
}

/// A type as a whole.
struct Shop<N> {
    per_rate: N,
    per_weight: N,
    /// Of the chores that it has been given and has not yet dealt to its agents.
    cost: N,
}

impl<N: Scalar> Shop<N> {
    #[inline]
    fn take(&mut self, model: &Model, kind: usize, chore: usize, copies: u64) {
        let cost = model.costs.of_type(kind).read::<N>(chore);
        self.cost = match copies {
            1 => self.cost.plus(&cost),
            _ => self.cost.plus(&cost.times(&N::from_count(copies))),
        };
    }

    #[inline]
    fn level(&self) -> N {
        self.cost.times(&self.per_rate).times(&self.per_weight)
    }
}

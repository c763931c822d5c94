//! Proves fPO in a smaller network, which is a relaxation: with like chores merged, and if that will do with like agents too.

use super::{Verdict, find_factors};
use crate::allocation::Allocation;
use crate::check::unpinned;
use crate::halt::Result;
use crate::instance::{Merged, MergedChores, Network};
use crate::meter::Meter;
use crate::number::Exact;
use alloc::vec::Vec;

/// A rate for each agent, or `None` if merging saves little or proves nothing. `guess` has factors near which to look; those of like agents may differ.
pub(super) fn rates(
    network: &Network,
    allocation: &Allocation,
    guess: Option<&[Exact]>,
    meter: &mut Meter,
) -> Result<Option<Vec<Exact>>> {
    let (costs, chores) = (&network.typed.costs, MergedChores::new(network, meter)?);
    let gathered = chores.as_ref().map(|it| it.gather(allocation.shares(), meter)).transpose()?;
    let (network, held) =
        (chores.as_ref().map_or(network, |it| &it.network), gathered.as_ref().unwrap_or(allocation));
    // Merged agents have the rows of their types.
    let by_agent = |factors: Vec<Exact>, place: &dyn Fn(usize) -> usize, meter: &mut Meter| {
        let rates = super::rates_of(&factors)?;
        meter.tabulate(costs.agents(), |agent| costs.in_units_of(agent, &rates[place(agent)]))
    };
    if guess.is_none()
        && let Some(agents) = Merged::new(network, Merged::AMPLE_MEMBERS, meter)?
        && let Some(factors) = find(&agents.network, &agents.gather(held.shares(), meter)?, None, meter)?
    {
        return by_agent(factors, &|agent| agents.class_of[agent] as usize, meter).map(Some);
    }
    if chores.is_none() {
        return Ok(None);
    }
    let of_type = |guess: &[Exact]| meter.tabulate(guess.len(), |it| costs.in_units_of(it, &guess[it]));
    let factors = find(network, held, guess.map(of_type).transpose()?.as_deref(), meter)?;
    factors.map(|factors| by_agent(factors, &|agent| agent, meter)).transpose()
}

fn find(
    network: &Network,
    held: &Allocation,
    guess: Option<&[Exact]>,
    meter: &mut Meter,
) -> Result<Option<Vec<Exact>>> {
    let unpinned = unpinned(&network.model, held, meter)?;
    Ok(match find_factors(network, held, unpinned.as_ref().unwrap_or(held), guess, None, meter)? {
        Verdict::Factors(factors) => Some(factors),
        _ => None,
    })
}

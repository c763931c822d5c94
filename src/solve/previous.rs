//! Cuts a previous plan down to what still fits the instance.

use crate::allocation::Allocation;
use crate::instance::{Model, Reduction};
use crate::meter::Meter;
use crate::util::memory;
use crate::{Result, Share};
use alloc::vec::Vec;

/// Unpinned copies on pairs that are allowed, and no more of a chore than there are. Agents are numbered as in
/// the reduction.
pub(super) struct Fitting {
    /// Of the reduction's chores, and sorted by them.
    pub paid: Vec<Share>,
    /// Of free chores, with agents for whom they are free.
    pub free: Vec<Share>,
}

/// Also takes the copies in [`Fitting::free`] off the reduction's list.
pub(super) fn fit(
    plan: &Allocation,
    original: &Model,
    reduction: &mut Reduction,
    meter: &mut Meter,
) -> Result<Fitting> {
    let unpinned = original.pins.as_ref().map(|pins| plan.without(pins, meter)).transpose()?;
    let mut shares =
        by_chore(unpinned.as_ref().unwrap_or(plan).shares(), original.chores(), &reduction.places()?, meter)?;
    let (model, mut free) = (&reduction.seated, Vec::new());
    let has_forbidden = model.costs.table.values.has_infinite();
    let (mut kept, mut next_free) = (0, 0);
    for group in shares.chunk_by_mut(|a, b| a.chore == b.chore) {
        meter.work(group.len())?;
        let chore = group[0].chore;
        next_free += reduction.free[next_free..].iter().take_while(|it| it.0 < chore).count();
        let is_free = reduction.free.get(next_free).is_some_and(|it| it.0 == chore);
        for share in group.iter_mut().filter(|_| is_free || has_forbidden) {
            let row = model.costs.of_agent(share.agent as usize);
            if row.is_forbidden(chore as usize) || (is_free && !row.is_free(chore as usize)) {
                share.copies = 0;
            }
        }
        trim(group, model.copies.of(chore as usize));
        while kept + 1 < reduction.model.chores() as u32 && reduction.original_chore(kept) < chore {
            kept += 1;
        }
        for share in group {
            if is_free {
                reduction.free[next_free].1 -= share.copies;
                memory::push(&mut free, *share)?;
                share.copies = 0;
            }
            share.chore = kept;
        }
    }
    shares.retain(|share| share.copies > 0);
    Ok(Fitting { paid: shares, free })
}

/// A counting sort, which also gives each agent its place.
fn by_chore(shares: &[Share], chores: usize, places: &[u32], meter: &mut Meter) -> Result<Vec<Share>> {
    let mut starts = memory::filled(chores + 1, 0usize)?;
    meter.work(shares.len())?;
    shares.iter().for_each(|share| starts[share.chore as usize + 1] += 1);
    (0..chores).for_each(|chore| starts[chore + 1] += starts[chore]);
    let mut sorted = memory::filled(shares.len(), Share::default())?;
    for share in shares {
        meter.work(1)?;
        let start = &mut starts[share.chore as usize];
        sorted[*start] = Share { agent: places[share.agent as usize], ..*share };
        *start += 1;
    }
    Ok(sorted)
}

/// Takes what exceeds a chore's copies from its holders in proportion.
#[inline]
fn trim(shares: &mut [Share], copies: u64) {
    let (mut held, mut left) =
        (shares.iter().map(|share| u128::from(share.copies)).sum::<u128>(), u128::from(copies));
    for share in shares {
        let own = u128::from(share.copies);
        if held > left {
            share.copies = (own * left).div_ceil(held) as u64;
        }
        (held, left) = (held - own, left - u128::from(share.copies));
    }
}

//! Whether given rates prove fPO: nobody would do a chore for less than its holder is paid.
//!
//! One vectorised pass over the table clears the entries that are dearer by more than the error bound. Of
//! the rest, each pair of types has one chore that matters most, found without the rates; so big rates cost
//! at most one exact test for each pair, however many chores tie.

use crate::allocation::Allocation;
use crate::halt::Result;
use crate::instance::Costs;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, IS_FIRMWARE, MARGIN, Scalar, Twofold, is_tame, power_of_two};
use crate::util::{NONE, memory};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// Entries that are cleared or looked into together.
const BLOCK: usize = 32;

/// For each chore the type of one holder (`NONE` without copies), if the rates of the types prove fPO.
pub(super) fn holders_if_supported(
    costs: &Costs,
    allocation: &Allocation,
    rates: &[Exact],
    meter: &mut Meter,
) -> Result<Option<Vec<u32>>> {
    if rates.len() != costs.types() || rates.iter().any(Exact::is_zero) {
        return Ok(None);
    }
    // Compares what two types would have to be paid for a chore that both can do.
    let cmp_asks = |ty: usize, other: usize, chore: usize| -> Ordering {
        let ask = &costs.of_type(ty).exact(chore) * &rates[other];
        ask.cmp(&(&costs.of_type(other).exact(chore) * &rates[ty]))
    };

    let mut holders = meter.filled(costs.chores(), NONE)?;
    for agent in 0..costs.agents() {
        let (ty, bundle) = (costs.type_of(agent), allocation.bundle(agent));
        meter.poll(1 + bundle.len())?;
        for chore in bundle.iter().map(|share| share.chore as usize) {
            match holders[chore] {
                NONE => holders[chore] = ty as u32,
                other if other as usize == ty || cmp_asks(ty, other as usize, chore).is_eq() => {}
                _ => return Ok(None),
            }
        }
    }

    let filter = Filter::new(costs, rates, &holders, meter)?;
    let fine_rates = fine_rates(costs, rates)?;
    let mut closest = memory::filled(costs.types(), NONE)?;
    let mut rivals = memory::with_capacity(costs.types())?;
    for ty in 0..costs.types() {
        let row = costs.of_type(ty);
        for (first, places) in row.runs(BLOCK) {
            meter.poll(places.len())?;
            let (chores, entries) = (first..first + places.len(), &costs.table.values.doubles()[places]);
            let mut doubts = filter.doubts(ty, entries, &filter.ceilings[chores.clone()], &holders[chores]);
            while doubts != 0 {
                let chore = first + doubts.trailing_zeros() as usize;
                doubts &= doubts - 1;
                let holder = holders[chore] as usize;
                if row.is_forbidden(chore) || costs.of_type(holder).is_free(chore) {
                    continue;
                }
                let best = &mut closest[holder];
                if *best == NONE {
                    rivals.push(holder);
                    *best = chore as u32;
                } else if row.cmp_over(costs.of_type(holder), chore, *best as usize).is_lt() {
                    *best = chore as u32;
                }
            }
        }
        meter.poll(8 * rivals.len())?;
        for holder in rivals.drain(..) {
            let chore = core::mem::replace(&mut closest[holder], NONE) as usize;
            let ask = |ty: usize, other: usize| {
                Twofold::read((), &costs.table.values, costs.of_type(ty).index(chore))
                    .times(&fine_rates[other])
            };
            let is_cleared =
                !IS_FIRMWARE && !fine_rates.is_empty() && is_surely_below(ask(holder, ty), ask(ty, holder));
            if !is_cleared && cmp_asks(ty, holder, chore).is_lt() {
                return Ok(None);
            }
        }
    }
    Ok(Some(holders))
}

/// Whether the exact number behind `a` is less than that behind `b`. Each is the product of a tame cost and a tame rate.
///
/// A factor's high part is within 2^-48 of it, being an estimate, and its low part is within 2^-48 of the exact rest: so it
/// is off by less than 2^-96. Their product is exact in the high parts; it drops the product of the low parts and rounds four
/// terms that are below 2^-51 of it, which is less than 2^-101. What underflows is below 2^-400 of it. So `a` and `b` are each off
/// by less than 2^-94, and the sum here by 2^-104 more. The margin is over a thousand times all that.
pub(super) fn is_surely_below(a: Twofold, b: Twofold) -> bool {
    const FINE_MARGIN: f64 = power_of_two(-80);
    a.plus(&a.times(&Twofold::from_estimate((), Estimate::new(FINE_MARGIN)))) < b
}

/// The rates to 96 bits, where many are so long that exact tests would be slow, and all numbers are tame.
fn fine_rates(costs: &Costs, rates: &[Exact]) -> Result<Vec<Twofold>> {
    let is_worthwhile = !IS_FIRMWARE
        && rates.len() <= costs.chores()
        && rates.iter().any(|rate| matches!(rate, Exact::Big(_)));
    let mut fine = Vec::new();
    if is_worthwhile
        && costs.table.values.are_tame()
        && rates.iter().all(|rate| is_tame(rate.estimate().to_f64()))
    {
        for rate in rates {
            memory::push(&mut fine, Twofold::from_exact((), rate))?;
        }
    }
    Ok(fine)
}

/// A type certainly asks more than a chore's payment if its cost exceeds its rate × the chore's ceiling.
struct Filter {
    rates: Vec<f64>,
    /// The payment plus the margin. Negative for a chore without a holder, and infinite where doubles could
    /// overflow.
    ceilings: Vec<f64>,
}

impl Filter {
    fn new(costs: &Costs, rates: &[Exact], holders: &[u32], meter: &mut Meter) -> Result<Self> {
        let unit = rates[0].estimate();
        let mut rates = memory::collect(rates.iter().map(|rate| (rate.estimate() / unit).to_f64()))?;
        let tame = costs.table.values.are_tame() && rates.iter().all(|&rate| is_tame(rate));
        if !tame {
            rates.fill(1.0);
        }
        let ceilings = meter.tabulate(holders.len(), |chore| match holders[chore] {
            NONE => -1.0,
            _ if !tame => f64::INFINITY,
            holder => costs.of_type(holder as usize).double(chore) / rates[holder as usize] * MARGIN,
        })?;
        Ok(Self { rates, ceilings })
    }

    /// A bit for each entry that is not cleared, and whose chore another type holds.
    #[inline(never)]
    fn doubts(&self, ty: usize, entries: &[f64], ceilings: &[f64], holders: &[u32]) -> u32 {
        let rate = self.rates[ty];
        let close = || entries.iter().zip(ceilings).map(|(&cost, &ceiling)| cost <= rate * ceiling);
        let own = || holders.iter().map(|&holder| holder as usize == ty);
        // A type's own chores are never cleared, so equal counts mean that all others are.
        if close().map(u64::from).sum::<u64>() == u64::from(own().map(u32::from).sum::<u32>()) {
            return 0;
        }
        close()
            .zip(own())
            .enumerate()
            .fold(0, |bits, (at, (close, own))| bits | u32::from(close & !own) << at)
    }
}

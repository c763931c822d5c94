//! Seeks a trade of whole copies that helps somebody and hurts nobody, by iterative deepening on a budget.
//!
//! A trade starts with any transfer. An agent that is then hurt, or breaks a rule, must take part in another, so only those are tried.
//! With enough work that finds a shortest trade if there is any. Deciding that is NP-hard.

use super::Explanation;
use crate::allocation::Allocation;
use crate::check::justified::transfer;
use crate::check::rules::breaches;
use crate::check::unpinned;
use crate::halt::Result;
use crate::instance::Rules;
use crate::meter::{Allowance, Meter};
use crate::number::Exact;
use crate::util::memory;
use crate::{Handover, Report, Rule, Share};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// About so many transfers are tried.
const WORK: u64 = 1 << 18;
/// Nobody would follow a longer trade.
const MOST_TRANSFERS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Transfer {
    giver: usize,
    taker: usize,
    chore: usize,
}

/// What the next transfer must do.
#[derive(Clone, Copy)]
enum Need {
    Give(usize),
    Take(usize),
}

struct Search<'a> {
    report: &'a Report,
    are_goods: bool,
    rules: Option<&'a Rules>,
    movable: &'a Allocation,
    trade: Vec<Transfer>,
    work: Allowance,
}

pub(super) fn find(
    of: &Explanation,
    rules: Option<&Rules>,
    meter: &mut Meter,
) -> Result<Option<Vec<Handover>>> {
    let Explanation { ref report, are_goods, .. } = *of;
    let unpinned = unpinned(&report.model, &report.allocation, meter)?;
    let (movable, trade) =
        (unpinned.as_ref().unwrap_or(&report.allocation), memory::with_capacity(MOST_TRANSFERS)?);
    let mut search = Search { report, are_goods, rules, movable, trade, work: Allowance(WORK) };
    // In a large table the work suffices for few first givers, and those of the fractional trade are the likeliest.
    let mut givers = memory::collect(0..report.agents())?;
    givers
        .sort_unstable_by_key(|&it| (!report.improvement().iter().any(|step| step.from as usize == it), it));
    for length in 1..=MOST_TRANSFERS {
        for &giver in &givers {
            if search.extend(Need::Give(giver), length, meter)? {
                let mut trade = memory::collect(search.trade.iter().copied())?;
                trade.sort_unstable_by_key(|&it| (search.gain(it.giver).is_le(), it));
                return memory::collect(trade.iter().map(|it| transfer(it.giver, it.taker, it.chore as u32)))
                    .map(Some);
            } else if search.work.is_spent() {
                return Ok(None);
            }
        }
    }
    Ok(None)
}

impl Search<'_> {
    /// Whether up to so many more transfers, of which the first meets a need, complete the trade. If not, it is left as it was.
    fn extend(&mut self, need: Need, left: usize, meter: &mut Meter) -> Result<bool> {
        let (model, movable) = (&self.report.model, self.movable);
        // The last transfer of several would leave an outsider hurt, or could be made alone. Only rules could make it differ.
        let is_closing = left == 1 && !self.trade.is_empty() && self.rules.is_none();
        for partner in 0..model.agents() {
            let (giver, taker) = match need {
                Need::Give(giver) => (giver, partner),
                Need::Take(taker) => (partner, taker),
            };
            if giver == taker || is_closing && !self.traders().any(|it| it == partner) {
                continue;
            }
            if !self.work.take(1, meter)? {
                return Ok(false);
            }
            for share in movable.bundle(giver) {
                let chore = share.chore as usize;
                if !self.work.take(1, meter)? {
                    return Ok(false);
                }
                if model.costs.of_agent(taker).is_forbidden(chore) || self.given(giver, chore) == share.copies
                {
                    continue;
                }
                self.trade.push(Transfer { giver, taker, chore });
                if self.completes(left - 1, meter)? {
                    return Ok(true);
                }
                self.trade.pop();
            }
        }
        Ok(false)
    }

    /// Whether the trade is complete, or becomes so with up to so many more transfers.
    fn completes(&mut self, left: usize, meter: &mut Meter) -> Result<bool> {
        let hurt = self.traders().find(|&agent| self.gain(agent).is_lt());
        let need = match hurt {
            Some(agent) => Some(if self.are_goods { Need::Take(agent) } else { Need::Give(agent) }),
            None => self.breach(meter)?,
        };
        match need {
            Some(need) => Ok(left > 0 && self.extend(need, left, meter)?),
            None => Ok(self.traders().any(|agent| self.gain(agent).is_gt())),
        }
    }

    /// With repeats.
    fn traders(&self) -> impl Iterator<Item = usize> {
        self.trade.iter().flat_map(|it| [it.giver, it.taker])
    }

    fn given(&self, giver: usize, chore: usize) -> u64 {
        self.trade.iter().filter(|it| (it.giver, it.chore) == (giver, chore)).count() as u64
    }

    /// Greater if the trade helps the agent.
    fn gain(&self, agent: usize) -> Ordering {
        let (row, mut given, mut taken) = (self.report.model.costs.of_agent(agent), Exact::ZERO, Exact::ZERO);
        for transfer in self.trade.iter().filter(|it| it.giver == agent || it.taker == agent) {
            *(if transfer.giver == agent { &mut given } else { &mut taken }) += &row.exact(transfer.chore);
        }
        if self.are_goods { taken.cmp(&given) } else { given.cmp(&taken) }
    }

    /// What the first rule that the trade breaks calls for.
    fn breach(&mut self, meter: &mut Meter) -> Result<Option<Need>> {
        let (Some(rules), model) = (self.rules, &self.report.model) else { return Ok(None) };
        let mut traders = memory::gather(self.traders())?;
        traders.sort_unstable();
        traders.dedup();
        let held = traders.iter().flat_map(|&agent| self.report.allocation.bundle(agent));
        let kept = held
            .map(|it| Share { copies: it.copies - self.given(it.agent as usize, it.chore as usize), ..*it });
        let taken =
            self.trade.iter().map(|it| Share { agent: it.taker as u32, chore: it.chore as u32, copies: 1 });
        let after = Allocation::new(model.agents(), kept.chain(taken), meter)?;
        self.work.take((model.agents() + rules.groups() + after.shares().len()) / 8, meter)?;
        let first =
            breaches(model, rules, &after)?.into_iter().find(|it| traders.contains(&(it.agent as usize)));
        Ok(first.map(|it| (if it.rule == Rule::Least { Need::Take } else { Need::Give })(it.agent as usize)))
    }
}

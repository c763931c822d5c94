//! All the groups with their rates, and the paper's step between them.
//!
//! Payments are not stored: a chore is paid its holder's cost ÷ its holder's rate, so raising a group's rate
//! lowers the payments of its chores.

use super::group::Group;
use crate::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::Exact;
use crate::solve::queue::Tally;
use crate::solve::task::REJECTED;
use crate::util::sorted_indices;
use alloc::vec::Vec;

/// The groups of the big earner and the least earner, while the one envies the other.
pub(super) struct Envy {
    pub big: usize,
    least: usize,
    least_level: Exact,
}

pub(super) struct Transfer {
    pub giver: usize,
    pub taker: usize,
    pub route: Route,
}

/// The paper's three kinds of transfer, between the groups of the big earner, the least earner and neither.
#[derive(Clone, Copy)]
pub(super) enum Route {
    BigToLeast,
    MiddleToLeast,
    /// So that the middle group can come to spare `blocked` for the group `least`.
    BigToMiddle {
        least: usize,
        blocked: usize,
    },
}

pub(super) struct Economy<'a> {
    pub model: &'a Model,
    pub groups: Vec<Group<'a>>,
    pub rates: Vec<Exact>,
    /// For the groups g < h, at g + h - 1: the chores by cost to g ÷ cost to h.
    by_ratio: Vec<Vec<u32>>,
}

impl<'a> Economy<'a> {
    /// At the paper's start.
    pub fn new(model: &'a Model, meter: &mut Meter) -> Result<Self> {
        let types = model.types();
        let mut groups = crate::util::memory::with_capacity(types)?;
        for kind in 0..types {
            groups.push(Group::new(model, kind, meter)?);
        }
        let mut by_ratio = Vec::new();
        for (g, h) in [(0, 1), (0, 2), (1, 2)].into_iter().filter(|&(_, h)| h < types) {
            let (above, below) = (groups[g].row, groups[h].row);
            let key = |chore| (above.estimate(chore) / below.estimate(chore)).to_f64();
            by_ratio.push(sorted_indices(model.chores(), &key, &|a, b| above.cmp_over(below, a, b), meter)?);
        }
        let mut start = Self { model, groups, rates: Vec::new(), by_ratio };
        start.reset();
        Ok(start)
    }

    /// Gives every chore to the first group, at payments equal to its costs.
    pub fn reset(&mut self) {
        for (kind, group) in self.groups.iter_mut().enumerate() {
            for chore in 0..self.model.chores() {
                group.set_held(chore, if kind == 0 { self.model.copies.of(chore) as u32 } else { 0 });
            }
        }
        self.rates = alloc::vec![Exact::ONE; self.groups.len()];
        self.tidy_rates();
    }

    /// Gives each group without chores the paper's rate, its least cost ÷ payment, and scales all rates so
    /// that the first is 1: a common factor would otherwise grow with every step.
    pub fn tidy_rates(&mut self) {
        for idle in (0..self.groups.len()).filter(|&kind| self.groups[kind].is_empty()) {
            let bounds = self.others(idle).filter_map(|giver| self.offer(giver, idle));
            self.rates[idle] = bounds.map(|(_, rate)| rate).min().unwrap_or(Exact::ONE);
        }
        let unit = self.rates[0].clone();
        self.rates.iter_mut().for_each(|rate| *rate = (&*rate / &unit).reduced());
    }

    pub fn others(&self, kind: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..self.groups.len()).filter(move |&other| other != kind)
    }

    /// The chore of a given rank, from the one that `taker` is relatively best at.
    #[inline]
    pub fn ranked(&self, giver: usize, taker: usize, rank: usize) -> usize {
        let order = &self.by_ratio[giver + taker - 1];
        order[if taker < giver { rank } else { order.len() - 1 - rank }] as usize
    }

    /// The first rank from `start` on whose chore `giver` holds.
    pub fn held_rank(&self, giver: usize, taker: usize, start: usize) -> Option<usize> {
        let end = if self.groups[giver].is_empty() { start } else { self.model.chores() };
        (start..end).find(|&rank| self.groups[giver].held(self.ranked(giver, taker, rank)) > 0)
    }

    /// The rate at which `taker` attains the payment of a chore that `giver` holds.
    pub fn matching_rate(&self, giver: usize, taker: usize, chore: usize) -> Exact {
        &(&self.groups[taker].row.exact(chore) / &self.groups[giver].row.exact(chore)) * &self.rates[giver]
    }

    /// The rank of the first of `giver`'s chores that `taker` would attain, and at which rate.
    fn offer(&self, giver: usize, taker: usize) -> Option<(usize, Exact)> {
        let rank = self.held_rank(giver, taker, 0)?;
        Some((rank, self.matching_rate(giver, taker, self.ranked(giver, taker, rank))))
    }

    /// The cheapest of `giver`'s chores whose payment `taker` attains. Losing it lowers every level least, so
    /// if the paper allows any of them to move, it allows this one.
    pub fn tight_chore(&self, giver: usize, taker: usize) -> Option<usize> {
        let (first, _) = self.offer(giver, taker).filter(|(_, rate)| *rate == self.rates[taker])?;
        let (holder, best) = (&self.groups[giver], self.ranked(giver, taker, first));
        let chores = (first..self.model.chores()).map(|rank| self.ranked(giver, taker, rank));
        let tight =
            chores.take_while(|&chore| self.groups[taker].row.cmp_over(holder.row, chore, best).is_eq());
        tight.filter(|&chore| holder.held(chore) > 0).min_by(|&a, &b| holder.row.cmp(a, b))
    }

    /// `None` in wpEF1. Ties go to the earlier group.
    pub fn envy(&mut self, meter: &mut Meter) -> Result<Option<Envy>> {
        let mut levels = Vec::new();
        for (group, rate) in self.groups.iter_mut().zip(&self.rates) {
            let loads = group.loads(meter)?;
            levels.push((&loads.least / rate, &loads.most_trimmed / rate));
        }
        let least = (0..levels.len()).min_by_key(|&kind| &levels[kind].0).unwrap_or(0);
        let big = (0..levels.len()).rev().max_by_key(|&kind| &levels[kind].1).unwrap_or(0);
        Ok((levels[big].1 > levels[least].0).then(|| Envy {
            big,
            least,
            least_level: levels[least].0.clone(),
        }))
    }

    /// Whether no group would do another's chore for less.
    pub fn is_supported(&self) -> bool {
        (0..self.groups.len()).all(|taker| {
            self.others(taker)
                .filter_map(|giver| self.offer(giver, taker))
                .all(|(_, rate)| rate >= self.rates[taker])
        })
    }

    /// One round of the paper's loop: a transfer, or else a payment drop.
    pub fn step(&mut self, envy: &Envy, meter: &mut Meter) -> Result<Option<Transfer>> {
        meter.step()?;
        meter.work(self.model.chores())?;
        let &Envy { big, least, .. } = envy;
        if big == least {
            return Err(REJECTED);
        }
        let middle = self.others(big).find(|&kind| kind != least);
        let choice = if let Some(chore) = self.tight_chore(big, least) {
            Some((big, least, chore, Route::BigToLeast))
        } else if let Some(middle) = middle
            && let Some(chore) = self.tight_chore(middle, least)
        {
            if &self.groups[middle].least_without(chore, meter)? / &self.rates[middle] > envy.least_level {
                Some((middle, least, chore, Route::MiddleToLeast))
            } else if let Some(other) = self.tight_chore(big, middle) {
                Some((big, middle, other, Route::BigToMiddle { least, blocked: chore }))
            } else {
                self.lower_payments(&[least, middle], meter)?;
                None
            }
        } else {
            self.lower_payments(&[least], meter)?;
            None
        };
        if let Some((giver, taker, chore, _)) = choice {
            meter.count_transfers(1);
            self.shift(giver, taker, chore, 1);
        }
        self.tidy_rates();
        Ok(choice.map(|(giver, taker, _, route)| Transfer { giver, taker, route }))
    }

    pub fn shift(&mut self, giver: usize, taker: usize, chore: usize, copies: u32) {
        let (given, taken) = (self.groups[giver].held(chore), self.groups[taker].held(chore));
        self.groups[giver].set_held(chore, given - copies);
        self.groups[taker].set_held(chore, taken + copies);
    }

    /// Lowers the payments of some groups by a common factor, until one attains a chore of another group.
    fn lower_payments(&mut self, lowered: &[usize], meter: &mut Meter) -> Result<()> {
        meter.statistics.payment_drops += 1;
        let givers = (0..self.groups.len()).filter(|giver| !lowered.contains(giver));
        let pairs = givers.flat_map(|giver| lowered.iter().map(move |&taker| (giver, taker)));
        let factors =
            pairs.filter_map(|(giver, taker)| Some(&self.offer(giver, taker)?.1 / &self.rates[taker]));
        let factor = factors.min().ok_or(REJECTED)?;
        lowered.iter().for_each(|&kind| self.rates[kind] = &self.rates[kind] * &factor);
        Ok(())
    }

    /// Each agent's chores. [`Self::envy`] has been called since the last change.
    pub fn deal(&self, meter: &mut Meter) -> Result<Tally> {
        let mut tally = Tally::new(self.model.agents())?;
        self.groups.iter().try_for_each(|group| group.deal(&mut tally, meter))?;
        Ok(tally)
    }
}

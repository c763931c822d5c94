//! The search's step.

use super::lanes::min;
use super::paths::Paths;
use super::state::Market;
use crate::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::memory;
use alloc::vec::Vec;

#[derive(PartialEq)]
pub(super) enum End {
    /// No over-earner is left, outside frozen sets.
    Fair,
    OutOfBudget,
    Overflow,
}

/// How many of an over-earner's latest lots are considered for a gift.
const GIFT_CHOICES: usize = 8;

impl<N: Scalar> Market<'_, N> {
    /// Takes steps until no over-earner is left, or the budget is used up.
    pub fn settle(&mut self, paths: &mut Paths<N>, mut budget: u64, meter: &mut Meter) -> Result<End> {
        let types = 0..self.model.types();
        // The frozen types in order, each with whether it is the first of its set.
        let mut frozen = Vec::new();
        loop {
            let source = self.levels.least(types.clone());
            let most = &self.levels.trimmed[self.levels.most_trimmed(types.clone())];
            let is_fair = !most.exceeds(&self.levels.whole[source]);
            if is_fair || budget == 0 {
                let end = if is_fair { End::Fair } else { End::OutOfBudget };
                return Ok(if self.thaw(&frozen, meter)? { end } else { End::Overflow });
            }
            budget -= 1;
            meter.step()?;

            let found = paths.grow(self, source, meter)?;
            if paths.nearer > 0 {
                meter.statistics.payment_drops += 1;
                let lowered = paths.nodes[..paths.nearer].iter();
                if !self.set_rates(lowered.map(|node| (node.kind, paths.distance.over(&node.factor)))) {
                    return Ok(End::Overflow);
                }
            }
            if found {
                self.pass_chores(paths, meter)?;
                continue;
            }
            // Forbidden pairs have closed the set off: it holds all that it can do, and is fair within.
            for node in &paths.nodes {
                self.freeze(node.kind);
                memory::push(&mut frozen, (node.kind, node.kind == source))?;
            }
        }
    }

    /// Passes chores from the over-earner towards the least earner, far end first, while every giver stays
    /// strictly above the least level.
    fn pass_chores(&mut self, paths: &mut Paths<N>, meter: &mut Meter) -> Result<()> {
        let (source, last) = (paths.nodes[0].kind, paths.nodes.len() - 1);
        let least_earner = self.loads.least(self.seats(source));
        let over_earner = self.loads.most_trimmed(self.seats(paths.nodes[last].kind));
        if last == 0 {
            return self.hand_over(self.gift(over_earner), least_earner, meter);
        }
        let least_level = self.levels.whole[source].clone();
        paths.trace(self);
        for (hop, &lot) in paths.route.iter().enumerate() {
            let giver = self.bundles.lot(lot).seat as usize;
            let can_spare = |market: &Self| market.level_without(lot).exceeds(&least_level);
            if giver != over_earner && !can_spare(self) {
                if hop == 0 {
                    self.hand_over(self.gift(over_earner), giver, meter)?;
                }
                if hop > 0 || !can_spare(self) {
                    break;
                }
            }
            let taker =
                paths.route.get(hop + 1).map_or(least_earner, |&next| self.bundles.lot(next).seat as usize);
            self.hand_over(lot, taker, meter)?;
        }
        Ok(())
    }

    /// A lot that an over-earner gives to an agent of its own type. It can spare any, and a costly one does
    /// more; but the very costliest takes a search to replace, so it goes only if the others are trifles.
    fn gift(&self, seat: usize) -> u32 {
        let top = self.accounts[seat].top_lot;
        if self.bundles.seat_sizes[seat] as usize <= GIFT_CHOICES {
            return top;
        }
        let choices = self.bundles.at_seat(seat).take(GIFT_CHOICES).filter(|&lot| lot != top);
        let costs = choices.map(|lot| (self.lump(lot).1, lot));
        let best = costs.reduce(|best, next| if next.0 > best.0 { next } else { best });
        best.filter(|(cost, _)| cost.times(&N::from_count(16)) > self.accounts[seat].top)
            .map_or(top, |(_, lot)| lot)
    }

    /// Raises the rates of each frozen set, the latest first, until no type outside undercuts its payments.
    /// A frozen type can do no chore of a later set, so it undercuts nobody in turn. Returns false if a rate
    /// leaves its range.
    fn thaw(&mut self, frozen: &[(usize, bool)], meter: &mut Meter) -> Result<bool> {
        if frozen.is_empty() {
            return Ok(true);
        }
        let (bundles, edges) = (&self.bundles, &self.edges);
        let mut reach = memory::filled(edges.targets(), N::INFINITY)?;
        let mut scales = memory::filled(edges.targets(), N::INFINITY)?;
        edges.scales(bundles, &self.rates, &mut scales);
        for (kind, rate) in self.open_rates.iter().enumerate().filter(|(_, rate)| **rate < N::INFINITY) {
            meter.work(reach.len())?;
            edges.relax(bundles, kind, &N::ONE.over(rate), &mut reach);
        }
        for set in frozen.chunk_by(|_, &(_, is_first)| !is_first).rev() {
            let lots = set.iter().flat_map(|&(kind, _)| bundles.of_type(kind));
            let targets = lots.map(|lot| edges.target_of(bundles, lot));
            let slack = targets.map(|target| reach[target].times(&scales[target])).fold(N::ONE, min);
            for &(kind, _) in set {
                meter.work(reach.len())?;
                self.rates[kind] = self.rates[kind].over(&slack).tidied();
                if !self.rates[kind].in_range() {
                    return Ok(false);
                }
                edges.relax(bundles, kind, &N::ONE.over(&self.rates[kind]), &mut reach);
            }
        }
        Ok(true)
    }
}

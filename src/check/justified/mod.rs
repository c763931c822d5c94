//! Whether anybody has justified envy, as `docs/concepts.md` defines it.
//!
//! Most pairs are cleared by a lower bound that all agents of the envious type share: the rates, or the envied bundle priced
//! without regard to chains. Only for the pairs that are left does the judge look for a transfer, a swap or a [chain](Chains).
//!
//! Time: types × (agents + shares), and for each search for chains a few passes over types × chores.

mod chains;
pub(super) mod pairs;
mod sparse;

use super::limits::Limits;
use super::loads::Loads;
use super::unpinned;
use crate::halt::Result;
use crate::meter::{Allowance, Meter};
use crate::number::Exact;
use crate::result::Justified;
use crate::util::{memory, sort_by};
use crate::{Certificate, Handover, JustifiedEnvy, Number, Report, Share};
use alloc::vec::Vec;
use chains::Chains;

/// The verdict, unless it takes more than so much `work`.
pub(super) fn decide(
    report: &Report,
    limits: &dyn Limits,
    work: u64,
    meter: &mut Meter,
) -> Result<Justified> {
    if report.is_plainly_fair() {
        return Ok(Justified::Holds);
    }
    let Report { model, allocation, .. } = report;
    let unpinned = unpinned(model, allocation, meter)?;
    let rates = report.certificate().and_then(|certificate| certificate.attained_rates());
    let loads = Loads::new(model, allocation, unpinned.as_ref().unwrap_or(allocation), rates, meter)?;
    let mut search = Search {
        loads: &loads,
        limits,
        certificate: report.certificate(),
        chains: None,
        ratios: memory::filled(model.types(), Highest::default())?,
        work: Allowance(work),
    };
    let (by_level, mut envy) = (loads.by_level(limits, meter)?, None);
    if model.costs.is_sparse() {
        envy = search.among_sparse(&by_level, meter)?;
    } else {
        for ty in 0..model.types() {
            envy = search.envy_of(ty, &by_level, meter)?;
            if envy.is_some() || search.work.is_spent() {
                break;
            }
        }
    }
    let verdict = envy.map_or(
        if search.work.is_spent() { Justified::Undecided } else { Justified::Holds },
        Justified::Fails,
    );
    loads.free(meter).map(|()| verdict)
}

/// Costs are in the units of the types throughout.
struct Search<'a> {
    loads: &'a Loads<'a>,
    limits: &'a dyn Limits,
    /// Only an fPO allocation has chains of several transfers. In any other their products could grow without end.
    certificate: Option<&'a Certificate>,
    chains: Option<Chains>,
    /// For each envied type.
    ratios: Vec<Highest>,
    work: Allowance,
}

/// The chore with the highest ratio of an envious type's cost to another's, among those that have been read.
#[derive(Clone, Copy, Default)]
struct Highest {
    ty: usize,
    read: usize,
    chore: Option<usize>,
}

/// A bundle as one type sees it. Each part is divided by its holder's weight.
struct View {
    holder: usize,
    /// The chores that the type can do, at its costs; and the others at the holder's.
    allowed: Exact,
    forbidden: Exact,
    /// Whether some chore has a ratio of the type's cost to the holder's, where that matters.
    has_ratio: bool,
    /// What it comes to without a chain, which can only add to that.
    least: Exact,
}

pub(super) fn transfer(from: usize, to: usize, chore: u32) -> Handover {
    Handover { from: from as u32, to: to as u32, chore, amount: Number(Exact::ONE) }
}

impl Search<'_> {
    fn envy_of(&mut self, ty: usize, by_level: &[u32], meter: &mut Meter) -> Result<Option<JustifiedEnvy>> {
        let (loads, costs) = (self.loads, &self.loads.model.costs);
        meter.poll(8 + costs.agents_by_type.places(ty).len())?;
        let Some(worst) = loads.worst_giver(ty) else { return Ok(None) };
        let (row, below, mut views) = (costs.of_type(ty), loads.below(by_level, worst), Vec::new());
        let others = if costs.table.values.has_infinite() { by_level } else { below };
        for (rank, other) in others.iter().map(|&other| other as usize).enumerate() {
            if !self.work.take(1, meter)? {
                return Ok(None);
            }
            // A chore that the other is paid for has a ratio of at least that of their rates. So if the type can do one,
            // it counts no chore below its payment, and the levels clear the pair.
            let mut chores = loads.movable.bundle(other).iter().map(|share| share.chore as usize);
            if rank >= below.len() && chores.any(|it| !row.is_forbidden(it) && !loads.row(other).is_free(it))
            {
                continue;
            }
            let Some(view) = self.view(ty, other, &loads.trimmed[worst], meter)? else { continue };
            if let Some(envy) = self.justify(worst, &view, meter)? {
                return Ok(Some(envy));
            }
            memory::push(&mut views, view)?;
        }
        sort_by(&mut views, |a, b| (&a.least, a.holder).cmp(&(&b.least, b.holder)));
        if views.is_empty() || !self.work.take(by_level.len() / 4, meter)? {
            return Ok(None);
        }
        let agents = by_level.iter().map(|&agent| agent as usize);
        for agent in agents.filter(|&agent| costs.type_of(agent) == ty && agent != worst) {
            for view in views.iter().take_while(|view| view.least < loads.trimmed[agent]) {
                if !self.work.take(8, meter)? {
                    return Ok(None);
                }
                if let Some(envy) = self.justify(agent, view, meter)? {
                    return Ok(Some(envy));
                }
            }
        }
        Ok(None)
    }

    /// A type's view of a bundle, if that may be below `bound`.
    fn view(&mut self, ty: usize, holder: usize, bound: &Exact, meter: &mut Meter) -> Result<Option<View>> {
        let (loads, model) = (self.loads, self.loads.model);
        let (rows, bundle) = ([model.costs.of_type(ty), loads.row(holder)], loads.allocation.bundle(holder));
        let ([own, other], highest) = (rows, &mut self.ratios[model.costs.type_of(holder)]);
        if highest.ty != ty {
            *highest = Highest { ty, ..Highest::default() };
        }
        let needs_ratio = || {
            loads
                .shares(holder)
                .map(|it| it.chore as usize)
                .any(|it| own.is_forbidden(it) && !other.is_free(it))
        };
        // The first few ratios mostly clear the pair, so the table is read no further than it must be.
        loop {
            self.work.take(2 + loads.size(holder), meter)?;
            let ratio = highest.chore.map_or(0.0, |chore| own.double(chore) / other.double(chore));
            // The table does not have the imputed costs of a history.
            let converted = |cost: f64| if cost < f64::INFINITY { cost * ratio } else { 0.0 };
            if loads.is_surely_above(holder, bound.estimate(), |it| {
                Some(own.double(it))
                    .filter(|&cost| cost < f64::INFINITY)
                    .unwrap_or_else(|| converted(other.double(it)))
            }) {
                return Ok(None);
            }
            if highest.read == own.places().len() || !needs_ratio() {
                break;
            }
            let is_higher = |&at: &usize| {
                let chore = own.chore_at(at);
                rows.iter().all(|&row| row.is_paid(chore))
                    && highest.chore.is_none_or(|best| rows[0].cmp_over(rows[1], chore, best).is_gt())
            };
            let next = (highest.read..own.places().len()).find(is_higher);
            let read = next.map_or(own.places().len(), |at| at + 1);
            self.work.take(read - highest.read, meter)?;
            (highest.chore, highest.read) = (next.map(|at| own.chore_at(at)).or(highest.chore), read);
        }
        self.work.take(32 + 4 * loads.size(holder), meter)?;
        let past = model.history.as_ref().map_or([Exact::ZERO; 2], |history| history.view(rows, holder));
        let part = |side: usize| {
            let is_in = |share: &Share| usize::from(rows[0].is_forbidden(share.chore as usize)) == side;
            let shares = memory::gather(bundle.iter().copied().filter(is_in));
            shares.map(|shares| model.per_weight(holder, &(&rows[side].total(&shares) + &past[side])))
        };
        let (allowed, forbidden) = (part(0)?, part(1)?);
        let ratio = highest.chore.map(|chore| &rows[0].exact(chore) / &rows[1].exact(chore));
        let least = ratio.as_ref().map_or_else(|| allowed.clone(), |ratio| &allowed + &(&forbidden * ratio));
        Ok((least < *bound).then_some(View { holder, allowed, forbidden, has_ratio: ratio.is_some(), least }))
    }

    /// The agent's trimmed load is above the least of the view.
    fn justify(&mut self, agent: usize, view: &View, meter: &mut Meter) -> Result<Option<JustifiedEnvy>> {
        let (loads, limits, other) = (self.loads, self.limits, view.holder);
        if agent == other {
            return Ok(None);
        }
        let may_reach = limits.has_surplus(agent)
            && limits.has_room(other)
            && !self.chains.as_ref().is_some_and(|chains| chains.rules_out(agent, other));
        let (mut transfers, mut product) = (Vec::new(), None);
        if may_reach {
            self.work.take(loads.movable.bundle(agent).len(), meter)?;
            if let Some((chore, ratio)) = self.best_transfer(agent, other) {
                memory::push(&mut transfers, transfer(agent, other, chore))?;
                product = ratio;
            }
            if self.clears(product.as_ref(), agent, view) {
                return Ok(None);
            }
            // No product is above the ratio of the rates, at which a bundle that is all paid for costs at least as much.
            let is_paid_for = loads.rates.is_some() && loads.can_all_move(other) && view.forbidden.is_zero();
            if let Some(certificate) = self.certificate.filter(|_| transfers.is_empty() || !is_paid_for) {
                let mut chains = self.chains.take().map_or_else(|| Chains::new(loads, certificate), Ok)?;
                chains.start(agent, loads, &mut self.work, meter)?;
                loop {
                    let is_new = chains.product(other) > product.as_ref();
                    product = if is_new { chains.product(other).cloned() } else { product };
                    if (is_new && self.clears(product.as_ref(), agent, view))
                        || !chains.advance(loads, limits, &mut self.work, meter)?
                    {
                        break;
                    }
                }
                if transfers.is_empty() {
                    transfers = chains.transfers(other)?;
                }
                self.chains = Some(chains);
            }
        }
        if self.work.is_spent() {
            return Ok(None);
        }
        let Some(load) = self.load(view, product).filter(|load| *load < loads.trimmed[agent]) else {
            return Ok(None);
        };
        let is_swap = transfers.is_empty();
        if is_swap && limits.fits(agent, other) {
            self.work.take(loads.movable.bundle(agent).len() + loads.movable.bundle(other).len(), meter)?;
            if let Some([given, taken]) = limits.swap([agent, other]) {
                transfers = alloc::vec![transfer(agent, other, given), transfer(other, agent, taken)];
            }
        }
        Ok((!transfers.is_empty()).then(|| JustifiedEnvy {
            envy: loads.envy(agent, other, &load),
            transfers,
            is_swap,
        }))
    }

    /// Whether the product of some chain shows that there is no envy. A better chain can only raise it.
    fn clears(&self, product: Option<&Exact>, agent: usize, view: &View) -> bool {
        product.is_some() && self.load(view, product.cloned()).as_ref() >= Some(&self.loads.trimmed[agent])
    }

    /// The chore that an agent could pass to another at the highest ratio, and that ratio; or else one that is free for the taker.
    fn best_transfer(&self, giver: usize, taker: usize) -> Option<(u32, Option<Exact>)> {
        let [own, other] = [giver, taker].map(|agent| self.loads.row(agent));
        let chores = self.loads.movable.bundle(giver).iter().map(|share| share.chore as usize);
        let mut legal = chores.filter(|&it| {
            !own.is_free(it)
                && !other.is_forbidden(it)
                && self.limits.may_take(taker, it)
                && self.limits.may_give(giver, it)
        });
        match legal
            .clone()
            .filter(|&it| !other.is_free(it))
            .max_by(|&a, &b| own.cmp_over(other, a, b).then(own.cmp(a, b)))
        {
            Some(chore) => Some((chore as u32, Some(&own.exact(chore) / &other.exact(chore)))),
            None => legal.next().map(|chore| (chore as u32, None)),
        }
    }

    /// What a bundle counts as, given the best product along a chain. `None` if there is no ratio at which to count a part of it.
    fn load(&self, view: &View, product: Option<Exact>) -> Option<Exact> {
        let Some(product) = product else {
            return (view.forbidden.is_zero() || view.has_ratio).then(|| view.least.clone());
        };
        let chained = &view.allowed + &(&view.forbidden * &product);
        Some((&self.whole_load(view.holder) * &product).max(chained).max(view.least.clone()))
    }

    /// With the pins and the history.
    fn whole_load(&self, agent: usize) -> Exact {
        let (loads, model, row) = (self.loads, self.loads.model, self.loads.row(agent));
        match loads.can_all_move(agent) {
            true => loads.movable_load[agent].clone(),
            false => model.per_weight(
                agent,
                &model.with_history(row, agent, row.total(loads.allocation.bundle(agent))),
            ),
        }
    }
}

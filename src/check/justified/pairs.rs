//! The same search for an [explanation](crate::Explanation), which wants a verdict on each pair or each agent, and not just one in all.

use super::sparse::Landmarks;
use super::{Highest, Search, View};
use crate::check::explain::Scope;
use crate::check::limits::Limits;
use crate::check::loads::Loads;
use crate::halt::Result;
use crate::limits::MAX_NUMBER_BITS;
use crate::meter::{Allowance, Meter};
use crate::number::Exact;
use crate::util::{memory, sort_by};
use crate::{Comparison, JustifiedEnvy, Number, Report, Share, Verdict};
use alloc::vec::Vec;

pub(in crate::check) struct Pairs<'a> {
    search: Search<'a>,
    /// Whether the judge has found any justified envy. If not, none is sought.
    has_envy: bool,
    /// Of agents that are envied alike, one stands for all.
    stands_for_all: Vec<bool>,
    /// For a sparse table: two agents with no chores, and two with only free ones. Anybody can compare itself with those.
    idle: [Vec<usize>; 2],
    landmarks: Landmarks,
}

impl View {
    fn is_comparable(&self) -> bool {
        self.forbidden.is_zero() || self.has_ratio
    }
}

impl<'a> Pairs<'a> {
    pub fn new(
        loads: &'a Loads<'a>,
        limits: &'a dyn Limits,
        report: &'a Report,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Self> {
        let (agents, certificate) = (loads.model.agents(), report.certificate());
        let ratios = memory::filled(loads.model.types(), Highest::default())?;
        let search = Search { loads, limits, certificate, chains: None, ratios, work: Allowance(work) };
        let (mut stands_for_all, mut idle) = (memory::filled(agents, false)?, [Vec::new(), Vec::new()]);
        for agent in loads.by_level(limits, meter)?.into_iter().map(|agent| agent as usize) {
            stands_for_all[agent] = true;
            let like = &mut idle[loads.size(agent).min(1)];
            if like.len() < 2 && loads.shares(agent).all(|it| loads.row(agent).is_free(it.chore as usize)) {
                memory::push(like, agent)?;
            }
        }
        let (has_envy, landmarks) = (!report.properties().justified_wef1, Landmarks::new(agents, meter)?);
        Ok(Self { search, has_envy, stands_for_all, idle, landmarks })
    }

    /// Also whether the work has sufficed. If not, the agents that were decided by then are there.
    pub fn compare(&mut self, scope: Scope, meter: &mut Meter) -> Result<(Vec<Comparison>, bool)> {
        let (loads, mut found) = (self.search.loads, Vec::new());
        for ty in 0..loads.model.types() {
            let views = self.views(ty, scope, meter)?;
            let enviable = memory::gather(views.iter().filter(|view| self.stands_for_all[view.holder]))?;
            let allowed = enviable.iter().copied().find(|view| self.forbidden(ty, view).is_none());
            for agent in loads.agents_of(ty) {
                let mut others = views.iter().filter(|view| view.holder != agent);
                if scope == Scope::All {
                    for view in others {
                        let envy = self.most_envied(agent, &[view], meter)?.map(|(_, envy)| envy);
                        memory::push(&mut found, self.comparison(agent, view, envy, meter)?)?;
                    }
                    continue;
                }
                let (envied, envy) = self.most_envied(agent, &enviable, meter)?.unzip();
                if self.search.work.is_spent() {
                    return Ok((found, false));
                }
                let envied = envied.or(allowed.filter(|view| view.least < loads.trimmed[agent]));
                let closest = || others.find(|view| view.is_comparable()).filter(|_| scope == Scope::Closest);
                if let Some(view) = envied.or_else(closest) {
                    memory::push(&mut found, self.comparison(agent, view, envy, meter)?)?;
                }
            }
        }
        Ok((found, true))
    }

    /// Everybody; or in a sparse table those that have a chore in common with a type, are idle, or that its chains do not clear.
    fn holders(&mut self, ty: usize, scope: Scope, meter: &mut Meter) -> Result<Vec<usize>> {
        let Search { loads, limits, certificate, .. } = self.search;
        let model = loads.model;
        let is_imputed = model.history.as_ref().is_some_and(|history| history.has_imputed_costs());
        if scope == Scope::All || !model.costs.is_sparse() || is_imputed {
            return memory::collect(0..model.agents());
        }
        let mut types =
            memory::gather(model.costs.of_type(ty).chores().flat_map(|it| model.costs.takers(it)))?;
        meter.poll(8 * types.len())?;
        memory::push(&mut types, ty)?;
        types.sort_unstable();
        types.dedup();
        let near = types.into_iter().flat_map(|ty| loads.agents_of(ty));
        let mut holders = memory::gather(near.chain(self.idle.iter().flatten().copied()))?;
        let may_envy =
            |&agent: &usize| self.has_envy && !loads.trimmed[agent].is_zero() && limits.has_surplus(agent);
        for (agent, certificate) in
            loads.agents_of(ty).filter(may_envy).filter_map(|it| Some((it, certificate?)))
        {
            let reached = self.search.within_reach(agent, certificate, &mut self.landmarks, meter)?;
            reached.into_iter().try_for_each(|other| memory::push(&mut holders, other))?;
        }
        holders.sort_unstable();
        holders.dedup();
        Ok(holders)
    }

    /// The bundles that a type needs to look at, lightest first.
    fn views(&mut self, ty: usize, scope: Scope, meter: &mut Meter) -> Result<Vec<View>> {
        let (loads, mut views) = (self.search.loads, Vec::new());
        let worst = loads.worst_of(loads.agents_of(ty));
        let enviable = &worst.map_or(Exact::ZERO, |worst| loads.trimmed[worst].clone());
        if scope == Scope::Envious && enviable.is_zero() {
            return Ok(views);
        }
        // No bundle counts as this much. Two of the lightest are kept, for one may be the agent's own.
        let beyond = Exact::from_scaled(1, 16 * MAX_NUMBER_BITS as i64);
        let mut lightest = if scope == Scope::Envious { [Exact::ZERO; 2] } else { [beyond.clone(), beyond] };
        for holder in self.holders(ty, scope, meter)? {
            let Some(view) = self.search.view(ty, holder, enviable.max(&lightest[1]), meter)? else {
                continue;
            };
            if scope == Scope::Closest && view.is_comparable() && view.least < lightest[1] {
                lightest[1] = view.least.clone();
                lightest.sort_unstable();
            }
            memory::push(&mut views, view)?;
        }
        sort_by(&mut views, |a, b| (&a.least, a.holder).cmp(&(&b.least, b.holder)));
        Ok(views)
    }

    /// The agent's justified envy of the bundle that counts least. The views are sorted.
    fn most_envied<'v>(
        &mut self,
        agent: usize,
        views: &[&'v View],
        meter: &mut Meter,
    ) -> Result<Option<(&'v View, JustifiedEnvy)>> {
        let (loads, has_envy, mut worst) = (self.search.loads, self.has_envy, None::<(_, JustifiedEnvy)>);
        for &view in views.iter().take_while(|view| has_envy && view.least < loads.trimmed[agent]) {
            meter.poll(8)?;
            let is_lower = |load: &Exact| worst.as_ref().is_none_or(|(_, worst)| *load < worst.envy.other.0);
            if !is_lower(&loads.model.costs.in_units_of(agent, &view.least)) {
                break;
            }
            if let Some(envy) =
                self.search.justify(agent, view, meter)?.filter(|it| is_lower(&it.envy.other.0))
            {
                worst = Some((view, envy));
            }
        }
        Ok(worst)
    }

    fn forbidden(&self, ty: usize, view: &View) -> Option<u32> {
        let loads = self.search.loads;
        let mut chores = loads.shares(view.holder).map(|share| share.chore);
        chores.find(|&chore| loads.model.costs.of_type(ty).is_forbidden(chore as usize))
    }

    fn comparison(
        &self,
        agent: usize,
        view: &View,
        justified_envy: Option<JustifiedEnvy>,
        meter: &mut Meter,
    ) -> Result<Comparison> {
        let loads = self.search.loads;
        let (model, row, bundle) = (loads.model, loads.row(agent), loads.allocation.bundle(agent));
        meter.poll(32 + 8 * loads.size(agent))?;
        let own = model.per_weight(agent, &model.with_history(row, agent, row.total(bundle)));
        let cost = |share: &&Share| match &model.history {
            Some(history) => history.cost(row, share),
            None => row.exact(share.chore as usize),
        };
        let (trimmed, dropped) = (&loads.trimmed[agent], loads.shares(agent).max_by_key(cost));
        let verdict = match () {
            () if justified_envy.is_some() => Verdict::Justified,
            () if own <= view.least => Verdict::EnvyFree,
            () if *trimmed <= view.least => Verdict::UpToOne,
            () => Verdict::Unjustified,
        };
        let number = |load| Number(model.costs.in_units_of(agent, load));
        let forbidden = self.forbidden(model.costs.type_of(agent), view);
        let breaks_wef1 = verdict == Verdict::Unjustified && forbidden.is_none();
        let envy = justified_envy.as_ref().map(|it| it.envy.clone());
        let envy = envy.or_else(|| breaks_wef1.then(|| loads.envy(agent, view.holder, &view.least)));
        let counted = envy.as_ref().map(|it| it.other.clone());
        Ok(Comparison {
            agent: agent as u32,
            other: view.holder as u32,
            own: number(&own),
            theirs: counted.or_else(|| view.is_comparable().then(|| number(&view.least))),
            dropped: dropped.map(|share| share.chore),
            trimmed: number(trimmed),
            forbidden,
            verdict,
            envy,
            justified_envy,
        })
    }
}

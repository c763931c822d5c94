//! Compares bundles of goods.

use super::Scope;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Exact;
use crate::util::memory;
use crate::{Comparison, Envy, Number, Report, Verdict};
use alloc::vec::Vec;

/// A bundle in the units of one type, ÷ its holder's weight.
struct View {
    holder: usize,
    load: Exact,
    best: Option<usize>,
    trimmed: Exact,
}

pub(super) fn compare(report: &Report, scope: Scope, meter: &mut Meter) -> Result<Vec<Comparison>> {
    let (model, mut found) = (&report.model, Vec::new());
    for ty in 0..model.types() {
        let (row, mut views) = (model.costs.of_type(ty), memory::with_capacity(model.agents())?);
        for holder in 0..model.agents() {
            let bundle = report.allocation.bundle(holder);
            meter.poll(16 + 2 * bundle.len())?;
            let valued = memory::gather(bundle.iter().copied().filter(|it| row.is_paid(it.chore as usize)))?;
            let best = valued.iter().map(|it| it.chore as usize).max_by(|&a, &b| row.cmp(a, b));
            let total = row.total(&valued);
            let rest = best.map_or(Exact::ZERO, |best| &total - &row.exact(best));
            let [load, trimmed] = [total, rest].map(|value| model.per_weight(holder, &value));
            views.push(View { holder, load, best, trimmed });
        }
        let mut ranked = memory::collect(views.iter())?;
        ranked.sort_unstable_by(|a, b| (&b.trimmed, &b.load, a.holder).cmp(&(&a.trimmed, &a.load, b.holder)));
        for agent in model.costs.agents_by_type.members(ty).iter().map(|&agent| agent as usize) {
            let (own, number) = (&views[agent].load, |load| Number(model.costs.in_units_of(agent, load)));
            let others = ranked.iter().filter(|view| view.holder != agent);
            for view in others.take(if scope == Scope::All { usize::MAX } else { 1 }) {
                meter.poll(16)?;
                let verdict = match () {
                    () if view.load <= *own => Verdict::EnvyFree,
                    () if view.trimmed <= *own => Verdict::UpToOne,
                    () => Verdict::Justified,
                };
                let (agent, envied) = (agent as u32, view.holder as u32);
                let envy = || Envy { agent, envied, own: number(own), other: number(&view.trimmed) };
                let comparison = Comparison {
                    agent,
                    other: envied,
                    own: number(own),
                    theirs: Some(number(&view.load)),
                    dropped: view.best.map(|best| best as u32),
                    trimmed: number(&view.trimmed),
                    forbidden: None,
                    verdict,
                    envy: (verdict == Verdict::Justified).then(envy),
                    justified_envy: None,
                };
                memory::push(&mut found, comparison)?;
            }
        }
    }
    Ok(found)
}

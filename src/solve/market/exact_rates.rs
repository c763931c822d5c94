//! Turns the rates of a finished run into exact ones.
//!
//! Where two nodes seem to tie, on a chore or on the least level, the tie fixes the ratio of their scales
//! exactly. The ties that make a spanning forest are enforced, and each tree keeps the rounded scale of its
//! root. All other inequalities had room to spare, so they survive unless rounding misled the run; the judge
//! has the last word.

use super::priced::PricedState;
use super::search::Market;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, Scalar};
use crate::solve::state::Objective;
use crate::util::{Partition, memory};
use alloc::vec::Vec;

/// A forest over the nodes, whose edges hold the ratios of scales.
struct Ties {
    /// Union-find.
    leaders: Vec<u32>,
    /// The two nodes of each edge, side by side, and for each a number in proportion to its scale.
    ends: Vec<u32>,
    sizes: Vec<Exact>,
}

impl Ties {
    fn leader(&mut self, mut node: usize) -> usize {
        while self.leaders[node] as usize != node {
            self.leaders[node] = self.leaders[self.leaders[node] as usize];
            node = self.leaders[node] as usize;
        }
        node
    }

    fn link(&mut self, nodes: [usize; 2], sizes: impl FnOnce() -> Result<[Exact; 2]>) -> Result<()> {
        let [a, b] = nodes.map(|node| self.leader(node));
        if a != b {
            self.leaders[a] = b as u32;
            for (node, size) in nodes.into_iter().zip(sizes()?) {
                memory::push(&mut self.ends, node as u32)?;
                memory::push(&mut self.sizes, size)?;
            }
        }
        Ok(())
    }
}

/// One for each type.
pub(super) fn exact_rates<N: Scalar>(market: &Market<N>, meter: &mut Meter) -> Result<Vec<Exact>> {
    let (priced, problem) = (market.priced(), market.priced().problem());
    let scales = exact_scales(market, meter)?;
    if !priced.bundles().nodes_are_chores() {
        return Ok(scales);
    }
    let mut rates = memory::with_capacity(problem.model.types())?;
    for ty in 0..problem.model.types() {
        meter.poll(16 + problem.row(ty).len())?;
        let mpb_rate = |chore: usize| &problem.model.costs.of_type(ty).exact(chore) * &scales[chore];
        if let Some(home) = priced.home(ty) {
            rates.push(mpb_rate(home));
            continue;
        }
        // An idle type's level needs its own rate if it has pins; a bound on loads wants the highest.
        let (own, highest) = (priced.rate(ty), market.highest_rate(ty).loosened());
        let is_near = |&chore: &usize| problem.cost(ty, chore).times(&priced.scales()[chore]) <= highest;
        rates.push(match problem.objective {
            Objective::Fairness if own.loosened().loosened() < highest => own.to_exact(),
            Objective::EvenLoads if highest >= N::INFINITY => rates_beyond(priced, ty),
            _ => problem
                .model
                .costs
                .of_type(ty)
                .chores()
                .filter(is_near)
                .map(mpb_rate)
                .min()
                .unwrap_or(Exact::ONE),
        });
    }
    Ok(rates)
}

/// A rate so high that a type which can do nothing counts for next to nothing in a bound on loads.
fn rates_beyond<N: Scalar>(priced: &PricedState<N>, ty: usize) -> Exact {
    let (problem, busy) = (priced.problem(), priced.bundles().type_at(priced.highest()));
    let ratio = problem.type_weight(ty) / problem.type_weight(busy);
    Exact::from_estimate(priced.rate(busy).estimate() * ratio * Estimate::scaled(1.0, 64))
}

fn exact_scales<N: Scalar>(market: &Market<N>, meter: &mut Meter) -> Result<Vec<Exact>> {
    let (priced, nodes) = (market.priced(), market.priced().scales().len());
    let mut ties = Ties { leaders: memory::collect(0..nodes as u32)?, ends: Vec::new(), sizes: Vec::new() };
    link_tight_edges(market, &mut ties, meter)?;
    if const { !N::IS_FOR_GOODS } && priced.problem().objective == Objective::Fairness {
        link_least_levels(priced, &mut ties)?;
    }

    let ends_by_node = Partition::new(nodes, &ties.ends)?;
    let mut scales = memory::filled(nodes, Exact::ZERO)?;
    let mut pending = Vec::new();
    for root in 0..nodes {
        if !scales[root].is_zero() {
            continue;
        }
        scales[root] = priced.scales()[root].to_exact();
        memory::push(&mut pending, root)?;
        while let Some(node) = pending.pop() {
            meter.poll(16)?;
            for end in ends_by_node.members(node).iter().map(|&end| end as usize) {
                let other = ties.ends[end ^ 1] as usize;
                if scales[other].is_zero() {
                    // Along a deep tree, ratios that cancel would otherwise outgrow machine words.
                    let scale = &scales[node] * &(&ties.sizes[end ^ 1] / &ties.sizes[end]);
                    scales[other] = if matches!(scale, Exact::Big(_)) { scale } else { scale.reduced() };
                    memory::push(&mut pending, other)?;
                }
            }
        }
    }
    Ok(scales)
}

fn link_tight_edges<N: Scalar>(market: &Market<N>, ties: &mut Ties, meter: &mut Meter) -> Result<()> {
    let (priced, pairs) = (market.priced(), market.pairs());
    let (costs, bundles, scales) = (&priced.problem().model.costs, priced.bundles(), priced.scales());
    let mut tight = Vec::new();
    for (from, scale) in scales.iter().enumerate() {
        let mut outcome = Ok(());
        let note = |to, holding| outcome = outcome.and(memory::push(&mut tight, (to, holding)));
        meter.poll(pairs.within(bundles, from, (scales, &scale.loosened()), note))?;
        outcome?;
        for (to, holding) in tight.drain(..) {
            ties.link([from, to], || {
                Ok(match bundles.nodes_are_chores() {
                    true => [to, from].map(|chore| costs.of_type(bundles.holder(holding)).exact(chore)),
                    false => {
                        [from, to].map(|ty| costs.of_type(ty).exact(bundles.holding(holding).chore as usize))
                    }
                })
            })?;
        }
    }
    Ok(())
}

/// Only matters where the levels prove wEF1, and some trimmed level ties with the least. For goods, the judge values the few
/// bundles that rounding has left above it.
fn link_least_levels<N: Scalar>(priced: &PricedState<N>, ties: &mut Ties) -> Result<()> {
    let ((least, most), lowest) = (priced.extremes(), priced.lowest());
    let touches = |trimmed: &N| trimmed.loosened() >= *least;
    let Some(source) = priced.home(priced.bundles().type_at(lowest)) else { return Ok(()) };
    if *least <= N::ZERO || !touches(most) || *most > least.loosened() {
        return Ok(());
    }
    let anchor = exact_priority(priced, source, lowest, false)?;
    for node in 0..priced.scales().len() {
        let (whole, trimmed) = priced.node_priorities(node);
        if touches(trimmed) || *whole <= least.loosened() {
            let agent = if touches(trimmed) { priced.highest_at(node) } else { priced.lowest_at(node) };
            ties.link([node, source], || {
                Ok([exact_priority(priced, node, agent, touches(trimmed))?, anchor.clone()])
            })?;
        }
    }
    Ok(())
}

/// An agent's level × the scale of its node.
fn exact_priority<N: Scalar>(
    priced: &PricedState<N>,
    node: usize,
    agent: usize,
    trimmed: bool,
) -> Result<Exact> {
    let (bundles, problem, total) = (priced.bundles(), priced.problem(), priced.total(agent));
    let (row, pinned) = (problem.model.costs.of_type(bundles.type_at(agent)), problem.pinned.get(agent));
    let mut cost =
        row.total(&memory::gather(bundles.at_agent(agent).map(|holding| bundles.holding(holding).share()))?);
    pinned.inspect(|pinned| cost += &pinned.total);
    if trimmed {
        cost = match pinned.filter(|_| priced.pinned_top(agent) > total.top) {
            Some(pinned) => &cost - &pinned.costliest,
            None => &cost - &row.exact(bundles.holding(total.top_holding).chore as usize),
        };
    }
    let load = problem.model.per_weight(agent, &cost);
    Ok(if bundles.nodes_are_chores() { &load / &row.exact(node) } else { load })
}

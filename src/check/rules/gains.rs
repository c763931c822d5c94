//! Finds a gain at given factors, or proves that there is none.
//!
//! Labels in doubles find the gains that are not tiny. Where they find none, they leave no arc more than a *noise*
//! short of its cost. The reduced costs of a gain's arcs add up to less than nothing, so none of them is above one
//! noise for each node. Exact labels then need to look only at such arcs.

use super::labels::{Filter, Labels};
use super::residual::{Change, Exchange, Residual, Step};
use crate::halt::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, Field, Scalar, Signed, Twofold, is_tame, power_of_two};
use crate::util::memory;
use alloc::vec::Vec;

/// A label in doubles rises only by more than this part. That is far above the rounding along a short cycle.
const LEAST_RISE: f64 = power_of_two(-44);
/// As a part of the highest label: twice the least rise, which covers the fewer than 16 roundings in an arc's reduced cost.
const NOISE: f64 = 2.0 * LEAST_RISE;

pub(super) struct Gains<'a> {
    residual: &'a Residual<'a>,
    /// They are kept from one search to the next.
    labels: Labels<'a, f64>,
    factors: Vec<f64>,
    margin: f64,
    /// Once doubles have missed a gain: labels of twice their precision, and the factors that those were last for.
    twofold: Option<(Labels<'a, Twofold>, Vec<Twofold>)>,
}

/// What an exchange adds to the cost of each agent that it concerns, sorted by agent.
pub(super) fn changes(model: &Model, exchange: &[Step]) -> Result<Vec<(u32, Signed)>> {
    let mut changes: Vec<(u32, Signed)> = memory::with_capacity(2 * exchange.len())?;
    for (agent, chore, gives) in
        exchange.iter().flat_map(|it| [(it.from, it.chore, true), (it.to, it.chore, false)])
    {
        let place = changes.partition_point(|change| change.0 < agent);
        if changes.get(place).is_none_or(|change| change.0 != agent) {
            changes.insert(place, (agent, Signed::ZERO));
        }
        let cost = model.costs.of_agent(agent as usize).exact(chore as usize);
        changes[place].1 = changes[place].1.plus(&cost, gives);
    }
    changes.retain(|change| !change.1.is_zero());
    Ok(changes)
}

/// The least label that an arc asks of its tail.
#[inline]
fn asked(factors: &[f64], margin: f64, head: f64, change: Change) -> f64 {
    match change {
        Change::Takes { agent, cost, .. } => head - factors[agent] * (1.0 + margin) * cost,
        Change::Gives { agent, cost, .. } => head + factors[agent] * cost,
        Change::Passes => head,
    }
}

impl<'a> Gains<'a> {
    pub fn new(residual: &'a Residual<'a>) -> Result<Self> {
        let factors = memory::filled(residual.network.agents(), 0.0)?;
        Ok(Self { residual, labels: Labels::new(residual, 0.0)?, factors, margin: 0.0, twofold: None })
    }

    pub fn model(&self) -> &'a Model {
        &self.residual.network.model
    }

    /// Whether doubles can be trusted with the costs and these factors.
    pub fn can_guess(&self, factors: &[f64]) -> bool {
        self.residual.network.model.costs.table.values.are_tame() && factors.iter().all(|&it| is_tame(it))
    }

    /// An exchange that doubles take for a gain, even if each taker pays a `margin` more. They [can guess](Self::can_guess).
    pub fn guess(&mut self, factors: &[f64], margin: f64, meter: &mut Meter) -> Result<Option<Exchange>> {
        meter.spend(factors.len() + self.residual.network.nodes() / 16)?;
        let is_stricter = margin < core::mem::replace(&mut self.margin, margin);
        self.labels.revisit(
            (0..factors.len()).filter(|&agent| is_stricter || factors[agent] != self.factors[agent]),
        );
        self.factors.copy_from_slice(factors);
        let raised = |labels: &[f64], [tail, head]: [usize; 2], change| {
            let label = asked(factors, margin, labels[head], change);
            (label > labels[tail] && label > labels[tail] + LEAST_RISE * label.max(labels[head]))
                .then_some(label)
        };
        let first = self.residual.network.chores();
        let found = self.labels.find_cycle(
            raised,
            |rough, _, entry| {
                Some(Filter { rough, factor: factors[entry - first] * (1.0 + margin), limit: rough[entry] })
            },
            &[],
            meter,
        )?;
        let Some(mut cycle) = found else { return Ok(None) };

        // A gain among few agents says more, and keeps the cone sparse.
        let may_part = |last: &Step, next: &Step| self.residual.may_part([*last, *next]);
        let first = cycle.windows(2).position(|steps| may_part(&steps[0], &steps[1]));
        cycle.rotate_left(first.map_or(0, |last| last + 1));
        let paid = |agent: u32, chore: u32| {
            factors[agent as usize] * self.model().costs.of_agent(agent as usize).double(chore as usize)
        };
        let ratio = |part: &&[Step]| {
            let [more, less] = part.iter().fold([0.0; 2], |[more, less], it| {
                [more + paid(it.to, it.chore), less + paid(it.from, it.chore)]
            });
            if more < less { more / less } else { 1.0 }
        };
        let best =
            cycle.chunk_by(|last, next| !may_part(last, next)).min_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        best.map(|part| memory::collect(part.iter().copied())).transpose()
    }

    /// The factors are positive.
    pub fn find(&mut self, factors: &[Exact], meter: &mut Meter) -> Result<Option<Exchange>> {
        let (network, rough) =
            (self.residual.network, memory::collect(factors.iter().map(|it| it.estimate().to_f64()))?);
        let mut doubt = None;
        if self.can_guess(&rough) {
            match self.guess(&rough, 0.0, meter)? {
                Some(exchange) if is_gain(&changes(&network.model, &exchange)?, factors) => {
                    return Ok(Some(exchange));
                }
                Some(_) => {}
                None => {
                    let highest = self.labels.values().iter().copied().fold(0.0, f64::max);
                    doubt = Some(NOISE * highest * (2 * network.nodes()) as f64);
                }
            }
        }
        if self.can_guess(&rough)
            && let Some(exchange) = self.guess_in_twofold(factors, meter)?
            && is_gain(&changes(&network.model, &exchange)?, factors)
        {
            return Ok(Some(exchange));
        }
        let guessed = self.labels.values();
        let paid =
            |agent: usize, chore: usize| &factors[agent] * &network.model.costs.of_agent(agent).exact(chore);
        let raised = |labels: &[Exact], [tail, head]: [usize; 2], change| {
            if doubt.is_some_and(|doubt| guessed[tail] - asked(&rough, 0.0, guessed[head], change) > doubt) {
                return None;
            }
            let label = match change {
                Change::Takes { agent, chore, .. } => {
                    &labels[head] - &Some(paid(agent, chore)).filter(|paid| *paid < labels[head])?
                }
                Change::Gives { agent, chore, .. } => &labels[head] + &paid(agent, chore),
                Change::Passes => labels[head].clone(),
            };
            (label > labels[tail]).then_some(label)
        };
        let gain = Labels::new(self.residual, Exact::ZERO)?.find_cycle(
            raised,
            |_, guessed, entry| {
                doubt.map(|doubt| Filter {
                    rough: guessed,
                    factor: rough[entry - network.chores()],
                    limit: guessed[entry] + 2.0 * doubt,
                })
            },
            guessed,
            meter,
        )?;
        if gain.is_some() && self.twofold.is_none() {
            self.twofold = Some((
                Labels::new(self.residual, Twofold::ZERO)?,
                memory::filled(factors.len(), Twofold::ZERO)?,
            ));
        }
        Ok(gain)
    }

    /// As [`Self::guess`], for costs that tie to 16 digits. Exact labels would take a hundred times as long over each such gain.
    fn guess_in_twofold(&mut self, factors: &[Exact], meter: &mut Meter) -> Result<Option<Exchange>> {
        let (costs, Some((labels, last))) = (&self.residual.network.model.costs, &mut self.twofold) else {
            return Ok(None);
        };
        let factors = memory::collect(factors.iter().map(|factor| Twofold::from_exact((), factor)))?;
        labels.revisit((0..factors.len()).filter(|&agent| factors[agent] != last[agent]));
        last.copy_from_slice(&factors);
        let paid = |agent: usize, chore: usize| {
            factors[agent].times(&Twofold::read((), &costs.table.values, costs.of_agent(agent).index(chore)))
        };
        let least_rise = Twofold::from_estimate((), Estimate::new(LEAST_RISE * LEAST_RISE));
        let raised = |labels: &[Twofold], [tail, head]: [usize; 2], change| {
            let label = match change {
                Change::Takes { agent, chore, .. } => labels[head].minus(&paid(agent, chore)),
                Change::Gives { agent, chore, .. } => labels[head].plus(&paid(agent, chore)),
                Change::Passes => labels[head],
            };
            (label > labels[tail] && label > labels[tail].plus(&label.plus(&labels[head]).times(&least_rise)))
                .then_some(label)
        };
        labels.find_cycle(raised, |_, _, _| None, &[], meter)
    }
}

fn is_gain(changes: &[(u32, Signed)], factors: &[Exact]) -> bool {
    let mut sums = [Exact::ZERO, Exact::ZERO];
    for (agent, change) in changes {
        sums[usize::from(change.is_negative())] += &(change.size() * &factors[*agent as usize]);
    }
    sums[0] < sums[1]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Doubles propose nothing so close, unless their rounding adds up along a very long cycle.
    #[test]
    fn a_tie_is_no_gain() {
        let change = |size, is_saved| Signed::new(Exact::from_count(size), is_saved);
        let changes = [(0, change(3, true)), (1, change(4, false))];
        let verdicts = [3, 4, 5].map(|first| is_gain(&changes, &[first, 3].map(Exact::from_count)));
        assert_eq!(verdicts, [false, false, true]);
    }
}

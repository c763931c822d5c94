//! The same verdicts in big integers, with no division, for large instances and long runs.

use super::definitions::{is_excused, is_feasibly_wef1, is_wef1};
use super::pins;
use super::problem::{Allocation, Problem, held};
use super::rules::exchanges::is_cheapest;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// A problem whose rows are each multiplied by a common denominator.
pub struct Quick<'a> {
    problem: &'a Problem,
    rows: Vec<Vec<Option<BigInt>>>,
    scales: Vec<BigInt>,
}

impl<'a> Quick<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (mut rows, mut scales) = (Vec::new(), Vec::new());
        for row in &problem.rows {
            let mut scale = BigInt::one();
            for denominator in row.iter().flatten().map(BigRational::denom) {
                if denominator.is_multiple_of(&scale) {
                    scale.clone_from(denominator);
                } else if !scale.is_multiple_of(denominator) {
                    scale = scale.lcm(denominator);
                }
            }
            let scaled = |cost: &BigRational| cost.numer() * (&scale / cost.denom());
            rows.push(row.iter().map(|cost| cost.as_ref().map(scaled)).collect());
            scales.push(scale);
        }
        Self { problem, rows, scales }
    }

    fn row(&self, agent: usize) -> &[Option<BigInt>] {
        &self.rows[self.problem.row_of_agent[agent] as usize]
    }

    /// Whether the allocation is wEF1, and whether it is feasibly wEF1.
    pub fn fairness(&self, allocation: &Allocation) -> (bool, bool) {
        if self.problem.has_history() {
            return (is_wef1(self.problem, allocation), is_feasibly_wef1(self.problem, allocation));
        }
        let weights = &self.problem.weights;
        let bundles: Vec<Vec<usize>> = allocation.iter().map(|bundle| held(bundle).collect()).collect();
        let (mut wef1, movable) = (true, pins::taken_from(self.problem, allocation));
        for (agent, own) in bundles.iter().enumerate() {
            let row = self.row(agent);
            let Some(costliest) = own.iter().flat_map(|&chore| &row[chore]).max() else { continue };
            let cost_of = |holder: usize| -> Option<BigInt> {
                let share = |&chore: &usize| Some(row[chore].as_ref()? * allocation[holder][chore]);
                bundles[holder].iter().map(share).sum()
            };
            let trimmed = (cost_of(agent).unwrap() - costliest) * weights[agent].denom();
            if trimmed.is_zero() {
                continue;
            }
            for (other, weight) in weights.iter().enumerate() {
                let Some(theirs) = cost_of(other) else { continue };
                if &trimmed * weight.numer() > theirs * weight.denom() * weights[agent].numer() {
                    wef1 = false;
                    // A pinned copy makes its holder's bundle infinitely costly to everybody else.
                    let has_pins = movable[other] != allocation[other];
                    let fits = self.problem.rules.is_within_quota(agent, &allocation[other]);
                    if fits && !has_pins && !is_excused(self.problem, &movable, agent, other) {
                        return (false, false);
                    }
                }
            }
        }
        (wef1, true)
    }

    /// Whether the allocation is wEF1 if the costs are read as values.
    pub fn is_wef1_for_goods(&self, allocation: &Allocation) -> bool {
        let weights = &self.problem.weights;
        let bundles: Vec<Vec<usize>> = allocation.iter().map(|bundle| held(bundle).collect()).collect();
        (0..bundles.len()).all(|agent| {
            let values = |holder: usize| {
                bundles[holder].iter().filter_map(move |&good| {
                    Some((self.row(agent)[good].as_ref()?, allocation[holder][good]))
                })
            };
            let total = |holder: usize| values(holder).map(|(value, copies)| value * copies).sum::<BigInt>();
            let own = total(agent) * weights[agent].denom();
            weights.iter().enumerate().all(|(other, weight)| {
                values(other).max().is_none_or(|(best, _)| {
                    (total(other) - best) * weight.denom() * weights[agent].numer() <= &own * weight.numer()
                })
            })
        })
    }

    /// Whether unpinned copies are held only where cost ÷ rate is least. The allocation then minimises the
    /// sum of cost ÷ rate over the agents, which any fractional improvement would lower: it is fPO.
    /// Under rules, that sum is the least among the allocations that keep them.
    pub fn rates_prove_fpo(&self, allocation: &Allocation, rates: &[BigRational]) -> bool {
        let agents = 0..self.problem.agents();
        let scale = |agent: usize| &self.scales[self.problem.row_of_agent[agent] as usize];
        let divisors: Vec<BigInt> = agents.clone().map(|agent| rates[agent].numer() * scale(agent)).collect();
        if !rates.iter().all(Signed::is_positive) {
            return false;
        }
        if self.problem.rules.are_set() {
            let common = divisors.iter().fold(BigInt::one(), |common, divisor| common.lcm(divisor));
            let factors =
                Vec::from_iter(agents.map(|agent| rates[agent].denom() * (&common / &divisors[agent])));
            let price = |agent: usize, chore: usize| Some(self.row(agent)[chore].as_ref()? * &factors[agent]);
            return is_cheapest(self.problem, allocation, price);
        }
        let allocation = pins::taken_from(self.problem, allocation);
        agents.clone().all(|holder| {
            let sides = |other: usize| {
                (rates[holder].denom() * &divisors[other], rates[other].denom() * &divisors[holder])
            };
            agents.clone().filter(|&other| other != holder).map(|other| (other, sides(other))).all(
                |(other, (mine, theirs))| {
                    held(&allocation[holder]).all(|chore| {
                        let own = self.row(holder)[chore].as_ref().unwrap();
                        self.row(other)[chore].as_ref().is_none_or(|cost| own * &mine <= cost * &theirs)
                    })
                },
            )
        })
    }
}

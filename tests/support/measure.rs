//! The stricter measure of envy for forbidden pairs, from its definition in docs/concepts.md. There are no pins.

use super::definitions::load_without_one;
use super::problem::{Allocation, Problem, held, whole};
use num_rational::BigRational;
use num_traits::Signed;

/// Whether nobody envies, beyond one chore, anybody whom its work reaches. The allocation is fPO.
pub fn is_met(problem: &Problem, allocation: &Allocation) -> bool {
    let agents = || 0..problem.agents();
    let ratio = |giver: usize, taker: usize, chore: usize| {
        let [above, below] =
            [giver, taker].map(|agent| problem.cost(agent, chore).filter(|it| it.is_positive()));
        Some(above? / below?)
    };
    let direct =
        |giver: usize, taker| held(&allocation[giver]).filter_map(|chore| ratio(giver, taker, chore)).max();
    let mut rates: Vec<Vec<_>> =
        agents().map(|giver| agents().map(|taker| direct(giver, taker)).collect()).collect();
    for (via, giver, taker) in agents()
        .flat_map(|via| agents().flat_map(move |giver| agents().map(move |taker| (via, giver, taker))))
    {
        let chained =
            rates[giver][via].as_ref().zip(rates[via][taker].as_ref()).map(|(first, second)| first * second);
        rates[giver][taker] = chained.max(rates[giver][taker].take());
    }
    let envies = |me: usize, you: usize| {
        let rate = rates[me][you].clone()?;
        let factor =
            (0..problem.chores()).filter_map(|chore| ratio(me, you, chore)).fold(rate, BigRational::max);
        let cost = |chore| {
            problem.cost(me, chore).cloned().unwrap_or_else(|| problem.cost(you, chore).unwrap() * &factor)
        };
        let seen: BigRational =
            held(&allocation[you]).map(|chore| cost(chore) * whole(allocation[you][chore])).sum();
        Some(load_without_one(problem, allocation, me)? > seen / &problem.weights[you])
    };
    !agents().any(|me| agents().any(|you| envies(me, you) == Some(true)))
}

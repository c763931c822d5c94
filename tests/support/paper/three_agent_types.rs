//! The algorithm for three agent types (algorithm 2).

use super::picking::wps;
use super::{Earnings, owners};
use crate::support::definitions::is_wef1;
use crate::support::problem::{Allocation, Problem};
use num_rational::BigRational;
use num_traits::One;

#[derive(Default)]
pub struct Run {
    pub allocation: Allocation,
    pub transfers: u64,
    pub payment_drops: u64,
    /// Whether the paper ever left open which chore to transfer.
    pub had_a_choice: bool,
}

/// Three groups, of which the last ones may have no agents. Each copy is a chore of its own.
struct Market<'a> {
    problem: &'a Problem,
    groups: Vec<Vec<usize>>,
    costs: Vec<Vec<BigRational>>,
    holdings: [Vec<usize>; 3],
    payments: Vec<BigRational>,
}

impl Market<'_> {
    fn weights(&self, group: usize) -> Vec<BigRational> {
        self.groups[group].iter().map(|&agent| self.problem.weights[agent].clone()).collect()
    }

    fn bundles(&self) -> Vec<Vec<usize>> {
        let mut bundles = vec![Vec::new(); self.problem.agents()];
        for (group, agents) in self.groups.iter().enumerate() {
            let dealt = wps(&self.weights(group), &self.costs[group], &self.holdings[group]);
            for (&agent, bundle) in agents.iter().zip(dealt) {
                bundles[agent] = bundle;
            }
        }
        bundles
    }

    /// The paper leaves ties between earners open; here the earlier group has them.
    fn first_group_of(&self, earners: &[usize]) -> usize {
        self.groups.iter().position(|agents| earners.iter().any(|earner| agents.contains(earner))).unwrap()
    }

    /// For each chore, the group's minimum pain per buck ÷ its pain per buck for that chore.
    fn appeal(&self, group: usize) -> Vec<BigRational> {
        let pain: Vec<_> =
            self.costs[group].iter().zip(&self.payments).map(|(cost, pay)| cost / pay).collect();
        let least = pain.iter().min().unwrap();
        pain.iter().map(|pain| least / pain).collect()
    }

    /// The chores of `giver` that have the minimum pain per buck for `taker`.
    fn movable(&self, giver: usize, taker: usize) -> Vec<usize> {
        let appeal = self.appeal(taker);
        self.holdings[giver].iter().copied().filter(|&chore| appeal[chore].is_one()).collect()
    }

    fn least_earning_without(&self, group: usize, lost: usize) -> BigRational {
        let rest: Vec<_> = self.holdings[group].iter().copied().filter(|&chore| chore != lost).collect();
        let weights = self.weights(group);
        Earnings::new(&wps(&weights, &self.costs[group], &rest), &self.payments, &weights).least().clone()
    }

    fn transfer(&mut self, choices: &[usize], giver: usize, taker: usize, run: &mut Run) {
        self.holdings[giver].retain(|&chore| chore != choices[0]);
        self.holdings[taker].push(choices[0]);
        run.transfers += 1;
        run.had_a_choice |= choices.len() > 1;
    }

    /// Lowers the payments within `groups` until one of them would take a chore from outside.
    fn lower_payments(&mut self, groups: &[usize], run: &mut Run) {
        let inside = |chore: &usize| groups.iter().any(|&group| self.holdings[group].contains(chore));
        let (inside, outside): (Vec<_>, Vec<_>) = (0..self.payments.len()).partition(inside);
        let appeals: Vec<_> = groups.iter().map(|&group| self.appeal(group)).collect();
        let factor = appeals.iter().flat_map(|appeal| outside.iter().map(|&chore| &appeal[chore])).max();
        inside.into_iter().for_each(|chore| self.payments[chore] *= factor.unwrap());
        run.payment_drops += 1;
    }
}

/// The loop ends in wpEF1. With `accept_wef1` it also ends in wEF1 once the big earner has left the first
/// group, which is all that the last case of the paper's proof promises.
pub fn solve(problem: &Problem, accept_wef1: bool) -> Run {
    let (groups, items) = (problem.agent_types(), problem.items());
    assert!(groups.len() <= 3);
    let row = |agent| items.iter().map(|&chore| problem.cost(agent, chore).unwrap().clone()).collect();
    let costs: Vec<Vec<_>> = groups.iter().map(|agents| row(agents[0])).collect();
    let holdings = [(0..items.len()).collect(), Vec::new(), Vec::new()];
    let mut market = Market { problem, groups, payments: costs[0].clone(), costs, holdings };
    let mut run = Run::default();
    loop {
        let bundles = market.bundles();
        let earnings = Earnings::new(&bundles, &market.payments, &problem.weights);
        let allocation = problem.allocate(&owners(&bundles));
        let big = market.first_group_of(&earnings.big_earners());
        if earnings.is_wpef1() || (accept_wef1 && big != 0 && is_wef1(problem, &allocation)) {
            return Run { allocation, ..run };
        }
        assert!(run.transfers + run.payment_drops < 100_000, "the paper's steps do not end on {problem}");
        let least = market.first_group_of(&earnings.least_earners());
        let middle = (0..3).find(|&group| group != big && group != least).unwrap();

        let direct = market.movable(big, least);
        let mut from_middle = market.movable(middle, least);
        if !direct.is_empty() {
            market.transfer(&direct, big, least, &mut run);
        } else if !from_middle.is_empty() {
            from_middle.retain(|&chore| market.least_earning_without(middle, chore) > *earnings.least());
            let to_middle = market.movable(big, middle);
            if !from_middle.is_empty() {
                market.transfer(&from_middle, middle, least, &mut run);
            } else if !to_middle.is_empty() {
                market.transfer(&to_middle, big, middle, &mut run);
            } else {
                market.lower_payments(&[middle, least], &mut run);
            }
        } else {
            market.lower_payments(&[least], &mut run);
        }
    }
}

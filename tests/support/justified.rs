//! Justified envy, word for word from its definition in docs/concepts.md. Whether a transfer keeps the rules is seen by making it.

use super::definitions::load_without_one;
use super::pins;
use super::problem::{Allocation, Problem, held, whole};
use fairchore::{JustifiedEnvy, Properties};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cell::OnceCell;

/// Past so many agents × agents × (agents + chores), only a witness is verified.
const MOST_WORK: usize = 20_000;

pub struct Referee<'a> {
    problem: &'a Problem,
    allocation: &'a Allocation,
    unpinned: Allocation,
    is_fpo: bool,
    /// By giver and taker, the best product along a chain, if there is one. It is 0 for a chain that makes no ratio.
    products: OnceCell<Vec<Vec<Option<BigRational>>>>,
}

impl<'a> Referee<'a> {
    pub fn new(problem: &'a Problem, allocation: &'a Allocation, is_fpo: bool) -> Self {
        let unpinned = pins::taken_from(problem, allocation);
        Self { problem, allocation, unpinned, is_fpo, products: OnceCell::new() }
    }

    fn ratio(&self, giver: usize, taker: usize, chore: usize) -> Option<BigRational> {
        let [above, below] =
            [giver, taker].map(|agent| self.problem.cost(agent, chore).filter(|it| it.is_positive()));
        Some(above? / below?)
    }

    /// Whether one agent may give the other a copy, and take one back if that is named.
    fn is_legal(&self, [giver, taker]: [usize; 2], given: usize, taken: Option<usize>) -> bool {
        let mut bundles = [giver, taker].map(|agent| self.allocation[agent].clone());
        for (from, chore) in [(0, Some(given)), (1, taken)].into_iter().flat_map(|it| Some((it.0, it.1?))) {
            let [holder, receiver] = [from, 1 - from].map(|side| [giver, taker][side]);
            if giver == taker
                || self.unpinned[holder][chore] == 0
                || self.problem.cost(receiver, chore).is_none()
            {
                return false;
            }
            bundles[from][chore] -= 1;
            bundles[1 - from][chore] += 1;
        }
        let keeps = |(agent, bundle): (usize, &Vec<u64>)| self.problem.rules.admit(agent, bundle);
        [giver, taker].into_iter().zip(&bundles).all(keeps)
    }

    fn may_pass(&self, giver: usize, taker: usize, chore: usize) -> bool {
        self.problem.cost(giver, chore).is_some_and(Signed::is_positive)
            && self.is_legal([giver, taker], chore, None)
    }

    fn may_swap(&self, [me, you]: [usize; 2], given: usize, taken: usize) -> bool {
        self.problem.cost(me, taken) < self.problem.cost(me, given)
            && self.problem.rules.is_within_quota(me, &self.allocation[you])
            && self.is_legal([me, you], given, Some(taken))
    }

    /// By Floyd and Warshall's algorithm.
    fn product(&self, giver: usize, taker: usize) -> Option<&BigRational> {
        let agents = || 0..self.problem.agents();
        let direct = |giver: usize, taker: usize| {
            let chores = held(&self.allocation[giver]).filter(|&chore| self.may_pass(giver, taker, chore));
            chores.map(|chore| self.ratio(giver, taker, chore).unwrap_or_default()).max()
        };
        let all = self.products.get_or_init(|| {
            let mut best: Vec<Vec<_>> =
                agents().map(|giver| agents().map(|taker| direct(giver, taker)).collect()).collect();
            for via in agents().filter(|_| self.is_fpo) {
                for (giver, taker) in agents().flat_map(|giver| agents().map(move |taker| (giver, taker))) {
                    let chained =
                        best[giver][via].as_ref().zip(best[via][taker].as_ref()).map(|(a, b)| a * b);
                    best[giver][taker] = chained.max(best[giver][taker].take());
                }
            }
            best
        });
        all[giver][taker].as_ref()
    }

    /// What your bundle and your history count as for me, per unit of your weight; `None` if a part of it has no ratio to count at.
    fn seen(&self, me: usize, you: usize) -> Option<BigRational> {
        let (problem, bundle) = (self.problem, &self.allocation[you]);
        let product = self.product(me, you).filter(|it| it.is_positive()).cloned();
        let factor =
            (0..problem.chores()).map(|chore| self.ratio(me, you, chore)).max()?.max(product.clone());
        let cost = |chore, yours: &BigRational| match (problem.cost(me, chore), yours) {
            (Some(mine), _) => Some(mine.clone()),
            (None, yours) if yours.is_zero() => Some(yours.clone()),
            (None, yours) => Some(yours * factor.as_ref()?),
        };
        let total: Option<BigRational> = held(bundle)
            .map(|chore| Some(cost(chore, problem.cost(you, chore).unwrap())? * whole(bundle[chore])))
            .chain(problem.past(you).map(|it| Some(cost(it.chore, &it.cost)? * it.copies)))
            .sum();
        let floor = (problem.bundle_cost(you, bundle).unwrap() + problem.past_cost(you))
            * product.unwrap_or_default();
        Some(total?.max(floor) / &problem.weights[you])
    }

    /// The part of your bundle that I can do, which is no more than it counts as.
    fn seen_at_least(&self, me: usize, you: usize) -> BigRational {
        let bundle = &self.allocation[you];
        let costs =
            held(bundle).filter_map(|chore| Some(self.problem.cost(me, chore)? * whole(bundle[chore])));
        costs.sum::<BigRational>() / &self.problem.weights[you]
    }

    /// What your bundle counts as, if I justifiably envy you.
    pub fn envy(&self, me: usize, you: usize) -> Option<BigRational> {
        self.envy_at(&load_without_one(self.problem, self.allocation, me)?, me, you)
    }

    fn envy_at(&self, own: &BigRational, me: usize, you: usize) -> Option<BigRational> {
        let can_swap = || {
            let pairs = held(&self.allocation[me])
                .flat_map(|it| held(&self.allocation[you]).map(move |taken| (it, taken)));
            pairs.into_iter().any(|(given, taken)| self.may_swap([me, you], given, taken))
        };
        let seen = (*own > self.seen_at_least(me, you)).then(|| self.seen(me, you))??;
        (*own > seen && (self.product(me, you).is_some() || can_swap())).then_some(seen)
    }

    /// Some agent and another whom it justifiably envies.
    pub fn envious_pair(&self) -> Option<[usize; 2]> {
        let agents = || 0..self.problem.agents();
        agents().find_map(|me| {
            let own = load_without_one(self.problem, self.allocation, me)?;
            agents().find(|&you| self.envy_at(&own, me, you).is_some()).map(|you| [me, you])
        })
    }

    fn is_small(&self) -> bool {
        let (agents, chores) = (self.problem.agents(), self.problem.chores());
        agents.saturating_mul(agents).saturating_mul(agents + chores) <= MOST_WORK
    }

    fn verify_witness(&self, JustifiedEnvy { envy, transfers, is_swap, .. }: &JustifiedEnvy) -> bool {
        let [me, you] = [envy.agent, envy.envied].map(|agent| agent as usize);
        let steps =
            Vec::from_iter(transfers.iter().map(|it| [it.from, it.to, it.chore].map(|it| it as usize)));
        let could_pass = match steps[..] {
            [[from, to, given], [back, end, taken]] if *is_swap => {
                [from, to, back, end] == [me, you, you, me] && self.may_swap([me, you], given, taken)
            }
            [[first, ..], ..] if !is_swap => {
                (first == me && steps[steps.len() - 1][1] == you && (self.is_fpo || steps.len() == 1))
                    && steps.windows(2).all(|pair| pair[0][1] == pair[1][0])
                    && steps.iter().all(|&[from, to, chore]| self.may_pass(from, to, chore))
            }
            _ => false,
        };
        let (own, other) = (envy.own.to_rational(), envy.other.to_rational());
        could_pass
            && transfers.iter().all(|it| it.amount.to_rational().is_one())
            && own > other
            && Some(own) == load_without_one(self.problem, self.allocation, me)
            && if self.is_small() {
                self.seen(me, you) == Some(other)
            } else {
                self.seen_at_least(me, you) <= other
            }
    }
}

/// Whether nobody has justified envy in an allocation that is fPO.
pub fn is_justified_wef1(problem: &Problem, allocation: &Allocation) -> bool {
    Referee::new(problem, allocation, true).envious_pair().is_none()
}

/// Holds a claim and its witness against the definition. Returns whether the question was decided.
pub fn verify(
    problem: &Problem,
    allocation: &Allocation,
    claims: Properties,
    witness: Option<&JustifiedEnvy>,
) -> bool {
    let referee = Referee::new(problem, allocation, claims.fpo);
    if let Some(witness) = witness {
        assert!(
            !claims.justified_wef1 && referee.verify_witness(witness),
            "{witness:?} in {allocation:?} for {problem}"
        );
    } else if claims.justified_wef1 && referee.is_small() && (!claims.wef1 || problem.has_forbidden()) {
        assert_eq!(referee.envious_pair(), None, "in {allocation:?} for {problem}");
    }
    claims.justified_wef1 || witness.is_some()
}

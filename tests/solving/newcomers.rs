//! The history that starts a newcomer at the others' mean.

use crate::support::generate::Recipe;
use crate::support::problem::{Problem, whole};
use fairchore::{BigRational, Error};
use num_traits::Signed;

#[test]
fn a_newcomer_is_within_half_its_cheapest_chore_of_the_mean() {
    let mut rng = fastrand::Rng::with_seed(7);
    for problem in (Recipe { agents: 2..=5, ..Recipe::SMALL }).sample(300) {
        let mut problem = problem.with_any_history(&mut rng);
        problem.history.retain(|share| share.agent > 0 && share.copies < 1000);
        let (others, instance) = (1..problem.agents(), problem.instance());
        let done: BigRational = others.clone().map(|it| problem.past_cost_in_place_of(0, it).unwrap()).sum();
        let mean = done * &problem.weights[0] / problem.weights[1..].iter().sum::<BigRational>();
        let costs = others.flat_map(|it| problem.past(it)).map(|it| problem.cost(0, it.chore).unwrap());
        let cheapest = costs.filter(|cost| cost.is_positive()).min().cloned().unwrap_or_default();

        let start = Problem { history: instance.mean_history(&[0]).unwrap(), ..problem.clone() };
        assert!(start.history.iter().all(|share| share.agent == 0));
        let is_full = start.history.iter().any(|share| share.copies == u64::MAX);
        assert!((start.past_cost(0) - mean).abs() * whole(2) <= cheapest || is_full, "{problem}");
        assert!(matches!(instance.mean_history(&[5]), Err(Error::AgentOutOfRange { agent: 5, .. })));
    }
}

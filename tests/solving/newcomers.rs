//! The history that starts a newcomer at the others' mean.

use crate::support::generate::Recipe;
use crate::support::problem::{Problem, whole};
use fairchore::{BigRational, Error, Instance, Options, Period, Rows, Share};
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

/// What each of three agents has done after some weeks, and who was absent. In a week, the agents that it names do so many copies each.
fn after(weeks: &[(&[u32], u64)], names_idle: bool) -> fairchore::Result<(Vec<f64>, Vec<u32>)> {
    let mut instance = Instance::new(3, 1)?;
    instance.set_costs_u64(&[1; 3], Rows::PerAgent)?;
    instance.set_copies(&[0])?;
    let done = |&(named, copies): &(&[u32], u64)| {
        Vec::from_iter(named.iter().map(|&agent| Share { agent, chore: 0, copies }))
    };
    let plans = Vec::from_iter(weeks.iter().map(done));
    let periods = plans.iter().zip(weeks).map(|(shares, week)| Period { shares, named: week.0, names_idle });
    let absent = instance.set_history_with_absences(&Vec::from_iter(periods))?;
    let plan = instance.solve(&Options::new())?;
    Ok((Vec::from_iter((0..3).map(|agent| plan.total_cost(agent).unwrap().to_f64())), absent))
}

#[test]
fn a_grid_tells_who_was_absent_and_a_list_only_who_had_not_joined() {
    let weeks: [(&[u32], u64); 3] = [(&[0, 1], 3), (&[0, 1, 2], 1), (&[1, 2], 5)];
    assert_eq!(after(&weeks, true).unwrap(), (vec![9.0; 3], vec![0, 2]));
    assert_eq!(after(&weeks, false).unwrap(), (vec![4.0, 9.0, 9.0], vec![2]));
}

#[test]
fn nobody_is_absent_from_a_list_while_it_may_wait_its_turn_nor_from_an_empty_plan() {
    assert_eq!(after(&[(&[0, 1], 2), (&[2], 1)], false).unwrap(), (vec![2.0, 2.0, 1.0], vec![]));
    assert_eq!(after(&[(&[0], 0)], true).unwrap(), (vec![0.0; 3], vec![]));
    assert!(matches!(after(&[(&[3], 1)], true), Err(Error::AgentOutOfRange { agent: 3, .. })));
}

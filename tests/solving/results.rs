//! What a solution and a report offer besides their verdicts.

use crate::support::generate::Recipe;
use crate::support::input::shares_of;
use crate::support::judge::{self, SOLVERS};
use crate::support::problem::{Problem, whole};
use fairchore::{BigRational, Error, Instance, Options, Rows, Share};

const TWO_BY_TWO_TYPES: &str = "1: 3 3 1 1; 2: 1/2 1/2 5 5";

#[test]
fn results_outlive_the_instance_and_ignore_later_changes() {
    let problem = Problem::parse(TWO_BY_TWO_TYPES);
    let (mut instance, allocation) = (problem.instance(), problem.allocate(&[1, 1, 0, 0]));
    let solutions = SOLVERS.map(|solve| solve(&instance, &Options::new()).unwrap());
    let report = instance.check(&shares_of(&allocation)).unwrap();
    let twin = instance.clone();
    instance.set_costs_u64(&[9; 8], Rows::PerAgent).unwrap();
    instance.set_weights_u64(&[7, 1]).unwrap();
    instance.set_copies(&[0, 2, 5, 1]).unwrap();
    drop(instance);
    judge::solution(&problem, &twin.solve(&Options::new()).unwrap());
    drop(twin);
    for solution in &solutions {
        judge::solution(&problem, solution);
    }
    judge::report(&problem, &allocation, &report);
}

#[test]
fn owners_match_the_shares() {
    for problem in Recipe::SMALL.sample(200) {
        let solution = judge::solved(&problem, Instance::solve, &Options::new());
        let owners: Vec<_> = solution.owners().unwrap().into_iter().map(|owner| owner as usize).collect();
        assert_eq!(owners.len(), problem.chores());
        assert_eq!(problem.allocate(&owners), problem.allocation_of(solution.shares()));
    }
}

#[test]
fn owners_need_one_copy_of_each_chore() {
    for copies in [0, 2] {
        let problem = Problem::parse(&format!("1: 1 2 3; copies: 1 {copies} 1"));
        let solution = judge::solved(&problem, Instance::solve, &Options::new());
        assert_eq!(solution.owners(), Err(Error::NoSingleOwner { chore: 1, copies }));
    }
}

#[test]
fn an_index_out_of_range_is_an_error() {
    let instance = Problem::parse(TWO_BY_TWO_TYPES).instance();
    let solution = instance.solve(&Options::new()).unwrap();
    let (report, certificate) = (instance.check(solution.shares()).unwrap(), solution.certificate().unwrap());
    for number in [solution.cost(2), solution.load(2), report.cost(2), report.load(2), certificate.rate(2)] {
        assert_eq!(number.unwrap_err(), Error::AgentOutOfRange { agent: 2, agents: 2 });
    }
    assert_eq!(certificate.payment(4).unwrap_err(), Error::ChoreOutOfRange { chore: 4, chores: 4 });
}

#[test]
fn numbers_print_in_lowest_terms_and_compare_by_value() {
    for problem in (Recipe { agents: 2..=2, ..Recipe::SMALL }).sample(300) {
        let solution = judge::solved(&problem, Instance::solve, &Options::new());
        let [first, second] = [0, 1].map(|agent| solution.load(agent).unwrap());
        assert_eq!(first.to_string(), first.to_rational().reduced().to_string());
        assert_eq!(first.cmp(&second), first.to_rational().cmp(&second.to_rational()));
        assert_eq!(first == second, first.to_rational() == second.to_rational());
    }
}

#[test]
fn threads_that_share_an_instance_get_the_same_answer() {
    for problem in (Recipe { agents: 8..=8, chores: 200..=200, ..Recipe::SMALL }).sample(4) {
        let (instance, options) = (problem.instance(), Options::new());
        let solve = || instance.solve(&options).unwrap();
        let solutions =
            std::thread::scope(|scope| [(); 3].map(|()| scope.spawn(solve)).map(|it| it.join().unwrap()));
        assert!(solutions.iter().all(|other| other.shares() == solutions[0].shares()));
    }
}

#[test]
fn a_bundles_cost_is_exact_where_doubles_would_round_it() {
    let (large, many) = (2f64.powi(52), 1 << 40);
    let bundles = [
        ([large, large - 2.0, 1.0], [1; 3]),
        ([large, large, 1.0], [1; 3]),
        ([large, 0.5, 0.0], [1; 3]),
        ([1.0, 1e-300, 2.0], [1; 3]),
        ([8193.0, 1.0, 0.0], [many + 1, 2, many]),
    ];
    for (costs, copies) in bundles {
        let mut instance = Instance::new(1, 3).unwrap();
        instance.set_costs_f64(&costs, Rows::PerAgent).unwrap();
        instance.set_copies(&copies).unwrap();
        let shares = [0, 1, 2].map(|chore| Share { agent: 0, chore, copies: copies[chore as usize] });
        let terms = costs
            .iter()
            .zip(copies)
            .map(|(&cost, copies)| BigRational::from_float(cost).unwrap() * whole(copies));
        let cost = instance.check(&shares).unwrap().cost(0).unwrap();
        assert_eq!(cost.to_rational(), terms.sum::<BigRational>(), "{costs:?}");
    }
}

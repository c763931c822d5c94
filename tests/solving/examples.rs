//! The two examples in the paper's appendix: a weight is not the same as copies of an agent.

use crate::solve_every_way;
use crate::support::judge;
use crate::support::problem::Problem;
use fairchore::Report;

fn report(problem: &Problem, owners: &[usize]) -> Report {
    let allocation = problem.allocate(owners);
    let report = judge::checked(problem, &allocation);
    judge::report(problem, &allocation, &report);
    report
}

#[test]
fn merging_copies_of_an_agent_loses_fairness() {
    let split = Problem::parse("1: 1 10 10; 1: 2 10 10; 1: 2 10 10");
    let properties = report(&split, &[0, 1, 2]).properties();
    assert!(properties.wef1 && properties.fpo);

    let merged = Problem::parse("1: 1 10 10; 2: 2 10 10");
    let report = report(&merged, &[0, 1, 1]);
    let envy = report.envy().unwrap();
    assert_eq!((envy.agent, envy.envied, envy.own.to_f64(), envy.other.to_f64()), (1, 0, 5.0, 2.0));
    solve_every_way(&merged);
}

#[test]
fn splitting_an_agent_into_copies_loses_fairness() {
    let (a, b) = ("2 2 2 3 3 3 3", "100 100 100 99 99 99 99");
    let merged = Problem::parse(&format!("1: {a}; 3: {b}"));
    let properties = report(&merged, &[0, 0, 0, 1, 1, 1, 1]).properties();
    assert!(properties.wef1 && properties.fpo);
    solve_every_way(&merged);

    let split = Problem::parse(&format!("1: {a}; 1: {b}; 1: {b}; 1: {b}"));
    for way in 0..81 {
        let owners = [0, 0, 0, 1 + way % 3, 1 + way / 3 % 3, 1 + way / 9 % 3, 1 + way / 27];
        assert!(!report(&split, &owners).properties().wef1, "{owners:?}");
    }
}

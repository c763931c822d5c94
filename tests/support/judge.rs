//! Holds a whole solution or report against the oracles, and panics with the instance on any difference.

use super::bounds::{verify_bound_of_even_loads, verify_bound_of_makespan};
use super::definitions::{is_complete, is_feasibly_wef1, is_pareto_optimal, is_wef1, own_costs};
use super::input::shares_of;
use super::justified;
use super::loads::least_largest_load;
use super::problem::{Allocation, Problem};
use super::proofs::{has_least_sum, rates, verify_certificate, verify_envy, verify_improvement};
use super::quick::Quick;
use super::simplex::is_fpo;
use fairchore::{Certificate, Instance, Number, Options, Properties, Report, Result, Solution, Solver};

pub type Solve = fn(&Instance, &Options) -> Result<Solution>;

/// The solvers that promise fairness: the general one, and then the paper's.
pub const SOLVERS: [Solve; 4] = [
    Instance::solve,
    Instance::solve_three_agent_types,
    Instance::solve_two_chore_types,
    Instance::solve_picking_sequence,
];

/// Past this many ways to allocate, brute force is left out: fPO implies Pareto optimality.
const BRUTE_FORCE_LIMIT: u64 = 1024;

pub fn solved(problem: &Problem, solve: Solve, options: &Options) -> Solution {
    solve(&problem.instance(), options).unwrap_or_else(|error| panic!("{error} on {problem}"))
}

/// Judges any solution by its certificate and by wEF1 in big integers. Fit for large instances.
pub fn solution_quickly(problem: &Problem, solution: &Solution) -> Allocation {
    let allocation = problem.allocation_of(solution.shares());
    assert!(solution.shares() == shares_of(&allocation), "shares out of order for {problem}");
    assert!(is_complete(problem, &allocation), "an incomplete allocation for {problem}");
    assert_eq!((solution.agents(), solution.chores()), (problem.agents(), problem.chores()));

    assert_eq!(solution.statistics().exact_refusals, 0, "a refusal in exact arithmetic on {problem}");
    let (quick, claims) = (Quick::new(problem), solution.properties());
    assert_eq!((claims.wef1, claims.feasible_wef1), quick.fairness(&allocation), "{problem}");
    // A solver may leave it open in a large table, or where it leaves fPO open.
    let is_decided = justified::verify(problem, &allocation, claims, solution.justified_envy());
    let may_be_open = problem.agents() * (problem.agents() + problem.chores()) > 2500
        || (problem.rules.are_set() && !claims.fpo);
    assert!(is_decided || may_be_open, "justified wEF1 is open on {problem}");
    if solution.solver() == Solver::EvenLoads {
        verify_bound_of_even_loads(problem, &allocation, solution);
    } else if solution.solver() == Solver::Makespan {
        verify_bound_of_makespan(problem, &allocation, solution);
    } else {
        let restricted = problem.has_forbidden() || problem.has_pins();
        let is_effort =
            problem.has_history() || (solution.solver() == Solver::FlowSearch && problem.rules.are_set());
        assert!(is_effort || (claims.feasible_wef1 && (claims.wef1 || restricted)), "unfair on {problem}");
        assert_eq!(solution.load_bound(), None, "{problem}");
    }
    assert_eq!(claims.fpo, solution.certificate().is_some(), "{problem}");
    match solution.certificate() {
        Some(proof) => assert!(quick.rates_prove_fpo(&allocation, &rates(problem, proof)), "{problem}"),
        None => assert!(
            matches!(solution.solver(), Solver::PickingSequence | Solver::Makespan),
            "not fPO on {problem}"
        ),
    }
    allocation
}

/// Judges everything that a solution says, from the definitions.
pub fn solution(problem: &Problem, solution: &Solution) -> Allocation {
    let allocation = solution_quickly(problem, solution);
    verdicts(problem, &allocation, solution.properties(), solution.certificate());
    totals(problem, &allocation, |agent| {
        Ok([solution.cost(agent)?, solution.total_cost(agent)?, solution.load(agent)?])
    });
    if let Some(bound) = solution.load_bound().filter(|_| allows_brute_force(problem)) {
        assert!(bound.to_rational() <= least_largest_load(problem), "a bound of {bound} on {problem}");
    }
    allocation
}

/// Judges a report by its proofs and by wEF1 in big integers. Fit for large instances.
pub fn report_quickly(problem: &Problem, allocation: &Allocation, report: &Report) {
    let (quick, claims) = (Quick::new(problem), report.properties());
    let case = || format!("{allocation:?} for {problem}");
    assert!(problem.rules.are_kept(allocation), "a report on {}", case());
    assert_eq!((report.agents(), report.chores()), (problem.agents(), problem.chores()));
    assert_eq!((claims.wef1, claims.feasible_wef1), quick.fairness(allocation), "{}", case());
    assert!(justified::verify(problem, allocation, claims, report.justified_envy()), "{}", case());
    assert_eq!(claims.wef1, report.envy().is_none(), "{}", case());
    assert_eq!(claims.fpo, report.improvement().is_empty(), "{}", case());
    assert_eq!(claims.fpo, report.certificate().is_some(), "{}", case());
    if let Some(envy) = report.envy() {
        verify_envy(problem, allocation, envy);
    }
    match report.certificate() {
        Some(proof) => assert!(quick.rates_prove_fpo(allocation, &rates(problem, proof)), "{}", case()),
        None => verify_improvement(problem, allocation, report.improvement()),
    }
}

/// Judges everything that a report says, from the definitions.
pub fn report(problem: &Problem, allocation: &Allocation, report: &Report) {
    report_quickly(problem, allocation, report);
    verdicts(problem, allocation, report.properties(), report.certificate());
    totals(problem, allocation, |agent| {
        Ok([report.cost(agent)?, report.total_cost(agent)?, report.load(agent)?])
    });
}

pub fn checked(problem: &Problem, allocation: &Allocation) -> Report {
    let outcome = problem.instance().check(&shares_of(allocation));
    outcome.unwrap_or_else(|error| panic!("{error} on {allocation:?} for {problem}"))
}

fn allows_brute_force(problem: &Problem) -> bool {
    let items = problem.unpinned().copies.iter().fold(0, |sum: u64, &copies| sum.saturating_add(copies));
    items <= 10 && (problem.agents() as u64).saturating_pow(items as u32) <= BRUTE_FORCE_LIMIT
}

fn verdicts(problem: &Problem, allocation: &Allocation, claims: Properties, proof: Option<&Certificate>) {
    let truth =
        (is_wef1(problem, allocation), is_feasibly_wef1(problem, allocation), is_fpo(problem, allocation));
    assert_eq!((claims.wef1, claims.feasible_wef1, claims.fpo), truth, "{allocation:?} for {problem}");
    let Some(certificate) = proof else { return };
    verify_certificate(problem, allocation, certificate);
    if allows_brute_force(problem) {
        let is_optimal = if problem.rules.are_set() {
            has_least_sum(problem, allocation, &rates(problem, certificate))
        } else {
            is_pareto_optimal(problem, allocation)
        };
        assert!(is_optimal, "{allocation:?} is dominated in {problem}");
    }
}

fn totals(problem: &Problem, allocation: &Allocation, cost_and_load: impl Fn(u32) -> Result<[Number; 3]>) {
    for (agent, cost) in own_costs(problem, allocation).into_iter().enumerate() {
        let total = &cost + problem.past_cost(agent);
        let load = &total / &problem.weights[agent];
        let claimed = cost_and_load(agent as u32).unwrap().map(|number| number.to_rational());
        assert_eq!(claimed, [cost, total, load], "agent {agent} of {allocation:?} for {problem}");
    }
}

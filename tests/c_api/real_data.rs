//! Cost tables from public sources, which are not part of the repository. `.ci/real-data` runs this.

mod aims;

use crate::handles::{Instance, PROVEN, Solver};
use crate::support::problem::{Problem, ratio};
use fairchore::ffi::*;
use num_rational::BigRational;
use std::path::PathBuf;
use std::{env, fs};

/// Each must be present, with this many agents and chores and, if it has one, this solver's class.
const TABLES: [(&str, usize, usize, &[u32]); 8] = [
    ("braun-consistent", 16, 512, &[]),
    ("braun-inconsistent", 16, 512, &[]),
    ("gap-zeros", 40, 1600, &[]),
    ("gavel-100", 12, 100, &[FAIRCHORE_SOLVER_THREE_AGENT_TYPES]),
    ("gavel-philly", 12, 959, &[FAIRCHORE_SOLVER_THREE_AGENT_TYPES]),
    ("gavel-philly-forbidden", 12, 984, &[]),
    ("gavel-two-jobs", 12, 2, &[FAIRCHORE_SOLVER_THREE_AGENT_TYPES, FAIRCHORE_SOLVER_TWO_CHORE_TYPES]),
    ("teaching", 4, 5, &[]),
];

fn decimal(cell: &str) -> BigRational {
    let (whole, fraction) = cell.split_once('.').unwrap_or((cell, ""));
    ratio(format!("{whole}{fraction}").parse().unwrap(), 10_u64.pow(fraction.len() as u32))
}

/// Reads `agent,weight,CHORE,...`, an optional `copies,,N,...`, then a row for each agent.
fn parse(text: &str) -> Problem {
    let (mut rows, mut weights, mut copies) = (Vec::new(), Vec::new(), None);
    for line in text.lines().skip(1) {
        let cells: Vec<_> = line.split(',').collect();
        if cells[0] == "copies" {
            copies = Some(cells[2..].iter().map(|cell| cell.parse().unwrap()).collect());
        } else {
            weights.push(decimal(cells[1]));
            rows.push(cells[2..].iter().map(|&cell| (cell != "x").then(|| decimal(cell))).collect());
        }
    }
    let problem = Problem::new(rows, weights);
    Problem { copies: copies.unwrap_or(problem.copies), ..problem }
}

fn read(name: &str) -> Problem {
    let folder =
        PathBuf::from(env::var_os("FAIRCHORE_DATA").expect("FAIRCHORE_DATA names the tables' folder"));
    let path = folder.join(name).with_extension("csv");
    parse(&fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path:?}: {error}")))
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn every_table_solves() {
    for (name, agents, chores, classes) in TABLES {
        let problem = read(name);
        assert_eq!((problem.agents(), problem.chores()), (agents, chores), "{name}");
        println!("{name}: {agents} agents, {chores} chores");
        let instance = Instance::of(&problem);
        let solve = |solver: Solver| {
            let result = instance.solve(solver, None)?;
            assert_eq!(instance.check(&result.shares()).unwrap().properties(), result.properties());
            Ok(result.confirmed(&problem))
        };
        assert_ne!(solve(fairchore_solve_even_loads).unwrap() & FAIRCHORE_FPO, 0);
        let refused = Err(FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE);
        let within = |class| if classes.contains(&class) { Ok(PROVEN) } else { refused };
        assert_eq!(solve(fairchore_solve_three_agent_types), within(FAIRCHORE_SOLVER_THREE_AGENT_TYPES));
        assert_eq!(solve(fairchore_solve_two_chore_types), within(FAIRCHORE_SOLVER_TWO_CHORE_TYPES));
        if problem.has_forbidden() {
            assert_eq!(solve(fairchore_solve).map(|claims| claims | FAIRCHORE_WEF1), Ok(PROVEN));
            assert_eq!(solve(fairchore_solve_picking_sequence), refused);
        } else {
            assert_eq!(solve(fairchore_solve), Ok(PROVEN));
            assert_eq!(
                solve(fairchore_solve_picking_sequence).map(|claims| claims | FAIRCHORE_FPO),
                Ok(PROVEN)
            );
        }
    }
}

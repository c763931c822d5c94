//! Pins and previous plans that cannot be used: the error names the culprit, and changes nothing.

use crate::support::input::{Form, set_costs};
use crate::support::judge::{self, SOLVERS};
use crate::support::problem::{Problem, parse_shares};
use crate::support::request::{Goal, Request};
use fairchore::limits::{Limit, MAX_TOTAL_COPIES};
use fairchore::{Error, Instance, Options};

const TABLE: &str = "1: 1 2 3; 2: 3 x 1; copies: 1 3 0";

fn with_pins(pins: &str) -> Problem {
    Problem::parse(&format!("{TABLE}; pins: {pins}"))
}

/// The instance, once for each order in which its costs, copies and pins can be set.
fn in_every_order(problem: &Problem) -> [Instance; 6] {
    let setters: [&dyn Fn(&mut Instance); 3] = [
        &|it| set_costs(it, problem, Form::Whole).unwrap(),
        &|it| it.set_copies(&problem.copies).unwrap(),
        &|it| it.set_pins(&problem.pins).unwrap(),
    ];
    [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]].map(|order| {
        let mut instance = Instance::new(problem.agents(), problem.chores()).unwrap();
        instance.set_weights_exact(&problem.weights).unwrap();
        order.into_iter().for_each(|setter| setters[setter](&mut instance));
        instance
    })
}

fn assert_names(error: &Error, agent: u32, chore: u32) {
    let message = error.to_string();
    assert_eq!((error.agent(), error.chore()), (Some(agent), Some(chore)), "{message}");
    assert!(message.contains(&format!("agent {agent}")) && message.contains(&format!("chore {chore}")));
}

#[test]
fn pins_that_do_not_fit_are_refused_in_any_order_of_setters() {
    let excess = |agent, chore, copies| (Error::PinInExcess { agent, chore, copies }, agent, chore);
    let cases = [
        ("0,1,4", excess(0, 1, 3)),
        ("0,0,1 1,0,1", excess(1, 0, 1)),
        ("0,1,2 0,0,1 0,1,2", excess(0, 1, 3)),
        ("1,2,1", excess(1, 2, 0)),
        ("0,1,2 0,1,18446744073709551615", excess(0, 1, 3)),
        ("0,0,1 1,1,1", (Error::PinForbidden { agent: 1, chore: 1 }, 1, 1)),
    ];
    for (pins, (error, agent, chore)) in cases {
        assert_names(&error, agent, chore);
        for instance in in_every_order(&with_pins(pins)) {
            for goal in Goal::ALL {
                assert_eq!(goal.solve(&instance, &Options::new()).unwrap_err(), error, "{pins}");
            }
            assert_eq!(instance.check(&parse_shares("0,0,1 0,1,3")).unwrap_err(), error, "{pins}");
        }
    }
}

#[test]
fn pins_that_fit_in_the_end_are_taken_in_any_order_of_setters() {
    let problem = with_pins("0,1,2 1,0,1 0,1,1 1,1,0");
    for (instance, goal) in in_every_order(&problem).iter().flat_map(|it| Goal::ALL.map(|goal| (it, goal))) {
        judge::solution(&problem, &goal.solve(instance, &Options::new()).unwrap());
    }
}

#[test]
fn new_pins_replace_the_old_and_none_clear_them() {
    for pins in ["0,1,1", "", "1,1,0"] {
        let (mut instance, problem) = (with_pins("1,0,1 1,1,9").instance(), with_pins(pins));
        instance.set_pins(&problem.pins).unwrap();
        judge::solution(&problem, &instance.solve(&Options::new()).unwrap());
    }
}

#[test]
fn an_index_out_of_range_is_named() {
    let problem = with_pins("1,0,1");
    let cases = [
        ("0,0,1 2,1,1", Error::AgentOutOfRange { agent: 2, agents: 2 }),
        ("0,0,1 0,3,1", Error::ChoreOutOfRange { chore: 3, chores: 3 }),
        ("4294967295,0,1", Error::AgentOutOfRange { agent: u32::MAX, agents: 2 }),
    ];
    for (shares, error) in cases {
        let (mut instance, shares) = (problem.instance(), parse_shares(shares));
        assert_eq!(instance.set_pins(&shares).unwrap_err(), error);
        for goal in Goal::ALL {
            assert_eq!(goal.solve(&instance, &Options::new().previous(&shares)).unwrap_err(), error);
            judge::solution(&problem, &goal.solve(&instance, &Options::new()).unwrap());
        }
    }
}

#[test]
fn check_refuses_an_allocation_that_ignores_a_pin() {
    let instance = Problem::parse("1: 1 2; 1: 2 1; copies: 1 4; pins: 1,1,1 0,0,1 1,1,2").instance();
    for (shares, agent, chore, given, pinned) in
        [("0,0,1 0,1,2 1,1,2", 1, 1, 2, 3), ("1,0,1 1,1,4", 0, 0, 0, 1)]
    {
        let error = instance.check(&parse_shares(shares)).unwrap_err();
        assert_eq!(error, Error::PinIgnored { agent, chore, given, pinned });
        assert_names(&error, agent, chore);
    }
}

#[test]
fn the_named_solvers_refuse_pins_and_previous_plans_and_say_what_to_call() {
    let (free, plan) = (Problem::parse("1: 1 2; 1: 2 1"), parse_shares("0,0,1"));
    let pinned = Problem { pins: plan.clone(), ..free.clone() };
    for solve in &SOLVERS[1..] {
        let errors = [
            solve(&pinned.instance(), &Options::new()),
            solve(&free.instance(), &Options::new().previous(&plan)),
        ]
        .map(Result::unwrap_err);
        assert_eq!(errors, [Error::PinsUnsupported, Error::PreviousUnsupported]);
        assert!(
            errors
                .iter()
                .all(|error| error.to_string().contains("fairchore_solve or fairchore_solve_even_loads"))
        );

        let mut cleared = pinned.instance();
        cleared.set_pins(&[]).unwrap();
        judge::solution(&free, &solve(&cleared, &Options::new().previous(&plan).previous(&[])).unwrap());
    }
}

#[test]
fn the_general_solvers_refuse_the_same_instances() {
    let past = MAX_TOTAL_COPIES + 1;
    let too_many = format!("1: 1 2 3; 1: 3 1 2; copies: {} 1 1", past - 2);
    let cases = [
        ("1: 1 x 2; 1: 2 x 1", Error::ImpossibleChore { chore: 1 }),
        ("1: 1 x 2; 1: 2 x 1; pins: 0,0,1", Error::ImpossibleChore { chore: 1 }),
        (&too_many, Error::TooLarge { limit: Limit::TotalCopies, size: past }),
    ];
    for goal in Goal::ALL {
        for (text, error) in &cases {
            for previous in ["", "0,0,1 0,1,1"] {
                let outcome =
                    Request::new(&Problem::parse(text), goal).after(parse_shares(previous)).attempt();
                assert_eq!(outcome.as_ref().unwrap_err(), error, "{goal:?} on {text}");
            }
        }
        assert_eq!(
            goal.solve(&Instance::new(2, 3).unwrap(), &Options::new()).unwrap_err(),
            Error::CostsNotSet
        );
    }
}

//! Bad input is an error that names the culprit, and changes nothing.

use crate::support::judge::{self, SOLVERS};
use crate::support::problem::{Problem, whole};
use fairchore::limits::{self, Limit};
use fairchore::{BigInt, BigRational, Error, Flaw, Instance, Options, Result, Rows};

/// The error of `call` on an instance of two agents and three chores, which must still solve as before.
fn refusal(call: impl FnOnce(&mut Instance) -> Result<()>) -> Error {
    let problem = Problem::parse("2: 4 5 6; 3: 9 2 7; copies: 2 3 1");
    let mut instance = problem.instance();
    let error = call(&mut instance).unwrap_err();
    judge::solution(&problem, &instance.solve(&Options::new()).unwrap());
    error
}

/// Ones, but for `last`.
fn ending_in<T: Clone>(one: T, length: usize, last: T) -> Vec<T> {
    [vec![one; length - 1], vec![last]].concat()
}

fn too_wide() -> BigRational {
    (BigInt::from(1) << limits::MAX_NUMBER_BITS).into()
}

#[test]
fn bad_costs() {
    let expected = |flaw| Error::InvalidCost { row: 1, agent: Some(1), chore: 2, flaw };
    let doubles = |last| refusal(|it| it.set_costs_f64(&ending_in(1.0, 6, last), Rows::PerAgent));
    assert_eq!(doubles(f64::NAN), expected(Flaw::NotANumber));
    assert_eq!(doubles(-f64::NAN), expected(Flaw::NotANumber));
    for negative in [-1.0, -5e-324, f64::NEG_INFINITY] {
        assert_eq!(doubles(negative), expected(Flaw::Negative));
    }
    let zero_last = ending_in(1, 6, 0);
    let error = refusal(|it| it.set_costs_ratio(&zero_last, &zero_last, Rows::PerAgent));
    assert_eq!(error, expected(Flaw::ZeroDenominator));
    assert_eq!((error.agent(), error.chore()), (Some(1), Some(2)));
    assert!(error.to_string().contains("chore 2 for agent 1"), "{error}");

    let exact =
        |last| refusal(|it| it.set_costs_exact(&ending_in(Some(whole(1)), 6, Some(last)), Rows::PerAgent));
    assert_eq!(exact(-whole(1)), expected(Flaw::Negative));
    assert_eq!(exact(too_wide()), expected(Flaw::TooLarge(Limit::NumberBits)));
    assert_eq!(exact(too_wide().recip()), expected(Flaw::TooLarge(Limit::NumberBits)));
    assert_eq!(exact(BigRational::new_raw(1.into(), (-2).into())), expected(Flaw::Negative));
    assert_eq!(exact(BigRational::new_raw(0.into(), 0.into())), expected(Flaw::ZeroDenominator));
}

#[test]
fn a_bad_cost_in_a_shared_row_names_its_first_agent() {
    for (row_of_agent, agent) in [([1, 1], Some(0)), ([0, 0], None)] {
        let rows = Rows::Shared { rows: 2, row_of_agent: &row_of_agent };
        let error = refusal(|it| it.set_costs_f64(&ending_in(1.0, 6, f64::NAN), rows));
        assert_eq!(error, Error::InvalidCost { row: 1, agent, chore: 2, flaw: Flaw::NotANumber });
    }
}

#[test]
fn bad_weights() {
    let expected = |flaw| Error::InvalidWeight { agent: 1, flaw };
    let doubles = [
        (0.0, Flaw::Zero),
        (-0.0, Flaw::Zero),
        (-1.0, Flaw::Negative),
        (f64::INFINITY, Flaw::Infinite),
        (f64::NAN, Flaw::NotANumber),
    ];
    for (weight, flaw) in doubles {
        assert_eq!(refusal(|it| it.set_weights_f64(&[50.0, weight])), expected(flaw));
    }
    assert_eq!(refusal(|it| it.set_weights_u64(&[50, 0])), expected(Flaw::Zero));
    assert_eq!(refusal(|it| it.set_weights_ratio(&[50, 0], &[1, 1])), expected(Flaw::Zero));
    assert_eq!(refusal(|it| it.set_weights_ratio(&[50, 1], &[1, 0])), expected(Flaw::ZeroDenominator));
    let exact = [
        (whole(0), Flaw::Zero),
        (-whole(1), Flaw::Negative),
        (too_wide(), Flaw::TooLarge(Limit::NumberBits)),
        (BigRational::new_raw(1.into(), 0.into()), Flaw::ZeroDenominator),
    ];
    for (weight, flaw) in exact {
        assert_eq!(refusal(|it| it.set_weights_exact(&[whole(50), weight])), expected(flaw));
    }
}

#[test]
fn wrong_lengths() {
    let shared = |rows, row_of_agent| Rows::Shared { rows, row_of_agent };
    let errors = [
        (refusal(|it| it.set_costs_u64(&[1; 5], Rows::PerAgent)), 6, 5),
        (refusal(|it| it.set_costs_f64(&[1.0; 7], Rows::PerAgent)), 6, 7),
        (refusal(|it| it.set_costs_ratio(&[1; 6], &[1; 5], Rows::PerAgent)), 6, 5),
        (refusal(|it| it.set_costs_ratio(&[1; 4], &[1; 4], Rows::PerAgent)), 6, 4),
        (refusal(|it| it.set_costs_exact(&[], Rows::PerAgent)), 6, 0),
        (refusal(|it| it.set_costs_u64(&[1; 6], shared(1, &[0, 0]))), 3, 6),
        (refusal(|it| it.set_costs_u64(&[1; 3], shared(1, &[0]))), 2, 1),
        (refusal(|it| it.set_weights_u64(&[1])), 2, 1),
        (refusal(|it| it.set_weights_f64(&[1.0; 3])), 2, 3),
        (refusal(|it| it.set_weights_ratio(&[1; 2], &[1])), 2, 1),
        (refusal(|it| it.set_weights_exact(&[])), 2, 0),
        (refusal(|it| it.set_copies(&[1; 4])), 3, 4),
    ];
    for (error, wanted, given) in errors {
        let right = matches!(error, Error::WrongLength { expected, found, .. } if (expected, found) == (wanted, given));
        assert!(right, "{error}");
    }
}

#[test]
fn a_row_index_out_of_range() {
    let error = refusal(|it| it.set_costs_u64(&[1; 6], Rows::Shared { rows: 2, row_of_agent: &[1, 2] }));
    assert_eq!(error, Error::RowOutOfRange { agent: 1, row: 2, rows: 2 });
}

#[test]
fn no_agents() {
    assert_eq!(Instance::new(0, 3).unwrap_err(), Error::NoAgents);
}

#[test]
fn costs_never_set() {
    let instance = Instance::new(2, 3).unwrap();
    for solve in SOLVERS {
        assert_eq!(solve(&instance, &Options::new()).unwrap_err(), Error::CostsNotSet);
    }
    assert_eq!(instance.check(&[]).unwrap_err(), Error::CostsNotSet);
}

#[test]
fn a_chore_that_nobody_can_do() {
    for text in ["1: 1 x 2 3; 1: 2 x 1 1", "1: 1 x; 1: 2 x"] {
        let error = Problem::parse(text).instance().solve(&Options::new()).unwrap_err();
        assert_eq!(error, Error::ImpossibleChore { chore: 1 });
    }
}

#[test]
fn the_named_solvers_refuse_forbidden_pairs() {
    let instance = Problem::parse("1: 1 2; 1: 1 2; 1: 2 x").instance();
    for solve in &SOLVERS[1..] {
        let error = solve(&instance, &Options::new()).unwrap_err();
        assert_eq!(error, Error::ForbiddenUnsupported { agent: 2, chore: 1 });
        assert!(error.to_string().contains("fairchore_solve"), "{error}");
    }
}

#[test]
fn too_many_copies_of_more_than_two_chore_types() {
    let past = limits::MAX_TOTAL_COPIES + 1;
    for (copies, size) in [([past - 2, 1, 1], past), ([u64::MAX; 3], u64::MAX)] {
        let instance = Problem { copies: copies.into(), ..Problem::parse("1: 1 2 3; 1: 3 1 2") }.instance();
        for solve in [Instance::solve, Instance::solve_three_agent_types, Instance::solve_picking_sequence] {
            let error = solve(&instance, &Options::new()).unwrap_err();
            assert_eq!(error, Error::TooLarge { limit: Limit::TotalCopies, size });
        }
    }
}

//! Comparisons, the list of the envious, and trades of whole copies, against the definitions.

use crate::support::constraints::Covered;
use crate::support::definitions::{
    all_allocations, is_complete, load_in_place_of, load_without_one, own_costs, total_costs,
};
use crate::support::generate::{self, Recipe};
use crate::support::input::shares_of;
use crate::support::justified::Referee;
use crate::support::problem::{Allocation, Problem, held, whole};
use fairchore::{BigRational, Comparison, Explanation, Number, Options, Verdict};
use num_traits::One;
use std::collections::BTreeSet;

const RECIPE: Recipe =
    Recipe { agents: 2..=4, chores: 1..=4, copies: 0..=2, forbidden: 0.2, ..Recipe::SMALL };

/// With rules or without, and some with pins or a history.
fn plans(count: u64) -> impl Iterator<Item = (Problem, Allocation)> {
    let mut rng = fastrand::Rng::with_seed(5);
    (0..count).map(move |at| {
        let problem = Recipe { pinned: if at % 3 == 0 { 0.3 } else { 0.0 }, ..RECIPE }.draw(&mut rng);
        let problem = if at % 5 == 0 { problem.with_any_history(&mut rng) } else { problem };
        match at % 2 {
            0 => problem.with_any_rules(&mut rng),
            _ => (problem.clone(), generate::allocation(&mut rng, &problem)),
        }
    })
}

fn is_plain(problem: &Problem) -> bool {
    !problem.rules.are_set() && !problem.has_pins() && !problem.has_history()
}

fn explained(problem: &Problem, plan: &Allocation) -> Explanation {
    problem.instance().explain(&shares_of(plan), &Options::new()).unwrap()
}

fn envious(explanation: &Explanation) -> Vec<Comparison> {
    let (envious, is_complete) = explanation.envious(&Options::new()).unwrap();
    assert!(is_complete);
    envious
}

/// The kind of envy, and then how light the other bundle is.
fn rank(it: &Comparison) -> (bool, bool, Option<std::cmp::Reverse<Number>>) {
    (it.verdict == Verdict::Justified, it.envy.is_some(), it.theirs.clone().map(std::cmp::Reverse))
}

#[test]
fn comparisons_of_chores_agree_with_the_definitions() {
    let (options, mut seen) = (&Options::new(), BTreeSet::new());
    for (problem, plan) in plans(1500) {
        let explanation = explained(&problem, &plan);
        let (all, is_fpo) =
            (explanation.comparisons(options).unwrap(), explanation.report().properties().fpo);
        assert_eq!(all.len(), problem.agents() * (problem.agents() - 1));
        let referee = Referee::new(&problem, &plan, is_fpo);
        for it in &all {
            let (me, you, case) =
                (it.agent as usize, it.other as usize, || format!("{it:?} in {plan:?} for {problem}"));
            let (own, theirs) = (it.own.to_rational(), it.theirs.as_ref().map(Number::to_rational));
            let trimmed = load_without_one(&problem, &plan, me).unwrap_or_default();
            assert_eq!(own, &total_costs(&problem, &plan)[me] / &problem.weights[me]);
            assert_eq!(it.trimmed.to_rational(), trimmed);
            let dropped = it.dropped.map(|chore| {
                let past = problem.past(me).find(|it| it.chore == chore as usize).map(|it| it.cost);
                past.or(problem.cost(me, chore as usize).cloned()).unwrap() / &problem.weights[me]
            });
            assert_eq!(dropped.unwrap_or_default(), &own - &trimmed);
            let plain = load_in_place_of(&problem, &plan, me, you);
            assert_eq!(it.forbidden.is_some(), plain.is_none());
            let justified = referee.envy(me, you);
            let verdict = match justified.as_ref().or(plain.as_ref()).or(theirs.as_ref()) {
                _ if justified.is_some() => Verdict::Justified,
                Some(theirs) if own <= *theirs => Verdict::EnvyFree,
                Some(theirs) if trimmed <= *theirs => Verdict::UpToOne,
                Some(_) => Verdict::Unjustified,
                None => it.verdict.min(Verdict::Unjustified),
            };
            assert_eq!(it.verdict, verdict, "{}", case());
            assert_eq!(
                it.envy.is_some(),
                justified.is_some() || plain.as_ref().is_some_and(|it| *it < trimmed)
            );
            assert!(justified.or(plain).is_none_or(|load| Some(load) == theirs), "{}", case());
            seen.insert((verdict, it.forbidden.is_some()));
        }

        let (closest, envious) = (explanation.closest(options).unwrap(), envious(&explanation));
        for agent in 0..problem.agents() as u32 {
            let worst = all.iter().filter(|it| it.agent == agent && it.theirs.is_some()).map(rank).max();
            let of = |list: &[Comparison]| list.iter().find(|it| it.agent == agent).map(rank);
            assert_eq!(of(&closest), worst, "{plan:?} for {problem}");
            assert_eq!(of(&envious), worst.filter(|it| it.0 || it.1 && !is_fpo), "{plan:?} for {problem}");
        }
        let part = |it: &Comparison| it.theirs.as_ref().unwrap().to_rational() / it.trimmed.to_rational();
        assert!(envious.is_sorted_by_key(|it| (it.verdict != Verdict::Justified, part(it))));
    }
    assert_eq!(seen.len(), 8, "the sample has every verdict, with a forbidden chore and without");
}

#[test]
fn a_list_that_runs_out_of_work_says_so_and_has_only_what_is_true() {
    let mut cut = 0;
    for (at, (problem, plan)) in (1..).zip(plans(300)) {
        let (explanation, options) =
            (explained(&problem, &plan), Options::new().effort(f64::from(at) * 3e-8));
        let ((some, is_complete), all) = (explanation.envious(&options).unwrap(), envious(&explanation));
        assert!(
            some.iter().all(|it| all.contains(it)) && (some == all || !is_complete),
            "{plan:?} for {problem}"
        );
        cut += usize::from(some != all);
    }
    assert!(cut > 10, "{cut}");
}

#[test]
fn a_sparse_table_has_the_reasons_of_a_dense_one() {
    let (mut rng, options, mut justified) = (fastrand::Rng::with_seed(8), &Options::new(), 0);
    for problem in
        (Recipe { agents: 3..=8, chores: 2..=9, copies: 0..=4, forbidden: 0.75, ..RECIPE }).sample(300)
    {
        let problem = if rng.u32(..4) == 0 { problem.with_any_history(&mut rng) } else { problem };
        // Without its weights, the solver's plan is efficient and seldom fair.
        let even = Problem { weights: vec![whole(1); problem.agents()], ..problem.clone() };
        let efficient = problem.allocation_of(even.instance().solve(options).unwrap().shares());
        for plan in [efficient, generate::allocation(&mut rng, &problem)] {
            let [dense, sparse] = [&problem, &problem.padded()].map(|problem| {
                let explanation = explained(problem, &plan);
                let lists = [explanation.closest(options).unwrap(), envious(&explanation)];
                lists.map(|list| Vec::from_iter(list.iter().map(|it| (it.agent, rank(it)))))
            });
            assert_eq!(dense, sparse, "{plan:?} for {problem}");
            justified += dense[1].iter().filter(|(_, rank)| rank.0).count();
        }
    }
    assert!(justified > 100, "{justified}");
}

#[test]
fn under_constraints_only_justified_envy_is_listed() {
    let (mut rng, options, mut found) = (fastrand::Rng::with_seed(6), &Options::new(), 0);
    for problem in RECIPE.sample(400) {
        let (covered, plan) = Covered::draw(&mut rng, problem, true);
        let explanation = covered.instance().explain(&shares_of(&plan), options).unwrap();
        let problem = covered.as_assigned(&plan);
        let referee = Referee::new(&problem, &plan, explanation.report().properties().fpo);
        let agents = || 0..problem.agents();
        let expected = agents().filter(|&me| agents().any(|you| referee.envy(me, you).is_some()));
        let envious = self::envious(&explanation);
        if !problem.rules.constraints.is_empty() {
            let listed = BTreeSet::from_iter(envious.iter().map(|it| it.agent as usize));
            assert_eq!(listed, expected.collect(), "{plan:?} for {problem}");
            found += listed.len();
        }
    }
    assert!(found > 10, "{found}");
}

#[test]
fn comparisons_of_goods_agree_with_the_definition() {
    let (options, mut seen) = (&Options::new(), BTreeSet::new());
    for (problem, plan) in plans(400).filter(|(problem, _)| is_plain(problem)) {
        let explanation = problem.instance().explain_goods(&shares_of(&plan), options).unwrap();
        let mut expected = BTreeSet::new();
        for it in explanation.comparisons(options).unwrap() {
            let value = |good| problem.cost(it.agent as usize, good).cloned().unwrap_or_default();
            let [(own, _), (theirs, trimmed)] = [it.agent, it.other].map(|holder| {
                let (bundle, weight) = (&plan[holder as usize], &problem.weights[holder as usize]);
                let total: BigRational = held(bundle).map(|good| value(good) * whole(bundle[good])).sum();
                (&total / weight, (total - held(bundle).map(value).max().unwrap_or_default()) / weight)
            });
            let verdict = [Verdict::EnvyFree, Verdict::UpToOne, Verdict::Justified]
                [usize::from(theirs > own) + usize::from(trimmed > own)];
            assert_eq!(
                [it.own, it.theirs.unwrap(), it.trimmed].map(|it| it.to_rational()),
                [own, theirs, trimmed]
            );
            assert_eq!(it.verdict, verdict);
            expected.extend((verdict == Verdict::Justified).then_some(it.agent));
            seen.insert(verdict);
        }
        assert_eq!(BTreeSet::from_iter(envious(&explanation).iter().map(|it| it.agent)), expected);
    }
    assert_eq!(seen.len(), 3);
}

#[test]
fn a_trade_of_whole_copies_is_found_wherever_there_is_one() {
    let (options, mut found) = (&Options::new(), 0);
    for (problem, plan) in plans(700).filter(|(problem, _)| problem.items().len() <= 5) {
        let as_goods = is_plain(&problem);
        let goods = as_goods.then(|| problem.instance().explain_goods(&shares_of(&plan), options).unwrap());
        for (are_goods, explanation) in
            [(false, explained(&problem, &plan))].into_iter().chain(goods.map(|it| (true, it)))
        {
            let dominates = |other: &Allocation| {
                let [old, new] = [&plan, other].map(|plan| own_costs(&problem, plan));
                old != new
                    && old.iter().zip(&new).all(|(old, new)| if are_goods { new >= old } else { new <= old })
            };
            let trade = explanation.improvement(options).unwrap();
            let is_whole = !trade.is_empty() && trade.iter().all(|it| it.amount.to_rational().is_one());
            assert_eq!(is_whole, all_allocations(&problem).iter().any(dominates), "{plan:?} for {problem}");
            if is_whole {
                let mut after = plan.clone();
                trade.iter().for_each(|it| after[it.to as usize][it.chore as usize] += 1);
                trade.iter().for_each(|it| after[it.from as usize][it.chore as usize] -= 1);
                assert!(
                    is_complete(&problem, &after) && dominates(&after),
                    "{trade:?} in {plan:?} for {problem}"
                );
                let [old, new] =
                    [&plan, &after].map(|plan| own_costs(&problem, plan).remove(trade[0].from as usize));
                assert!(old != new || are_goods && trade.len() == 1, "{trade:?} in {plan:?} for {problem}");
            }
            found += usize::from(trade != explanation.report().improvement());
        }
    }
    assert!(found > 30, "{found}");
}

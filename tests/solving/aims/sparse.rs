//! Clusters in which each job runs on three machines.

use crate::support::quality::figures::{Figures, largest, median};
use crate::support::sparse::{Cluster, Machines};
use fairchore::{Options, Share};
use fastrand::Rng;

#[test]
fn the_makespan_is_below_that_of_greedy_and_single_moves() {
    Figures::hold(|figures| {
        for (seed, kind) in (0..).zip(Machines::ALL) {
            let cluster = Cluster::draw(&mut Rng::with_seed(seed), kind, [1000, 10_000, 3]);
            let plan = cluster.instance().solve_makespan(&Options::new()).unwrap();
            let (makespan, bound) =
                (largest(&cluster.loads(plan.shares())), plan.load_bound().unwrap().to_f64());
            figures.at_most(1.0, makespan / cluster.greedy_and_single_moves(), &format!("{kind:?} ÷ greedy"));
            let aim = if kind == Machines::Unrelated { 1.08 } else { 1.03 };
            figures.at_most(aim, makespan / bound, &format!("{kind:?} ÷ the bound"));
        }
    });
}

#[test]
fn a_fair_plan_buries_nobody() {
    Figures::hold(|figures| {
        for (kind, aim) in [(Machines::Identical, 1.15), (Machines::Noisy, 1.35), (Machines::Unrelated, 1.7)]
        {
            let cluster = Cluster::draw(&mut Rng::with_seed(1), kind, [500, 5000, 3]);
            let loads = cluster.loads(cluster.instance().solve(&Options::new()).unwrap().shares());
            figures.at_most(
                aim,
                largest(&loads) / median(&loads),
                &format!("{kind:?}, the largest load ÷ the median"),
            );
        }
    });
}

#[test]
fn a_machine_that_fails_moves_little_else() {
    Figures::hold(|figures| {
        // Its jobs count as moves too. Among unrelated machines they cost about twice as much elsewhere, and displace more.
        for (kind, aim) in [(Machines::Identical, 3.0), (Machines::Noisy, 3.1), (Machines::Unrelated, 4.8)] {
            let mut cluster = Cluster::draw(&mut Rng::with_seed(2), kind, [500, 5000, 3]);
            let before = cluster.instance().solve_makespan(&Options::new()).unwrap();
            cluster.jobs.iter_mut().for_each(|pairs| pairs.retain(|it| it.0 != 0));
            let lost = before.shares().iter().filter(|it: &&Share| it.agent == 0).count();
            let after = cluster.instance().solve_makespan(&Options::new().previous(before.shares())).unwrap();
            figures.at_most(aim, after.moved() as f64 / lost as f64, &format!("{kind:?}, moves ÷ its jobs"));
        }
    });
}

#[test]
fn a_tight_quota_leaves_no_feasible_envy() {
    let mut instance = Cluster::draw(&mut Rng::with_seed(1), Machines::Noisy, [110, 330, 13]).instance();
    instance.set_quotas(None, Some(&[4; 110])).unwrap();
    let solution = instance.solve(&Options::new()).unwrap();
    let properties = instance.check(solution.shares()).unwrap().properties();
    assert!(properties.fpo && properties.feasible_wef1);
    assert_eq!(instance.solve(&Options::new().previous(solution.shares())).unwrap().moved(), 0);
}

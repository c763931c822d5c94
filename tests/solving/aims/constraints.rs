//! Wards and clusters under constraints.

use crate::support::quality::clusters::Cluster;
use crate::support::quality::figures::{Figures, largest, mean, median};
use crate::support::quality::table::Table;
use crate::support::quality::wards::{SHARED_WARDS, Ward};
use fairchore::{Options, Solution};
use fastrand::Rng;

/// On one core, this takes about two seconds on the larger wards.
const EFFORT: f64 = 4.0;

fn hold_fairness(figures: &mut Figures, what: &str, rotas: &[(Ward, Solution)]) {
    let nurses = rotas.iter().map(|it| it.0.contracts.len()).sum::<usize>() as f64;
    let envious = rotas.iter().map(|(ward, rota)| ward.envious(rota.shares())).sum::<usize>() as f64;
    figures.at_most(2.0, 100.0 * envious / nurses, &format!("{what}, % of nurses who envy a colleague"));
    figures.at_most(
        0.08,
        mean(&Vec::from_iter(rotas.iter().map(|it| it.1.efficiency_gap()))),
        &format!("{what}, mean efficiency gap"),
    );
}

/// The moves after each of some nurses falls ill for a day. They are infinite without a rota: some contracts leave no day to spare.
fn moves_after_illness(ward: &Ward, illnesses: usize, effort: f64) -> Vec<f64> {
    let (rota, rng) =
        (ward.instance().solve(&Options::new().effort(effort)).unwrap(), &mut Rng::with_seed(1));
    let replan = |shift: &fairchore::Share| {
        let mut ward = ward.clone();
        ward.give_off(shift.agent as usize, shift.chore as usize / ward.shifts.len());
        let next = ward.instance().solve(&Options::new().effort(effort).previous(rota.shares()));
        next.inspect(|it| _ = ward.judge(it.shares())).map_or(f64::INFINITY, |it| it.moved() as f64)
    };
    rng.choose_multiple(rota.shares(), illnesses).into_iter().map(replan).collect()
}

#[test]
fn generated_wards_get_rotas_that_keep_every_rule_with_little_envy() {
    let rota = |(nurses, weeks)| {
        let ward = Ward::draw(&mut Rng::with_seed(1), nurses, weeks);
        let rota = ward.instance().solve(&Options::new()).unwrap();
        ward.judge(rota.shares());
        assert!(ward.instance().check(rota.shares()).unwrap().properties().justified_wef1);
        (ward, rota)
    };
    Figures::hold(|figures| {
        hold_fairness(figures, "generated wards", &[(8, 2), (16, 4), (30, 4)].map(rota));
        let moves = moves_after_illness(&Ward::draw(&mut Rng::with_seed(2), 12, 4), 9, 0.5);
        figures.at_most(8.0, median(&moves), "a generated ward, median moves after an illness");
    });
}

#[test]
fn nearly_full_clusters_end_near_the_planted_optimum() {
    let ratio = |(machines, resources, full, is_unrelated)| {
        let cluster = Cluster::draw(&mut Rng::with_seed(1), machines, resources, full, is_unrelated);
        let plan = cluster.instance().solve_makespan(&Options::new()).unwrap();
        assert!(plan.load_bound().unwrap().to_f64() <= Cluster::OPTIMUM);
        cluster.judge(&plan.owners().unwrap())
    };
    let ratios = [
        (12, 2, 0.9, false),
        (12, 4, 0.95, false),
        (12, 3, 0.95, true),
        (40, 3, 0.95, true),
        (120, 4, 0.95, false),
    ]
    .map(ratio);
    Figures::hold(|figures| {
        figures.at_most(1.01, largest(&ratios), "planted clusters, worst makespan ÷ optimum")
    });
}

/// Jobs that all need the same make a capacity a quota, which the flows can keep.
#[test]
fn unrelated_machines_that_are_quite_full_end_nearly_as_soon_as_under_quotas() {
    let ratio = |(machines, jobs_each, power): (usize, usize, u32)| {
        let (rng, jobs) = (&mut Rng::with_seed(1), machines * jobs_each);
        let row = |_| Vec::from_iter((0..jobs).map(|_| f64::from(rng.u32(1..=1000).pow(power))));
        let table = Table::new((0..machines).map(row).collect(), machines);
        let mut by_quotas = table.instance();
        by_quotas.set_quotas(None, Some(&vec![jobs_each as u64; machines])).unwrap();
        let (needs, capacities) = (vec![vec![2; jobs]], vec![vec![2 * jobs_each as i64; machines]]);
        let cluster = Cluster { table, needs, capacities };
        let [by_total, by_quotas] = [cluster.instance(), by_quotas].map(|it| {
            cluster.judge(&it.solve_makespan(&Options::new().effort(0.25)).unwrap().owners().unwrap())
        });
        by_total / by_quotas
    };
    let ratios = [(64, 3, 1), (96, 4, 2), (48, 10, 2)].map(ratio);
    Figures::hold(|figures| {
        figures.at_most(1.25, largest(&ratios), "full machines, worst makespan ÷ that under quotas")
    });
}

#[test]
fn a_fair_plan_for_unrelated_machines_that_are_nearly_full_wastes_little() {
    let (rng, machines, jobs) = (&mut Rng::with_seed(1), 64, 640);
    let row = |_| Vec::from_iter((0..jobs).map(|_| f64::from(rng.u32(1..=1000))));
    let table = Table::new((0..machines).map(row).collect(), machines);
    let needs = Vec::from_iter((0..jobs).map(|_| rng.i64(1..=16)));
    let capacity = needs.iter().sum::<i64>() * 11 / 10 / machines as i64;
    let cluster = Cluster { table, needs: vec![needs], capacities: vec![vec![capacity; machines]] };
    let plan = cluster.instance().solve(&Options::new().effort(0.25)).unwrap();
    let (owners, rows) = (plan.owners().unwrap(), &cluster.table.rows);
    cluster.judge(&owners);
    assert!(plan.properties().wef1);
    let total = (0..jobs).map(|job| rows[owners[job] as usize][job]).sum::<f64>();
    let cheapest = (0..jobs).map(|job| rows.iter().map(|row| row[job]).fold(f64::MAX, f64::min)).sum::<f64>();
    Figures::hold(|figures| {
        figures.at_most(
            1.1,
            total / cheapest,
            "nearly full machines, a fair plan's cost ÷ the least without rules",
        )
    });
}

#[test]
#[ignore = "needs the tables in FAIRCHORE_DATA"]
fn the_shared_wards_are_nearly_as_well_covered_as_by_the_best_published_rosters() {
    let rota = |(number, _)| {
        let ward = Ward::read(number);
        let rota = ward.instance().solve(&Options::new().effort(EFFORT)).unwrap();
        (ward, rota)
    };
    let rotas = SHARED_WARDS.map(rota);
    let unfilled = rotas.each_ref().map(|(ward, rota)| ward.judge(rota.shares()));
    let [ours, best] =
        [unfilled, SHARED_WARDS.map(|it| it.1)].map(|all| all[..10].iter().sum::<u64>() as f64);
    Figures::hold(|figures| {
        figures.at_most(
            1.1,
            ours / best,
            &format!("wards up to 19, unfilled shifts {unfilled:?} ÷ the best published"),
        );
        hold_fairness(figures, "the shared wards", &rotas);
        let moves = [4, 5, 8].map(|number| moves_after_illness(&Ward::read(number), 5, 1.0)).concat();
        figures.at_most(8.0, median(&moves), "shared wards of four weeks, median moves after an illness");
    });
}

//! A running scheduler: what its moves cost, the loads beside a long job, and a loop of ticks.

use crate::support::plans::move_cost;
use crate::support::quality::families::{Speeds, even_sizes, machine_types};
use crate::support::quality::figures::{Figures, largest, mean};
use crate::support::quality::rivals::by_load_over_size;
use crate::support::quality::table::{Table, plan_of};
use crate::support::quality::ticks::{self, Machines};
use crate::support::request::Goal;
use fairchore::{Options, Share};
use fastrand::Rng;

fn families(rng: &mut Rng, machines: usize, jobs: usize) -> [(&'static str, Table); 4] {
    let (sizes, uniform) = (even_sizes(rng, jobs), (0..machines).map(|_| even_sizes(rng, jobs)).collect());
    [
        ("identical", Speeds::Identical.draw(rng, machines, jobs)),
        ("speeds", Speeds::Doubles.draw(rng, machines, jobs)),
        ("three kinds", machine_types(rng, &sizes, 3, machines)),
        ("unrelated", Table::new(uniform, machines)),
    ]
}

#[test]
fn it_pays_no_more_for_a_makespan_than_greedy_by_load_over_size() {
    let rng = &mut Rng::with_seed(1);
    Figures::hold(|figures| {
        for (name, table) in families(rng, 12, 480) {
            let mut ratios = Vec::new();
            for doublings in [4.0, 20.0] {
                let sizes = Vec::from_iter((0..480).map(|_| (doublings * rng.f64()).exp2() as u64));
                let start = Vec::from_iter((0..480).map(|_| rng.u32(..9)));
                for moves in [5, 25, 70] {
                    let (previous, theirs) =
                        (plan_of(&start), by_load_over_size(&table, start.clone(), &sizes, moves));
                    let paid = move_cost(&previous, &plan_of(&theirs), &sizes);
                    let options =
                        Options::new().previous(&previous).move_costs(&sizes).max_moves(paid).tolerance(0.0);
                    ratios.push(
                        table.largest_load(&table.solve(Goal::Makespan, &options))
                            / table.largest_load(&theirs),
                    );
                }
            }
            figures.at_most(
                1.0,
                largest(&ratios),
                &format!("{name}, worst makespan ÷ greedy's for what that pays"),
            );
        }
    });
}

#[test]
fn beside_a_long_pinned_job_the_other_loads_are_even() {
    let rng = &mut Rng::with_seed(2);
    Figures::hold(|figures| {
        for (name, mut table) in families(rng, 12, 400) {
            let before = Table {
                row_of_agent: table.row_of_agent[..8].to_vec(),
                weights: vec![1.0; 8],
                ..table.clone()
            };
            let owners = before.solve(Goal::Makespan, &Options::new());
            table.rows.iter_mut().for_each(|row| row[0] = 3.0 * before.largest_load(&owners));
            let (mut instance, previous) = (table.instance(), plan_of(&owners));
            instance.set_pins(&[Share { agent: owners[0], chore: 0, copies: 1 }]).unwrap();
            let again = Options::new().previous(&previous).balance_all(true);
            for (how, options) in [
                ("fresh", Options::new()),
                ("again", again),
                ("fresh, kept apart", Options::new()),
                ("again, kept apart", again),
            ] {
                if how == "fresh, kept apart" {
                    for job in (1..200).step_by(2).filter(|&it| owners[it] != owners[it + 1]) {
                        instance.add_apart(&[job as u32, job as u32 + 1]).unwrap();
                    }
                }
                let mut loads = table.loads(&instance.solve_makespan(&options).unwrap().owners().unwrap());
                loads.remove(owners[0] as usize);
                figures.at_most(
                    1.05,
                    largest(&loads) / mean(&loads),
                    &format!("{name}, {how}, second largest load ÷ mean of the rest"),
                );
            }
        }
    });
}

#[test]
fn under_constraints_balanced_loads_stand_and_keep_the_limit_on_moves() {
    let mut instance = fairchore::Instance::new(6, 61).unwrap();
    let sizes = Vec::from_iter((0..61).map(|job| if job == 0 { 5000 } else { 10 + job * 7 % 23 }));
    instance.set_costs_u64(&sizes, fairchore::Rows::Shared { rows: 1, row_of_agent: &[0; 6] }).unwrap();
    (1..61).step_by(2).for_each(|job| instance.add_apart(&[job, job + 1]).unwrap());
    let previous = plan_of(&Vec::from_iter((0..61).map(|job| if job == 0 { 0 } else { 1 + job % 2 })));
    let from = |plan, most| {
        instance.solve_makespan(&Options::new().previous(plan).balance_all(true).max_moves(most)).unwrap()
    };
    assert_eq!(from(&previous, 8).moved(), 8);
    let balanced = from(&previous, u64::MAX);
    let second = (1..6).map(|it| balanced.load(it).unwrap().to_f64()).fold(0.0, f64::max);
    assert!(
        second <= 1.05 * sizes[1..].iter().sum::<u64>() as f64 / 5.0 && balanced.moved() <= 36,
        "{second} {}",
        balanced.moved()
    );
    assert_eq!(from(balanced.shares(), u64::MAX).moved(), 0);
}

#[test]
fn a_loop_of_ticks_moves_little_at_any_effort() {
    let run = |kind, effort| {
        let solve = &mut |table: &Table, options: &Options| table.instance().solve_makespan(options).unwrap();
        let outcome = ticks::run(kind, [24, 300, 300], Options::new().effort(effort), solve);
        (outcome.moved as f64 / outcome.ended as f64, mean(&outcome.gaps))
    };
    // One loop's moves vary by a tenth with any change, so the three count together.
    let [usual, hasty] = [1.0, 0.0].map(|effort| Machines::ALL.map(|kind| run(kind, effort)));
    let moves = |loops: [(f64, f64); 3]| mean(&loops.map(|it| it.0));
    Figures::hold(|figures| {
        // A full search for the fewest moves at each tick makes 0.52, and the aim is half of that.
        figures.known_miss(0.26, 0.46, moves(usual), "24 × 300, moves for each job that ends");
        figures.at_most(1.035, largest(&usual.map(|it| it.1)), "the same, mean makespan ÷ bound");
        figures.at_most(1.0, moves(hasty) / moves(usual), "the same, moves at effort 0 ÷ those by default");
    });
}

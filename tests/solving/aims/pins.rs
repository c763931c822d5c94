//! Pinned copies count in their agents' loads, so the free ones even those out.

use crate::support::quality::families::even_sizes;
use crate::support::quality::figures::{Figures, largest, least};
use crate::support::quality::table::Table;
use crate::support::request::Goal;
use fairchore::{Options, Share};
use fastrand::Rng;

/// The largest load ÷ the least, when identical agents share 400 chores and have so many pins each.
fn spread(goal: Goal, pins_of_agent: [usize; 8], seed: u64) -> f64 {
    let table = Table::new(vec![even_sizes(&mut Rng::with_seed(seed), 400)], 8);
    let holders = (0..).zip(pins_of_agent).flat_map(|(agent, count)| vec![agent; count]);
    let pins: Vec<Share> = holders.zip(0..).map(|(agent, chore)| Share { agent, chore, copies: 1 }).collect();
    let mut instance = table.instance();
    instance.set_pins(&pins).unwrap();
    let owners = goal.solve(&instance, &Options::new()).unwrap().owners().unwrap();
    assert!(pins.iter().all(|pin| owners[pin.chore as usize] == pin.agent));
    let loads = table.loads(&owners);
    largest(&loads) / least(&loads)
}

#[test]
fn identical_agents_end_with_even_loads_whoever_has_pins() {
    Figures::hold(|figures| {
        for pins in [[30, 30, 30, 0, 0, 0, 0, 0], [1, 30, 1, 30, 1, 1, 1, 30], [30; 8]] {
            for goal in Goal::ALL {
                let spreads: Vec<f64> = (0..20).map(|seed| spread(goal, pins, seed)).collect();
                figures.at_most(
                    1.05,
                    largest(&spreads),
                    &format!("pins {pins:?}, {goal:?}, worst largest ÷ least load"),
                );
            }
        }
    });
}

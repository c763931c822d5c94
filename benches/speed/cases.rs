//! What is measured, and the aim for each case.

use crate::families::Family::{self, *};
use crate::families::{Arrival, FIRST_FIVE};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Solve,
    ThreeAgentTypes,
    TwoChoreTypes,
    PickingSequence,
    /// The list scheduler that the library is compared with.
    Greedy,
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub method: Method,
    pub rows: usize,
    pub agents: usize,
    pub chores: usize,
    /// About this many of each chore.
    pub copies: u64,
    pub family: Family,
    pub arrival: Arrival,
    /// Unrounded doubles rather than integers.
    pub doubles: bool,
    /// In sorts.
    pub aim: Option<f64>,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {}x{}x{} {:?}", self.method, self.rows, self.agents, self.chores, self.family)?;
        if self.arrival != Arrival::Random {
            write!(f, " {:?}", self.arrival)?;
        }
        if self.copies > 1 {
            write!(f, " copies={:e}", self.copies)?;
        }
        f.write_str(if self.doubles { " doubles" } else { "" })
    }
}

type Shape = (usize, usize, usize);

const LARGE: Shape = (3, 1000, 1_000_000);
const WIDE: Shape = (16, 1000, 100_000);
const SMALL: Shape = (16, 16, 512);
const SQUARE: Shape = (100, 100, 10_000);

fn case(method: Method, (rows, agents, chores): Shape, family: Family) -> Case {
    let doubles = family == NearTies;
    Case { method, rows, agents, chores, copies: 1, family, arrival: Arrival::Random, doubles, aim: None }
}

fn solve(shape: Shape, family: Family) -> Case {
    case(Method::Solve, shape, family)
}

fn five(method: Method, shape: Shape) -> [Case; 5] {
    FIRST_FIVE.map(|family| case(method, shape, family))
}

pub fn aims() -> Vec<Case> {
    let mut cases = Vec::new();
    let mut add = |some: &[Case], aim| cases.extend(some.iter().map(|&case| Case { aim: Some(aim), ..case }));
    for (shape, aim) in [(LARGE, 5.0), (WIDE, 6.0), (SMALL, 8.0), (SQUARE, 10.0)] {
        add(&five(Method::Solve, shape), aim);
    }
    add(&[solve((500, 500, 5000), Correlated)], 20.0);
    add(&[solve((3, 1000, 100_000), NearTies), solve((16, 1000, 10_000), NearTies)], 100.0);
    add(&five(Method::ThreeAgentTypes, LARGE), 60.0);
    let two = case(Method::TwoChoreTypes, (100_000, 100_000, 2), Uniform);
    add(&[Case { copies: 1_000_000_000_000, ..two }], 150.0);
    cases
}

pub fn doubles() -> Vec<Case> {
    let cases = [LARGE, WIDE, SMALL, SQUARE].into_iter().flat_map(|shape| five(Method::Solve, shape));
    cases.map(|case| Case { doubles: true, ..case }).collect()
}

pub fn growth() -> Vec<Case> {
    let chores = [1000, 10_000, 100_000, 1_000_000]
        .into_iter()
        .flat_map(|chores| [(3, 100, chores), (16, 100, chores)]);
    let agents =
        [1000, 10_000, 100_000].into_iter().flat_map(|agents| [(3, agents, 100_000), (16, agents, 100_000)]);
    let both = |shape| [solve(shape, Uniform), solve(shape, Correlated)];
    let greedy =
        [1000, 10_000, 100_000, 1_000_000].map(|chores| case(Method::Greedy, (3, 100, chores), Correlated));
    chores.chain(agents).flat_map(both).chain(greedy).collect()
}

pub fn arrival() -> Vec<Case> {
    let arrivals = [Arrival::Ascending, Arrival::Descending, Arrival::ByRatio, Arrival::Periodic];
    let cases = [LARGE, WIDE].into_iter().flat_map(|shape| five(Method::Solve, shape));
    cases.flat_map(|case| arrivals.map(|arrival| Case { arrival, ..case })).collect()
}

pub fn odd() -> Vec<Case> {
    let two = case(Method::TwoChoreTypes, (100_000, 100_000, 2), Uniform);
    let mut cases = vec![
        solve((10_000, 10_000, 10), Uniform),
        solve((100_000, 100_000, 10), Uniform),
        solve((200, 200, 5000), ThreeTypes),
        solve((2000, 2000, 5000), ThreeTypes),
        solve(LARGE, AllEqual),
        solve((2000, 2000, 2000), AllEqual),
        solve((2000, 2000, 2000), Uniform),
        Case { copies: 100_000, ..two },
        Case { copies: 1_000_000, ..two },
        Case { copies: 100_000, ..solve((16, 1000, 100), Uniform) },
        Case { copies: 1_000_000, ..solve((1000, 1000, 10), Uniform) },
        Case { copies: 100, ..solve(WIDE, Correlated) },
        Case { copies: 100_000, ..case(Method::ThreeAgentTypes, (3, 1000, 100), Uniform) },
        case(Method::PickingSequence, LARGE, Uniform),
        case(Method::PickingSequence, SQUARE, Uniform),
    ];
    for family in [StartUp, Forbidden, Zeros, Pareto] {
        cases.extend([LARGE, WIDE, SQUARE].map(|shape| solve(shape, family)));
    }
    let crowded = [Uniform, FewValues, HeavyTailed, Ordered, StartUp];
    cases.extend(crowded.map(|family| solve((500, 500, 5000), family)));
    cases.extend([StartUp, Pareto, NearTies].map(|family| case(Method::ThreeAgentTypes, LARGE, family)));
    cases
}

pub fn greedy() -> Vec<Case> {
    [LARGE, WIDE, SMALL, SQUARE].map(|shape| case(Method::Greedy, shape, Correlated)).to_vec()
}

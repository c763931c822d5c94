//! The values of the local search, and of the solvers that run it on a schedule.

pub mod greedy {
    /// Each type may have this many classes of weights, or more while asking them all for every chore takes at most so much work.
    pub const CLASSES: usize = 32;
    pub const AFFORDABLE: usize = 1 << 24;
    /// Copies go one by one if that makes so many shares for each chore and each agent, and so many more, which the
    /// memory target allows.
    pub const SHARES: [usize; 2] = [2, 4];
    pub const SPARE_SHARES: usize = 1 << 12;
    /// Many batches are given out at once if one by one they would ask so many classes for each agent.
    pub const BULK: u64 = 8;
    /// Under rules they cannot be, so a batch has at least one in so many of an agent's part of what is left of its chore.
    pub const SINGLY: u64 = 16;
}

/// The operators that take only improvements.
pub mod local {
    use crate::solve::tuning::work::Work;

    /// The work for evening out each agent's load: about two searches for an exchange.
    pub const DESCENT: Work = Work { per_sixteen: 0, per_agent: 1024, base: 16 * 1024 };
    /// Loads within this part of each other are level.
    pub const LEVEL_ENOUGH: f64 = crate::number::power_of_two(-20);
    /// The best exchange is sought with so many partners, among so many holdings for a transfer and so many on each
    /// side for a swap. For the first and the last, all values from 8 to 32 do alike.
    pub const PARTNERS: usize = 16;
    pub const TRANSFERS: usize = 192;
    pub const SWAPS: usize = 16;
    /// How many exchanges with one partner the search space may refuse.
    pub const VETOES: usize = 16;
    /// An agent counts as at the mean load if it is within one in so many of what would even it out with its partner.
    pub const NEAR_MEAN: u64 = 16;
    /// Each copy that stays is worth more than time, so this is a backstop for cancelling cycles.
    pub const CANCELLING: u64 = 1 << 28;
    /// It rounds move costs to so many steps, which keeps its labels within 32 bits.
    pub const MOVE_COST_STEPS: u64 = 256;
    /// The holdings that are compared for an idle agent; and a backstop, for many types that all need the same few givers.
    pub const IDLE_CHOICES: usize = 16;
    pub const IDLE_TRIES: usize = 1 << 24;
}

pub mod repair {
    use crate::solve::tuning::work::Work;

    /// The penalty on the makespan's excess over the goal, as a multiple of that excess, if the goal is the bound.
    pub const STEEPNESS: f64 = 12.0;
    /// The same in a first try near the bound. It keeps jobs where they run well, which saves a tenth of later moves.
    pub const GENTLE: f64 = 1.0;
    /// Each pass makes the transfers that gain at least this part of the best one's gain.
    pub const GOOD_PART: f64 = 0.75;
    /// A backstop. The gains fall by many orders of magnitude in fewer passes.
    pub const PASSES: usize = 256;
    /// The agents of a type that are compared for a taker.
    pub const TAKERS: usize = 16;
    /// For the transfers from the top, each of which reads a whole bundle.
    pub const FROM_THE_TOP: Work = Work { per_sixteen: 16 * 64, per_agent: 0, base: 1 << 24 };
}

/// The loads below the makespan.
pub mod level {
    /// An agent is worth freezing if its load is above this factor of the mean.
    pub const FAR_ABOVE: f64 = 1.03;
    /// The others are even within this factor of their mean.
    pub const NEAR_ENOUGH: f64 = 1.005;
    /// A repair counts no makespan as above this factor of its goal.
    pub const CEILING: f64 = 1.25;
    /// The most searches, each with half the effort of the last; and the most passes that freeze agents before each.
    pub const ROUNDS: usize = 6;
    /// With more there is one search, and a repair only for the agents above the ceiling. Repairing all takes up to twenty times the solve.
    pub const MANY_HOLDINGS: usize = 1 << 14;
}

/// How much [`optimise`](crate::solve::local::optimise) does at an effort of 1. Its unit of work takes about five nanoseconds.
pub mod optimise {
    /// For each item, and for each pair of agents: among many agents, an item must try many before it finds a fit.
    pub const PER_ITEM: usize = 800;
    pub const PER_PAIR: usize = 16;
    /// Under rules, few chains can be made, and the work is so many times as much. That ends about 2% lower.
    pub const UNDER_RULES: f64 = 4.0;
    /// The most in all. The starts of large tables are near the bound already.
    pub const MOST_WORK: usize = 1 << 22;
    /// Only so many holdings are cut into items that each gets this much.
    pub const LEAST_PER_ITEM: usize = 256;
    /// Up to so many copies in all, each is an item of its own.
    pub const SINGLE_COPIES: u128 = 192;
    /// For branch and bound, in agents tried. It finishes about a dozen chores.
    pub const BRANCHING: f64 = 40_000.0;
    /// So many allocations are tried without a good one to compare with, at any effort above 0: all of 3 × 8.
    pub const FEW_ALLOCATIONS: f64 = 16_384.0;
    /// Up to so many items for each agent, MULTIFIT ends 1 to 2% lower than exchanges do. It halves the range
    /// of its cap so often.
    pub const SMALL_BUNDLE: usize = 6;
    pub const HALVINGS: usize = 8;
}

/// The course of a run of threshold accepting. A pair has the value at its start and that at its end.
///
/// These values and those of [`ejection`] were found by a random search over Braun's families, machines with speeds and
/// planted packings, and then rounded. A figure is the mean gap to the bound on Braun's families at 16 × 512. The
/// *unit* of the objective is the room above the average load × an agent's mean multiplier.
pub mod threshold {
    /// The acceptance threshold, in units: how much one ejection chain may worsen the objective.
    pub const THRESHOLDS: [f64; 2] = [1.0, 0.18];
    /// Where the penalty starts, as a part of the gap. A low target evens out all loads, and a high one presses on the makespan.
    pub const TARGETS: [f64; 2] = [0.1, 0.75];
    /// The penalty on an excess of one gap, in units.
    pub const STEEPNESS: f64 = 12.0;
    /// A search for slack has this part of both, so that the pay decides.
    pub const FOR_SLACK: f64 = 0.06;
    /// The penalty on a violation by one copy, in units. With 1, chains seldom close, and small tables end up to 12% later.
    pub const VIOLATION: f64 = 100.0;
    /// The reduced cost past which an item is not worth trying elsewhere, in units.
    pub const TOLERATED: f64 = 1.5;
    /// The edges are listed anew once the gap has shrunk by this factor. That halves the time.
    pub const RELISTING: f64 = 0.8;
    /// The penalty on a move, in thresholds. Each period lowers it within the limit on moves, and raises it past that.
    pub const FIRST_PRICE: f64 = 12.0;
    pub const PRICE_STEPS: [f64; 2] = [0.9, 1.2];
    pub const PRICES: [f64; 2] = [0.01, 1e4];
    /// The threshold and the penalties change this often in a run, or else after so much work, but not before
    /// so much for each agent.
    pub const PERIODS: u64 = 256;
    pub const LONGEST_PERIOD: u64 = 4096;
    pub const SHORTEST_PERIOD: u64 = 8;
}

/// The making of an ejection chain.
pub mod ejection {
    /// The most transfers. With three, the gap is 0.66% instead of 0.47%.
    pub const LONGEST: usize = 11;
    /// The same while the reduced cost is below this part of a unit. Long chains treble the gap of planted packings.
    pub const LONGEST_LEVEL: usize = 3;
    pub const NO_REDUCED_COST: f64 = 0.001;
    /// The most edges that are compared for one transfer.
    pub const SCAN: usize = 64;
    /// The part of its penalty that a taker is charged, for it can pass something on in turn.
    pub const FORESIGHT: f64 = 0.17;
    /// How often a chain starts above the cutoff.
    pub const FROM_ABOVE: f64 = 0.65;
    /// How often it starts by taking a move back. With 0, plans under a limit on moves end up to 8% above the
    /// optimum instead of 1%.
    pub const REVERTING: f64 = 0.65;
    /// How often it goes on to its lowest giver.
    pub const CLOSING: f64 = 0.65;
    /// What a period does to the penalty weight of an agent above the cutoff, and to the excess weight of one below; and the
    /// most, in multipliers. With fixed weights the worst gap is 1.9% instead of 1.2%, and more where the bound is weak.
    pub const WEIGHT_RISE: f64 = 1.09;
    pub const WEIGHT_FALL: f64 = 0.98;
    pub const MOST_WEIGHT: f64 = 40.0;
    /// In a search for slack, the penalty on a load of twice the mean, in mean loads.
    pub const UNEVENNESS: f64 = 2.0;
}

/// The best-first search for an ejection chain.
pub mod ejection_paths {
    use crate::solve::tuning::work::Work;

    /// At an effort of 1.
    pub const WORK: Work = Work { per_sixteen: 16 * 64, per_agent: 0, base: 1 << 14 };
    /// The searches for one chain: the part of the gap by which the target is below the top, and how many agents may pass a copy on.
    pub const TRIES: [(f64, usize); 3] = [(0.25, 8), (0.0625, 32), (0.0, 512)];
    /// What a move counts for beside the reduced costs, in gaps between the top and the bound.
    pub const MOVE: f64 = 1.0;
}

pub mod makespan {
    /// Under rules, the flows are asked for a higher bound if the makespan is above this factor of the market's.
    pub const WORTH_THE_FLOWS: f64 = 1.01;
    /// A stopped search still has this effort, so that it does not lose to a greedy that breaks ties otherwise.
    pub const STOPPED_EFFORT: f64 = 1.0 / 32.0;
    /// Beside outliers, loads are brought within this part of the tolerance. Givers end at the goal and takers below it, so a higher one leaves them uneven.
    pub const BALANCED: f64 = 0.5;
    /// The bound stands in for a fresh plan if that one's start is within this part of the tolerance of it.
    pub const NEAR_START: f64 = 0.25;
    /// The search after a repair has the work that so many holdings would get, and so many more for each that is new or has moved.
    pub const AS_HOLDINGS: [f64; 2] = [32.0, 12.0];
    /// A mix of flows is dear, and far from a local optimum, so the search from it has so many times the effort.
    pub const AFTER_THE_FLOWS: f64 = 3.0;
}

/// Where agents agree on the costs.
pub mod agreed {
    use crate::instance::Model;
    use crate::solve::tuning::work::Work;

    /// For evening out the loads.
    pub const EVENING: Work = Work { per_sixteen: 16 * 64, per_agent: 1 << 11, base: 1 << 20 };

    /// The steps of ending envy, which only a cycle uses up.
    pub fn envy_steps(model: &Model) -> u64 {
        32 * (model.agents() as u64 + model.chores() as u64 + 16)
            * (u64::from(model.total_copies().max(1).ilog2()) + 1)
    }
}

//! The values of the search under constraints. The unit of its objective is a mean chore's cost, and its unit of work takes about four nanoseconds.
//!
//! They were tried one at a time on Curtois and Qu's wards and on planted clusters. Most can be halved or doubled for less than 5% more unfilled shifts.

pub mod cover {
    /// Wanted copies are assigned in so many rounds over the chores, which spreads a shortage.
    pub const ROUNDS: u64 = 8;
}

pub mod rounds {
    /// The work of a round: some in any case, and some for each copy. Past the most, a copy gets only a sixteenth as much.
    pub const BASE: f64 = 200_000.0;
    pub const PER_COPY: f64 = 200_000.0;
    pub const MOST_WORK: f64 = 120e6;
    pub const LEAST_EFFORT: f64 = 0.0625;
    /// In rounds: the first phase, and the most of it while no allocation keeps the rules.
    pub const COVER_PART: f64 = 0.65;
    pub const PERSISTENCE: f64 = 16.0;
    /// Likewise: making a start of the makespan solver keep the rules; and each of so many short repairs of a previous plan.
    pub const MENDING_PART: f64 = 0.25;
    pub const REPAIR_PART: f64 = 1.0 / 64.0;
    pub const REPAIRS: usize = 32;
    /// Likewise, and so much more: the try of the fair solver without the constraints.
    pub const TRIAL_PART: f64 = 0.05;
    pub const TRIAL_BASE: f64 = 2e6;
    /// Likewise: the relaxation, and the same for the makespan of unlike agents. There its allocation is a start, without which tightly packed machines end up
    /// to a fifth later.
    pub const RELAXING: [f64; 2] = [0.5, 8.0];
    /// So many more second phases may follow a plan in which the judge finds justified envy.
    pub const RETRIES: u32 = 4;
    /// So many allocations are all tried.
    pub const ALL_ALLOCATIONS: f64 = 262_144.0;
}

pub mod annealing {
    /// What a phase charges for an unfilled and for an extra copy, for a violation at least, for pay and for a change; and its first and last temperature.
    pub struct Phase {
        pub cover: [f64; 2],
        pub violation: f64,
        pub pay: f64,
        pub change: f64,
        pub temperatures: [f64; 2],
    }

    /// The first phase: afresh, where filling a shift is worth a violation for a while; and near a previous plan, in moves.
    pub const COVERING: Phase =
        Phase { cover: [6.0, 1.0], violation: 4.0, pay: 0.3, change: 0.0, temperatures: [0.75, 0.45] };
    pub const REPAIRING: Phase =
        Phase { cover: [5.0, 1.0], violation: 12.0, pay: 0.05, change: 0.5, temperatures: [0.25, 0.12] };
    /// The second phase, for fairness and for the makespan. A move costs more than any pay that it could save.
    pub const POLISHING: Phase =
        Phase { cover: [100.0, 50.0], violation: 300.0, pay: 1.0, change: 2.5, temperatures: [0.15, 0.02] };
    pub const LEVELLING: Phase = Phase { violation: 1.0, temperatures: [0.04, 0.003], ..POLISHING };
    pub const MOST_PAY: f64 = 4.0;

    /// From this part of the first phase on, each period with a violation scales the temperature and the prices of cover by a factor, down to the last.
    pub const QUENCH_FROM: f64 = 0.7;
    pub const QUENCH: f64 = 0.93;
    pub const CALMEST: f64 = 0.1;

    /// Weights adapt after so much work, or so often in a phase. Doing that four times as often leaves an eighth more shifts unfilled.
    pub const PERIOD: u64 = 400_000;
    pub const PERIODS: u64 = 64;
    /// What that does to a weight that is violated, and to any; and the most, as a multiple of the least.
    pub const WEIGHT_RISE: f32 = 1.2;
    pub const WEIGHT_DECAY: f32 = 0.995;
    pub const WEIGHT_RANGE: f32 = 64.0;
    /// The least weight of a load above the target, which lies this part of the way from the bound to the best makespan.
    pub const LOAD_WEIGHT: f64 = 2.0;
    pub const TARGET: f64 = 0.5;
    /// Each period lowers the price of a change while the makespan needs more, and raises it otherwise.
    pub const CHANGE_STEPS: [f64; 2] = [0.9, 1.2];
    pub const CHANGE_RANGE: [f64; 2] = [0.001, 100.0];

    /// The price of envy by a mean chore, afresh and in moves. Any envy counts for so much more, and that of colleagues so many times.
    pub const ENVY: f64 = 0.5;
    pub const ENVY_IN_MOVES: f64 = 0.5;
    pub const ANY_ENVY: f64 = 0.25;
    pub const OF_COLLEAGUES: f64 = 8.0;
}

/// The moves of the annealing.
pub mod neighbourhood {
    /// How often a move begins at a violated row, and at an unfilled chore, if there is one. Of the others, so many swap days; and of the rest, chores.
    pub const FROM_VIOLATION: f64 = 0.4;
    pub const FROM_UNFILLED: f64 = 0.4;
    pub const OF_DAYS: f64 = 0.5;
    pub const SWAPS: f64 = 0.6;
    /// How often the pool is the other side, while it has copies to give or to take back.
    pub const WITH_POOL: f64 = 0.5;
    /// An unfilled chore is offered to so many agents, and so often only to one who is free that day.
    pub const OFFERS: usize = 6;
    pub const FREE_TAKER: f64 = 0.7;
    /// The most transfers in a chain and days in a swap. A chain also ends once it has got worse by so many violations.
    pub const LONGEST_CHAIN: usize = 6;
    pub const LONGEST_SWAP: usize = 7;
    pub const WORSENING: f64 = 3.0;
    /// To mend a row, so many transfers are tried. They come from all sources of a short row, and else from so many draws.
    pub const TRIED: usize = 3;
    pub const SHORT_ROW: usize = 8;
    pub const DRAWS: usize = 12;
    /// The work in a step of the descent after which it tries no longer chains, and no more at all.
    pub const SCANS: [u64; 2] = [1 << 15, 1 << 20];
    /// The chores of a set that are looked at for an unfilled one.
    pub const SCAN: usize = 32;
}

/// The candidate lists.
pub mod takers {
    /// With fewer agents, a random partner is good often enough.
    pub const MANY_AGENTS: usize = 24;
    /// A chore has so many candidates, if the next agent's reduced cost is above so many mean chores. A transfer then goes to one of those so often.
    pub const CANDIDATES: usize = 8;
    pub const CLEAR_PAY: f32 = 0.05;
    pub const TO_CANDIDATE: f64 = 0.6;
    /// The mean chore then goes by the last of so many cheapest agents, and is at least this part of the plain mean. By the cheapest alone, the search is too cold.
    pub const CHEAPEST: usize = 4;
    pub const LEAST_PART: f64 = 1.0 / 4096.0;
}

/// The primal-dual method for the relaxation.
pub mod duals {
    pub const MOST_ITERATIONS: u64 = 2000;
    /// The duals are the mean over the iterations after this part.
    pub const UNCOUNTED: f64 = 0.7;
    /// The primal steps are so many times the method's, and the dual ones as much smaller. With 1, the gap of wide wards is a tenth larger.
    pub const PRIMAL_WEIGHT: f32 = 4.0;
    /// A factor's step is at most that at which it would oscillate, divided by this.
    pub const DAMPING: f32 = 2.0;
    /// As a part of the mean factor.
    pub const LEAST_FACTOR: f32 = 0.01;
    /// In mean chores: the yardstick of an agent without cost, and the highest cost.
    pub const IDLE: f64 = 0.01;
    pub const MOST_COST: f64 = 1e12;
}

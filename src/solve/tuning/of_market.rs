//! The market's values.

/// Where the market starts.
pub mod start {
    /// A sample has one in so many of the chores or the types.
    pub const THINNING: usize = 4;
    /// Fewer chores or types than this say nothing about the rates.
    pub const LEAST_SAMPLE: usize = 64;
    /// With this many chores for each type, the rates of a sample misplace about one in a hundred.
    pub const AMPLE_CHORES: usize = 1 << 15;
    /// With this many, a few new ones hardly change a rate.
    pub const STEADY_RATES: usize = 1024;
    /// The edges in an average step, past which types count as a chain. That saves two thirds of the time at 1,000 types.
    pub const LONG_PATH: u64 = 16;
    /// A cycle draws in nearly all starts close to its own. So each restart widens the rates' range by so many powers
    /// of two, up to the second number.
    pub const OCTAVES: [u64; 2] = [4, 12];
    /// A chore is large if fewer than this many make an average bundle. With 16, heavy tails end up to twice as uneven.
    pub const LARGE: f64 = 40.0;
    /// In one turn an agent takes small chores up to its part of what is left, over this.
    pub const TURNS: f64 = 4.0;
    /// The part of an average bundle that tells agents with equal loads apart by their weights.
    pub const TIE_BREAK: f64 = crate::number::power_of_two(-20);
    /// Ties are settled in so many strides. In order, sorted input takes up to 26 times the steps.
    pub const STRIDES: usize = 16;
}

/// The start of a very sparse table.
pub mod sparse_start {
    /// The most phases: for the makespan's bound, and for a market. Costs that are rounded from size ÷ speed need many.
    pub const PHASES: [i64; 2] = [7, 24];
    pub const PASSES: usize = 4;
    /// They end once fewer chores for each type are split than twice this.
    pub const FEW_SPLIT: f64 = 0.25;
    /// The part of a Newton step that is taken, for all rates move at once; the least elasticity of a load that it assumes; and its greatest length.
    pub const DAMPING: f64 = 0.6;
    pub const LEAST_ELASTICITY: f64 = 0.05;
    pub const LONGEST_STEP: f64 = 1.5;
}

/// The market's search, and its graph.
pub mod search {
    /// The steps of a start, and of a round for even loads, in the instance's sizes. Only a cycle uses up the former.
    pub const STEPS: u64 = 32;
    pub const ROUND_STEPS: u64 = 4;
    /// A size counts so many more chores, for the smallest instances need the most steps for theirs.
    pub const EXTRA_CHORES: u64 = 16;
    /// The factor by which batches, or margins, shrink from one round to the next.
    pub const SHRINKING: f64 = 4.0;
    /// Loads that differ by less than this part are even enough for one short round to finish. With 0.001, copies stay
    /// stuck behind light agents.
    pub const LEAST_MARGIN: f64 = 1e-4;
    /// A big earner chooses what to give among so many holdings: in a fresh plan, and with a previous one.
    pub const TRANSFER_CHOICES: [usize; 2] = [16, 192];
    /// With so many nodes, a move's column no longer stays in the cache. A transposed table saves 40% at 1,000 types,
    /// and has at most so many entries.
    pub const MANY_NODES: usize = 64;
    pub const MOST_TRANSPOSED: u64 = 1 << 24;
    /// The first shortlists hold so many times the entries that are expected to move. They halve the time at 16 types.
    pub const LISTED: usize = 40;
    /// Their cutoff comes from a sample in which so many entries are below it.
    pub const SAMPLE_RANK: usize = 16;
    /// Builds with debug assertions may check so many entries for each step: all of a small market after every one.
    pub const AUDIT_PER_STEP: usize = 256;
}

pub mod fair {
    use crate::solve::tuning::work::Work;

    /// A part of a pass over the table: fresh plans of large tables are tight already.
    pub const TIGHTENING: Work = Work { per_sixteen: 1, per_agent: 4, base: 5000 };
    /// With a history the levels prove nothing about envy, so tightening is what ends it.
    pub const TIGHTENING_TOTALS: Work = Work { per_sixteen: 64, per_agent: 4, base: 1 << 20 };
    /// Up to so many chores, a plan without envy is evened out further. With more, the budget ends after a few transfers.
    pub const FEW_CHORES: usize = 64;
    /// Beside the squared envy, the normalised loads count so little that they only decide where there is none.
    pub const LOAD_WEIGHT: f64 = crate::number::power_of_two(-30);
    /// Loads within this part of each other are tight enough.
    pub const TIGHT_ENOUGH: f64 = 0.001;
    /// The holdings of a node that are tried for a move between types.
    pub const CANDIDATES: usize = 16;
    /// In a larger table, tightening covers too few moves between types to be worth every type's view of every bundle.
    pub const SMALL_TABLE: usize = 1 << 15;
    /// So many views may be kept for any input, however small.
    pub const SPARE_VIEWS: usize = 1 << 12;
    /// With this many chores for each agent, one more or less hardly changes anybody's envy.
    pub const LARGE_BUNDLE: usize = 1024;
    /// Each copy that stays is worth more than time, so this is a backstop.
    pub const MENDING: Work = Work { per_sixteen: 64, per_agent: 0, base: 1 << 22 };
    /// Past so many single copies, evening out the levels is quicker and moves about as many.
    pub const MENDING_STEPS: u64 = 64;
    /// A plan is clear of justified envy if none shows with loads higher by this part, within this part of
    /// the budget for mending.
    pub const CLEARANCE: f64 = crate::number::power_of_two(-20);
    pub const CLEARANCE_PART: u64 = 4;
    /// How often the levels are evened out in one try at ending justified envy. On a few tables that goes in circles.
    pub const ROUNDS: usize = 4;
    /// The factors by which a plan may keep justified envy, in the order in which they are tried. The second keeps
    /// those tables from being lopsided.
    pub const LENIENCIES: [f64; 2] = [1.0, 1.25];
    /// How often an answer is given back before it is taken to keep changing: the first time may still mend it.
    pub const CONFIRMATIONS: usize = 2;
    /// For goods, a precision is tried only if its noise on all the copies together is within this part of one.
    pub const MOST_NOISE: f64 = 1.0 / 16.0;
    /// With two chore types: past this many copies for each agent, one more or less is not worth a move; up to this
    /// many, a type's chores are assigned anew; and of more agents than this that all differ, only a few could change.
    pub const AMPLE_COPIES: u128 = 1 << 32;
    pub const FEW_COPIES: u128 = 192;
    pub const MANY_AGENTS: usize = 192;
}

pub mod even_loads {
    use crate::solve::tuning::work::Work;

    /// For a pull in a very sparse table, whose last steps would each search most of it. Pushes then do better.
    pub const PULLING: Work = Work { per_sixteen: 16 * 64, per_agent: 0, base: 1 << 20 };
    /// A few passes over the table, and enough for a small one to get near its bound.
    pub const PUSHING: Work = Work { per_sixteen: 8, per_agent: 32, base: 100_000 };
    /// A push has that at this distance from its goal. It grows with the square of the distance, within these
    /// multiples, or in doubles up to so much work. With a fixed budget, square tables end up to 11% later.
    pub const USUAL_GAP: f64 = 0.015;
    pub const PATIENCE: [f64; 2] = [0.25, 8.0];
    pub const LONGEST_PUSH: f64 = (1 << 24) as f64;
    /// The agents of a type that a push compares for a taker.
    pub const TAKERS: usize = 16;
    /// How many overloads in a row may fail to lead to a better plan. A thousand agents of three types need about fifty.
    pub const OVERLOADS: usize = 64;
    /// A fresh plan whose makespan is above this factor of the bound gets the local search, with an effort that adds a
    /// tenth or two to the time.
    pub const WORTH_MORE: f64 = 1.01;
    pub const EFFORT: f64 = 0.02;
    /// A pull that runs out of budget above that gets so many more starts. Without them, huge copies end up to 86% later.
    pub const RESTARTS: u32 = 3;
    /// A start for the makespan solver is pushed down to this factor of the bound. Above it agents hold a chore or two,
    /// and the local search does worse.
    pub const WORTH_A_PUSH: f64 = 1.25;
    /// The rounds of raising the bound, and the part of it that one must add.
    pub const RAISES: usize = 8;
    pub const LEAST_RAISE: f64 = crate::number::power_of_two(-20);
    /// A previous plan stands while its makespan is within this part of a fresh plan's.
    pub const TOLERANCE: f64 = 0.04;
    /// One whose makespan is so many times a fresh plan's starts again from the fresh plan's rates.
    pub const FAR: f64 = 4.0;
    /// Where a fresh plan leaves agents idle, their number is partly chance. Only so many times as many are worth more
    /// than single transfers.
    pub const IDLE_TOLERANCE: usize = 2;
}

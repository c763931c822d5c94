//! The values of the flows, and of the solvers that run them.

/// Which engine runs.
pub mod rules {
    /// With fewer agents and entries the flow search is quick enough, and ends more envy than one by classes.
    pub const MANY_AGENTS: usize = 64;
    pub const MANY_ENTRIES: usize = 1 << 14;
    /// So it is with fewer members in an average class. At five, like reviewers would carry up to twice the cost.
    pub const MANY_MEMBERS: usize = 12;
    /// With so many entries, the market is not asked for an answer that is unlikely to keep the rules.
    pub const DEAR_MARKET: usize = 1 << 14;
    /// Where the search among flows fails, classes are tried if they have so many members on average.
    pub const FEW_MEMBERS: usize = 2;
    /// The factors by which classes are kept from envy, in the order in which they are tried.
    pub const MARGINS: [f64; 4] = [1.05, 1.2, 1.5, 3.0];
}

pub mod candidates {
    /// A pricing pass adds so many pairs to a row or a column, besides as many as an average one has holdings. With 8,
    /// reviews take a fifth longer.
    pub const SPARE: usize = 14;
    /// Where costs tie widely, it adds up to one in so many. The flow search's single exchanges need all the ties.
    pub const TIED_PART: usize = 4;
    /// A table has lists if it has so many times the pairs that one pass adds.
    pub const SPARSE_FROM: usize = 4;
    /// A sparse table lists all its pairs. It is otherwise treated like one with lists, if it has so many.
    pub const LARGE_FROM: usize = 1 << 12;
    /// The reduced cost below which a pair is worth listing, as a part of the mean cost; and the same among the
    /// logarithms of the start.
    pub const MARGIN: f64 = 0.05;
    pub const LOG_MARGIN: f64 = 0.002;
    /// The rounds in bulk between two pricing passes.
    pub const UNPRICED_ROUNDS: usize = 4;
}

pub mod scaling {
    /// The phases for the logarithms of the start, and for a round of the makespan's bound, in mean costs. They save
    /// two thirds and two fifths of the time.
    pub const ON_LOGS: [f64; 3] = [0.12, 0.03, 0.0075];
    pub const ON_COSTS: [f64; 2] = [0.02, 0.004];
    /// The most pushes in a phase, for each node. It ends with a copy of excess for one node in so many.
    pub const PUSHES: usize = 32;
    pub const LEFT_PART: usize = 50;
}

/// The primal-dual method.
pub mod route {
    /// A flow that would take more rounds than this to settle, with so many copies left for each path, takes near ties for ties.
    pub const ROUNDS: f64 = 32.0;
    pub const BATCH: usize = 16;
    /// Its tolerance changes by this factor at a time, and it is assigned again at most so often.
    pub const REFINING: f64 = 4.0;
    pub const COARSE_ASSIGNMENTS: usize = 16;
    /// The search turns round when one side has so many times the nodes of the other.
    pub const LOPSIDED: usize = 4;
    /// It goes on to so many terminals, and to two more for each copy that the last round sent.
    pub const TERMINALS: usize = 4;
}

pub mod flow {
    use crate::instance::Model;
    use crate::number::power_of_two;
    use crate::solve::tuning::follows_chains;
    use crate::solve::tuning::work::Work;

    /// All runs of a search together, or the rounds for the makespan's bound. Only a hard case uses it up.
    pub fn search(model: &Model) -> u64 {
        let small = Work { per_sixteen: 16 << 14, per_agent: 0, base: 1 << 20 };
        let large = Work { per_sixteen: 16 << 10, per_agent: 0, base: 1 << 27 };
        let sparse = Work { per_sixteen: 16 << 8, per_agent: 0, base: 1 << 22 };
        if follows_chains(model) { small.of(model).min(large.of(model)) } else { sparse.of(model) }
    }

    /// For the search with like chores merged, by the size of the real table. It mostly ends much sooner, or else is no quicker than the real one.
    pub const MERGED_SEARCH: Work = Work { per_sixteen: 16 * 64, per_agent: 0, base: 1 << 25 };

    /// In a large sparse table, a previous plan may have so many times a fresh one's envy.
    pub const SPARSE_TOLERANCE: f64 = 4.0;
    /// What the judge may spend on keeping the ties of the search, in a very sparse table.
    pub const SPARSE_PROOF: Work = Work { per_sixteen: 16 * 256, per_agent: 0, base: 1 << 25 };

    /// While there is justified envy, the search goes on for so many times its budget. The hardest rotas need two or three.
    pub const PERSISTENCE: u64 = 4;
    /// The start tells costs apart within this factor of their row's mean.
    pub const LOG_RANGE: f64 = power_of_two(17);
    /// The first change of a factor in bulk. With 0.05, affinities overshoot and stay unfair.
    pub const STEP_SIZE: f64 = 0.02;
    /// The rounds in bulk that may be in vain: before single exchanges, and between two turns of those.
    pub const VAIN_ROUNDS: [usize; 2] = [3, 20];
    /// One turn of single exchanges, and the turns in a row that may find no new best. With a single turn, affinities take twice
    /// the work on average, and one in ten stays unfair.
    pub const TURN: Work = Work { per_sixteen: 16 * 32, per_agent: 0, base: 1 << 23 };
    pub const VAIN_TURNS: usize = 2;
    /// Rounds in bulk that leave so many times the envy end the turns.
    pub const SETBACK: f64 = 8.0;
    /// No more agents join a parametric step after so much work. Without a limit, the worst seeds take three
    /// times as long on rotas.
    pub const PARAMETRIC_STEP: Work = Work { per_sixteen: 16, per_agent: 0, base: 100_000 };
    /// A parametric step is given up after so many times as much.
    pub const LONGEST_PARAMETRIC_STEP: u64 = 16;
    /// After so many parametric steps without an exchange, the next one's is made regardless. From 2 to 8, all do alike.
    pub const VAIN_PARAMETRIC_STEPS: usize = 4;
    /// A run ends after so many parametric steps for each agent, and so many more, without a new best; or once a factor
    /// has changed by so much, for rounding would then make false exchanges.
    pub const PATIENCE: [usize; 2] = [8, 64];
    pub const FACTOR_RANGE: f64 = power_of_two(24);
    /// A restart spreads the factors over e to this power, or up to four times the power.
    pub const PERTURBATION: f64 = 0.5;
    /// How often a run goes on after the judge has refused its answer, as it does on costs such as 0.1, 0.2 and 0.3.
    pub const REFUSALS: usize = 16;
    /// Counting the envy that an agent has takes so many times as long as counting what it draws.
    pub const ROW_COST: usize = 4;
    /// How often copies of a previous plan are given up, in the search for factors that fit the rest.
    pub const RELEASES: usize = 64;
    /// What envy that only a chain might justify counts for in the sum that guides the exchanges.
    pub const CHAIN_WEIGHT: f64 = 0.25;
    /// The entries of the table that may be read after an exchange in following chains, beyond those of one agent.
    pub const CHAIN_WORK: usize = 1 << 15;
    /// The largest deviation from proportional rows, once magnified: far above the flow's noise, and far below real differences.
    pub const MAGNIFIED: f64 = power_of_two(-18);
    /// The scale of a change in the factors then.
    pub const MAGNIFIED_SPREAD: f64 = 4.0 * MAGNIFIED;
    /// How far from a tie the factors are then kept, as a part of their spread.
    pub const TIE_MARGIN: f64 = power_of_two(-15);
    /// Where the ties of a large sparse table cannot be kept, the factors move by up to this part of their spread.
    pub const TIE_BREAK: f64 = power_of_two(-10);
    /// The reflections that may lead there, for each agent.
    pub const REFLECTIONS: usize = 16;
}

/// The makespan's bound under rules.
pub mod bound {
    use crate::solve::tuning::work::Work;

    /// It is raised until so many rounds in a row have added next to nothing.
    pub const VAIN_ROUNDS: usize = 12;
    /// Its factors first move by the gap between the best plan and the bound, up to this. That narrows it by a fifth.
    pub const LONGEST_FIRST_STEP: f64 = 0.25;
    /// While the gap is wide, a budget that has brought it below this part of what it was is granted again. With one budget,
    /// 100 consistent machines with tight quotas end over a quarter above their bound.
    pub const WIDE_GAP: f64 = 0.02;
    pub const NARROWER: f64 = 0.875;
    /// The steepness of the penalty in a mix of flows, times the bound. From 2 to 10 all do alike, and 50
    /// leaves a tenth more gap.
    pub const MIX_STEEPNESS: f64 = 4.0;
    /// It leaves out groups that make so many slots, if so many of those are empty for each one that is not.
    pub const MANY_SLOTS: usize = 1 << 15;
    pub const EMPTY_SLOTS: u64 = 8;
    /// The makespan solver claims fPO if the judge finds it with so much work.
    pub const JUDGING: Work = Work { per_sixteen: 16 * 16, per_agent: 0, base: 1 << 22 };
}

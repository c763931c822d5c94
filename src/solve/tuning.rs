//! The values that trade time against quality. None of them decides a verdict.
//!
//! Those of the search for exchanges were found by a random search over Braun's families, machines with speeds and planted
//! packings, and then rounded. Where a figure is given, it is the mean gap to the bound on Braun's families at 16 × 512.

use crate::instance::Model;

/// A previous plan that must change is brought within this part of the tolerance, so that the next small drift does not
/// upset it again.
pub const REPAIRED: f64 = 0.875;

/// How much [`shake`](super::exchange::shake) does at an effort of 1. Its unit of work takes about five nanoseconds.
pub mod shake {
    /// For each piece, and for each pair of seats: among many seats, a piece must try many before it finds a fit.
    pub const PER_PIECE: usize = 800;
    pub const PER_PAIR: usize = 16;
    /// The most in all. The starts of large tables are near the bound already.
    pub const MOST: usize = 1 << 22;
    /// Only so many lots are cut into pieces that each gets this much.
    pub const LEAST_PER_PIECE: usize = 256;
    /// For a full search, in seats tried. It finishes about a dozen chores.
    pub const FULL_SEARCH: f64 = 40_000.0;
    /// A plan within this part of its bound gets less work, in proportion.
    pub const SLIGHT_GAP: f64 = 1e-4;
    /// Each round is so many times as long as all before it, and the last may be as much longer again.
    pub const GROWTH: f64 = 3.0;
}

/// The course of a run. A pair has the value at its start and that at its end.
pub mod anneal {
    /// The strain that a chain may add, in rooms × a seat's mean worth.
    pub const THRESHOLDS: [f64; 2] = [1.0, 0.18];
    /// Where the fine starts, as a part of the gap. A low target evens out all loads, and a high one presses on the peak.
    pub const TARGETS: [f64; 2] = [0.1, 0.75];
    /// The fine on an excess of one gap, in rooms.
    pub const STEEPNESS: f64 = 12.0;
    /// The surcharge past which a piece is not worth trying elsewhere, in rooms × a seat's mean worth.
    pub const SLACK: f64 = 1.5;
    /// The edges are listed anew once the gap has shrunk by this factor.
    pub const RELISTING: f64 = 0.8;
    /// The price of a move, in thresholds. Each batch lowers it within the limit on moves, and raises it past that.
    pub const FIRST_PRICE: f64 = 12.0;
    pub const PRICE_STEPS: [f64; 2] = [0.9, 1.2];
    pub const PRICES: [f64; 2] = [0.01, 1e4];
    /// The standards change this often in a run, or else after so much work.
    pub const BATCHES: u64 = 256;
    pub const LONGEST_BATCH: u64 = 4096;
}

/// The making of a chain.
pub mod chain {
    /// The most hand-overs. With three, the gap is 0.66% instead of 0.47%.
    pub const LONGEST: usize = 11;
    /// The same while the surcharge is below a trifling part of the reach. Long chains treble the gap of planted packings.
    pub const LONGEST_LEVEL: usize = 3;
    pub const TRIFLE: f64 = 0.001;
    /// The most edges that are compared for one hand-over.
    pub const SCAN: usize = 64;
    /// The part of its fine that a taker is charged, for it can pass something on in turn.
    pub const FORESIGHT: f64 = 0.17;
    /// How often a chain starts above the bar, how often it starts by taking a move back, and how often it goes on to the
    /// hole. Without the second, plans under a limit on moves end up to 8% above the optimum instead of 1%.
    pub const FOCUS: f64 = 0.65;
    pub const HOMEWARD: f64 = 0.5;
    pub const TO_HOLE: f64 = 0.65;
    /// What a batch does to the urgency of a seat above the bar, and to the excess urgency of one below; and the most, in
    /// worths. Without urgency the worst gap is 1.9% instead of 1.2%, and more where the bound is weak.
    pub const URGENCY_RISE: f64 = 1.09;
    pub const URGENCY_FALL: f64 = 0.98;
    pub const MOST_URGENCY: f64 = 40.0;
}

/// Builds with debug assertions may check so many entries for each step: all of a small market after every one.
pub const AUDIT_PER_STEP: usize = 256;

/// A budget, in [units of work](crate::meter::Meter::spend).
pub struct Work {
    /// For every sixteen entries of the cost table, and for each agent.
    per_sixteen: u64,
    per_agent: u64,
    /// Enough to finish with a small table.
    base: u64,
}

impl Work {
    pub fn of(&self, model: &Model) -> u64 {
        (model.types() as u64 * model.chores() as u64) * self.per_sixteen / 16
            + self.per_agent * model.agents() as u64
            + self.base
    }
}

pub mod fair {
    use super::Work;

    /// A part of a pass over the table: fresh plans of large tables are tight already.
    pub const TIGHTENING: Work = Work { per_sixteen: 1, per_agent: 4, base: 5000 };
    /// Each copy that stays is worth more than time, so these are backstops.
    pub const MENDING: Work = Work { per_sixteen: 64, per_agent: 0, base: 1 << 22 };
    pub const REROUTING: u64 = 1 << 28;
    /// Past so many single copies, evening out the levels is quicker and moves about as many.
    pub const MENDING_STEPS: u64 = 64;
    /// How often the levels are evened out in one try at the measure.
    pub const ROUNDS: usize = 4;
    /// The factors by which a plan may miss the measure, in the order in which they are tried.
    pub const LENIENCIES: [f64; 2] = [1.0, 1.25];
    /// How often an answer is given back before it counts as restless.
    pub const CONFIRMATIONS: usize = 2;
    /// A plan that stands while it is wEF1 grows loose. So when it must change anyway, a few more exchanges are allowed.
    pub const UPSETS: usize = 2;
}

pub mod even_loads {
    use super::Work;

    /// A few passes over the table, and enough for a small one to get near its bound.
    pub const PUSHING: Work = Work { per_sixteen: 8, per_agent: 32, base: 100_000 };
    /// A peak within this factor of the bound is not worth more work.
    pub const NEAR_ENOUGH: f64 = 1.001;
    /// A fresh plan whose peak is above this factor of that is shaken, with an effort that adds a tenth or two to the time.
    pub const WORTH_A_SHAKE: f64 = 1.01;
    pub const EFFORT: f64 = 0.02;
    /// An outline is pushed down to this factor of the bound. Above it seats hold a chore or two, and shaking does worse.
    pub const WORTH_A_PUSH: f64 = 1.25;
    /// A previous plan stands while its peak is within this part of a fresh plan's.
    pub const TOLERANCE: f64 = 0.04;
}

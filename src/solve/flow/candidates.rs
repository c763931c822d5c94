//! Candidate lists: the pairs that a flow looks at.
//!
//! Nearly all pairs of a large table never matter. So the flow is solved on the few with the least reduced costs in
//! each row and column. One *pricing* pass over the table then finds the pairs with a negative reduced cost, which join
//! the lists, until there is none. A small table, or a sparse one, lists all its pairs.

use super::matrix::Matrix;
use super::widths::widths;
use crate::Share;
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::meter::Meter;
use crate::solve::tuning::candidates::TIED_PART;
use crate::util::memory;
use alloc::vec::Vec;

/// So many reduced costs are compared with their limits at once, which vectorises.
const LANES: usize = 16;

pub(super) struct Candidates<'a> {
    matrix: &'a Matrix<'a>,
    /// For each chore its agents in order, and for each entry its chores, with their costs. Where all pairs are listed,
    /// only the agents, once.
    starts: Vec<u32>,
    others: Vec<u32>,
    costs: Vec<f64>,
}

/// The pairs with the least reduced costs below a limit, of those that it is offered.
#[derive(Clone)]
struct Best {
    pairs: Vec<(f64, u32)>,
}

impl Best {
    /// Lowers the limit once it has more than enough.
    #[inline]
    fn offer(&mut self, pair: (f64, u32), limit: &mut f64, width: usize) -> Result<()> {
        memory::push(&mut self.pairs, pair)?;
        if self.pairs.len() == 2 * width {
            *limit = self.trim(width);
        }
        Ok(())
    }

    /// Returns the least reduced cost that it has dropped.
    fn trim(&mut self, width: usize) -> f64 {
        let dropped = (self.pairs.len() > width)
            .then(|| self.pairs.select_nth_unstable_by(width, |a, b| a.0.total_cmp(&b.0)).1.0);
        self.pairs.truncate(width);
        dropped.unwrap_or(f64::INFINITY)
    }
}

impl<'a> Candidates<'a> {
    /// Lists begin empty.
    pub fn new(matrix: &'a Matrix<'a>, meter: &mut Meter) -> Result<Self> {
        let (starts, others) = match matrix.has_lists() {
            true => (meter.filled(matrix.network.nodes(), 0)?, Vec::new()),
            false => (Vec::new(), memory::collect(0..matrix.network.agents() as u32)?),
        };
        Ok(Self { matrix, starts, others, costs: Vec::new() })
    }

    #[inline]
    pub fn are_all(&self) -> bool {
        self.starts.is_empty()
    }

    pub fn clear(&mut self) {
        self.starts.fill(0);
    }

    pub fn are_none(&self) -> bool {
        self.starts.last() == Some(&0)
    }

    #[inline]
    fn of(&self, node: usize) -> (&[u32], &[f64]) {
        let places = self.starts[node] as usize..self.starts[node + 1] as usize;
        (&self.others[places.clone()], &self.costs[places])
    }

    /// The agents and their costs, which may be infinite.
    #[inline]
    pub fn of_chore(&self, chore: usize) -> (&[u32], &[f64]) {
        match self.are_all() {
            true => (
                self.matrix.network.model.costs.list(chore).unwrap_or(&self.others),
                self.matrix.column(chore),
            ),
            false => self.of(chore),
        }
    }

    /// Visits the allowed chores of an entry with their costs, and returns how many it looked at.
    #[inline]
    pub fn of_entry(&self, agent: usize, layer: usize, mut visit: impl FnMut(usize, f64)) -> usize {
        if self.are_all() {
            let network = self.matrix.network;
            let (cost, chores) =
                (self.matrix.costs_of(agent), network.chores_at(network.entry(agent, layer), layer));
            let entries = chores.iter().map(|&it| (it as usize, cost(it as usize)));
            entries.filter(|it| it.1 < f64::INFINITY).for_each(|(chore, cost)| visit(chore, cost));
            return chores.len();
        }
        let (chores, costs) = self.of(self.matrix.network.entry(agent, layer));
        chores.iter().zip(costs).for_each(|(&chore, &cost)| visit(chore as usize, cost));
        chores.len()
    }

    pub fn has(&self, agent: u32, chore: u32) -> bool {
        self.are_all() || self.of(chore as usize).0.binary_search(&agent).is_ok()
    }

    /// The pricing pass. Of the pairs that are not listed, it finds those of each row and column whose reduced costs
    /// are least, and below a limit. A price may be infinite, which hides its node's pairs. Also returns the least of
    /// those reduced costs, or the limit.
    pub fn price(
        &self,
        factors: &[f64],
        prices: &[f64],
        limit: f64,
        meter: &mut Meter,
    ) -> Result<(Vec<Share>, f64)> {
        let (network, chores) = (self.matrix.network, self.matrix.network.chores());
        let ([mut of_row, mut of_column], none) = (widths(network), Best { pairs: Vec::new() });
        if self.matrix.has_many_ties() && limit < f64::INFINITY {
            (of_row, of_column) = (of_row.max(chores / TIED_PART), of_column.max(factors.len() / TIED_PART));
        }
        let (mut columns, mut column_limits) =
            (memory::filled(chores, none.clone())?, memory::filled(chores, limit)?);
        let (mut row, mut reduced, mut found, mut least) =
            (none, memory::filled(chores, 0.0)?, Vec::new(), limit);
        for (agent, &factor) in factors.iter().enumerate() {
            meter.spend(chores / 4)?;
            // Ties go to other pairs in each row and column.
            let (markup, first) = (
                prices[network.entry(agent, 0)],
                (agent as u64 * 0x9e37 % chores.div_ceil(LANES) as u64) as usize * LANES,
            );
            let markup = if network.layers() == 1 { markup } else { 0.0 };
            for (reduced, (&cost, &price)) in
                reduced.iter_mut().zip(self.matrix.row(agent).iter().zip(prices))
            {
                *reduced = cost * factor + markup - price;
            }
            for layer in 0..network.layers() {
                let entry = network.entry(agent, layer);
                if network.layers() > 1 {
                    network
                        .chores_in(layer)
                        .iter()
                        .for_each(|&chore| reduced[chore as usize] += prices[entry]);
                }
                self.of(entry).0.iter().for_each(|&chore| reduced[chore as usize] = f64::INFINITY);
            }
            let mut row_limit = limit;
            for start in (first..chores).step_by(LANES).chain((0..first).step_by(LANES)) {
                let run = start..chores.min(start + LANES);
                let pairs = reduced[run.clone()].iter().zip(&column_limits[run.clone()]);
                if !pairs.fold(false, |any, (&it, &limit)| any | (it < row_limit) | (it < limit)) {
                    continue;
                }
                for chore in run {
                    if reduced[chore] < row_limit {
                        row.offer((reduced[chore], chore as u32), &mut row_limit, of_row)?;
                    }
                    if reduced[chore] < column_limits[chore] {
                        columns[chore].offer(
                            (reduced[chore], agent as u32),
                            &mut column_limits[chore],
                            of_column,
                        )?;
                    }
                }
            }
            row.trim(of_row);
            least = row.pairs.iter().fold(least, |least, it| it.0.min(least));
            row.pairs.drain(..).try_for_each(|(_, chore)| {
                memory::push(&mut found, Share { agent: agent as u32, chore, copies: 1 })
            })?;
        }
        for (chore, mut column) in (0..).zip(columns) {
            column.trim(of_column);
            column
                .pairs
                .into_iter()
                .try_for_each(|(_, agent)| memory::push(&mut found, Share { agent, chore, copies: 1 }))?;
        }
        Ok((found, least))
    }

    pub fn add(&mut self, added: &[Share], meter: &mut Meter) -> Result<()> {
        let network = self.matrix.network;
        let old = (0..network.chores()).flat_map(|chore| {
            self.of(chore).0.iter().map(move |&agent| Share { agent, chore: chore as u32, copies: 1 })
        });
        let pairs = Allocation::new(network.agents(), old.chain(added.iter().copied()), meter)?;
        let ends = |it: &Share| [it.chore as usize, network.entry_for(it.agent as usize, it.chore as usize)];
        meter.spend(4 * pairs.shares().len())?;
        self.starts.fill(0);
        pairs.shares().iter().flat_map(ends).for_each(|node| self.starts[node] += 1);
        (1..self.starts.len()).for_each(|node| self.starts[node] += self.starts[node - 1]);
        (self.others, self.costs) =
            (meter.filled(2 * pairs.shares().len(), 0)?, meter.filled(2 * pairs.shares().len(), 0.0)?);
        for pair in pairs.shares().iter().rev() {
            let cost = self.matrix.cost(pair.agent as usize, pair.chore as usize);
            for (node, other) in ends(pair).into_iter().zip([pair.agent, pair.chore]) {
                self.starts[node] -= 1;
                (self.others[self.starts[node] as usize], self.costs[self.starts[node] as usize]) =
                    (other, cost);
            }
        }
        Ok(())
    }
}

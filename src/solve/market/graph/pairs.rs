//! The key of the edge between each pair of nodes, and the holding that attains it.
//!
//! Between types, that is the least cost ÷ holder's cost over the holdings of the type that would give. Between
//! chores, it is the least cost of the other chore ÷ cost of this one, over the holdings of the chore whose holder
//! would take. Either way the holdings of one node, the *owner*, decide the key towards each *other*. When the holding
//! that attains a key leaves, the next comes from a scan of a small owner, or from a shortlist of a large one.
//!
//! A sparse table with many nodes has no such matrix; see [`super::edges`].

use super::ratios::Ratios;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::state::{Bundles, Entry, Problem, Shortlist};
use crate::solve::tuning::HOLDING_BLOCK;
use crate::solve::tuning::search::{LISTED, SAMPLE_RANK};
use crate::solve::tuning::state::{LISTED_PART, LISTED_SPARE, SMALL_SET};
use crate::util::{NONE, Random, memory};
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use num_integer::Roots; // `isqrt` would cost firmware a table.

pub struct Pairs<'a, N: Scalar> {
    ratios: Ratios<'a, N>,
    nodes: usize,
    /// Row-major by the node that an edge leads from.
    keys: Vec<N>,
    /// What a step to the next owner, and one to the next other node, is in `keys`.
    strides: (usize, usize),
    /// The holdings that attain the keys. Row-major by owner, for when a holding leaves.
    holdings: Vec<u32>,
    /// For each owner, nothing while it is small, and then a list for each other node.
    shortlists: Vec<Vec<Shortlist<N>>>,
    /// Room for the keys of an arriving holding, and for the bases, holdings and costs of a small owner.
    column: Vec<N>,
    held: Vec<(usize, u32, N)>,
    /// Without a matrix, for each holding: its owner, and 1 ÷ its cost there.
    owners: Vec<(u32, N)>,
}

impl<'a, N: Scalar> Pairs<'a, N> {
    /// One pass over the holdings finds the keys. With the `scales` near which the search will stay, it also fills
    /// the shortlists. No holding is spare.
    pub fn new(
        problem: Problem<'a, N>,
        bundles: &Bundles,
        scales: Option<&[N]>,
        meter: &mut Meter,
    ) -> Result<Self> {
        let (nodes, by_chore) =
            (if bundles.has_matrix() { bundles.nodes() } else { 0 }, bundles.nodes_are_chores());
        let mut pairs = Self {
            ratios: Ratios::new(problem, bundles)?,
            nodes,
            keys: memory::filled(nodes * nodes, N::INFINITY)?,
            strides: if by_chore { (nodes, 1) } else { (1, nodes) },
            holdings: memory::filled(nodes * nodes, NONE)?,
            shortlists: memory::filled(nodes, Vec::new())?,
            column: memory::with_capacity(nodes)?,
            held: Vec::new(),
            owners: Vec::new(),
        };
        if problem.model.costs.is_sparse() {
            for owner in (0..nodes).filter(|&owner| bundles.node_size(owner) > SMALL_SET) {
                pairs.shortlists[owner] = memory::filled(nodes, Shortlist::below(N::INFINITY))?;
            }
            (0..bundles.holdings().len() as u32).try_for_each(|it| pairs.arrive(bundles, it, meter))?;
        } else if nodes > 1 {
            if let Some(scales) = scales {
                pairs.open_shortlists(bundles, scales, meter)?;
            }
            pairs.read_holdings(bundles, meter)?;
        }
        Ok(pairs)
    }

    /// Sets the cutoffs at a reduced cost below which there are several times as many entries as the search is expected
    /// to move, judged by a sample.
    fn open_shortlists(&mut self, bundles: &Bundles, scales: &[N], meter: &mut Meter) -> Result<()> {
        let (nodes, holdings) = (self.nodes, bundles.holdings().len());
        let large = || (0..nodes).filter(|&owner| bundles.node_size(owner) > SMALL_SET);
        if large().next().is_none() {
            return Ok(());
        }
        let tight_key = |owner: usize, other: usize| match bundles.nodes_are_chores() {
            true => scales[owner].over(&scales[other]),
            false => scales[other].over(&scales[owner]),
        };
        let wanted = (LISTED * holdings.sqrt() * nodes.sqrt()).min(holdings / LISTED_PART);
        let (draws, mut random) = (SAMPLE_RANK * (holdings / wanted), Random(0));
        let mut reduced_costs = memory::with_capacity(draws * nodes)?;
        for _ in 0..draws {
            meter.spend(nodes)?;
            let holding = (random.word() % holdings as u64) as u32;
            let owner = bundles.node_of(holding);
            for other in (0..nodes).filter(|&other| other != owner) {
                let key = self.ratios.key(bundles, holding, owner, other).over(&tight_key(owner, other));
                reduced_costs.push(Entry { key, holding });
            }
        }
        // Exact ties can be most of the table, and the noise must not let them all in.
        let reduced_cost =
            Entry::key_of_rank(&mut reduced_costs, SAMPLE_RANK).over(&self.ratios.problem.one().with_noise());
        for owner in large() {
            let cutoff =
                |other| if other == owner { N::ZERO } else { reduced_cost.times(&tight_key(owner, other)) };
            self.shortlists[owner] = memory::collect((0..nodes).map(cutoff).map(Shortlist::below))?;
        }
        Ok(())
    }

    fn read_holdings(&mut self, bundles: &Bundles, meter: &mut Meter) -> Result<()> {
        let (count, problem) = (bundles.holdings().len(), self.ratios.problem);
        let mut held = memory::with_capacity(HOLDING_BLOCK.min(count))?;
        // For each owner, the key below which an entry matters.
        let mut cutoffs = memory::filled(self.nodes, N::ZERO)?;
        let (mut hits, prefix) =
            ([0; HOLDING_BLOCK], (count.sqrt() * self.nodes.sqrt() / HOLDING_BLOCK).max(1) * HOLDING_BLOCK);
        for first in (0..count).step_by(HOLDING_BLOCK) {
            let end = count.min(first + HOLDING_BLOCK);
            if first >= prefix {
                self.tend_shortlists(bundles, first == prefix);
            }
            held.clear();
            held.extend((first as u32..end as u32).map(|holding| {
                let (base, owner) = (self.ratios.base(bundles, holding), bundles.node_of(holding));
                (base, owner, problem.entry(base + self.ratios.offsets[owner]))
            }));
            for other in 0..self.nodes {
                meter.spend(held.len())?;
                let offset = self.ratios.offsets[other];
                cutoffs
                    .iter_mut()
                    .enumerate()
                    .for_each(|(owner, cutoff)| *cutoff = self.cutoff(owner, other));
                let mut found = 0;
                for (at, (base, owner, own)) in held.iter().enumerate() {
                    hits[found] = at as u16;
                    found += usize::from(problem.entry(base + offset) < cutoffs[*owner].times(own));
                }
                for at in hits[..found].iter().map(|&at| usize::from(at)) {
                    let (base, owner, own) = &held[at];
                    self.offer(
                        *owner,
                        other,
                        problem.entry(base + offset).times(&own.inverse()),
                        (first + at) as u32,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// A pair that is far from tight would list nothing, and need a scan as soon as its holding leaves. So after the
    /// first holdings, it lists all that beat those: about the square root of the owner's, unless they come in order.
    fn tend_shortlists(&mut self, bundles: &Bundles, is_first: bool) {
        for (owner, lists) in self.shortlists.iter_mut().enumerate() {
            for (other, list) in lists.iter_mut().enumerate().filter(|&(other, _)| other != owner) {
                if is_first {
                    list.widen(
                        &self.keys[owner * self.strides.0 + other * self.strides.1],
                        bundles.node_size(owner),
                    );
                } else if list.has_own_cutoff() {
                    list.shed(bundles.node_size(owner));
                }
            }
        }
    }

    #[inline]
    fn place(&self, owner: usize, other: usize) -> usize {
        owner * self.strides.0 + other * self.strides.1
    }

    #[inline]
    fn cutoff(&self, owner: usize, other: usize) -> N {
        let key = if other == owner { N::ZERO } else { self.keys[self.place(owner, other)].clone() };
        self.shortlists[owner].get(other).map_or(key.clone(), |list| list.cutoff().clone().greater(key))
    }

    pub(super) fn problem(&self) -> Problem<'a, N> {
        self.ratios.problem
    }

    #[inline]
    pub(super) fn owner(&self, holding: u32) -> (usize, &N) {
        let (owner, per_own) = &self.owners[holding as usize];
        (*owner as usize, per_own)
    }

    /// This and the next two need a matrix.
    #[inline]
    pub fn keys_from(&self, from: usize) -> &[N] {
        &self.keys[from * self.nodes..][..self.nodes]
    }

    #[inline]
    pub fn keys_to(&self, to: usize) -> impl Iterator<Item = &N> {
        self.keys.chunks_exact(self.nodes).map(move |row| &row[to])
    }

    /// The holding behind an edge with a finite key.
    #[inline]
    pub fn holding(&self, from: usize, to: usize) -> u32 {
        self.holdings[from * self.strides.0 + to * self.strides.1]
    }

    #[inline]
    fn offer(&mut self, owner: usize, other: usize, key: N, holding: u32) -> Result<()> {
        if let Some(shortlist) = self.shortlists[owner].get_mut(other) {
            shortlist.offer(&key, holding)?;
        }
        if key < self.keys[self.place(owner, other)] {
            self.set(owner, other, Entry { key, holding });
        }
        Ok(())
    }

    #[inline]
    fn set(&mut self, owner: usize, other: usize, Entry { key, holding }: Entry<N>) {
        let place = self.place(owner, other);
        (self.keys[place], self.holdings[owner * self.nodes + other]) = (key, holding);
    }

    /// Panics unless each key is its holding's ratio and no other holding's is less, within a factor.
    pub fn audit(&self, bundles: &Bundles, tolerance: &N) {
        let key = |owner: usize, other: usize| &self.keys[self.place(owner, other)];
        for owner in 0..self.nodes {
            for other in (0..self.nodes).filter(|&other| other != owner) {
                let (holding, ratio) = (self.holdings[owner * self.nodes + other], |holding| {
                    self.ratios.key(bundles, holding, owner, other)
                });
                let is_attained = match holding {
                    NONE => *key(owner, other) >= N::INFINITY,
                    holding => {
                        bundles.holding(holding).copies > 0
                            && bundles.node_of(holding) == owner
                            && ratio(holding) <= key(owner, other).times(tolerance)
                    }
                };
                let floor = key(owner, other).over(tolerance);
                assert!(
                    is_attained && bundles.at_node(owner).all(|holding| ratio(holding) >= floor),
                    "a wrong key of node {owner}"
                );
            }
        }
    }

    /// Notes that a holding has come to its holder.
    pub fn arrive(&mut self, bundles: &Bundles, holding: u32, meter: &mut Meter) -> Result<()> {
        if self.problem().model.costs.is_sparse() {
            return self.arrive_in_sparse(bundles, holding, meter);
        }
        meter.spend(self.nodes)?;
        self.ratios.reads += self.nodes as u64;
        self.ratios.transpose_if_due(bundles)?;
        let (ratios, owner) = (&self.ratios, bundles.node_of(holding));
        let base = ratios.base(bundles, holding);
        // A column is spread over the table. Read in a loop of its own, its cache misses overlap.
        let (per_own, read) = (ratios.per_own(base, owner), ratios.reader());
        self.column.clear();
        self.column.extend(ratios.offsets.iter().map(|offset| read(base + offset).times(&per_own)));
        self.column[owner] = N::INFINITY;
        for (shortlist, key) in self.shortlists[owner].iter_mut().zip(&self.column) {
            if !ratios.problem.model.copies.are_single() {
                shortlist.shed(bundles.node_size(owner));
            }
            shortlist.offer(key, holding)?;
        }
        let (holdings, mut place) =
            (&mut self.holdings[owner * self.nodes..][..self.nodes], owner * self.strides.0);
        for (behind, key) in holdings.iter_mut().zip(&self.column) {
            let least = &mut self.keys[place];
            *behind = select_unpredictable(key < least, holding, *behind);
            *least = key.clone().lesser(least.clone());
            place += self.strides.1;
        }
        Ok(())
    }

    fn arrive_in_sparse(&mut self, bundles: &Bundles, holding: u32, meter: &mut Meter) -> Result<()> {
        let (owner, others) = (bundles.node_of(holding), self.ratios.others(bundles, holding));
        if !bundles.has_matrix() {
            let per_own = self.problem().cost(owner, bundles.holding(holding).chore as usize).inverse();
            meter.spend(4)?;
            return memory::put(&mut self.owners, holding as usize, (owner as u32, per_own));
        }
        meter.spend(4 * others.len())?;
        for other in others.iter().map(|&other| other as usize).filter(|&other| other != owner) {
            if let Some(list) = self.shortlists[owner].get_mut(other) {
                list.shed(bundles.node_size(owner) * LISTED_PART * 2);
            }
            self.offer(owner, other, self.ratios.key(bundles, holding, owner, other), holding)?;
        }
        Ok(())
    }

    /// Notes that the holding which had this number has left `owner`.
    pub fn leave(&mut self, bundles: &Bundles, holding: u32, owner: usize, meter: &mut Meter) -> Result<()> {
        let nodes = self.nodes;
        if !bundles.has_matrix() {
            return Ok(());
        }
        if bundles.node_size(owner) > SMALL_SET && self.shortlists[owner].is_empty() {
            self.shortlists[owner] = memory::filled(nodes, Shortlist::new())?;
        }
        self.held.clear();
        let mut other = 0;
        while let Some(ahead) =
            self.holdings[owner * nodes..][other..nodes].iter().position(|&at| at == holding)
        {
            other += ahead;
            let least = match self.shortlists[owner].is_empty() {
                true => self.scan(bundles, owner, other, meter)?,
                false => self.consult_shortlist(bundles, owner, other, meter)?,
            };
            self.set(owner, other, least.unwrap_or(Entry { key: N::INFINITY, holding: NONE }));
            other += 1;
        }
        Ok(())
    }

    fn scan(
        &mut self,
        bundles: &Bundles,
        owner: usize,
        other: usize,
        meter: &mut Meter,
    ) -> Result<Option<Entry<N>>> {
        self.ratios.reads += bundles.node_size(owner) as u64;
        let ratios = &self.ratios;
        if self.problem().model.costs.is_sparse() {
            meter.spend(4 * bundles.node_size(owner))?;
            let entry = |holding| Entry { key: ratios.key(bundles, holding, owner, other), holding };
            return Ok(bundles.at_node(owner).map(entry).filter(|it| it.key < N::INFINITY).max());
        }
        if self.held.is_empty() {
            self.held.try_reserve(bundles.node_size(owner))?;
            bundles.at_node(owner).for_each(|holding| {
                let base = ratios.base(bundles, holding);
                self.held.push((base, holding, ratios.per_own(base, owner)));
            });
        }
        meter.spend(self.held.len())?;
        let (mut least, offset, read) =
            (Entry { key: N::INFINITY, holding: NONE }, ratios.offsets[other], ratios.reader());
        for (base, holding, per_own) in &self.held {
            let key = read(base + offset).times(per_own);
            least.holding = select_unpredictable(key < least.key, *holding, least.holding);
            least.key = key.lesser(least.key);
        }
        Ok((least.holding != NONE).then_some(least))
    }

    fn consult_shortlist(
        &mut self,
        bundles: &Bundles,
        owner: usize,
        other: usize,
        meter: &mut Meter,
    ) -> Result<Option<Entry<N>>> {
        let key_of = |holding| self.ratios.key(bundles, holding, owner, other);
        let is_current = |&Entry { ref key, holding }: &Entry<N>| {
            bundles.holding(holding).copies > 0
                && bundles.node_of(holding) == owner
                && key_of(holding) == *key
        };
        let members = bundles.at_node(owner).map(|holding| Entry { key: key_of(holding), holding });
        let floor = &self.keys[self.place(owner, other)];
        // Holdings of one chore have one key, and a list needs only a few of them.
        let (count, chores) = (bundles.node_size(owner), self.ratios.problem.model.chores());
        let few = (chores + count / LISTED_PART) / LISTED_PART + LISTED_SPARE;
        let count = if bundles.nodes_are_chores() { count } else { count.min(few) };
        self.shortlists[owner][other].least(
            is_current,
            [bundles.node_size(owner), count],
            floor,
            members,
            meter,
        )
    }
}

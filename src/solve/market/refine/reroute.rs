//! Where every copy is paid alike: the fewest moves among the plans whose levels are as even.
//!
//! That is a least-cost flow, and Bellman and Ford's algorithm finds the cycles that lower its cost. On a cycle each seat
//! takes some copies and gives as many. Where one seat's level ties with another's trimmed level, the cycle may also go on
//! from the one, which only takes a copy, to the other, which only gives one.
//!
//! | edge | moves that it adds |
//! | --- | --- |
//! | from a seat to the origin of one of its lots | −1 |
//! | from a seat to the chore of one of its lots | 1 if the lot is at its origin |
//! | from a chore to a type that attains its payment, and from there to a seat | 0 |
//! | from a seat to the *tie* of all seats whose trimmed level is its level, and from there to one of them | 0 |

use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::exchange::Host;
use crate::solve::ledger::Account;
use crate::solve::market::search::Market;
use crate::solve::tuning::fair::REROUTING;
use crate::util::{NONE, memory, sorted_indices};
use alloc::vec::Vec;
use core::cmp::Ordering;

pub fn reroute<N: Scalar>(market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
    let (model, bundles) = (market.books().terms().model, market.books().bundles());
    // A plan may be wEF1 by what its bundles hold, although its levels do not show that.
    if market.books().terms().is_plain() && market.books().has_over_earner() {
        return Ok(());
    }
    let mut payments = (0..)
        .zip(bundles.lots())
        .filter(|it| it.1.copies > 0)
        .map(|(lot, _)| market.ask(bundles.holder(lot), lot));
    let Some(first) = payments.next() else { return Ok(()) };
    if payments.any(|payment| payment.exceeds(&first) || first.exceeds(&payment)) {
        return Ok(());
    }
    let (seats, budget) = (model.agents(), meter.budget(REROUTING));
    // Where a copy is lost in the rounding, everybody would seem to tie.
    let is_blurred = |it: &Account<N>| it.top > N::ZERO && !it.cost().exceeds(&it.rest);
    if (0..seats).any(|seat| is_blurred(market.books().account(seat))) {
        return Err(Halt::Imprecise);
    }
    let mut search = Search {
        nodes: memory::filled(2 * seats + model.types() + model.chores(), Node::UNREACHED)?,
        queue: Vec::new(),
        givers: by_trimmed_level(market, meter)?,
        starts: [seats, 2 * seats, 2 * seats + model.types()],
    };
    // The labels of a start that finds no cycle serve the next.
    let (mut lot, mut quiet) = (0, 0);
    while quiet < market.books().bundles().lots().len() && meter.has_left(budget) {
        meter.poll(1)?;
        match search.cycle_from(market, lot as u32, meter)? {
            Some(node) => {
                search.cancel(market, node, meter)?;
                quiet = 0;
            }
            None => (lot, quiet) = ((lot + 1) % market.books().bundles().lots().len(), quiet + 1),
        }
    }
    market.audit();
    Ok(())
}

fn trimmed_level<N: Scalar>(market: &Market<N>, seat: usize) -> N {
    market.books().level(market.books().bundles().type_at(seat), market.books().standings(seat).1.clone())
}

fn by_trimmed_level<N: Scalar>(market: &Market<N>, meter: &mut Meter) -> Result<Vec<u32>> {
    let (seats, level) = (market.books().terms().model.agents(), |seat| trimmed_level(market, seat));
    meter.spend(8 * seats)?;
    sorted_indices(
        seats,
        &|seat| level(seat).to_f64(),
        &|a, b| level(a).partial_cmp(&level(b)).unwrap_or(Ordering::Equal),
        meter,
    )
}

#[derive(Clone, Copy)]
struct Node {
    /// The fewest moves that a path to it adds.
    moves: i32,
    /// The start of that path's last edge, and its lot if it has one.
    parent: u32,
    lot: u32,
}

impl Node {
    const UNREACHED: Self = Self { moves: 0, parent: NONE, lot: NONE };
}

struct Search {
    /// The seats; and from each of `starts` on, the ties, the types and the chores.
    nodes: Vec<Node>,
    starts: [usize; 3],
    /// Every node that has been reached, as often as it has.
    queue: Vec<u32>,
    /// The seats by trimmed level. A tie is known by its first place here.
    givers: Vec<u32>,
}

impl Search {
    /// Follows a lot back to its origin, and returns a node on a cycle if that leads to one.
    fn cycle_from<N: Scalar>(
        &mut self,
        market: &Market<N>,
        lot: u32,
        meter: &mut Meter,
    ) -> Result<Option<usize>> {
        let (books, bundles, terms) = (market.books(), market.books().bundles(), market.books().terms());
        let is_away = |lot: u32| bundles.is_loose(lot) && bundles.origin(lot) != NONE;
        if bundles.lot(lot).copies == 0 || !is_away(lot) {
            return Ok(None);
        }
        let ([ties, kinds, chores], mut next, mut edges) = (self.starts, self.queue.len(), Vec::new());
        let mut from = bundles.seat_of(lot);
        loop {
            let mut edge = |to: usize, moves: i32, lot: u32| memory::push(&mut edges, (to, moves, lot));
            if from < ties {
                for lot in bundles.at_seat(from) {
                    if is_away(lot) && market.admits(bundles.type_at(bundles.origin(lot) as usize), lot) {
                        edge(bundles.origin(lot) as usize, -1, lot)?;
                    }
                    edge(chores + bundles.lot(lot).chore as usize, (!bundles.is_loose(lot)).into(), lot)?;
                }
                let level = books.level(bundles.type_at(from), books.standings(from).0.clone());
                let place =
                    self.givers.partition_point(|&it| level.exceeds(&trimmed_level(market, it as usize)));
                if self
                    .givers
                    .get(place)
                    .is_some_and(|&it| !trimmed_level(market, it as usize).exceeds(&level))
                {
                    edge(ties + place, 0, NONE)?;
                }
            } else if from < kinds {
                let level = |&seat: &u32| trimmed_level(market, seat as usize);
                let first = level(&self.givers[from - ties]);
                let mut tied = self.givers[from - ties..].iter().take_while(|it| !level(it).exceeds(&first));
                tied.try_for_each(|&seat| edge(seat as usize, 0, NONE))?;
            } else if from < chores {
                terms.seats(from - kinds).try_for_each(|seat| edge(seat, 0, NONE))?;
            } else {
                let mut takers =
                    (0..chores - kinds).filter(|&kind| market.admits(kind, self.nodes[from].lot));
                takers.try_for_each(|kind| edge(kinds + kind, 0, NONE))?;
            }
            meter.spend(4 + edges.len())?;
            for (to, moves, lot) in edges.drain(..) {
                let moves = self.nodes[from].moves + moves;
                if moves < self.nodes[to].moves {
                    let is_cycle = self.path_to(from).any(|node| node == to);
                    self.nodes[to] = Node { moves, parent: from as u32, lot };
                    memory::push(&mut self.queue, to as u32)?;
                    if is_cycle {
                        return Ok(Some(to));
                    }
                }
            }
            let Some(&node) = self.queue.get(next) else { return Ok(None) };
            (from, next) = (node as usize, next + 1);
        }
    }

    /// Backwards.
    fn path_to(&self, node: usize) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(node), |&node| {
            Some(self.nodes[node].parent).filter(|&it| it != NONE).map(|it| it as usize)
        })
    }

    fn cancel<N: Scalar>(&mut self, market: &mut Market<N>, node: usize, meter: &mut Meter) -> Result<()> {
        let [ties, kinds, _] = self.starts;
        let start = self.path_to(node).find(|&node| node < ties).unwrap_or(node);
        let cycle =
            || [start].into_iter().chain(self.path_to(start).skip(1).take_while(|&node| node != start));
        let has_tie = cycle().any(|node| (ties..kinds).contains(&node));
        let lots = cycle().map(|node| self.nodes[node].lot).filter(|&lot| lot != NONE);
        let copies = lots.fold(if has_tie { 1 } else { u64::MAX }, |most, lot| {
            most.min(market.books().bundles().lot(lot).copies)
        });
        meter.step()?;
        let mut taker = start;
        for node in cycle() {
            taker = if node < ties { node } else { taker };
            if self.nodes[node].lot != NONE {
                market.shift(self.nodes[node].lot, copies, taker, meter)?;
            }
        }
        market.audit_step();
        self.queue.drain(..).for_each(|node| self.nodes[node as usize] = Node::UNREACHED);
        if has_tie {
            self.givers = by_trimmed_level(market, meter)?;
        }
        Ok(())
    }
}

//! One phase: a jump to near its end, and then the paper's single transfers.

use super::line::Line;
use super::{A, B};
use crate::Result;
use crate::limits::MAX_TOTAL_COPIES;
use crate::meter::Meter;
use crate::number::Exact;
use crate::solve::queue::Queue;
use crate::util::memory;
use alloc::vec::Vec;

/// For each chore type, agents with their counts of it.
pub(super) type Holdings = [Vec<(u32, u128)>; 2];

pub(super) enum End {
    Fair(Holdings),
    OutOfA,
    OutOfB,
}

pub(super) struct Phase<'a> {
    pub line: &'a Line<'a>,
    pub pivot: u32,
    pub sides: [&'a [u32]; 2],
    pub payments: [Exact; 2],
}

impl<'a> Phase<'a> {
    pub fn new(line: &'a Line, place: usize) -> Self {
        Self { line, pivot: line.agents[place], sides: line.sides(place), payments: line.payments(place) }
    }

    /// The pivot's trimmed level while it holds these counts.
    pub fn trimmed_level(&self, held: [u128; 2]) -> Exact {
        let earning = |side: usize| &self.payments[side] * &Exact::from_count(held[side]);
        let Some(best) =
            [A, B].into_iter().filter(|&side| held[side] > 0).map(|side| &self.payments[side]).max()
        else {
            return Exact::ZERO;
        };
        self.line.model.per_weight(self.pivot as usize, &(&(&earning(A) + &earning(B)) - best))
    }

    pub fn run(&self, meter: &mut Meter) -> Result<End> {
        let model = self.line.model;
        let literal = !meter.options.warm_start && model.total_copies() <= MAX_TOTAL_COPIES.into();
        let level = if literal { Exact::ZERO } else { self.level_near_end(meter)? };
        let mut held = self.line.copies;
        let mut resume = |side: usize| {
            meter.work(self.sides[side].len())?;
            let counts = memory::collect(self.counts_at(&level, side))?;
            let given = counts.iter().sum::<u128>();
            held[side] -= given;
            meter.count_transfers(given);
            Queue::resume(&model.weights, self.sides[side], counts)
        };
        let mut queues = [resume(A)?, resume(B)?];

        let least_level = |queues: &[Queue; 2], side: usize| {
            let (agent, count) = queues[side].peek()?;
            Some(model.per_weight(agent as usize, &(&self.payments[side] * &Exact::from_count(count))))
        };
        let mut levels = [least_level(&queues, A), least_level(&queues, B)];
        // Only the pivot can envy, so the phase has succeeded once it envies no least earner.
        while let Some(least) =
            levels.iter().flatten().min().filter(|&least| self.trimmed_level(held) > *least)
        {
            let is_least = |side: usize| levels[side].as_ref() == Some(least);
            let Some(side) = [A, B].into_iter().find(|&side| held[side] > 0 && is_least(side)) else {
                return Ok(if is_least(A) { End::OutOfA } else { End::OutOfB });
            };
            meter.step()?;
            meter.count_transfers(1);
            held[side] -= 1;
            queues[side].pick();
            levels[side] = least_level(&queues, side);
        }
        let holdings = |side: usize| memory::gather(queues[side].counts().chain([(self.pivot, held[side])]));
        Ok(End::Fair([holdings(A)?, holdings(B)?]))
    }
}

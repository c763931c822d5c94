//! Justified envy in a sparse table, where most agents have no chore in common.
//!
//! An agent can pass work only to those that can do one of its chores, and in an fPO allocation to those that its chains reach. A complete search
//! for chains from every agent would take agents × pairs. So each complete one makes its source a *landmark*, with the least that any bundle within
//! its reach counts as. A chain to the landmark, times that, then clears all of its reach at once.

use super::{Chains, Search};
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Exact;
use crate::util::{NONE, memory};
use crate::{Certificate, JustifiedEnvy};
use alloc::vec::Vec;

pub(super) struct Landmarks {
    /// For each agent, the last landmark that has reached it, or `NONE`.
    reached_by: Vec<u32>,
    /// For an agent that has chains to and from a landmark: that one, and the least that a bundle within its reach counts as for the agent.
    floors: Vec<Option<(u32, Exact)>>,
}

impl Landmarks {
    pub fn new(agents: usize, meter: &mut Meter) -> Result<Self> {
        Ok(Self { reached_by: meter.filled(agents, NONE)?, floors: memory::filled(agents, None)? })
    }
}

impl Search<'_> {
    /// `agents` has one of all that are alike.
    pub(super) fn among_sparse(
        &mut self,
        agents: &[u32],
        meter: &mut Meter,
    ) -> Result<Option<JustifiedEnvy>> {
        let (loads, count) = (self.loads, self.loads.model.agents());
        let mut landmarks = Landmarks::new(count, meter)?;
        let mut asked_by = meter.filled(count, NONE)?;
        for agent in agents.iter().map(|&it| it as usize).filter(|&it| !loads.trimmed[it].is_zero()) {
            let mut others = match self.certificate.filter(|_| self.limits.has_surplus(agent)) {
                Some(certificate) => self.within_reach(agent, certificate, &mut landmarks, meter)?,
                None => Vec::new(),
            };
            let takers =
                loads.movable.bundle(agent).iter().flat_map(|it| loads.model.costs.takers(it.chore as usize));
            for other in takers.flat_map(|ty| loads.agents_of(ty)) {
                self.work.take(1, meter)?;
                if core::mem::replace(&mut asked_by[other], agent as u32) != agent as u32
                    && (self.certificate.is_none() || self.may_only_swap([agent, other]))
                {
                    memory::push(&mut others, other)?;
                }
            }
            for other in others {
                if let Some(view) =
                    self.view(loads.model.costs.type_of(agent), other, &loads.trimmed[agent], meter)?
                    && let Some(envy) = self.justify(agent, &view, meter)?
                {
                    return Ok(Some(envy));
                }
            }
            if self.work.is_spent() {
                break;
            }
        }
        Ok(None)
    }

    fn may_only_swap(&self, agents @ [agent, other]: [usize; 2]) -> bool {
        let limits = self.limits;
        limits.fits(agent, other)
            && limits.swap(agents).is_some()
            && !(limits.has_surplus(agent)
                && limits.has_room(other)
                && self.best_transfer(agent, other).is_some())
    }

    /// The agents that chains from one reach, and that their products do not clear.
    pub(super) fn within_reach(
        &mut self,
        agent: usize,
        certificate: &Certificate,
        landmarks: &mut Landmarks,
        meter: &mut Meter,
    ) -> Result<Vec<usize>> {
        let (loads, trimmed) = (self.loads, &self.loads.trimmed[agent]);
        let mut chains = self.chains.take().map_or_else(|| Chains::new(loads, certificate), Ok)?;
        chains.start(agent, loads, &mut self.work, meter)?;
        let (mut cleared, mut seen) = (None::<(u32, Exact)>, 0);
        while let Some(giver) = chains.next_giver().filter(|_| !self.work.is_spent()) {
            if cleared.is_none() {
                let mut floors =
                    chains.reached(seen).inspect(|_| seen += 1).filter_map(|(other, product)| {
                        landmarks.floors[other].as_ref().map(|(landmark, floor)| (*landmark, floor * product))
                    });
                cleared = floors.find(|it| it.1 >= *trimmed);
            }
            match cleared.as_ref().map(|it| it.0) {
                Some(landmark) if landmarks.reached_by[agent] == landmark => {
                    landmarks.floors[agent] = cleared.map(|(it, floor)| (it, floor.reduced()));
                    self.chains = Some(chains.forgotten());
                    return Ok(Vec::new());
                }
                Some(landmark) if landmarks.reached_by[giver] == landmark => chains.skip(giver),
                _ => _ = chains.advance(loads, self.limits, &mut self.work, meter)?,
            }
        }

        let (mut others, mut floor) = (Vec::new(), self.whole_load(agent));
        for (other, product) in chains.reached(0) {
            self.work.take(8, meter)?;
            match &cleared {
                Some((landmark, _)) if landmarks.reached_by[other] == *landmark => continue,
                Some(_) => {}
                None => landmarks.reached_by[other] = agent as u32,
            }
            let least = &self.whole_load(other) * product;
            if least < *trimmed {
                memory::push(&mut others, other)?;
            }
            floor = floor.min(least);
        }
        if cleared.is_none() {
            landmarks.floors[agent] = Some((agent as u32, floor));
        }
        self.chains = Some(if cleared.is_some() { chains.forgotten() } else { chains });
        Ok(others)
    }
}

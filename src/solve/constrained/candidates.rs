//! For each chore, the few agents with the least reduced costs. Among many unrelated agents, a random partner is nearly never worth a try.

use super::graph::Graph;
use super::state::State;
use crate::halt::Result;
use crate::meter::Meter;
use crate::solve::tuning::takers::{CANDIDATES, CLEAR_PAY, MANY_AGENTS, TO_CANDIDATE};
use crate::util::{Random, memory};
use alloc::vec::Vec;

/// By chore, the best first. The default has none.
#[derive(Default)]
pub struct Candidates(Vec<Vec<u32>>);

impl Candidates {
    /// A rota's moves follow its days, so its search for fairness has no lists.
    pub fn are_wanted(graph: &Graph, agents: usize, is_fair: bool) -> bool {
        agents >= MANY_AGENTS && !(is_fair && graph.days > 0)
    }

    /// A chore has none where the next best agent would do nearly as well.
    pub fn new(state: &State, is_fair: bool, meter: &mut Meter) -> Result<Self> {
        if !Self::are_wanted(state.graph, state.agents(), is_fair) {
            return Ok(Self::default());
        }
        let (mut lists, mut offers) =
            (memory::with_capacity(state.cover.len())?, memory::with_capacity(state.agents())?);
        let by_pay = |a: &(f32, u32), b: &(f32, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        for chore in 0..state.cover.len() as u32 {
            meter.poll(4 * state.agents())?;
            let pairs = (0..state.agents()).map(|agent| (state.pair(agent, chore), agent as u32));
            offers.clear();
            offers.extend(pairs.filter(|it| it.0.most > 0).map(|(pair, agent)| (pair.pay, agent)));
            if offers.len() > CANDIDATES {
                let next = offers.select_nth_unstable_by(CANDIDATES, by_pay).1.0;
                offers.truncate(if next > CLEAR_PAY { CANDIDATES } else { 0 });
            }
            offers.sort_unstable_by(by_pay);
            lists.push(memory::collect(offers.iter().map(|it| it.1))?);
        }
        Ok(Self(lists))
    }

    pub fn are_none(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, chore: u32) -> impl Iterator<Item = usize> {
        self.0[chore as usize].iter().map(|&it| it as usize)
    }

    /// Mostly one of a chore's other than its `holder`, and the better ones more often.
    #[inline]
    pub fn draw(&self, chore: u32, holder: usize, random: &mut Random) -> Option<usize> {
        let list = self.0.get(chore as usize).filter(|it| !it.is_empty() && random.unit() < TO_CANDIDATE)?;
        Some(list[random.below(list.len()).min(random.below(list.len()))] as usize).filter(|&it| it != holder)
    }
}

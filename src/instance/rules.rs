//! Quotas, caps on copies and groups, as the caller has stated them.

use super::{Model, expect_length};
use crate::util::{Arc, NONE, memory};
use crate::{Result, RuleFault};
use alloc::vec::Vec;

/// As a most or a cap: there is none.
pub const NO_LIMIT: u64 = u64::MAX;
/// As a chore's group: it is in none.
pub const NO_GROUP: u32 = NONE;

/// A list that was never given is empty. A clone shares the lists.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    least: Arc<Vec<u64>>,
    most: Arc<Vec<u64>>,
    copy_caps: Arc<Vec<u64>>,
    group_of_chore: Arc<Vec<u32>>,
    group_caps: Arc<Vec<u64>>,
    /// Where agents are [merged](super::Merged), how many each stands for. Its caps are so many times as high.
    members: Arc<Vec<u64>>,
}

fn listed<T: Copy>(what: &'static str, len: usize, given: Option<&[T]>) -> Result<Arc<Vec<T>>> {
    let Some(given) = given else { return Ok(Arc::default()) };
    expect_length(what, len, given.len())?;
    Ok(Arc::new(memory::collect(given.iter().copied())?))
}

impl Rules {
    pub fn with_quotas(self, agents: usize, least: Option<&[u64]>, most: Option<&[u64]>) -> Result<Self> {
        let (least, most) = (listed("least counts", agents, least)?, listed("most counts", agents, most)?);
        match (0..).zip(least.iter().zip(most.iter())).find(|(_, (least, most))| least > most) {
            Some((agent, (&least, &most))) => Err(RuleFault::ReversedQuota { agent, least, most }.into()),
            None => Ok(Self { least, most, ..self }),
        }
    }

    pub fn with_copy_caps(self, chores: usize, most: Option<&[u64]>) -> Result<Self> {
        Ok(Self { copy_caps: listed("caps on copies", chores, most)?, ..self })
    }

    pub fn with_groups(self, chores: usize, group_of_chore: Option<&[u32]>, most: &[u64]) -> Result<Self> {
        let group_caps = listed("caps of groups", most.len(), group_of_chore.and(Some(most)))?;
        let (group_of_chore, groups) = (listed("groups of chores", chores, group_of_chore)?, most.len());
        let is_stray = |&(_, &group): &(u32, &u32)| group != NO_GROUP && group as usize >= groups;
        match (0..).zip(group_of_chore.iter()).find(is_stray) {
            Some((chore, &group)) => Err(RuleFault::NoSuchGroup { chore, group, groups }.into()),
            None => Ok(Self { group_of_chore, group_caps, ..self }),
        }
    }

    /// The rules of some agents, each of which stands for so many `members`, if those are given.
    pub fn of_agents(&self, agents: &[u32], members: Vec<u64>) -> crate::halt::Result<Self> {
        let of_each = |limit: fn(&Self, usize) -> u64| {
            let times = |place: usize| members.get(place).copied().unwrap_or(1);
            memory::collect(
                agents
                    .iter()
                    .enumerate()
                    .map(|(place, &it)| limit(self, it as usize).saturating_mul(times(place))),
            )
        };
        let (least, most) = (Arc::new(of_each(Self::least)?), Arc::new(of_each(Self::most)?));
        Ok(Self { least, most, members: Arc::new(members), ..self.clone() })
    }

    /// The rules of other chores, each with its cap, and in the group of one of these chores or in none.
    pub fn of_chores(&self, caps: Vec<u64>, grouped_as: &[Option<u32>]) -> crate::halt::Result<Self> {
        let groups =
            grouped_as.iter().map(|it| it.map_or(NO_GROUP, |chore| self.group_of_chore[chore as usize]));
        Ok(Self {
            copy_caps: Arc::new(caps),
            group_of_chore: Arc::new(memory::collect(groups)?),
            ..self.clone()
        })
    }

    /// With other quotas, none of them reversed.
    pub fn narrowed(&self, least: Vec<u64>, most: Vec<u64>) -> Self {
        Self { least: Arc::new(least), most: Arc::new(most), ..self.clone() }
    }

    pub fn without_groups(&self) -> Self {
        Self { group_of_chore: Arc::default(), group_caps: Arc::default(), ..self.clone() }
    }

    pub fn are_merged(&self) -> bool {
        !self.members.is_empty()
    }

    /// A cap on copies or on a group, as it holds for an agent.
    #[inline]
    pub fn for_agent(&self, agent: usize, cap: u64) -> u64 {
        self.members.get(agent).map_or(cap, |&members| cap.saturating_mul(members))
    }

    #[inline]
    pub fn least(&self, agent: usize) -> u64 {
        self.least.get(agent).copied().unwrap_or(0)
    }

    #[inline]
    pub fn most(&self, agent: usize) -> u64 {
        self.most.get(agent).copied().unwrap_or(NO_LIMIT)
    }

    /// Whether a bundle of so many copies is within an agent's quota.
    #[inline]
    pub fn fits(&self, agent: usize, copies: u64) -> bool {
        (self.least(agent)..=self.most(agent)).contains(&copies)
    }

    pub fn copy_cap(&self, chore: usize) -> u64 {
        self.copy_caps.get(chore).copied().unwrap_or(NO_LIMIT)
    }

    pub fn groups(&self) -> usize {
        self.group_caps.len()
    }

    pub fn group_of(&self, chore: usize) -> Option<usize> {
        self.group_of_chore.get(chore).filter(|&&group| group != NO_GROUP).map(|&group| group as usize)
    }

    pub fn group_cap(&self, group: usize) -> u64 {
        self.group_caps[group]
    }

    /// Whether no limit is stated, so that there is no rule at all.
    pub fn are_void(&self) -> bool {
        let group_caps = (0..self.group_of_chore.len()).filter_map(|chore| self.group_of(chore));
        let limits = self.most.iter().chain(self.copy_caps.iter()).copied();
        self.least.iter().all(|&least| least == 0)
            && limits.chain(group_caps.map(|group| self.group_cap(group))).all(|most| most == NO_LIMIT)
    }

    /// Whether some allocation might break a rule.
    pub fn can_bind(&self, model: &Model) -> Result<bool> {
        let (total, mut in_group) = (model.total_copies(), memory::filled(self.groups(), 0)?);
        let is_below = |most: u64, copies: u128| most != NO_LIMIT && u128::from(most) < copies;
        for chore in 0..model.chores() {
            if let Some(group) = self.group_of(chore) {
                in_group[group] += u128::from(model.copies.of(chore));
            }
        }
        Ok(self.least.iter().any(|&least| least > 0)
            || self.most.iter().any(|&most| is_below(most, total))
            || (0..model.chores()).any(|chore| self.copy_cap(chore) < model.copies.of(chore))
            || self.group_caps.iter().zip(in_group).any(|(&most, copies)| is_below(most, copies)))
    }
}

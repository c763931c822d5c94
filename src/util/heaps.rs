//! Heaps between which items move.

use super::memory;
use crate::halt::Result;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// The children of an entry, which then share a cache line or two.
const ARITY: usize = 4;

/// Each of the items `0..len` is in at most one heap, with a key. The least comes first, or else the `GREATEST`.
pub(crate) struct Heaps<K, const GREATEST: bool> {
    heaps: Vec<Vec<(K, u32)>>,
    /// Where each item stands in its heap.
    places: Vec<u32>,
}

impl<K: Clone + PartialOrd, const GREATEST: bool> Heaps<K, GREATEST> {
    pub fn new(heaps: usize, items: usize) -> Result<Self> {
        Ok(Self { heaps: memory::filled(heaps, Vec::new())?, places: memory::filled(items, 0)? })
    }

    pub fn clear(&mut self) {
        self.heaps.iter_mut().for_each(Vec::clear);
    }

    pub fn items(&self, heap: usize) -> impl Iterator<Item = usize> {
        self.heaps[heap].iter().map(|entry| entry.1 as usize)
    }

    #[inline]
    pub fn first(&self, heap: usize) -> Option<(usize, &K)> {
        self.heaps[heap].first().map(|(key, item)| (*item as usize, key))
    }

    #[inline]
    pub fn insert(&mut self, heap: usize, item: usize, key: K) -> Result<()> {
        self.places[item] = self.heaps[heap].len() as u32;
        memory::push(&mut self.heaps[heap], (key.clone(), item as u32))?;
        self.update(heap, item, key);
        Ok(())
    }

    pub fn remove(&mut self, heap: usize, item: usize) {
        if let Some((key, last)) = self.heaps[heap].pop().filter(|last| last.1 as usize != item) {
            self.places[last as usize] = self.places[item];
            self.update(heap, last as usize, key);
        }
    }

    pub fn update(&mut self, heap: usize, item: usize, key: K) {
        let beats = |a: &K, b: &K| if GREATEST { a > b } else { a < b };
        let (heap, mut place) = (&mut self.heaps[heap][..], self.places[item] as usize);
        loop {
            let next = if place > 0 && beats(&key, &heap[(place - 1) / ARITY].0) {
                (place - 1) / ARITY
            } else {
                let children = ARITY * place + 1..heap.len().min(ARITY * (place + 1) + 1);
                let best = children.reduce(|a, b| select_unpredictable(beats(&heap[b].0, &heap[a].0), b, a));
                let Some(best) = best.filter(|&best| beats(&heap[best].0, &key)) else { break };
                best
            };
            heap[place] = heap[next].clone();
            self.places[heap[place].1 as usize] = place as u32;
            place = next;
        }
        (heap[place], self.places[item]) = ((key, item as u32), place as u32);
    }
}

//! Binary heaps between which items move, under an order that the caller keeps.

use super::memory;
use crate::Result;
use alloc::vec::Vec;

/// Each of the items `0..len` is in at most one heap. `beats(a, b)` says whether item `a` comes strictly first.
pub(crate) struct Heaps {
    heaps: Vec<Vec<u32>>,
    /// Where each item stands in its heap.
    places: Vec<u32>,
}

impl Heaps {
    pub fn new(heaps: usize, items: usize) -> Result<Self> {
        Ok(Self { heaps: memory::filled(heaps, Vec::new())?, places: memory::filled(items, 0)? })
    }

    pub fn clear(&mut self) {
        self.heaps.iter_mut().for_each(Vec::clear);
    }

    /// The first item, and then the others in no order.
    #[inline]
    pub fn items(&self, heap: usize) -> &[u32] {
        &self.heaps[heap]
    }

    #[inline]
    pub fn insert(&mut self, heap: usize, item: usize, beats: impl Fn(usize, usize) -> bool) -> Result<()> {
        self.places[item] = self.heaps[heap].len() as u32;
        memory::push(&mut self.heaps[heap], item as u32)?;
        self.restore(heap, item, beats);
        Ok(())
    }

    pub fn remove(&mut self, heap: usize, item: usize, beats: impl Fn(usize, usize) -> bool) {
        let place = self.places[item];
        self.heaps[heap].swap_remove(place as usize);
        if let Some(&last) = self.heaps[heap].get(place as usize) {
            self.places[last as usize] = place;
            self.restore(heap, last as usize, beats);
        }
    }

    /// Finds the place of an item whose standing has changed.
    #[inline]
    pub fn restore(&mut self, heap: usize, item: usize, beats: impl Fn(usize, usize) -> bool) {
        let (heap, mut place) = (&mut self.heaps[heap][..], self.places[item] as usize);
        loop {
            let next = if place > 0 && beats(item, heap[(place - 1) / 2] as usize) {
                (place - 1) / 2
            } else {
                let (left, right) = (2 * place + 1, 2 * place + 2);
                let is_right = right < heap.len() && beats(heap[right] as usize, heap[left] as usize);
                let child = left + usize::from(is_right);
                if child >= heap.len() || !beats(heap[child] as usize, item) {
                    break;
                }
                child
            };
            heap[place] = heap[next];
            self.places[heap[place] as usize] = place as u32;
            place = next;
        }
        (heap[place], self.places[item]) = (item as u32, place as u32);
    }
}

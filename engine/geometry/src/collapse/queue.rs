//! A priority queue of buckets, by the leading bits of the cost. Unlike a heap it takes constant
//! time, and it keeps neighbours together, which spares the cache on large meshes.

use super::Edge;

/// Each doubling of the cost spans two to this power buckets.
const FRACTION_BITS: u32 = 3;
const BUCKETS: usize = 1 << (8 + FRACTION_BITS);

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub edge: Edge,
    /// When its cost was computed.
    pub time: u32,
}

impl Candidate {
    #[inline]
    pub fn is_current(&self, changed_at: &[u32]) -> bool {
        let [a, b] = self.edge.map(|end| changed_at[end as usize]);
        a.max(b) <= self.time
    }
}

/// First in, first out. A push is much cheaper than that of a `VecDeque`.
#[derive(Clone, Default)]
struct Bucket {
    entries: Vec<Candidate>,
    taken: usize,
}

impl Bucket {
    #[inline]
    fn pop(&mut self) -> Option<Candidate> {
        let entry = self.entries.get(self.taken).copied();
        if entry.is_some() {
            self.taken += 1;
        } else {
            self.entries.clear();
            self.taken = 0;
        }
        entry
    }

    /// Without a branch, so that the waits for memory overlap. Returns how many it dropped.
    fn sweep(&mut self, changed_at: &[u32]) -> usize {
        let (count, mut kept) = (self.entries.len() - self.taken, 0);
        for place in std::mem::take(&mut self.taken)..self.entries.len() {
            let entry = self.entries[place];
            self.entries[kept] = entry;
            kept += usize::from(entry.is_current(changed_at));
        }
        self.entries.truncate(kept);
        count - kept
    }
}

pub(super) struct Queue {
    buckets: Vec<Bucket>,
    /// The buckets before this one are empty.
    lowest: usize,
    /// The highest bucket that has been opened.
    frontier: usize,
    /// Entries that wait for the next pass, with their buckets.
    deferred: Vec<(u32, Candidate)>,
    len: usize,
}

impl Queue {
    pub fn new() -> Self {
        Self {
            buckets: vec![Bucket::default(); BUCKETS],
            lowest: BUCKETS,
            frontier: 0,
            deferred: Vec::new(),
            len: 0,
        }
    }

    #[inline]
    fn bucket(cost: f64) -> usize {
        let cost = if cost <= 0.0 { 0.0 } else { cost as f32 };
        ((cost.to_bits() >> (23 - FRACTION_BITS)) as usize).min(BUCKETS - 1)
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn push(&mut self, cost: f64, candidate: Candidate) {
        let bucket = Self::bucket(cost);
        self.buckets[bucket].entries.push(candidate);
        self.lowest = self.lowest.min(bucket);
        self.len += 1;
    }

    /// The cheapest entry up to the frontier. `None` ends the pass.
    #[inline]
    pub fn pop(&mut self) -> Option<Candidate> {
        while self.lowest <= self.frontier {
            if let Some(candidate) = self.buckets[self.lowest].pop() {
                self.len -= 1;
                return Some(candidate);
            }
            self.lowest += 1;
        }
        None
    }

    /// Puts the entry that was just popped aside until the next pass.
    pub fn defer(&mut self, candidate: Candidate) {
        self.deferred.push((self.lowest as u32, candidate));
    }

    /// Brings back what was deferred, or else moves the frontier on. False if nothing is left.
    pub fn begin_pass(&mut self, changed_at: &[u32]) -> bool {
        if self.deferred.is_empty() {
            self.buckets[self.frontier].entries.shrink_to_fit();
            self.frontier = (self.frontier + 1).max(self.lowest).min(BUCKETS - 1);
            self.len -= self.buckets[self.frontier].sweep(changed_at);
        }
        for (bucket, candidate) in self.deferred.drain(..) {
            self.buckets[bucket as usize].entries.push(candidate);
            self.lowest = self.lowest.min(bucket as usize);
            self.len += 1;
        }
        self.len > 0
    }

    /// Whether this cost belongs after that of the entry that was just popped.
    pub fn is_later(&self, cost: f64) -> bool {
        Self::bucket(cost) > self.lowest
    }

    /// Drops the entries that are out of date.
    pub fn sweep(&mut self, changed_at: &[u32]) {
        for bucket in &mut self.buckets {
            self.len -= bucket.sweep(changed_at);
        }
    }
}

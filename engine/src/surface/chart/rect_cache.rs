//! Answers about rectangles of a domain that each frame asks for again.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::base::memo::locked;
use crate::surface::tessellation::lattice::Rect;

/// With more entries than this it starts afresh.
const MOST: usize = 1 << 14;

pub(super) struct RectCache<T>(Mutex<FxHashMap<Rect, T>>);

impl<T> Default for RectCache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Copy> RectCache<T> {
    pub fn get(&self, rect: Rect, make: impl FnOnce() -> T) -> T {
        let mut known = locked(&self.0);
        if known.len() > MOST {
            known.clear();
        }
        *known.entry(rect).or_insert_with(make)
    }
}

//! What a technique has on the device stays there for as long as each frame asks for it.

use crate::Result;

pub(crate) struct FrameCache<T> {
    asked: Vec<T>,
    /// Those of the last frame that this one has not asked for yet.
    spare: Vec<T>,
}

impl<T> Default for FrameCache<T> {
    fn default() -> Self {
        Self {
            asked: Vec::new(),
            spare: Vec::new(),
        }
    }
}

impl<T> FrameCache<T> {
    /// The one that `fits`, or else a new one.
    pub fn get(
        &mut self,
        fits: impl Fn(&T) -> bool,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<&mut T> {
        if let Some(place) = self.asked.iter().position(&fits) {
            return Ok(&mut self.asked[place]);
        }
        let known = self.spare.iter().position(fits);
        let item = known.map_or_else(make, |place| Ok(self.spare.swap_remove(place)))?;
        Ok(self.asked.push_mut(item))
    }

    pub fn end_frame(&mut self) {
        self.spare = std::mem::take(&mut self.asked);
    }
}

/// For a cache of one: the item in `slot` if it `fits`, or else a new one. The old one goes first, so
/// that the device never holds both.
pub(crate) fn reuse<T>(
    slot: &mut Option<T>,
    fits: impl FnOnce(&T) -> bool,
    make: impl FnOnce() -> Result<T>,
) -> Result<&mut T> {
    let known = slot.take().filter(fits);
    Ok(slot.insert(known.map_or_else(make, Ok)?))
}

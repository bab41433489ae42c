//! What a technique has on the device stays there for as long as each frame asks for it.

use crate::Result;

pub(super) struct Kept<T> {
    asked: Vec<T>,
    /// Those of the last frame that this one has not asked for yet.
    spare: Vec<T>,
}

impl<T> Default for Kept<T> {
    fn default() -> Self {
        Self {
            asked: Vec::new(),
            spare: Vec::new(),
        }
    }
}

impl<T> Kept<T> {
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

//! One mesh out of a hierarchy, changed in place.

use std::sync::Arc;

use super::view::Criterion;
use super::{Hierarchy, NONE, View};

/// It starts as the base mesh.
#[derive(Clone, Debug)]
pub struct Refinement {
    hierarchy: Arc<Hierarchy>,
    /// The splits in force, in ascending order.
    applied: Vec<u32>,
    triangles: Vec<[u32; 3]>,
    /// The face in each place of `triangles`, and the place of each face that has one.
    faces: Vec<u32>,
    places: Vec<u32>,
    /// A bit for each split. All are clear between calls.
    wanted: Vec<u64>,
}

impl Refinement {
    pub fn new(hierarchy: Arc<Hierarchy>) -> Self {
        let mut refinement = Self {
            applied: Vec::new(),
            triangles: Vec::new(),
            faces: Vec::new(),
            places: vec![NONE; hierarchy.lives.len()],
            wanted: vec![0; hierarchy.finest().div_ceil(64)],
            hierarchy: hierarchy.clone(),
        };
        hierarchy
            .base_faces()
            .for_each(|face| refinement.show(face));
        refinement
    }

    /// On the vertices of [`Hierarchy::all`].
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// With only the vertices that it uses.
    #[cfg(test)]
    pub(crate) fn mesh(&self) -> crate::mesh::TriangleMesh {
        self.hierarchy.all().subset(self.triangles.clone()).0
    }

    /// Returns the number of splits and collapses that it took. From another level the time grows
    /// only with that number.
    pub fn set_level(&mut self, level: usize) -> usize {
        let (level, count) = (level.min(self.hierarchy.finest()), self.applied.len());
        if self
            .applied
            .last()
            .is_some_and(|&last| last as usize + 1 != count)
        {
            return self.change_to((0..level as u32).collect());
        }
        (level..count)
            .rev()
            .for_each(|split| self.undo(split as u32));
        (count..level).for_each(|split| self.apply(split as u32));
        self.applied.truncate(level);
        self.applied.extend(count as u32..level as u32);
        level.abs_diff(count)
    }

    /// Refines where the view needs it and coarsens elsewhere, in time that grows with the size of
    /// the result. That result depends only on the view. Returns the number of splits and collapses.
    pub fn adapt(&mut self, view: &View) -> usize {
        let (hierarchy, criterion) = (&*self.hierarchy, Criterion::new(view));
        let mut pending: Vec<u32> = hierarchy.roots().collect();
        while let Some(split) = pending.pop() {
            if criterion.wants(&hierarchy.extents[split as usize]) {
                self.wanted[split as usize / 64] |= 1 << (split % 64);
                pending.extend(hierarchy.children(split));
            }
        }
        // A split needs only earlier ones, so one pass downward gathers them all.
        let mut splits = Vec::with_capacity(self.applied.len());
        for word in (0..self.wanted.len()).rev() {
            while let Some(bit) = self.wanted[word].checked_ilog2() {
                let split = 64 * word as u32 + bit;
                self.wanted[word] &= !(1 << bit);
                splits.push(split);
                let needs = hierarchy
                    .removed(split)
                    .map(|face| hierarchy.lives[face as usize].created_by);
                for needed in needs.filter(|&needed| needed != NONE) {
                    self.wanted[needed as usize / 64] |= 1 << (needed % 64);
                }
            }
        }
        splits.reverse();
        self.change_to(splits)
    }

    fn change_to(&mut self, splits: Vec<u32>) -> usize {
        let (surplus, missing) = (
            without(&self.applied, &splits),
            without(&splits, &self.applied),
        );
        surplus.iter().rev().for_each(|&split| self.undo(split));
        missing.iter().for_each(|&split| self.apply(split));
        self.applied = splits;
        surplus.len() + missing.len()
    }

    fn apply(&mut self, split: u32) {
        for face in self.hierarchy.created(split) {
            match self.hierarchy.lives[face as usize].replaces {
                NONE => self.show(face),
                before => self.put(face, self.places[before as usize]),
            }
        }
    }

    fn undo(&mut self, split: u32) {
        for face in self.hierarchy.created(split) {
            match self.hierarchy.lives[face as usize].replaces {
                NONE => self.hide(face),
                before => self.put(before, self.places[face as usize]),
            }
        }
    }

    fn put(&mut self, face: u32, place: u32) {
        self.places[face as usize] = place;
        self.faces[place as usize] = face;
        self.triangles[place as usize] = self.hierarchy.all().triangles[face as usize];
    }

    fn show(&mut self, face: u32) {
        self.places[face as usize] = self.faces.len() as u32;
        self.faces.push(face);
        self.triangles
            .push(self.hierarchy.all().triangles[face as usize]);
    }

    fn hide(&mut self, face: u32) {
        let last = self.faces.len() - 1;
        self.put(self.faces[last], self.places[face as usize]);
        self.faces.truncate(last);
        self.triangles.truncate(last);
    }
}

/// Both lists ascend.
fn without(items: &[u32], others: &[u32]) -> Vec<u32> {
    let mut others = others.iter().peekable();
    let is_missing = |item: &u32| {
        while others.next_if(|&other| other < item).is_some() {}
        others.peek() != Some(&item)
    };
    items.iter().copied().filter(is_missing).collect()
}

//! Undo and redo. A step is a clone of the model, which shares all that the step left alone.

use std::collections::VecDeque;

use super::SplineModel;

const MOST_STEPS: usize = 1000;

/// All changes to [`History::model_mut`] between two calls of [`History::commit`] are one step.
#[derive(Clone, Debug)]
pub struct History {
    model: SplineModel,
    committed: SplineModel,
    saved: SplineModel,
    past: VecDeque<SplineModel>,
    future: Vec<SplineModel>,
}

impl History {
    pub fn new(model: SplineModel) -> Self {
        Self {
            committed: model.clone(),
            saved: model.clone(),
            model,
            past: VecDeque::new(),
            future: Vec::new(),
        }
    }

    pub fn model(&self) -> &SplineModel {
        &self.model
    }

    pub fn model_mut(&mut self) -> &mut SplineModel {
        &mut self.model
    }

    /// Ends the step, if anything changed.
    pub fn commit(&mut self) {
        if !self.is_in_step() {
            return;
        }
        if self.past.len() == MOST_STEPS {
            self.past.pop_front();
        }
        self.past
            .push_back(std::mem::replace(&mut self.committed, self.model.clone()));
        self.future.clear();
    }

    /// Drops the changes since the last commit.
    pub fn cancel(&mut self) {
        self.model = self.committed.clone();
    }

    /// Commits first. Returns whether there was a step to take back.
    pub fn undo(&mut self) -> bool {
        self.commit();
        let Some(earlier) = self.past.pop_back() else {
            return false;
        };
        self.future
            .push(std::mem::replace(&mut self.committed, earlier));
        self.cancel();
        true
    }

    /// Commits first. Returns whether there was a step to take again.
    pub fn redo(&mut self) -> bool {
        self.commit();
        let Some(later) = self.future.pop() else {
            return false;
        };
        self.past
            .push_back(std::mem::replace(&mut self.committed, later));
        self.cancel();
        true
    }

    pub fn can_undo(&self) -> bool {
        self.is_in_step() || !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.is_in_step() && !self.future.is_empty()
    }

    pub fn mark_saved(&mut self) {
        self.saved = self.model.clone();
    }

    /// Undoing back to the saved state makes this false again.
    pub fn is_modified(&self) -> bool {
        !self.model.is_same(&self.saved)
    }

    fn is_in_step(&self) -> bool {
        !self.model.is_same(&self.committed)
    }
}

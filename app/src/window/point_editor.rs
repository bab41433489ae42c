//! Selects control points and changes them.

use std::collections::HashSet;

use anyhow::Result;
use glam::{DVec2, DVec3};
use versine_engine::internal::pick_control_point;
use versine_geometry::spline::{
    ControlPoint, History, PointId, Selection, SplineError, SplineModel,
};

use super::sources::Sources;
use super::view_state::ViewState;

/// What outlasts a run of the UI.
#[derive(Default)]
pub struct PointState {
    selected: Option<Selected>,
    /// The length of a nudge, if the user has set one.
    pub step: Option<f64>,
    /// The opening that these belong to.
    opening: u64,
    /// An edit that was refused.
    failure: Option<SplineError>,
}

struct Selected {
    document: usize,
    /// That of the file, whose points are others once it has been read again.
    version: u64,
    points: Selection,
    usual_step: f64,
}

/// A point of a document.
pub type Place = (usize, PointId);

pub struct PointEditor<'a> {
    pub state: &'a mut PointState,
    sources: &'a mut Sources,
}

impl PointState {
    /// Drops a selection that is no longer on show.
    pub fn with<'a>(&'a mut self, sources: &'a mut Sources, state: &ViewState) -> PointEditor<'a> {
        if self.opening != sources.opening {
            *self = Self {
                opening: sources.opening,
                ..Self::default()
            };
        }
        self.selected.take_if(|selected| {
            let data = sources.documents[selected.document].data.as_ref();
            data.map(|data| data.version) != Some(selected.version)
                || !state.settings.control_net
                || state
                    .settings
                    .hidden
                    .contains(&sources.first_plot(selected.document))
        });
        PointEditor {
            state: self,
            sources,
        }
    }

    pub fn take_failure(&mut self) -> Result<()> {
        Ok(self.failure.take().map_or(Ok(()), Err)?)
    }
}

impl PointEditor<'_> {
    /// Whether any splines on show can be edited.
    pub fn has_splines(&self) -> bool {
        self.sources.is_shown() && self.document().is_some()
    }

    /// The selected point, and how many move with it, itself included.
    pub fn selected(&self) -> Option<(ControlPoint, usize)> {
        let points = &self.state.selected.as_ref()?.points;
        let point = self.history()?.model().control_point(points.picked())?;
        Some((point, points.members().len()))
    }

    pub fn history(&self) -> Option<&History> {
        self.sources.documents[self.document()?]
            .data
            .as_ref()?
            .history
            .as_ref()
    }

    pub fn step(&self) -> Option<f64> {
        self.state
            .step
            .or(Some(self.state.selected.as_ref()?.usual_step))
    }

    pub fn at_pixel(&self, state: &ViewState, pixel: DVec2, scale: f32) -> Option<Place> {
        if !self.has_splines() {
            return None;
        }
        let (plot, id) =
            pick_control_point(&state.scene, &state.settings_to_draw(scale.into()), pixel)?;
        let document = self
            .models()
            .find(|&(k, _)| self.sources.first_plot(k) == plot)?
            .0;
        Some((document, id))
    }

    pub fn position(&self, (document, id): Place) -> Option<DVec3> {
        Some(
            self.sources.documents[document]
                .splines()?
                .control_point(id)?
                .position,
        )
    }

    pub fn select(&mut self, place: Option<Place>) {
        self.state.selected = place.and_then(|(index, id)| {
            let document = &self.sources.documents[index];
            let model = document.splines()?;
            let size = model.control_bounds()?.size().length();
            Some(Selected {
                document: index,
                version: document.data.as_ref()?.version,
                points: model.select(id)?,
                usual_step: if size > 0.0 {
                    10_f64.powi((size / 100.0).log10().round() as i32)
                } else {
                    1.0
                },
            })
        });
    }

    /// Selects the next or the previous place that has a point, and goes round at the ends.
    pub fn go(&mut self, state: &mut ViewState, forward: bool) {
        if !self.has_splines() {
            return;
        }
        state.settings.control_net = true;
        let shown = self
            .models()
            .filter(|&(k, _)| !state.settings.hidden.contains(&self.sources.first_plot(k)));
        let (mut places, mut seen) = (Vec::new(), HashSet::new());
        let current = self.state.selected.as_ref();
        for (document, model) in shown {
            let is_selected = |id: &PointId| {
                current.is_some_and(|own| {
                    own.document == document && own.points.members().binary_search(id).is_ok()
                })
            };
            let bits =
                |point: &ControlPoint| point.position.to_array().map(|x| (x + 0.0).to_bits());
            let distinct = model
                .control_points()
                .filter(|point| seen.insert((document, bits(point))));
            places.extend(
                distinct
                    .filter(|point| !is_selected(&point.id))
                    .map(|point| (document, point.id)),
            );
        }
        let from = current.map(|own| (own.document, own.points.picked()));
        let after = places.partition_point(|&place| Some(place) < from);
        let index = if forward {
            after
        } else {
            after + places.len().saturating_sub(1)
        };
        if let Some(index) = index.checked_rem(places.len()) {
            self.select(Some(places[index]));
        }
    }

    /// Part of a step, until [`Self::commit`].
    pub fn move_to(&mut self, position: DVec3) {
        self.change(|model, points| model.move_to(points, position));
    }

    /// Part of a step too.
    pub fn set_weight(&mut self, weight: f64) {
        self.change(|model, points| model.set_weight(points, weight));
    }

    pub fn nudge(&mut self, direction: DVec3) {
        if let Some(((point, _), step)) = self.selected().zip(self.step()) {
            self.move_to(point.position + step * direction);
            self.commit();
        }
    }

    pub fn commit(&mut self) {
        self.edit(History::commit);
    }

    /// Takes back what has not been committed.
    pub fn cancel(&mut self) {
        self.edit(History::cancel);
    }

    /// Undoes or redoes a step.
    pub fn travel(&mut self, way: fn(&mut History) -> bool) {
        self.edit(|history| _ = way(history));
        // Other points may coincide now.
        let place = self
            .state
            .selected
            .as_ref()
            .map(|own| (own.document, own.points.picked()));
        self.select(place);
    }

    fn change(
        &mut self,
        change: impl FnOnce(&mut SplineModel, &Selection) -> Result<(), SplineError>,
    ) {
        if let Some(Selected {
            document, points, ..
        }) = &self.state.selected
        {
            self.sources.edit_splines(*document, |history| {
                self.state.failure = change(history.model_mut(), points).err();
            });
        }
    }

    fn edit(&mut self, edit: impl FnOnce(&mut History)) {
        if let Some(document) = self.document() {
            self.sources.edit_splines(document, edit);
        }
    }

    /// That of the selection, or else the one last worked on, or else the first with splines.
    fn document(&self) -> Option<usize> {
        let selected = self.state.selected.iter().map(|selected| selected.document);
        let mut places = selected
            .chain([self.sources.active])
            .chain(0..self.sources.documents.len());
        places.find(|&index| self.sources.documents[index].splines().is_some())
    }

    fn models(&self) -> impl Iterator<Item = (usize, &SplineModel)> {
        let documents = self.sources.documents.iter().enumerate();
        documents.filter_map(|(index, document)| Some((index, document.splines()?)))
    }
}

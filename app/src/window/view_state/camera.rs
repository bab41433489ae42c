//! The view's camera: fitted, fixed, moved and reset.

use glam::DVec3;
use versine_engine::{AxisScale, Camera, Settings};

use super::ViewState;

impl ViewState {
    /// `None` while it is being fitted.
    pub fn camera(&self) -> Option<Camera> {
        self.settings
            .eye
            .and(self.settings.target)
            .and_then(|_| self.scene.camera(&self.settings).ok())
    }

    pub fn move_camera(&mut self, camera: Camera) {
        self.settings.set_camera(camera);
        self.is_fitted = false;
    }

    /// Back to the camera that the scene opened with.
    pub fn reset_camera(&mut self) {
        self.fit_camera();
        let (settings, home) = (&mut self.settings, &self.home);
        settings.forget_fitted_scale();
        (settings.eye, settings.target, settings.up, settings.fov) =
            (home.eye, home.target, home.up, home.fov);
        settings.box_rule = home.box_rule;
        if home.eye.or(home.target).is_some() {
            // It stands in the space that its own scale makes.
            settings.scale = home.scale;
            self.is_fitted = self.fitted.camera && home.eye == self.declared.eye;
        }
    }

    /// The factors on x, y and z in the picture on show.
    pub fn stretch(&self) -> DVec3 {
        self.pictures.first().map_or(DVec3::ONE, |own| own.stretch)
    }

    /// The scale that was asked for. A saved view holds the factors that came of it.
    pub fn chosen_scale(&self) -> Option<AxisScale> {
        let fitted = self
            .fitted
            .scale
            .filter(|_| self.settings.scale == self.declared.scale);
        fitted.unwrap_or(self.settings.scale)
    }

    /// A camera that has been moved keeps its target while factors change. Any other is fitted anew.
    pub fn choose_scale(&mut self, scale: Option<AxisScale>) {
        let before = std::mem::replace(&mut self.settings.scale, scale);
        self.fitted.scale = None;
        let old = match before {
            Some(AxisScale::Factors(old)) => old.into(),
            _ => self.stretch(),
        };
        match (scale, self.camera().filter(|_| !self.is_fitted)) {
            (Some(AxisScale::Factors(new)), Some(mut camera)) => {
                let target = DVec3::from(camera.target);
                let shift = target * DVec3::from(new) / old - target;
                camera.eye = (DVec3::from(camera.eye) + shift).into();
                camera.target = (target + shift).into();
                self.move_camera(camera);
            }
            _ => self.fit_camera(),
        }
    }

    /// Leaves the camera open. The painter fits one, since that takes a survey of the scene.
    pub fn fit_camera(&mut self) {
        (self.settings.eye, self.settings.target, self.is_fitted) = (None, None, true);
        self.settings.scale = self.chosen_scale();
        self.framing_number += 1;
    }

    /// Leaves the camera of `settings` to be fitted anew, unless the user has moved it.
    pub fn release_fitted_camera(&self, settings: &mut Settings) {
        if self.is_fitted {
            (settings.eye, settings.target, settings.scale) = (None, None, self.chosen_scale());
        }
    }

    pub fn resize(&mut self, size: [u32; 2]) {
        if std::mem::replace(&mut self.settings.size, size) != size && self.is_fitted {
            self.fit_camera();
        }
    }

    /// Pins a camera that was just fitted, so that sliders and edits do not move it.
    pub(super) fn fix_camera(&mut self, camera: Camera) {
        if std::mem::replace(&mut self.framed_number, self.framing_number) != self.framing_number {
            self.home_distance = camera.distance();
        }
        if self.settings.eye.and(self.settings.target).is_none() {
            // What was ordered has this camera already, and need not be drawn again.
            let ordered = self.ordered.iter_mut().flat_map(|order| &mut order.sides);
            for settings in ordered.chain([&mut self.settings]) {
                let lens = (settings.fov, settings.projection);
                settings.set_camera(camera);
                (settings.fov, settings.projection) = lens;
            }
        }
    }
}

//! The view's camera: fitted, fixed, moved and reset.

use versine_engine::Camera;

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
        (settings.eye, settings.target, settings.up, settings.fov) =
            (home.eye, home.target, home.up, home.fov);
        self.is_fitted = home.eye.or(home.target).is_none();
    }

    /// Leaves the camera open. The painter fits one, since that takes a survey of the scene.
    pub fn fit_camera(&mut self) {
        (self.settings.eye, self.settings.target, self.is_fitted) = (None, None, true);
        self.framing_number += 1;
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
                (settings.eye, settings.target, settings.up) =
                    (Some(camera.eye), Some(camera.target), Some(camera.up));
            }
        }
    }
}

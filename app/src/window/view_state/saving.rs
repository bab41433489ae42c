//! The view as a source keeps it.

use versine_engine::{AxisScale, Scene, Settings};
use versine_lang::lines_of;

use super::ViewState;
use crate::window::document::Document;
use crate::window::view_block::{Fitted, merge, rewrite};

impl ViewState {
    /// The settings without what is only the window's.
    pub fn settings_to_save(&self) -> Settings {
        let mut settings = self.settings.clone();
        (settings.size, settings.overlay_scale) = (self.declared.size, self.declared.overlay_scale);
        settings
    }

    /// A list of formulas is always saved with its sliders and its view. Any other document stays
    /// as it is, and so does a list that draws nothing.
    pub fn store_in_list(&self, document: &mut Document) {
        let list = lines_of(&document.text).filter(|_| self.scene_number > 0);
        let Some(Ok(scene)) = list.map(|_| Scene::from_source(&document.name, &document.text))
        else {
            return;
        };
        let mut settings = self.settings_to_save();
        settings.axes = Some(self.shows_axes());
        // The text may be ahead of the scene on show, and other documents add to that.
        let (unset, is_alone) = (
            Settings::default(),
            self.scene.plots().len() == scene.plots().len(),
        );
        if is_alone {
            settings = merge(&self.declared, &scene.settings(), &settings);
        } else {
            settings.hidden.clear();
        }
        let shown = self.scene.sliders(&unset);
        for slider in scene.sliders(&unset) {
            if !shown.contains(&slider) {
                settings.sliders.remove(&slider.name);
            }
        }
        if self.refits {
            self.release_fitted_camera(&mut settings);
        }
        scene.prune(&mut settings);
        let is_automatic =
            |scale: &Option<AxisScale>| matches!(scale, None | Some(AxisScale::Auto));
        let fitted = Fitted {
            camera: self.is_fitted,
            scale: Some(self.chosen_scale()).filter(is_automatic),
        };
        if let Ok(text) = rewrite(&document.text, &settings, fitted) {
            document.text = text;
        }
    }
}

//! The panel on the right, and its tabs.

use egui::{Button, RichText, ScrollArea, Ui, vec2};

use super::kinds::SECTIONS;
use super::shaders::OpenStage;
use super::widgets::{Switches, row};
use super::{appearance, coloring, scene, shaders, statistics, tessellation};
use crate::window::commands::Command;
use crate::window::shaders::Shaders;
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

/// Leaves room for the scroll bar.
const RIGHT_MARGIN: f32 = 14.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Scene,
    Tessellation,
    Shaders,
    Appearance,
}

#[derive(Default)]
pub struct Controls {
    tab: Tab,
    /// The side of a split view that the panels are about.
    side: usize,
    open_stage: OpenStage,
}

impl Controls {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &mut ViewState,
        shaders: &mut Shaders,
        switches: &Switches,
        asked: &mut Vec<Command>,
        // The sections that work on more than the view.
        tools: impl FnOnce(&mut Ui, &mut ViewState, &mut Vec<Command>),
    ) {
        puffin::profile_function!();
        let width = ui.available_width() - RIGHT_MARGIN;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (tab, name, share) in [
                (Tab::Scene, "Scene", 0.18),
                (Tab::Tessellation, "Tessellation", 0.29),
                (Tab::Shaders, "Shaders", 0.23),
                (Tab::Appearance, "Appearance", 0.3),
            ] {
                ui.spacing_mut().button_padding.x = 2.0;
                let button = ui.add_sized(
                    vec2((width - 6.0) * share, 24.0),
                    Button::new(name).selected(self.tab == tab),
                );
                trace::widget(ui, &format!("tab:{}", name.to_lowercase()), button.rect);
                if button.clicked() {
                    self.tab = tab;
                }
            }
        });
        ScrollArea::vertical()
            .id_salt(self.tab as u8)
            .auto_shrink(false)
            .show(ui, |ui| {
                ui.set_max_width(width);
                match self.tab {
                    Tab::Scene => {
                        scene::gallery(ui, asked);
                        scene::sliders(ui, state);
                        tools(ui, state, asked);
                        for (kinds, section) in SECTIONS {
                            if state.has_plot(kinds) {
                                section(ui, state);
                            }
                        }
                        coloring::show(ui, state);
                        scene::overlays(ui, state, switches, asked);
                    }
                    Tab::Tessellation => {
                        tessellation::split(ui, switches, asked);
                        let side = self.choose_side(ui, state);
                        tessellation::show(ui, state, side, switches, asked);
                        statistics::show(ui, state, switches, asked);
                    }
                    Tab::Shaders => {
                        let side = self.choose_side(ui, state);
                        shaders.follow(
                            state,
                            state
                                .sides_to_draw(ui.pixels_per_point().into())
                                .swap_remove(side),
                        );
                        shaders::show(ui, state, shaders, &mut self.open_stage);
                    }
                    Tab::Appearance => appearance::show(ui, state, switches, asked),
                }
                ui.add_space(12.0);
            });
    }

    fn choose_side(&mut self, ui: &mut Ui, state: &ViewState) -> usize {
        if state.split.is_none() {
            return 0;
        }
        row(ui, "Side", |ui| {
            for (side, name) in ["Left", "Right"].into_iter().enumerate() {
                let button = ui.add(
                    Button::new(RichText::new(name).color(theme::SIDES[side]))
                        .selected(self.side == side),
                );
                trace::widget(ui, &format!("side:{side}"), button.rect);
                if button.clicked() {
                    self.side = side;
                }
            }
        });
        self.side
    }
}

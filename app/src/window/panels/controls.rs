//! The panel on the right, and its tabs.

use egui::{Button, ScrollArea, Ui, vec2};

use super::kinds::SECTIONS;
use super::widgets::Switches;
use super::{appearance, coloring, scene, statistics, tessellation};
use crate::window::commands::Command;
use crate::window::trace;
use crate::window::view_state::ViewState;

/// Leaves room for the scroll bar.
const RIGHT_MARGIN: f32 = 14.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Scene,
    Tessellation,
    Appearance,
}

#[derive(Default)]
pub struct Controls {
    tab: Tab,
}

impl Controls {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &mut ViewState,
        switches: &Switches,
        asked: &mut Vec<Command>,
        // The sections that work on more than the view.
        tools: impl FnOnce(&mut Ui, &mut ViewState, &mut Vec<Command>),
    ) {
        puffin::profile_function!();
        let width = ui.available_width() - RIGHT_MARGIN;
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (tab, name) in [
                (Tab::Scene, "Scene"),
                (Tab::Tessellation, "Tessellation"),
                (Tab::Appearance, "Appearance"),
            ] {
                let button = ui.add_sized(
                    vec2((width - 4.0) / 3.0, 24.0),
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
                        scene::plots(ui, state);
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
                        tessellation::show(ui, state, switches, asked);
                        statistics::show(ui, state);
                    }
                    Tab::Appearance => appearance::show(ui, state, switches, asked),
                }
                ui.add_space(12.0);
            });
    }
}

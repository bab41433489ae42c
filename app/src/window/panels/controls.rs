//! The panel on the right, and its tabs.

use egui::{Button, ScrollArea, Ui, vec2};
use versine_engine::PlotKind;

use super::widgets::Switches;
use super::{appearance, coloring, rays, scene, statistics, tessellation};
use crate::window::commands::Command;
use crate::window::stage::Stage;
use crate::window::trace;

type Section = fn(&mut Ui, &mut Stage);

/// The sections of the Scene tab that show only while a plot is of one of their kinds.
const SECTIONS: &[(&[PlotKind], Section)] = &[
    // One line each, in the order of the tab.
    (&[PlotKind::Implicit, PlotKind::Sdf], rays::show),
    (&[PlotKind::Mesh], super::meshes::show),
    (&[PlotKind::Terrain], super::terrain::show),
    (&[PlotKind::Points], super::points::show),
    (&[PlotKind::Image], super::filters::show),
    (&[PlotKind::Volume, PlotKind::Field], super::cells::show),
    (&[PlotKind::Flow, PlotKind::Field], super::flow::show),
    (
        &[
            PlotKind::Volume,
            PlotKind::Field,
            PlotKind::Implicit,
            PlotKind::Sdf,
        ],
        super::volume::show,
    ),
];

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
        stage: &mut Stage,
        switches: &Switches,
        asked: &mut Vec<Command>,
        // The sections that work on more than the stage.
        tools: impl FnOnce(&mut Ui, &mut Stage, &mut Vec<Command>),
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
                        scene::sliders(ui, stage);
                        scene::plots(ui, stage);
                        tools(ui, stage, asked);
                        for (kinds, section) in SECTIONS {
                            if stage.has_plot(kinds) {
                                section(ui, stage);
                            }
                        }
                        coloring::show(ui, stage);
                        scene::overlays(ui, stage, switches, asked);
                    }
                    Tab::Tessellation => {
                        tessellation::show(ui, stage, switches, asked);
                        statistics::show(ui, stage);
                    }
                    Tab::Appearance => appearance::show(ui, stage, switches, asked),
                }
                ui.add_space(12.0);
            });
    }
}

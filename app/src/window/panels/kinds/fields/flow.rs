//! How vector fields are drawn.

use egui::{DragValue, Ui};
use versine_engine::{DrawAs, FlowSettings, Integrator, Kernel, Plot, PlotKind};

use super::planes;
use crate::window::panels::widgets::{Scale, capitalized, choice, note, row, section, slider};
use crate::window::view_state::ViewState;

const WAYS: [DrawAs; 8] = [
    DrawAs::Lic,
    DrawAs::Arrows,
    DrawAs::Streamlines,
    DrawAs::Particles,
    DrawAs::Volume,
    DrawAs::Isosurface,
    DrawAs::Slices,
    DrawAs::Boundary,
];

pub fn show(ui: &mut Ui, state: &mut ViewState) {
    let flow = state.scene.flow_summary(&state.settings);
    // Cells have the choice of a way in their own section.
    let has_cells = state.scene.cell_summary(&state.settings).is_some();
    if has_cells && flow.is_none() {
        return;
    }
    section(ui, "Vector field");
    let in_space = state
        .scene
        .plots()
        .any(|plot| plot.kind() == PlotKind::Field);
    if !has_cells {
        drawn_as(ui, &mut state.settings.draw_as, |way| {
            let is_field = |plot: &&Plot| matches!(plot.kind(), PlotKind::Flow | PlotKind::Field);
            (state.scene.plots().filter(is_field)).any(|plot| plot.can_draw_as(way))
        });
    }
    let Some(flow) = flow else {
        return;
    };
    let settings = &mut state.settings.flow;
    if flow.way != DrawAs::Lic {
        let mut count = f64::from(settings.count.unwrap_or(flow.count));
        if slider(ui, "Count", &mut count, 1.0..=30_000.0, Scale::Logarithmic).changed() {
            settings.count = Some(count.round() as u32);
        }
        optional(
            ui,
            "Length, %",
            &mut settings.length,
            flow.length,
            0.5..=2000.0,
        );
    }
    if flow.way != DrawAs::Arrows {
        let label = if flow.way == DrawAs::Lic {
            "Grain, px"
        } else {
            "Width, px"
        };
        optional(ui, label, &mut settings.width, flow.width, 0.5..=20.0);
    }
    let has_plates =
        flow.way == DrawAs::Lic || (in_space && !state.settings.volume.slices.is_empty());
    if has_plates {
        convolution(ui, settings);
    }
    if has_plates || flow.way != DrawAs::Arrows {
        let name = |integrator: &Integrator| match integrator {
            Integrator::Rk4 => "Runge-Kutta 4".to_owned(),
            Integrator::AdaptiveEuler => "Adaptive Euler".to_owned(),
            other => capitalized(other.name()),
        };
        row(ui, "Integrator", |ui| {
            choice(
                ui,
                "integrator",
                &mut settings.integrator,
                Integrator::ALL.iter().copied(),
                name,
            )
        });
        row(ui, "Seed", |ui| ui.add(DragValue::new(&mut settings.seed)));
        note(ui, "Play the phase slider to see it flow.");
    }
    if in_space {
        planes::show(ui, "Slice", &mut state.settings.volume.slices, flow.bounds);
    }
}

/// Returns whether it changed.
pub(super) fn drawn_as(
    ui: &mut Ui,
    way: &mut Option<DrawAs>,
    is_possible: impl Fn(DrawAs) -> bool,
) -> bool {
    let ways = WAYS.into_iter().filter(|&way| is_possible(way)).map(Some);
    let name = |way: &Option<DrawAs>| match way {
        Some(DrawAs::Lic | DrawAs::Flow) => "Line integral convolution".to_owned(),
        way => capitalized(way.map_or("automatic", DrawAs::name)),
    };
    row(ui, "Drawn as", |ui| {
        choice(ui, "flow-as", way, [None].into_iter().chain(ways), name)
    })
}

/// A slider that shows `usual` until it is moved.
fn optional(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<f64>,
    usual: f64,
    range: std::ops::RangeInclusive<f64>,
) {
    let mut shown = value.unwrap_or(usual);
    if slider(ui, label, &mut shown, range, Scale::Logarithmic).changed() {
        *value = Some(shown);
    }
}

fn convolution(ui: &mut Ui, settings: &mut FlowSettings) {
    let name = |kernel: &Kernel| capitalized(kernel.name());
    row(ui, "Kernel", |ui| {
        choice(
            ui,
            "kernel",
            &mut settings.kernel,
            Kernel::ALL.iter().copied(),
            name,
        )
    });
    slider(
        ui,
        "Kernel, px",
        &mut settings.kernel_length,
        2.0..=400.0,
        Scale::Logarithmic,
    );
    // The path counts once it is whole, not at each keystroke.
    row(ui, "Image", |ui| {
        let id = ui.id().with("lic-image");
        let current = settings
            .image
            .as_ref()
            .map(|path| path.display().to_string());
        let mut text: String = ui
            .data(|data| data.get_temp(id))
            .or(current)
            .unwrap_or_default();
        let field =
            ui.add(egui::TextEdit::singleline(&mut text).hint_text("Noise, or a file's path"));
        if field.lost_focus() {
            settings.image = Some(text.trim())
                .filter(|path| !path.is_empty())
                .map(Into::into);
            ui.data_mut(|data| data.remove::<String>(id));
        } else if field.changed() {
            ui.data_mut(|data| data.insert_temp(id, text));
        }
    });
}

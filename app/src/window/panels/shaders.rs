//! Every stage of the view's pipelines, as it is compiled.

use egui::{Button, Label, RichText, ScrollArea, TextStyle, Ui};
use versine_engine::{PipelineListing, StageListing};

use super::widgets::{capitalized, count, note, section};
use crate::window::shaders::Shaders;
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

/// The stage whose source is open, by its pipeline's name and its file.
pub type OpenStage = Option<(&'static str, &'static str)>;

pub fn show(ui: &mut Ui, state: &ViewState, shaders: &Shaders, open: &mut OpenStage) {
    ui.add_space(6.0);
    let pipelines = match &shaders.listing {
        None => return note(ui, "Compiling…"),
        Some(Err(error)) => {
            ui.colored_label(theme::ERROR, error);
            return;
        }
        Some(Ok(pipelines)) => pipelines,
    };
    match &shaders.folder {
        Some(folder) => note(
            ui,
            &format!(
                "Files in {} replace the built-in ones, and reload when you save them.",
                folder.display()
            ),
        ),
        None => note(
            ui,
            "With --shader-dir, your copy of a file replaces the built-in one.",
        ),
    }
    if pipelines.iter().all(|own| own.statistics.is_empty()) {
        note(ui, "This driver does not tell registers and instructions.");
    }
    let (planning, drawing): (Vec<_>, Vec<_>) = pipelines
        .iter()
        .partition(|own| own.stages[0].stage == "compute");
    for pipeline in drawing {
        section(ui, pipeline.name);
        stages(ui, state, pipeline, open);
    }
    if !planning.is_empty() {
        section(ui, "Compute passes");
    }
    planning
        .into_iter()
        .for_each(|pipeline| stages(ui, state, pipeline, open));
    let all = pipelines
        .iter()
        .flat_map(|own| own.stages.iter().map(move |stage| (own.name, stage)));
    if let Some((_, stage)) = { all }.find(|&(name, stage)| *open == Some((name, stage.file)))
        && !source(ui, stage)
    {
        *open = None;
    }
}

fn stages(ui: &mut Ui, state: &ViewState, pipeline: &PipelineListing, open: &mut OpenStage) {
    for stage in &pipeline.stages {
        let (own, name) = (
            Some((pipeline.name, stage.file)),
            stage.file.rsplit('/').next().unwrap_or_default(),
        );
        let mark = if state.shader_files.replaces(stage.file) {
            ", yours"
        } else {
            ""
        };
        let button = Button::selectable(*open == own, capitalized(stage.stage))
            .right_text(RichText::new(format!("{name}{mark}")).color(theme::DIM));
        let button = ui.add_sized([ui.available_width(), 20.0], button);
        trace::widget(
            ui,
            &format!("stage:{}:{name}", pipeline.name.replace(' ', "-")),
            button.rect,
        );
        if button.clicked() {
            *open = open.take().filter(|&known| Some(known) == own).xor(own);
        }
    }
    for own in &pipeline.statistics {
        let counts: Vec<String> = own
            .counts
            .iter()
            .filter(|(name, _)| is_notable(name))
            .map(|(name, value)| format!("{name} {}", count(*value as u64)))
            .collect();
        let all: Vec<String> = own
            .counts
            .iter()
            .map(|(name, value)| format!("{name}: {value}"))
            .collect();
        ui.label(RichText::new(format!("{}: {}", own.name, counts.join(", "))).small())
            .on_hover_text(all.join("\n"));
    }
}

/// Each vendor has its own names for registers, spills and instructions.
fn is_notable(statistic: &str) -> bool {
    let name = statistic.to_lowercase();
    ["gprs", "register", "spill", "instruction", "binary size"]
        .iter()
        .any(|part| name.contains(part))
        && !name.starts_with("pre-")
}

/// Returns false once it is closed.
fn source(ui: &Ui, stage: &StageListing) -> bool {
    let (mut is_open, room) = (true, ui.content_rect());
    let window = egui::Window::new(stage.file)
        .id(egui::Id::new("shader source"))
        .collapsible(false)
        .open(&mut is_open);
    let window = window
        .default_pos(room.min + egui::vec2(20.0, 50.0))
        .default_size(room.size() * egui::vec2(0.55, 0.75));
    window.show(ui.ctx(), |ui| {
        if ui.button("Copy").clicked() {
            ui.copy_text(stage.source.clone());
        }
        let lines: Vec<&str> = stage.source.lines().collect();
        ui.spacing_mut().item_spacing.y = 1.0;
        let (area, height) = (
            ScrollArea::both().id_salt(stage.file).auto_shrink(false),
            ui.text_style_height(&TextStyle::Monospace),
        );
        ui.spacing_mut().interact_size.y = height;
        let shown = area.show_rows(ui, height, lines.len(), |ui, rows| {
            for line in &lines[rows] {
                let color = if line.starts_with("//") {
                    theme::ACCENT
                } else {
                    theme::TEXT
                };
                ui.add(Label::new(RichText::new(*line).monospace().color(color)).extend());
            }
        });
        trace::widget(ui, "shader-source", shown.inner_rect);
    });
    is_open
}

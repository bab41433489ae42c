//! The path, the measure and what is culled.

use egui::{DragValue, Ui};
use versine_engine::{Coloring, Culling, Measure, Path, PlannerKind, Settings};

use super::widgets::{Scale, Switches, capitalized, choice, row, section, slider, switch};
use crate::window::commands::Command;
use crate::window::trace;
use crate::window::view_state::ViewState;

pub fn show(ui: &mut Ui, state: &mut ViewState, switches: &Switches, asked: &mut Vec<Command>) {
    section(ui, "Path");
    let path_name = |path: &Path| capitalized(path.name());
    let label = if state.split.is_some() {
        "Left"
    } else {
        "Path"
    };
    row(ui, label, |ui| {
        choice(
            ui,
            "path",
            &mut state.settings.path,
            Path::ALL.iter().copied(),
            path_name,
        )
    });
    if let Some(right) = &mut state.split {
        row(ui, "Right", |ui| {
            choice(
                ui,
                "right-path",
                right,
                Path::ALL.iter().copied(),
                path_name,
            )
        });
    }
    let split = row(ui, "", |ui| {
        switch(ui, "Split view", Command::Split, switches, asked)
    });
    trace::widget(
        ui,
        "split",
        split
            .on_hover_text("Two paths side by side, with one camera")
            .rect,
    );

    row(ui, "Planner", |ui| {
        let (planner, all) = (
            &mut state.settings.planner,
            PlannerKind::ALL.iter().copied(),
        );
        choice(ui, "planner", planner, all, |own| own.name().to_uppercase())
    });

    section(ui, "Accuracy");
    let settings = &mut state.settings;
    let measure_name = |measure: &Measure| capitalized(measure.name());
    if row(ui, "Measure", |ui| {
        choice(
            ui,
            "measure",
            &mut settings.measure,
            Measure::ALL.iter().copied(),
            measure_name,
        )
    }) {
        settings.threshold = None;
    }
    if settings.measure == Measure::Pixel {
        let tolerance = slider(
            ui,
            "Tolerance",
            &mut settings.tolerance,
            0.05..=50.0,
            Scale::Logarithmic,
        );
        trace::widget(
            ui,
            "tolerance",
            tolerance
                .on_hover_text("The largest error on screen, in pixels")
                .rect,
        );
    } else {
        other_measure(ui, settings);
    }
    if settings.measure != Measure::Pixel
        || settings.path == Path::Uniform
        || state.split == Some(Path::Uniform)
    {
        let in_use = state
            .pictures
            .iter()
            .find_map(|picture| picture.stats.grid.first().copied());
        grid(ui, settings, in_use.unwrap_or([16, 16]));
    }
    culling(ui, settings);

    section(ui, "Inspect");
    ui.horizontal(|ui| {
        switch(ui, "Wireframe", Command::Wireframe, switches, asked);
        ui.add_space(8.0);
        let hint =
            "Keeps the triangles of this view while the camera moves on, to show what was culled";
        switch(ui, "Freeze tessellation", Command::Freeze, switches, asked).on_hover_text(hint);
    });
    row(ui, "Colour by", |ui| {
        for (label, coloring) in [
            ("Density", Coloring::Density),
            ("Screen error", Coloring::Error),
        ] {
            let on = settings.coloring == coloring;
            if ui.add(egui::Button::new(label).selected(on)).clicked() {
                (settings.coloring, settings.color_range) =
                    (if on { Coloring::Solid } else { coloring }, None);
            }
        }
    });
}

fn other_measure(ui: &mut Ui, settings: &mut Settings) {
    let usual = settings.measure.default_threshold();
    let mut threshold = settings.threshold.unwrap_or(usual);
    if slider(
        ui,
        "Threshold",
        &mut threshold,
        usual / 1000.0..=usual * 1000.0,
        Scale::Logarithmic,
    )
    .changed()
    {
        settings.threshold = Some(threshold);
    }
    if settings.measure == Measure::Curvature {
        slider(
            ui,
            "Exponent",
            &mut settings.exponent,
            0.05..=2.0,
            Scale::Linear,
        );
    }
    let reductions = &mut settings.reductions;
    let checkbox = |ui: &mut Ui, on: &mut bool, name: &str| {
        let checkbox = ui.checkbox(on, capitalized(name));
        trace::widget(ui, &format!("reduce:{name}"), checkbox.rect);
    };
    row(ui, "Reduce by", |ui| {
        checkbox(ui, &mut reductions.distance, "distance");
        checkbox(ui, &mut reductions.light, "light");
    });
    row(ui, "", |ui| {
        checkbox(ui, &mut reductions.silhouette, "silhouette")
    });
    if reductions.distance {
        slider(
            ui,
            "Far",
            &mut settings.far,
            1.0..=1000.0,
            Scale::Logarithmic,
        )
        .on_hover_text("Nothing further than this many scene radii is refined");
    }
}

fn grid(ui: &mut Ui, settings: &mut Settings, in_use: [u32; 2]) {
    row(ui, "Grid", |ui| {
        let mut automatic = settings.grid.is_empty();
        if ui.checkbox(&mut automatic, "Auto").changed() {
            settings.grid = if automatic { Vec::new() } else { vec![in_use] };
        }
        let mut sides = settings.grid.first().copied().unwrap_or(in_use);
        ui.add_enabled_ui(!automatic, |ui| {
            let mut field = |ui: &mut Ui, side: usize| {
                ui.add(
                    DragValue::new(&mut sides[side])
                        .range(1..=2048)
                        .clamp_existing_to_range(false),
                )
                .changed()
            };
            let columns = field(ui, 0);
            ui.label("×");
            if field(ui, 1) || columns {
                settings.grid = vec![sides];
            }
        });
    });
}

fn culling(ui: &mut Ui, settings: &mut Settings) {
    let culling = |frustum, backface| {
        let mut culling = Culling::default();
        (culling.frustum, culling.backface) = (frustum, backface);
        Some(culling)
    };
    let options = [
        None,
        culling(true, true),
        culling(true, false),
        culling(false, true),
        culling(false, false),
    ];
    let name = |cull: &Option<Culling>| {
        let name = match cull.map(|cull| (cull.frustum, cull.backface)) {
            None => "Automatic",
            Some((true, true)) => "Frustum and back faces",
            Some((true, false)) => "Frustum",
            Some((false, true)) => "Back faces",
            Some((false, false)) => "Nothing",
        };
        name.to_owned()
    };
    row(ui, "Cull", |ui| {
        choice(ui, "cull", &mut settings.cull, options, name)
    });
}

//! The path, the measure and what is culled.

use egui::{Align, DragValue, Layout, Ui};
use versine_engine::{
    Coloring, Culling, Measure, Path, PlannerKind, Settings, Spacing, TriangleStyle,
};

use super::widgets::{
    Scale, Switches, capitalized, choice, row, section, slider, switch, whole_slider,
};
use crate::window::commands::Command;
use crate::window::trace;
use crate::window::view_state::ViewState;

pub fn split(ui: &mut Ui, switches: &Switches, asked: &mut Vec<Command>) {
    ui.add_space(6.0);
    ui.horizontal(|ui| {
        let split = switch(ui, "Split view", Command::Split, switches, asked);
        trace::widget(
            ui,
            "split",
            split
                .on_hover_text("Two ways to tessellate side by side, with one camera")
                .rect,
        );
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let hint =
                "Times the two sides as they are, or without a split all paths at equal error";
            let report = ui.button("Write a report…").on_hover_text(hint);
            trace::widget(ui, "report", report.rect);
            asked.extend(report.clicked().then_some(Command::SaveReport));
        });
    });
}

pub fn show(
    ui: &mut Ui,
    state: &mut ViewState,
    side: usize,
    switches: &Switches,
    asked: &mut Vec<Command>,
) {
    let in_use = (state.pictures.get(side)).and_then(|picture| picture.stats.grid.first().copied());
    let has_curves = state
        .pictures
        .iter()
        .any(|picture| picture.stats.segments > 0);
    let settings = state
        .split
        .as_mut()
        .filter(|_| side == 1)
        .unwrap_or(&mut state.settings);
    section(ui, "Path");
    row(ui, "Path", |ui| {
        choice(
            ui,
            "path",
            &mut settings.path,
            Path::ALL.iter().copied(),
            |path| capitalized(path.name()),
        )
    });
    row(ui, "Planner", |ui| {
        let (planner, all) = (&mut settings.planner, PlannerKind::ALL.iter().copied());
        choice(ui, "planner", planner, all, |own| own.name().to_uppercase())
    });

    section(ui, "Accuracy");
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
        if settings.measure == Measure::Fixed {
            whole_slider(ui, "Level", &mut settings.subdivisions, 1..=64);
        } else {
            other_measure(ui, settings);
        }
        let name = |own: &Spacing| capitalized(&own.name().replace('-', " "));
        row(ui, "Spacing", |ui| {
            choice(
                ui,
                "spacing",
                &mut settings.spacing,
                Spacing::ALL.iter().copied(),
                name,
            )
        });
    }
    if settings.measure != Measure::Pixel || settings.path == Path::Uniform {
        grid(ui, settings, in_use.unwrap_or([16, 16]));
    }
    if has_curves {
        segments(ui, settings);
    }
    culling(ui, settings);

    let settings = &mut state.settings;
    section(ui, "Inspect");
    ui.horizontal(|ui| {
        switch(ui, "Wireframe", Command::Wireframe, switches, asked);
        ui.add_space(8.0);
        let hint =
            "Keeps the triangles of this view while the camera moves on, to show what was culled";
        switch(ui, "Freeze tessellation", Command::Freeze, switches, asked).on_hover_text(hint);
    });
    let name = |own: &TriangleStyle| capitalized(own.name());
    row(ui, "Triangles", |ui| {
        choice(
            ui,
            "triangles",
            &mut settings.triangles,
            TriangleStyle::ALL.iter().copied(),
            name,
        )
    });
    let colorings = Coloring::BUILT_IN
        .iter()
        .filter(|own| own.shows_triangles() || **own == Coloring::Solid);
    if row(ui, "Colour by", |ui| {
        choice(
            ui,
            "inspect",
            &mut settings.coloring,
            colorings.cloned(),
            super::coloring::name,
        )
    }) {
        settings.color_range = None;
    }
}

fn segments(ui: &mut Ui, settings: &mut Settings) {
    row(ui, "Segments", |ui| {
        let (mut is_automatic, mut count) =
            (settings.segments.is_none(), settings.segments.unwrap_or(16));
        ui.checkbox(&mut is_automatic, "Auto");
        ui.add_enabled(!is_automatic, DragValue::new(&mut count).range(1..=8192));
        settings.segments = (!is_automatic).then_some(count);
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

//! The dialog that asks what to export, and the card that shows it being written.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};
use egui::{Align2, Area, Button, DragValue, Id, Modal, Ui, vec2};
use versine_tools::exporting::{
    Animation, AnimationFormat, MeshOptions, MotionArgs, Sweep, picture_settings,
};

use super::widgets::{capitalized, checkbox, note, number_field, progress_bar, row};
use crate::window::exporter::{Export, Exporter, Product};
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

const WIDTH: f32 = 420.0;
const FIELD: [f32; 2] = [70.0, 22.0];
/// The longer side of an animation at first, which keeps its file small.
const ANIMATION_SIDE: f64 = 640.0;
const ANIMATION_FORMATS: [(&str, &str); 2] = [("gif", "GIF"), ("apng", "APNG")];
const MESH_FORMATS: [(&str, &str); 4] = [
    ("stl", "STL"),
    ("obj", "OBJ"),
    ("ply", "PLY"),
    ("glb", "glTF"),
];

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Picture,
    Animation,
    Mesh,
}

/// It keeps its entries from one export to the next.
pub struct ExportDialog {
    pub is_open: bool,
    tab: Tab,
    /// Of a picture and of an animation, once the user has given one.
    sizes: [Option<[u32; 2]>; 2],
    keeps_shape: bool,
    is_transparent: bool,
    turns: bool,
    sliders: BTreeSet<String>,
    bounces: bool,
    seconds: f64,
    fps: u16,
    animation_format: &'static str,
    mesh_format: &'static str,
    is_solid: bool,
    thickness: Option<f64>,
}

impl Default for ExportDialog {
    fn default() -> Self {
        Self {
            is_open: false,
            tab: Tab::Picture,
            sizes: [None; 2],
            keeps_shape: true,
            is_transparent: false,
            turns: true,
            sliders: BTreeSet::new(),
            bounces: true,
            seconds: 4.0,
            fps: 25,
            animation_format: ANIMATION_FORMATS[0].0,
            mesh_format: MESH_FORMATS[0].0,
            is_solid: false,
            thickness: None,
        }
    }
}

impl ExportDialog {
    /// An animation is at first of what moves in the window, or else a turn of the camera.
    pub fn open(&mut self, state: &ViewState) {
        let sliders = state.scene.sliders(&state.settings).into_iter();
        let playing: Vec<_> = sliders
            .filter_map(|slider| Some((*state.players.get(&slider.name)?, slider.name)))
            .filter(|(player, _)| player.is_playing)
            .collect();
        self.bounces = playing.iter().all(|(player, _)| player.bounces);
        self.turns = state.rotates || playing.is_empty();
        self.sliders = playing.into_iter().map(|(_, name)| name).collect();
        self.is_open = true;
    }

    /// Returns what is to be exported, once that is settled.
    pub fn show(&mut self, egui: &egui::Context, state: &ViewState) -> Option<Export> {
        // From a fixed top, so that the tabs stay put as its height changes.
        let top = (egui.content_rect().height() / 2.0 - 220.0).max(0.0);
        let area = Modal::default_area(Id::new("export")).anchor(Align2::CENTER_TOP, [0.0, top]);
        let modal = Modal::new(Id::new("export"))
            .area(area)
            .frame(theme::dialog());
        let modal = modal.show(egui, |ui| {
            ui.set_width(WIDTH);
            ui.heading("Export");
            ui.add_space(4.0);
            self.tabs(ui);
            ui.add_space(6.0);
            match self.tab {
                Tab::Picture => self.picture(ui, state),
                Tab::Animation => self.animation(ui, state),
                Tab::Mesh => self.mesh(ui, state),
            }
            let export = self.export(state, ui.pixels_per_point().into());
            if let Err(error) = &export {
                let label = ui.colored_label(theme::ERROR, capitalized(&error.to_string()));
                trace::widget(ui, "export:mistake", label.rect);
            }
            ui.add_space(10.0);
            let buttons = ui.horizontal(|ui| {
                let size = vec2(84.0, 26.0);
                let go = Button::new("Export…").selected(true).min_size(size);
                let go = ui.add_enabled(export.is_ok(), go);
                trace::widget(ui, "export:go", go.rect);
                let cancel = ui.add(Button::new("Cancel").min_size(size));
                self.is_open &= !go.clicked() && !cancel.clicked();
                export.ok().filter(|_| go.clicked())
            });
            buttons.inner
        });
        self.is_open &= !modal.should_close();
        modal.inner
    }

    fn tabs(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (tab, name) in [
                (Tab::Picture, "Picture"),
                (Tab::Animation, "Animation"),
                (Tab::Mesh, "Mesh"),
            ] {
                let button = Button::new(name).selected(self.tab == tab);
                let button = ui.add_sized([(WIDTH - 4.0) / 3.0, 24.0], button);
                trace::widget(ui, &format!("export:{}", name.to_lowercase()), button.rect);
                if button.clicked() {
                    self.tab = tab;
                }
            }
        });
    }

    fn picture(&mut self, ui: &mut Ui, state: &ViewState) {
        self.size_fields(ui, state);
        let on = &mut self.is_transparent;
        checkbox(ui, "Background", on, "Transparent", "export:transparent");
        note(ui, "An antialiased PNG of the view.");
    }

    fn animation(&mut self, ui: &mut Ui, state: &ViewState) {
        formats(ui, &mut self.animation_format, &ANIMATION_FORMATS);
        self.size_fields(ui, state);
        row(ui, "Length", |ui| {
            let seconds = number_field(&mut self.seconds, 0.05).range(0.0..=3600.0);
            field(ui, "seconds", seconds);
            ui.weak("seconds at");
            field(ui, "fps", DragValue::new(&mut self.fps).speed(0.2));
            ui.weak("frames a second");
        });
        let on = &mut self.turns;
        checkbox(ui, "Camera", on, "Goes round once", "export:turn");
        let sliders = state.scene.sliders(&state.settings);
        if sliders.is_empty() {
            return;
        }
        row(ui, "Sliders", |ui| {
            ui.horizontal_wrapped(|ui| {
                for slider in sliders {
                    let mut plays = self.sliders.contains(&slider.name);
                    let tick = ui.checkbox(&mut plays, &slider.name);
                    trace::widget(ui, &format!("export:slider:{}", slider.name), tick.rect);
                    self.sliders.remove(&slider.name);
                    self.sliders.extend(plays.then_some(slider.name));
                }
            })
        });
        ui.add_enabled_ui(!self.sliders.is_empty(), |ui| {
            checkbox(ui, "", &mut self.bounces, "There and back", "export:bounce")
        });
    }

    fn mesh(&mut self, ui: &mut Ui, state: &ViewState) {
        formats(ui, &mut self.mesh_format, &MESH_FORMATS);
        let text = "A closed solid, for printing";
        checkbox(ui, "Solid", &mut self.is_solid, text, "export:solid");
        let shown = self.thickness(state);
        let mut thickness = shown;
        ui.add_enabled_ui(self.is_solid, |ui| {
            row(ui, "Thickness", |ui| {
                let speed = shown.abs().max(1e-9) / 50.0;
                field(ui, "thickness", number_field(&mut thickness, speed));
                ui.weak("in the units of the axes");
            })
        });
        if thickness != shown {
            self.thickness = Some(thickness);
        }
        note(ui, "The whole of every surface that is shown, unstretched.");
    }

    /// By default a round number, about a hundredth of the scene.
    fn thickness(&self, state: &ViewState) -> f64 {
        let wanted = (state.home_distance / 200.0).max(1e-30);
        let unit = 10_f64.powi(wanted.log10().floor() as i32);
        self.thickness.unwrap_or((wanted / unit).round() * unit)
    }

    fn size(&self, state: &ViewState) -> [u32; 2] {
        let view = view_size(state).map(f64::from);
        let factor = match self.tab {
            Tab::Animation => (ANIMATION_SIDE / view[0].max(view[1])).min(1.0),
            _ => 2.0,
        };
        let usual = view.map(|side| (side * factor).round().max(1.0) as u32);
        self.sizes[usize::from(self.tab == Tab::Animation)].unwrap_or(usual)
    }

    fn size_fields(&mut self, ui: &mut Ui, state: &ViewState) {
        let (shown, view) = (self.size(state), view_size(state).map(f64::from));
        let mut size = shown;
        row(ui, "Size", |ui| {
            field(ui, "width", DragValue::new(&mut size[0]).speed(4));
            ui.weak("×");
            field(ui, "height", DragValue::new(&mut size[1]).speed(4));
            ui.weak("pixels");
        });
        let text = "The other side follows, in the view's proportions";
        checkbox(ui, "", &mut self.keeps_shape, text, "export:shape");
        if let Some(side) = (0..2).find(|&side| size[side] != shown[side]) {
            if self.keeps_shape {
                let other = f64::from(size[side]) * view[1 - side] / view[side];
                size[1 - side] = other.round().max(1.0) as u32;
            }
            self.sizes[usize::from(self.tab == Tab::Animation)] = Some(size);
        }
    }

    fn export(&self, state: &ViewState, scale: f64) -> Result<Export> {
        let is_shown = |plot| !state.settings.hidden.contains(&plot);
        ensure!(
            (0..state.scene.plots().len()).any(is_shown),
            "the scene shows nothing to export"
        );
        let (mut settings, size) = (state.settings_to_draw(scale), self.size(state));
        settings.size = view_size(state);
        let shape = |[width, height]: [u32; 2]| f64::from(width) / f64::from(height);
        let is_narrower = shape(size) < 0.99 * shape(settings.size);
        // The camera would cut off what moves, or the sides of a narrower picture.
        if self.tab == Tab::Animation || (self.tab == Tab::Picture && is_narrower) {
            state.release_fitted_camera(&mut settings);
        }
        let (product, extension) = match self.tab {
            Tab::Picture => {
                settings = picture_settings(&settings, size)?;
                if self.is_transparent {
                    settings.background.0[3] = 0;
                }
                (Product::Picture, "png")
            }
            Tab::Animation => {
                settings = picture_settings(&settings, size)?;
                (Product::Animation(self.moving()?), self.animation_format)
            }
            Tab::Mesh => {
                let thickness = self.is_solid.then(|| self.thickness(state));
                ensure!(
                    thickness.is_none_or(|own| own > 0.0),
                    "the thickness has to be above zero"
                );
                let options = MeshOptions {
                    thickness,
                    ..MeshOptions::default()
                };
                (Product::Mesh(options), self.mesh_format)
            }
        };
        Ok(Export {
            scene: state.scene.clone(),
            settings,
            product,
            extension,
        })
    }

    fn moving(&self) -> Result<Animation> {
        let sweep = |name: &String| Sweep {
            name: name.clone(),
            ends: None,
        };
        let motion = MotionArgs {
            orbit: self.turns.then_some(360.0),
            animate: self.sliders.iter().map(sweep).collect(),
            bounce: self.bounces,
        };
        ensure!(motion.moves(), "choose something that moves");
        let format = match self.animation_format {
            "gif" => AnimationFormat::Gif,
            _ => AnimationFormat::Apng,
        };
        let most = format.most_fps();
        ensure!(
            (1..=most).contains(&self.fps),
            "this format shows from 1 to {most} frames a second"
        );
        let frames = (self.seconds * f64::from(self.fps)).round() as u32;
        ensure!(frames >= 2, "an animation needs at least two frames");
        Ok(Animation {
            format,
            motion,
            frames,
            fps: self.fps,
            ..Animation::default()
        })
    }
}

/// Of both sides together, if it is split.
fn view_size(state: &ViewState) -> [u32; 2] {
    let [width, height] = state.settings.size;
    [width * if state.split.is_some() { 2 } else { 1 }, height]
}

/// It counts while it is typed, since a click on Export does not leave it first.
fn field(ui: &mut Ui, name: &str, field: DragValue<'_>) {
    let field = ui.add_sized(FIELD, field.update_while_editing(true));
    trace::widget(ui, &format!("export:{name}"), field.rect);
}

fn formats(ui: &mut Ui, chosen: &mut &'static str, formats: &[(&'static str, &str)]) {
    row(ui, "Format", |ui| {
        for &(extension, name) in formats {
            let button = ui.add(Button::new(name).selected(*chosen == extension));
            trace::widget(ui, &format!("export:{extension}"), button.rect);
            if button.clicked() {
                *chosen = extension;
            }
        }
    });
}

/// In a corner of the view, so that work can go on meanwhile.
pub fn export_progress(ui: &Ui, exporter: &Exporter) {
    let Some((path, time, share)) = exporter.progress() else {
        return;
    };
    let area = Area::new(Id::new("exporting")).pivot(Align2::RIGHT_BOTTOM);
    let area = area.fixed_pos(ui.max_rect().right_bottom() - vec2(10.0, 10.0));
    area.show(ui.ctx(), |ui| {
        theme::card().show(ui, |ui| {
            ui.set_width(220.0);
            let name = path.file_name().unwrap_or_default().display();
            ui.add(egui::Label::new(format!("Exporting {name}")).truncate());
            progress_bar(ui, share, time);
            let is_cancelled = exporter.is_cancelled();
            let label = if is_cancelled {
                "Stopping…"
            } else {
                "Cancel"
            };
            let cancel = ui.add_enabled(!is_cancelled, Button::new(label));
            trace::widget(ui, "export:cancel", cancel.rect);
            if cancel.clicked() {
                exporter.cancel();
            }
        })
    });
}

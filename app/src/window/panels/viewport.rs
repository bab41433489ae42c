//! The place of the scene in the window, and the pointer and keys that move its camera.

use egui::{
    Align2, CursorIcon, Event, Key, MouseWheelUnit, PointerButton, Pos2, Response, Sense, Ui, Vec2,
    pos2, vec2,
};
use glam::{DVec2, DVec3};
use versine_engine::Path;

use super::kinds::spline::ring;
use super::readout::readout;
use super::widgets::{capitalized, count, milliseconds};
use crate::window::navigation::Navigator;
use crate::window::point_editor::PointEditor;
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

/// The logarithm of the zoom for a notch of the wheel, and for a point of dragging or scrolling.
const ZOOM_PER_NOTCH: f64 = 0.15;
const ZOOM_PER_POINT: f64 = 0.005;
/// Target distances a second.
const FLYING_SPEED: f64 = 0.6;
/// Nearer than this share of the fitted distance, an orbit turns about the point that was grabbed.
const CLOSE_UP: f64 = 0.4;
/// A hit that lies more pixels than this from the pointer is out of date.
const STALE_HIT: f64 = 24.0;
/// A control point stays put until the pointer has gone so many points, so a click only selects.
const SLACK: f32 = 3.0;
const FLYING_KEYS: [(Key, DVec3); 6] = [
    (Key::W, DVec3::Z),
    (Key::S, DVec3::NEG_Z),
    (Key::D, DVec3::X),
    (Key::A, DVec3::NEG_X),
    (Key::E, DVec3::Y),
    (Key::Q, DVec3::NEG_Y),
];

#[derive(Default)]
pub struct Viewport {
    /// Of each side, in pixels.
    places: Vec<egui::Rect>,
    /// Within its side, in pixels.
    pointer: Option<DVec2>,
    drag: Option<Drag>,
    held: Vec<Key>,
}

#[derive(Clone, Copy)]
struct Drag {
    button: PointerButton,
    pans: bool,
    /// In the window, in points.
    last: Pos2,
    grabbed: DVec3,
    pivot: Option<DVec3>,
    /// Whether it holds the selected control point, and not the camera.
    holds_point: bool,
    has_moved: bool,
}

impl Viewport {
    pub fn places(&self) -> impl Iterator<Item = versine_gpu::Rect> {
        let whole = |place: &egui::Rect| versine_gpu::Rect {
            x: place.left() as i32,
            y: place.top() as i32,
            width: place.width() as u32,
            height: place.height() as u32,
        };
        self.places.iter().map(whole)
    }

    /// The pixel whose point of the scene is wanted.
    pub fn pointer(&self) -> Option<[f64; 2]> {
        self.pointer.map(Into::into)
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &mut ViewState,
        points: &mut PointEditor<'_>,
        has_keys: bool,
    ) {
        puffin::profile_function!();
        let (rect, scale) = (ui.max_rect(), ui.pixels_per_point());
        // The rim belongs to the handle that resizes the editor.
        let rim = vec2(ui.style().interaction.resize_grab_radius_side, 0.0);
        let response = ui.interact(
            rect.shrink2(rim),
            ui.id().with("view"),
            Sense::CLICK | Sense::DRAG,
        );
        trace::widget(ui, "view", rect);
        let sides = if state.split.is_some() { 2 } else { 1 };
        let (corner, whole) = (
            (rect.min * scale).round(),
            (rect.max * scale).round() - (rect.min * scale).round(),
        );
        let size = vec2((whole.x / sides as f32).floor(), whole.y).max(Vec2::splat(1.0));
        self.places = (0..sides)
            .map(|side| egui::Rect::from_min_size(corner + vec2(size.x * side as f32, 0.0), size))
            .collect();
        state.resize([size.x as u32, size.y as u32]);

        let mut is_on_point = false;
        if let Some(camera) = state.camera() {
            let mut view = Navigator {
                camera,
                size: DVec2::new(size.x.into(), size.y.into()),
            };
            self.follow_pointer(ui, &response, state, points, &mut view);
            self.zoom(ui, &response, state, &mut view);
            if has_keys && !ui.text_edit_focused() {
                fly(ui, &mut view, &mut self.held);
            } else {
                self.held.clear();
            }
            if view.camera != camera {
                state.move_camera(view.camera);
            }
            let pointer = response.hover_pos().filter(|_| self.drag.is_none());
            let hovered = pointer.and_then(|place| {
                points.position(points.at_pixel(state, self.pixel(place, scale), scale)?)
            });
            let selected = points.selected().map(|(point, _)| point.position);
            for &side in &self.places {
                hovered
                    .inspect(|&position| ring(ui, side, &view, position * state.stretch(), false));
                selected
                    .inspect(|&position| ring(ui, side, &view, position * state.stretch(), true));
            }
            is_on_point = hovered.is_some();
        }
        self.pointer = response
            .hover_pos()
            .filter(|_| self.drag.is_none())
            .map(|place| self.pixel(place, scale));
        if self.drag.is_some() {
            ui.set_cursor_icon(CursorIcon::Grabbing);
        } else if is_on_point {
            ui.set_cursor_icon(CursorIcon::Grab);
        } else if let Some(hit) = state.hit.filter(|_| self.pointer.is_some()) {
            ui.set_cursor_icon(CursorIcon::Crosshair);
            readout(ui, rect, &state.scene, &state.settings, &hit);
        }
        self.captions(ui, state);
    }

    /// From a place in the window to a pixel of the side that it lies in.
    fn pixel(&self, place: Pos2, scale: f32) -> DVec2 {
        let place = place * scale;
        let side = self
            .places
            .iter()
            .rfind(|side| side.left() <= place.x)
            .or(self.places.first());
        let offset = side.map_or(Vec2::ZERO, |side| place - side.min);
        DVec2::new(offset.x.into(), offset.y.into())
    }

    /// Goes event by event, so that a drag counts from its first pixel.
    fn follow_pointer(
        &mut self,
        ui: &Ui,
        response: &Response,
        state: &ViewState,
        points: &mut PointEditor<'_>,
        view: &mut Navigator,
    ) {
        let scale = ui.pixels_per_point();
        let is_on_scene = |pos| {
            response.rect.contains(pos)
                && ui
                    .layer_id_at(pos)
                    .is_none_or(|layer| layer == ui.layer_id())
        };
        for event in ui.input(|input| input.events.clone()) {
            match (event, &mut self.drag) {
                (
                    Event::PointerButton {
                        pos,
                        button,
                        pressed: true,
                        modifiers,
                    },
                    None,
                ) if is_on_scene(pos) => {
                    let pixel = self.pixel(pos, scale);
                    let hit = hit_near(state, view, pixel);
                    let pivot =
                        hit.filter(|_| view.camera.distance() < CLOSE_UP * state.home_distance);
                    let may_grab = button == PointerButton::Primary && !modifiers.shift;
                    let point = points.at_pixel(state, pixel, scale).filter(|_| may_grab);
                    if point.is_some() {
                        points.select(point);
                    }
                    self.drag = Some(Drag {
                        button,
                        pans: modifiers.shift || state.is_flat(),
                        last: pos,
                        grabbed: view.anchor(pixel, hit),
                        pivot,
                        holds_point: point.is_some(),
                        has_moved: false,
                    });
                    ui.memory_mut(|memory| memory.stop_text_input());
                }
                (
                    Event::PointerButton {
                        button,
                        pressed: false,
                        ..
                    },
                    Some(drag),
                ) if button == drag.button => {
                    points.commit();
                    self.drag = None;
                }
                (Event::WindowFocused(false), Some(_)) => {
                    points.commit();
                    self.drag = None;
                }
                (
                    Event::Key {
                        key: Key::Escape,
                        pressed: true,
                        ..
                    },
                    Some(drag),
                ) if drag.holds_point => {
                    points.cancel();
                    self.drag = None;
                }
                (Event::PointerMoved(pos), Some(drag)) if drag.holds_point => {
                    drag.has_moved |= pos.distance(drag.last) > SLACK;
                    if drag.has_moved && pos != drag.last {
                        let shift = (pos - std::mem::replace(&mut drag.last, pos)) * scale;
                        if let Some((point, _)) = points.selected() {
                            let shift = DVec2::new(shift.x.into(), shift.y.into());
                            let stretch = state.stretch();
                            points.move_to(view.dragged(point.position * stretch, shift) / stretch);
                        }
                    }
                }
                (Event::PointerMoved(pos), Some(drag)) if pos != drag.last => {
                    let shift = pos - std::mem::replace(&mut drag.last, pos);
                    let pixels = DVec2::new(shift.x.into(), shift.y.into()) * f64::from(scale);
                    view.camera = match drag.button {
                        PointerButton::Secondary => view.camera.zoomed(
                            drag.grabbed.into(),
                            (ZOOM_PER_POINT * f64::from(shift.y)).exp(),
                        ),
                        PointerButton::Primary if !drag.pans && state.flies => view.turned(pixels),
                        PointerButton::Primary if !drag.pans => {
                            view.orbited(drag.pivot.unwrap_or(view.camera.target.into()), pixels)
                        }
                        _ => view.panned(drag.grabbed, pixels),
                    };
                }
                _ => {}
            }
        }
    }

    fn zoom(&self, ui: &Ui, response: &Response, state: &ViewState, view: &mut Navigator) {
        let Some(place) = response.hover_pos() else {
            return;
        };
        let amount = |event: &Event| match event {
            Event::MouseWheel {
                unit: MouseWheelUnit::Point,
                delta,
                ..
            } => ZOOM_PER_POINT * f64::from(delta.y),
            Event::MouseWheel { delta, .. } => ZOOM_PER_NOTCH * f64::from(delta.y),
            Event::Zoom(factor) => f64::from(factor.ln()),
            _ => 0.0,
        };
        let amount: f64 = ui.input(|input| input.events.iter().map(amount).sum());
        if amount != 0.0 {
            let pixel = self.pixel(place, ui.pixels_per_point());
            view.camera = view.camera.zoomed(
                view.anchor(pixel, hit_near(state, view, pixel)).into(),
                (-amount).exp(),
            );
        }
    }

    /// Tells the sides of a split view apart.
    fn captions(&self, ui: &Ui, state: &ViewState) {
        let ([_, right], scale) = (self.places.as_slice(), ui.pixels_per_point()) else {
            return;
        };
        let painter = ui.painter();
        painter.vline(
            right.left() / scale,
            ui.max_rect().y_range(),
            (1.0, theme::FAINT),
        );
        for (side, (place, picture)) in self.places.iter().zip(&state.pictures).enumerate() {
            let color = theme::SIDES[side];
            let (stats, painter) = (&picture.stats, painter.with_clip_rect(*place / scale));
            let measure = if stats.path == Path::Uniform {
                String::new()
            } else {
                format!(", {}", stats.measure)
            };
            let text = format!(
                "{}{measure}\n{} triangles · {}",
                capitalized(stats.path.name()),
                count(stats.triangles),
                milliseconds(state.times(side).frame)
            );
            let mut job = egui::text::LayoutJob::simple(
                text,
                egui::TextStyle::Body.resolve(ui.style()),
                color,
                f32::INFINITY,
            );
            job.halign = egui::Align::Center;
            let (galley, top) = (
                painter.layout_job(job),
                pos2(place.center().x, place.top()) / scale + vec2(0.0, 16.0),
            );
            painter.add(theme::card().paint(Align2::CENTER_TOP.anchor_size(top, galley.size())));
            painter.galley(top, galley, color);
        }
    }
}

/// The point of the scene under `pixel`, if the picker has got that far.
fn hit_near(state: &ViewState, view: &Navigator, pixel: DVec2) -> Option<DVec3> {
    let point = DVec3::from(state.hit?.point.position) * state.stretch();
    (view.project(point)?.distance(pixel) < STALE_HIT).then_some(point)
}

/// Only keys that went down without Ctrl are `held`, or letting go of Ctrl+S would move the camera.
fn fly(ui: &Ui, view: &mut Navigator, held: &mut Vec<Key>) {
    let step = ui.input(|input| {
        held.retain(|&key| input.key_down(key) && !input.modifiers.command);
        // A key may have gone down and up again since the last frame.
        held.extend(input.events.iter().filter_map(|event| match event {
            Event::Key {
                key,
                pressed: true,
                repeat: false,
                modifiers,
                ..
            } if !modifiers.command => Some(*key),
            _ => None,
        }));
        let held = FLYING_KEYS.iter().filter(|(key, _)| held.contains(key));
        let heading: DVec3 = held.map(|(_, direction)| *direction).sum();
        let speed = FLYING_SPEED * if input.modifiers.shift { 3.0 } else { 1.0 };
        heading * speed * f64::from(input.stable_dt.min(0.2))
    });
    if step != DVec3::ZERO {
        view.camera = view.flown(step);
        ui.request_repaint();
    }
}

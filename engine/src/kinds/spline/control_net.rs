//! The control points of splines, and the lines between them.

use glam::{DVec2, DVec3};
use versine_geometry::spline::{Owner, PointId, SplineModel};

use super::{Splines, spline_model};
use crate::base::lens::Lens;
use crate::render::canvas::Canvas;
use crate::render::technique::{DrawList, DrawOrder, FrameContext, Purpose, Technique};
use crate::{Color, Result, Scene, Settings};

/// A point whose neighbours all lie within so many pixels is left out. That bounds the work by the
/// size of the picture, and not by that of the model.
const SPACING: f64 = 8.0;
const DOT: f64 = 7.0;
const LINE: f64 = 1.2;
const COLOR: Color = Color::rgb(0x58, 0xb4, 0xff);
/// The opacity of what a surface hides.
const GHOST: u8 = 56;
/// How many pixels the pointer may miss a point by.
const REACH: f64 = 9.0;

pub(super) struct ControlNets;

/// A control point that is drawn.
struct ControlPoint {
    id: PointId,
    position: DVec3,
    /// The far ends of the lines that start here.
    lines: [Option<DVec3>; 4],
}

impl Technique for ControlNets {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        if !frame.settings.control_net || frame.purpose != Purpose::Picture {
            return Ok(());
        }
        puffin::profile_function!();
        let (mut nets, mut drawn) = (0, 0);
        for splines in frame
            .plots
            .iter()
            .filter_map(|posed| posed.plot.content::<Splines>())
        {
            nets += 1;
            each_node(&splines.model, &frame.lens, frame.settings, |node| {
                drawn += 1;
                draw(&mut list.canvas, &node);
            });
        }
        if nets > 0 && drawn == 0 {
            let notice = "the control net is too fine to draw from this far away";
            list.stats.notices.push(notice.to_owned());
        }
        Ok(())
    }

    fn order(&self) -> DrawOrder {
        DrawOrder::Strokes
    }
}

fn draw(canvas: &mut Canvas<'_>, node: &ControlPoint) {
    let pixel = canvas.pixel(node.position);
    for end in node.lines.into_iter().flatten() {
        let ends = [node.position, end].map(|end| canvas.lifted(end, 2.0));
        canvas.line(ends, LINE, COLOR);
        if let Some(ends) = pixel.zip(canvas.pixel(end)) {
            canvas.flat_line(ends.into(), LINE, COLOR.with_alpha(GHOST));
        }
    }
    if let Some(pixel) = pixel {
        canvas.tube([node.position; 2], DOT * canvas.scale, COLOR);
        canvas.flat_line([pixel; 2], DOT - 2.0, COLOR.with_alpha(2 * GHOST));
    }
}

fn each_node(
    model: &SplineModel,
    lens: &Lens,
    settings: &Settings,
    mut visit: impl FnMut(ControlPoint),
) {
    let faces = model.faces().iter().enumerate().map(|(k, face)| {
        (
            Owner::Face(k),
            face.surface.controls().points(),
            face.surface.size()[0],
        )
    });
    let wires = model.wires().iter().enumerate().map(|(k, wire)| {
        let points = wire.curve.controls().points();
        (Owner::Wire(k), points, points.len())
    });
    let spacing = SPACING * settings.overlay_scale;
    let mut shown = Vec::new();
    for (owner, points, width) in faces.chain(wires) {
        // The next in each direction, then the one before.
        let neighbours = |k: usize| {
            [
                (!(k + 1).is_multiple_of(width)).then_some(k + 1),
                (k + width < points.len()).then_some(k + width),
                (!k.is_multiple_of(width)).then(|| k - 1),
                k.checked_sub(width),
            ]
        };
        shown.clear();
        shown.extend(points.iter().enumerate().map(|(k, &point)| {
            let scale = lens.scale_at(lens.view(point * lens.stretch).z);
            let is_apart = |other: usize| {
                ((points[other] - point) * lens.stretch).length_squared() * scale * scale
                    >= spacing * spacing
            };
            scale > 0.0 && neighbours(k).into_iter().flatten().any(is_apart)
        }));
        for index in (0..points.len()).filter(|&k| shown[k]) {
            let line =
                |other: Option<usize>| other.filter(|&k| k > index || !shown[k]).map(|k| points[k]);
            visit(ControlPoint {
                id: PointId { owner, index },
                position: points[index],
                lines: neighbours(index).map(line),
            });
        }
    }
}

/// The plot and the point of a drawn control net at a pixel. Of points that overlap, the front one.
pub fn pick_control_point(
    scene: &Scene,
    settings: &Settings,
    pixel: DVec2,
) -> Option<(usize, PointId)> {
    if !settings.control_net {
        return None;
    }
    let lens = Lens {
        stretch: scene.scale(settings).ok()?.into(),
        ..Lens::new(&scene.camera(settings).ok()?, settings.size)
    };
    let (aim, mut best) = (lens.image_to_centred(pixel.into()), None);
    for plot in (0..scene.plots().len()).filter(|plot| !settings.hidden.contains(plot)) {
        let Some(model) = spline_model(scene, plot) else {
            continue;
        };
        each_node(&model, &lens, settings, |node| {
            let projected = lens.project(node.position * lens.stretch);
            let miss = projected.truncate().distance(aim) / settings.overlay_scale;
            let rank = (miss.max(DOT / 2.0), projected.z);
            if miss <= REACH && best.is_none_or(|(known, _)| rank < known) {
                best = Some((rank, (plot, node.id)));
            }
        });
    }
    best.map(|(_, found)| found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_front_point_is_picked_and_a_tiny_or_hidden_net_is_not() {
        let patch = |z: f64| format!("1 1\n0 0 {z}\n0 1 {z}\n1 0 {z}\n1 1 {z}\n");
        let text = format!("2\n{}{}", patch(0.0), patch(1.0));
        let scene = Scene::from_bytes("two.bpt", text.as_bytes(), &Settings::default()).unwrap();
        let picked = |height: f64, right: f64, control_net: bool| {
            let (eye, target) = (Some([0.0, 0.0, height]), Some([0.0; 3]));
            let settings = Settings {
                eye,
                target,
                control_net,
                ..Settings::default()
            };
            let found = pick_control_point(&scene, &settings, DVec2::new(640.0 + right, 360.0));
            found.map(|(_, id)| (id.owner, id.index))
        };
        assert_eq!(picked(5.0, 3.0, true), Some((Owner::Face(1), 0)));
        assert_eq!(picked(-5.0, 3.0, true), Some((Owner::Face(0), 0)));
        assert_eq!(picked(5.0, 30.0, true), None);
        assert_eq!(picked(500.0, 0.0, true), None);
        assert_eq!(picked(5.0, 0.0, false), None);
    }
}

//! Fits a camera to a scene.

use std::f64::consts::TAU;

use glam::DVec3;
use versine_geometry::Aabb;

use super::stretch::{automatic, combined};
use super::{Posed, Quantity, bounds_of, true_bounds_of};
use crate::base::lens::Lens;
use crate::{Axis, Camera, Coloring, Error, Projection, Result, Scene, Settings};

/// The default view, in degrees to the right of the front and above the horizon.
const AZIMUTH: f64 = 32.0;
const ELEVATION: f64 = 28.0;
/// The share of the picture that a fitted scene may fill.
const FILL: f64 = 0.88;
/// The pixels at each side that are left for a colour bar, and all round for the labels of axes.
const LEGEND_ROOM: f64 = 70.0;
const LABEL_ROOM: f64 = 20.0;
/// The directions from which an animation has to stay in the picture.
const TURNS: u32 = 12;
/// A scene thinner than this share of its size is flat.
const FLAT: f64 = 1e-9;
/// Below this cosine between its normal and the line of sight, a plane is seen almost edge on.
const EDGE_ON: f64 = 0.3;
/// Only so many surfaces are asked whether they are planes.
const MOST_PLANES: usize = 8;

impl Scene {
    /// The lowest and the highest corner of the box around what is drawn, if anything is, in true units.
    pub fn bounds(&self, settings: &Settings) -> Result<Option<[[f64; 3]; 2]>> {
        let bounds = true_bounds_of(&self.pose(settings)?);
        Ok((!bounds.is_empty()).then(|| [bounds.lo.into(), bounds.hi.into()]))
    }

    /// The camera of `settings`, with whatever they leave open fitted to the scene.
    pub fn camera(&self, settings: &Settings) -> Result<Camera> {
        self.fit(settings, std::slice::from_ref(settings), 1)
    }

    /// The same for an animation: the scene stays in the picture as it stands at each of the
    /// `moments`, and however far the camera orbits.
    #[doc(hidden)]
    pub fn animation_camera(&self, settings: &Settings, moments: &[Settings]) -> Result<Camera> {
        self.fit(settings, moments, TURNS)
    }

    fn fit(&self, settings: &Settings, moments: &[Settings], turns: u32) -> Result<Camera> {
        let up = settings.up.unwrap_or_else(|| self.usual_up(settings));
        let seen_from = |eye: DVec3, target: DVec3, fitted_scale: Option<[f64; 3]>| {
            let (fov, projection) = (settings.fov, settings.projection);
            let camera = Camera {
                eye: eye.into(),
                target: target.into(),
                up,
                fov,
                projection,
                fitted_scale,
                fits_boxes: settings.fits_boxes(),
            };
            let apart = camera.distance() > 1e-14 * eye.length();
            apart.then_some(camera).ok_or_else(|| {
                Error::Invalid("the eye and the target are the same point".to_owned())
            })
        };
        if let (Some(eye), Some(target)) = (settings.eye, settings.target) {
            return seen_from(eye.into(), target.into(), settings.fitted_scale);
        }

        let plots = self.pose(settings)?;
        let posed = moments.iter().map(|moment| self.pose(moment));
        let posed: Vec<Posed> = posed.collect::<Result<Vec<_>>>()?.concat();
        let chosen = automatic(&plots, settings, || true_bounds_of(&posed));
        let stretch = combined(&plots, settings, chosen);
        let camera = |eye: DVec3, target: DVec3| seen_from(eye, target, chosen.map(Into::into));
        let framings: Option<Vec<_>> =
            (plots.iter().map(|posed| posed.figure.framing(settings))).collect();
        if let (None, Some(&[[eye, target], ..])) = (settings.eye, framings.as_deref()) {
            return camera(eye * stretch, target * stretch);
        }

        let (bounds, points) = outline(&posed, stretch, settings.axes == Some(true));
        // A lone surface is the whole scene already.
        let each = plots
            .chunks(1)
            .filter(|own| plots.len() > 1 && own[0].figure.takes_opacity());
        let parts = [&plots[..]]
            .into_iter()
            .chain(each.take(MOST_PLANES))
            .filter(|_| !settings.has_camera());
        let normals: Vec<DVec3> = parts.filter_map(|own| plane_of(own, stretch)).collect();
        let only_curves = plots.iter().all(|posed| posed.figure.is_drawing());
        let (toward_eye, size) = (
            direction(up, bounds, only_curves, &normals),
            bounds.diagonal(),
        );
        // The box is only known to a thousandth or so, and a round target reads better when saved.
        let step = 10_f64.powf((0.02 * size).log10().floor());
        let mut target = settings
            .target
            .map_or((bounds.centre() / step).round() * step, DVec3::from);
        if let Some(eye) = settings.eye.map(DVec3::from) {
            // From the very centre, any direction will do.
            let central = eye.distance(target) < 1e-3 * size;
            return camera(
                eye,
                if central {
                    eye - toward_eye * size
                } else {
                    target
                },
            );
        }

        let has_own_scale = |posed: &Posed| {
            matches!(
                posed.figure.values(&Quantity::OwnColor, settings),
                Ok(Some(_))
            )
        };
        let shows_value = settings.coloring != Coloring::Solid || plots.iter().any(has_own_scale);
        let trial = camera(target + toward_eye * (size + target.length()), target)?;
        let orbit =
            (0..turns).map(|turn| trial.orbited(TAU * f64::from(turn) / f64::from(turns), 0.0));
        let limits: Vec<(DVec3, f64)> = orbit
            .flat_map(|view| limits(&view, settings, &points, shows_value))
            .collect();
        let distance = |target: DVec3| {
            limits
                .iter()
                .map(|(lever, reach)| reach - lever.dot(target))
                .fold(0.0, f64::max)
        };
        if settings.target.is_none() {
            // Perspective swells the near side. Sliding along the up axis evens out the margins.
            let slid = (-20..=20).map(|k| target + up.frame()[2] * (f64::from(k) * 0.01 * size));
            let cost = |other: &DVec3| distance(*other) + 0.5 * other.distance(target);
            target = slid
                .min_by(|a, b| cost(a).total_cmp(&cost(b)))
                .unwrap_or(target);
        }
        camera(
            target + toward_eye * distance(target).max(0.6 * size),
            target,
        )
    }

    /// The axis that all its plots have up, or else z.
    fn usual_up(&self, settings: &Settings) -> Axis {
        let leading = self.plots().filter(|plot| !plot.kind().is_annotation());
        let each = leading.map(|plot| plot.up(settings));
        each.reduce(|a, b| if a == b { a } else { Axis::Z })
            .unwrap_or(Axis::Z)
    }
}

/// The stretched box of some plots, which is never a point, and points that a fitted camera has to see.
fn outline(plots: &[Posed], stretch: DVec3, with_box: bool) -> (Aabb, Vec<DVec3>) {
    let mut bounds = true_bounds_of(plots).scaled(stretch);
    let points = plots.iter().flat_map(|posed| posed.figure.outline());
    let mut points: Vec<DVec3> = points.map(|point| point * stretch).collect();
    let nothing = bounds.diagonal() == 0.0;
    if nothing {
        let centre = if bounds.is_empty() {
            DVec3::ZERO
        } else {
            bounds.centre()
        };
        bounds = Aabb::enclosing([centre]).grown(centre.length().max(1.0));
    }
    if nothing || with_box {
        points.extend(bounds.corners());
    }
    (bounds, points)
}

/// `plots` are [staged](Scene::stage).
pub(crate) fn lens_for(camera: &Camera, settings: &Settings, plots: &[Posed]) -> Lens {
    let lens = Lens {
        stretch: plots.first().map_or(DVec3::ONE, |posed| posed.stretch),
        ..Lens::new(camera, settings.size)
    };
    if lens.perspective {
        lens
    } else {
        lens.holding(bounds_of(plots))
    }
}

/// The normal of the plane that some plots lie in, if they do.
fn plane_of(plots: &[Posed], stretch: DVec3) -> Option<DVec3> {
    let points = outline(plots, stretch, false).1;
    let first = *points.first()?;
    let steps = || points.iter().map(|&point| point - first);
    let longest =
        |size: &dyn Fn(DVec3) -> f64| steps().max_by(|&a, &b| size(a).total_cmp(&size(b)));
    let along = longest(&DVec3::length)?;
    let normal = along
        .cross(longest(&|step| along.cross(step).length())?)
        .try_normalize()?;
    steps()
        .all(|step| step.dot(normal).abs() < 1e-3 * along.length())
        .then_some(normal)
}

/// `normals` are those of the scene and of its surfaces, where they are flat.
fn direction(up: Axis, bounds: Aabb, only_curves: bool, normals: &[DVec3]) -> DVec3 {
    let [right, away, up] = up.frame();
    // An upright drawing is seen from straight ahead, as it was drawn.
    let is_flat = |way: &DVec3| bounds.size().dot(way.abs()) < FLAT * bounds.diagonal();
    if let Some(front) = [-away, right]
        .into_iter()
        .find(is_flat)
        .filter(|_| only_curves)
    {
        return front;
    }
    // A flat figure that stands on its side would be seen almost edge on.
    let sideways = bounds.size().dot(right) < FLAT * bounds.diagonal();
    let (first, elevation) = (
        if sideways { 90.0 - AZIMUTH } else { AZIMUTH },
        ELEVATION.to_radians(),
    );
    let from = |turn: f64| {
        let azimuth = (first + turn).to_radians();
        (right * azimuth.sin() - away * azimuth.cos()) * elevation.cos() + up * elevation.sin()
    };
    let shows_face = |way: &DVec3| {
        normals
            .iter()
            .all(|normal| normal.dot(*way).abs() > EDGE_ON)
    };
    [0.0, 26.0, -64.0, 90.0]
        .map(from)
        .into_iter()
        .find(shows_face)
        .unwrap_or_else(|| from(0.0))
}

/// For each edge of the picture, a lever and a reach: a camera that looks this way sees all the
/// points from `reach - lever · target` away.
fn limits(
    camera: &Camera,
    settings: &Settings,
    points: &[DVec3],
    shows_value: bool,
) -> [(DVec3, f64); 4] {
    let [right, up, forward] = camera.axes();
    let [width, height] = settings.size.map(f64::from);
    let labels = if settings.axes == Some(true) {
        LABEL_ROOM
    } else {
        0.0
    };
    let legend = if settings.legend && shows_value && settings.coloring != crate::Coloring::Patch {
        LEGEND_ROOM
    } else {
        0.0
    };
    let slope = |side: f64, room: f64| {
        let pixels = (FILL * side - 2.0 * room * settings.overlay_scale).max(side / 2.0);
        (camera.fov.to_radians() / 2.0).tan() * pixels / height
    };
    let (across, along) = (
        right / slope(width, labels + legend),
        up / slope(height, labels),
    );
    let nearer = if camera.projection == Projection::Perspective {
        -forward
    } else {
        DVec3::ZERO
    };
    [across, -across, along, -along].map(|edge| {
        let lever = edge + nearer;
        (
            lever,
            points
                .iter()
                .map(|point| lever.dot(*point))
                .fold(f64::NEG_INFINITY, f64::max),
        )
    })
}

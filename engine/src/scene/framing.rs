//! Fits a camera to a scene.

use glam::DVec3;

use super::{PlotKind, Posed, Scene};
use crate::bounds::Bounds;
use crate::{Axis, Camera, Error, Projection, Result, Settings};

/// The default view, in degrees to the right of the front and above the horizon.
const AZIMUTH: f64 = 32.0;
const ELEVATION: f64 = 28.0;
/// The share of the picture that a fitted scene may fill.
const FILL: f64 = 0.86;
/// A scene thinner than this share of its size is flat.
const FLAT: f64 = 1e-9;

impl Scene {
    /// The lowest and the highest corner of the box around what is drawn, if anything is.
    pub fn bounds(&self, settings: &Settings) -> Result<Option<[[f64; 3]; 2]>> {
        let bounds = bounds_of(&self.pose(settings)?);
        Ok((!bounds.is_empty()).then(|| [bounds.lo.into(), bounds.hi.into()]))
    }

    /// The camera of `settings`, with whatever they leave open fitted to the scene.
    pub fn camera(&self, settings: &Settings) -> Result<Camera> {
        self.camera_for_all(std::slice::from_ref(settings))
    }

    /// The camera of the first settings, fitted to the scene as it stands under each of them, so
    /// that an animation stays in the picture.
    pub fn camera_for_all(&self, all: &[Settings]) -> Result<Camera> {
        let settings = all
            .first()
            .ok_or_else(|| Error::Invalid("a camera needs settings".to_owned()))?;
        let graphs = self
            .plots()
            .any(|plot| !matches!(plot.kind(), PlotKind::Surface | PlotKind::Curve));
        let up = settings
            .up
            .unwrap_or(if graphs { Axis::Z } else { Axis::Y });
        let camera = |eye: DVec3, target: DVec3| {
            let camera = Camera {
                eye: eye.into(),
                target: target.into(),
                up,
                fov: settings.fov,
                projection: settings.projection,
            };
            let apart = camera.distance() > 1e-14 * eye.length();
            apart.then_some(camera).ok_or_else(|| {
                Error::Invalid("the eye and the target are the same point".to_owned())
            })
        };
        if let (Some(eye), Some(target)) = (settings.eye, settings.target) {
            return camera(eye.into(), target.into());
        }

        let (mut bounds, mut points) = (Bounds::EMPTY, Vec::new());
        for posed in all
            .iter()
            .map(|settings| self.pose(settings))
            .collect::<Result<Vec<_>>>()?
            .iter()
            .flatten()
        {
            bounds = bounds.union(posed.bounds());
            points.extend(posed.outline());
        }
        if bounds.diagonal() == 0.0 {
            let centre = if bounds.is_empty() {
                DVec3::ZERO
            } else {
                bounds.centre()
            };
            bounds = Bounds::around([centre]).grown(centre.length().max(1.0));
            points.extend(bounds.corners());
        }
        if settings.axes == Some(true) {
            points.extend(bounds.corners());
        }
        let target = settings.target.map_or(bounds.centre(), DVec3::from);
        if let Some(eye) = settings.eye {
            // From the very centre, any direction will do.
            let eye = DVec3::from(eye);
            let central = eye.distance(target) < 1e-3 * bounds.diagonal();
            return camera(
                eye,
                if central {
                    eye - direction(up, bounds) * bounds.diagonal()
                } else {
                    target
                },
            );
        }
        let toward_eye = direction(up, bounds);
        let unit = camera(
            target + toward_eye * (bounds.diagonal() + target.length()),
            target,
        )?;
        let distance = distance(&unit, settings.size, &points).max(0.6 * bounds.diagonal());
        camera(target + toward_eye * distance, target)
    }
}

/// The box around all that some plots draw.
pub(crate) fn bounds_of(plots: &[Posed]) -> Bounds {
    plots
        .iter()
        .map(Posed::bounds)
        .fold(Bounds::EMPTY, Bounds::union)
}

impl Posed {
    pub fn bounds(&self) -> Bounds {
        self.chart.bounds()
    }

    /// Points that a fitted camera has to see.
    fn outline(&self) -> Vec<DVec3> {
        let (chart, bounds) = (&self.chart, self.bounds());
        let samples = chart
            .survey
            .jets
            .iter()
            .map(|jet| jet.position)
            .filter(|point| point.is_finite());
        let mut points: Vec<DVec3> = samples
            .map(|point| point.max(bounds.lo).min(bounds.hi))
            .collect();
        // The box says how far a spike reaches that the samples missed, though not where.
        if bounds.diagonal() > 1.02 * chart.survey.reach.diagonal() {
            points.extend(bounds.corners());
        }
        if bounds.is_empty() {
            Vec::new()
        } else {
            points
        }
    }
}

fn direction(up: Axis, bounds: Bounds) -> DVec3 {
    let [right, away, up] = up.frame();
    // A flat figure that stands on its side would be seen almost edge on.
    let sideways = bounds.size().dot(right) < FLAT * bounds.diagonal();
    let (azimuth, elevation) = (
        (if sideways { 90.0 - AZIMUTH } else { AZIMUTH }).to_radians(),
        ELEVATION.to_radians(),
    );
    (right * azimuth.sin() - away * azimuth.cos()) * elevation.cos() + up * elevation.sin()
}

/// How far from the target a camera that looks this way has to stand to see all the points.
fn distance(camera: &Camera, size: [u32; 2], points: &[DVec3]) -> f64 {
    let [right, up, forward] = camera.axes();
    let tall = FILL * (camera.fov.to_radians() / 2.0).tan();
    let wide = tall * f64::from(size[0]) / f64::from(size[1]);
    let needed = |point: &DVec3| {
        let offset = *point - DVec3::from(camera.target);
        let nearer = if camera.projection == Projection::Perspective {
            -offset.dot(forward)
        } else {
            0.0
        };
        (offset.dot(right).abs() / wide).max(offset.dot(up).abs() / tall) + nearer
    };
    points.iter().map(needed).fold(0.0, f64::max)
}

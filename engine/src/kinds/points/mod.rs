//! Point clouds, and what the settings choose of their columns.

mod draw;
mod keys;
mod pick;

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use glam::DVec3;
use versine_formats::data::{Facts, Format};
use versine_geometry::Aabb;
use versine_geometry::data::PointCloud;

use self::draw::Points;
use super::kind::{Kind, extensions_of};
use crate::base::lens::{Lens, Ray};
use crate::scene::paint::Values;
use crate::scene::{Content, Figure, Posed, Quantity};
use crate::{Axis, DrawAs, Error, PlotKind, Result, Scene, Settings, SurfacePoint};

pub(super) const KIND: Kind = Kind {
    keys: keys::KEYS,
    extensions: || extensions_of(Format::EXTENSIONS, |&format| format == Format::Table),
    techniques: || vec![Box::<Points>::default()],
    ..Kind::NONE
};

/// The automatic diameter in pixels lies between these.
const DIAMETERS: [f64; 2] = [2.0, 12.0];
/// The diameter at a column's lowest value, as a share of that at its highest.
pub(crate) const SMALLEST: f32 = 0.15;
/// Stands for a missing value among fractions. Vulkan does not promise that shaders see NaN.
const MISSING: f32 = -1.0;

pub(crate) struct Cloud {
    pub points: PointCloud,
    facts: Facts,
    /// Spares a second search when the readings of a picked point are asked for.
    last_picked: AtomicUsize,
}

/// A number that each point has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channel {
    Column(usize),
    Coordinate(Axis),
}

/// A cloud as it is to be drawn.
pub(crate) struct PosedCloud {
    pub cloud: Arc<Cloud>,
    /// What the colour shows, unless it is the file's own or a plain one.
    pub color: Option<Channel>,
    pub has_own_colors: bool,
    pub size: Option<Channel>,
    /// In pixels, at the highest value of `size`.
    pub diameter: f64,
    /// What the threshold goes by.
    pub tested: Channel,
    /// The fractions of it that pass, if there is a threshold.
    pub kept: Option<[f32; 2]>,
}

impl Cloud {
    pub fn new(points: PointCloud, facts: Facts) -> Self {
        Self {
            points,
            facts,
            last_picked: AtomicUsize::new(0),
        }
    }

    /// `None` if every value is missing.
    fn known_range(&self, channel: Channel) -> Option<[f64; 2]> {
        let bounds = self.points.bounds;
        match channel {
            Channel::Column(k) => self.points.columns[k].range(),
            Channel::Coordinate(axis) => Some([bounds.lo[axis.index()], bounds.hi[axis.index()]]),
        }
    }

    pub fn range(&self, channel: Channel) -> [f64; 2] {
        self.known_range(channel).unwrap_or_default()
    }

    /// The value at fraction 0, and the step to fraction 1, which is never zero.
    pub fn span(&self, channel: Channel) -> [f64; 2] {
        match self.range(channel) {
            [lo, hi] if lo < hi => [lo, hi - lo],
            [only, _] => {
                let step = if only == 0.0 { 1.0 } else { only.abs() };
                [only - step, step]
            }
        }
    }

    /// Where a point's value lies in the span, from 0 to 1. Negative where it is missing.
    pub fn fractions(&self, channel: Channel) -> impl Fn(usize) -> f32 + Sync {
        let [start, step] = self.span(channel);
        move |point| match (self.value(channel, point) - start) / step {
            share if share.is_nan() => MISSING,
            share => share.clamp(0.0, 1.0) as f32,
        }
    }

    fn value(&self, channel: Channel, point: usize) -> f64 {
        match channel {
            Channel::Column(k) => self.points.columns[k].value(point),
            Channel::Coordinate(axis) => self.points.position(point)[axis.index()],
        }
    }

    fn name(&self, channel: Channel) -> &str {
        match channel {
            Channel::Column(k) => &self.points.columns[k].name,
            Channel::Coordinate(axis) => axis.name(),
        }
    }

    fn find(&self, name: &str) -> Result<Channel> {
        let names = || {
            self.points
                .columns
                .iter()
                .map(|column| column.name.as_str())
        };
        let exact = names().position(|own| own == name);
        let column =
            exact.or_else(|| names().position(|own| own.to_lowercase() == name.to_lowercase()));
        (column
            .map(Channel::Column)
            .or(name.parse().ok().map(Channel::Coordinate)))
        .ok_or_else(|| Error::unknown("column", name, names().chain(["x", "y", "z"])))
    }

    /// The column that `--array` names, or else the first, or else the height.
    fn chosen(&self, settings: &Settings) -> Channel {
        let named = settings
            .array
            .as_ref()
            .and_then(|name| self.find(name).ok());
        // The first column of a coloured cloud is a channel or part of a normal, as often as not.
        let has_values = self.points.colours.is_none() && !self.points.columns.is_empty();
        let first = has_values.then_some(Channel::Column(0));
        let height = Channel::Coordinate(settings.up.unwrap_or(Axis::Z));
        named.or(first).unwrap_or(height)
    }

    fn color(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Channel>> {
        let is_colored = self.points.colours.is_some() || settings.object_color.is_some();
        Ok(match quantity {
            Quantity::OwnColor => {
                (!is_colored || settings.array.is_some()).then(|| self.chosen(settings))
            }
            Quantity::Function(name) => Some(self.find(name)?),
            // A column may have the name of a built-in colouring.
            Quantity::Height(axis) => self
                .find("height")
                .ok()
                .or(Some(Channel::Coordinate(*axis))),
            _ => self.find(settings.coloring.name()).ok(),
        })
    }
}

impl Content for Cloud {
    fn kind(&self) -> PlotKind {
        PlotKind::Points
    }

    fn pose(self: Arc<Self>, _: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        let quantity = Quantity::of(&settings.coloring, settings.up.unwrap_or(Axis::Z));
        // An unknown name may belong to another plot. If not, `values` reports it.
        let color = quantity.and_then(|quantity| self.color(&quantity, settings).ok()?);
        let size = settings
            .size_by
            .as_ref()
            .map(|name| self.find(name))
            .transpose()?;
        let tested = color.unwrap_or_else(|| self.chosen(settings));
        let [start, step] = self.span(tested);
        // A value that equals a limit passes, though it was rounded when it was read.
        let slack = 2.0 * f32::EPSILON;
        let kept = settings.keep.map(|limits| {
            let [lo, hi] = limits.map(|limit| ((limit - start) / step).clamp(-0.5, 2.0) as f32);
            [lo - slack, hi + slack]
        });
        let spacing = f64::from(settings.size[1])
            / settings.overlay_scale
            / (self.points.offsets.len() as f64).sqrt();
        let usual =
            spacing.clamp(DIAMETERS[0], DIAMETERS[1]) * if size.is_some() { 2.0 } else { 1.0 };
        Ok(Arc::new(PosedCloud {
            has_own_colors: color.is_none()
                && settings.object_color.is_none()
                && self.points.colours.is_some(),
            diameter: settings.point_size.unwrap_or(usual) * settings.overlay_scale,
            cloud: self,
            color,
            size,
            tested,
            kept,
        }))
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        way == DrawAs::Points
    }

    fn facts(&self) -> Option<serde_json::Value> {
        Some(self.facts.to_json())
    }

    fn value_names(&self) -> Vec<String> {
        self.facts.arrays.clone()
    }
}

impl Figure for PosedCloud {
    fn bounds(&self) -> Aabb {
        self.cloud.points.bounds
    }

    fn values(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Values>> {
        Ok(self.cloud.color(quantity, settings)?.map(|channel| Values {
            label: Some(self.cloud.name(channel).to_owned()),
            range: self.cloud.known_range(channel),
            ..Values::default()
        }))
    }

    fn pick(&self, lens: &Lens, ray: &Ray) -> Result<Option<(f64, SurfacePoint)>> {
        Ok(self.nearest(lens, ray))
    }

    fn readings(&self, point: DVec3) -> Vec<(String, f64)> {
        let Some(index) = self.cloud.index_of(point) else {
            return Vec::new();
        };
        let coordinates = Axis::ALL.iter().copied().map(Channel::Coordinate);
        let columns = (0..self.cloud.points.columns.len()).map(Channel::Column);
        let reading = |channel| {
            (
                self.cloud.name(channel).to_owned(),
                self.cloud.value(channel, index),
            )
        };
        coordinates.chain(columns).map(reading).collect()
    }
}

/// What a user interface shows of a point cloud.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointsSummary {
    /// The column or the coordinate that [`Settings::keep`] goes by.
    pub tested: String,
    /// Its least and greatest value.
    pub range: [f64; 2],
}

impl Scene {
    /// Of the first point cloud that is shown.
    pub fn points_summary(&self, settings: &Settings) -> Option<PointsSummary> {
        let figure = (self.pose(settings).ok()?.iter()).find_map(Posed::figure::<PosedCloud>)?;
        Some(PointsSummary {
            tested: figure.cloud.name(figure.tested).to_owned(),
            range: figure.cloud.range(figure.tested),
        })
    }
}

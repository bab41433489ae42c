//! Images. All that are shown make one picture in the xy plane, with a unit for each pixel.

mod bands;
mod draw;
mod keys;

use std::sync::Arc;

use glam::{DVec2, DVec3};
use versine_formats::data::{Facts, Format};
use versine_geometry::data::Raster;
use versine_geometry::{Aabb, Jet};

use self::draw::Images;
use super::kind::{Kind, extensions_of};
use crate::base::lens::{Lens, Ray};
use crate::scene::paint::Values;
use crate::scene::{Content, Figure, Posed, Quantity, Scaling};
use crate::{Axis, Color, DrawAs, Error, PlotKind, Projection, Result, Settings, SurfacePoint};

pub(super) const KIND: Kind = Kind {
    keys: keys::KEYS,
    extensions: || {
        extensions_of(Format::EXTENSIONS, |format| {
            matches!(format, Format::Png | Format::Jpeg)
        })
    },
    techniques: || vec![Box::<Images>::default()],
    ..Kind::NONE
};

/// The longest side of a picture that can be drawn.
const LONGEST_SIDE: usize = 1 << 16;

pub(crate) struct Bitmap {
    pub size: [u32; 2],
    /// Top row first, with straight alpha.
    pub rgba: Vec<u8>,
    facts: Facts,
}

impl Bitmap {
    pub fn new(raster: &Raster, facts: Facts) -> Result<Self> {
        if raster.width.max(raster.height) > LONGEST_SIDE {
            return Err(Error::Invalid(format!(
                "expected at most {LONGEST_SIDE} pixels a side"
            )));
        }
        Ok(Self {
            size: [raster.width as u32, raster.height as u32],
            rgba: raster.rgba8().into_owned(),
            facts,
        })
    }

    pub fn extent(&self) -> DVec2 {
        DVec2::from(self.size.map(f64::from))
    }

    /// The nearest pixel, counted from the top left.
    fn pixel(&self, at: DVec2) -> [u8; 4] {
        let at = at.clamp(DVec2::ZERO, self.extent() - 1.0);
        self.rgba.as_chunks().0[at.y as usize * self.size[0] as usize + at.x as usize]
    }

    /// A pixel of the picture as it is when stretched to `extent`.
    pub fn stretched(&self, extent: DVec2, pixel: DVec2) -> [u8; 4] {
        if extent == self.extent() {
            return self.pixel(pixel);
        }
        let at = (pixel + 0.5) / extent * self.extent() - 0.5;
        let first = at.floor();
        let mut sum = [0.5; 4];
        for corner in [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE] {
            let weight = (1.0 - (at - first - corner).abs()).element_product();
            for (sum, level) in sum.iter_mut().zip(self.pixel(first + corner)) {
                *sum += weight * f64::from(level);
            }
        }
        sum.map(|level| level as u8)
    }
}

impl Content for Bitmap {
    fn kind(&self) -> PlotKind {
        PlotKind::Image
    }

    fn up(&self, _: &Settings) -> Axis {
        Axis::Y
    }

    /// Images alone are drawn as they are: flat, and at their own size.
    fn own_settings(&self) -> Option<Settings> {
        Some(Settings {
            size: self.size,
            background: Color::WHITE.with_alpha(0),
            projection: Projection::Orthographic,
            axes: Some(false),
            ..Settings::default()
        })
    }

    fn pose(self: Arc<Self>, _: &[f64], _: &Settings) -> Result<Arc<dyn Figure>> {
        Ok(self)
    }

    fn scaling(&self) -> Scaling {
        Scaling::Never
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        way == DrawAs::Image
    }

    fn facts(&self) -> Option<serde_json::Value> {
        Some(self.facts.to_json())
    }
}

impl Figure for Bitmap {
    fn bounds(&self) -> Aabb {
        Aabb::enclosing([DVec3::ZERO, self.extent().extend(0.0)])
    }

    /// From there it just fits into the view.
    fn framing(&self, settings: &Settings) -> Option<[DVec3; 2]> {
        let view = DVec2::from(settings.size.map(f64::from));
        let height = view.y * (self.extent() / view).max_element();
        let distance = height / 2.0 / (settings.fov.to_radians() / 2.0).tan();
        let centre = settings.target.map_or(self.bounds().centre(), DVec3::from);
        Some([centre + DVec3::Z * distance, centre])
    }

    fn values(&self, _: &Quantity, settings: &Settings) -> Result<Option<Values>> {
        Ok(settings.colormap.map(|_| Values {
            label: Some("Brightness".to_owned()),
            range: Some([0.0, 255.0]),
            ..Values::default()
        }))
    }

    fn pick(&self, _: &Lens, ray: &Ray) -> Result<Option<(f64, SurfacePoint)>> {
        let depth = -ray.origin.z / ray.direction.z;
        let position = ray.at(depth).with_z(0.0);
        let jet = Jet {
            position,
            du: DVec3::X,
            dv: DVec3::Y,
            ..Jet::default()
        };
        Ok(self
            .bounds()
            .contains(position)
            .then(|| (depth, jet.into())))
    }

    /// As the file has them, before any filter.
    fn readings(&self, point: DVec3) -> Vec<(String, f64)> {
        let at = DVec2::new(point.x, self.extent().y - point.y)
            .floor()
            .min(self.extent() - 1.0);
        let values = at
            .to_array()
            .into_iter()
            .chain(self.pixel(at).map(f64::from));
        let names = ["column", "row", "red", "green", "blue", "alpha"];
        names.map(str::to_owned).into_iter().zip(values).collect()
    }
}

/// Whether the output is the picture itself, pixel for pixel. Then its alpha is not multiplied
/// in, which would lose the colour of what is translucent.
fn is_verbatim(plots: &[Posed], settings: &Settings) -> bool {
    let all: Option<Vec<_>> = plots.iter().map(Posed::figure::<Bitmap>).collect();
    matches!(all.as_deref(), Some([first, ..]) if first.size == settings.size)
        && settings.background.0[3] == 0
        && (settings.eye, settings.target, settings.colormap) == (None, None, None)
        && settings.up.is_none_or(|up| up == Axis::Y)
        && settings.axes != Some(true)
}

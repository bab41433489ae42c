//! Images. All that are shown make one picture in the xy plane, with a unit for each pixel.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use versine_formats::data::Facts;
use versine_geometry::data::Raster;

use crate::bounds::Bounds;
use crate::chart::Jet;
use crate::lens::{Lens, Ray};
use crate::paint::Values;
use crate::scene::{Content, Figure, Posed, Quantity};
use crate::{
    Axis, Color, DrawAs, Error, PlotKind, Projection, Result, Scene, Settings, SurfacePoint,
};

/// The longest side of a picture that can be drawn.
const LONGEST_SIDE: usize = 1 << 16;

pub(crate) struct Picture {
    pub size: [u32; 2],
    /// Top row first, with straight alpha.
    pub rgba: Vec<u8>,
    facts: Facts,
}

impl Picture {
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

impl Content for Picture {
    fn kind(&self) -> PlotKind {
        PlotKind::Image
    }

    fn up(&self) -> Axis {
        Axis::Y
    }

    fn pose(self: Arc<Self>, _: &Settings) -> Result<Arc<dyn Figure>> {
        Ok(self)
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        way == DrawAs::Image
    }

    fn facts(&self) -> serde_json::Value {
        self.facts.to_json()
    }
}

impl Figure for Picture {
    fn bounds(&self) -> Bounds {
        Bounds::around([DVec3::ZERO, self.extent().extend(0.0)])
    }

    fn values(&self, _: &Quantity, settings: &Settings) -> Result<Option<Values>> {
        Ok(settings.colormap.map(|_| Values {
            label: Some("Brightness".to_owned()),
            range: Some([0.0, 255.0]),
            ..Values::default()
        }))
    }

    fn pick(&self, _: &Lens, ray: &Ray) -> Option<(f64, SurfacePoint)> {
        let depth = -ray.origin.z / ray.direction.z;
        let position = ray.at(depth).with_z(0.0);
        let jet = Jet {
            position,
            du: DVec3::X,
            dv: DVec3::Y,
            ..Jet::default()
        };
        self.bounds()
            .contains(position)
            .then(|| (depth, jet.into()))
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

/// Sets a scene of nothing but images to be drawn as they are: flat, and at their own size.
pub(crate) fn suit(scene: &Scene, settings: &mut Settings) {
    let pictures: Option<Vec<&Picture>> = scene.plots().map(|plot| plot.content()).collect();
    if let Some([first, ..]) = pictures.as_deref() {
        settings.size = first.size;
        settings.background = Color::WHITE.with_alpha(0);
        settings.projection = Projection::Orthographic;
        settings.axes = Some(false);
    }
}

/// The picture that the others are blended into, where only images are shown.
pub(crate) fn alone(plots: &[Posed]) -> Option<Arc<Picture>> {
    let pictures: Option<Vec<_>> = plots.iter().map(Posed::figure).collect();
    pictures?.into_iter().next()
}

/// The eye and the target from which a picture just fits into the view.
pub(crate) fn framing(picture: &Picture, settings: &Settings) -> [DVec3; 2] {
    let view = DVec2::from(settings.size.map(f64::from));
    let height = view.y * (picture.extent() / view).max_element();
    let distance = height / 2.0 / (settings.fov.to_radians() / 2.0).tan();
    let centre = settings
        .target
        .map_or(picture.bounds().centre(), DVec3::from);
    [centre + DVec3::Z * distance, centre]
}

/// Whether the output is the picture itself, pixel for pixel. Then its alpha is not multiplied
/// in, which would lose the colour of what is translucent.
pub(crate) fn is_verbatim(plots: &[Posed], settings: &Settings) -> bool {
    alone(plots).is_some_and(|picture| picture.size == settings.size)
        && settings.background.0[3] == 0
        && (settings.eye, settings.target, settings.colormap) == (None, None, None)
        && settings.up.is_none_or(|up| up == Axis::Y)
        && settings.axes != Some(true)
}

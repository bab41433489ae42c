//! Terrain: a height grid as one chart, which the tessellator draws like any other.

mod draw;
mod height_map;
mod keys;
mod patches;
mod pyramid;

use std::sync::Arc;

use glam::{DVec2, DVec3};
use versine_formats::data::{Facts, Format};
use versine_geometry::Aabb;
use versine_geometry::data::HeightGrid;

use self::draw::TerrainShaders;
use self::height_map::HeightMap;
use self::pyramid::Pyramid;
use super::kind::{Kind, extensions_of};
use super::parametric::surfaces::Surfaces;
use crate::base::memo::Memo;
use crate::scene::paint::Values;
use crate::scene::{Content, Figure, Quantity};
use crate::surface::chart::{Atlas, Chart};
use crate::surface::tessellation::lattice::FULL;
use crate::{Axis, DrawAs, Error, PlotKind, Result, Settings};

pub(super) const KIND: Kind = Kind {
    keys: keys::KEYS,
    extensions: || extensions_of(Format::EXTENSIONS, |&format| format == Format::Tiff),
    techniques: || vec![Box::<Surfaces<TerrainShaders>>::default()],
    ..Kind::NONE
};

/// Where cells have no size, the heights span this share of the longer side.
const UNSCALED_RELIEF: f64 = 0.05;
/// The outline is made of the boxes of the squares this many levels down.
const OUTLINE_DEPTH: u32 = 4;
const SURVEY_ROW: usize = 49;
const SLOPE: &str = "slope";

pub(crate) struct Terrain {
    pyramid: Arc<Pyramid>,
    facts: Facts,
    last: Memo<DVec3, PosedTerrain>,
}

/// Terrain at a scale.
pub(crate) struct PosedTerrain {
    pub heights: HeightMap,
    /// The lowest and highest height, as the file has them.
    pub range: [f64; 2],
    atlas: Arc<Atlas>,
    outline: Vec<DVec3>,
    stretched: Memo<DVec3, Self>,
}

/// What the colour of terrain shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TerrainColor {
    Elevation,
    Slope,
    /// The coordinate along an up axis other than z.
    Coordinate,
}

impl Terrain {
    pub fn new(grid: HeightGrid, facts: Facts) -> Result<Self> {
        if grid
            .dimensions
            .iter()
            .any(|&samples| samples > FULL as usize)
        {
            return Err(Error::Invalid(format!(
                "expected at most {FULL} heights a side"
            )));
        }
        Ok(Self {
            pyramid: Arc::new(Pyramid::new(grid)),
            facts,
            last: Memo::default(),
        })
    }
}

impl Content for Terrain {
    fn kind(&self) -> PlotKind {
        PlotKind::Terrain
    }

    fn pose(self: Arc<Self>, _: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        let (grid, range) = (&self.pyramid.grid, self.facts.range.unwrap_or_default());
        let rise = if grid.is_to_scale || settings.cell_size.is_some() || range[0] == range[1] {
            1.0
        } else {
            UNSCALED_RELIEF * grid.extent().size().max_element() / (range[1] - range[0])
        };
        let true_scale = settings
            .cell_size
            .map_or(grid.cell, DVec2::from)
            .extend(rise);
        let pyramid = Arc::clone(&self.pyramid);
        let heights = HeightMap {
            pyramid,
            origin: grid.origin.extend(0.0),
            scale: true_scale,
            true_scale,
        };
        Ok(self
            .last
            .get(true_scale, || PosedTerrain::new(heights, range)))
    }

    fn exaggeration(&self, settings: &Settings) -> f64 {
        settings.exaggeration
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        way == DrawAs::Terrain
    }

    fn facts(&self) -> Option<serde_json::Value> {
        Some(self.facts.to_json())
    }

    fn value_names(&self) -> Vec<String> {
        vec![SLOPE.to_owned()]
    }
}

impl PosedTerrain {
    fn new(heights: HeightMap, range: [f64; 2]) -> Self {
        let pyramid = &heights.pyramid;
        let outline = pyramid
            .squares(pyramid.top.saturating_sub(OUTLINE_DEPTH))
            .map(|square| heights.bounds_of(square, &pyramid.summary(square)))
            .filter(|bounds| !bounds.is_empty())
            .flat_map(Aabb::corners)
            .collect();
        // The domain runs on to a power of two, so that every sample is a site of the lattice.
        let domain = [[0.0, f64::from(1_u32 << pyramid.top)]; 2];
        let chart = Arc::new(Chart::new(Box::new(heights.clone()), &domain, SURVEY_ROW));
        Self {
            atlas: Arc::new(Atlas::with_exact_joints(
                vec![chart],
                vec![Default::default()],
            )),
            heights,
            range,
            outline,
            stretched: Memo::default(),
        }
    }

    pub fn tint(quantity: &Quantity, settings: &Settings) -> Result<Option<TerrainColor>> {
        let is_painted = settings.object_color.is_some() || settings.texture.is_some();
        Ok(match quantity {
            Quantity::OwnColor => (!is_painted).then_some(TerrainColor::Elevation),
            Quantity::Height(Axis::Z) => Some(TerrainColor::Elevation),
            Quantity::Height(_) => Some(TerrainColor::Coordinate),
            Quantity::Function(name) if name == SLOPE => Some(TerrainColor::Slope),
            Quantity::Function(name) => return Err(Error::unknown("value", name, [SLOPE])),
            _ => None,
        })
    }

    fn slopes(&self) -> Vec<f64> {
        let [columns, rows] = self.heights.pyramid.grid.dimensions;
        let spread = |count: usize| (0..count).step_by(count.div_ceil(SURVEY_ROW));
        spread(rows)
            .flat_map(|row| spread(columns).map(move |column| (column, row)))
            .filter(|&(column, row)| self.heights.pyramid.grid.height(column, row).is_finite())
            .map(|(column, row)| self.heights.slope(DVec2::new(column as f64, row as f64)))
            .collect()
    }
}

impl Figure for PosedTerrain {
    fn stretched(&self, factors: DVec3) -> Result<Option<Arc<dyn Figure>>> {
        let heights = HeightMap {
            origin: self.heights.origin * factors,
            scale: self.heights.scale * factors,
            ..self.heights.clone()
        };
        Ok(Some(
            self.stretched
                .get(factors, || Self::new(heights, self.range)),
        ))
    }

    fn heights_per_unit(&self) -> f64 {
        self.heights.true_scale.z.recip()
    }

    fn takes_opacity(&self) -> bool {
        true
    }

    fn bounds(&self) -> Aabb {
        self.heights.bounds()
    }

    fn outline(&self) -> Vec<DVec3> {
        self.outline.clone()
    }

    fn defect(&self) -> Option<&'static str> {
        (self.outline.is_empty()).then_some("has no cell with a height at each of its corners")
    }

    fn values(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Values>> {
        Ok(Self::tint(quantity, settings)?.map(|tint| match tint {
            TerrainColor::Elevation => Values {
                label: Some("Height".to_owned()),
                range: Some(self.range),
                ..Values::default()
            },
            TerrainColor::Slope => Values {
                label: Some("Slope (degrees)".to_owned()),
                samples: self.slopes(),
                ..Values::default()
            },
            TerrainColor::Coordinate => Values::default(),
        }))
    }

    fn atlas(&self) -> Option<&Arc<Atlas>> {
        Some(&self.atlas).filter(|_| self.defect().is_none())
    }

    fn readings(&self, point: DVec3) -> Vec<(String, f64)> {
        let (grid, own) = (&self.heights.pyramid.grid, self.heights.unplace(point));
        let place = match grid.degrees {
            Some(degrees) => {
                let shares = own.truncate() * grid.cell / grid.extent().size();
                let at = degrees.lo + shares * degrees.size();
                [("longitude", at.x), ("latitude", at.y)]
            }
            None => [("x", point.x), ("y", point.y)],
        };
        let values = [
            ("height", own.z),
            (SLOPE, self.heights.slope(own.truncate())),
        ];
        let named = |(name, value): (&str, f64)| (name.to_owned(), value);
        place.into_iter().chain(values).map(named).collect()
    }
}

//! Images: filtered once on the device, then drawn as a rectangle.

mod bands;

use std::sync::Arc;

use bands::Bands;
use glam::{DVec2, UVec4, Vec4};
use versine_gpu::{Blend, GraphicsDesc, Topology};

use super::dress::Wardrobe;
use super::{Purpose, Sheet, Stage, Technique};
use crate::Result;
use crate::bounds::Bounds;
use crate::data::picture::{Picture, is_verbatim};
use crate::drawing::{Count, Data, Draw};
use crate::pipelines::{Generated, Recipe};
use crate::scene::Posed;

const PIXELS_BINDING: u32 = 4;

#[derive(Default)]
pub(super) struct Pictures {
    wardrobe: Wardrobe,
    known: Option<Bands>,
}

impl Technique for Pictures {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        let pictures: Vec<Arc<Picture>> = stage.plots.iter().filter_map(Posed::figure).collect();
        self.known.take_if(|known| {
            !known
                .pictures
                .iter()
                .map(Arc::as_ptr)
                .eq(pictures.iter().map(Arc::as_ptr))
        });
        let first = stage
            .plots
            .iter()
            .position(|posed| posed.figure::<Picture>().is_some());
        let Some(shown) = first.filter(|_| stage.purpose == Purpose::Picture) else {
            return Ok(());
        };
        puffin::profile_function!();
        let [width, height] = pictures[0].size;
        let known = self
            .known
            .take()
            .map_or_else(|| Bands::new(stage.gpu, pictures), Ok)?;
        let known = self.known.insert(known);
        known.apply(stage.gpu, &stage.settings.filters, || {
            sheet
                .pipelines
                .compute("picture/filter.comp", &Generated::default())
        })?;

        let mut dress =
            self.wardrobe
                .dress(stage, shown, Vec::new(), Vec4::ZERO, Bounds::EVERYWHERE)?;
        dress.place(
            stage
                .lens
                .offset(DVec2::new(0.0, height.into()).extend(0.0)),
        );
        let (name, blend, switch) = if is_verbatim(stage.plots, stage.settings) {
            ("verbatim image", Blend::Off, Some("VERBATIM"))
        } else {
            (
                "image",
                Blend::Premultiplied,
                stage.paint.scaled[shown].then_some("MAPPED_COLORS"),
            )
        };
        dress
            .generated
            .defines
            .extend(switch.map(|switch| (switch, "1".to_owned())));
        for band in &known.bands {
            let mut dress = dress.clone();
            dress.set_values(&[
                UVec4::new(0, band.rows.start, width, band.rows.end).as_vec4(),
                UVec4::new(0, band.held.start, width, band.held.end).as_vec4(),
            ]);
            dress
                .buffers
                .push((PIXELS_BINDING, Data::Resident(band.result.clone())));
            let recipe = Recipe {
                name,
                files: vec!["picture/band.vert", "picture/band.frag"],
                generated: dress.generated,
                samples: stage.samples,
            };
            let state = GraphicsDesc {
                topology: Topology::TriangleStrip,
                blend,
                ..GraphicsDesc::default()
            };
            sheet.stats.triangles += 2;
            sheet.scene.push(Draw {
                name,
                pipeline: sheet.pipelines.get(recipe, state)?,
                buffers: dress.buffers,
                vertices: None,
                count: Count::Vertices(4),
                instances: 1,
            });
        }
        Ok(())
    }
}

//! Tells a formula's shaders which site places each point of its borders, and gives them the formulas
//! of the other plots that do. See parametric/joints.glsl.

use std::sync::Arc;

use super::Group;
use super::figure::PosedChart;
use super::shaders::position_function;
use super::surfaces::domain_of;
use crate::Result;
use crate::render::bindings::PlotBindings;
use crate::render::cache::FrameCache;
use crate::render::code::CodeCache;
use crate::render::drawing::Data;
use crate::render::technique::FrameContext;
use crate::surface::chart::Atlas;
use crate::surface::tessellation::lattice::{FULL, Rect, Side};

const BORDERS_BINDING: u32 = 4;
const EIGHTH: u32 = FULL / 8;

#[derive(Default)]
pub(super) struct Joints {
    /// The position of each plot that is some other's partner.
    positions: CodeCache,
    tables: FrameCache<BorderTable>,
}

struct BorderTable {
    atlas: Arc<Atlas>,
    chart: usize,
    /// `borders` in joints.glsl.
    entries: Data,
    /// The charts that it calls partners 1, 2 and so on.
    partners: Vec<usize>,
}

impl Joints {
    pub fn end_frame(&mut self) {
        self.tables.end_frame();
    }

    pub fn bind(
        &mut self,
        frame: &FrameContext<'_>,
        group: &Group<'_>,
        chart: usize,
        bindings: &mut PlotBindings,
    ) -> Result<()> {
        let table = self.tables.get(
            |known| Arc::ptr_eq(&known.atlas, &group.atlas) && known.chart == chart,
            || Ok(BorderTable::new(&group.atlas, chart)),
        )?;
        bindings.bind(BORDERS_BINDING, table.entries.clone());
        if table.partners.is_empty() {
            return Ok(());
        }
        let (mut code, mut calls) = (bindings.code.to_string(), String::new());
        for (number, &partner) in (1..).zip(&table.partners) {
            let posed = group.posed(partner);
            let Some(figure) = posed.figure::<PosedChart>() else {
                continue;
            };
            let own = self.positions.get(
                frame,
                posed,
                vec![position_function(
                    &figure.formula,
                    group.atlas.chart(partner).is_wide,
                )],
            )?;
            let domain = bindings.add_values(posed, &[domain_of(group.atlas.chart(partner))])?;
            let first = bindings.add_values(posed, &own.values(posed))?;
            code += &format!(
                "#undef UNIFORM\n#define UNIFORM(i) values[{first} + (i) / 4][(i) % 4]\n\
                 #define chart_position partner_{number}\n{}#undef chart_position\n",
                own.text
            );
            calls += &format!(
                "    if (partner == {number}u) partner_{number}(parameters_in(values[{domain}], site), r);\n"
            );
        }
        code += &format!(
            "vec3 partner_position(uint partner, vec2 site) {{\n    float r[3];\n{calls}    \
             return vec3(r[0], r[1], r[2]);\n}}\n"
        );
        bindings.code = code.into();
        bindings.switch("PARTNERS", true);
        Ok(())
    }
}

impl BorderTable {
    fn new(atlas: &Arc<Atlas>, chart: usize) -> Self {
        let (mut table, mut partners) = (Vec::new(), Vec::new());
        for (side, entry) in Side::ALL
            .into_iter()
            .flat_map(|side| (0..17).map(move |k| (side, k)))
        {
            // One step into an eighth, the image shows both where that starts and which way it runs.
            let site = side.site(entry / 2 * EIGHTH + entry % 2, side.level(Rect::WHOLE));
            let (owner, image) = atlas.first_image(chart, site);
            if owner != chart && !partners.contains(&owner) {
                partners.push(owner);
            }
            let partner = partners
                .iter()
                .position(|&known| known == owner)
                .map_or(0, |k| k + 1);
            let [u, v] = image.map(|coordinate| (coordinate + 1) / EIGHTH);
            let [du, dv] = image.map(|coordinate| (coordinate + 1) % EIGHTH);
            table.push((partner as u32) << 12 | u << 8 | v << 4 | du << 2 | dv);
        }
        Self {
            atlas: Arc::clone(atlas),
            chart,
            entries: Data::of(&table),
            partners,
        }
    }
}

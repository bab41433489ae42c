//! Tells a formula's shaders which site places each point of its borders, and gives them the formulas
//! of the other plots that do. See surface/joints.glsl.

use super::{domain_of, position_routine};
use crate::Result;
use crate::chart::Atlas;
use crate::drawing::Data;
use crate::scene::Group;
use crate::technique::Stage;
use crate::technique::dress::{Dress, Wardrobe};
use crate::tessellation::lattice::{FULL, Rect, Side};

const BORDERS_BINDING: u32 = 4;
const EIGHTH: u32 = FULL / 8;

#[derive(Default)]
pub(super) struct Joints {
    /// The position of each plot that is some other's partner.
    positions: Wardrobe,
}

impl Joints {
    pub fn dress(
        &mut self,
        stage: &Stage<'_>,
        group: &Group<'_>,
        chart: usize,
        dress: &mut Dress,
    ) -> Result<()> {
        let (borders, partners) = borders(&group.atlas, chart);
        dress.buffers.push((BORDERS_BINDING, Data::of(&borders)));
        if partners.is_empty() {
            return Ok(());
        }
        let (mut code, mut calls) = (dress.generated.code.to_string(), String::new());
        for (number, partner) in (1..).zip(partners) {
            let posed = group.posed(partner);
            let formula = (posed.plot.as_function()).and_then(|function| function.formula.as_ref());
            let routines = formula.map(|formula| position_routine(&formula.jet_nodes));
            let Some(own) = self
                .positions
                .code(stage, posed, routines.into_iter().collect())
            else {
                continue;
            };
            let domain = dress.add_values(posed, &[domain_of(group.atlas.chart(partner))])?;
            let first = dress.add_values(posed, &own.values(posed))?;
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
        dress.generated.code = code.into();
        dress.generated.defines.push(("PARTNERS", "1".to_owned()));
        Ok(())
    }
}

/// The table `borders`, and the charts that it calls partners 1, 2 and so on.
fn borders(atlas: &Atlas, chart: usize) -> (Vec<u32>, Vec<usize>) {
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
    (table, partners)
}

//! The uniform blocks of shaders/common, as the CPU fills them.

use std::sync::LazyLock;

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Mat4, UVec4, Vec4};

use super::pipelines::Defines;
use crate::base::lens::Lens;
use crate::{Colormap, Light, Settings};

pub(crate) const VIEW_BINDING: u32 = 0;
pub(crate) const PLOT_BINDING: u32 = 1;
pub(crate) const VALUES_BINDING: u32 = 2;
pub(crate) const COLORMAP_BINDING: u32 = 3;
const COLORMAP_STOPS: usize = 65;

/// `View` in view.glsl.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ViewBlock {
    pub clip_from_offset: Mat4,
    pub tile: Vec4,
    pub target_high: Vec4,
    pub target_low: Vec4,
    pub eye: Vec4,
    pub right: Vec4,
    pub down: Vec4,
    pub forward: Vec4,
    pub up_axis: Vec4,
    pub picture: Vec4,
    pub stretch: Vec4,
    pub material: Vec4,
    pub light_directions: [Vec4; Light::MOST],
    pub light_colors: [Vec4; Light::MOST],
}

/// `Plot` in plot.glsl.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PlotBlock {
    pub domain: Vec4,
    pub origin: Vec4,
    pub clip_lo: Vec4,
    pub clip_hi: Vec4,
    pub color: Vec4,
    pub scale: Vec4,
    pub counts: UVec4,
    pub material: Vec4,
}

impl ViewBlock {
    pub fn new(lens: &Lens, settings: &Settings) -> Self {
        let high = lens.target.as_vec3();
        let distance = lens.target_distance;
        let pixel = lens.scale_at(distance).recip();
        let spreading = if lens.perspective {
            distance.recip()
        } else {
            0.0
        };
        let mut block = Self {
            clip_from_offset: lens.clip_from_offset().as_mat4(),
            tile: Vec4::new(1.0, 1.0, 0.0, 0.0),
            up_axis: lens.up.frame()[2].as_vec3().extend(0.0),
            target_high: high.extend(0.0),
            target_low: (lens.target - high.as_dvec3()).as_vec3().extend(0.0),
            eye: if lens.perspective {
                lens.offset(lens.eye).extend(1.0)
            } else {
                -lens.axis(2).as_vec3().extend(0.0)
            },
            right: (lens.axis(0) * pixel).extend(pixel).as_vec4(),
            down: (lens.axis(1) * -pixel).extend(spreading).as_vec4(),
            forward: lens.axis(2).extend(lens.depths[0] - distance).as_vec4(),
            picture: lens
                .size
                .as_vec2()
                .extend(settings.overlay_scale as f32)
                .extend(0.0),
            stretch: lens.stretch.as_vec3().extend(0.0),
            material: material(settings),
            ..Self::zeroed()
        };
        for (k, light) in settings.lights.iter().take(Light::MOST).enumerate() {
            block.light_directions[k] = match light.position {
                Some(place) => lens.reach_to(place.into()).as_vec3().extend(1.0),
                None => light_direction(lens, light).as_vec3().extend(0.0),
            };
            block.light_colors[k] = strength(light);
        }
        block
    }
}

fn material(settings: &Settings) -> Vec4 {
    glam::DVec4::new(
        settings.ambient,
        settings.diffuse,
        settings.specular,
        settings.shininess,
    )
    .as_vec4()
}

fn strength(light: &Light) -> Vec4 {
    let color = Vec4::from(light.color.to_floats());
    color * color
}

/// The number of lights, and constants for the material and the lights' colours while they are the
/// default ones. Lavapipe takes over twenty instructions to read each number of a uniform.
pub(crate) fn lighting_defines(settings: &Settings) -> Defines {
    static USUAL: LazyLock<Settings> = LazyLock::new(Settings::default);
    let colors = |settings: &Settings| settings.lights.iter().map(strength).collect::<Vec<_>>();
    let mut defines = vec![("LIGHTS", settings.lights.len().to_string())];
    if settings.lights.iter().any(|light| light.position.is_some()) {
        defines.push(("POINT_LIGHTS", "1".to_owned()));
    }
    if material(settings) == material(&USUAL) && colors(settings) == colors(&USUAL) {
        let spelt = |own: Vec4| format!("vec4({:?}, {:?}, {:?}, {:?})", own.x, own.y, own.z, own.w);
        let lights: Vec<String> = colors(settings).into_iter().map(spelt).collect();
        defines.push(("MATERIAL", spelt(material(settings))));
        defines.push(("LIGHT_COLORS", format!("vec4[]({})", lights.join(", "))));
    }
    defines
}

/// The unit vector from the target toward a light.
pub(crate) fn light_direction(lens: &Lens, light: &Light) -> DVec3 {
    if let Some(place) = light.position {
        return lens.reach_to(place.into()).normalize_or(-lens.axis(2));
    }
    let [right, up, backward] = light.direction;
    (lens.to_view.transpose() * DVec3::new(right, up, -backward)).normalize_or_zero()
}

/// `Colormap` in shading.glsl.
pub(crate) fn colormap_stops(colormap: Colormap) -> [[f32; 4]; COLORMAP_STOPS] {
    std::array::from_fn(|k| {
        colormap
            .at(k as f64 / (COLORMAP_STOPS - 1) as f64)
            .to_floats()
    })
}

#[cfg(test)]
mod tests {
    use std::mem::offset_of;

    use super::*;
    use crate::ShaderFiles;
    use crate::render::pipelines::Generated;

    macro_rules! offsets {
        ($block:ty: $($field:ident)+) => { (vec![$((stringify!($field).to_owned(), offset_of!($block, $field))),+], size_of::<$block>()) };
    }

    #[test]
    fn blocks_are_laid_out_as_the_shaders_read_them() {
        let defines = [
            ("VALUE_VECTORS", "1"),
            ("LIGHTS", "1"),
            ("DEGREE_U", "1"),
            ("DEGREE_V", "1"),
            ("RATIONAL", "false"),
        ];
        let generated = Generated {
            defines: defines.map(|(name, value)| (name, value.to_owned())).into(),
            ..Generated::default()
        };
        let shader = ShaderFiles::default()
            .compile("parametric/shade.frag", &generated)
            .unwrap();
        let reflected = |binding: u32| {
            let block = &shader.reflection().binding(binding).unwrap().block;
            (
                block
                    .members
                    .iter()
                    .map(|member| (member.name.clone(), member.offset as usize))
                    .collect(),
                block.size as usize,
            )
        };
        assert_eq!(
            reflected(VIEW_BINDING),
            offsets!(ViewBlock: clip_from_offset tile target_high target_low eye right down forward up_axis picture stretch material light_directions light_colors)
        );
        assert_eq!(
            reflected(PLOT_BINDING),
            offsets!(PlotBlock: domain origin clip_lo clip_hi color scale counts material)
        );
        assert_eq!(
            reflected(COLORMAP_BINDING).1,
            size_of_val(&colormap_stops(Colormap::Gray))
        );
    }
}

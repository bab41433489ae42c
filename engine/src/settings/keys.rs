//! The name, help, reader and writer of every setting: the one list behind flags and `view` blocks.

use std::fmt::Display;

use super::fields;
use super::parse::{self, optional, switch, whole, within};
use super::reading;
use super::{Coloring, Culling, Reductions, Settings};
use crate::{Color, Error, Result};

/// A setting, as flags and `view` blocks name it.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    /// The flag without its dashes. A `view` block has `_` for `-`.
    pub name: &'static str,
    /// The form of its value. Empty for a switch, which takes `true` or `false`.
    pub form: &'static str,
    /// What it does, in a line.
    pub help: &'static str,
    read: fn(&mut Settings, &str) -> Result<()>,
    /// The value as a `view` block spells it.
    pub(super) write: fn(&Settings) -> String,
}

macro_rules! keys {
    ($($name:literal $form:literal $help:literal: |$into:ident, $text:ident| $read:expr, |$from:ident| $write:expr;)+) => {
        &[$(Key {
            name: $name,
            form: $form,
            help: $help,
            read: |$into, $text| {
                $read;
                Ok(())
            },
            write: |$from| $write.to_string(),
        }),+]
    };
}

const CULLS: [&str; 2] = ["frustum", "backface"];
const REDUCTIONS: [&str; 3] = ["distance", "silhouette", "light"];

const KEYS: &[Key] = keys! {
    "size" "WxH" "Picture size in pixels [default: 1280x720]":
        |s, t| s.size = parse::size(t)?, |s| list(s.size);
    "eye" "X,Y,Z" "Where the camera stands [default: fitted to the scene]":
        |s, t| s.eye = optional(t, parse::point)?, |s| auto(s.eye.map(vec3));
    "target" "X,Y,Z" "What the camera looks at [default: the scene's centre]":
        |s, t| s.target = optional(t, parse::point)?, |s| auto(s.target.map(vec3));
    "up" "x|y|z" "The axis that points up [default: y for charts, z for graphs and equations]":
        |s, t| s.up = optional(t, str::parse)?, |s| auto(s.up);
    "fov" "DEG" "Vertical field of view [default: 45]":
        |s, t| s.fov = within(t, 1e-5..=179.0)?, |s| s.fov;
    "projection" "perspective|orthographic" "How space maps to the picture [default: perspective]":
        |s, t| s.projection = t.parse()?, |s| s.projection;
    "set" "NAME=VALUE" "The value of a slider; repeats":
        |s, t| s.sliders.extend(parse::assignments(t, parse::number)?), |s| record(&s.sliders);
    "range" "NAME=LO:HI" "The range of an argument or slider, or where a graph's z is cut; repeats":
        |s, t| s.ranges.extend(parse::assignments(t, parse::range)?),
        |s| record(s.ranges.iter().map(|(name, range)| (name, list(range))));
    "hide" "LIST" "Plots to leave out, by index from 0":
        |s, t| s.hidden = parse::items(t).map(|item| Ok(whole(item, 0..=u32::MAX)? as usize)).collect::<Result<_>>()?,
        |s| list(&s.hidden);
    "as" "TECHNIQUE" "Draw the inputs that allow it this way: implicit, sdf, revolution, terrain, points, image, flow, volume or field [default: from the input]":
        |s, t| s.draw_as = optional(t, str::parse)?, |s| auto(s.draw_as);
    "angle" "DEG" "How far surfaces of revolution turn [default: from the plot, or 360]":
        |s, t| s.angle = optional(t, |t| within(t, 0.001..=360.0))?, |s| auto(s.angle);
    "array" "NAME" "The array or column of a data file to show [default: the first]":
        |s, t| s.array = optional(t, |t| Ok(t.trim().to_owned()))?, |s| auto(s.array.as_ref().map(escaped));
    "columns" "LIST" "Names for the columns of a table, such as x,y,z,_,heat; _ leaves one out [default: from the header]":
        |s, t| s.columns = reading::columns(t), |s| list(s.columns.iter().map(escaped));
    "delimiter" "comma|semicolon|tab|space|bar" "What parts the cells of a table [default: from the file]":
        |s, t| s.delimiter = optional(t, reading::delimiter)?, |s| auto(s.delimiter.map(reading::mark_name));
    "decimal" "point|comma" "The decimal mark of a table [default: from the file]":
        |s, t| s.decimal = optional(t, reading::decimal)?, |s| auto(s.decimal.map(reading::mark_name));
    "flow-range" "MAX|LO:HI|ULO:UHI,VLO:VHI" "What no colour and full colour stand for in a red-green flow image":
        |s, t| s.flow_range = optional(t, reading::flow_range)?, |s| auto(s.flow_range.map(|range| list(range.concat())));
    "path" "tessellation|geometry|uniform" "The GPU stages that make the triangles [default: tessellation]":
        |s, t| s.path = t.parse()?, |s| s.path;
    "planner" "gpu|cpu" "Who decides levels and culling [default: gpu]":
        |s, t| s.planner = t.parse()?, |s| s.planner;
    "measure" "pixel|curvature|area|volume" "What sets the levels [default: pixel]":
        |s, t| s.measure = t.parse()?, |s| s.measure;
    "tolerance" "PX" "The largest error on screen [default: 0.5]":
        |s, t| s.tolerance = within(t, 0.01..=1000.0)?, |s| s.tolerance;
    "threshold" "T" "The threshold of the curvature, area and volume measures":
        |s, t| s.threshold = optional(t, |t| within(t, 1e-12..=1e6))?, |s| auto(s.threshold);
    "exponent" "ALPHA" "The power of the curvature in the curvature measure [default: 0.3]":
        |s, t| s.exponent = within(t, 0.01..=4.0)?, |s| s.exponent;
    "far" "RADII" "With the distance reduction, nothing further is refined [default: 50]":
        |s, t| s.far = within(t, 0.0..=1e9)?, |s| s.far;
    "grid" "N|NUxNV" "Cells of the uniform path, or patches of the other three measures; a list gives one per chart [default: automatic]":
        |s, t| s.grid = parse::grids(t)?, |s| list(s.grid.iter().map(|[u, v]| format!("\"{u}x{v}\"")));
    "segments" "N" "Segments in each curve of a formula and each span of a spline [default: by the tolerance]":
        |s, t| s.segments = optional(t, |t| whole(t, 1..=8192))?, |s| auto(s.segments);
    "cull" "LIST" "frustum, backface or none [default: frustum, and backface on plots marked closed]":
        |s, t| s.cull = optional(t, |t| parse::flags(t, CULLS))?.map(|[frustum, backface]| Culling { frustum, backface }),
        |s| auto(s.cull.map(|cull| chosen(CULLS, [cull.frustum, cull.backface])));
    "reduce" "LIST" "distance, silhouette, light or none, for the other three measures [default: all]":
        |s, t| s.reductions = parse::flags(t, REDUCTIONS).map(|[distance, silhouette, light]| Reductions { distance, silhouette, light })?,
        |s| chosen(REDUCTIONS, [s.reductions.distance, s.reductions.silhouette, s.reductions.light]);
    "method" "interval|gradient|sphere" "How rays find implicit surfaces [default: interval, and sphere for distance functions]":
        |s, t| s.method = optional(t, str::parse)?, |s| auto(s.method);
    "normals" "exact|tetrahedron|central" "The normals of implicit surfaces [default: exact]":
        |s, t| s.normals = t.parse()?, |s| s.normals;
    "shadows" "" "Soft shadows on implicit surfaces [default: on distance functions]":
        |s, t| s.shadows = optional(t, switch)?, |s| auto(s.shadows);
    "occlusion" "" "Ambient occlusion on implicit surfaces [default: on distance functions]":
        |s, t| s.occlusion = optional(t, switch)?, |s| auto(s.occlusion);
    "exaggeration" "FACTOR" "The factor on the heights of terrain [default: 1]":
        |s, t| s.exaggeration = within(t, 1e-6..=1e9)?, |s| s.exaggeration;
    "cell-size" "DX[,DY]" "The size of terrain's cells in the unit of its heights [default: from the file]":
        |s, t| s.cell_size = optional(t, reading::cell_size)?, |s| auto(s.cell_size.map(list));
    "contours" "" "Draw contours on terrain, about as many as --levels says":
        |s, t| s.contours = switch(t)?, |s| s.contours;
    "contour-interval" "HEIGHT" "Draw contours on terrain, this far apart":
        |s, t| s.contour_interval = optional(t, |t| within(t, 1e-12..=1e12))?, |s| auto(s.contour_interval);
    "crease-angle" "DEG" "Faces of a mesh that meet at a larger angle get a sharp edge; 0 is flat, 180 smooth [default: 40]":
        |s, t| s.mesh.crease_angle = within(t, 0.0..=180.0)?, |s| s.mesh.crease_angle;
    "faces" "N" "Draw each mesh with at most N triangles [default: all]":
        |s, t| s.mesh.faces = optional(t, |t| whole(t, 1..=u32::MAX))?, |s| auto(s.mesh.faces);
    "refine" "" "Choose the triangles of meshes by the view and the tolerance":
        |s, t| s.mesh.refine = switch(t)?, |s| s.mesh.refine;
    "hull-faces" "N" "Draw a translucent hull of at most N triangles around each mesh":
        |s, t| s.mesh.hull_faces = optional(t, |t| whole(t, 4..=u32::MAX))?, |s| auto(s.mesh.hull_faces);
    "hull-priority" "exact|fast" "The order of that hull's collapses [default: exact]":
        |s, t| s.mesh.hull_priority = t.parse()?, |s| s.mesh.hull_priority;
    "point-size" "PX" "The diameter of points [default: by their number]":
        |s, t| s.point_size = optional(t, |t| within(t, 1.0..=1000.0))?, |s| auto(s.point_size);
    "size-by" "COLUMN" "The column that sets the size of each point":
        |s, t| s.size_by = optional(t, |t| Ok(t.trim().to_owned()))?, |s| auto(s.size_by.as_ref().map(escaped));
    "keep" "LO:HI" "Draw only the points whose value lies within these limits; either may be left out":
        |s, t| s.keep = optional(t, reading::limits)?, |s| auto(s.keep.map(list));
    "filter" "NAME[=AMOUNT],..." "negative, edges, brightness, contrast, sharpen or blend, applied to images in order; repeats":
        |s, t| super::filter::extend(&mut s.filters, t)?, |s| list(s.filters.iter().map(quoted));
    "transfer" "VALUE,OPACITY[,COLOUR];..." "The transfer function of volumes [default: clear at the commonest value]":
        |s, t| s.volume.transfer = fields::transfer(t)?, |s| list(s.volume.transfer.iter().map(fields::transfer_parts).map(list));
    "density" "D" "The extinction of volumes per model unit, at opacity 1 [default: from the data]":
        |s, t| s.volume.density = optional(t, |t| within(t, 0.0..=1e20))?, |s| auto(s.volume.density);
    "volume-shading" "" "Light volumes by their gradient":
        |s, t| s.volume.shading = switch(t)?, |s| s.volume.shading;
    "sampling" "N" "Samples per cell along a ray through a volume [default: 1]":
        |s, t| s.volume.sampling = within(t, 0.1..=16.0)?, |s| s.volume.sampling;
    "iso" "LIST" "The values of up to four isosurfaces":
        |s, t| s.volume.isovalues = fields::isovalues(t)?, |s| list(&s.volume.isovalues);
    "slice" "PLANES" "Up to four planes through a volume or a field, such as x,z=2.5 or NX,NY,NZ[,OFFSET];...":
        |s, t| s.volume.slices = fields::planes(t)?, |s| list(s.volume.slices.iter().map(fields::plane_parts).map(list));
    "cut" "PLANES" "Up to four planes that remove the side of a volume that they face, such as -y":
        |s, t| s.volume.cuts = fields::planes(t)?, |s| list(s.volume.cuts.iter().map(fields::plane_parts).map(list));
    "resolution" "N" "Samples along the formula of a volume or a vector field [default: 128 for volumes, 512 in the plane]":
        |s, t| s.volume.resolution = optional(t, |t| whole(t, 2..=2048))?, |s| auto(s.volume.resolution);
    "integrator" "rk4|euler|adaptive-euler" "How vector fields are followed [default: rk4]":
        |s, t| s.flow.integrator = t.parse()?, |s| quoted(s.flow.integrator);
    "lic-kernel" "hann|box" "The weights of line integral convolution [default: hann]":
        |s, t| s.flow.kernel = t.parse()?, |s| s.flow.kernel;
    "lic-length" "PX" "The length of its kernel [default: 50]":
        |s, t| s.flow.kernel_length = within(t, 1.0..=1000.0)?, |s| s.flow.kernel_length;
    "lic-image" "FILE" "A PNG or JPEG image to convolve [default: noise]":
        |s, t| s.flow.image = optional(t, |t| Ok(t.into()))?, |s| auto(s.flow.image.as_deref().map(quoted_path));
    "seed" "N" "Decides the noise, and where streamlines and particles start [default: 0]":
        |s, t| s.flow.seed = whole(t, 0..=u32::MAX)?, |s| s.flow.seed;
    "flow-count" "N" "About how many arrows, streamlines or particles there are [default: by the technique]":
        |s, t| s.flow.count = optional(t, |t| whole(t, 1..=100_000))?, |s| auto(s.flow.count);
    "flow-length" "PERCENT" "Their length, in percent of the field's diagonal [default: by the technique]":
        |s, t| s.flow.length = optional(t, |t| within(t, 0.01..=10_000.0))?, |s| auto(s.flow.length);
    "flow-width" "PX" "The width of streamlines and particles, and the grain of the noise [default: 2, 4 and 1.5]":
        |s, t| s.flow.width = optional(t, |t| within(t, 0.5..=100.0))?, |s| auto(s.flow.width);
    "flow-starts" "X,Y[,Z];..." "Where arrows, streamlines or particles start [default: spread evenly]":
        |s, t| s.flow.starts = fields::starts(t)?, |s| list(s.flow.starts.iter().map(list));
    "color" "WHAT" "solid, gaussian, mean, area, height, density, error, or a function's name [default: solid]":
        |s, t| s.coloring = Coloring::named(t.trim()), |s| s.coloring.name();
    "colormap" "NAME" "viridis, magma, inferno, plasma, cividis, turbo, gray, blue-red, purple-orange or spectral":
        |s, t| s.colormap = optional(t, str::parse)?, |s| auto(s.colormap.map(quoted));
    "color-range" "LO:HI" "The values at the ends of the colour bar [default: automatic]":
        |s, t| s.color_range = optional(t, parse::range)?, |s| auto(s.color_range.map(list));
    "object-color" "COLOUR" "The colour of plots that name none: a name, #rrggbb, or R,G,B from 0 to 1":
        |s, t| s.object_color = optional(t, str::parse::<Color>)?, |s| auto(s.object_color.map(quoted));
    "texture" "FILE" "A PNG or JPEG image to lay on every parametric surface [default: from the plot]":
        |s, t| s.texture = optional(t, |t| Ok(t.into()))?, |s| auto(s.texture.as_deref().map(quoted_path));
    "texture-repeat" "U,V" "How often textures repeat along u and v [default: 1,1]":
        |s, t| s.texture_repeat = parse::repeats(t)?, |s| list(s.texture_repeat);
    "background" "COLOUR|transparent" "The colour behind the scene":
        |s, t| s.background = t.parse()?, |s| quoted(s.background);
    "ambient" "K" "Phong's ambient coefficient [default: 0.1]":
        |s, t| s.ambient = within(t, 0.0..=10.0)?, |s| s.ambient;
    "diffuse" "K" "Phong's diffuse coefficient [default: 0.85]":
        |s, t| s.diffuse = within(t, 0.0..=10.0)?, |s| s.diffuse;
    "specular" "K" "Phong's specular coefficient [default: 0.3]":
        |s, t| s.specular = within(t, 0.0..=10.0)?, |s| s.specular;
    "shininess" "N" "Phong's exponent [default: 40]":
        |s, t| s.shininess = within(t, 1.0..=10_000.0)?, |s| s.shininess;
    "lights" "X,Y,Z[,COLOUR];..." "Directions of up to four lights: right, up, toward the viewer":
        |s, t| s.lights = parse::lights(t)?,
        |s| list(s.lights.iter().map(|light| list(light.direction.iter().map(f64::to_string).chain([quoted(light.color)]))));
    "msaa" "N" "Samples per pixel [default: 4, and 1 on a software device]":
        |s, t| s.msaa = optional(t, |t| whole(t, 1..=64))?, |s| auto(s.msaa);
    "wireframe" "" "Draw the edges of the triangles":
        |s, t| s.wireframe = switch(t)?, |s| s.wireframe;
    "vectors" "" "Draw the tangent, bitangent and normal at each vertex":
        |s, t| s.vectors = switch(t)?, |s| s.vectors;
    "control-net" "" "Draw the control points of splines and the lines between them":
        |s, t| s.control_net = switch(t)?, |s| s.control_net;
    "axes" "" "Draw axes with ticks [default: only in the window]":
        |s, t| s.axes = optional(t, switch)?, |s| auto(s.axes);
    "legend" "" "Draw the colour bar, where colour shows a value [default: true]":
        |s, t| s.legend = switch(t)?, |s| s.legend;
    "parameter-lines" "N" "Draw N parameter lines each way":
        |s, t| s.parameter_lines = whole(t, 0..=1000)?, |s| s.parameter_lines;
    "critical-points" "" "Mark where tetrahedral fields are zero":
        |s, t| s.flow.critical_points = switch(t)?, |s| s.flow.critical_points;
    "morse" "height|FUNCTION" "Draw level curves and mark critical points":
        |s, t| s.morse = parse::items(t).next().map(str::to_owned), |s| s.morse.as_deref().unwrap_or("none");
    "levels" "N" "About how many level curves there are [default: 20]":
        |s, t| s.levels = whole(t, 1..=1000)?, |s| s.levels;
    "overlay-scale" "FACTOR" "The size of text and lines [default: 1]":
        |s, t| s.overlay_scale = within(t, 0.25..=32.0)?, |s| s.overlay_scale;
};

impl Settings {
    /// Every setting that has a flag.
    pub fn keys() -> &'static [Key] {
        KEYS
    }

    /// Sets one setting from text, as its flag would: `settings.set("eye", "4,3,5")`.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let flag = name.replace('_', "-");
        let Some(key) = KEYS.iter().find(|key| key.name == flag) else {
            return Err(Error::unknown(
                "setting",
                name,
                KEYS.iter().map(|key| key.name),
            ));
        };
        (key.read)(self, value).map_err(|error| Error::Invalid(format!("{name}: {error}")))
    }

    /// Holds fields that a program set directly to the limits of their flags.
    pub(crate) fn validate(&self) -> Result<()> {
        let (defaults, mut scratch) = (Self::default(), Self::default());
        let changed = KEYS
            .iter()
            .map(|key| (key, (key.write)(self)))
            .filter(|(key, text)| *text != (key.write)(&defaults));
        changed
            .into_iter()
            .try_for_each(|(key, text)| scratch.set(key.name, &as_flag(&text)))
    }
}

/// From a value as the writers above spell it to the same as a flag.
fn as_flag(written: &str) -> String {
    let nested = written.replace("], ", ";");
    let separated = if written.starts_with('{') && !written.contains('[') {
        nested.replace(',', ";")
    } else {
        nested
    };
    separated
        .replace("vec3(", "")
        .replace(':', "=")
        .replace(['[', ']', '{', '}', ')', '"'], "")
}

fn auto(value: Option<impl Display>) -> String {
    value.map_or_else(|| "auto".to_owned(), |value| value.to_string())
}

fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ")
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("[{}]", joined(items))
}

fn vec3(point: [f64; 3]) -> String {
    format!("vec3({})", joined(point))
}

fn quoted(text: impl Display) -> String {
    format!("\"{text}\"")
}

fn quoted_path(path: &std::path::Path) -> String {
    escaped(path.to_string_lossy())
}

fn escaped(text: impl AsRef<str>) -> String {
    quoted(text.as_ref().replace('\\', "\\\\").replace('"', "\\\""))
}

fn record(entries: impl IntoIterator<Item = (impl Display, impl Display)>) -> String {
    format!(
        "{{ {} }}",
        joined(
            entries
                .into_iter()
                .map(|(name, value)| format!("{name}: {value}"))
        )
    )
}

fn chosen<const N: usize>(names: [&str; N], on: [bool; N]) -> String {
    list(
        names
            .into_iter()
            .zip(on)
            .filter_map(|(name, on)| on.then_some(name)),
    )
}

//! The keys that bear on every kind of plot. Each kind lists its own.

use std::collections::{BTreeMap, BTreeSet};

use super::format::{
    Auto, Format, Interval, Switch, Vector, WholeNumber, Within, Word, check_count, joined, list,
    quoted,
};
use super::key::keys;
use super::parse::{check_numbers, items, number};
use super::scale::ScaleFormat;
use crate::{Color, Coloring, Error, Key, Light, Result};

/// The longest side of a picture.
const LONGEST_SIDE: u32 = 65_536;
/// The most pixels in a picture: one gibibyte.
const MOST_PIXELS: u64 = 1 << 28;

/// The limits of Phong's three coefficients and of his exponent, for a scene and for one plot.
pub(crate) const REFLECTANCE: Within = Within(0.0, 10.0);
pub(crate) const SHININESS: Within = Within(1.0, 10_000.0);
/// Those of the width of a stroke and the size of a mark, in pixels.
pub(crate) const PIXELS: Within = Within(0.1, 200.0);

/// The camera, and what it sees.
pub(crate) const VIEW_KEYS: &[Key] = keys! {
    "size" "WxH" "Picture size in pixels [default: 1280x720]":
        size, Size;
    "eye" "X,Y,Z" "The position of the camera [default: fitted to the scene]":
        eye, Auto(Vector);
    "target" "X,Y,Z" "The point in the middle of the picture [default: the scene's centre]":
        target, Auto(Vector);
    "up" "x|y|z" "The axis that points up [default: y for the charts of sources, z for all else]":
        up, Auto(Word::Bare);
    "fov" "DEG" "Vertical field of view [default: 45]":
        fov, Within(1e-5, 179.0);
    "projection" "perspective|orthographic" "How space maps to the picture [default: perspective]":
        projection, Word::Bare;
    "scale" "X,Y,Z|auto|equal" "How the picture stretches the axes [default: auto for graphs while the camera is fitted, or else equal]":
        scale, ScaleFormat;
    "box" "fit|fixed" "The box of an equation without ranges: fitted to its surface, or from -5 to 5 [default: fit while the camera is fitted]":
        box_rule, Auto(Word::Bare);
    "set" "NAME=VALUE" "The value of a slider; repeats":
        sliders, Named(Number);
    "range" "NAME=LO:HI" "The range of an argument or slider, or where a graph's z is cut; repeats":
        ranges, Named(Interval);
    "hide" "LIST" "Plots to leave out, by index from 0":
        hidden, Indices;
    "as" "TECHNIQUE" "Draw the inputs that allow it this way: implicit, sdf, revolution, terrain, points, image, flow, volume or field [default: from the input]":
        draw_as, Auto(Word::Bare);
};

/// Colour, light and overlays.
pub(crate) const APPEARANCE_KEYS: &[Key] = keys! {
    "color" "WHAT" "solid, gaussian, mean, area, height, density, error, patch-level, patch-id, patch-test, or a function's name [default: solid]":
        coloring, ColorBy;
    "colormap" "NAME" "viridis, magma, inferno, plasma, cividis, turbo, gray, blue-red, purple-orange or spectral":
        colormap, Auto(Word::Quoted);
    "color-range" "LO:HI" "The values at the ends of the colour bar [default: automatic]":
        color_range, Auto(Interval);
    "object-color" "COLOUR" "The colour of plots that name none: a name, #rrggbb, or R,G,B from 0 to 1":
        object_color, Auto(Word::Quoted);
    "opacity" "A" "The opacity of surfaces, equations and meshes that set none, from 0 to 1 [default: 1]":
        opacity, Within(0.0, 1.0);
    "background" "COLOUR|transparent" "The colour behind the scene":
        background, Word::Quoted;
    "ambient" "K" "Phong's ambient coefficient [default: 0.1]":
        ambient, REFLECTANCE;
    "diffuse" "K" "Phong's diffuse coefficient [default: 0.85]":
        diffuse, REFLECTANCE;
    "specular" "K" "Phong's specular coefficient [default: 0.3]":
        specular, REFLECTANCE;
    "shininess" "N" "Phong's exponent [default: 40]":
        shininess, SHININESS;
    "lights" "[at] X,Y,Z[,COLOUR];..." "Up to four lights: directions as right, up and toward the viewer, or after `at` places in the scene":
        lights, Lights;
    "msaa" "N" "Samples per pixel [default: 4, and 1 on a software device]":
        msaa, Auto(WholeNumber(1, 64));
    "triangles" "solid|wire|points" "What is drawn of each triangle [default: solid]":
        triangles, Word::Bare;
    "wireframe" "" "Draw the edges of the triangles":
        wireframe, Switch;
    "vectors" "" "Draw the tangent, bitangent and normal at each vertex":
        vectors, Switch;
    "axes" "" "Draw axes with ticks [default: only in the window]":
        axes, Auto(Switch);
    "legend" "" "Draw the colour bar, where colour shows a value [default: true]":
        legend, Switch;
    "parameter-lines" "N" "Draw N parameter lines each way":
        parameter_lines, WholeNumber(0, 1000);
    "morse" "height|FUNCTION" "Draw level curves and mark critical points":
        morse, FunctionName;
    "levels" "N" "About how many level curves there are [default: 20]":
        levels, WholeNumber(1, 1000);
    "overlay-scale" "FACTOR" "The size of text and lines [default: 1]":
        overlay_scale, Within(0.25, 32.0);
};

struct Size;

impl Size {
    const SIDE: WholeNumber = WholeNumber(1, LONGEST_SIDE);
}

impl Format<[u32; 2]> for Size {
    fn parse(&self, text: &str) -> Result<[u32; 2]> {
        let sides = text.split_once(['x', 'X', '×', ',']);
        let (width, height) = sides.ok_or_else(|| Error::expected("WIDTHxHEIGHT", text))?;
        Ok([Self::SIDE.parse(width)?, Self::SIDE.parse(height)?])
    }

    fn check(&self, size @ &[width, height]: &[u32; 2]) -> Result<()> {
        size.iter().try_for_each(|side| Self::SIDE.check(side))?;
        let refuse = || {
            Error::expected(
                &format!("at most {MOST_PIXELS} pixels"),
                &format!("{width}x{height}"),
            )
        };
        let fits = u64::from(width) * u64::from(height) <= MOST_PIXELS;
        fits.then_some(()).ok_or_else(refuse)
    }

    fn write(&self, size: &[u32; 2]) -> String {
        list(size)
    }
}

struct Number;

impl Format<f64> for Number {
    fn parse(&self, text: &str) -> Result<f64> {
        number(text)
    }

    fn check(&self, value: &f64) -> Result<()> {
        check_numbers([value])
    }

    fn write(&self, value: &f64) -> String {
        value.to_string()
    }
}

/// `NAME=VALUE`, or several between semicolons. Each flag adds to those before it.
struct Named<F>(F);

impl<T: Clone, F: Format<T>> Format<BTreeMap<String, T>> for Named<F> {
    fn parse(&self, text: &str) -> Result<BTreeMap<String, T>> {
        let assignment = |item: &str| {
            let parts = item.split_once('=');
            let (name, value) = parts.ok_or_else(|| Error::expected("NAME=VALUE", item))?;
            Ok((name.trim().to_owned(), self.0.parse(value)?))
        };
        let given = text.split(';').filter(|item| !item.trim().is_empty());
        given.map(assignment).collect()
    }

    fn check(&self, entries: &BTreeMap<String, T>) -> Result<()> {
        entries.values().try_for_each(|value| self.0.check(value))
    }

    fn write(&self, entries: &BTreeMap<String, T>) -> String {
        let entry = |(name, value)| format!("{name}: {}", self.0.write(value));
        format!("{{ {} }}", joined(entries.iter().map(entry)))
    }

    fn combine(
        &self,
        earlier: &BTreeMap<String, T>,
        given: BTreeMap<String, T>,
    ) -> BTreeMap<String, T> {
        earlier.clone().into_iter().chain(given).collect()
    }
}

struct Indices;

impl Format<BTreeSet<usize>> for Indices {
    fn parse(&self, text: &str) -> Result<BTreeSet<usize>> {
        let index = |item| Ok(WholeNumber(0, u32::MAX).parse(item)? as usize);
        items(text).map(index).collect()
    }

    fn write(&self, indices: &BTreeSet<usize>) -> String {
        list(indices)
    }
}

struct ColorBy;

impl Format<Coloring> for ColorBy {
    fn parse(&self, text: &str) -> Result<Coloring> {
        Ok(Coloring::named(text.trim()))
    }

    fn write(&self, coloring: &Coloring) -> String {
        match coloring.name() {
            name if name.contains('-') && coloring.shows_triangles() => quoted(name),
            name => name.to_owned(),
        }
    }
}

/// A name, or `none`.
struct FunctionName;

impl Format<Option<String>> for FunctionName {
    fn parse(&self, text: &str) -> Result<Option<String>> {
        Ok(items(text).next().map(str::to_owned))
    }

    fn write(&self, name: &Option<String>) -> String {
        name.as_deref().unwrap_or("none").to_owned()
    }
}

struct Lights;

impl Format<Vec<Light>> for Lights {
    fn parse(&self, text: &str) -> Result<Vec<Light>> {
        let light = |item: &str| {
            let place = item
                .trim()
                .strip_prefix("at")
                .map(|rest| rest.trim_start_matches([' ', ',']));
            let parts: Vec<&str> = place.unwrap_or(item).splitn(4, ',').collect();
            let numbers = Vector.parse(&parts[..parts.len().min(3)].join(","))?;
            let color = parts
                .get(3)
                .map_or(Ok(Color::WHITE), |color| color.parse())?;
            Ok(if place.is_some() {
                Light::at(numbers, color)
            } else {
                Light::new(numbers, color)
            })
        };
        let listed = text
            .split(';')
            .filter(|item| !matches!(item.trim(), "" | "none"));
        listed.map(light).collect()
    }

    fn check(&self, lights: &Vec<Light>) -> Result<()> {
        check_count(lights.len(), Light::MOST, "lights")?;
        check_numbers(
            lights
                .iter()
                .flat_map(|light| light.position.as_ref().unwrap_or(&light.direction)),
        )
    }

    fn write(&self, lights: &Vec<Light>) -> String {
        let light = |own: &Light| match own.position {
            Some(place) => format!("[\"at\", {}, {}]", joined(place), quoted(own.color)),
            None => format!("[{}, {}]", joined(own.direction), quoted(own.color)),
        };
        list(lights.iter().map(light))
    }
}

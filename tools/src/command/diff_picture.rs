//! The picture of `versine diff`: its flags, and a mesh coloured by its distance from another.

use std::path::Path;

use anyhow::Result;
use versine_engine::{Axis, Coloring, Colormap, Scene, Settings};
use versine_formats::mesh::{MeshFormat, Property, Values, WriteOptions};
use versine_geometry::mesh::{Bvh, TriangleMesh, vertex_distances};

use crate::cli::DeviceArgs;
use crate::output::{extension, note, say};
use crate::write_atomically;

/// A coarse mesh is cut into up to so many triangles, as its faces stray further than its vertices.
const PIECES: usize = 300_000;
/// What the colour bar says.
const LABEL: &str = "Distance";

#[derive(clap::Args)]
#[command(next_help_heading = "Picture")]
#[group(id = "picture")]
pub struct PictureArgs {
    /// Picture size in pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = setting("size"))]
    size: Option<String>,
    /// The camera position [default: fitted to A]
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = setting("eye"))]
    eye: Option<String>,
    /// The camera target [default: the centre of A]
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = setting("target"))]
    target: Option<String>,
    /// The axis that points up [default: z for STL and fields, and else y]
    #[arg(long, value_name = "x|y|z")]
    up: Option<Axis>,
    /// The values at the ends of the colour bar [default: from 0 to the largest distance, or to what 99.9% of the errors of a field stay under]
    #[arg(long, value_name = "LO:HI", allow_hyphen_values = true, value_parser = setting("color-range"))]
    color_range: Option<String>,
    /// The background colour
    #[arg(long, value_name = "COLOUR|transparent", value_parser = setting("background"))]
    background: Option<String>,
    #[command(flatten)]
    device: DeviceArgs,
}

fn setting(name: &'static str) -> impl Fn(&str) -> versine_engine::Result<String> + Clone {
    move |text| (Settings::default().set(name, text)).map(|()| text.to_owned())
}

impl PictureArgs {
    /// Draws `mesh`, which was read from `source`.
    pub fn write(
        &self,
        output: &Path,
        (source, mesh): (&Path, &TriangleMesh),
        other: &Bvh,
        colormap: Colormap,
    ) -> Result<()> {
        let mut pieces = TriangleMesh::new(mesh.positions.clone(), mesh.triangles.clone());
        while (1..=PIECES / 4).contains(&pieces.triangles.len()) {
            pieces = quartered(&pieces);
        }
        let distances = vertex_distances(&pieces, other);
        let largest = distances.iter().copied().fold(0.0, f64::max);
        let options = WriteOptions {
            properties: &[Property::new(LABEL, Values::F64(distances))],
            ..WriteOptions::default()
        };
        let mut bytes = Vec::new();
        MeshFormat::Ply.write(&mut bytes, &pieces, &options)?;
        let scene = Scene::from_bytes("distances.ply", &bytes, &Settings::default())?;

        let mut settings = scene.settings();
        settings.coloring = Coloring::Function(LABEL.to_owned());
        settings.colormap = Some(colormap);
        // Between equal meshes there is only rounding, which is not worth a colour.
        settings.color_range = Some([0.0, largest.max(1e-9 * mesh.diagonal())]);
        settings.up = (extension(source) == "stl").then_some(Axis::Z);
        // Flat and matt, so that light changes the colours little.
        (settings.ambient, settings.diffuse, settings.specular) = (0.4, 0.6, 0.0);
        settings.mesh.crease_angle = 0.0;
        self.apply(&mut settings)?;
        self.draw(output, &scene, &settings)
    }

    /// Lets the flags override `settings`.
    pub fn apply(&self, settings: &mut Settings) -> Result<()> {
        settings.up = self.up.or(settings.up);
        for (name, value) in [
            ("size", &self.size),
            ("eye", &self.eye),
            ("target", &self.target),
            ("color-range", &self.color_range),
            ("background", &self.background),
        ] {
            (value.iter()).try_for_each(|value| settings.set(name, value))?;
        }
        Ok(())
    }

    pub fn draw(&self, output: &Path, scene: &Scene, settings: &Settings) -> Result<()> {
        let (image, stats) =
            (self.device).with_renderer(|renderer| Ok(renderer.render(scene, settings)?))?;
        note(&stats.notices);
        write_atomically(output, |out| image.write_png(out))?;
        say(format_args!("wrote {}", output.display()));
        Ok(())
    }
}

fn quartered(mesh: &TriangleMesh) -> TriangleMesh {
    TriangleMesh::from_corners(mesh.faces().flat_map(|[a, b, c]| {
        let [ab, bc, ca] = [a.midpoint(b), b.midpoint(c), c.midpoint(a)];
        [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
    }))
}

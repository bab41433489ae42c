//! A scene in forms for other programs: triangles, and shader code.

use crate::kinds::parametric::{Group, welded_mesh};
use crate::scene::{Export, Posed, bounds_of, lens_for};
use crate::{Error, Mesh, Result, Scene, Settings};

/// The default deviation, as a share of the scene's diagonal.
const DEFAULT_DEVIATION: f64 = 1e-4;
/// Finer than this share, a curved surface passes every limit, which takes long to find out.
const FINEST_DEVIATION: f64 = 1e-8;

impl Scene {
    /// The whole of every shown surface, within `deviation` model units of the truth (by default
    /// 0.01% of the scene's diagonal). Seams and poles are welded, and closed surfaces face outward.
    pub fn mesh(&self, settings: &Settings, deviation: Option<f64>) -> Result<Mesh> {
        puffin::profile_function!();
        settings.validate()?;
        let plots = self.pose(settings)?;
        let is_required = deviation.is_some();
        let deviation = deviation.unwrap_or(DEFAULT_DEVIATION * bounds_of(&plots).diagonal());
        let groups = Group::all(&plots);
        let has_surface = |posed: &&Posed| posed.defect().is_none() && posed.figure.has_surface();
        let others: Vec<&Posed> = plots.iter().filter(has_surface).collect();
        if groups.is_empty() && others.is_empty() {
            return Err(Error::Invalid(
                "the scene has no surface to make a mesh of".to_owned(),
            ));
        }
        if !(deviation > 0.0 && deviation.is_finite()) {
            return Err(Error::expected(
                "a deviation above zero",
                &deviation.to_string(),
            ));
        }
        let finest = FINEST_DEVIATION * bounds_of(&plots).diagonal();
        if deviation < finest {
            return Err(Error::Invalid(format!(
                "a deviation of {deviation:e} is below the limit of {FINEST_DEVIATION:e} of the scene's diagonal, which is {finest:.1e}"
            )));
        }

        let mut export = Export {
            mesh: welded_mesh(&groups, deviation)?,
            settings,
            deviation,
            is_required,
        };
        for posed in others {
            posed.figure.export(posed, &mut export)?;
        }
        let mut mesh = export.mesh;
        mesh.fill_normals();
        mesh.notices.extend(plots.iter().filter_map(left_out));
        Ok(mesh)
    }

    /// The triangles that a picture draws for the plots that bring their own, at the level that it
    /// chooses. [`Renderer::capture`](crate::Renderer::capture) has those that a device makes.
    pub fn drawn_mesh(&self, settings: &Settings) -> Result<Mesh> {
        let plots = self.stage(settings)?;
        let camera = (settings.frozen_camera).map_or_else(|| self.camera(settings), Ok)?;
        let (lens, mut mesh) = (lens_for(&camera, settings, &plots), Mesh::default());
        for posed in &plots {
            posed
                .figure
                .export_as_drawn(posed, &lens, settings, &mut mesh);
        }
        mesh.fill_normals();
        Ok(mesh)
    }

    /// The code that is generated for the shaders of each plot that has any.
    pub fn glsl(&self, settings: &Settings) -> Result<String> {
        let mut text = String::new();
        for (index, plot) in self.plots().enumerate() {
            if let Some(code) = plot.chosen(settings).glsl()? {
                text += &format!("// plot {index}\n{code}\n");
            }
        }
        Ok(text)
    }
}

fn left_out(posed: &Posed) -> Option<String> {
    let (name, has_curves) = (posed.plot.name(), !posed.curves().is_empty());
    if posed.defect().is_some()
        || posed.plot.kind().is_annotation()
        || (has_curves && posed.plot.as_function().is_some())
    {
        Some(format!("`{name}` has no triangles, and is left out"))
    } else {
        has_curves.then(|| format!("the curves of `{name}` have no triangles, and are left out"))
    }
}

//! Writes the splines of a scene themselves.

use versine_formats::spline::SplineFormat;
use versine_geometry::spline::{Face, SplineModel, Wire};

use super::Splines;
use crate::{Error, Result, Scene, Settings};

impl Scene {
    /// The text of a file with this extension, `obj` or `bpt`, that
    /// holds every shown curve and surface exactly.
    pub fn spline_text(&self, settings: &Settings, extension: &str) -> Result<String> {
        let format = SplineFormat::from_extension(extension)
            .ok_or_else(|| Error::expected("a file that ends in .obj or .bpt", extension))?;
        let (mut faces, mut wires) = (Vec::new(), Vec::new());
        for posed in self.pose(settings)? {
            let splines = posed.plot.content::<Splines>().ok_or_else(|| {
                Error::Invalid(format!(
                    "`{}` has no control points, so it cannot be saved as splines",
                    posed.plot.name()
                ))
            })?;
            let model = splines.shown(settings)?;
            faces.extend(model.faces().iter().map(|face| Face::clone(face)));
            wires.extend(model.wires().iter().map(|wire| Wire::clone(wire)));
        }
        if faces.is_empty() && wires.is_empty() {
            return Err(Error::Invalid("no splines are shown".to_owned()));
        }
        let text = format.write(&SplineModel::new(faces, wires));
        text.map_err(|problem| Error::Invalid(problem.to_string()))
    }
}

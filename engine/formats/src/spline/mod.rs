//! Spline files: .bpt, free-form Wavefront OBJ and NURBS-Python JSON.

mod bpt;
mod geomdl;
mod obj;
#[cfg(test)]
mod tests;

use versine_geometry::spline::{Loop, SplineModel};

use crate::Problem;

/// A gap in a trimming loop above this share of the loop's size is worth a warning.
const WIDE_GAP: f64 = 0.01;
const OPEN_LOOP: &str = "a trimming loop is open, and was closed by a straight line";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SplineFormat {
    Bpt,
    Obj,
    /// The JSON of NURBS-Python, which is read but not written.
    Geomdl,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SplineFile {
    /// It has at least one surface or curve.
    pub model: SplineModel,
    /// What was left out or repaired, once for each kind.
    pub warnings: Vec<Problem>,
}

impl SplineFormat {
    /// Each extension, in lower case and without the dot, with its format.
    pub const EXTENSIONS: &[(&str, Self)] = &[
        ("bpt", Self::Bpt),
        ("obj", Self::Obj),
        ("json", Self::Geomdl),
    ];

    /// Without the dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        crate::extension::look_up(Self::EXTENSIONS, extension)
    }

    /// By content, and else by extension. An OBJ file without free-form elements is none of these.
    pub fn detect(text: &str, extension: &str) -> Option<Self> {
        if geomdl::recognise(text) {
            Some(Self::Geomdl)
        } else if bpt::recognise(text) {
            Some(Self::Bpt)
        } else if obj::recognise(text) {
            Some(Self::Obj)
        } else {
            Self::from_extension(extension).filter(|&format| format != Self::Obj)
        }
    }

    /// OBJ, if the text has `l` polylines, and no faces that are wanted instead.
    pub fn detect_polylines(text: &str, faces_wanted: bool) -> Option<Self> {
        let is_mesh = faces_wanted && obj::has_element(text, "f");
        (!is_mesh && obj::has_element(text, "l")).then_some(Self::Obj)
    }

    pub fn read(self, text: &str) -> Result<SplineFile, Problem> {
        let mut warnings = Warnings::default();
        let model = Problem::catching(|| match self {
            Self::Bpt => bpt::read(text),
            Self::Obj => obj::read(text, &mut warnings),
            Self::Geomdl => geomdl::read(text, &mut warnings),
        })?;
        let warnings = warnings.finish();
        if model.faces().is_empty() && model.wires().is_empty() {
            let reasons: String = warnings
                .iter()
                .map(|warning| format!("; {warning}"))
                .collect();
            return Err(Problem::new(format!(
                "there is no spline curve or surface to draw{reasons}"
            )));
        }
        Ok(SplineFile { model, warnings })
    }

    /// Refuses a model whose shape the format cannot hold.
    pub fn write(self, model: &SplineModel) -> Result<String, Problem> {
        match self {
            Self::Bpt => bpt::write(model),
            Self::Obj => Ok(obj::write(model)),
            Self::Geomdl => Err(Problem::new(
                "splines can be saved as .obj or .bpt, but not as JSON",
            )),
        }
    }
}

/// The first warning of each kind, with how often that kind came up.
#[derive(Default)]
struct Warnings(Vec<(&'static str, Problem, usize)>);

impl Warnings {
    fn add(&mut self, kind: &'static str, describe: impl FnOnce(&str) -> Problem) {
        match self.0.iter_mut().find(|entry| entry.0 == kind) {
            Some(entry) => entry.2 += 1,
            None => self.0.push((kind, describe(kind), 1)),
        }
    }

    fn finish(self) -> Vec<Problem> {
        let counted = |(_, mut first, count): (_, Problem, usize)| {
            if count > 1 {
                first.message += &format!(" ({count} in all)");
            }
            first
        };
        self.0.into_iter().map(counted).collect()
    }
}

fn is_open(path: &Loop) -> bool {
    let widest = path.bounds().size() * WIDE_GAP;
    path.chain()
        .iter()
        .any(|link| link.gap.abs().cmpgt(widest).any())
}

/// Turns a net with `width` items in a row into one with that many rows.
fn transposed<T: Copy>(items: &[T], width: usize) -> Vec<T> {
    let column = |k: usize| items.iter().skip(k).step_by(width).copied();
    (0..width).flat_map(column).collect()
}

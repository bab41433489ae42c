//! Points, arrows and text labels.

mod draw;

use std::sync::Arc;

use glam::DVec3;
use versine_geometry::{Aabb, Jet};
use versine_lang::{Evaluator, PlotKind as Declared, Tape};

use self::draw::Marks;
use super::kind::Kind;
use crate::base::lens::{Lens, Ray};
use crate::scene::{Checked, Content, Figure, Function, PlotOptions, Scaling};
use crate::settings::common::PIXELS;
use crate::settings::format::Format;
use crate::{DrawAs, Error, PlotKind, Result, Settings, SurfacePoint};

pub(super) const KIND: Kind = Kind {
    read_formula: Some(read_formula),
    techniques: || vec![Box::new(Marks)],
    ..Kind::NONE
};

/// In pixels: the diameter of a point, the width of an arrow's shaft, and the height of text.
const POINT: f64 = 13.0;
const SHAFT: f64 = 4.0;
const TEXT: f64 = 20.0;
const MOST_LETTERS: usize = 500;

struct Mark {
    kind: PlotKind,
    /// Its position, or an arrow's vector and then its tail.
    numbers: Tape,
    /// That of a point or of text, or an arrow's width.
    size: f64,
    label: Option<String>,
}

struct PosedMark {
    mark: Arc<Mark>,
    /// The tail and the tip, which are the same unless it is an arrow.
    ends: [DVec3; 2],
}

fn read_formula(
    function: &Arc<Function>,
    options: &mut PlotOptions<'_>,
) -> Checked<Option<Arc<dyn Content>>> {
    let (kind, key, usual) = match function.declared.kind {
        Declared::Point => (PlotKind::Point, "size", POINT),
        Declared::Arrow => (PlotKind::Arrow, "width", SHAFT),
        Declared::Label => (PlotKind::Label, "size", TEXT),
        _ => return Ok(None),
    };
    let label = |text: &str| {
        let count = text.chars().count();
        let too_long = || {
            Error::expected(
                &format!("at most {MOST_LETTERS} letters"),
                &count.to_string(),
            )
        };
        (count <= MOST_LETTERS)
            .then(|| text.to_owned())
            .ok_or_else(too_long)
    };
    Ok(Some(Arc::new(Mark {
        kind,
        numbers: Tape::new(&function.program().graph, &function.declared.outputs),
        size: options
            .take(key, |text| PIXELS.parse(text))?
            .unwrap_or(usual),
        label: options.take("label", label)?,
    })))
}

impl Content for Mark {
    fn kind(&self) -> PlotKind {
        self.kind
    }

    fn pose(self: Arc<Self>, sliders: &[f64], _: &Settings) -> Result<Arc<dyn Figure>> {
        let (numbers, mut out) = (self.numbers.bind(sliders), [0.0; 6]);
        numbers.point(&[], &mut out[..numbers.outputs()]);
        let [first, tail] = [0, 3].map(|start| DVec3::from_slice(&out[start..]));
        let ends = if self.kind == PlotKind::Arrow {
            [tail, tail + first]
        } else {
            [first; 2]
        };
        Ok(Arc::new(PosedMark { mark: self, ends }))
    }

    fn scaling(&self) -> Scaling {
        Scaling::Indifferent
    }

    fn can_draw_as(&self, _: DrawAs) -> bool {
        false
    }
}

impl Figure for PosedMark {
    fn bounds(&self) -> Aabb {
        if self.ends.iter().all(|&end| Aabb::EVERYWHERE.contains(end)) {
            Aabb::enclosing(self.ends)
        } else {
            Aabb::EMPTY
        }
    }

    fn outline(&self) -> Vec<DVec3> {
        self.ends
            .into_iter()
            .filter(|_| self.defect().is_none())
            .collect()
    }

    fn defect(&self) -> Option<&'static str> {
        self.bounds()
            .is_empty()
            .then_some("is undefined, or its restriction does not hold")
    }

    fn arguments(&self) -> Option<usize> {
        Some(0)
    }

    fn sample(&self, function: &Evaluator) -> Vec<f64> {
        let mut out = vec![0.0];
        function.point(&[], &mut out);
        out
    }

    fn pick(&self, lens: &Lens, ray: &Ray) -> Result<Option<(f64, SurfacePoint)>> {
        let (position, radius) = (self.ends[1], self.mark.size / 2.0);
        let depth = lens.view(position * lens.stretch).z;
        let pixels = ray.at(depth).distance(position * lens.stretch) * lens.scale_at(depth);
        let jet = Jet {
            position,
            ..Jet::default()
        };
        // It stands proud of a surface that it lies on.
        let front = depth - 2.0 * radius / lens.scale_at(depth);
        Ok((self.mark.kind == PlotKind::Point && pixels <= radius).then(|| (front, jet.into())))
    }
}

mod corpus;
mod errors;
mod reading;
mod round_trip;

use glam::DVec3;
use versine_geometry::spline::{Face, even_samples};

use super::SplineFormat::{Bpt, Geomdl, Obj};
use super::*;

/// Written by `exchange.export_json` of NURBS-Python 5.4.0, and then given shorter indents.
const GEOMDL: &str = include_str!("geomdl_trimmed.json");

const OBJ: &str = "\
# A rational sheet with a triangular hole, and a curve
o big sheet
v 0 0 0
v 2 0 0 3
v 0 2 0
v 2 2 0
vp 1 1
vp 3 1
vp 1 3
cstype bezier
deg 1
curv2 -3 -2 -1 1
parm u 0 1 2 3
end
cstype rat bspline
deg 1 1
surf 0 4 0 4 1/1 2//1 \\
  -2 -1
parm u 0 0 4 4
parm v 0 0 4 4
hole 0 1.5 1 3 1.5 1
end
o rim
cstype bspline
deg 2
curv 2.5 4 1 2 4 3
parm u 0 1 2 3 4 5 6
end
";

const BPT: &str = "1\n1 2\n0 0 0\n0 1 2\n0 2 0\n3 0 0\n3 1 2\n3 2 0\n";

const SAMPLES: [(SplineFormat, &str); 3] = [(Obj, OBJ), (Bpt, BPT), (Geomdl, GEOMDL)];

fn model(format: SplineFormat, text: &str) -> SplineModel {
    let file = format.read(text).unwrap();
    assert_eq!(file.warnings, []);
    file.model
}

fn rewritten(format: SplineFormat, original: &SplineModel) -> SplineModel {
    model(format, &format.write(original).unwrap())
}

/// The share of the domain that is kept, to about 0.005.
fn kept_share(face: &Face) -> f64 {
    let trim = face.trim.as_ref().unwrap();
    let [us, vs] = [0, 1].map(|axis| {
        even_samples(face.surface.domain().interval(axis), 800)
            .skip(1)
            .step_by(2)
    });
    let kept = vs.map(|v| us.clone().filter(|&u| trim.contains(u, v)).count());
    kept.sum::<usize>() as f64 / 160_000.0
}

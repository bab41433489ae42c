//! Writes every curve and surface as a B-spline, with its numbers exactly as they are held.

use glam::DVec2;
use versine_geometry::Vector;
use versine_geometry::spline::{Controls, Curve, Face, Knots, Loop, SplineModel};

use crate::text::write_numbers;

#[derive(Default)]
struct Writer {
    out: String,
    name: String,
    vertices: usize,
    parameter_vertices: usize,
    trim_curves: usize,
}

pub(in crate::spline) fn write(model: &SplineModel) -> String {
    let mut writer = Writer::default();
    for face in model.faces() {
        writer.face(face);
    }
    for wire in model.wires() {
        writer.name(&wire.name);
        let controls = wire.curve.controls();
        writer.vertices("v", controls, |point| point.to_array().into());
        writer.element("curv", &[wire.curve.knots()], controls.is_rational());
        writer.out += "end\n";
    }
    writer.out
}

impl Writer {
    /// A name is put on one line, and kept from reading as a comment or a continuation.
    fn name(&mut self, name: &str) {
        let words: Vec<&str> = name.split_whitespace().collect();
        let mut line = format!("o {}", words.join(" ")).replace(" #", " _");
        if line.ends_with('\\') {
            line.replace_range(line.len() - 1.., "_");
        }
        if self.name != name {
            self.out += &format!("{}\n", line.trim_end());
            self.name = name.to_owned();
        }
    }

    fn face(&mut self, face: &Face) {
        self.name(&face.name);
        let mut body = String::new();
        for (index, region) in face.trim.iter().flat_map(|trim| trim.regions()).enumerate() {
            // Only the first region can do without an outer loop.
            if let Some(outer) = &region.outer {
                body += &self.trim_loop("trim", outer);
            } else if index > 0 {
                body += &self.border(face);
            }
            for hole in &region.holes {
                body += &self.trim_loop("hole", hole);
            }
            if index == 0 && body.is_empty() {
                body += &self.border(face);
            }
        }
        let controls = face.surface.controls();
        self.vertices("v", controls, |point| point.to_array().into());
        self.element(
            "surf",
            &face.surface.knots().each_ref(),
            controls.is_rational(),
        );
        self.out += &body;
        self.out += "end\n";
    }

    /// Writes the curves, and returns the statement that refers to them.
    fn trim_loop(&mut self, keyword: &str, path: &Loop) -> String {
        let mut ranges: Vec<_> = path.pieces().iter().map(Curve::domain).collect();
        for link in path.chain().iter().filter(|link| link.backward) {
            ranges[link.piece].reverse();
        }
        let mut statement = keyword.to_owned();
        for (piece, [from, to]) in path.pieces().iter().zip(ranges) {
            self.vertices("vp", piece.controls(), |point| point.to_array().into());
            self.element("curv2", &[piece.knots()], piece.controls().is_rational());
            self.out += "end\n";
            self.trim_curves += 1;
            statement += &format!(" {from:?} {to:?} {}", self.trim_curves);
        }
        statement + "\n"
    }

    fn border(&mut self, face: &Face) -> String {
        let domain = face.surface.domain();
        let (lo, hi) = (domain.lo, domain.hi);
        let corners = vec![lo, DVec2::new(hi.x, lo.y), hi, DVec2::new(lo.x, hi.y), lo];
        let path = Curve::polyline(corners).and_then(|outline| Loop::new(vec![outline]));
        path.map(|path| self.trim_loop("trim", &path))
            .unwrap_or_default()
    }

    fn vertices<P: Vector>(
        &mut self,
        keyword: &str,
        controls: &Controls<P>,
        coordinates: fn(P) -> Vec<f64>,
    ) {
        for (index, &point) in controls.points().iter().enumerate() {
            let mut numbers = coordinates(point);
            numbers.extend(controls.is_rational().then(|| controls.weight(index)));
            write_numbers(&mut self.out, keyword, &numbers);
        }
    }

    /// All but the loops and the `end`, for the vertices that were just written.
    fn element(&mut self, keyword: &str, knots: &[&Knots], rational: bool) {
        let degrees: String = knots
            .iter()
            .map(|knots| format!(" {}", knots.degree()))
            .collect();
        let rat = if rational { "rat " } else { "" };
        self.out += &format!("cstype {rat}bspline\ndeg{degrees}\n{keyword}");
        let written = if keyword == "curv2" {
            &mut self.parameter_vertices
        } else {
            for [lo, hi] in knots.iter().map(|knots| knots.domain()) {
                self.out += &format!(" {lo:?} {hi:?}");
            }
            &mut self.vertices
        };
        for _ in 0..knots.iter().map(|knots| knots.points()).product() {
            *written += 1;
            self.out += &format!(" {written}");
        }
        self.out += "\n";
        for (statement, knots) in ["parm u", "parm v"].into_iter().zip(knots) {
            write_numbers(&mut self.out, statement, knots.values());
        }
    }
}

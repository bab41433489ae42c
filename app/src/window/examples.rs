//! The language by example, as Help shows it.

use super::document::Document;
use super::formulas::List;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// Each line of an example is one of a list.
    Typed,
    Source,
}

/// Its text, and what it shows.
pub type Example = (&'static str, &'static str);

pub struct Topic {
    pub notation: Notation,
    pub title: &'static str,
    pub text: &'static str,
    pub examples: &'static [Example],
}

impl Topic {
    pub fn document(&self, example: usize) -> Option<Document> {
        let (text, _) = self.examples.get(example)?;
        Some(match self.notation {
            Notation::Source => Document::unnamed("example", &format!("{text}\n")),
            Notation::Typed => {
                let mut list = List::empty();
                list.add(&text.lines().map(str::to_owned).collect::<Vec<_>>());
                Document::unnamed("example", list.source())
            }
        })
    }
}

const fn typed(title: &'static str, text: &'static str, examples: &'static [Example]) -> Topic {
    Topic {
        notation: Notation::Typed,
        title,
        text,
        examples,
    }
}

const fn source(title: &'static str, text: &'static str, examples: &'static [Example]) -> Topic {
    Topic {
        notation: Notation::Source,
        ..typed(title, text, examples)
    }
}

#[rustfmt::skip]
pub const TOPICS: &[Topic] = &[
    typed("Surfaces", "", &[
        ("z = sin(x) cos(y)", "A graph"),
        ("x^2 + y^2 - z^2 = 1", "An equation in x, y and z"),
        ("(u cos v, u sin v, v/3)", "A surface in u and v"),
        ("(cos 3t, sin 2t, sin 5t)", "A curve in t"),
        ("|x| + |y| + |z| < 2", "An inequality is a solid"),
        ("r = 2 + sin(z)", "Cylindrical coordinates: r, theta and z"),
        ("rho = 2 + cos(3 phi)/2", "Spherical ones: rho, theta, and phi from the z axis"),
        ("F(x, y, z) = (-y, x, 1)", "A vector field"),
    ]),
    typed("Restrictions", "", &[
        ("z = x^2 - y^2 {x^2 + y^2 < 1}", "Drawn only where the condition holds"),
        ("z = x y, -1 < x < 1, 0 < y < 2", "Bounds on an argument are its range"),
        ("z = {x > 0: sin(y), y > 0: x/2, 0}", "Piecewise, with a last value for all else"),
    ]),
    typed("Several lines", "Lines share their sliders and definitions, in any order.", &[
        ("z = a sin(b x) cos(y)", "Any other letter becomes a slider"),
        ("R = 2\nx^2 + y^2 + z^2 = R^2", "A number with a name is a slider too"),
        ("P = (1, 2, 2)\nQ = (-1, 0, 1)\nvector(P, Q)\nlabel((0, 1, 2), \"from P to Q\")", "Points, the arrow between them, and a label"),
        ("f(x, y) = (x^2 - y^2)/5\ng(x, y) = x/3 + 1\nintersect(f, g)", "The curve where two surfaces meet"),
        ("f(x, y) = 2 - (x^2 + y^2)/2 {x^2 + y^2 < 4}\na = 0.8\nb = -0.6\nP = (a, b, f(a, b))\nz = f(a,b) + f_x(a,b)(x-a) + f_y(a,b)(y-b) {|x-a|<1}{|y-b|<1}\narrow(P, (-f_x(a, b), -f_y(a, b), 1))", "A tangent plane and a normal. f_x is a derivative, and arrow takes a point and a vector"),
    ]),
    typed("Notation", "Below each line the list shows how it was read.", &[
        ("z = sin 2x cos y + √|x y|/2", "Products and brackets may be left out"),
        ("z = 3e^(-(x² + y²)/4) cos(πx/2)", "Powers and constants"),
        ("z = sum(sin(k x)/k, k, 1, 7)", "A sum; product works alike"),
        ("z = 3 J0(2r)", "Special functions, here of the distance from the z axis"),
        ("z = re((x + i y)^3), -1 < x < 1, -1 < y < 1", "Complex numbers, inside abs, re, im or arg"),
        ("z = ±sqrt(1 + x^2 + y^2)", "Both signs"),
        ("z = d/dx (sin(x) cos(y))", "A derivative"),
        ("z = \\frac{3\\sin(x)}{1 + y^{2}}", "Pasted LaTeX"),
        ("Z = np.sin(np.sqrt(X**2 + Y**2))", "NumPy; MATLAB and Mathematica are read too"),
    ]),
    source("Plots", "The arguments and the result of a function decide what is drawn.", &[
        ("f(x, y : real) : real = sin(x)*cos(y);\nplot f { x: [-PI, PI], y: [-PI, PI] };", "A graph. Without ranges, x and y run from -5 to 5"),
        ("s(u, v : real) : vec3 = vec3(u*cos(v), u*sin(v), v/3);\nplot s { u: [-1, 1], v: [0, TAU], up: z };", "A surface. Without ranges, u and v run from 0 to 1"),
        ("c(t : real) : vec3 = vec3(cos(t), sin(t), t/10);\nplot c { t: [0, 6*PI], width: 8 };", "A curve, with its width in pixels"),
        ("g(x, y, z : real) : real = x^4 + y^4 + z^4 - 1;\nplot g;", "The equation g = 0"),
        ("profile(t : real) : vec2 = vec2(1 + sin(5*t)/3, 2*t);\nplot profile { as: revolution };", "A plane curve, turned about an axis"),
        ("swirl(p : vec3) : vec3 = vec3(-p.y, p.x, 1);\nplot swirl { as: arrows };", "A vector field: also as streamlines or particles"),
        ("cloud(p : vec3) : real = exp(-dot(p, p)/8);\nplot cloud { as: volume };", "The values of a function in space"),
    ]),
    source("Definitions", "Types are real, int, bool, complex, vec2, vec3, vec4, mat2 and mat3. A name is defined before it is used, and every product needs its *.", &[
        ("R : real = 2;\nparam r : real = 0.5 in [0.1, 1];\nring(v : real) : real = R + r*cos(v);\ntorus(u, v : real) : vec3 =\n    vec3(ring(v)*cos(u), ring(v)*sin(u), r*sin(v));\nplot torus { u: [0, TAU], v: [0, TAU], closed: true };", "A constant, a slider and two functions"),
        ("f(x, y : real) : real =\n    if x > 0 and y > 0 then x*y/5 else 0;\nplot f;", "A condition"),
        ("f(x, y : real) : real = sin(x)*cos(y);\nplot f { color: fK };", "Exact derivatives by name: fPx, fPxPy, fNormal, fArea, and the curvatures fK and fH"),
    ]),
    source("Options", "", &[
        ("f(x, y : real) : real = x*y/4;\nplot f { where: x^2 + y^2 < 9, color: teal };", "A restriction, and a colour by name"),
        ("f(x, y : real) : real = sin(x)*cos(y);\nplot f { color: vec3(0.5 + x/10, 0.6, 0.5 + y/10) };", "A colour from red, green and blue. A single number goes through the colour map"),
        ("g(p : vec3) : real = length(p) - 2;\nplot g { as: solid, where: p.x < 0 or p.z < 0 };", "The solid g <= 0, closed where it is cut"),
        ("f(x, y : real) : real = (x^2 - y^2)/5;\ng(x, y : real) : real = x/3 + 1;\nplot f;\nplot g { opacity: 0.4, material: { specular: 0 } };\nplot f { meets: g, color: white };", "A see-through plane with a material of its own, and the curve where two surfaces meet"),
        ("f(x, y : real) : real = (x^2 + y^2)/4;\nP : vec3 = vec3(1, 1, f(1, 1));\nN : vec3 = fNormal(1, 1);\nplot f { x: [-2, 2], y: [-2, 2] };\nplot P { label: \"P\" };\nplot N { as: arrow, from: P, label: \"n\" };", "A point and an arrow, with labels"),
        ("f(x, y : real) : real = sin(x)*cos(y);\nplot f;\nview { color: height, background: white, fov: 30 };", "A view block holds the camera and any setting. Ctrl+B writes it"),
    ]),
];

#[cfg(test)]
mod tests {
    use versine_engine::Scene;

    use super::*;
    use crate::window::formulas::Formulas;

    #[test]
    fn every_example_is_read_whole_and_draws_all_its_plots() {
        let mut faults = Vec::new();
        for topic in TOPICS {
            for (index, (text, _)) in topic.examples.iter().enumerate() {
                let documents = [topic.document(index).unwrap()];
                let mut formulas = Formulas::default();
                formulas.follow(1, &documents);
                assert_eq!(
                    formulas.list().is_some(),
                    topic.notation == Notation::Typed,
                    "{text}"
                );
                for reading in formulas.list().iter().flat_map(|list| list.readings()) {
                    faults.extend(reading.as_ref().err().map(ToString::to_string));
                }
                let found = Scene::from_source("example", &documents[0].text).and_then(|scene| {
                    let (defects, _) = scene.defects(&scene.settings())?;
                    Ok([defects, scene.warnings()].concat())
                });
                let found = found.unwrap_or_else(|error| vec![error.to_string()]);
                faults.extend(found.iter().map(|fault| format!("{text}\n{fault}")));
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    }
}

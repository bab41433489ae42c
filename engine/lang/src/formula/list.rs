//! A list of lines as one source.

use super::{Line, Reading, Translation, comments, formula_to_source, rewrite};

/// Turns typed lines into one source. `kept_sliders` are letters that must not be coordinates.
pub fn translate(lines: &[Line], kept_sliders: &[String]) -> Translation {
    let (mut sliders, mut statements, mut plots) = (Vec::new(), String::new(), 0);
    let mut readings = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        readings.push(formula_to_source(&line.text).map(|source| {
            let (own, _, mut plotted) = rewrite(&line.text).unwrap_or_default();
            if let Some(color) = line.color {
                let [r, g, b] = color;
                plotted
                    .options
                    .push(format!("color: vec3({r}, {g}, {b})/255"));
            }
            let (definition, plot) = plotted.statements(&format!("f_{}", index + 1));
            statements += &definition;
            let first = plots;
            if !line.is_hidden {
                statements += &plot;
                plots += 1;
            }
            for name in &own {
                if !sliders.contains(name) {
                    sliders.push(*name);
                }
            }
            Reading {
                kind: match (plotted.result, plotted.arguments.len()) {
                    ("real", 2) => "graph",
                    ("real", _) => "equation",
                    ("vec3", 2) => "surface",
                    (_, 1) => "curve",
                    _ => "vector field",
                },
                meaning: source.text.lines().nth(own.len()).unwrap_or("").to_owned(),
                sliders: own.iter().map(|&name| name.to_owned()).collect(),
                ranges: (plotted.arguments.iter())
                    .map(|&name| (name.to_owned(), None))
                    .collect(),
                plots: first..plots,
                can_be_translucent: plotted.arguments.len() > 1,
            }
        }));
    }
    let source = comments::write(lines, kept_sliders) + "\n" + &super::params(&sliders);
    Translation {
        source: source + &statements,
        readings,
    }
}

/// The list that a source was made from. `None` if the source, `view` blocks aside, is no longer
/// what that list translates to.
pub fn lines_of(source: &str) -> Option<Vec<Line>> {
    let (lines, kept_sliders) = comments::read(source)?;
    let again = translate(&lines, &kept_sliders).source;
    (comments::tokens_without_views(&again) == comments::tokens_without_views(source))
        .then_some(lines)
}

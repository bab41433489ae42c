//! Formulas as people type them: one line, turned into a source.

mod comments;
mod line;
mod list;
mod phrase;
mod reader;
mod words;

pub use line::{Line, Reading, Translation};
pub use list::{lines_of, translate};
use phrase::Phrase;
use reader::{Read, Reader};

use crate::diagnostic::check_size;
use crate::syntax::lexer::{Kind, tokens};
use crate::{Diagnostic, Diagnostics, Source, compile};

const SOURCE_NAME: &str = "formula";

/// The usual names of a chart's arguments, in order of preference.
const CHART_ARGUMENTS: [&[&str]; 15] = [
    &["u", "v"],
    &["u"],
    &["v"],
    &["x", "y"],
    &["s", "t"],
    &["theta", "phi"],
    &["θ", "φ"],
    &["r", "theta"],
    &["r", "θ"],
    &["t"],
    &["theta"],
    &["θ"],
    &["s"],
    &["x"],
    &["y"],
];

/// Rewrites one typed line as a source that [`compile`] accepts. Errors point into the line.
pub fn formula_to_source(line: &str) -> Result<Source, Diagnostics> {
    let failure = |items| Diagnostics {
        source: Source::new(SOURCE_NAME, line),
        items,
    };
    let text = check_size(line)
        .and_then(|()| rewrite(line))
        .map(|(sliders, name, plotted)| {
            let (definition, plot) = plotted.statements(name);
            params(&sliders) + &definition + &plot
        })
        .map_err(|error| failure(vec![error]))?;
    let source = Source::new(SOURCE_NAME, text);
    // The rewritten text is longer than the line, so it can still pass a limit.
    let whole_line = |item| Diagnostic {
        span: 0..line.len(),
        ..item
    };
    compile(&source)
        .map_err(|errors| failure(errors.items.into_iter().map(whole_line).collect()))?;
    Ok(source)
}

/// The `f(x, y) =` with which a line may start.
struct Header<'a> {
    name: &'a str,
    arguments: Vec<&'a str>,
    end: usize,
}

fn header(line: &str) -> Option<Header<'_>> {
    let mut tokens = tokens(line);
    let mut next = || {
        tokens
            .next()
            .map(|token| (token.kind, &line[token.span.clone()], token.span.end))
    };
    let ((Kind::Name, name, _), (Kind::Symbol("("), ..)) = (next()?, next()?) else {
        return None;
    };
    let mut arguments = Vec::new();
    loop {
        let (Kind::Name, argument, _) = next()? else {
            return None;
        };
        if words::is_taken(argument) || arguments.contains(&argument) || arguments.len() == 3 {
            return None;
        }
        arguments.push(argument);
        match next()?.0 {
            Kind::Symbol(",") => {}
            Kind::Symbol(")") => break,
            _ => return None,
        }
    }
    let (Kind::Symbol("="), _, end) = next()? else {
        return None;
    };
    // `y(x) = ...` is an equation, and `x(t) = ...` a component.
    let is_coordinate = matches!(name, "x" | "y") || (name == "z" && arguments.contains(&"z"));
    (!is_coordinate && !words::is_taken(name)).then_some(Header {
        name,
        arguments,
        end,
    })
}

/// What stands in the line, after any header.
enum Body {
    Value(Phrase),
    Equation(Phrase, Phrase),
    Tuple(Vec<Phrase>),
}

fn body(reader: &mut Reader<'_>) -> Read<Body> {
    if let Some(close) = reader.open_tuple() {
        return Ok(Body::Tuple(reader.list(close)?));
    }
    let mut parts = Vec::new();
    loop {
        reader.skip_label_arguments();
        let left = side(reader)?;
        parts.push(match reader.eat(&["=", "=="]) {
            Some(_) => (Some(left), side(reader)?),
            None => (None, left),
        });
        if reader.eat(&[",", ";"]).is_none() {
            break;
        }
    }
    if parts.len() == 1
        && let Some(only) = parts.pop()
    {
        return Ok(match only {
            (Some(left), right) => Body::Equation(left, right),
            (None, value) => Body::Value(value),
        });
    }
    let components = parts
        .into_iter()
        .enumerate()
        .map(|(index, part)| match part {
            (Some(left), _) if ["x", "y", "z"].get(index) != Some(&left.text.as_str()) => {
                Err(Diagnostic::error(
                    left.span,
                    "expected one equation, or `x = ..., y = ..., z = ...`",
                ))
            }
            (_, value) => Ok(value),
        });
    Ok(Body::Tuple(components.collect::<Read<_>>()?))
}

fn side(reader: &mut Reader<'_>) -> Read<Phrase> {
    let phrase = reader.expression()?;
    if phrase.is_condition() {
        let error = Diagnostic::error(phrase.span, "an inequality is not a surface");
        return Err(error.with_help("write `=` to draw its boundary"));
    }
    Ok(phrase)
}

fn mentions(phrase: &Phrase, letter: &str) -> bool {
    tokens(&phrase.text).any(|token| &phrase.text[token.span] == letter)
}

/// The function to plot.
#[derive(Default)]
struct PlotFunction<'a> {
    arguments: Vec<&'a str>,
    result: &'static str,
    body: String,
    options: Vec<String>,
}

impl<'a> PlotFunction<'a> {
    /// The definition and the plot.
    fn statements(&self, name: &str) -> (String, String) {
        let (arguments, result, body) = (self.arguments.join(", "), self.result, &self.body);
        let options = if self.options.is_empty() {
            String::new()
        } else {
            format!(" {{ {} }}", self.options.join(", "))
        };
        (
            format!("{name}({arguments} : real) : {result} = {body};\n"),
            format!("plot {name}{options};\n"),
        )
    }

    fn scalar(arguments: &[&'a str], value: Phrase) -> Self {
        let is_renamed = arguments.len() == 3 && arguments != ["x", "y", "z"];
        let options = if is_renamed {
            vec!["as: implicit".to_owned()]
        } else {
            Vec::new()
        };
        Self {
            arguments: arguments.into(),
            result: "real",
            body: value.text,
            options,
        }
    }
}

/// The sliders, the function's name and the function.
fn rewrite(line: &str) -> Read<(Vec<&str>, &str, PlotFunction<'_>)> {
    let header = header(line);
    let (start, named) = header
        .as_ref()
        .map_or((0, &[][..]), |header| (header.end, &header.arguments));
    let mut reader = Reader::new(line, words::split(line, start, named)?);
    let body = body(&mut reader)?;
    reader.expect_end()?;
    let (plotted, free) = match body {
        Body::Tuple(components) => {
            // The x of `x = cos(t)` is only a label.
            let is_label = |letter| {
                matches!(letter, "x" | "y" | "z")
                    && !components.iter().any(|part| mentions(part, letter))
            };
            let free: Vec<_> = reader
                .letters
                .iter()
                .copied()
                .filter(|&letter| !is_label(letter))
                .collect();
            (chart(&reader, &free, named, components)?, free)
        }
        Body::Value(value) => (
            function(&reader.letters, named, value),
            reader.letters.clone(),
        ),
        Body::Equation(_, right) if header.is_some() => {
            return Err(Diagnostic::error(
                right.span,
                "expected one `=` in the formula, found a second",
            ));
        }
        Body::Equation(left, right) => {
            let plotted = equation(&reader.letters, left, right)?;
            (
                plotted,
                reader
                    .letters
                    .iter()
                    .copied()
                    .filter(|&letter| letter != "z")
                    .collect(),
            )
        }
    };
    let sliders: Vec<_> = free
        .into_iter()
        .filter(|letter| !plotted.arguments.contains(letter))
        .collect();
    let mut names = header.iter().map(|header| header.name).chain(["f"]);
    let name = names
        .find(|name| !sliders.contains(name))
        .unwrap_or("shape");

    Ok((sliders, name, plotted))
}

fn params(sliders: &[&str]) -> String {
    let param = |slider| format!("param {slider} : real = 1 in [-5, 5];\n");
    sliders.iter().map(param).collect()
}

/// A lone value is a graph, or with three arguments the set where it is zero.
fn function<'a>(letters: &[&str], named: &[&'a str], value: Phrase) -> PlotFunction<'a> {
    let uses = |any: &[&str]| any.iter().any(|letter| letters.contains(letter));
    match *named {
        [] if uses(&["z"]) => PlotFunction::scalar(&["x", "y", "z"], value),
        [] if uses(&["u", "v"]) && !uses(&["x", "y"]) => PlotFunction::scalar(&["u", "v"], value),
        [] | ["y"] => PlotFunction::scalar(&["x", "y"], value),
        [only] => PlotFunction::scalar(&[only, "y"], value),
        _ => PlotFunction::scalar(named, value),
    }
}

fn equation<'a>(letters: &[&str], left: Phrase, right: Phrase) -> Read<PlotFunction<'a>> {
    if !letters
        .iter()
        .any(|letter| matches!(*letter, "x" | "y" | "z"))
    {
        return Err(Diagnostic::error(
            left.span.start..right.span.end,
            "expected an equation in x, y or z",
        ));
    }
    let is_height = |z: &Phrase, other: &Phrase| z.text == "z" && !mentions(other, "z");
    Ok(if is_height(&left, &right) {
        PlotFunction::scalar(&["x", "y"], right)
    } else if is_height(&right, &left) {
        PlotFunction::scalar(&["x", "y"], left)
    } else {
        PlotFunction::scalar(
            &["x", "y", "z"],
            if right.text == "0" {
                left
            } else {
                left.join("-", right)
            },
        )
    })
}

/// A surface or a curve. Two components lie in the plane z = 0.
fn chart<'a>(
    reader: &Reader<'a>,
    letters: &[&str],
    named: &[&'a str],
    components: Vec<Phrase>,
) -> Read<PlotFunction<'a>> {
    let span = components[0].span.start..components[components.len() - 1].span.end;
    if components.len() > 3 {
        return Err(Diagnostic::error(
            span,
            format!("expected 3 components, found {}", components.len()),
        ));
    }
    let axes = &["x", "y", "z"][..components.len()];
    let is_moving = letters
        .iter()
        .any(|letter| ["t", "u", "v"].contains(letter));
    let spans_space = !is_moving && axes.iter().all(|axis| letters.contains(axis));
    if axes.len() > 1 && (named == axes || (named.is_empty() && spans_space)) {
        let texts: Vec<_> = components.into_iter().map(|part| part.text).collect();
        let result = if axes.len() == 2 { "vec2" } else { "vec3" };
        return Ok(PlotFunction {
            arguments: axes.into(),
            result,
            body: format!("{result}({})", texts.join(", ")),
            options: Vec::new(),
        });
    }
    let usual = CHART_ARGUMENTS
        .into_iter()
        .find(|names| names.iter().all(|name| letters.contains(name)));
    let arguments = match (named.len(), usual) {
        (0, Some(usual)) => usual,
        (1 | 2, _) => named,
        _ => {
            return Err(Diagnostic::error(
                span,
                "expected a surface in u and v, or a curve in t",
            ));
        }
    };
    let mut texts: Vec<_> = components
        .into_iter()
        .map(|component| component.text)
        .collect();
    texts.resize(3, "0".to_owned());
    let range = |&name: &&str| {
        format!(
            "{name}: [0, {}]",
            if reader.is_angle(name) { "2*PI" } else { "1" }
        )
    };
    Ok(PlotFunction {
        arguments: arguments.into(),
        result: "vec3",
        body: format!("vec3({})", texts.join(", ")),
        options: arguments.iter().map(range).collect(),
    })
}

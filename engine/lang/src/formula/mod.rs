//! Formulas as people type them: a list of lines, turned into a source.
//!
//! Each line becomes words (`text`) and then trees (`reader`). `names` settles what the lines
//! define for each other, `figure` what each one draws, and `writer` how the language says it.

mod comments;
mod entry;
mod figure;
mod line;
mod list;
mod names;
mod reader;
mod scope;
mod statements;
mod subject;
mod text;
mod tree;
mod writer;

pub use line::{Line, Reading, Translation};
pub use text::greek::name as greek_name;

use crate::diagnostic::Span;
use crate::{Diagnostic, Diagnostics, MAX_SOURCE_BYTES, Source};

const SOURCE_NAME: &str = "formula";

type Read<T> = Result<T, Diagnostic>;

/// Rewrites one typed line as a source that [`compile`](crate::compile) accepts. Errors point into
/// the line.
pub fn formula_to_source(line: &str) -> Result<Source, Diagnostics> {
    let Translation { source, readings } = list::translate(&[Line::new(line)], &[]);
    for reading in readings {
        if reading?.plots.is_empty() {
            return Err(nothing_to_draw(line));
        }
    }
    Ok(Source::new(SOURCE_NAME, source))
}

/// The error for a list that ends in `line` and has only sliders and definitions.
pub fn nothing_to_draw(line: &str) -> Diagnostics {
    let message = "there is nothing to draw: expected an equation in x, y or z";
    let error = Diagnostic::error(0..line.len(), message);
    in_line(
        line,
        error.with_help("this names a value for other lines to use"),
    )
}

/// Turns typed lines into one source, which keeps them in its comments. `kept_sliders` are letters
/// that are sliders even where they could be coordinates, arguments or the imaginary unit.
pub fn translate(lines: &[Line], kept_sliders: &[String]) -> Translation {
    let mut translation = list::translate(lines, kept_sliders);
    let comments = comments::write(lines, kept_sliders) + "\n";
    if comments.len() + translation.source.len() <= MAX_SOURCE_BYTES {
        translation.source.insert_str(0, &comments);
    }
    translation
}

/// The list that a source was made from. `None` if the source, `view` blocks aside, is no longer
/// what that list translates to.
pub fn lines_of(source: &str) -> Option<Vec<Line>> {
    let (lines, kept_sliders) = comments::read(source)?;
    let again = translate(&lines, &kept_sliders).source;
    (comments::tokens_without_views(&again) == comments::tokens_without_views(source))
        .then_some(lines)
}

/// The letters that were kept as sliders when a source was made, which an edit must not read anew.
pub fn kept_sliders(source: &str) -> Vec<String> {
    comments::read(source).map_or_else(Vec::new, |(_, kept)| kept)
}

fn in_line(line: &str, error: Diagnostic) -> Diagnostics {
    Diagnostics {
        source: Source::new(SOURCE_NAME, line),
        items: vec![error],
    }
}

fn decimal_comma(typed: &str, span: Span) -> Diagnostic {
    let [point, list] = [".", ", "].map(|separator| typed.replace(',', separator));
    Diagnostic::error(
        span,
        format!("`{typed}` looks like a number with a decimal comma"),
    )
    .with_help(format!("write `{point}`, or `{list}` for two values"))
}

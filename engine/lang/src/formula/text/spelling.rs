//! Refuses a run of letters that is more likely one unknown name than a product of sliders.

use super::vocabulary::{self, MISSING};
use super::words::Word;
use crate::diagnostic::Span;
use crate::formula::Read;
use crate::{Diagnostic, nearest_name};

/// `words` are what the run at `span` was split into, and `is_known` tells the user's own names.
pub(super) fn check(
    text: &str,
    span: Span,
    words: &[(Word, Span)],
    is_known: impl Fn(&str) -> bool,
) -> Read<()> {
    let run = &text[span.clone()];
    let is_stray = |word: &Word| match word {
        Word::Letter(name) => {
            name.chars().count() == 1 && !"xyzuvXYZ".contains(name) && !is_known(name)
        }
        _ => *word == Word::Constant("E"),
    };
    let strays = words.iter().filter(|(word, _)| is_stray(word)).count();
    let is_function = |word: &Word| matches!(word, Word::Function(_) | Word::Defined(..));
    let [_, .., (last, _)] = words else {
        return Ok(());
    };
    if strays == 0 {
        return Ok(());
    }
    let has_function = words.iter().any(|(word, _)| is_function(word));
    let is_called = text[span.end..].trim_start().starts_with(['(', '[']) && !is_function(last);
    let enough_strays = |has_nearest| match (is_called, has_nearest) {
        (true, true) if has_function => 1,
        (true, true) => 2,
        (true, false) | (false, true) => 3,
        (false, false) => 4,
    };
    let is_missing = is_called && MISSING.contains(&run);
    if !is_missing && strays < enough_strays(true) {
        return Ok(());
    }
    // Among all the names there are, a short product is always close to one.
    let nearest = nearest_name(run, vocabulary::elementary_names());
    if !is_missing && strays < enough_strays(nearest.is_some()) {
        return Ok(());
    }
    let nearest = nearest.or_else(|| nearest_name(run, vocabulary::function_names()));
    Err(unknown(
        run,
        span,
        is_called,
        nearest.filter(|_| !is_missing),
    ))
}

pub(super) fn unknown(run: &str, span: Span, is_called: bool, nearest: Option<&str>) -> Diagnostic {
    let what = if is_called { "function" } else { "name" };
    let help = match nearest {
        Some(name) => format!("did you mean `{name}`?"),
        None if is_called => {
            format!("define it on another line, as in `{run}(x) = ...`; for a product, write `*`")
        }
        None => format!(
            "a slider is one letter, or has a line such as `{run} = 1`; \
            for a product of several, put `*` between them"
        ),
    };
    Diagnostic::error(span, format!("unknown {what} `{run}`")).with_help(help)
}

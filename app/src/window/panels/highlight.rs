//! Colours a source's tokens, and underlines its mistakes.

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{Color32, Stroke, TextFormat, TextStyle, Ui};
use versine_engine::Mark;
use versine_lang::{Diagnostic, Diagnostics, TokenClass, highlight};

use super::widgets::capitalized;
use crate::window::theme;

/// A mistake, placed in the text as it is now.
#[derive(Clone, Debug, PartialEq)]
pub struct Flag {
    /// In bytes.
    pub span: Range<usize>,
    pub message: String,
    pub is_error: bool,
}

impl Flag {
    /// Moves marks from the text that was compiled to what has been typed since.
    pub fn all(marks: &[Mark], compiled: &str, now: &str) -> Vec<Self> {
        if marks.is_empty() {
            return Vec::new();
        }
        let same_start = compiled
            .bytes()
            .zip(now.bytes())
            .take_while(|(a, b)| a == b)
            .count();
        let moved = |at: usize| {
            let at = if at <= same_start {
                at
            } else {
                (at + now.len())
                    .saturating_sub(compiled.len())
                    .max(same_start)
            };
            now.floor_char_boundary(at)
        };
        let flag = |mark: &Mark| {
            let span = visible(now, moved(mark.span.start)..moved(mark.span.end));
            Self {
                span,
                message: mark.message.clone(),
                is_error: mark.is_error,
            }
        };
        marks.iter().map(flag).collect()
    }

    /// The mistakes in a typed line.
    pub fn of_line(mistakes: &Diagnostics, text: &str) -> Vec<Self> {
        let flag = |item: &Diagnostic| {
            let help = item.help.iter().map(|help| format!("; {help}"));
            let [start, end] =
                [item.span.start, item.span.end].map(|at| text.floor_char_boundary(at));
            Self {
                // A mistake in a range points into the text of that.
                span: if mistakes.source.text == text {
                    visible(text, start.min(end)..end)
                } else {
                    0..0
                },
                message: capitalized(&item.message) + &help.collect::<String>(),
                is_error: true,
            }
        };
        mistakes.items.iter().map(flag).collect()
    }

    pub fn color(&self) -> Color32 {
        if self.is_error {
            theme::ERROR
        } else {
            theme::WARNING
        }
    }

    /// Counted from 1.
    pub fn line(&self, text: &str) -> usize {
        1 + text
            .bytes()
            .take(self.span.start)
            .filter(|&byte| byte == b'\n')
            .count()
    }
}

/// Something that is missing has no letters to underline, so the letter before stands in.
fn visible(text: &str, span: Range<usize>) -> Range<usize> {
    if !text[span.clone()].trim().is_empty() {
        return span;
    }
    let before = text[..span.start].trim_end();
    before
        .char_indices()
        .next_back()
        .map_or(span, |(start, _)| start..before.len())
}

/// A formula may hold signs that a source may not, so only a source marks them.
pub fn layout_job(ui: &Ui, text: &str, flags: &[Flag], is_source: bool) -> LayoutJob {
    puffin::profile_function!();
    let tokens = highlight(text);
    let spans = tokens
        .iter()
        .map(|(span, _)| span)
        .chain(flags.iter().map(|flag| &flag.span));
    let mut cuts: Vec<usize> = spans
        .flat_map(|span| [span.start, span.end])
        .chain([0, text.len()])
        .map(|at| text.floor_char_boundary(at))
        .collect();
    cuts.sort_unstable();
    cuts.dedup();

    let mut plain = TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), theme::TEXT);
    plain.line_height = is_source.then_some(18.0);
    plain.valign = egui::Align::Center;
    let mut job = LayoutJob {
        break_on_newline: is_source,
        ..LayoutJob::default()
    };
    for &[start, end] in cuts.array_windows() {
        let mut format = plain.clone();
        let token = tokens.get(tokens.partition_point(|(span, _)| span.end <= start));
        if let Some((_, class)) =
            token.filter(|(_, class)| is_source || *class != TokenClass::Invalid)
        {
            format.color = theme::token_color(*class);
        }
        if let Some(flag) = flags.iter().find(|flag| flag.span.contains(&start)) {
            format.underline = Stroke::new(1.5, flag.color());
            format.background = flag.color().gamma_multiply(0.18);
        }
        job.append(&text[start..end], 0.0, format);
    }
    if text.is_empty() {
        job.append("", 0.0, plain);
    }
    job
}

#[cfg(test)]
mod tests {
    use versine_engine::{Error, Scene};

    use super::*;

    fn flagged<'a>(compiled: &str, now: &'a str) -> &'a str {
        let Err(Error::Source(errors)) = Scene::from_source("test", compiled) else {
            panic!("it compiled")
        };
        &now[Flag::all(&errors.marks(), compiled, now)[0].span.clone()]
    }

    #[test]
    fn a_flag_stays_on_its_word_while_text_is_typed_around_it() {
        let text = "f(x, y : real) : real = sni(x); plot f;";
        assert_eq!(flagged(text, text), "sni");
        assert_eq!(flagged(text, &format!("// π\n{text}")), "sni");
        assert_eq!(flagged(text, &format!("{text} // π")), "sni");
        assert_eq!(flagged(text, "π"), "", "its word is gone");
        assert_eq!(flagged(text, ""), "");
    }

    #[test]
    fn something_missing_at_the_end_is_flagged_on_a_letter() {
        let text = "f(x, y : real) : real = x +\n";
        assert_eq!(flagged(text, text), "+");
    }
}

//! The comments at the top of a source that keep the list from which it was made.

use std::fmt::Write;

use super::Line;
use crate::syntax::lexer::{Kind, is_blank, tokens};

const LINE: &str = "// line: ";
const KEPT: &str = "// slider: ";
const DETAIL: &str = "//   ";

pub(super) fn write(lines: &[Line], kept_sliders: &[String]) -> String {
    let mut text = String::new();
    for line in lines {
        text.extend([LINE, &field(&line.text), "\n"]);
        let hidden = line.is_hidden.then(|| "hidden".to_owned());
        let color = line.color.map(|color| format!("color: {}", hex(color)));
        let opacity = line.opacity.map(|opacity| format!("opacity: {opacity}"));
        let ranges = line.ranges.iter().map(|(name, [lo, hi])| {
            format!("range: {} {} {}", quoted(name), quoted(lo), quoted(hi))
        });
        for detail in [hidden, color, opacity].into_iter().flatten().chain(ranges) {
            text.extend([DETAIL, &detail, "\n"]);
        }
    }
    for name in kept_sliders {
        text.extend([KEPT, &field(name), "\n"]);
    }
    text
}

/// The lines and the kept sliders.
pub(super) fn read(source: &str) -> Option<(Vec<Line>, Vec<String>)> {
    let (mut lines, mut kept_sliders) = (Vec::new(), Vec::new());
    for row in source.trim_start_matches(is_blank).lines() {
        if let Some(text) = row.strip_prefix(LINE) {
            lines.push(Line::new(read_field(text)?));
        } else if let Some(name) = row.strip_prefix(KEPT) {
            kept_sliders.push(read_field(name)?);
        } else if let Some(detail) = row.strip_prefix(DETAIL) {
            read_detail(detail, lines.last_mut()?)?;
        } else {
            break;
        }
    }
    (!lines.is_empty()).then_some((lines, kept_sliders))
}

fn read_detail(detail: &str, line: &mut Line) -> Option<()> {
    match detail.split_once(": ") {
        None if detail == "hidden" => line.is_hidden = true,
        Some(("color", color)) => {
            let [_, color @ ..] = u32::from_str_radix(color.strip_prefix('#')?, 16)
                .ok()?
                .to_be_bytes();
            line.color = Some(color);
        }
        Some(("opacity", opacity)) => line.opacity = Some(opacity.parse().ok()?),
        Some(("range", rest)) => {
            let (name, rest) = unquoted(rest)?;
            let (lo, rest) = unquoted(rest)?;
            line.ranges.push((name, [lo, unquoted(rest)?.0]));
        }
        _ => return None,
    }
    Some(())
}

pub(super) fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// What editors and the decoding of files might not keep.
fn is_fragile(c: char) -> bool {
    c.is_control() || (is_blank(c) && c != ' ')
}

/// As it is if that is safe, since quoting doubles the backslashes of LaTeX.
fn field(text: &str) -> String {
    let is_plain = !text.is_empty()
        && !text.contains(is_fragile)
        && !text.starts_with(['"', ' '])
        && !text.ends_with(' ');
    if is_plain {
        text.to_owned()
    } else {
        quoted(text)
    }
}

fn read_field(text: &str) -> Option<String> {
    if text.starts_with('"') {
        Some(unquoted(text)?.0)
    } else {
        Some(text.to_owned())
    }
}

fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            _ if is_fragile(c) => _ = write!(out, "{}", c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out + "\""
}

/// The content of the quotes with which `text` starts, and what follows them.
fn unquoted(text: &str) -> Option<(String, &str)> {
    let mut chars = text.trim_start().strip_prefix('"')?.chars();
    let mut content = String::new();
    loop {
        content.push(match chars.next()? {
            '"' => return Some((content, chars.as_str())),
            '\\' => match chars.next()? {
                'u' => {
                    let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
                    chars = rest.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                other => other,
            },
            other => other,
        });
    }
}

/// The tokens of a source, comments included, without its `view` statements.
pub(super) fn tokens_without_views(source: &str) -> Vec<&str> {
    let mut kept: Vec<&str> = Vec::new();
    let mut depth = 0_usize;
    for token in tokens(source) {
        let text = &source[token.span];
        match token.kind {
            Kind::Symbol("{") if depth > 0 => depth += 1,
            Kind::Symbol("}") if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            Kind::Symbol("{")
                if kept.ends_with(&["view"]) && !kept.ends_with(&["plot", "view"]) =>
            {
                kept.pop();
                depth = 1;
            }
            Kind::Symbol(";") if kept.last().is_none_or(|last| is_boundary(last)) => {}
            _ => kept.push(text),
        }
    }
    kept
}

fn is_boundary(token: &str) -> bool {
    token == ";" || token.starts_with("//")
}

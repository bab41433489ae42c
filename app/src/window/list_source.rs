//! The source that a list of formulas is kept in: its translation, followed by any `view` blocks.

use std::ops::Range;

use anyhow::Result;
use versine_engine::{Scene, Settings};
use versine_lang::{
    Entry, Line, Source, Value, compile, greek_name, kept_sliders, lines_of, translate,
};
use versine_tools::formula_list;

use super::view_block;

/// What a source of formulas is called until it is saved.
pub const NAME: &str = "formulas";

/// The lines of `-e`, read as `render` reads them with these flags. A range goes into the lines
/// that it bears on, and stays a flag only if an input that is not a line may need it.
pub fn of_command_line<'a>(
    texts: impl Iterator<Item = &'a str>,
    overrides: &mut Vec<(String, String)>,
    is_alone: bool,
) -> Result<String> {
    let mut flags = Settings::default();
    for (name, value) in overrides.iter() {
        flags.set(name, value)?;
    }
    let (source, spent) = formula_list(&Vec::from_iter(texts), &flags)?;
    let is_polar = |name: &str| ["r", "theta", "rho", "phi"].contains(&greek_name(name));
    let mut left = flags.ranges;
    left.retain(|name, _| !(spent.contains(name) && (is_alone || is_polar(name))));
    overrides.retain(|(key, _)| key != "range");
    let flag = |(name, [low, high]): (String, [f64; 2])| {
        ("range".to_owned(), format!("{name}={low:?}:{high:?}"))
    };
    overrides.extend(left.into_iter().map(flag));
    Ok(source)
}

/// The lines that `text` was made from. A source that defines nothing is an empty list.
pub fn lines_in(text: &str) -> Option<Vec<Line>> {
    lines_of(text).or_else(|| {
        let mut rest = text.to_owned();
        for span in view_block::spans(text).into_iter().rev() {
            rest.replace_range(span, "");
        }
        rest.trim().is_empty().then(Vec::new)
    })
}

/// Whether it is a list without a plot. As a source that is a mistake, as a list it is not.
pub fn draws_nothing(text: &str) -> bool {
    lines_in(text).is_some_and(|lines| {
        let readings = translate(&lines, &kept_sliders(text)).readings;
        readings.iter().flatten().all(|own| own.plots.is_empty())
    })
}

/// `source` with the `view` blocks of `old`. Entries go that it no longer compiles with, or that
/// would hide the edit: the value of a slider that was defined anew, or one of `edited_ranges`.
pub fn with_views_of(old: &str, source: &str, edited_ranges: &[String]) -> String {
    let mut text = source.to_owned();
    let blocks = view_block::spans(old);
    for span in &blocks {
        text = format!("{}\n\n{}\n", text.trim_end(), &old[span.clone()]);
    }
    if !blocks.is_empty() {
        for span in stale_entries(old, source, &text, edited_ranges)
            .into_iter()
            .flatten()
            .rev()
        {
            remove_entry(&mut text, span);
        }
    }
    text
}

/// Their places in `text`, in order.
fn stale_entries(
    old: &str,
    source: &str,
    text: &str,
    edited_ranges: &[String],
) -> Option<Vec<Range<usize>>> {
    let entries = compile(&Source::new(NAME, text)).ok()?.view;
    let scene = Scene::from_source(NAME, source).ok()?;
    let before = Scene::from_source(NAME, old).ok();
    let unset = Settings::default();
    let slider = |scene: &Scene, name: &str| {
        let mut sliders = scene.sliders(&unset).into_iter();
        sliders.find(|slider| slider.name == name)
    };
    let is_stale = |key: &str, name: &str| match key {
        "set" => {
            let earlier = before.as_ref().and_then(|before| slider(before, name));
            slider(&scene, name).is_none_or(|now| earlier.is_some_and(|own| own.value != now.value))
        }
        "range" => {
            let mut settings = Settings::default();
            settings.ranges.insert(name.to_owned(), [0.0, 1.0]);
            scene.prune(&mut settings);
            settings.ranges.is_empty() || edited_ranges.iter().any(|own| own == name)
        }
        _ => false,
    };
    let is_renumbered = before.as_ref().map(|own| own.plots().len()) != Some(scene.plots().len());
    let place = |entry: &Entry| entry.key_span.start..entry.value_span.end;
    let mut stale = Vec::new();
    for entry in &entries {
        match &entry.value {
            Value::Record(named) => {
                let gone = named.iter().filter(|own| is_stale(&entry.key, &own.key));
                let gone: Vec<_> = gone.map(place).collect();
                if !gone.is_empty() && gone.len() == named.len() {
                    stale.push(place(entry));
                } else {
                    stale.extend(gone);
                }
            }
            _ if entry.key == "hide" && is_renumbered => stale.push(place(entry)),
            _ => {}
        }
    }
    Some(stale)
}

/// With its comma, and the blanks up to whatever follows.
fn remove_entry(text: &mut String, span: Range<usize>) {
    let rest = text[span.end..].trim_start();
    let rest = rest.strip_prefix(',').map_or(rest, str::trim_start);
    let end = text.len() - rest.len();
    text.replace_range(span.start..end, "");
}

#[cfg(test)]
mod tests {
    use super::*;

    fn source_of(texts: &[&str]) -> String {
        let lines: Vec<Line> = texts.iter().map(|&text| Line::new(text)).collect();
        translate(&lines, &[]).source
    }

    #[test]
    fn a_view_block_outlives_an_edit_letter_for_letter() {
        let block = "view { fov: 20, /* mine; } */ set: { a: 2 } };";
        let old = format!("{}{block}", source_of(&["z = a x"]));
        let text = with_views_of(&old, &source_of(&["z = a x", "z = b y"]), &[]);
        assert!(text.contains(block), "{text}");
        assert_eq!(lines_in(&text).unwrap().len(), 2);
    }

    #[test]
    fn only_the_entries_go_that_an_edit_outdates() {
        let old = source_of(&["a = 1", "z = a x + b y + c", "(u, v, u v)"])
            + "view { set: { a: 2, b: 3, c: 4 }, range: { u: [0, 2], x: [0, 1], y: [0, 3] }, hide: [1], fov: 20 };";
        let new = source_of(&["a = 0.5", "z = a x + b y"]);
        let text = with_views_of(&old, &new, &["x".to_owned()]);
        let settings = Scene::from_source(NAME, &text).unwrap().settings();
        assert_eq!(settings.sliders, [("b".to_owned(), 3.0)].into());
        assert_eq!(settings.ranges, [("y".to_owned(), [0.0, 3.0])].into());
        assert_eq!((settings.hidden.len(), settings.fov), (0, 20.0));
    }

    #[test]
    fn an_emptied_list_keeps_its_view_and_an_edited_source_is_no_list() {
        let old = source_of(&["z = x"]) + "view { fov: 20 };";
        let emptied = with_views_of(&old, &source_of(&[]), &[]);
        assert!(emptied.contains("fov: 20") && draws_nothing(&emptied));
        assert!(!draws_nothing(&old));
        assert_eq!(lines_in(&format!("{old} // mine")), None);
    }

    #[test]
    fn ranges_on_the_command_line_go_into_the_lines_that_have_them() {
        let flag = |text: &str| ("range".to_owned(), text.to_owned());
        let mut overrides = vec![flag("x=-2:2"), flag("a=0:9")];
        let texts = ["z = a sin(r)/r", "(cos t, sin t, t)"].into_iter();
        let lines = lines_in(&of_command_line(texts, &mut overrides, true).unwrap()).unwrap();
        assert_eq!(
            lines[0].ranges,
            [("x".to_owned(), ["-2", "2"].map(String::from))]
        );
        assert_eq!(
            (lines[1].ranges.len(), overrides),
            (0, vec![flag("a=0.0:9.0")])
        );
    }

    #[test]
    fn kept_sliders_are_read_back() {
        let kept = ["r".to_owned(), "theta".to_owned()];
        let source = translate(&[Line::new("z = sin(r)/r + theta")], &kept).source;
        assert_eq!(kept_sliders(&source), kept);
    }
}

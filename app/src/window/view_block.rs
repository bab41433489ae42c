//! Carries settings between the panels and a source's `view` block.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Context, Result};
use versine_engine::{AxisScale, Settings};
use versine_lang::{Source, TokenClass, compile, highlight};

/// What a saved view holds only because it had been fitted, as comments in its block say. Such
/// values draw the picture that was saved, and give way when the camera is next fitted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fitted {
    pub camera: bool,
    /// The setting that its factors came from.
    pub scale: Option<Option<AxisScale>>,
}

const FITTED: &str = " // fitted";
const AUTO: &str = " // auto";

impl Fitted {
    pub fn of(text: &str) -> Self {
        let blocks = spans(text);
        let has = |key: &str, comment: &str| {
            let mut rows = blocks.iter().flat_map(|span| text[span.clone()].lines());
            rows.any(|row| row.trim_start().starts_with(key) && row.ends_with(comment))
        };
        let auto = has("scale:", AUTO).then_some(Some(AxisScale::Auto));
        Self {
            camera: has("eye:", FITTED),
            scale: auto.or(has("scale:", FITTED).then_some(None)),
        }
    }

    fn comment_on(&self, row: &str) -> &'static str {
        match (row.trim_start().split(':').next(), self.scale) {
            (Some("eye"), _) if self.camera => FITTED,
            (Some("scale"), Some(None)) => FITTED,
            (Some("scale"), Some(Some(_))) => AUTO,
            _ => "",
        }
    }
}

/// `text` with one `view` block that holds `settings`, in the place of the first that it had.
pub fn rewrite(text: &str, settings: &Settings, fitted: Fitted) -> Result<String> {
    let program = compile(&Source::new("source", text)).ok();
    let spans = program
        .context("the view can be saved once the source has no errors")?
        .view_spans;
    let block = tidied(settings).to_view_block();
    let rows = block
        .lines()
        .map(|row| format!("{row}{}", fitted.comment_on(row)));
    let (block, mut text) = (rows.collect::<Vec<_>>().join("\n"), text.to_owned());
    for (index, span) in spans.iter().enumerate().rev() {
        let replacement = if index == 0 { block.as_str() } else { "" };
        let emptied_line = replacement.is_empty() && text[span.end..].starts_with('\n');
        text.replace_range(
            span.start..span.end + usize::from(emptied_line),
            replacement,
        );
    }
    if spans.is_empty() && !block.is_empty() {
        text = format!("{}\n\n{block}\n", text.trim_end());
    }
    Ok(text)
}

/// The places of the `view` blocks, also in a source that does not compile.
pub fn spans(text: &str) -> Vec<Range<usize>> {
    let tokens = highlight(text).into_iter();
    let tokens = tokens.filter(|(_, class)| *class != TokenClass::Comment);
    let words: Vec<_> = tokens
        .map(|(span, _)| (&text[span.clone()], span))
        .collect();
    let (mut blocks, mut start, mut depth) = (Vec::new(), None, 0_usize);
    for (index, (word, span)) in words.iter().enumerate() {
        let next = |wanted| words.get(index + 1).filter(|(word, _)| *word == wanted);
        let starts_statement = index == 0 || matches!(words[index - 1].0, ";" | "}");
        match *word {
            "view" if depth == 0 && starts_statement && next("{").is_some() => {
                start = Some(span.start)
            }
            "{" => depth += 1,
            "}" => {
                depth = depth.saturating_sub(1);
                let end = next(";").map_or(span.end, |(_, span)| span.end);
                blocks.extend(start.take_if(|_| depth == 0).map(|start| start..end));
            }
            _ => {}
        }
    }
    // One that is still being typed.
    blocks.extend(start.map(|start| start..text.len()));
    blocks
}

/// With the camera rounded to far below a pixel, which leaves digits that a person can read.
fn tidied(settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    if let (Some(eye), Some(target)) = (&mut settings.eye, &mut settings.target) {
        let half_height = glam::DVec3::from(*eye).distance((*target).into())
            * (settings.fov.to_radians() / 2.0).tan().min(1.0);
        let decimals = (5.0 - half_height.log10()).clamp(0.0, 40.0) as usize;
        for number in eye.iter_mut().chain(target) {
            *number = format!("{number:.decimals$}").parse().unwrap_or(*number) + 0.0;
        }
    }
    settings
}

/// `current` after the source's own settings went from `old` to `new`: what the source changed
/// follows it, and the rest stays as the panels left it.
pub fn merge(old: &Settings, new: &Settings, current: &Settings) -> Settings {
    if old == new {
        return current.clone();
    }
    let mut merged = current.clone();
    for key in Settings::keys().iter().filter(|key| !key.agrees(old, new)) {
        key.copy(new, &mut merged);
    }
    merged.sliders = merge_named(&old.sliders, &new.sliders, &current.sliders);
    merged.ranges = merge_named(&old.ranges, &new.ranges, &current.ranges);
    merged
}

fn merge_named<T: Clone + PartialEq>(
    old: &BTreeMap<String, T>,
    new: &BTreeMap<String, T>,
    current: &BTreeMap<String, T>,
) -> BTreeMap<String, T> {
    let kept = current
        .iter()
        .filter(|(name, _)| old.get(*name) == new.get(*name));
    let changed = new
        .iter()
        .filter(|(name, _)| old.get(*name) != new.get(*name));
    kept.chain(changed)
        .map(|(name, value)| (name.clone(), value.clone()))
        .collect()
}

#[cfg(test)]
mod tests {
    use versine_engine::Scene;

    use super::*;

    const PLOT: &str = "param a : real = 1;\nf(x, y : real) : real = a*x;\nplot f;";

    fn with(entries: &[(&str, &str)]) -> Settings {
        let mut settings = Settings::default();
        entries
            .iter()
            .for_each(|(name, value)| settings.set(name, value).unwrap());
        settings
    }

    fn rewrite(text: &str, settings: &Settings) -> Result<String> {
        super::rewrite(text, settings, Fitted::default())
    }

    #[test]
    fn what_was_fitted_reads_back() {
        let settings = with(&[("eye", "3,2,5"), ("target", "0,0,1"), ("scale", "1,1,2")]);
        for scale in [None, Some(None), Some(Some(AxisScale::Auto))] {
            for fitted in [true, false].map(|camera| Fitted { camera, scale }) {
                let text = super::rewrite(PLOT, &settings, fitted).unwrap();
                assert_eq!(
                    (Fitted::of(&text), read_back(&text)),
                    (fitted, settings.clone())
                );
            }
        }
    }

    fn read_back(text: &str) -> Settings {
        Scene::from_source("test", text).unwrap().settings()
    }

    #[test]
    fn a_block_is_added_after_a_last_comment_and_reads_back() {
        let settings = with(&[
            ("eye", "-3,2,5"),
            ("target", "0,0,1"),
            ("set", "a=-0.25"),
            ("color", "gaussian"),
            ("colormap", "blue-red"),
            ("color-range", "-2:3"),
            ("lights", "1,0,-1,red;0,1,0"),
            ("cull", "none"),
            ("grid", "8x4"),
            ("hide", "0"),
            ("morse", "height"),
        ]);
        assert_eq!(
            read_back(&rewrite(&format!("{PLOT} // the end"), &settings).unwrap()),
            settings
        );
    }

    #[test]
    fn old_blocks_give_way_and_all_else_stays() {
        let text =
            format!("view {{ fov: 20 }};\n// view {{ }};\n{PLOT}\nview {{ vectors: true }};\n");
        let rewritten = rewrite(&text, &with(&[("wireframe", "true")])).unwrap();
        assert_eq!(
            rewritten,
            format!("view {{\n    wireframe: true,\n}};\n// view {{ }};\n{PLOT}\n")
        );
        assert!(rewrite("f(x = ;", &Settings::default()).is_err());
    }

    #[test]
    fn a_close_camera_keeps_the_digits_that_it_needs() {
        let settings = with(&[("eye", "1.00000012345678912,0,0"), ("target", "1,0,0")]);
        let eye = read_back(&rewrite(PLOT, &settings).unwrap()).eye.unwrap();
        assert_eq!(eye, [1.000000123457, 0.0, 0.0]);
    }

    #[test]
    fn an_edited_block_changes_only_what_was_edited() {
        let old = with(&[("fov", "20"), ("vectors", "true"), ("set", "a=1;b=1")]);
        let new = with(&[("fov", "30"), ("set", "a=2;b=1")]);
        let current = with(&[
            ("fov", "25"),
            ("vectors", "true"),
            ("wireframe", "true"),
            ("set", "a=5;b=5"),
        ]);
        assert_eq!(
            merge(&old, &new, &current),
            with(&[("fov", "30"), ("wireframe", "true"), ("set", "a=2;b=5")])
        );
    }
}

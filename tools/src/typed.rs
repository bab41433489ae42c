//! The formulas of a command line.

use std::collections::BTreeSet;

use anyhow::Result;
use versine_engine::{Scene, Settings};
use versine_lang::{Line, Reading, greek_name, nothing_to_draw, translate};

use crate::output::report;

pub(crate) const SOURCE_NAME: &str = "formula";

/// The source of one line, from which `lines_of` gets it back.
pub(crate) fn source(line: &str) -> Result<String> {
    Ok(checked(&[Line::new(line)], &[])?.0)
}

/// One source for a list of lines, and the names of the `flags`' ranges that went into it.
pub fn formula_list(texts: &[&str], flags: &Settings) -> Result<(String, Vec<String>)> {
    let (lines, source, _) = Formulas::new(flags, &[]).list(texts)?;
    let ranges = lines.into_iter().flat_map(|line| line.ranges);
    Ok((source, ranges.map(|(name, _)| name).collect()))
}

/// Returns the last mistake, and reports any others.
fn checked(lines: &[Line], kept_sliders: &[String]) -> Result<(String, Vec<Reading>)> {
    let translation = translate(lines, kept_sliders);
    let (mut readings, mut mistakes) = (Vec::new(), Vec::new());
    for reading in translation.readings {
        match reading {
            Ok(reading) => readings.push(reading),
            Err(mistake) => mistakes.push(anyhow::Error::from(mistake)),
        }
    }
    if let Some(last) = mistakes.pop() {
        mistakes.iter().for_each(report);
        return Err(last);
    }
    if let (Some(last), true) = (
        lines.last(),
        readings.iter().all(|own| own.plots.is_empty()),
    ) {
        return Err(nothing_to_draw(&last.text).into());
    }
    Ok((translation.source, readings))
}

/// Opens lists of lines as the flags want them read, and collects what to say about that.
pub(crate) struct Formulas<'a> {
    flags: &'a Settings,
    kept_sliders: Vec<String>,
    new_sliders: Vec<String>,
    notes: Vec<String>,
    /// The ranges that went into the sources.
    spent_ranges: Vec<String>,
}

impl<'a> Formulas<'a> {
    pub fn new(flags: &'a Settings, moved_sliders: &[String]) -> Self {
        Self {
            flags,
            kept_sliders: flags.sliders.keys().chain(moved_sliders).cloned().collect(),
            new_sliders: Vec::new(),
            notes: Vec::new(),
            spent_ranges: Vec::new(),
        }
    }

    /// The lines with the ranges that the flags give them, their source and their readings.
    fn list(&self, texts: &[&str]) -> Result<(Vec<Line>, String, Vec<Reading>)> {
        let mut lines: Vec<_> = texts.iter().copied().map(Line::new).collect();
        let (mut source, mut readings) = checked(&lines, &self.kept_sliders)?;
        let counters = self.counters(&readings);
        if !self.flags.ranges.is_empty() || !counters.is_empty() {
            for (line, reading) in lines.iter_mut().zip(&readings) {
                line.ranges = self.ranges_for(reading);
            }
            lines.extend(counters);
            (source, readings) = checked(&lines, &self.kept_sliders)?;
        }
        Ok((lines, source, readings))
    }

    pub fn open(&mut self, texts: &[&str]) -> Result<Scene> {
        let (lines, source, readings) = self.list(texts)?;
        for (line, reading) in lines.iter().zip(&readings) {
            self.record(line, reading);
        }
        let sources = self
            .apart(&lines, &readings)
            .unwrap_or_else(|| vec![source]);
        let scenes = (sources.iter()).map(|text| Scene::from_source(SOURCE_NAME, text));
        Ok(Scene::joined(&scenes.collect::<Result<Vec<_>, _>>()?))
    }

    /// A sum is written out as far as the ranges of its sliders need. These lines widen the
    /// ranges to what the flags ask for.
    fn counters(&self, readings: &[Reading]) -> Vec<Line> {
        let has_series = |own: &&Reading| {
            ["sum(", "product("]
                .iter()
                .any(|name| own.meaning.contains(name))
        };
        let names: BTreeSet<_> = (readings.iter().filter(has_series))
            .flat_map(|own| &own.sliders)
            .collect();
        let widened = |name: &String| {
            let range = self.flags.ranges.get(name).into_iter().flatten();
            let values = range.chain(self.flags.sliders.get(name));
            let reach = values.fold(0.0, |reach, value| value.abs().max(reach));
            (reach > 5.0).then(|| Line::new(format!("{name} = 1 {{|{name}| <= {reach:?}}}")))
        };
        names.into_iter().filter_map(widened).collect()
    }

    /// A line has to know these: they choose between a square and a disc, and its own bounds
    /// still hold within them.
    fn ranges_for(&self, reading: &Reading) -> Vec<(String, [String; 2])> {
        let is_wanted = |name: &str| {
            let is_same = |own: &str| greek_name(own) == greek_name(name);
            let is_coordinate = ["x", "y", "z", "r", "theta", "rho", "phi"]
                .into_iter()
                .any(is_same);
            let is_slider = reading.sliders.iter().any(|own| is_same(own));
            (is_coordinate && !is_slider && reading.coordinates.is_some())
                || reading.ranges.iter().any(|(own, _)| is_same(own))
        };
        let ranges = self.flags.ranges.iter();
        let wanted = ranges.filter(|(name, _)| !reading.plots.is_empty() && is_wanted(name));
        wanted
            .map(|(name, ends)| (name.clone(), ends.map(|end| end.to_string())))
            .collect()
    }

    fn record(&mut self, line: &Line, reading: &Reading) {
        for name in &reading.sliders {
            if !self.kept_sliders.contains(name) && !self.new_sliders.contains(name) {
                self.new_sliders.push(name.clone());
            }
        }
        if reading.lacks_brackets {
            let (text, meaning) = (line.text.trim(), &reading.meaning);
            (self.notes).push(format!(
                "`{text}` is read as `{meaning}`; add brackets to group it otherwise"
            ));
        }
        if let Some(system) = reading.coordinates {
            let letters = match system {
                "spherical" => "phi is measured from the z axis",
                _ => "r is the distance from the z axis",
            };
            let text = line.text.trim();
            (self.notes).push(format!(
                "`{text}` is read in {system} coordinates: {letters}"
            ));
        }
        (self.spent_ranges).extend(line.ranges.iter().map(|(name, _)| name.clone()));
    }

    /// A source for each line, if none needs another. Then each keeps its own name, such as `f`,
    /// for `--color fK` and the like.
    fn apart(&self, lines: &[Line], readings: &[Reading]) -> Option<Vec<String>> {
        let alone = |(line, reading): (&Line, &Reading)| {
            let translation = translate(std::slice::from_ref(line), &self.kept_sliders);
            let own = translation.readings.into_iter().next()?.ok()?;
            let is_same = (&own.meaning, &own.sliders) == (&reading.meaning, &reading.sliders);
            (is_same && !own.plots.is_empty()).then_some(translation.source)
        };
        (lines.len() > 1).then(|| lines.iter().zip(readings).map(alone).collect())?
    }

    /// Forgets the ranges that a line took under another spelling, or as conditions.
    pub fn drop_spent_ranges(&self, scene: &Scene, settings: &mut Settings) {
        let mut known = settings.clone();
        scene.prune(&mut known);
        let is_left =
            |name: &String| known.ranges.contains_key(name) || !self.spent_ranges.contains(name);
        settings.ranges.retain(|name, _| is_left(name));
    }

    pub fn notes(mut self) -> Vec<String> {
        let quoted: Vec<_> = self
            .new_sliders
            .iter()
            .map(|name| format!("`{name}`"))
            .collect();
        let subject = match &quoted[..] {
            [] => return self.notes,
            [only] => format!("{only} became a slider"),
            [others @ .., last] => format!("{} and {last} became sliders", others.join(", ")),
        };
        let first = &self.new_sliders[0];
        (self.notes).push(format!(
            "{subject}, at 1 unless set as in `--set {first}=2`"
        ));
        self.notes
    }
}

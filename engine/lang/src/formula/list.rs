//! A list of lines as one source, in which each line follows those that it uses.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::{self, Entry};
use super::names::{Names, Role};
use super::scope::{Letters, Scope};
use super::statements::Task;
use super::text::header::Form;
use super::text::vocabulary::Vocabulary;
use super::{Line, Read, Reading, SOURCE_NAME, Translation, decimal_comma, in_line};
use crate::check::{builtin_constant, is_builtin_function};
use crate::{Diagnostic, Severity, Source, compile};

/// Words that mean something of their own in the statements that are written.
const KEYWORDS: [&str; 9] = [
    "plot", "view", "param", "arrow", "label", "solid", "implicit", "along", "z",
];

/// How often the source is compiled before all lines after a faulty one are given up.
const MAX_ROUNDS: usize = 8;

/// Without the comments that keep the list.
pub(super) fn translate(lines: &[Line], kept_sliders: &[String]) -> Translation {
    let Draft {
        source, readings, ..
    } = List::new(lines, kept_sliders).checked();
    let reading = |(reading, line): (Read<Reading>, &Line)| {
        reading.map_err(|error| in_line(&line.text, as_decimal_comma(&line.text).unwrap_or(error)))
    };
    Translation {
        source,
        readings: readings.into_iter().zip(lines).map(reading).collect(),
    }
}

/// The cause of a line's error, if the line is right with points for its commas between digits.
fn as_decimal_comma(line: &str) -> Option<Diagnostic> {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut commas = line.match_indices(',').map(|(at, _)| at).filter(|&at| {
        let before = line[..at].trim_end_matches(is_digit);
        before.len() < at
            && !before.ends_with(['^', '.', ','])
            && line[at + 1..].starts_with(is_digit)
    });
    let first = commas.next()?;
    let mut mended = line.to_owned();
    for at in [first].into_iter().chain(commas) {
        mended.replace_range(at..=at, ".");
    }
    let draft = List::new(&[Line::new(mended)], &[]).checked();
    draft.readings.iter().all(Result::is_ok).then_some(())?;
    let start = line[..first].trim_end_matches(is_digit).len();
    let span = start..line.len() - line[first + 1..].trim_start_matches(is_digit).len();
    Some(decimal_comma(&line[span.clone()], span))
}

struct List<'a> {
    lines: &'a [Line],
    entries: Vec<Entry>,
    vocabulary: Vocabulary,
    names: Names,
}

/// A source that may not compile yet.
struct Draft {
    source: String,
    /// Errors point into the typed lines.
    readings: Vec<Read<Reading>>,
    /// Each stretch of the source, in order, with the line that it is there for.
    origins: Vec<(Range<usize>, usize)>,
}

impl<'a> List<'a> {
    fn new(lines: &'a [Line], kept_sliders: &[String]) -> Self {
        let (entries, vocabulary) = entry::read(lines, kept_sliders);
        Self {
            lines,
            names: Names::of(&entries, &vocabulary),
            entries,
            vocabulary,
        }
    }

    /// Leaves out lines until the rest compiles. The source is longer than the lines, so it can
    /// still pass a limit.
    fn checked(&self) -> Draft {
        let mut refused = FxHashMap::default();
        for round in 0.. {
            let draft = self.draft(&refused);
            let Err(errors) = compile(&Source::new(SOURCE_NAME, &draft.source)) else {
                return draft;
            };
            let has_plots = (draft.readings.iter().flatten()).any(|own| !own.plots.is_empty());
            let is_mistake = |error: &&Diagnostic| {
                error.severity == Severity::Error
                    && (has_plots || !error.message.contains("nothing to draw"))
            };
            let count = refused.len();
            for error in errors.items.iter().filter(is_mistake) {
                let is_there = |(span, _): &&(Range<usize>, _)| {
                    !error.span.is_empty() && span.contains(&error.span.start)
                };
                let origins = &draft.origins;
                let place = origins
                    .iter()
                    .position(|own| is_there(&own))
                    .unwrap_or(origins.len().saturating_sub(1));
                let most = if round < MAX_ROUNDS { 1 } else { usize::MAX };
                let first = if round < 2 * MAX_ROUNDS { place } else { 0 };
                for &(_, line) in origins.iter().skip(first).take(most) {
                    refused.entry(line).or_insert_with(|| Diagnostic {
                        span: 0..self.lines[line].text.len(),
                        ..error.clone()
                    });
                }
            }
            if refused.len() == count {
                return draft;
            }
        }
        self.draft(&refused)
    }

    fn draft(&self, refused: &FxHashMap<usize, Diagnostic>) -> Draft {
        let mut scope = Scope {
            vocabulary: &self.vocabulary,
            reserved: &self.names.reserved,
            values: FxHashMap::default(),
            functions: FxHashMap::default(),
            surfaces: FxHashMap::default(),
        };
        let source_names = self.source_names(&scope);
        let mut readings: Vec<Option<Read<Reading>>> = vec![None; self.lines.len()];
        let (mut blocks, mut plots) = (Vec::new(), 0);
        for index in self.order() {
            let task = Task {
                line: &self.lines[index],
                entry: &self.entries[index],
                role: self.names.roles[index],
                number: index + 1,
                name: source_names[index].as_deref(),
            };
            let outcome = match (refused.get(&index), &task.entry.clauses) {
                (Some(error), _) | (_, Err(error)) => Err(error.clone()),
                _ => (self
                    .check_uses(index, &readings)
                    .and_then(|()| task.outcome(&scope)))
                .map_err(|error| task.entry.plain.locate(error)),
            };
            readings[index] = Some(outcome.map(|outcome| {
                if let Some(name) = task.entry.header.name().map(str::to_owned) {
                    scope
                        .surfaces
                        .extend(outcome.surface.map(|own| (name.clone(), own)));
                    if task.role.defines_value {
                        scope.values.insert(name, outcome.defined);
                    } else if task.entry.header.arguments().is_some() {
                        scope.functions.insert(name, outcome.defined);
                    }
                }
                blocks.push((outcome.text, index));
                let first = plots;
                plots += outcome.reading.plots.len();
                Reading {
                    plots: first..plots,
                    lacks_brackets: task
                        .entry
                        .clauses
                        .as_ref()
                        .is_ok_and(|own| own.lacks_brackets),
                    ..outcome.reading
                }
            }));
        }
        assemble(blocks, readings.into_iter().flatten().collect())
    }

    /// The order of the list, except that each line follows those that it uses.
    fn order(&self) -> Vec<usize> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.lines.len()]);
        let mut stack: Vec<_> = (0..self.lines.len())
            .rev()
            .map(|line| (line, false))
            .collect();
        while let Some((line, is_ready)) = stack.pop() {
            if is_ready {
                order.push(line);
            } else if !std::mem::replace(&mut is_seen[line], true) {
                stack.push((line, true));
                let uses = self.names.uses[line].iter().flatten();
                stack.extend(uses.rev().map(|&(used, _)| (used, false)));
            }
        }
        order
    }

    /// A line that is not translated yet is one that waits for this one.
    fn check_uses(&self, index: usize, readings: &[Option<Read<Reading>>]) -> Read<()> {
        for (used, span) in self.names.uses[index].as_ref().map_err(Clone::clone)? {
            let (name, number) = (
                self.entries[*used].header.name().unwrap_or_default(),
                used + 1,
            );
            let message = match readings[*used] {
                Some(Ok(_)) => continue,
                Some(Err(_)) => format!("`{name}` comes from line {number}, which has a mistake"),
                None => format!("this line and `{name}` in line {number} depend on each other"),
            };
            return Err(Diagnostic::error(span.clone(), message));
        }
        Ok(())
    }

    /// Each line has its own name if that is free, and the first without one has `f`.
    fn source_names(&self, scope: &Scope<'_>) -> Vec<Option<String>> {
        let roles = || self.entries.iter().zip(&self.names.roles);
        let values = roles().filter(|(_, role)| role.defines_value);
        let values: FxHashSet<_> = values
            .filter_map(|(entry, _)| entry.header.name())
            .collect();
        let mut taken = FxHashSet::default();
        let name = |(index, (entry, role)): (usize, (&Entry, &Role))| {
            let is_equation = matches!(entry.header.form, Form::Value(_)) && !role.defines_value;
            let Some(name) = entry.header.name().filter(|_| !is_equation) else {
                let is_free = !scope.reserved.contains("f") && taken.insert("f".to_owned());
                return is_free.then(|| "f".to_owned());
            };
            // A value may share its name with a built-in function, but not with a constant.
            let is_clash = if role.defines_value {
                builtin_constant(name).is_some() && name != "E"
            } else {
                values.contains(name)
                    || is_builtin_function(name)
                    || builtin_constant(name).is_some()
            };
            let is_free = !is_clash && !KEYWORDS.contains(&name) && !self.names.free.contains(name);
            Some(if is_free && taken.insert(name.to_owned()) {
                name.to_owned()
            } else {
                scope.unused(format!("{name}_{}", index + 1))
            })
        };
        roles().enumerate().map(name).collect()
    }
}

/// The letters that became sliders come first, each for the first line that has it.
fn assemble(blocks: Vec<(String, usize)>, readings: Vec<Read<Reading>>) -> Draft {
    let (mut sliders, mut params) = (Letters::default(), Vec::new());
    for (index, reading) in readings.iter().enumerate() {
        for name in reading.iter().flat_map(|reading| &reading.sliders) {
            if !sliders.has(name) {
                sliders.insert(name);
                params.push((format!("param {name} : real = 1 in [-5, 5];\n"), index));
            }
        }
    }
    let (mut source, mut origins) = (String::new(), Vec::new());
    for (text, line) in params.into_iter().chain(blocks) {
        let is_after_plot = source
            .lines()
            .next_back()
            .is_some_and(|last| last.starts_with("plot "));
        if is_after_plot {
            source.push('\n');
        }
        origins.push((source.len()..source.len() + text.len(), line));
        source += &text;
    }
    Draft {
        source,
        readings,
        origins,
    }
}

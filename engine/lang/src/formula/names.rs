//! Which lines define names, and which lines use them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Read;
use super::entry::Entry;
use super::scope::{Letters, free_letters, is_polar};
use super::text::header::Form as HeaderForm;
use super::text::vocabulary::{Vocabulary, is_letter};
use super::tree::{AXES, Expr, Form};
use crate::Diagnostic;
use crate::diagnostic::Span;

/// What a line is to the others.
#[derive(Clone, Copy, Default)]
pub(super) struct Role {
    /// Whether its `a = ...` is a definition rather than an equation.
    pub defines_value: bool,
    /// Whether a number that it defines is drawn as a graph, like a function.
    pub is_graph: bool,
    pub is_used: bool,
}

pub(super) struct Names {
    pub roles: Vec<Role>,
    /// For each line, the lines that it uses, with the place of each use.
    pub uses: Vec<Read<Vec<(usize, Span)>>>,
    pub reserved: FxHashSet<String>,
    /// The names that stand as letters somewhere, other than defined values.
    pub free: FxHashSet<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Mention {
    Value,
    Function,
    Line,
}

/// What a line mentions, without the name with which it starts.
#[derive(Default)]
struct Survey<'a> {
    mentions: Vec<(Mention, &'a str, Span)>,
    letters: Letters,
    has_tuple: bool,
    /// The value after `a =`, if the line has no other equation.
    value: Option<&'a Expr>,
}

impl<'a> Survey<'a> {
    fn of(entry: &'a Entry) -> Self {
        let mut survey = Self::default();
        let Ok(clauses) = &entry.clauses else {
            return survey;
        };
        let mut items: Vec<&Expr> = clauses.items.iter().collect();
        if let HeaderForm::Value(_) = entry.header.form
            && let [_, value] = &clauses.items[0].parts[..]
            && !items[1..].iter().any(|item| item.is_equation())
        {
            (items[0], survey.value) = (value, Some(value));
        }
        survey.has_tuple = items.iter().filter(|item| !item.is_condition()).count() > 1
            || items.iter().filter(|item| item.is_equation()).count() > 1;
        let ends = entry.ranges.iter().flat_map(|(_, ends)| ends).flatten();
        for item in items.into_iter().chain(&clauses.restrictions).chain(ends) {
            survey.add(item, entry);
        }
        survey
    }

    fn add(&mut self, item: &'a Expr, entry: &Entry) {
        let mut own = Letters::default();
        free_letters(item, &mut Vec::new(), &mut |letter, _| own.insert(letter));
        for part in item.walk() {
            let (mention, name) = match &part.form {
                Form::Letter(name) if own.has(name) && !entry.header.has_argument(name) => {
                    self.letters.insert(name);
                    (Mention::Value, name)
                }
                Form::Use(name, _) => (Mention::Function, name),
                Form::Line(name) => (Mention::Line, name),
                _ => {
                    self.has_tuple |= part.is_tuple() || matches!(part.form, Form::Basis(_));
                    continue;
                }
            };
            self.mentions.push((mention, name, part.span.clone()));
        }
    }

    /// Whether an r or a theta in the line can only be a number.
    fn is_cartesian(&self, entry: &Entry) -> bool {
        self.has_tuple
            || self.letters.has_any(&["x", "y", "i", "j"])
            || entry.header.arguments().is_some()
            || (self.value.is_some() && !entry.header.name().is_some_and(is_polar))
    }
}

/// Which lines mention each name.
type Mentions<'a> = FxHashMap<(Mention, &'a str), Vec<usize>>;

impl Names {
    pub fn of(entries: &[Entry], vocabulary: &Vocabulary) -> Self {
        let surveys: Vec<_> = entries.iter().map(Survey::of).collect();
        let mut mentions = Mentions::default();
        for (index, survey) in surveys.iter().enumerate() {
            for &(mention, name, _) in &survey.mentions {
                let lines = mentions.entry((mention, name)).or_default();
                if lines.last() != Some(&index) {
                    lines.push(index);
                }
            }
        }
        let list = List {
            entries,
            surveys: &surveys,
            mentions,
            vocabulary,
        };
        let roles: Vec<_> = (0..entries.len()).map(|index| list.role(index)).collect();
        let definers = list.definers(&roles);
        let is_defined = |name: &&str| definers.contains_key(&(Mention::Value, *name));
        let letters = surveys.iter().flat_map(|survey| survey.letters.iter());
        let equation_letters = (entries.iter())
            .filter(|entry| matches!(entry.header.form, HeaderForm::Value(_)))
            .filter_map(|entry| entry.header.name());
        let free = letters
            .chain(equation_letters)
            .filter(|name| !is_defined(name));
        let free: FxHashSet<_> = free.map(str::to_owned).collect();
        let named = entries.iter().filter_map(|entry| entry.header.name());
        Self {
            uses: (0..entries.len())
                .map(|index| list.uses(index, &roles, &definers))
                .collect(),
            roles,
            reserved: named.map(str::to_owned).chain(free.clone()).collect(),
            free,
        }
    }
}

struct List<'a> {
    entries: &'a [Entry],
    surveys: &'a [Survey<'a>],
    mentions: Mentions<'a>,
    vocabulary: &'a Vocabulary,
}

impl<'a> List<'a> {
    fn users(&self, mention: Mention, name: &'a str, own: usize) -> impl Iterator<Item = usize> {
        let lines = self.mentions.get(&(mention, name)).into_iter().flatten();
        lines.copied().filter(move |&line| line != own)
    }

    fn role(&self, index: usize) -> Role {
        let (entry, survey) = (&self.entries[index], &self.surveys[index]);
        let Some(name) = entry.header.name() else {
            return Role::default();
        };
        let is_mentioned = |mention| self.users(mention, name, index).next().is_some();
        let HeaderForm::Value(_) = entry.header.form else {
            return Role {
                is_used: is_mentioned(Mention::Function),
                ..Role::default()
            };
        };
        let is_used = is_mentioned(Mention::Value);
        let is_word = !is_letter(name);
        let is_graph =
            matches!(name, "f" | "g") || is_mentioned(Mention::Line) || (is_word && !is_used);
        let is_kept = self.vocabulary.kept_sliders.contains(name);
        let defines_value = match survey.value {
            // A line with a mistake is taken at its word.
            None => entry.clauses.is_err() && !is_polar(name),
            Some(value) if value.has_letter(|letter| letter == name) => false,
            Some(_) if survey.has_tuple => true,
            Some(value) if value.has_letter(|letter| AXES.contains(&letter)) => {
                let is_cylindrical = is_polar(name) && !survey.letters.has_any(&["x", "y"]);
                let is_rival = |other: &&Entry| matches!(&other.header.form, HeaderForm::Value(own) if own == name);
                let is_alone = || self.entries.iter().filter(is_rival).nth(1).is_none();
                !is_kept && !is_cylindrical && (is_graph || (is_used && is_alone()))
            }
            Some(value) if is_polar(name) && !is_kept => {
                let mut users = self.users(Mention::Value, name, index);
                !value.has_letter(is_polar)
                    && users.any(|user| self.surveys[user].is_cartesian(&self.entries[user]))
            }
            Some(_) => true,
        };
        Role {
            defines_value,
            is_graph,
            is_used: is_used && defines_value,
        }
    }

    /// Which lines define each name.
    fn definers(&self, roles: &[Role]) -> Mentions<'a> {
        let mut definers = Mentions::default();
        for (index, (entry, role)) in self.entries.iter().zip(roles).enumerate() {
            let mentions: &[_] = match entry.header.form {
                HeaderForm::Value(_) if role.defines_value => &[Mention::Value, Mention::Line],
                HeaderForm::Function(..) => &[Mention::Function, Mention::Line],
                HeaderForm::Title(_) => &[Mention::Line],
                _ => &[],
            };
            for (&mention, name) in mentions
                .iter()
                .zip(std::iter::from_fn(|| entry.header.name()))
            {
                definers.entry((mention, name)).or_default().push(index);
            }
        }
        definers
    }

    fn uses(
        &self,
        index: usize,
        roles: &[Role],
        definers: &Mentions<'_>,
    ) -> Read<Vec<(usize, Span)>> {
        let (entry, role) = (&self.entries[index], roles[index]);
        let lines = |mention, name| {
            definers
                .get(&(mention, name))
                .map_or(&[][..], Vec::as_slice)
        };
        if let Some(name) = entry.header.name()
            && let [first, ..] = *lines(Mention::Value, name)
            && role.defines_value
            && !role.is_graph
            && first != index
        {
            let message = format!("`{name}` is already defined in line {}", first + 1);
            return Err(Diagnostic::error(0..entry.plain.text.len(), message));
        }
        let mut uses = Vec::new();
        for (mention, name, span) in &self.surveys[index].mentions {
            match *lines(*mention, name) {
                [] => {}
                [first, second, ..] if *mention != Mention::Value || roles[second].is_graph => {
                    let (first, second) = (first + 1, second + 1);
                    let message = format!("lines {first} and {second} both define `{name}`");
                    let error = Diagnostic::error(span.clone(), message);
                    return Err(error.with_help("give one of them another name"));
                }
                // The bounds of a slider name it.
                [first, ..] if first == index && *mention == Mention::Value => {}
                [first, ..] => uses.push((first, span.clone())),
            }
        }
        // An equation such as `r = 2, z = 1` starts with a letter that another line may define.
        if let (HeaderForm::Value(name), false) = (&entry.header.form, role.defines_value) {
            uses.extend(
                lines(Mention::Value, name)
                    .first()
                    .map(|&line| (line, 0..0)),
            );
        }
        Ok(uses)
    }
}

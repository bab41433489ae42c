//! What the lines that are already translated define.

use rustc_hash::{FxHashMap, FxHashSet};

use super::figure::Surface;
use super::text::greek;
use super::text::vocabulary::Vocabulary;
use super::tree::{AXES, Expr, Form};
use super::writer::Type;

/// Distinct letters, in order of appearance.
#[derive(Clone, Default)]
pub(super) struct Letters {
    order: Vec<String>,
    set: FxHashSet<String>,
}

impl Letters {
    pub fn insert(&mut self, letter: &str) {
        if !self.has(letter) {
            self.set.insert(letter.to_owned());
            self.order.push(letter.to_owned());
        }
    }

    pub fn has(&self, letter: &str) -> bool {
        self.set.contains(letter)
    }

    pub fn has_any(&self, letters: &[&str]) -> bool {
        letters.iter().any(|letter| self.has(letter))
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.order.iter().map(String::as_str)
    }
}

impl<'a> Extend<&'a str> for Letters {
    fn extend<T: IntoIterator<Item = &'a str>>(&mut self, letters: T) {
        letters.into_iter().for_each(|letter| self.insert(letter));
    }
}

pub(super) fn is_polar(letter: &str) -> bool {
    matches!(greek::name(letter), "r" | "theta" | "rho" | "phi")
}

/// Whether a line may run over this letter without being told to.
pub(super) fn is_variable(letter: &str) -> bool {
    AXES.contains(&letter) || is_polar(letter) || matches!(letter, "u" | "v" | "s" | "t")
}

pub(super) struct Definition {
    /// In the source.
    pub name: String,
    /// Those of a value are the variables that it depends on.
    pub arguments: Vec<String>,
    pub ty: Type,
    /// For calls with complex arguments.
    pub body: Option<Expr>,
    /// All that it depends on, through other definitions too.
    pub sliders: Letters,
    /// The arguments that are angles, each with its full turn.
    pub angles: Vec<(String, &'static str)>,
}

/// A definition, or why a name cannot be used as one.
pub(super) type Defined = Result<Definition, &'static str>;

pub(super) struct Scope<'a> {
    pub vocabulary: &'a Vocabulary,
    /// The names that the source must leave to letters and to the lines that have them.
    pub reserved: &'a FxHashSet<String>,
    pub values: FxHashMap<String, Defined>,
    pub functions: FxHashMap<String, Defined>,
    pub surfaces: FxHashMap<String, Surface>,
}

impl Scope<'_> {
    pub fn is_kept(&self, letter: &str) -> bool {
        self.vocabulary.kept_sliders.contains(letter)
    }

    /// `name`, changed if the user has it.
    pub fn unused(&self, mut name: String) -> String {
        while self.reserved.contains(&name) {
            name.push('_');
        }
        name
    }

    /// The letters that no line defines, with those of the values that are used. `arguments` hide
    /// definitions.
    pub fn letters(&self, expr: &Expr, arguments: &[String]) -> Letters {
        let mut letters = Letters::default();
        free_letters(expr, &mut Vec::new(), &mut |letter, indices| {
            let is_argument = arguments.iter().any(|own| own == letter);
            match self.values.get(letter).filter(|_| !is_argument) {
                None => letters.insert(letter),
                Some(defined) => {
                    let own = defined.iter().flat_map(|value| &value.arguments);
                    letters.extend(own.map(String::as_str).filter(|l| !indices.contains(l)));
                }
            }
        });
        letters
    }
}

/// Visits each letter that is no index of a sum, with the indices around it.
pub(super) fn free_letters<'a>(
    expr: &'a Expr,
    indices: &mut Vec<&'a str>,
    visit: &mut impl FnMut(&'a str, &[&str]),
) {
    let mut parts = expr.parts.iter();
    match &expr.form {
        Form::Letter(letter) if !indices.contains(&letter.as_str()) => visit(letter, indices),
        Form::Series(_, index) => {
            indices.push(index);
            if let Some(term) = parts.next() {
                free_letters(term, indices, visit);
            }
            indices.pop();
        }
        _ => {}
    }
    parts.for_each(|part| free_letters(part, indices, visit));
}

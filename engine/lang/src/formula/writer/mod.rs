//! From trees to the text of the language.

mod arithmetic;
mod builtin;
mod defined;
mod phrase;

use rustc_hash::FxHashMap;

use phrase::Level;
pub(super) use phrase::{Phrase, Type};

use super::Read;
use super::scope::{Letters, Scope};
use super::tree::{Expr, Form, UNITS};
use crate::syntax::too_deep;
use crate::{Diagnostic, MAX_NESTING, MAX_SOURCE_BYTES};

/// What i, j and k are where nothing defines them.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Units {
    /// `i` is imaginary, and so are `I` and `j` in `abs`, `re`, `im` and `arg`.
    #[default]
    Imaginary,
    /// Python's `1j` has `j` imaginary everywhere.
    Python,
    Basis,
}

/// Writes the values of one line.
#[derive(Clone)]
pub(super) struct Writer<'a> {
    pub scope: &'a Scope<'a>,
    /// Counted from 1. It keeps the names of auxiliary functions apart.
    line: usize,
    /// Letters that stand for something else. Later ones win.
    pub bindings: Vec<(String, Phrase)>,
    pub units: Units,
    /// Whether `±` is a minus.
    pub is_lower: bool,
    in_modulus: bool,
    /// The letters that were written as they are, and that no line defines.
    pub free: Letters,
    /// The sliders of the definitions that were used.
    pub inherited: Letters,
    /// Definitions that the values need.
    pub auxiliaries: String,
    /// Those of them that a reading has to explain.
    pub explanations: Letters,
    /// Their names and types, by what they were made for.
    auxiliary_names: FxHashMap<String, (String, Type)>,
    depth: usize,
}

impl<'a> Writer<'a> {
    pub fn new(scope: &'a Scope<'a>, line: usize) -> Self {
        Self {
            scope,
            line,
            bindings: Vec::new(),
            units: Units::default(),
            is_lower: false,
            in_modulus: false,
            free: Letters::default(),
            inherited: Letters::default(),
            auxiliaries: String::new(),
            explanations: Letters::default(),
            auxiliary_names: FxHashMap::default(),
            depth: 0,
        }
    }

    pub fn bind(&mut self, letter: &str, value: Phrase) {
        self.bindings.push((letter.to_owned(), value));
    }

    /// Makes the letter an argument, which hides any definition of it.
    pub fn bind_argument(&mut self, letter: &str) {
        self.bind(letter, Phrase::atom(letter, Type::Real));
    }

    pub fn real(&mut self, expr: &Expr) -> Read<Phrase> {
        let phrase = self.value(expr)?;
        check_real(phrase.ty, expr).map(|()| phrase)
    }

    /// Anything but a condition, which counts as 1 or 0.
    pub fn value(&mut self, expr: &Expr) -> Read<Phrase> {
        self.phrase(expr).map(Phrase::number)
    }

    pub fn condition(&mut self, expr: &Expr) -> Read<Phrase> {
        match (&expr.form, &expr.parts[..]) {
            (Form::Restriction, [inner]) => self.phrase(inner),
            _ => self.phrase(expr),
        }
    }

    fn values(&mut self, parts: &[Expr]) -> Read<Vec<Phrase>> {
        let mut values = Vec::with_capacity(parts.len());
        let mut length = 0;
        for part in parts {
            let value = self.value(part)?;
            length += value.text.len();
            check_length(length, part)?;
            values.push(value);
        }
        Ok(values)
    }

    /// All recursion passes through here.
    fn phrase(&mut self, expr: &Expr) -> Read<Phrase> {
        self.depth += 1;
        if self.depth > 4 * MAX_NESTING {
            return Err(too_deep(expr.span.clone()));
        }
        let phrase = match &expr.form {
            Form::Chain(operators) => self.chain(operators, expr),
            Form::Relation(signs) => self.relation(signs, expr),
            Form::Prefix(sign) => self.prefix(sign, expr),
            Form::Power => self.power(&expr.parts[0], &expr.parts[1]),
            Form::Call(name) => self.builtin(name, expr),
            Form::Use(name, suffixes) => self.defined_function(name, suffixes, expr),
            Form::Point | Form::Vector => self.tuple(expr),
            Form::Component(axis) => self.component(*axis, expr),
            Form::Cases | Form::Restriction => self.cases(expr),
            Form::Series(name, index) => self.series(name, index, expr),
            Form::Derivative(letters) => self.derivative(letters, expr),
            _ => self.leaf(expr),
        }?;
        self.depth -= 1;
        check_length(phrase.text.len(), expr).map(|()| phrase)
    }

    fn leaf(&mut self, expr: &Expr) -> Read<Phrase> {
        let error = |message| Err(Diagnostic::error(expr.span.clone(), message));
        match &expr.form {
            Form::Constant("E")
                if self.scope.vocabulary.has("E") || self.scope.reserved.contains("E") =>
            {
                Ok(Phrase::atom("exp(1)", Type::Real))
            }
            Form::Constant(text) => Ok(Phrase::atom(*text, Type::Real)),
            Form::Number(text) => Ok(Phrase::atom(text, Type::Real)),
            Form::Letter(name) => self.letter(name, expr),
            Form::Basis(axis) => Ok(basis(*axis)),
            Form::Text(_) => error("a text needs a place, as in `label((0, 0, 1), \"top\")`"),
            _ => error("a range needs its letter, as in `t = 0..1`"),
        }
    }

    fn letter(&mut self, name: &str, place: &Expr) -> Read<Phrase> {
        if let Some((_, value)) = self.bindings.iter().rfind(|(own, _)| own == name) {
            return Ok(value.clone());
        }
        let axis = UNITS.iter().position(|unit| *unit == name);
        if let (Some(axis), Units::Basis) = (axis, self.units) {
            return Ok(basis(axis));
        }
        if let Some(defined) = self.scope.values.get(name) {
            return self.defined_value(name, defined, place);
        }
        let is_imaginary = match name {
            "i" => true,
            "j" => self.in_modulus || self.units == Units::Python,
            _ => self.in_modulus && name == "I",
        };
        if is_imaginary && !self.scope.is_kept(name) {
            let is_hidden = self.scope.reserved.contains("I");
            let unit = if is_hidden { "complex(0, 1)" } else { "I" };
            return Ok(Phrase::atom(unit, Type::Complex));
        }
        self.free.insert(name);
        Ok(Phrase::atom(name, Type::Real))
    }

    fn tuple(&mut self, expr: &Expr) -> Read<Phrase> {
        let size = expr.parts.len();
        if !(2..=3).contains(&size) {
            let message = format!("expected 3 components, found {size}");
            return Err(Diagnostic::error(expr.span.clone(), message));
        }
        let components = self.values(&expr.parts)?;
        for (component, part) in components.iter().zip(&expr.parts) {
            check_real(component.ty, part)?;
        }
        let ty = match expr.form {
            Form::Point => Type::Point(size),
            _ => Type::Vector(size),
        };
        Ok(Phrase::call(&ty.name(), &components, ty))
    }

    fn component(&mut self, axis: usize, expr: &Expr) -> Read<Phrase> {
        let value = self.value(&expr.parts[0])?;
        if value.ty.size().is_some_and(|size| axis < size) {
            return Ok(value.component(axis));
        }
        let message = format!(
            "this is {}, which has no such component",
            value.ty.described()
        );
        Err(Diagnostic::error(expr.span.clone(), message)
            .with_help("a product is written with `*`"))
    }

    /// A restriction is 1 where it holds.
    fn cases(&mut self, expr: &Expr) -> Read<Phrase> {
        let (mut text, mut ty) = (String::new(), None::<Type>);
        for pair in expr.parts.chunks(2) {
            let is_last = pair.len() == 1 && expr.form == Form::Cases;
            if !is_last {
                text.extend(["if ", &self.condition(&pair[0])?.text, " then "]);
            }
            let value = match pair.get(usize::from(!is_last)) {
                Some(value) => self.value(value)?,
                None => Phrase::atom("1", Type::Real),
            };
            if ty.is_some_and(|ty| ty.size() != value.ty.size()) {
                let message = "the cases have to be all numbers, or all vectors of one size";
                return Err(Diagnostic::error(expr.span.clone(), message));
            }
            ty = ty.filter(|_| value.ty != Type::Complex).or(Some(value.ty));
            if is_last {
                text += &value.text;
            } else {
                text.extend([&value.at_least(Level::Or).text, " else "]);
            }
            check_length(text.len(), expr)?;
        }
        let ty = ty.unwrap_or(Type::Real);
        if text.ends_with(" else ") {
            text += &match ty.size() {
                Some(size) => format!("vec{size}(undefined)"),
                None => "undefined".to_owned(),
            };
        }
        let level = Level::Conditional;
        Ok(Phrase { text, ty, level })
    }

    fn series(&mut self, name: &str, index: &str, expr: &Expr) -> Read<Phrase> {
        let (from, to) = (self.real(&expr.parts[1])?, self.real(&expr.parts[2])?);
        self.bind_argument(index);
        let term = self.value(&expr.parts[0])?;
        self.bindings.pop();
        let (ty, index) = (term.ty, Phrase::atom(index, Type::Real));
        Ok(Phrase::call(name, &[term, index, from, to], ty))
    }
}

fn basis(axis: usize) -> Phrase {
    let text = ["vec3(1, 0, 0)", "vec3(0, 1, 0)", "vec3(0, 0, 1)"][axis];
    Phrase::atom(text, Type::Vector(3))
}

/// Some values are written twice, so nesting can double the text at every level.
fn check_length(length: usize, place: &Expr) -> Read<()> {
    if length <= MAX_SOURCE_BYTES {
        return Ok(());
    }
    let message = format!("written out, this passes the limit of {MAX_SOURCE_BYTES} bytes");
    Err(Diagnostic::error(place.span.clone(), message))
}

pub(super) fn check_real(ty: Type, place: &Expr) -> Read<()> {
    match ty {
        Type::Bool | Type::Real => Ok(()),
        Type::Complex => {
            let is_unit = |part: &&Expr| matches!(part.letter(), Some("i" | "j"));
            let span = place.walk().find(is_unit).unwrap_or(place).span.clone();
            let help = "put it inside `abs`, `re`, `im` or `arg`; \
                for a slider take another letter, and for a vector write `<a, b, c>`";
            let message =
                "the imaginary unit makes this complex, and only real numbers can be drawn";
            Err(Diagnostic::error(span, message).with_help(help))
        }
        _ => {
            let message = format!("expected a number, found {}", ty.described());
            Err(Diagnostic::error(place.span.clone(), message))
        }
    }
}

/// A definition in the language. Without arguments it is a constant.
pub(super) fn definition(name: &str, arguments: &[String], body: &Phrase) -> String {
    let (ty, text) = (body.ty.name(), &body.text);
    if arguments.is_empty() {
        format!("{name} : {ty} = {text};\n")
    } else {
        format!("{name}({} : real) : {ty} = {text};\n", arguments.join(", "))
    }
}

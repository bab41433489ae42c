//! The user's definitions, and the functions that are derived from them by name.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::complex;
use super::term::{Term, real_if_int};
use crate::syntax::ast::Type;
use crate::{Graph, MAX_NAME_LENGTH, Node, TooLarge};

#[derive(Clone, Debug)]
pub(super) struct Argument {
    pub name: String,
    pub ty: Type,
}

/// A checked function. The components of its arguments, in order, are the inputs of its body, so a
/// call is a substitution and a partial derivative is the graph's own.
#[derive(Clone, Debug)]
pub(super) struct Function {
    pub arguments: Arc<[Argument]>,
    pub body: Term,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    /// A constant or a `param`.
    Value(Term),
    Function(Function),
    /// Its definition has an error.
    Broken,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Library {
    items: FxHashMap<String, Item>,
    order: Vec<String>,
    /// The conditions on arguments under which a `sum` or `product` runs out of terms.
    pub(super) overruns: FxHashSet<Node>,
}

#[derive(Clone, Copy, PartialEq)]
enum Suffix {
    /// By this input.
    Partial(usize),
    Normal,
    Area,
    Gaussian,
    Mean,
}

const CHART_SUFFIXES: [(&str, Suffix); 4] = [
    ("K", Suffix::Gaussian),
    ("H", Suffix::Mean),
    ("Area", Suffix::Area),
    ("Normal", Suffix::Normal),
];

/// One way to read the start of a name: a defined function and what is derived from it.
#[derive(Clone)]
struct Reading<'a> {
    base: &'a Function,
    suffixes: Vec<Suffix>,
    result: Type,
}

/// Whether the arguments start with reals that have these names.
pub(super) fn starts_with_names(arguments: &[Argument], names: &[&str]) -> bool {
    arguments.len() >= names.len()
        && arguments
            .iter()
            .zip(names)
            .all(|(argument, name)| argument.ty == Type::Real && argument.name == *name)
}

/// Whether the arguments start with `count` reals.
pub(super) fn starts_with_reals(arguments: &[Argument], count: usize) -> bool {
    arguments
        .get(..count)
        .is_some_and(|first| first.iter().all(|argument| argument.ty == Type::Real))
}

/// Whether a function with this signature is a chart or a graph.
pub(super) fn has_curvature(arguments: &[Argument], result: Type) -> bool {
    starts_with_reals(arguments, 2)
        && (result == Type::Vector(3)
            || (result.is_number() && !starts_with_names(arguments, &["x", "y", "z"])))
}

/// The suffixes that a function of this signature may take.
fn suffixes(arguments: &[Argument], result: Type) -> Vec<(String, Suffix)> {
    let mut suffixes = Vec::new();
    let mut input = 0;
    for argument in arguments {
        if argument.ty == Type::Real && result != Type::Bool {
            suffixes.push((format!("P{}", argument.name), Suffix::Partial(input)));
        }
        input += argument.ty.components();
    }
    if has_curvature(arguments, result) {
        suffixes.extend(CHART_SUFFIXES.map(|(text, suffix)| (text.to_owned(), suffix)));
    }
    suffixes
}

impl Library {
    pub(super) fn get(&self, name: &str) -> Option<&Item> {
        self.items.get(name)
    }

    pub(super) fn define(&mut self, name: &str, item: Item) {
        if self.items.insert(name.to_owned(), item).is_none() {
            self.order.push(name.to_owned());
        }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.order.iter().map(String::as_str)
    }

    pub(super) fn functions(&self) -> impl Iterator<Item = (&str, &Function)> {
        self.names()
            .filter_map(|name| Some((name, self.defined_function(name)?)))
    }

    fn defined_function(&self, name: &str) -> Option<&Function> {
        match self.get(name)? {
            Item::Function(function) => Some(function),
            _ => None,
        }
    }

    /// Whether `name` is a broken definition, or may be derived from one.
    pub(super) fn is_broken(&self, name: &str) -> bool {
        let stems = name
            .match_indices(['P', 'K', 'H', 'A', 'N'])
            .map(|(at, _)| &name[..at]);
        stems
            .chain([name])
            .any(|stem| matches!(self.get(stem), Some(Item::Broken)))
    }

    /// The derived names, one step deep, of the functions with whose names `typed` starts.
    pub(super) fn derived_names_near(&self, typed: &str) -> Vec<String> {
        let stems = self.functions().filter(|(name, _)| typed.starts_with(name));
        let derived = stems.flat_map(|(name, function)| {
            suffixes(&function.arguments, function.body.ty)
                .into_iter()
                .map(move |(text, _)| format!("{name}{text}"))
        });
        derived.collect()
    }

    /// The argument in a name such as `fPz`, if it is one that has no derivative.
    pub(super) fn unfit_argument(&self, name: &str) -> Option<&Argument> {
        name.match_indices('P').find_map(|(at, _)| {
            let mut arguments = self.defined_function(&name[..at])?.arguments.iter();
            arguments.find(|own| own.name == name[at + 1..] && own.ty != Type::Real)
        })
    }

    /// A defined function, or one derived from it such as `fPuPv` or `fNormal`.
    pub(super) fn function(
        &self,
        graph: &mut Graph,
        name: &str,
    ) -> Result<Option<Function>, TooLarge> {
        if let Some(function) = self.defined_function(name) {
            return Ok(Some(function.clone()));
        }
        let Some(reading) = self.read(name) else {
            return Ok(None);
        };
        let mut nodes = reading.base.body.parts().to_vec();
        for suffix in reading.suffixes {
            nodes = match suffix {
                Suffix::Partial(input) => partial(graph, &nodes, input)?,
                _ => chart_quantity(graph, &nodes, suffix)?,
            };
        }
        if let (Type::Complex, &[re, im]) = (reading.result, nodes.as_slice()) {
            nodes = complex::from_parts(graph, re, im).nodes;
        }
        Ok(Some(Function {
            arguments: reading.base.arguments.clone(),
            body: Term {
                ty: reading.result,
                nodes,
            },
        }))
    }

    /// Names may contain a P, so this finds a reading for every prefix, shortest first. A defined
    /// name replaces a derived reading of the same letters.
    fn read(&self, name: &str) -> Option<Reading<'_>> {
        if name.chars().count() > MAX_NAME_LENGTH {
            return None;
        }
        let mut readings: Vec<Option<Reading<'_>>> = vec![None; name.len() + 1];
        for (at, _) in name.char_indices() {
            let defined = self.defined_function(&name[..at]);
            let defined = defined.map(|base| Reading {
                base,
                suffixes: Vec::new(),
                result: base.body.ty,
            });
            let Some(reading) = defined.or_else(|| readings[at].take()) else {
                continue;
            };
            for (text, suffix) in suffixes(&reading.base.arguments, reading.result) {
                if name[at..].starts_with(&text) {
                    let mut longer = reading.clone();
                    longer.suffixes.push(suffix);
                    longer.result = match suffix {
                        Suffix::Partial(_) => real_if_int(reading.result),
                        Suffix::Normal => Type::Vector(3),
                        Suffix::Area | Suffix::Gaussian | Suffix::Mean => Type::Real,
                    };
                    readings[at + text.len()] = Some(longer);
                }
            }
        }
        readings.pop().flatten()
    }
}

fn partial(graph: &mut Graph, nodes: &[Node], input: usize) -> Result<Vec<Node>, TooLarge> {
    nodes
        .iter()
        .map(|&node| graph.derivative(node, input))
        .collect()
}

/// From the fundamental forms of a chart, or of the graph of a function with one component.
fn chart_quantity(
    graph: &mut Graph,
    body: &[Node],
    quantity: Suffix,
) -> Result<Vec<Node>, TooLarge> {
    let position = match *body {
        [height] => vec![graph.input(0), graph.input(1), height],
        _ => body.to_vec(),
    };
    let (du, dv) = (partial(graph, &position, 0)?, partial(graph, &position, 1)?);
    let across = graph.cross([du[0], du[1], du[2]], [dv[0], dv[1], dv[2]]);
    let area_squared = graph.dot(&across, &across);
    let area = graph.sqrt(area_squared);
    if quantity == Suffix::Area {
        return Ok(vec![area]);
    }
    let normal = across.map(|component| graph.div(component, area));
    if quantity == Suffix::Normal {
        return Ok(normal.into());
    }
    let second = [
        partial(graph, &du, 0)?,
        partial(graph, &du, 1)?,
        partial(graph, &dv, 1)?,
    ];
    let [l, m, n] = second.map(|derivative| graph.dot(&derivative, &normal));
    let numerator = if quantity == Suffix::Gaussian {
        graph.determinant([l, m], [m, n])
    } else {
        let [e, f, g] = [(&du, &du), (&du, &dv), (&dv, &dv)].map(|(a, b)| graph.dot(a, b));
        let minus_twice_f = graph.scale(f, -2.0);
        let trace = graph.dot(&[l, m, n], &[g, minus_twice_f, e]);
        graph.scale(trace, 0.5)
    };
    Ok(vec![graph.div(numerator, area_squared)])
}

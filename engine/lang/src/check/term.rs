//! Typed values, and the operators on them. An error here is a message for the caller to place.

use super::complex;
use crate::syntax::ast::Type;
use crate::{Binary, Graph, Node};

pub(super) const TO_REAL: &str = "`re`, `im`, `abs` and `arg` give a real";

/// A value of the language, as one node for each component.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub ty: Type,
    pub nodes: Vec<Node>,
}

impl Term {
    pub fn scalar(ty: Type, node: Node) -> Self {
        Self {
            ty,
            nodes: vec![node],
        }
    }

    pub fn real(node: Node) -> Self {
        Self::scalar(Type::Real, node)
    }

    /// A vector, or a real if there is one node.
    pub fn vector(nodes: Vec<Node>) -> Self {
        Self {
            ty: if nodes.len() == 1 {
                Type::Real
            } else {
                Type::Vector(nodes.len())
            },
            nodes,
        }
    }

    pub fn number(graph: &mut Graph, value: f64) -> Self {
        Self::scalar(
            if value.fract() == 0.0 {
                Type::Int
            } else {
                Type::Real
            },
            graph.constant(value),
        )
    }

    /// Its components as a source sees them, without the modulus of a complex number.
    pub fn parts(&self) -> &[Node] {
        match self.ty {
            Type::Complex => &self.nodes[..2],
            _ => &self.nodes,
        }
    }

    /// A scalar has the same value for every `index`.
    pub fn component(&self, index: usize) -> Node {
        self.nodes[index % self.nodes.len()]
    }

    /// The type for messages, in which the literal `2` should not stand out from `2.5`.
    pub fn described(&self) -> String {
        format!(
            "a {}",
            if self.ty == Type::Int {
                Type::Real
            } else {
                self.ty
            }
        )
    }

    fn is_undefined(&self, graph: &Graph) -> bool {
        self.ty == Type::Real && graph.as_constant(self.nodes[0]).is_some_and(f64::is_nan)
    }

    pub fn converted(self, graph: &Graph, to: Type) -> Result<Self, String> {
        let whole = || {
            graph
                .as_constant(self.nodes[0])
                .is_some_and(|value| value.fract() == 0.0)
        };
        match (self.ty, to) {
            (from, to) if from == to => Ok(self),
            (Type::Int, Type::Real) => Ok(Self { ty: to, ..self }),
            (Type::Int | Type::Real, Type::Complex) => Ok(Self {
                ty: to,
                nodes: vec![self.nodes[0], Graph::ZERO, self.nodes[0]],
            }),
            (Type::Complex, Type::Real) => {
                Err(format!("expected a real, found a complex; {TO_REAL}"))
            }
            (Type::Real, Type::Int) if whole() => Ok(Self { ty: to, ..self }),
            (Type::Real, Type::Int) => {
                Err("expected an int, found a real; `floor` and `round` give an int".to_owned())
            }
            (_, Type::Int) => Err(format!("expected an int, found {}", self.described())),
            _ => Err(format!("expected a {to}, found {}", self.described())),
        }
    }
}

/// The type of a component-wise operation, in which a number stands for all components.
pub(super) fn common_type<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Option<Type> {
    terms
        .into_iter()
        .try_fold(Type::Int, |common, term| match (common, term.ty) {
            (_, Type::Bool | Type::Complex) => None,
            (Type::Int, ty) | (ty, Type::Int) | (Type::Real, ty) | (ty, Type::Real) => Some(ty),
            (a, b) => (a == b).then_some(a),
        })
}

pub(super) fn real_if_int(ty: Type) -> Type {
    if ty == Type::Int { Type::Real } else { ty }
}

fn not(graph: &mut Graph, a: Node) -> Node {
    let (no, yes) = (graph.constant(0.0), graph.constant(1.0));
    graph.select(a, no, yes)
}

pub(super) fn prefix(graph: &mut Graph, sign: &str, a: Term) -> Result<Term, String> {
    match (sign, a.ty) {
        ("!", Type::Bool) => Ok(Term::scalar(Type::Bool, not(graph, a.nodes[0]))),
        ("!", _) | (_, Type::Bool) => Err(format!("`{sign}` does not apply to {}", a.described())),
        ("-", ty) => Ok(Term {
            ty,
            nodes: a.nodes.iter().map(|&node| graph.neg(node)).collect(),
        }),
        _ => Ok(a),
    }
}

pub(super) fn infix(graph: &mut Graph, operator: &str, a: &Term, b: &Term) -> Result<Term, String> {
    let result = match operator {
        "+" => arithmetic(graph, Binary::Add, a, b),
        "-" => arithmetic(graph, Binary::Sub, a, b),
        "*" => product(graph, a, b),
        "/" => arithmetic(graph, Binary::Div, a, b),
        "^" => arithmetic(graph, Binary::Pow, a, b),
        _ => condition(graph, operator, a, b).map(|node| Term::scalar(Type::Bool, node)),
    };
    result.ok_or_else(|| {
        format!(
            "`{operator}` does not apply to {} and {}",
            a.described(),
            b.described()
        )
    })
}

fn arithmetic(graph: &mut Graph, op: Binary, a: &Term, b: &Term) -> Option<Term> {
    if a.ty == Type::Complex || b.ty == Type::Complex {
        return complex::arithmetic(graph, op, a, b);
    }
    let ty = match (op, common_type([a, b])?) {
        // Entry by entry, these would pass for the matrix power and the inverse.
        (Binary::Pow, Type::Matrix(_)) => return None,
        (Binary::Div, Type::Matrix(_)) if !b.ty.is_number() => return None,
        (Binary::Pow, ty) if graph.as_constant(b.nodes[0]).is_some_and(|n| n >= 0.0) => ty,
        (Binary::Pow | Binary::Div, ty) => real_if_int(ty),
        (_, ty) => ty,
    };
    let nodes = (0..ty.components()).map(|i| graph.binary(op, a.component(i), b.component(i)));
    Some(Term {
        ty,
        nodes: nodes.collect(),
    })
}

fn product(graph: &mut Graph, a: &Term, b: &Term) -> Option<Term> {
    let (ty, size, rows) = match (a.ty, b.ty) {
        (Type::Matrix(n), Type::Matrix(m) | Type::Vector(m)) if n == m => {
            (b.ty, n, transposed(&a.nodes, n))
        }
        (Type::Vector(n), Type::Matrix(m)) if n == m => (a.ty, n, a.nodes.clone()),
        _ => return arithmetic(graph, Binary::Mul, a, b),
    };
    let pairs = b
        .nodes
        .chunks(size)
        .flat_map(|column| rows.chunks(size).map(move |row| (row, column)));
    Some(Term {
        ty,
        nodes: pairs.map(|(row, column)| graph.dot(row, column)).collect(),
    })
}

pub(super) fn transposed(matrix: &[Node], size: usize) -> Vec<Node> {
    (0..size * size)
        .map(|index| matrix[index % size * size + index / size])
        .collect()
}

fn condition(graph: &mut Graph, operator: &str, a: &Term, b: &Term) -> Option<Node> {
    let numbers = a.ty.is_number() && b.ty.is_number();
    let bools = a.ty == Type::Bool && b.ty == Type::Bool;
    let (x, y) = (a.nodes[0], b.nodes[0]);
    let (no, yes) = (graph.constant(0.0), graph.constant(1.0));
    Some(match operator {
        // As choices, these have a value where the first side decides and the second has none.
        "and" | "&&" if bools => graph.select(x, y, no),
        "or" | "||" if bools => graph.select(x, yes, y),
        "<" if numbers => graph.binary(Binary::Less, x, y),
        ">" if numbers => graph.binary(Binary::Less, y, x),
        "<=" if numbers => graph.binary(Binary::LessEqual, x, y),
        ">=" if numbers => graph.binary(Binary::LessEqual, y, x),
        "==" | "!=" => {
            let [a, b] = alike(graph, a, b)?;
            let equal = a
                .parts()
                .iter()
                .zip(b.parts())
                .fold(yes, |so_far, (&x, &y)| {
                    let equal = graph.binary(Binary::Equal, x, y);
                    graph.select(so_far, equal, no)
                });
            if operator == "==" {
                equal
            } else {
                not(graph, equal)
            }
        }
        _ => return None,
    })
}

/// Both in one type, if they have one.
fn alike(graph: &Graph, a: &Term, b: &Term) -> Option<[Term; 2]> {
    let ty = match (a.ty, b.ty) {
        (a, b) if a == b => a,
        (Type::Complex, _) | (_, Type::Complex) => Type::Complex,
        _ => Type::Real,
    };
    let [a, b] = [a, b].map(|term| term.clone().converted(graph, ty).ok());
    Some([a?, b?])
}

/// The zero of a type, or with a `value` of 1 its unit.
pub(super) fn neutral(graph: &mut Graph, ty: Type, value: f64) -> Option<Term> {
    let period = match ty {
        Type::Bool => return None,
        Type::Real | Type::Int | Type::Vector(_) => 1,
        Type::Complex => 2,
        Type::Matrix(size) => size + 1,
    };
    let component = |index| graph.constant(if index % period == 0 { value } else { 0.0 });
    Some(Term {
        ty,
        nodes: (0..ty.components()).map(component).collect(),
    })
}

pub(super) fn choose(
    graph: &mut Graph,
    condition: Node,
    yes: &Term,
    no: &Term,
) -> Result<Term, String> {
    // An undefined branch fits any type.
    let fitted = |own: &Term, other: &Term| match other.ty {
        ty if own.is_undefined(graph) => Term {
            ty,
            nodes: vec![own.nodes[0]; ty.components()],
        },
        _ => own.clone(),
    };
    let Some([yes, no]) = alike(graph, &fitted(yes, no), &fitted(no, yes)) else {
        return Err(format!(
            "this branch is {}, but the next is {}",
            yes.described(),
            no.described()
        ));
    };
    let nodes = yes
        .nodes
        .iter()
        .zip(&no.nodes)
        .map(|(&yes, &no)| graph.select(condition, yes, no));
    Ok(Term {
        ty: yes.ty,
        nodes: nodes.collect(),
    })
}

/// A component of a vector or a column of a matrix. Out of range at run time, it is undefined.
pub(super) fn index(graph: &mut Graph, of: &Term, index: Node) -> Result<Term, String> {
    let (Type::Vector(size) | Type::Matrix(size)) = of.ty else {
        return Err(format!("{} has no components", of.described()));
    };
    if graph
        .as_constant(index)
        .is_some_and(|index| !(0.0..size as f64).contains(&index))
    {
        return Err(format!(
            "the index of {} runs from 0 to {}",
            of.described(),
            size - 1
        ));
    }
    let width = of.nodes.len() / size;
    let mut nodes = vec![graph.constant(f64::NAN); width];
    for (position, part) in of.nodes.chunks(width).enumerate() {
        let position = graph.constant(position as f64);
        let hit = graph.binary(Binary::Equal, index, position);
        for (node, &candidate) in nodes.iter_mut().zip(part) {
            *node = graph.select(hit, candidate, *node);
        }
    }
    Ok(Term::vector(nodes))
}

pub(super) fn swizzle(of: &Term, letters: &str) -> Result<Term, String> {
    let Type::Vector(size) = of.ty else {
        return Err(format!("{} has no named components", of.described()));
    };
    let pick = |set: &str| {
        letters
            .chars()
            .map(|c| Some(of.nodes[set[..size].find(c)?]))
            .collect()
    };
    match ["xyzw", "rgba"]
        .into_iter()
        .find_map(pick)
        .filter(|nodes: &Vec<_>| nodes.len() <= 4)
    {
        Some(nodes) => Ok(Term::vector(nodes)),
        None => Err(format!(
            "expected up to four of the letters `{}` for {}",
            &"xyzw"[..size],
            of.described()
        )),
    }
}

//! `bezier`, `hermite` and `polyline`. Each runs from its first point at 0 to its last at 1, and
//! carries on beyond them.

use super::term::{Term, common_type, real_if_int};
use crate::syntax::ast::Type;
use crate::{Binary, Graph, Node};

/// Above this, binomial coefficients come near the largest `f32`.
const MAX_DEGREE: usize = 64;

/// The functions, with their arguments in words.
pub(super) const SPLINES: [(&str, &str); 3] = [
    (
        "bezier",
        "a real, and then 1 to 65 numbers or vectors of one size",
    ),
    (
        "hermite",
        "a real, and then two or more points, each followed by its derivative",
    ),
    (
        "polyline",
        "a real, and then two or more numbers or vectors of one size",
    ),
];

/// `None` if the arguments do not fit.
pub(super) fn call(graph: &mut Graph, name: &str, arguments: &[Term]) -> Option<Term> {
    let (t, points) = arguments.split_first().filter(|(t, _)| t.ty.is_number())?;
    let ty = common_type(points).filter(|ty| !matches!(ty, Type::Matrix(_)))?;
    let build = match (name, points.len()) {
        ("bezier", count) if (1..=MAX_DEGREE + 1).contains(&count) => bezier,
        ("hermite", count @ 4..) if count.is_multiple_of(2) => hermite,
        ("polyline", 2..) => polyline,
        _ => return None,
    };
    let nodes = (0..ty.components()).map(|index| {
        let values: Vec<Node> = points.iter().map(|point| point.component(index)).collect();
        build(graph, t.nodes[0], &values)
    });
    Some(Term {
        ty: real_if_int(ty),
        nodes: nodes.collect(),
    })
}

fn bezier(graph: &mut Graph, t: Node, points: &[Node]) -> Node {
    let (degree, one) = (points.len() as i32 - 1, graph.constant(1.0));
    let (rest, mut binomial) = (graph.sub(one, t), 1.0);
    let bernstein = |k: i32| {
        let (rising, falling) = (graph.powi(t, k), graph.powi(rest, degree - k));
        let product = graph.mul(rising, falling);
        let weight = graph.scale(product, binomial);
        binomial = (binomial * f64::from(degree - k) / f64::from(k + 1)).round();
        weight
    };
    let weights: Vec<Node> = (0..=degree).map(bernstein).collect();
    graph.dot(&weights, points)
}

fn polyline(graph: &mut Graph, t: Node, points: &[Node]) -> Node {
    let shares = shares(graph, t, points.len() - 1);
    let step = |pair: &[Node]| graph.sub(pair[1], pair[0]);
    let steps: Vec<Node> = points.windows(2).map(step).collect();
    let travelled = graph.dot(&shares, &steps);
    graph.add(points[0], travelled)
}

/// `keys` holds each point and then its derivative by `t`.
fn hermite(graph: &mut Graph, t: Node, keys: &[Node]) -> Node {
    let count = keys.len() / 2 - 1;
    let (zero, thirds) = (graph.constant(0.0), graph.constant(3.0 * count as f64));
    let pieces = shares(graph, t, count).into_iter();
    let pieces = pieces.zip(keys.windows(4).step_by(2));
    pieces.fold(keys[0], |sum, (share, key)| {
        let step = graph.sub(key[2], key[0]);
        let (leaving, arriving) = (graph.div(key[1], thirds), graph.div(key[3], thirds));
        let before_end = graph.sub(step, arriving);
        let travelled = bezier(graph, share, &[zero, leaving, before_end, step]);
        graph.add(sum, travelled)
    })
}

/// How much of each of `count` even pieces lies before `t`.
///
/// Ramps show the tessellator a crease, where conditions would show a possible jump. As their
/// difference, unlike with `clamp`, only one piece has a slope at a joint.
fn shares(graph: &mut Graph, t: Node, count: usize) -> Vec<Node> {
    let (along, zero) = (graph.scale(t, count as f64), graph.constant(0.0));
    let mut ramps = vec![along];
    for joint in 1..count {
        let past = graph.offset(along, -(joint as f64));
        ramps.push(graph.binary(Binary::Max, past, zero));
    }
    ramps.push(zero);
    let share = |pair: &[Node]| graph.sub(pair[0], pair[1]);
    ramps.windows(2).map(share).collect()
}

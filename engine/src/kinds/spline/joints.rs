//! Joins spans whose borders have the same control points.

use std::hash::{BuildHasher, Hasher};
use std::sync::Arc;

use glam::Vec4;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::span::Span;
use crate::surface::chart::{Border, Edge, Joint};
use crate::surface::tessellation::lattice::Side;

/// A border that more spans than this share is joined to the first of them only.
const MOST_PARTNERS: usize = 8;

type Row = SmallVec<[Vec4; 4]>;

pub(super) fn find(spans: &[Arc<Span>]) -> Vec<[Edge; 4]> {
    puffin::profile_function!();
    let mut edges: Vec<[Edge; 4]> = vec![Default::default(); spans.len()];
    let mut keyed: Vec<(u64, u32, u8)> = Vec::with_capacity(4 * spans.len());
    for (chart, span) in spans.iter().enumerate() {
        for side in Side::ALL {
            let points = row(span, side);
            let point = |weighted: &Vec4| weighted.truncate() / weighted.w;
            let size = point(&points[0]).length();
            if points
                .iter()
                .all(|other| point(other).distance(point(&points[0])) <= 2.0 * f32::EPSILON * size)
            {
                edges[chart][side.index()].collapsed = true;
            } else {
                keyed.push((
                    hash(points.iter()).min(hash(points.iter().rev())),
                    chart as u32,
                    side.index() as u8,
                ));
            }
        }
    }
    keyed.par_sort_unstable();
    for run in keyed.chunk_by(|a, b| a.0 == b.0) {
        let borders = || {
            run.iter().map(|&(_, chart, side)| Border {
                chart: chart as usize,
                side: Side::ALL[usize::from(side)],
            })
        };
        for own in borders() {
            let points = row(&spans[own.chart], own.side);
            let joint = |other: Border| {
                let others = row(&spans[other.chart], other.side);
                let reversed = points != others;
                (!reversed || points.iter().eq(others.iter().rev())).then_some(Joint {
                    other,
                    reversed,
                    shift: 0,
                })
            };
            edges[own.chart][own.side.index()].joints = borders()
                .take(MOST_PARTNERS)
                .filter(|&other| other != own)
                .filter_map(joint)
                .collect();
        }
    }
    edges
}

fn row(span: &Span, side: Side) -> Row {
    let [columns, rows] = span.bezier.degrees().map(|degree| degree + 1);
    let (first, step, count) = match (side.along, side.high) {
        (0, high) => (usize::from(high) * (rows - 1) * columns, 1, columns),
        (_, high) => (usize::from(high) * (columns - 1), columns, rows),
    };
    span.net[first..]
        .iter()
        .step_by(step)
        .take(count)
        .copied()
        .collect()
}

fn hash<'a>(points: impl Iterator<Item = &'a Vec4>) -> u64 {
    let mut hasher = FxBuildHasher.build_hasher();
    // Adding zero makes -0 and 0 alike.
    points
        .flat_map(|point| point.to_array())
        .for_each(|part| hasher.write_u32((part + 0.0).to_bits()));
    hasher.finish()
}

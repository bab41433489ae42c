//! A binary tree of boxes over the runs of a list.

use std::ops::Range;

use crate::Rect;

#[derive(Clone, Debug)]
pub(super) struct BoxTree {
    /// Each node is followed by its left subtree, and then its right one.
    nodes: Vec<Rect>,
}

impl BoxTree {
    pub fn new(leaves: &[Rect]) -> Self {
        let mut tree = Self {
            nodes: Vec::with_capacity(2 * leaves.len()),
        };
        if !leaves.is_empty() {
            tree.grow(leaves);
        }
        tree
    }

    pub fn bounds(&self) -> Rect {
        self.nodes.first().copied().unwrap_or_default()
    }

    /// Shows `visit` a run with its box, and then both halves if it returns true.
    pub fn descend(&self, mut visit: impl FnMut(Range<usize>, Rect) -> bool) {
        if !self.nodes.is_empty() {
            self.walk(0, 0..self.nodes.len().div_ceil(2), &mut visit);
        }
    }

    /// Shows `visit` the items whose boxes touch `rect`, until it returns true. Returns whether it did.
    pub fn any_touching(&self, rect: Rect, mut visit: impl FnMut(usize) -> bool) -> bool {
        let mut found = false;
        self.descend(|run, bounds| {
            let touches = !found && bounds.touches(rect);
            found |= touches && run.len() == 1 && visit(run.start);
            touches
        });
        found
    }

    fn grow(&mut self, leaves: &[Rect]) -> Rect {
        let node = self.nodes.len();
        self.nodes.push(leaves[0]);
        if leaves.len() > 1 {
            let (left, right) = leaves.split_at(leaves.len() / 2);
            self.nodes[node] = self.grow(left).union(self.grow(right));
        }
        self.nodes[node]
    }

    fn walk(
        &self,
        node: usize,
        run: Range<usize>,
        visit: &mut impl FnMut(Range<usize>, Rect) -> bool,
    ) {
        if visit(run.clone(), self.nodes[node]) && run.len() > 1 {
            let half = run.len() / 2;
            self.walk(node + 1, run.start..run.start + half, visit);
            self.walk(node + 2 * half, run.start + half..run.end, visit);
        }
    }
}

/// Orders items so that the runs of a tree over them are compact.
pub(super) fn cluster<T>(items: &mut [T], bounds: fn(&T) -> Rect) {
    let Some(spread) =
        Rect::around(items.iter().map(|item| bounds(item).centre())).filter(|_| items.len() > 2)
    else {
        return;
    };
    let (axis, half) = (
        usize::from(spread.size().y > spread.size().x),
        items.len() / 2,
    );
    let place = |item: &T| bounds(item).centre()[axis];
    items.select_nth_unstable_by(half, |a, b| place(a).total_cmp(&place(b)));
    let (left, right) = items.split_at_mut(half);
    cluster(left, bounds);
    cluster(right, bounds);
}

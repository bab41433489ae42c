//! The order of collapses.

use super::queue::{Candidate, Queue};
use super::{Collapser, Edge, Progress, Reach, Refusal, Stop};

/// Collapses between two reports of progress.
const REPORT_EVERY: u32 = 1024;

/// Collapses the cheapest edges until at most `cells` are left. Costs within about a tenth count as equal.
///
/// With [`Reach::Ends`] it takes equals in passes, in which no two collapses share a cell. Otherwise
/// each would build on its neighbour, and undoing one would mean undoing a chain across the mesh.
pub(crate) fn collapse_edges<C: Collapser>(
    collapser: &mut C,
    cells: usize,
    progress: Progress,
) -> Stop {
    let start = collapser.cell_count();
    if start <= cells {
        return Stop::Reached;
    }
    let mut driver = Driver::new(collapser);
    while collapser.cell_count() > cells {
        let Some(plan) = driver.next_plan(collapser) else {
            return Stop::Stuck(census(collapser));
        };
        driver.apply(collapser, plan);
        if driver.clock.is_multiple_of(REPORT_EVERY) {
            let done = (start - collapser.cell_count()) as f64 / (start - cells) as f64;
            if progress(done.min(1.0)).is_break() {
                return Stop::Cancelled;
            }
        }
    }
    Stop::Reached
}

/// Entries are never taken out of the queue: one that is older than a change of an end is skipped.
struct Driver {
    queue: Queue,
    /// The queue is swept of old entries when it gets this long.
    longest_queue: usize,
    /// The number of collapses so far.
    clock: u32,
    changed_at: Vec<u32>,
    /// The number of this pass, and the last one in which a cell of each vertex changed.
    pass: u32,
    touched_in: Vec<u32>,
    /// An edge of this vertex was refused, and gets another chance when its star changes.
    is_waiting: Vec<bool>,
    ring: Vec<u32>,
    others: Vec<u32>,
}

impl Driver {
    fn new(collapser: &mut impl Collapser) -> Self {
        let count = collapser.vertex_count();
        let mut driver = Self {
            queue: Queue::new(),
            longest_queue: 0,
            clock: 0,
            changed_at: vec![0; count],
            pass: 1,
            touched_in: vec![0; count],
            is_waiting: vec![false; count],
            ring: Vec::new(),
            others: Vec::new(),
        };
        for_each_edge(collapser, |collapser, edge| driver.offer(collapser, edge));
        driver.longest_queue = 2 * driver.queue.len() + count;
        driver
    }

    #[inline]
    fn offer(&mut self, collapser: &mut impl Collapser, [a, b]: Edge) {
        let edge = [a.min(b), a.max(b)];
        if let Ok(cost) = collapser.cost(edge) {
            self.queue.push(
                cost,
                Candidate {
                    edge,
                    time: self.clock,
                },
            );
        }
    }

    fn next_plan<C: Collapser>(&mut self, collapser: &mut C) -> Option<(Edge, C::Plan)> {
        loop {
            let Some(candidate) = self.queue.pop() else {
                self.pass += 1;
                self.queue.begin_pass(&self.changed_at).then_some(())?;
                continue;
            };
            if !candidate.is_current(&self.changed_at) {
                continue;
            }
            if candidate
                .edge
                .iter()
                .any(|&end| self.touched_in[end as usize] == self.pass)
            {
                self.queue.defer(candidate);
                continue;
            }
            match collapser.plan(candidate.edge) {
                Ok((cost, _)) if self.queue.is_later(cost) => self.queue.push(cost, candidate),
                Ok((cost, plan)) if !cost.is_nan() => return Some((candidate.edge, plan)),
                _ => candidate
                    .edge
                    .iter()
                    .for_each(|&end| self.is_waiting[end as usize] = true),
            }
        }
    }

    fn apply<C: Collapser>(&mut self, collapser: &mut C, (edge, plan): (Edge, C::Plan)) {
        let kept = collapser.apply(plan);
        self.clock += 1;
        for end in edge {
            self.changed_at[end as usize] = self.clock;
            self.is_waiting[end as usize] = false;
        }
        let (mut ring, mut others) = (
            std::mem::take(&mut self.ring),
            std::mem::take(&mut self.others),
        );
        ring.clear();
        collapser.neighbours(kept, &mut ring);
        for &vertex in &ring {
            if collapser.reach() == Reach::Ends {
                self.touched_in[vertex as usize] = self.pass;
            }
            self.offer(collapser, [kept, vertex]);
        }
        for &vertex in &ring {
            if std::mem::take(&mut self.is_waiting[vertex as usize])
                || collapser.reach() == Reach::Star
            {
                self.changed_at[vertex as usize] = self.clock;
                others.clear();
                collapser.neighbours(vertex, &mut others);
                for &other in &others {
                    // An end that changed before this one has offered the edge already.
                    if self.changed_at[other as usize] != self.clock {
                        self.offer(collapser, [vertex, other]);
                    }
                }
            }
        }
        (self.ring, self.others) = (ring, others);
        if self.queue.len() > self.longest_queue {
            self.queue.sweep(&self.changed_at);
            self.longest_queue = self.longest_queue.max(2 * self.queue.len());
        }
    }
}

fn for_each_edge<C: Collapser>(collapser: &mut C, mut visit: impl FnMut(&mut C, Edge)) {
    let mut ring = Vec::new();
    for vertex in 0..collapser.vertex_count() as u32 {
        ring.clear();
        collapser.neighbours(vertex, &mut ring);
        for &other in ring.iter().filter(|&&other| other > vertex) {
            visit(collapser, [vertex, other]);
        }
    }
}

fn census(collapser: &mut impl Collapser) -> Vec<(Refusal, usize)> {
    let mut counts: Vec<(Refusal, usize)> = Vec::new();
    for_each_edge(collapser, |collapser, edge| {
        let reason = match collapser.cost(edge).and_then(|_| collapser.plan(edge)) {
            Ok((cost, _)) if !cost.is_nan() => return,
            Ok(_) => Refusal::UNDEFINED_COST,
            Err(reason) => reason,
        };
        match counts.iter_mut().find(|entry| entry.0 == reason) {
            Some(entry) => entry.1 += 1,
            None => counts.push((reason, 1)),
        }
    });
    counts.sort_by_key(|entry| std::cmp::Reverse(entry.1));
    counts
}

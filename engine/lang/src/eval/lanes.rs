//! Runs a tape on many points at once, so that decoding is paid once a step and loops vectorise.

use std::cell::RefCell;

use super::Evaluator;
use super::tape::{Action, Slot, Step};
use crate::graph::select;
use crate::{Binary, Unary};

pub(super) const LANES: usize = 32;
/// Cheap operations run on whole groups, which spares their loops a remainder.
const GROUP: usize = 4;
/// The widest tile of a lattice.
const TILE_COLUMNS: usize = 8;

pub(super) type Register = [f64; LANES];

thread_local! {
    static REGISTERS: RefCell<Vec<Register>> = const { RefCell::new(Vec::new()) };
}

impl Evaluator {
    /// The outputs at `n` points. `inputs[i][k]` is input `i` of point `k`, and its output `o`
    /// goes to `out[o * n + k]`.
    pub fn batch(&self, inputs: &[&[f64]], out: &mut [f64]) {
        let count = inputs.first().map_or(0, |first| first.len());
        self.with_machine(|machine| {
            for start in (0..count).step_by(LANES) {
                let lanes = LANES.min(count - start);
                machine.run(&self.code.steps, lanes, |index| &inputs[index][start..]);
                for (index, &slot) in self.code.outputs.iter().enumerate() {
                    out[index * count + start..][..lanes]
                        .copy_from_slice(&machine.read(slot)[..lanes]);
                }
            }
        });
    }

    /// Like [`Self::batch`] on the lattice `us` x `vs`, where point `j * us.len() + i` is
    /// `(us[i], vs[j])`. What depends on one input alone is not repeated for each point.
    pub fn grid(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        let count = us.len() * vs.len();
        if count == 0 {
            return;
        }
        let width = us.len().div_ceil(us.len().div_ceil(TILE_COLUMNS));
        let height = LANES / width;
        self.with_machine(|machine| {
            for (row, tile_vs) in vs.chunks(height).enumerate() {
                for (column, tile_us) in us.chunks(width).enumerate() {
                    self.run_tile(machine, tile_us, tile_vs);
                    let corner = row * height * us.len() + column * width;
                    for (index, &slot) in self.code.outputs.iter().enumerate() {
                        let values = &machine.read(slot)[..tile_us.len() * tile_vs.len()];
                        let out = &mut out[index * count + corner..];
                        // A tile as wide as the lattice is one run of the output.
                        let run = if width == us.len() {
                            values.len()
                        } else {
                            tile_us.len()
                        };
                        for (j, line) in values.chunks(run).enumerate() {
                            out[j * us.len()..][..run].copy_from_slice(line);
                        }
                    }
                }
            }
        });
    }

    fn run_tile(&self, machine: &mut Machine<'_>, us: &[f64], vs: &[f64]) {
        let ([along_u, along_v], steps) = (&self.code.axes, &self.code.steps);
        machine.run(&steps[..along_u.end], us.len(), |_| us);
        machine.run(&steps[along_u.end..along_v.end], vs.len(), |_| vs);
        let (mut columns, mut rows) = ([0; LANES], [0; LANES]);
        for j in 0..vs.len() {
            for i in 0..us.len() {
                (columns[j * us.len() + i], rows[j * us.len() + i]) = (i, j);
            }
        }
        let lanes = us.len() * vs.len();
        for (axis, origins) in [(along_u, &columns), (along_v, &rows)] {
            for &slot in &axis.results {
                let register = machine.write(slot);
                // Backwards, since no lane's origin lies after it.
                for lane in (0..lanes).rev() {
                    register[lane] = register[origins[lane] % LANES];
                }
            }
        }
        machine.run(&steps[along_v.end..], lanes, |index| {
            panic!("a lattice has no input {index}")
        });
    }

    fn with_machine(&self, work: impl FnOnce(&mut Machine<'_>)) {
        REGISTERS.with_borrow_mut(|registers| {
            if registers.len() < self.code.registers {
                registers.resize(self.code.registers, [0.0; LANES]);
            }
            work(&mut Machine {
                uniforms: &self.wide_uniforms,
                registers,
            });
        });
    }
}

struct Machine<'a> {
    uniforms: &'a [Register],
    registers: &'a mut [Register],
}

impl Machine<'_> {
    fn read(&self, slot: Slot) -> &Register {
        let slot = slot as usize;
        self.uniforms
            .get(slot)
            .unwrap_or_else(|| &self.registers[slot - self.uniforms.len()])
    }

    fn write(&mut self, slot: Slot) -> &mut Register {
        &mut self.registers[slot as usize - self.uniforms.len()]
    }

    fn run<'i>(&mut self, steps: &[Step], lanes: usize, input: impl Fn(usize) -> &'i [f64]) {
        let uniforms = self.uniforms;
        for step in steps {
            let (below, rest) = self
                .registers
                .split_at_mut(step.target as usize - uniforms.len());
            let (target, above) = rest.split_at_mut(1);
            let target = &mut target[0];
            let read = |slot: Slot| match (slot as usize).checked_sub(uniforms.len()) {
                None => &uniforms[slot as usize],
                Some(register) if register < below.len() => &below[register],
                Some(register) => &above[register - below.len() - 1],
            };
            match step.action {
                Action::Input(index) => {
                    target[..lanes].copy_from_slice(&input(index as usize)[..lanes]);
                }
                Action::Unary(op, a) => unary(op, target, read(a), lanes),
                Action::Binary(op, a, b) => binary(op, target, read(a), read(b), lanes),
                Action::Select(condition, yes, no) => {
                    let (condition, yes, no) = (read(condition), read(yes), read(no));
                    for (lane, value) in target.iter_mut().enumerate().take(lanes) {
                        *value = select(condition[lane], yes[lane], no[lane]);
                    }
                }
                Action::SinCos { angle, cosine } => {
                    let mut cosines = [0.0; LANES];
                    for (lane, angle) in read(angle).iter().enumerate().take(lanes) {
                        (target[lane], cosines[lane]) = angle.sin_cos();
                    }
                    *self.write(cosine) = cosines;
                }
            }
        }
    }
}

/// Naming an operator in its own arm moves the choice of operator out of the loop.
#[inline(always)]
fn unary(op: Unary, target: &mut Register, a: &Register, lanes: usize) {
    match op {
        Unary::Neg => in_groups(target, a, a, lanes, |x, _| Unary::Neg.apply(x)),
        Unary::Abs => in_groups(target, a, a, lanes, |x, _| Unary::Abs.apply(x)),
        Unary::Sqrt => in_groups(target, a, a, lanes, |x, _| Unary::Sqrt.apply(x)),
        Unary::PowInt(2) => in_groups(target, a, a, lanes, |x, _| Unary::PowInt(2).apply(x)),
        Unary::PowInt(3) => in_groups(target, a, a, lanes, |x, _| Unary::PowInt(3).apply(x)),
        Unary::PowInt(4) => in_groups(target, a, a, lanes, |x, _| Unary::PowInt(4).apply(x)),
        _ => one_by_one(target, a, a, lanes, |x, _| op.apply(x)),
    }
}

#[inline(always)]
fn binary(op: Binary, target: &mut Register, a: &Register, b: &Register, lanes: usize) {
    match op {
        Binary::Add => in_groups(target, a, b, lanes, |a, b| Binary::Add.apply(a, b)),
        Binary::Sub => in_groups(target, a, b, lanes, |a, b| Binary::Sub.apply(a, b)),
        Binary::Mul => in_groups(target, a, b, lanes, |a, b| Binary::Mul.apply(a, b)),
        Binary::Div => in_groups(target, a, b, lanes, |a, b| Binary::Div.apply(a, b)),
        _ => one_by_one(target, a, b, lanes, |a, b| op.apply(a, b)),
    }
}

#[inline(always)]
fn in_groups(
    target: &mut Register,
    a: &Register,
    b: &Register,
    lanes: usize,
    op: impl Fn(f64, f64) -> f64,
) {
    for start in (0..LANES / GROUP).map(|group| group * GROUP) {
        if start >= lanes {
            break;
        }
        let values: [f64; GROUP] = std::array::from_fn(|k| op(a[start + k], b[start + k]));
        target[start..start + GROUP].copy_from_slice(&values);
    }
}

#[inline(never)]
fn one_by_one(
    target: &mut Register,
    a: &Register,
    b: &Register,
    lanes: usize,
    op: impl Fn(f64, f64) -> f64,
) {
    for (lane, value) in target.iter_mut().enumerate().take(lanes) {
        *value = op(a[lane], b[lane]);
    }
}

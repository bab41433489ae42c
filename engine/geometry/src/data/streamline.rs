//! Curves that follow a vector field.
//!
//! A field is any function from a position to a vector, with `None` where it is not defined. A
//! plane field keeps z at zero.

use glam::DVec3;

/// Adaptive Euler cuts a step into at most two to this power parts.
const MOST_HALVINGS: u32 = 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Integrator {
    /// Of order 1.
    Euler,
    /// Halves a step until the estimated error of each part is at most `tolerance` times its length.
    AdaptiveEuler { tolerance: f64 },
    /// The classical Runge-Kutta method, of order 4.
    Rk4,
}

/// What a step measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Time,
    /// Distance along the curve, whatever the speed.
    Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tracer {
    pub integrator: Integrator,
    pub pace: Pace,
    pub step: f64,
    /// The most steps in each direction.
    pub steps: usize,
    pub direction: Direction,
}

impl Integrator {
    /// Where `from` is carried in `time`, which may be negative. `None` if the field ends first.
    pub fn advance(
        self,
        field: &impl Fn(DVec3) -> Option<DVec3>,
        from: DVec3,
        time: f64,
    ) -> Option<DVec3> {
        let k1 = field(from)?;
        let to = match self {
            Self::Euler => from + k1 * time,
            Self::AdaptiveEuler { tolerance } => {
                halving_euler(field, from, k1, time, tolerance, MOST_HALVINGS)?
            }
            Self::Rk4 => {
                let k2 = field(from + k1 * (time / 2.0))?;
                let k3 = field(from + k2 * (time / 2.0))?;
                let k4 = field(from + k3 * time)?;
                from + (k1 + 2.0 * (k2 + k3) + k4) * (time / 6.0)
            }
        };
        to.is_finite().then_some(to)
    }
}

fn halving_euler(
    field: &impl Fn(DVec3) -> Option<DVec3>,
    from: DVec3,
    velocity: DVec3,
    time: f64,
    tolerance: f64,
    halvings: u32,
) -> Option<DVec3> {
    let to = from + velocity * time;
    // The step's error is about half the change in velocity, times its duration.
    let is_close = |end: DVec3| end.distance(velocity) / 2.0 <= tolerance * velocity.length();
    if halvings == 0 || field(to).is_some_and(is_close) {
        return Some(to);
    }
    let half =
        |from, velocity| halving_euler(field, from, velocity, time / 2.0, tolerance, halvings - 1);
    let middle = half(from, velocity)?;
    half(middle, field(middle)?)
}

impl Tracer {
    /// The streamline through `seed`, ordered with the flow, one point for each step. It ends
    /// where the field does or comes to rest, and is empty if the field is not defined at the seed.
    pub fn trace(&self, field: impl Fn(DVec3) -> Option<DVec3>, seed: DVec3) -> Vec<DVec3> {
        let paced = |position| {
            let velocity = field(position).filter(|velocity| velocity.is_finite())?;
            Some(match self.pace {
                Pace::Time => velocity,
                Pace::Length => velocity.normalize_or_zero(),
            })
        };
        if paced(seed).is_none() {
            return Vec::new();
        }
        let mut line = vec![seed];
        if self.direction != Direction::Forward {
            self.extend(&mut line, &paced, seed, -self.step);
            line.reverse();
        }
        if self.direction != Direction::Backward {
            self.extend(&mut line, &paced, seed, self.step);
        }
        line
    }

    fn extend(
        &self,
        line: &mut Vec<DVec3>,
        field: &impl Fn(DVec3) -> Option<DVec3>,
        seed: DVec3,
        step: f64,
    ) {
        let next = |&from: &DVec3| {
            let to = self.integrator.advance(field, from, step)?;
            let (before, after) = (field(from)?, field(to)?);
            // At a steady pace the curve would jump back and forth across a sink.
            let is_stuck = self.pace == Pace::Length
                && (before.dot(after) < 0.0 || to.distance(from) < step.abs() / 2.0);
            (to != from && !is_stuck).then_some(to)
        };
        let points = std::iter::successors(Some(seed), next);
        line.extend(points.skip(1).take(self.steps));
    }
}

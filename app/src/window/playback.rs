//! Sliders that move by themselves.

use std::collections::BTreeMap;

/// How long a slider takes from end to end at speed 1.
const SWEEP_SECONDS: f64 = 4.0;

/// By the slider's name.
pub type Players = BTreeMap<String, Player>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Player {
    pub is_playing: bool,
    /// Turns round at the ends, instead of starting again.
    pub bounces: bool,
    pub speed: f64,
    is_returning: bool,
}

impl Default for Player {
    fn default() -> Self {
        Self {
            is_playing: false,
            bounces: true,
            speed: 1.0,
            is_returning: false,
        }
    }
}

impl Player {
    /// For the slider of that name. A phase loops, since a bounce would run the flow backward.
    pub fn named(name: &str) -> Self {
        Self {
            bounces: name != "phase",
            ..Self::default()
        }
    }

    /// Where a slider at `value` is `seconds` later.
    pub fn advance(&mut self, value: f64, [low, high]: [f64; 2], seconds: f64) -> f64 {
        let share = ((value - low) / (high - low)).clamp(0.0, 1.0);
        if share.is_nan() {
            return value;
        }
        // A bounce is a loop over twice the range, folded in the middle.
        let period = if self.bounces { 2.0 } else { 1.0 };
        let phase = if self.bounces && self.is_returning {
            2.0 - share
        } else {
            share
        };
        let phase = (phase + self.speed * seconds / SWEEP_SECONDS).rem_euclid(period);
        self.is_returning = phase > 1.0;
        low + (high - low) * phase.min(2.0 - phase)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn each_second(mut player: Player, mut value: f64) -> [f64; 6] {
        std::array::from_fn(|_| {
            value = player.advance(value, [-2.0, 2.0], 1.0);
            value
        })
    }

    #[test]
    fn a_bounce_turns_at_both_ends_and_a_loop_starts_again() {
        let fast = Player {
            speed: 1.5,
            ..Player::default()
        };
        assert_eq!(each_second(fast, 0.0), [1.5, 1.0, -0.5, -2.0, -0.5, 1.0]);
        assert_eq!(
            each_second(
                Player {
                    bounces: false,
                    ..fast
                },
                0.0
            ),
            [1.5, -1.0, 0.5, -2.0, -0.5, 1.0]
        );
    }

    #[test]
    fn a_value_beyond_the_range_comes_back_and_an_empty_range_stays_put() {
        assert_eq!(each_second(Player::default(), 50.0)[0], 1.0);
        assert_eq!(Player::default().advance(3.0, [3.0, 3.0], 1.0), 3.0);
    }
}

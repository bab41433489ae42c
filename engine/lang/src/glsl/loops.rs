//! Writes the sums that have been rolled into loops.

use super::Emitter;
use crate::graph::{Stage, Term};

/// The locals in which a sum and its state build up.
struct Total {
    value: String,
    state: Option<String>,
}

impl Emitter<'_> {
    pub(super) fn stage(&mut self, stage: &Stage) {
        self.compute(&stage.invariants);
        let mut totals = Vec::new();
        for (sum, rest) in &stage.sums {
            let total = self.total();
            for &term in rest {
                self.add(&total, term);
            }
            totals.push((*sum, total));
        }
        for (turns, bodies) in &stage.loops {
            let outside = (self.names.clone(), self.states.clone(), self.waves.clone());
            self.line(format!("for (uint turn = 0u; turn < {turns}u; turn++) {{"));
            self.indent += 1;
            for (body, sum) in bodies {
                for (_, total) in totals.iter().filter(|(own, _)| own == sum) {
                    self.add(total, *body);
                }
            }
            self.indent -= 1;
            self.line("}".to_owned());
            (self.names, self.states, self.waves) = outside;
        }
        for (sum, Total { value, state }) in totals {
            self.names.insert(sum, value);
            self.states.extend(state.map(|state| (sum, state)));
        }
    }

    fn total(&mut self) -> Total {
        let kind = if self.has_ranges() { "vec2" } else { "float" };
        Total {
            value: self.local(kind, format!("{kind}(0.0)")),
            state: (self.has_ranges()).then(|| self.local("uint", "0u".to_owned())),
        }
    }

    fn add(&mut self, Total { value, state }: &Total, term: Term) {
        self.compute(&[term.node]);
        let own = self.value(term.node);
        self.line(match (state, term.is_negated) {
            (Some(_), false) => format!("{value} = iv_add({value}, {own});"),
            (Some(_), true) => format!("{value} = iv_sub({value}, {own});"),
            (None, false) => format!("{value} += {own};"),
            (None, true) => format!("{value} -= {own};"),
        });
        if let Some(state) = state
            && let Some(own) = self.state(term.node)
        {
            self.line(format!("{state} |= {own};"));
        }
    }
}

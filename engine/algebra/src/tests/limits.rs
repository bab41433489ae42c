//! Limits, progress and cancelling.

use std::ops::ControlFlow;

use super::*;
use crate::{Basis, Error, Result, implicitize};

type Task = fn(&mut Budget) -> Result<()>;

/// Each takes far more work and memory than any test below allows.
const HARD_TASKS: [Task; 4] = [
    |budget| Basis::new(&cyclic(9), Order::Grevlex, budget).map(drop),
    |budget| Basis::new(&cyclic(9), Order::Lex, budget).map(drop),
    |budget| quotient("u + v + 1").pow(5000, budget).map(drop),
    |budget| {
        let chart = [
            "u^9 + v^8 + u v",
            "u^5 v^4 + v^7 + u",
            "u^8 + 3 u^2 v^7 + v",
        ];
        implicitize(&chart.map(quotient), budget).map(drop)
    },
];

#[test]
fn work_is_bounded() {
    for task in HARD_TASKS {
        for limit in [0, 1000, 5_000_000] {
            let mut budget = Budget::new(limit);
            assert_eq!(task(&mut budget), Err(Error::WorkLimit(limit)));
            assert!(budget.work() <= limit);
        }
    }
}

#[test]
fn memory_is_bounded() {
    for task in HARD_TASKS {
        let mut budget = Budget::default().memory_limit(50_000);
        assert_eq!(task(&mut budget), Err(Error::MemoryLimit(50_000)));
    }
}

#[test]
fn the_work_of_a_task_is_exactly_the_limit_it_needs() {
    let (generators, mut first) = (cyclic(4), Budget::default());
    let basis = Basis::new(&generators, Order::Grevlex, &mut first).unwrap();
    let within = |limit| Basis::new(&generators, Order::Grevlex, &mut Budget::new(limit));
    assert_eq!(within(first.work()), Ok(basis));
    assert_eq!(
        within(first.work() - 1),
        Err(Error::WorkLimit(first.work() - 1))
    );
}

#[test]
fn progress_is_steady_and_cancelling_stops_at_once() {
    for task in HARD_TASKS {
        let mut reports = Vec::new();
        let mut progress = |share: f64| {
            reports.push((share * crate::DEFAULT_WORK_LIMIT as f64).round() as u64);
            if reports.len() >= 8 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        assert_eq!(
            task(&mut Budget::default().watched_by(&mut progress)),
            Err(Error::Cancelled)
        );
        assert_eq!(reports.len(), 8);
        assert!(
            reports
                .windows(2)
                .all(|pair| (1..2_000_000).contains(&(pair[1] - pair[0])))
        );
    }
}

#[test]
fn degrees_coefficients_and_variables_are_bounded() {
    let budget = &mut Budget::default();
    assert_eq!(quotient("u").pow(i64::MIN, budget), Err(Error::DegreeLimit));
    assert_eq!(
        quotient("3").pow(i64::MAX, budget),
        Err(Error::CoefficientLimit)
    );
    assert_eq!(quotient("-1").pow(i64::MAX, budget), Ok(quotient("-1")));
    assert_eq!(
        Monomial::new(&[crate::MAX_DEGREE, 1]),
        Err(Error::DegreeLimit)
    );
    assert_eq!(
        Polynomial::variable(crate::MAX_VARIABLES),
        Err(Error::VariableLimit)
    );
    let tower = system("x,y", &["x - y^20000", "x^2"]);
    assert_eq!(
        Basis::new(&tower, Order::Lex, budget),
        Err(Error::DegreeLimit)
    );
}

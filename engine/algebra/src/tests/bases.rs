//! Groebner bases, membership and elimination.

use super::*;
use crate::groebner::{Buchberger, Conversion};
use crate::race::Method;
use crate::{Basis, Result};

impl Basis {
    /// The remainder by the basis, which is the same for polynomials equal modulo the ideal.
    fn normal_form(&self, polynomial: &Polynomial, budget: &mut Budget) -> Result<Polynomial> {
        Ok(polynomial
            .divide(self.polynomials(), self.order(), budget)?
            .remainder)
    }

    /// Whether `polynomial` is in the ideal.
    fn contains(&self, polynomial: &Polynomial, budget: &mut Budget) -> Result<bool> {
        Ok(self.normal_form(polynomial, budget)?.is_zero())
    }
}

fn s_polynomial(f: &Polynomial, g: &Polynomial, order: Order) -> Polynomial {
    let budget = &mut Budget::default();
    let lcm = f.terms(order)[0].1.lcm(&g.terms(order)[0].1);
    let [f, g] = [f, g].map(|member| {
        let (coefficient, lead) = &member.terms(order)[0];
        member
            .mul(
                &Polynomial::term(Rational::ONE / coefficient, lcm.div(lead)),
                budget,
            )
            .unwrap()
    });
    f.sub(&g, budget).unwrap()
}

/// Checks by plain division, which shares no code with the reduction inside the algorithms.
fn assert_reduced_basis(basis: &Basis, generators: &[Polynomial]) {
    let (members, order, budget) = (basis.polynomials(), basis.order(), &mut Budget::default());
    assert!(
        generators
            .iter()
            .all(|generator| basis.contains(generator, budget).unwrap())
    );
    for (index, f) in members.iter().enumerate() {
        assert!(f.terms(order)[0].0.is_one());
        for g in &members[index + 1..] {
            let lead = g.terms(order)[0].1;
            assert!(order.compare(&f.terms(order)[0].1, &lead).is_gt());
            assert!(
                f.terms(order)
                    .iter()
                    .all(|(_, monomial)| !lead.divides(monomial))
            );
            assert!(basis.contains(&s_polynomial(f, g, order), budget).unwrap());
        }
    }
}

fn random_system(random: &mut Random, count: usize) -> Vec<Polynomial> {
    (0..count)
        .map(|index| random.polynomial(3, 3 - index % 2, 3))
        .collect()
}

#[test]
fn every_s_polynomial_reduces_to_zero() {
    let mut random = Random(4);
    for round in 0..40 {
        let generators = random_system(&mut random, 2 + round % 2);
        for order in ORDERS {
            let basis = Basis::new(&generators, order, &mut Budget::default()).unwrap();
            assert_reduced_basis(&basis, &generators);
        }
    }
}

#[test]
fn changing_the_order_equals_buchberger_even_when_interrupted() {
    let mut random = Random(5);
    for round in 0..60 {
        let generators = random_system(&mut random, 2 + round % 2);
        let generators: Vec<_> = generators.iter().map(|p| p.numerator().clone()).collect();
        for order in [Order::Lex, Order::Elimination(1), Order::Elimination(2)] {
            let budget = &mut Budget::default();
            let mut plain = Buchberger::new(generators.clone(), order);
            let attempt = |turn: u64| {
                budget
                    .capped(200 * turn * turn, |budget| plain.run(budget))
                    .ok()
            };
            let expected = (1..500).find_map(attempt).unwrap();
            assert_eq!(
                Conversion::new(generators.clone(), order)
                    .run(budget)
                    .unwrap(),
                expected
            );
        }
    }
}

#[test]
fn bases_match_those_stored_from_singular() {
    for block in include_str!("singular-bases.txt").split("\n\n").skip(1) {
        let lines: Vec<_> = block.lines().collect();
        let (order, names) = lines[0].split_once(' ').unwrap();
        let (order, budget) = (order.parse().unwrap(), &mut Budget::default());
        let generators = system(names, &lines[1].split(',').collect::<Vec<_>>());
        let basis = Basis::new(&generators, order, budget).unwrap();
        let members = basis.polynomials().iter().rev();
        let members: Vec<_> = members
            .map(|p| p.primitive(order, budget).unwrap())
            .collect();
        assert_eq!(members, system(names, &lines[2..]), "{}", lines[1]);
    }
}

#[test]
fn textbook_systems_finish_in_lex() {
    let katsura = [
        "a + 2b + 2c + 2d + 2e = 1",
        "a^2 + 2b^2 + 2c^2 + 2d^2 + 2e^2 = a",
        "2ab + 2bc + 2cd + 2de = b",
        "b^2 + 2ac + 2bd + 2ce = c",
        "2bc + 2ad + 2be = d",
    ];
    for (generators, size, last_degree) in
        [(system("a,b,c,d,e", &katsura), 5, 16), (cyclic(5), 11, 15)]
    {
        let basis = Basis::new(&generators, Order::Lex, &mut Budget::default()).unwrap();
        assert_eq!(basis.polynomials().len(), size);
        assert_eq!(basis.polynomials()[size - 1].degree(), last_degree);
        assert_reduced_basis(&basis, &generators);
    }
}

#[test]
fn trivial_ideals() {
    for order in ORDERS {
        let lines = |texts: &[&str]| {
            let basis = Basis::new(&system("x,y,z", texts), order, &mut Budget::default());
            basis.unwrap().lines(&Variables::xyz())
        };
        assert!(lines(&[]).is_empty() && lines(&["0"]).is_empty());
        assert_eq!(lines(&["x y = 1", "x^2", "z"]), ["1"]);
        assert_eq!(lines(&["-2x = 1", "0", "4x + 2"]), ["x + 1/2"]);
    }
}

#[test]
fn sparse_systems_of_high_degree_are_cheap() {
    let generators = system("x,y,z", &["x - y^500", "y^900 - z^40 - z", "z^1000"]);
    let basis = Basis::new(&generators, Order::Lex, &mut Budget::new(100_000)).unwrap();
    assert_eq!(basis.polynomials(), generators);
}

#[test]
fn membership_and_elimination_on_the_twisted_cubic() {
    let budget = &mut Budget::default();
    let graph = system("t,x,y,z", &["x = t", "y = t^2", "z = t^3"]);
    let curve = Basis::new(&graph, Order::Elimination(1), budget).unwrap();
    assert_eq!(
        curve.lines(&"t,x,y,z".parse().unwrap()),
        ["t - x", "x^2 - y", "x*y - z", "y^2 - x*z"]
    );
    let probes = system("t,x,y,z", &["y^3 - z^2", "y^3 - z^2 + x/2"]);
    assert_eq!(curve.contains(&probes[0], budget), Ok(true));
    assert_eq!(curve.contains(&probes[1], budget), Ok(false));
    assert_eq!(
        curve.normal_form(&probes[1], budget).unwrap(),
        system("t,x", &["x/2"])[0]
    );
}

//! Implicitization.

use super::*;
use crate::implicit::{Interpolation, PrimeField, RationalMap, elimination};
use crate::race::Method;
use crate::{Error, implicitize};

fn equations(map: [&str; 3]) -> Vec<String> {
    let equations = implicitize(&map.map(quotient), &mut Budget::default()).unwrap();
    equations
        .iter()
        .map(|equation| equation.to_text(&Variables::xyz(), Order::Lex))
        .collect()
}

fn substitute(equation: &Polynomial, map: &[RationalFunction; 3]) -> RationalFunction {
    let budget = &mut Budget::default();
    equation
        .terms(Order::Lex)
        .into_iter()
        .fold(quotient("0"), |sum, (coefficient, monomial)| {
            let term = (0..3).fold(RationalFunction::constant(coefficient), |term, axis| {
                let power = map[axis]
                    .pow(monomial.exponent(axis).into(), budget)
                    .unwrap();
                term.mul(&power, budget).unwrap()
            });
            sum.add(&term, budget).unwrap()
        })
}

/// Runs each method alone.
fn assert_methods_agree(coordinates: &[RationalFunction; 3]) {
    let budget = &mut Budget::default();
    let map = RationalMap::new(coordinates, budget).unwrap();
    let graph = elimination::start(coordinates, &map, budget)
        .unwrap()
        .run(budget)
        .unwrap();
    let interpolated = Interpolation::new(&map, budget)
        .unwrap()
        .run(budget)
        .unwrap();
    assert_eq!(interpolated, elimination::extract(graph), "{coordinates:?}");
}

/// Checks the result, and that both methods give it.
fn assert_equations(map: [&str; 3], expected: &[&str]) {
    assert_eq!(equations(map), expected);
    assert_methods_agree(&map.map(quotient));
}

fn random_chart(random: &mut Random, parameters: usize, degree: usize) -> [RationalFunction; 3] {
    let denominator_degree = random.below(3);
    let denominator = RationalFunction::from(&random.polynomial(parameters, denominator_degree, 2));
    [(); 3].map(|()| {
        let numerator = RationalFunction::from(&random.polynomial(parameters, degree, 3));
        numerator.div(&denominator, &mut Budget::default()).unwrap()
    })
}

#[test]
fn surfaces_with_known_equations() {
    assert_equations(["u v", "u", "v^2"], &["x^2 - y^2*z"]);
    assert_equations(["u", "v", "0.1 u^2 - 0.25 v"], &["2*x^2 - 5*y - 20*z"]);
    assert_equations(["u + v", "u - v^3", "0"], &["z"]);
    assert_equations(["1 : u", "1 : v", "u v"], &["x*y*z - 1"]);
    let sphere = [
        "2u : 1 + u^2 + v^2",
        "2v : 1 + u^2 + v^2",
        "u^2 + v^2 - 1 : 1 + u^2 + v^2",
    ];
    assert_equations(sphere, &["x^2 + y^2 + z^2 - 1"]);
}

#[test]
fn base_points_add_nothing() {
    assert_equations(["u^2 : v", "v^2 : u", "u"], &["x^2*y - z^3"]);
    assert_equations(["u", "v", "2 u v : u^2 + v^2"], &["x^2*z - 2*x*y + y^2*z"]);
}

#[test]
fn a_multiple_covering_gives_no_power() {
    assert_equations(["u^2", "v^3", "u^4 + v^6"], &["x^2 + y^2 - z"]);
    assert_equations(["u + v", "u v", "u^3 + v^3"], &["x^3 - 3*x*y - z"]);
    assert_equations(["u^4", "u^6", "1"], &["x^3 - y^2", "z - 1"]);
}

#[test]
fn curves_and_points() {
    let cubic = ["x^2 - y", "x*y - z", "x*z - y^2"];
    assert_equations(["u", "u^2", "u^3"], &cubic);
    assert_equations(["v", "v^2", "v^3"], &cubic);
    assert_equations(["u : v + 1", "u^2 : (v + 1)^2", "u^3 : (v + 1)^3"], &cubic);
    assert_equations(
        ["1 - u^2 : 1 + u^2", "2u : 1 + u^2", "0"],
        &["x^2 + y^2 - 1", "z"],
    );
    assert_equations(["1", "0.5", "0"], &["x - 1", "2*y - 1", "z"]);
}

#[test]
fn a_sparse_chart_of_high_degree_is_cheap() {
    let map = ["u", "v", "u^200 + v^200"].map(quotient);
    assert_eq!(
        implicitize(&map, &mut Budget::new(5_000_000)),
        Ok(vec![xyz("x^200+y^200-z")])
    );
}

#[test]
fn unlucky_primes_do_not_change_the_result() {
    let first = PrimeField::FIRST.next();
    for prime in [first.prime, first.next().prime, first.next().next().prime] {
        // The prime hides a term, the leading term, a whole coordinate and the denominator.
        for z in [
            "u^2 + P v^2",
            "P u^3 + v^2",
            "P u v",
            "u v : P",
            "u v + (P + 1) u^2",
        ] {
            let z = z.replace('P', &prime.to_string());
            assert_methods_agree(&["u", "v", &z].map(quotient));
            assert_methods_agree(&["u", "u^2 + u^3", &z.replace('v', "u")].map(quotient));
        }
    }
}

#[test]
fn the_exact_check_refuses_what_vanishes_on_most_of_its_grid() {
    let budget = &mut Budget::default();
    let map = RationalMap::new(&["u", "v", "u v"].map(quotient), budget).unwrap();
    let mut satisfies = |text| map.satisfies(xyz(text).numerator(), budget).unwrap();
    assert!(satisfies("(x y - z)(x + 7)"));
    assert!(!satisfies("x (x^2 - 1) y (y^2 - 1)"));
}

#[test]
fn interpolation_equals_elimination() {
    let mut random = Random(6);
    for _ in 0..30 {
        assert_methods_agree(&random_chart(&mut random, 2, 2));
        assert_methods_agree(&random_chart(&mut random, 1, 4));
    }
}

#[test]
fn the_equations_vanish_on_the_chart() {
    let mut random = Random(7);
    for (parameters, degree) in [(2, 3), (1, 6)].repeat(10) {
        let map = random_chart(&mut random, parameters, degree);
        let equations = implicitize(&map, &mut Budget::default()).unwrap();
        assert!(equations.len() >= 3 - parameters);
        for equation in equations {
            assert!(equation.degree() > 0 && substitute(&equation, &map).is_zero());
            assert_eq!(
                equation
                    .primitive(Order::Lex, &mut Budget::default())
                    .unwrap(),
                equation
            );
        }
    }
}

#[test]
fn a_third_parameter_is_refused() {
    let map = [0, 1, 2].map(|index| RationalFunction::variable(index).unwrap());
    assert_eq!(
        implicitize(&map, &mut Budget::default()),
        Err(Error::TooManyParameters)
    );
}

#[test]
#[ignore = "reads the corpus in VERSINE_CORPUS"]
fn the_corpus_matches_up_to_a_constant_factor() {
    let corpus = std::path::PathBuf::from(std::env::var_os("VERSINE_CORPUS").unwrap());
    let text = std::fs::read_to_string(corpus.join("implicitization.json")).unwrap();
    let cases: serde_json::Map<_, _> = serde_json::from_str(&text).unwrap();
    assert!(!cases.is_empty());
    for (name, case) in cases {
        let (field, budget) = (
            |key: &str| case[key].as_str().unwrap(),
            &mut Budget::default(),
        );
        let coordinate = |axis| quotient(&format!("{} : {}", field(axis), field("divided_by")));
        let expected = xyz(field("implicit"))
            .primitive(Order::Lex, budget)
            .unwrap();
        assert_eq!(case["degree"], expected.degree());
        let map = ["x", "y", "z"].map(coordinate);
        assert_eq!(implicitize(&map, budget), Ok(vec![expected]), "{name}");
    }
}

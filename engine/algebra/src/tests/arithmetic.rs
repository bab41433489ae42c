//! Orders, ring operations, division and rational functions.

use super::*;
use crate::Error;

#[test]
fn orders_sort_as_defined() {
    let polynomial = xyz("x y^2 z + z^2 + x^3 + x^2 z^2 + y^5");
    let sorted = |order| polynomial.to_text(&Variables::xyz(), order);
    assert_eq!(sorted(Order::Lex), "x^3 + x^2*z^2 + x*y^2*z + y^5 + z^2");
    assert_eq!(sorted(Order::Grlex), "y^5 + x^2*z^2 + x*y^2*z + x^3 + z^2");
    assert_eq!(
        sorted(Order::Grevlex),
        "y^5 + x*y^2*z + x^2*z^2 + x^3 + z^2"
    );
    assert_eq!(
        sorted(Order::Elimination(2)),
        "y^5 + x^3 + x*y^2*z + x^2*z^2 + z^2"
    );
    assert_eq!(sorted(Order::Elimination(0)), sorted(Order::Grevlex));
    assert_eq!(sorted(Order::Elimination(99)), sorted(Order::Grevlex));
    assert_eq!("GrLex".parse(), Ok(Order::Grlex));
    assert!("plex".parse::<Order>().is_err());
}

#[test]
fn orders_are_total_and_respect_products() {
    let mut random = Random(1);
    for _ in 0..500 {
        let variables = 1 + random.below(crate::MAX_VARIABLES);
        let [a, b, c] = [(); 3].map(|()| random.monomial(variables, 3));
        for order in ORDERS {
            let shifted = order.compare(&a.mul(&c).unwrap(), &b.mul(&c).unwrap());
            assert_eq!(order.compare(&a, &b), shifted);
            assert_eq!(shifted.is_eq(), a == b);
            assert!(order.compare(&Monomial::ONE, &a).is_le());
        }
    }
}

#[test]
fn products_match_closed_forms() {
    assert_eq!(
        xyz("(x/2 - y)^3"),
        xyz("x^3/8 - 3/4 x^2 y + 3/2 x y^2 - y^3")
    );
    assert_eq!(xyz("(x - 1)(x^3 + x^2 + x + 1)"), xyz("x^4 - 1"));
    let middle = &xyz("(x + y)^100").terms(Order::Lex)[50];
    assert_eq!(middle.0.to_string(), "100891344545564193334812497256");
}

#[test]
fn division_restores_the_dividend_and_leaves_nothing_to_divide() {
    let (mut random, budget) = (Random(2), &mut Budget::default());
    for order in ORDERS.repeat(20) {
        let dividend = random.polynomial(3, 6, 8);
        let divisors = [
            random.polynomial(3, 3, 3),
            xyz("0"),
            random.polynomial(3, 2, 3),
        ];
        let division = dividend.divide(&divisors, order, budget).unwrap();
        let mut sum = division.remainder.clone();
        for (quotient, divisor) in division.quotients.iter().zip(&divisors) {
            sum = sum
                .add(&quotient.mul(divisor, budget).unwrap(), budget)
                .unwrap();
            if let Some((_, lead)) = divisor.terms(order).first() {
                assert!(
                    division
                        .remainder
                        .terms(order)
                        .iter()
                        .all(|(_, m)| !lead.divides(m))
                );
            }
        }
        assert_eq!(sum, dividend);
    }
}

#[test]
fn decimals_are_exact() {
    let value = |text| {
        Ok(RationalFunction::from_decimal(text)?
            .as_constant()
            .unwrap()
            .to_string())
    };
    let cases = [
        ("0.1", "1/10"),
        ("-2.5e-3", "-1/400"),
        ("5.", "5"),
        (".5E+2", "50"),
        ("0", "0"),
    ];
    for (text, expected) in cases {
        assert_eq!(value(text), Ok(expected.to_string()));
    }
    for text in ["", ".", "1.2.3", "1e", "e5", "--1", "inf", "NaN", "1_0"] {
        assert_eq!(value(text), Err(Error::NotADecimal(text.into())));
    }
    assert_eq!(value("1e99999999999999999999999"), Err(Error::DigitLimit));
}

#[test]
fn common_factors_cancel() {
    let function = quotient("6 (u^2 - v^2)(u + 2) : -4 (u + v)^2 (u + 2)");
    let parts = [function.numerator, function.denominator].map(Polynomial::from_whole);
    assert_eq!(parts[..], system("u,v", &["3v - 3u", "2u + 2v"]));
    assert_eq!(quotient("2u - 2 : 1 - u").as_whole(), Some(-2));
    assert_eq!(quotient("1 : 2").as_whole(), None);
    assert_eq!(quotient("0 : -u"), quotient("0"));
}

#[test]
fn a_telescoping_sum_stays_small() {
    let budget = &mut Budget::default();
    let mut sum = quotient("0");
    for k in 0..60 {
        sum = sum
            .add(
                &quotient(&format!("v : (u + {k} v)(u + {k} v + v)")),
                budget,
            )
            .unwrap();
    }
    assert_eq!(sum, quotient("60 v : u (u + 60 v)"));
}

#[test]
fn field_laws_hold_with_equality_of_representations() {
    let (mut random, budget) = (Random(3), &mut Budget::default());
    for round in 0..120 {
        let [a, b, c] = [(); 3].map(|()| {
            let mut part = || RationalFunction::from(&random.polynomial(1 + round % 3, 3, 3));
            part().div(&part(), budget).unwrap()
        });
        assert_eq!(a.mul(&b, budget).unwrap().div(&b, budget).unwrap(), a);
        assert_eq!(a.add(&b, budget).unwrap().sub(&b, budget).unwrap(), a);
        assert_eq!(a.sub(&a, budget).unwrap(), quotient("0"));
        let (ac, bc) = (a.mul(&c, budget).unwrap(), b.mul(&c, budget).unwrap());
        assert_eq!(
            a.add(&b, budget).unwrap().mul(&c, budget),
            ac.add(&bc, budget)
        );
        let cube = a.pow(3, budget).unwrap();
        assert_eq!(cube.mul(&a.pow(-2, budget).unwrap(), budget).unwrap(), a);
    }
}

#[test]
fn zero_has_no_reciprocal() {
    let budget = &mut Budget::default();
    assert_eq!(
        quotient("u").div(&quotient("0"), budget),
        Err(Error::DivisionByZero)
    );
    assert_eq!(quotient("0").pow(-1, budget), Err(Error::DivisionByZero));
    assert_eq!(quotient("0").pow(0, budget), Ok(quotient("1")));
}

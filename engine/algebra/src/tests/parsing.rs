//! Reading and printing.

use super::*;
use crate::Error;

const TYPED: [(&str, &str); 16] = [
    ("x^2 - 0.5y", "x^2 - 1/2*y"),
    ("x**2 * 3/4", "3/4*x^2"),
    ("3/4*x + 1/2y", "3/4*x + 1/2*y"),
    ("2(x + 1)[x - 1]", "2*x^2 - 2"),
    ("x^2 + y^2 = 1 - z", "x^2 + y^2 + z - 1"),
    ("x == y", "x - y"),
    ("\u{feff}−x² – 2·y\u{a0}× z¹²\r\n", "-x^2 - 2*y*z^12"),
    ("-x^2", "-x^2"),
    ("x - -y * -2", "x - 2*y"),
    ("2^3^2 + 10^-2 x", "1/100*x + 512"),
    ("xy^2z", "x*y^2*z"),
    ("x^{2}y", "x^2*y"),
    ("1.5e-3x + .1", "3/2000*x + 1/10"),
    ("x/(2 + 1)", "1/3*x"),
    ("0.1 + 0.2 = 0.3", "0"),
    ("x^0", "1"),
];

#[test]
fn reads_what_people_type() {
    for (typed, expected) in TYPED {
        assert_eq!(
            xyz(typed).to_text(&Variables::xyz(), Order::Lex),
            expected,
            "{typed}"
        );
    }
}

#[test]
fn printing_round_trips() {
    let mut random = Random(8);
    for order in ORDERS.repeat(20) {
        let polynomial = random.polynomial(3, 5, 6);
        assert_eq!(
            xyz(&polynomial.to_text(&Variables::xyz(), order)),
            polynomial
        );
    }
}

#[test]
fn variables_are_found_in_order() {
    let found = parse_system(&["b^2 - θ", "2e-1 + x_1 e + b alpha"], None).unwrap();
    assert_eq!(found.variables.names(), ["b", "θ", "x_1", "e", "alpha"]);
    let text = found.polynomials[1].to_text(&found.variables, Order::Lex);
    assert_eq!(text, "b*alpha + x_1*e + 2*e - 1");

    let error = parse_system(&["x + y", "1 + xy"], None).unwrap_err();
    assert_eq!((error.index, error.span), (1, 4..6));
    assert!(error.message.contains("`x*y`"));
    assert!(
        parse_system(&["sin(x)"], None)
            .unwrap_err()
            .message
            .contains("`sin`")
    );
    assert_eq!(
        "x, y,x".parse::<Variables>(),
        Err(Error::RepeatedName("x".into()))
    );
    assert_eq!(
        "x,2y".parse::<Variables>(),
        Err(Error::NotAName("2y".into()))
    );
}

#[test]
fn errors_point_at_the_cause() {
    let cases = [
        ("", "", "the text ends"),
        ("x + * y", "*", "expected a number"),
        ("(x + y]", "]", "expected `)`"),
        ("x + y)", ")", "never opened"),
        ("x + w", "w", "not among the variables (x, y, z)"),
        ("1 + sin(x)", "sin", "not a polynomial"),
        ("1/(x + 1)", "(x + 1)", "divided by a number"),
        ("x/(1 - 1)", "(1 - 1)", "division by zero"),
        ("x^0.5", "0.5", "whole number"),
        ("x^y", "y", "whole number"),
        ("1 + x^-1", "x^-1", "negative powers"),
        ("x = y = z", "=", "only one"),
        ("0,5x", ",", "decimals"),
        ("x 2", "2", "an operator"),
        ("1.2.3", "1.2.3", "not a decimal"),
        ("x < 1", "<", "no meaning"),
        ("y + x^30001", "x^30001", "degree exceeds"),
        ("1e999999", "1e999999", "digits"),
        ("9^9^9", "9^9^9", "bits"),
    ];
    for (text, culprit, message) in cases {
        let error = parse_polynomial(text, &Variables::xyz()).unwrap_err();
        assert_eq!(&text[error.span.clone()], culprit, "{text}");
        assert!(error.message.contains(message), "{text}: {error}");
    }
    let error = parse_polynomial("x² − ww", &Variables::xyz()).unwrap_err();
    assert_eq!(error.excerpt("x² − ww"), "x² − ww\n     ^^");
}

#[test]
fn size_is_limited() {
    let message = |text: &str| parse_system(&[text], None).unwrap_err().message;
    let sum = |term: fn(usize) -> String, n| (0..n).map(term).collect::<Vec<_>>().join("+");
    assert!(message(&"(".repeat(100_000)).contains("nesting"));
    assert!(message(&"1^".repeat(100_000)).contains("nesting"));
    assert!(message(&" ".repeat(5 << 20)).contains("bytes"));
    assert!(message(&sum(|i| format!("x{i}"), 31)).contains("30 variables"));
    let (xs, ys) = (
        sum(|i| format!("x^{i}"), 320),
        sum(|i| format!("y^{i}"), 320),
    );
    assert!(message(&format!("({xs})({ys})")).contains("100000 terms"));
    assert!(message("(x + y^2 + z + 1)^83").contains("100000 terms"));
    assert!(message("(x + y)^5e4").contains("degree"));
    assert_eq!(xyz("(1 + x + x^2 + x^3)^83").term_count(), 250);
    assert_eq!(
        xyz(&format!("{}x{}", "(".repeat(100), ")".repeat(100))),
        xyz("x")
    );
    assert_eq!(xyz(&format!("{}x", "-".repeat(100_000))), xyz("x"));
}

/// Either the text is read and its printed form reads the same, or the error lies within it.
fn assert_handled(text: &str) {
    for variables in [None, Some(&Variables::xyz())] {
        match parse_system(&[text], variables) {
            Ok(read) => {
                let printed = read.polynomials[0].to_text(&read.variables, Order::Lex);
                assert_eq!(
                    parse_system(&[printed], Some(&read.variables)).unwrap(),
                    read
                );
            }
            Err(error) => {
                assert!(text.get(error.span.clone()).is_some(), "{text}");
                assert!(error.excerpt(text).ends_with('^'));
            }
        }
    }
}

#[test]
fn prefixes_and_token_soup_never_panic() {
    for (text, _) in TYPED {
        text.char_indices()
            .for_each(|(end, _)| assert_handled(&text[..end]));
    }
    let tokens: Vec<_> = "x y e E é 0 2 . + - − * ** / ^ ² ( ) [ } = , \0 _ ₁ 😀 sin"
        .split(' ')
        .collect();
    let mut random = Random(9);
    for _ in 0..20_000 {
        let soup = (0..random.below(8)).map(|_| tokens[random.below(tokens.len())]);
        assert_handled(&soup.collect::<String>());
    }
}

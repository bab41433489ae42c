use super::errors::errors;
use super::{assert_close, evaluate, graph_of, outputs};
use crate::{
    MAX_ITEMS, MAX_NAME_LENGTH, MAX_NESTING, MAX_NODES, MAX_SOURCE_BYTES, formula_to_source,
};

/// `g0` is the identity, and each next function has `body`, with `g` for the one before it.
fn tower(body: &str, height: usize) -> String {
    let level = |n: usize| {
        format!(
            "g{n}(x : real) : real = {};",
            body.replace('g', &format!("g{}", n - 1))
        )
    };
    "g0(x : real) : real = x;".to_owned() + &(1..=height).map(level).collect::<String>()
}

#[test]
fn nested_calls_stay_small() {
    let doubled = 2f64.powi(30);
    for (body, expected) in [
        ("g(x) + g(x)", doubled),
        ("g(x)*g(x)", 1.0),
        ("g(x) + g(x + 1)", 16.0 * doubled),
    ] {
        let program = graph_of(&tower(body, 30), "g30(x) + 0*g30PxPx(y)");
        assert_close(outputs(&program, &[1.0, 1.0])[2], expected, body);
        assert!(program.graph.len() < 2000, "{body}: {:?}", program.graph);
    }
}

#[test]
fn a_graph_that_blows_up_is_refused() {
    let errors = errors(&tower("g(sin(x)) + g(cos(x))", 30));
    assert_eq!(errors.items.len(), 1);
    assert!(errors.items[0].message.contains(&MAX_NODES.to_string()));
}

#[test]
fn deep_nesting_is_refused_and_the_limit_itself_works() {
    let nested =
        |open: &str, close: &str, depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    for (open, close) in [
        ("(", ")"),
        ("-", ""),
        ("abs(", ")"),
        ("1^", ""),
        ("(0+1*", ")"),
    ] {
        let text = nested(open, close, 100_000);
        assert!(
            errors(&format!("a : real = {text};"))
                .to_string()
                .contains("nested too deeply")
        );
        assert!(
            formula_to_source(&text)
                .unwrap_err()
                .to_string()
                .contains("nested too deeply")
        );
        let text = nested(open, close, MAX_NESTING - 2);
        assert_eq!(outputs(&graph_of("", &text), &[1.0, 0.0])[2], 1.0);
    }
    assert!(formula_to_source(&nested("abs(", ")", MAX_NESTING - 2)).is_ok());
    assert!(
        errors(&format!("a : real = v{};", ".x".repeat(100_000)))
            .to_string()
            .contains("nested too deeply")
    );
}

#[test]
fn long_chains_need_no_stack() {
    let sum = "x*y + ".repeat(100_000) + "0";
    let mut program = graph_of("", &sum);
    let derivative = program
        .graph
        .derivative(program.plots[0].outputs[2], 0)
        .unwrap();
    assert_eq!(
        evaluate(&program.graph, &[derivative], &[], &[2.0, 3.0]),
        [300_000.0]
    );
    assert!(formula_to_source(&sum).is_ok());
    let cases: String = (0..20_000)
        .map(|n| format!("if x < {n} then {n} else "))
        .collect();
    assert_eq!(
        outputs(&graph_of("", &(cases + "0")), &[1234.5, 0.0])[2],
        1235.0
    );
}

#[test]
fn sizes_are_limited() {
    assert!(
        errors(&" ".repeat(MAX_SOURCE_BYTES + 1)).items[0]
            .message
            .contains("the limit is")
    );
    assert!(
        errors(&"a".repeat(MAX_NAME_LENGTH + 1)).items[0]
            .message
            .contains("too long")
    );
    assert_eq!(
        errors(&"? ;".repeat(1000)).items.len(),
        crate::MAX_DIAGNOSTICS
    );
}

#[test]
fn counts_are_limited() {
    let many = |item: &str| -> String {
        let numbered = (0..=MAX_ITEMS).map(|k| item.replace('#', &k.to_string()));
        numbered.collect()
    };
    let graph = "f(x, y : real) : real = x;";
    for (text, what) in [
        (many("param a# : real = 1;"), "sliders"),
        (format!("{graph} {}", many("plot f;")), "plots"),
        (
            format!("f({} x : real) : real = x;", many("a#,")),
            "arguments",
        ),
        (many("view { a#: 1 };"), "keys"),
    ] {
        let errors = errors(&text).items;
        assert_eq!(errors.len(), 1, "{what}");
        assert!(errors[0].message.starts_with(&format!("too many {what}")));
    }
}

use fastrand::Rng;

use super::language::SCENE;
use crate::{Diagnostics, Source, compile, formula_to_source, highlight};

pub fn errors(text: &str) -> Diagnostics {
    compile(&Source::new("test.surf", text)).unwrap_err()
}

#[test]
fn an_error_shows_its_place() {
    let shown = errors("// é\n\tf(é, y : real) : real = sni(é);\nplot f;").to_string();
    let expected = "test.surf:2:26: error: unknown function `sni`
 2 |  f(é, y : real) : real = sni(é);
   |                          ^^^
   = help: did you mean `sin`?";
    assert_eq!(shown, expected);
}

#[test]
fn a_long_line_is_shown_in_part() {
    let sum = "1 + ".repeat(5000);
    let shown = errors(&format!("a : real = {sum}oops + {sum}1;")).to_string();
    let lines: Vec<_> = shown.lines().collect();
    assert!(shown.len() < 400);
    assert_eq!(lines[1].find("oops"), lines[2].find("^^^^"));
}

#[test]
fn each_mistake_gets_one_pointed_error() {
    let prelude = "R : real = 1; g(u, v : real) : vec3 = vec3(u, v, R);\n";
    let cases = [
        ("a : real = 2 R;", "R", "needs its `*`"),
        ("a : real = (1 + ;", ";", "expected an expression"),
        ("a : rael = 1;", "rael", "did you mean `real`"),
        ("a : real = pi;", "pi", "did you mean `PI`"),
        ("a : vec3 = g(1);", "g", "takes 2 arguments, not 1"),
        (
            "a : vec3 = gNormla(1, 2);",
            "gNormla",
            "did you mean `gNormal`",
        ),
        (
            "a : real = g(1, 2);",
            "g(1, 2)",
            "expected a real, found a vec3",
        ),
        ("a : real = g(1, 2)[3];", "g(1, 2)[3]", "from 0 to 2"),
        ("a : real = g(1, 2).w;", "w", "`xyz`"),
        ("a : vec3 = g(1, 2) + vec2(1);", "+", "a vec3 and a vec2"),
        ("a : vec3 = vec3(1, 2);", "vec3", "3 components"),
        ("a : int = 1/2;", "1/2", "expected an int"),
        ("a : real = if R then 1 else 2;", "R", "expected a bool"),
        ("a : real = sin;", "sin", "is a function"),
        ("a : real = R(2);", "R", "not a function"),
        ("a(t : real) : real = a(t);", "a", "no recursion"),
        ("a : real = b; b : real = 1;", "b", "before its definition"),
        ("R : real = 2;", "R", "already defined"),
        ("a : real = 1e999;", "1e999", "too large"),
        ("param a : real = 3 in [0, 1];", "3", "outside its range"),
        ("plot g { u: [1, 0] };", "[1, 0]", "is empty"),
        ("plot g, g { u: [0, v] };", "[0, v]", "coordinates"),
        ("plot g { as: sdf };", "g", "cannot be drawn as `sdf`"),
        ("plot g { as: curv };", "curv", "did you mean `curve`"),
        (
            "plot g { color: vec2(1) };",
            "vec2(1)",
            "red, green and blue",
        ),
        ("view { fov: 1, fov: 2 };", "fov", "given twice"),
        ("plto g;", "plto", "did you mean `plot`"),
        ("/* open", "/* open", "no closing"),
        ("", "", "nothing to draw"),
    ];
    for (text, place, words) in cases {
        let errors = errors(&format!("{prelude}{text}"));
        assert_eq!(errors.items.len(), 1, "{errors}");
        assert_eq!(
            &errors.source.text[errors.items[0].span.clone()],
            place,
            "{errors}"
        );
        assert!(errors.to_string().contains(words), "{errors}");
    }
}

#[test]
fn one_run_reports_several_errors_but_not_their_echoes() {
    let errors = errors(
        "a : real = 1 +;\nb : real = 2\nf(x, y : real) : real = a + b + p + q;\nc : real = fPx(1, 2);\nplot f;",
    );
    let lines: Vec<_> = errors
        .items
        .iter()
        .map(|item| item.line_and_column(&errors.source.text).0)
        .collect();
    assert_eq!(lines, [1, 2, 3, 3], "{errors}");
}

/// Whatever the text, the result is a program or errors that point into it.
fn survives(text: &str) {
    let failures = [
        compile(&Source::new("test.surf", text)).err(),
        formula_to_source(text).err(),
    ];
    for errors in failures.into_iter().flatten() {
        assert!(errors.to_string().contains("error"), "{text}");
        assert!(
            errors
                .items
                .iter()
                .all(|item| text.get(item.span.clone()).is_some()),
            "{text}"
        );
    }
    let mut end = 0;
    for (span, _) in highlight(text) {
        assert!(
            text[end..span.start].trim().is_empty() && !span.is_empty(),
            "{text}"
        );
        end = span.end;
    }
}

#[test]
fn no_prefix_panics() {
    for text in [
        SCENE,
        "f(x, y) = if 0 < x ≤ π then sin²2x·|a_1 − y| else √x⁻¹",
        "x(t) = cos t, y(t) = [1e-3t]",
    ] {
        text.char_indices()
            .for_each(|(end, _)| survives(&text[..end]));
    }
}

#[test]
fn no_token_soup_panics() {
    let words: Vec<_> = "f fPx fK x y z u t p 0 2 .5 1e308 ( ( ) ) [ ] { } , , ; : . = == < + - * / ^ ! | ² ⁻ π √ é _ \" \\ \
        /* // \n if then else and true real int vec3 mat2 sin min cross length plot param view in as color"
        .split(' ').collect();
    let starts = [
        "",
        "z = ",
        "g(p : vec3) : real = ",
        "f(x, y : real) : real = x; plot f { ",
        "view { a: ",
    ];
    let mut rng = Rng::with_seed(4);
    for _ in 0..60_000 {
        let mut text = starts[rng.usize(..starts.len())].to_owned();
        for _ in 0..rng.usize(..9) {
            text.extend([
                words[rng.usize(..words.len())],
                if rng.bool() { " " } else { "" },
            ]);
        }
        survives(&text);
    }
}

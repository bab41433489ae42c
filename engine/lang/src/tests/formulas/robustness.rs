//! No text makes the translation panic or hang.

use fastrand::Rng;

use crate::{Line, MAX_NESTING, Source, compile, formula_to_source, lines_of, translate};

const PIECES: &str = r#"x y z x y u v t r theta θ phi rho i j k a f g P f( g( f_x g' d/dx ∂ ∇ d 0 1 2 0,5 1e308 1j
    ( ( ) ) ) [ ] { } < > ⟨ ⟩ ⟮ ⟯ ⦃ ⦄ ¦ , , ; : . .. = = == <= != + - * / ^ _ ! | || & ± ∓ ° × · % ? ' " “ ² ⁻ ₁ ½ √ é î
    if then else and or not for in from to where range sin log J abs re sum Σ max dot cross unit vector arrow label
    intersect segment sphere curve Plot3D Piecewise diff np. lambda @ -> // # $ \ \\ \frac \sqrt \left \right \{ \}
    \begin{cases} \end{cases} \hat \text (1,2,3) <1,2,3> (x,y) {x>0} 0<t<1 "a" x^2 (x+iy) [0,1]"#;

const STARTS: [&str; 14] = [
    "",
    "",
    "z = ",
    "z = ",
    "a = ",
    "r = ",
    "P = ",
    "f(x, y) = ",
    "g(t) = ",
    "g(z) = ",
    "f: ",
    "z = x, ",
    "(t, t, t) ",
    "intersect(",
];

/// Pieces at random, or pieces put into a line that makes sense.
fn soup(rng: &mut Rng, pieces: &[&str]) -> String {
    const WHOLE: [&str; 12] = [
        "x y",
        "1",
        "a + 1",
        "(a, 2, f(1, 2))",
        "(cos t, g(t), a)",
        "f_x(a, 1) + g'(y)",
        "abs(g(x + iy))",
        "sum(x^k, k, 1, 3)",
        "{x > a: r, 0} {y < 2}",
        "arrow(P, P × P)",
        "f, z = 1)",
        "x < y",
    ];
    let mut text = STARTS[rng.usize(..STARTS.len())].to_owned();
    let is_whole = rng.bool();
    if is_whole {
        text += WHOLE[rng.usize(..WHOLE.len())];
    }
    for _ in 0..rng.usize(..if is_whole { 3 } else { 9 }) {
        let at = if is_whole {
            rng.usize(..=text.len())
        } else {
            text.len()
        };
        let piece =
            pieces[rng.usize(..pieces.len())].to_owned() + if rng.bool() { " " } else { "" };
        text.insert_str(text.floor_char_boundary(at), &piece);
    }
    text
}

#[test]
fn any_list_gives_a_source_that_compiles_and_keeps_it() {
    let (mut rng, pieces) = (Rng::with_seed(7), Vec::from_iter(PIECES.split_whitespace()));
    let mut drawn = 0;
    for _ in 0..15_000 {
        let mut line = |_| {
            let mut line = Line::new(soup(&mut rng, &pieces));
            line.is_hidden = rng.u8(..8) == 0;
            if rng.u8(..4) == 0 {
                let [name, lo, hi] =
                    [13, pieces.len(), 30].map(|count| pieces[rng.usize(..count)].to_owned());
                line.ranges.push((name, [lo, hi]));
            }
            line
        };
        let lines = [0; 3].map(&mut line);
        let kept = Vec::from_iter((rng.u8(..4) == 0).then(|| pieces[rng.usize(..17)].to_owned()));
        let translation = translate(&lines, &kept);
        let mut plots = 0;
        for (line, reading) in lines.iter().zip(&translation.readings) {
            match reading {
                Ok(reading) => plots += reading.plots.len(),
                Err(errors) => assert!(
                    line.text.get(errors.items[0].span.clone()).is_some(),
                    "{lines:?}"
                ),
            }
        }
        let program = compile(&Source::new("list", &translation.source));
        assert_eq!(program.map_or(0, |own| own.plots.len()), plots, "{lines:?}");
        assert_eq!(lines_of(&translation.source).as_deref(), Some(&lines[..]));
        drawn += plots;
    }
    assert!(drawn > 2000, "{drawn}");
}

#[test]
fn a_line_may_end_or_start_anywhere() {
    let lines = [
        r"z=\begin{cases}\frac{\partial f}{\partial x}(1,2)&\text{if }x\le\sqrt[3]{y}\\\sum_{k=1}^{3}\hat{i}.x\end{cases}",
        "z = if x > 0 then f'_x(1, 2) else if(y < 0, g^2(x), ∂²f/∂x∂y) + grad(f)(1, 2).x, (x, y) ∈ [0, 1]×[0, 2]",
        "z = np.where((x>0) | (y>0), sum(x**k for k in range(1, 4)), log_2 |x| if x else J_0(y)) {x>0: 1, else: 2}",
        "h = lambda t: 2½ i + t<1, 2, 3>·P j + cos t k for t from 0 to 1 /* a */ // b",
        "intersect(f, x(t) = label(P, \"a\\\"\")), Piecewise[{{x, x > 0}}, D[x, {x, 2}]]",
    ];
    for line in lines {
        for (at, _) in line.char_indices() {
            for part in <[&str; 2]>::from(line.split_at(at)) {
                let list = [part, "f(x, y) = x y", "g(t) = t", "P = (1, 2, 3)"].map(Line::new);
                if let Err(errors) = &translate(&list, &[]).readings[0] {
                    assert!(part.get(errors.items[0].span.clone()).is_some(), "{part}");
                }
            }
        }
    }
}

#[test]
fn nesting_of_every_kind_ends_soon() {
    let nestings = [
        ("(1+2*-", ")^2"),
        (r"\frac{1}{", "}"),
        (r"\sqrt", ""),
        ("{x>0:", "}"),
        ("x>0?", ":1"),
        ("if(x>0,", ",1)"),
        ("not ", ">0"),
        ("|1+", "|"),
        ("", "!"),
        ("(", ")!"),
        ("", "°"),
        ("trunc(", ")"),
        ("(0<", "<1)"),
        ("d/dx ", ""),
        ("grad(", ").x"),
        ("sum(", ",k,1,1)"),
        ("((x,y) in [0,", "]^2)"),
        ("<1,2,", ">.z"),
        ("log_", "(2)"),
        ("sin^(", ")x"),
        ("e^", ""),
        ("x<1 and ", "<1"),
        ("x if x>0 else ", ""),
    ];
    for (open, close) in nestings {
        for depth in [30, MAX_NESTING / 2, MAX_NESTING - 2, 20_000] {
            let line = format!("z = {}x{}", open.repeat(depth), close.repeat(depth));
            if let Err(errors) = formula_to_source(&line) {
                assert!(line.get(errors.items[0].span.clone()).is_some(), "{open}");
            }
        }
    }
}

#[test]
fn a_long_chain_of_definitions_needs_no_stack() {
    let link = |n| Line::new(format!("a_{n} = a_{} + 1", n + 1));
    let mut lines = vec![Line::new("z = a_0 x")];
    lines.extend((0..3000).map(link));
    assert_eq!(
        super::Typed::with(&lines, &[]).outputs(&[1.0, 0.0])[2],
        3001.0
    );
}

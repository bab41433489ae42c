//! Groebner bases and implicitization beside Singular, in CPU time.
//!
//! `VERSINE_CORPUS=DIR cargo bench -p versine-algebra [-- PART_OF_A_NAME]`
//!
//! Both sides work over the rationals, give reduced bases and leave out starting and parsing.
//! Their answers are compared.

mod clock;

use std::error::Error;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use versine_algebra::{Basis, Budget, Order, Polynomial, RationalFunction, Variables};
use versine_algebra::{implicitize, parse_polynomial, parse_system};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Solver = Box<dyn Fn(&mut Budget) -> versine_algebra::Result<Vec<Polynomial>>>;

/// Each side repeats a case for at least this long, and the mean is taken.
const MEASURE_MS: f64 = 500.0;

struct Case {
    name: String,
    solve: Solver,
    /// The variables of the answer.
    variables: Variables,
    /// Singular code that declares a ring and the ideal `I`.
    setup: String,
    /// The Singular expression that is timed.
    call: &'static str,
}

fn main() -> Result<()> {
    let mut cases = vec![
        basis_case("katsura-6", &katsura(6), Order::Grevlex)?,
        basis_case("cyclic-5", &cyclic(5), Order::Grevlex)?,
        basis_case("katsura-7", &katsura(7), Order::Grevlex)?,
        basis_case("cyclic-6", &cyclic(6), Order::Grevlex)?,
        basis_case("katsura-4", &katsura(4), Order::Lex)?,
        basis_case("katsura-6", &katsura(6), Order::Lex)?,
        basis_case("cyclic-5", &cyclic(5), Order::Lex)?,
    ];
    match std::env::var_os("VERSINE_CORPUS") {
        Some(corpus) => cases.extend(chart_cases(Path::new(&corpus))?),
        None => println!("VERSINE_CORPUS is not set, so implicitization is left out."),
    }
    if let Some(filter) = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
    {
        cases.retain(|case| case.name.contains(&filter));
    }
    let has_singular = match Command::new("Singular").arg("--dump-versiontuple").output() {
        Err(error) if error.kind() == ErrorKind::NotFound => false,
        result => result.map(|_| true)?,
    };
    if !has_singular {
        println!("Singular is missing (Debian: singular-ui, singular-modules), so no ratios.");
    }

    println!(
        "{:<24}{:>14}{:>12}{:>13}{:>8}",
        "case", "work", "Versine ms", "Singular ms", "ratio"
    );
    for case in &cases {
        let (answer, work, ours) = time_versine(case)?;
        print!("{:<24}{work:>14}{ours:>12.3}", case.name);
        if has_singular {
            let (expected, theirs) = time_singular(case)?;
            if normalized(&answer, &case.variables)? != normalized(&expected, &case.variables)? {
                return Err(format!("{}: the answers differ", case.name).into());
            }
            print!("{theirs:>13.3}{:>8.2}", ours / theirs);
        }
        println!();
    }
    Ok(())
}

/// The system in `n + 1` variables, with `2^n` solutions.
fn katsura(n: i32) -> Vec<String> {
    let name = |i: i32| {
        if i.abs() <= n {
            format!("x{}", i.abs())
        } else {
            "0".into()
        }
    };
    let sum = |term: &dyn Fn(i32) -> String| (-n..=n).map(term).collect::<Vec<_>>().join("+");
    let quadric = |m| format!("{}-x{m}", sum(&|i| format!("{}*{}", name(i), name(m - i))));
    (0..n)
        .map(quadric)
        .chain([format!("{}-1", sum(&name))])
        .collect()
}

fn cyclic(n: usize) -> Vec<String> {
    let run = |start: usize, length: usize| {
        (start..start + length)
            .map(|i| format!("x{}", i % n))
            .collect::<Vec<_>>()
            .join("*")
    };
    let sum = |length| {
        (0..n)
            .map(|start| run(start, length))
            .collect::<Vec<_>>()
            .join("+")
    };
    (1..n)
        .map(sum)
        .chain([format!("{}-1", run(0, n))])
        .collect()
}

fn basis_case(name: &str, system: &[String], order: Order) -> Result<Case> {
    let variables = Variables::new((0..system.len()).map(|i| format!("x{i}")))?;
    let generators = parse_system(system, Some(&variables))?.polynomials;
    // `stdfglm` is Singular's own way to a lex basis through grevlex.
    let (label, ordering, call) = match order {
        Order::Lex => ("lex", "lp", "stdfglm(I)"),
        _ => ("grevlex", "dp", "std(I)"),
    };
    let (names, ideal) = (variables.names().join(","), system.join(","));
    Ok(Case {
        name: format!("{name} {label}"),
        solve: Box::new(move |budget| {
            Ok(Basis::new(&generators, order, budget)?
                .polynomials()
                .to_vec())
        }),
        variables,
        setup: format!("option(redSB); ring r = 0,({names}),{ordering}; ideal I = {ideal};"),
        call,
    })
}

fn chart_cases(corpus: &Path) -> Result<Vec<Case>> {
    let text = std::fs::read_to_string(corpus.join("implicitization.json"))?;
    let charts: serde_json::Map<_, _> = serde_json::from_str(&text)?;
    charts
        .iter()
        .map(|(name, chart)| chart_case(name, chart))
        .collect()
}

fn chart_case(name: &str, chart: &serde_json::Value) -> Result<Case> {
    let parameters: Variables = "u,v".parse()?;
    let part = |key: &str| -> Result<Polynomial> {
        Ok(parse_polynomial(
            chart[key].as_str().ok_or("a chart lacks a key")?,
            &parameters,
        )?)
    };
    let parts = [part("x")?, part("y")?, part("z")?, part("divided_by")?];
    let [x, y, z, w] = parts
        .each_ref()
        .map(|part| part.to_text(&parameters, Order::Lex));
    let graph = format!("({w})*x-({x}), ({w})*y-({y}), ({w})*z-({z})");
    let (setup, call) = if parts[3].degree() == 0 {
        (
            format!("ring r = 0,(u,v,x,y,z),dp; ideal I = {graph};"),
            "eliminate(I, u*v)",
        )
    } else {
        let setup = format!("ring r = 0,(t,u,v,x,y,z),dp; ideal I = {graph}, ({w})*t-1;");
        (setup, "eliminate(I, t*u*v)")
    };
    let [x, y, z, w] = parts.each_ref().map(RationalFunction::from);
    let solve = Box::new(move |budget: &mut Budget| {
        implicitize(
            &[x.div(&w, budget)?, y.div(&w, budget)?, z.div(&w, budget)?],
            budget,
        )
    });
    Ok(Case {
        name: name.into(),
        solve,
        variables: Variables::xyz(),
        setup,
        call,
    })
}

fn cpu_ms() -> f64 {
    1e3 * clock::cpu_seconds()
}

/// The answer, its work and its milliseconds.
fn time_versine(case: &Case) -> Result<(Vec<Polynomial>, u64, f64)> {
    let (start, mut runs) = (cpu_ms(), 0.0);
    loop {
        let mut budget = Budget::default();
        let answer = (case.solve)(&mut budget)?;
        runs += 1.0;
        let elapsed = cpu_ms() - start;
        if elapsed >= MEASURE_MS {
            return Ok((answer, budget.work(), elapsed / runs));
        }
    }
}

/// The answer and its milliseconds. Singular's `timer` counts CPU time.
fn time_singular(case: &Case) -> Result<(Vec<Polynomial>, f64)> {
    let Case { setup, call, .. } = case;
    let script = format!(
        "{setup} short = 0; ideal G; int runs = 0; int start = timer;
        while (timer - start < {MEASURE_MS}) {{ G = {call}; runs++; }}
        print(timer - start); print(runs); print(string(G)); quit;\n"
    );
    let mut singular = Command::new("Singular")
        .args(["--quiet", "--no-rc", "--no-tty", "--ticks-per-sec=1000"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    singular
        .stdin
        .take()
        .ok_or("no pipe to Singular")?
        .write_all(script.as_bytes())?;
    let output = String::from_utf8(singular.wait_with_output()?.stdout)?;
    let [elapsed, runs, answer] = output.lines().collect::<Vec<_>>()[..] else {
        return Err(format!("Singular said: {output}").into());
    };
    let answer = parse_system(
        &answer.split(',').collect::<Vec<_>>(),
        Some(&case.variables),
    )?;
    Ok((
        answer.polynomials,
        elapsed.parse::<f64>()? / runs.parse::<f64>()?,
    ))
}

/// A form that ignores constant factors and the order of the list.
fn normalized(polynomials: &[Polynomial], variables: &Variables) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    for polynomial in polynomials {
        let primitive = polynomial.primitive(Order::Lex, &mut Budget::default())?;
        lines.push(primitive.to_text(variables, Order::Lex));
    }
    lines.sort();
    Ok(lines)
}

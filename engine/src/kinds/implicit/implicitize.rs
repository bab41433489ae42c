//! The exact equations of a rational chart.

use rustc_hash::FxHashMap;
use versine_algebra::{Budget, Order, Polynomial, Rational, RationalFunction, Variables};
use versine_lang::{Binary, Expr, Graph, Node, Unary, compile_exact};
use versine_progress::Progress;

use crate::{Error, PlotKind, Result, Scene, Settings};

/// One equation of a chart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equation {
    /// What vanishes on the chart, with coprime whole coefficients: `x^2 - y^2*z`.
    pub polynomial: String,
    /// The equation for [`Scene::from_formula`], with large coefficients scaled to suit `f32`.
    pub formula: String,
}

/// The value of a node, or the term that keeps it from being a rational function.
type Term = std::result::Result<RationalFunction, Node>;

impl Equation {
    /// A limit on work that suits most charts. A unit is about one multiplication of machine words.
    pub const USUAL_WORK_LIMIT: u64 = versine_algebra::DEFAULT_WORK_LIMIT;
}

impl Scene {
    /// The exact equations of a rational surface, graph or curve, with its sliders as `settings` has
    /// them. `progress` is told the share of `work_limit` that is spent.
    pub fn implicitize(
        &self,
        plot: usize,
        settings: &Settings,
        work_limit: u64,
        progress: Progress<'_>,
    ) -> Result<Vec<Equation>> {
        puffin::profile_function!();
        let plot = self.plot(plot, settings)?;
        let (name, function) = (plot.name(), plot.function()?);
        if matches!(
            plot.kind(),
            PlotKind::Volume | PlotKind::Flow | PlotKind::Field
        ) {
            return Err(Error::Invalid(format!("`{name}` is no surface or curve")));
        }
        if !matches!(
            plot.kind(),
            PlotKind::Surface | PlotKind::Graph | PlotKind::Curve
        ) {
            return Err(Error::Invalid(format!("`{name}` is an equation already")));
        }
        let program = compile_exact(&function.compiled.source).map_err(Error::in_source)?;
        let failed = |error| match error {
            versine_algebra::Error::Cancelled => Error::Cancelled,
            versine_algebra::Error::WorkLimit(_) => {
                Error::WorkLimit(format!("cannot implicitize `{name}`: {error}"))
            }
            _ => Error::Invalid(format!("cannot implicitize `{name}`: {error}")),
        };
        let budget = &mut Budget::new(work_limit).watched_by(progress);

        // A number stands as its text, and a slider as the shortest decimal of its value.
        let (sliders, symbols) = (self.sliders(settings), &program.sliders);
        let text = |symbol: &versine_lang::Slider| match symbol.name.strip_prefix('#') {
            Some(number) => number.to_owned(),
            None => (sliders.iter().find(|slider| slider.name == symbol.name))
                .map_or_else(String::new, |slider| format!("{:e}", slider.value)),
        };
        let texts: Vec<String> = symbols.iter().map(text).collect();
        let outputs = &program.plots[function.place].outputs;
        let mut terms = FxHashMap::<Node, Term>::default();
        for node in program.graph.reachable(outputs) {
            let term = term(&program.graph, node, &terms, &texts, budget).map_err(failed)?;
            terms.insert(node, term);
        }
        let coordinate = |axis: usize| {
            terms[&outputs[axis]].clone().map_err(|culprit| {
            let inputs: Vec<&str> = plot.arguments().collect();
            let names: Vec<&str> = symbols.iter().map(|s| s.name.trim_start_matches('#')).collect();
            Error::Invalid(format!(
                "cannot implicitize `{name}`: `{}` is not rational; a chart may use fractions, + - * / and whole powers",
                program.graph.text(culprit, &inputs, &names)
            ))
        })
        };
        let coordinates = [coordinate(0)?, coordinate(1)?, coordinate(2)?];
        let found = versine_algebra::implicitize(&coordinates, budget).map_err(failed)?;
        Ok(found.iter().map(equation).collect())
    }
}

fn equation(polynomial: &Polynomial) -> Equation {
    let text = |polynomial: &Polynomial| polynomial.to_text(&Variables::xyz(), Order::Lex);
    let terms = polynomial.terms(Order::Lex);
    let sizes = terms.iter().map(|(factor, _)| factor.clone().max(-factor));
    let largest = sizes.max().unwrap_or(Rational::ONE);
    let drawn = if largest < Rational::from(1_000_000) {
        text(polynomial)
    } else {
        let mut sum = String::new();
        for (factor, monomial) in terms {
            let share = (factor / &largest).to_f64().value();
            let sign = if share < 0.0 { '-' } else { '+' };
            let powers = text(&Polynomial::term(Rational::ONE, monomial));
            sum += &format!(" {sign} {:e}*{powers}", share.abs());
        }
        sum.trim_start_matches([' ', '+']).to_owned()
    };
    Equation {
        polynomial: text(polynomial),
        formula: format!("{drawn} = 0"),
    }
}

/// `known` holds the operands, and `symbols` the text of each slider.
fn term(
    graph: &Graph,
    node: Node,
    known: &FxHashMap<Node, Term>,
    symbols: &[String],
    budget: &mut Budget<'_>,
) -> versine_algebra::Result<Term> {
    let decimal = |text: &str| match RationalFunction::from_decimal(text) {
        Err(versine_algebra::Error::NotADecimal(_)) => Ok(Err(node)),
        other => other.map(Ok),
    };
    let number = |of: Node| known[&of].as_ref().ok()?.as_constant();
    let constant = |value: Option<Rational>| Ok(value.map(RationalFunction::constant).ok_or(node));
    let expr = graph.expr(node);
    let operands: std::result::Result<Vec<&RationalFunction>, Node> = (expr
        .operands()
        .map(|of| known[&of].as_ref().map_err(|&culprit| culprit)))
    .collect();
    let is_arithmetic = matches!(
        expr,
        Expr::Unary(Unary::Neg | Unary::PowInt(_), _)
            | Expr::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Div, ..)
    );
    match (expr, operands.as_deref()) {
        (Expr::Constant(value), _) => decimal(&format!("{value:e}")),
        (Expr::Slider(index), _) => decimal(&symbols[index]),
        (Expr::Input(index), _) => RationalFunction::variable(index).map(Ok),
        (Expr::Select(condition, yes, no), _) => Ok(number(condition)
            .ok_or(node)
            .and_then(|holds| known[if holds.is_zero() { &no } else { &yes }].clone())),
        (_, Err(&culprit)) if is_arithmetic => Ok(Err(culprit)),
        (Expr::Unary(Unary::Neg, _), Ok([a])) => Ok(Ok(a.neg())),
        (Expr::Unary(Unary::PowInt(n), _), Ok([a])) => a.pow(n.into(), budget).map(Ok),
        (Expr::Binary(Binary::Add, ..), Ok([a, b])) => a.add(b, budget).map(Ok),
        (Expr::Binary(Binary::Sub, ..), Ok([a, b])) => a.sub(b, budget).map(Ok),
        (Expr::Binary(Binary::Mul, ..), Ok([a, b])) => a.mul(b, budget).map(Ok),
        (Expr::Binary(Binary::Div, ..), Ok([a, b])) => a.div(b, budget).map(Ok),
        (Expr::Binary(Binary::Pow, ..), Ok([a, b])) => b
            .as_whole()
            .map_or(Ok(Err(node)), |n| a.pow(n, budget).map(Ok)),
        (Expr::Unary(op, a), _) => constant(number(a).and_then(|a| unary(op, a))),
        (Expr::Binary(op, a, b), _) => {
            constant(number(a).zip(number(b)).and_then(|(a, b)| binary(op, a, b)))
        }
    }
}

/// The operators that are not rational functions, but take fractions to fractions.
fn unary(op: Unary, a: Rational) -> Option<Rational> {
    Some(match op {
        Unary::Abs => a.clone().max(-a),
        Unary::Sign => a.signum(),
        Unary::Floor => a.floor().into(),
        Unary::Ceil => a.ceil().into(),
        Unary::Round => a.round().into(),
        _ => return None,
    })
}

fn binary(op: Binary, a: Rational, b: Rational) -> Option<Rational> {
    let truth = |holds: bool| Rational::from(u8::from(holds));
    Some(match op {
        Binary::Min => a.min(b),
        Binary::Max => a.max(b),
        Binary::Less => truth(a < b),
        Binary::LessEqual => truth(a <= b),
        Binary::Equal => truth(a == b),
        _ => return None,
    })
}

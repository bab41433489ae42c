//! Checks types and builds the graph, in one pass over the statements.

mod builtin;
mod color;
mod complex;
mod entry;
mod expression;
mod library;
mod mark;
mod odd_root;
mod on_plot;
mod plot;
mod prelude;
mod restriction;
mod series;
mod spline;
mod term;

use rustc_hash::{FxHashMap, FxHashSet};

pub use builtin::BUILTINS;
pub(crate) use builtin::{builtin_constant, check_argument_count, is_builtin_function};
pub(crate) use library::Library;
use library::{Argument, Function, Item};
use term::Term;

use crate::diagnostic::{Span, check_size};
use crate::syntax::ast::{Definition, Expression, Name, Statement, Type};
use crate::syntax::parse;
use crate::{
    Diagnostic, Diagnostics, Graph, MAX_DIAGNOSTICS, MAX_ITEMS, Node, Program, Slider, Source,
    TooLarge,
};

/// Compiles a source. On failure, any warnings are among the errors, in the order of the text.
pub fn compile(source: &Source) -> Result<Program, Diagnostics> {
    compile_into(Graph::new(), source)
}

/// Compiles the plotted functions without rounding, for algebra. Arithmetic on constants is left
/// undone unless it stays whole, and other numbers become sliders named after their text: `#0.1`,
/// `#PI`. Views, options and the values of sliders are left out.
pub fn compile_exact(source: &Source) -> Result<Program, Diagnostics> {
    compile_into(Graph::exact(), source)
}

fn compile_into(graph: Graph, source: &Source) -> Result<Program, Diagnostics> {
    let failure = |items| Diagnostics {
        source: source.clone(),
        items,
    };
    check_size(&source.text).map_err(|error| failure(vec![error]))?;
    let syntax = parse(&source.text);
    let mut checker = Checker::new(&syntax.statements, syntax.warnings);
    checker.program.graph = graph;
    for statement in &syntax.statements {
        if !checker.has_given_up() {
            checker.statement(statement);
        }
    }
    let Checker {
        program,
        mut errors,
        ..
    } = checker;
    errors.extend(syntax.errors);
    if errors.is_empty() && program.plots.is_empty() {
        let end = source.text.trim_end().len();
        let name = program
            .library
            .functions()
            .last()
            .map_or("f", |(name, _)| name);
        let error = Diagnostic::error(
            end..end,
            "there is nothing to draw: expected a `plot` statement",
        );
        errors.push(error.with_help(format!("name a function, as in `plot {name};`")));
    }
    if errors.is_empty() {
        return Ok(program);
    }
    errors.sort_by_key(|error| error.span.start);
    errors.truncate(MAX_DIAGNOSTICS);
    errors.extend(program.warnings);
    errors.sort_by_key(|error| error.span.start);
    Err(failure(errors))
}

/// The reason for a failure is already among the errors.
struct Reported;

type Checked<T> = Result<T, Reported>;

struct Checker<'a> {
    program: Program,
    errors: Vec<Diagnostic>,
    /// Every name that the source defines, here or further down.
    declared: FxHashSet<&'a str>,
    defining: &'a str,
    locals: FxHashMap<String, Term>,
    slider_indices: FxHashMap<String, usize>,
    /// The results of calls, by body and arguments.
    calls: FxHashMap<(Vec<Node>, Vec<Node>), Vec<Node>>,
    expansion_steps: usize,
    over_limit: bool,
}

impl<'a> Checker<'a> {
    fn new(statements: &[Statement<'a>], warnings: Vec<Diagnostic>) -> Self {
        let declared = statements.iter().filter_map(|statement| match statement {
            Statement::Definition(Definition { name, .. })
            | Statement::Param { name, .. }
            | Statement::Broken(name) => Some(name.text),
            Statement::Plot { .. } | Statement::View { .. } => None,
        });
        Self {
            program: Program {
                graph: Graph::new(),
                sliders: Vec::new(),
                plots: Vec::new(),
                view: Vec::new(),
                view_spans: Vec::new(),
                warnings,
                library: Library::default(),
            },
            errors: Vec::new(),
            declared: declared.collect(),
            defining: "",
            locals: FxHashMap::default(),
            slider_indices: FxHashMap::default(),
            calls: FxHashMap::default(),
            expansion_steps: 0,
            over_limit: false,
        }
    }

    fn has_given_up(&self) -> bool {
        self.over_limit || self.errors.len() >= MAX_DIAGNOSTICS
    }

    fn report(&mut self, error: Diagnostic) -> Reported {
        // The plots of one statement share their options, and so the mistakes in them.
        if !self.has_given_up() && !self.errors.contains(&error) {
            self.errors.push(error);
        }
        Reported
    }

    fn fail<T>(&mut self, span: &Span, message: impl Into<String>) -> Checked<T> {
        Err(self.report(Diagnostic::error(span.clone(), message)))
    }

    /// Gives the error of `result` its place in the source.
    fn at<T>(&mut self, span: &Span, result: Result<T, String>) -> Checked<T> {
        result.or_else(|message| self.fail(span, message))
    }

    fn within_limit<T>(&mut self, span: &Span, result: Result<T, TooLarge>) -> Checked<T> {
        let result = self.at(span, result.map_err(|error| error.to_string()));
        self.over_limit |= result.is_err();
        result
    }

    fn few_enough(&mut self, span: &Span, count: usize, what: &str) -> Checked<()> {
        if count <= MAX_ITEMS {
            return Ok(());
        }
        let failure = self.fail(span, format!("too many {what}: the limit is {MAX_ITEMS}"));
        self.over_limit = true;
        failure
    }

    fn statement(&mut self, statement: &Statement<'a>) {
        self.locals = FxHashMap::default();
        self.defining = "";
        match statement {
            Statement::Definition(definition) => {
                self.define(&definition.name, |checker| checker.definition(definition));
            }
            Statement::Param { name, .. } if self.program.graph.is_exact() => {
                self.define(name, |checker| {
                    Ok(Item::Value(Term::real(checker.slider(name.text))))
                });
            }
            Statement::View { .. } if self.program.graph.is_exact() => {}
            Statement::Param { name, value, range } => {
                self.define(name, |checker| checker.param(name, value, range.as_ref()));
            }
            Statement::Broken(name) => {
                if self.program.library.get(name.text).is_none() {
                    self.program.library.define(name.text, Item::Broken);
                }
            }
            Statement::Plot { names, options } => {
                for name in names {
                    let plot = self.plot(name, options);
                    self.program.plots.extend(plot.ok());
                    let counted = self.few_enough(&name.span, self.program.plots.len(), "plots");
                    let sliders = self.program.sliders.len();
                    if counted
                        .and(self.few_enough(&name.span, sliders, "sliders"))
                        .is_err()
                    {
                        break;
                    }
                }
            }
            Statement::View { pairs, span } => {
                let keys = self.program.view.len() + pairs.len();
                let entries =
                    (self.few_enough(span, keys, "keys of `view`")).and_then(|()| self.view(pairs));
                self.program.view.extend(entries.unwrap_or_default());
                self.program.view_spans.push(span.clone());
            }
        }
    }

    fn define(&mut self, name: &Name<'a>, check: impl FnOnce(&mut Self) -> Checked<Item>) {
        if self.program.library.get(name.text).is_some() {
            self.report(Diagnostic::error(
                name.span.clone(),
                format!("`{}` is already defined", name.text),
            ));
            return;
        }
        self.defining = name.text;
        let item = check(self).unwrap_or(Item::Broken);
        self.program.library.define(name.text, item);
    }

    fn definition(&mut self, definition: &Definition<'a>) -> Checked<Item> {
        let count = definition.arguments.as_ref().map_or(0, Vec::len);
        self.few_enough(&definition.name.span, count, "arguments")?;
        let mut inputs = 0..;
        for &(ref name, ty) in definition.arguments.iter().flatten() {
            let nodes = inputs
                .by_ref()
                .take(ty.components())
                .map(|i| self.program.graph.input(i))
                .collect();
            if self
                .locals
                .insert(name.text.to_owned(), Term { ty, nodes })
                .is_some()
            {
                return self.fail(
                    &name.span,
                    format!("there is already an argument `{}`", name.text),
                );
            }
        }
        let body = self.typed(&definition.body, definition.result)?;
        let Some(arguments) = &definition.arguments else {
            return Ok(Item::Value(body));
        };
        let arguments = arguments.iter().map(|(name, ty)| Argument {
            name: name.text.to_owned(),
            ty: *ty,
        });
        Ok(Item::Function(Function {
            arguments: arguments.collect(),
            body,
        }))
    }

    fn param(
        &mut self,
        name: &Name<'a>,
        start: &Expression<'a>,
        range: Option<&Expression<'a>>,
    ) -> Checked<Item> {
        self.few_enough(&name.span, self.program.sliders.len() + 1, "sliders")?;
        let node = self.typed(start, Type::Real)?.nodes[0];
        let value = self.constant(node, &start.span)?;
        let range = match range {
            Some(range) => {
                let [lo, hi] = self.range(range)?;
                [
                    self.constant(lo, &range.span)?,
                    self.constant(hi, &range.span)?,
                ]
            }
            None if (0.0..=1.0).contains(&value) => [0.0, 1.0],
            None => [
                (2.0 * value).clamp(f64::MIN, 0.0),
                (2.0 * value).clamp(0.0, f64::MAX),
            ],
        };
        let [lo, hi] = range;
        if !(lo..=hi).contains(&value) {
            return self.fail(
                &start.span,
                format!("the slider starts at {value}, outside its range [{lo}, {hi}]"),
            );
        }
        let node = self.slider(name.text);
        self.program.sliders[self.slider_indices[name.text]] = Slider {
            name: name.text.to_owned(),
            value,
            range,
        };
        Ok(Item::Value(Term::real(node)))
    }

    /// The slider of this name, which is created if there is none.
    fn slider(&mut self, name: &str) -> Node {
        let sliders = &mut self.program.sliders;
        let index = *self
            .slider_indices
            .entry(name.to_owned())
            .or_insert_with(|| {
                sliders.push(Slider {
                    name: name.to_owned(),
                    value: 1.0,
                    range: [0.0, 1.0],
                });
                sliders.len() - 1
            });
        self.program.graph.slider(index)
    }
}

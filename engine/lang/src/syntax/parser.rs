//! Statements, and recovery from errors in them.

use super::RESERVED;
use super::ast::{Definition, KeyValue, Name, Statement, Type};
use super::lexer::{Kind, Token, tokens};
use crate::diagnostic::Span;
use crate::{Diagnostic, MAX_DIAGNOSTICS, MAX_NAME_LENGTH, MAX_NESTING};

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(crate) struct Syntax<'a> {
    pub statements: Vec<Statement<'a>>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) fn parse(text: &str) -> Syntax<'_> {
    let mut tokens: Vec<_> = tokens(text)
        .filter(|token| token.kind != Kind::Comment)
        .collect();
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token {
        kind: Kind::End,
        span: end..end,
    });
    let syntax = Syntax {
        statements: Vec::new(),
        errors: Vec::new(),
        warnings: Vec::new(),
    };
    let mut parser = Parser {
        text,
        tokens,
        at: 0,
        depth: 0,
        defining: None,
        syntax,
    };
    while parser.peek().kind != Kind::End && parser.syntax.errors.len() < MAX_DIAGNOSTICS {
        if !parser.eat(";") {
            parser.statement_or_recover();
        }
    }
    parser.syntax
}

pub(crate) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("this is nested too deeply: the limit is {MAX_NESTING} levels"),
    )
}

pub(super) struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    at: usize,
    pub depth: usize,
    defining: Option<Name<'a>>,
    pub syntax: Syntax<'a>,
}

impl<'a> Parser<'a> {
    pub fn peek(&self) -> &Token {
        self.ahead(0)
    }

    fn ahead(&self, count: usize) -> &Token {
        &self.tokens[(self.at + count).min(self.tokens.len() - 1)]
    }

    /// The next token's text, or its ASCII spelling if it is a symbol.
    pub fn word(&self) -> &'a str {
        match self.peek().kind {
            Kind::Symbol(symbol) => symbol,
            _ => &self.text[self.peek().span.clone()],
        }
    }

    pub fn advance(&mut self) -> Span {
        let span = self.peek().span.clone();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn previous_end(&self) -> usize {
        self.tokens[..self.at]
            .last()
            .map_or(0, |token| token.span.end)
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.word() == word;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{word}`")).into())
        }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let message = match self.peek().kind {
            Kind::End => format!("expected {what}, found the end of the file"),
            Kind::UnclosedComment => "this comment has no closing `*/`".to_owned(),
            Kind::UnclosedText => "this text has no closing `\"`".to_owned(),
            _ => {
                let found: String = self
                    .word()
                    .chars()
                    .take(40)
                    .flat_map(char::escape_debug)
                    .collect();
                format!("expected {what}, found `{found}`")
            }
        };
        Diagnostic::error(self.peek().span.clone(), message)
    }

    /// For a token that follows a whole expression.
    pub fn expected_after_value(&self, what: &str) -> Diagnostic {
        let error = self.expected(what);
        match self.peek().kind {
            Kind::Name if RESERVED.contains(&self.word()) => error,
            Kind::Name | Kind::Number | Kind::Symbol("(") if !self.starts_line() => {
                error.with_help("a product needs its `*`, as in `2*x`")
            }
            Kind::Symbol("=") => error.with_help("to compare, write `==`"),
            _ => error,
        }
    }

    /// Any word, reserved or not.
    pub fn any_name(&mut self, what: &str) -> Parsed<Name<'a>> {
        if self.peek().kind != Kind::Name {
            return Err(self.expected(what).into());
        }
        let name = Name {
            text: self.word(),
            span: self.advance(),
        };
        if name.text.chars().count() > MAX_NAME_LENGTH {
            let message =
                format!("this name is too long: the limit is {MAX_NAME_LENGTH} characters");
            return Err(Diagnostic::error(name.span, message).into());
        }
        Ok(name)
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name<'a>> {
        if RESERVED.contains(&self.word()) {
            Err(self.expected(what).into())
        } else {
            self.any_name(what)
        }
    }

    /// Items between commas, up to and including `close`. A last comma is allowed.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && self.word() != close {
                return Err(self
                    .expected_after_value(&format!("`,` or `{close}`"))
                    .into());
            }
        }
        Ok(items)
    }

    /// What follows a `{`.
    pub fn pairs(&mut self) -> Parsed<Vec<KeyValue<'a>>> {
        self.list("}", |parser| {
            let key = parser.any_name("the name of an option")?;
            parser.expect(":")?;
            Ok(KeyValue {
                key,
                value: parser.expression()?,
            })
        })
    }

    fn starts_line(&self) -> bool {
        self.text[self.previous_end()..self.peek().span.start].contains('\n')
    }

    fn statement_or_recover(&mut self) {
        (self.depth, self.defining) = (0, None);
        match self.statement() {
            Ok(statement) => self.syntax.statements.push(statement),
            Err(error) => {
                self.syntax.errors.push(*error);
                self.syntax
                    .statements
                    .extend(self.defining.take().map(Statement::Broken));
                while self.peek().kind != Kind::End && !self.eat(";") {
                    self.advance();
                }
            }
        }
    }

    fn statement(&mut self) -> Parsed<Statement<'a>> {
        let start = self.peek().span.start;
        // The statement words remain free as the names of constants and functions.
        let defines = matches!(self.ahead(1).kind, Kind::Symbol("(" | ":"));
        let mut statement = if !defines && self.eat("plot") {
            self.plot()?
        } else if !defines && self.eat("param") {
            self.param()?
        } else if !defines && self.eat("view") {
            self.expect("{")?;
            Statement::View {
                pairs: self.pairs()?,
                span: start..start,
            }
        } else {
            Statement::Definition(self.definition()?)
        };
        self.end_statement()?;
        if let Statement::View { span, .. } = &mut statement {
            span.end = self.previous_end();
        }
        Ok(statement)
    }

    fn end_statement(&mut self) -> Parsed<()> {
        let after_brace = self.text[..self.previous_end()].ends_with('}');
        if self.eat(";") || after_brace || self.peek().kind == Kind::End {
            return Ok(());
        }
        if self.peek().kind != Kind::Name || !self.starts_line() {
            return Err(self.expected_after_value("`;`").into());
        }
        // The next line most likely starts a statement, which skipping to a `;` would lose.
        let end = self.previous_end();
        self.syntax.errors.push(Diagnostic::error(
            end..end,
            "expected `;` at the end of this statement",
        ));
        Ok(())
    }

    fn plot(&mut self) -> Parsed<Statement<'a>> {
        let mut names = vec![self.name("the name of a function to plot")?];
        while self.eat(",") {
            names.push(self.name("the name of a function to plot")?);
        }
        if self.word() == "(" {
            return Err(self
                .expected("`;`")
                .with_help("`plot` takes the name alone: `plot f;`")
                .into());
        }
        let options = if self.eat("{") {
            self.pairs()?
        } else {
            Vec::new()
        };
        Ok(Statement::Plot { names, options })
    }

    fn param(&mut self) -> Parsed<Statement<'a>> {
        let name = self.name("the name of a slider")?;
        self.defining = Some(name.clone());
        if self.eat(":") && !self.eat("real") {
            return Err(self
                .expected("`real`")
                .with_help("a slider is always a real")
                .into());
        }
        self.expect("=")?;
        let value = self.expression()?;
        let range = if self.eat("in") {
            Some(self.expression()?)
        } else {
            None
        };
        Ok(Statement::Param { name, value, range })
    }

    fn definition(&mut self) -> Parsed<Definition<'a>> {
        let name = self.name("a definition, `param`, `plot` or `view`")?;
        self.defining = Some(name.clone());
        let arguments = if self.eat("(") {
            Some(self.arguments()?)
        } else {
            None
        };
        if !self.eat(":") {
            if arguments.is_none()
                && matches!(self.peek().kind, Kind::Name | Kind::Symbol("{"))
                && let Some(word) = crate::nearest_name(name.text, ["plot", "param", "view"])
            {
                let error =
                    Diagnostic::error(name.span, format!("`{}` starts no statement", name.text));
                return Err(error.with_help(format!("did you mean `{word}`?")).into());
            }
            let help = "definitions look like `R : real = 2;` and `f(x, y : real) : real = x*y;`";
            return Err(self.expected("`:` and a type").with_help(help).into());
        }
        let result = self.type_name()?;
        self.expect("=")?;
        Ok(Definition {
            name,
            arguments,
            result,
            body: self.expression()?,
        })
    }

    fn arguments(&mut self) -> Parsed<Vec<(Name<'a>, Type)>> {
        let mut arguments = Vec::new();
        let mut untyped = Vec::new();
        self.list(")", |parser| {
            untyped.push(parser.name("the name of an argument")?);
            if parser.eat(":") {
                let ty = parser.type_name()?;
                arguments.extend(untyped.drain(..).map(|name| (name, ty)));
            } else if parser.word() != "," {
                return Err(parser.expected("`,`, or `:` and a type").into());
            }
            Ok(())
        })?;
        match untyped.pop() {
            Some(name) => {
                Err(Diagnostic::error(name.span, "expected `:` and a type after this").into())
            }
            None => Ok(arguments),
        }
    }

    fn type_name(&mut self) -> Parsed<Type> {
        let Some(ty) = Type::named(self.word()) else {
            let error = self.expected("a type");
            let error = error.with_help(
                "the types are real, int, bool, complex, vec2, vec3, vec4, mat2 and mat3",
            );
            return Err(error
                .suggesting(self.word(), Type::NAMES.map(|(name, _)| name))
                .into());
        };
        self.advance();
        Ok(ty)
    }
}

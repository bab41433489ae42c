//! Uses of what other lines define, and derivatives.

use super::builtin::wrong_count;
use super::{Phrase, Type, Writer, check_length, check_real, definition};
use crate::formula::Read;
use crate::formula::scope::{Defined, Definition};
use crate::formula::tree::Expr;
use crate::{Diagnostic, MAX_NESTING};

fn usable<'a>(name: &str, defined: Option<&'a Defined>, place: &Expr) -> Read<&'a Definition> {
    let reason = match defined {
        Some(Ok(definition)) => return Ok(definition),
        Some(Err(reason)) => reason,
        None => "is not defined",
    };
    Err(Diagnostic::error(
        place.span.clone(),
        format!("`{name}` {reason}"),
    ))
}

impl Writer<'_> {
    pub(super) fn defined_value(
        &mut self,
        name: &str,
        defined: &Defined,
        place: &Expr,
    ) -> Read<Phrase> {
        let definition = usable(name, Some(defined), place)?;
        self.inherited.extend(definition.sliders.iter());
        if definition.arguments.is_empty() {
            return Ok(Phrase::atom(&definition.name, definition.ty));
        }
        let letter = |letter: &String| Expr::named(letter, &place.span);
        let arguments = self.values(&Vec::from_iter(definition.arguments.iter().map(letter)))?;
        Ok(Phrase::call(&definition.name, &arguments, definition.ty))
    }

    pub(super) fn defined_function(
        &mut self,
        name: &str,
        suffixes: &[String],
        call: &Expr,
    ) -> Read<Phrase> {
        let definition = usable(name, self.scope.functions.get(name), call)?;
        self.inherited.extend(definition.sliders.iter());
        let (mut arguments, count) = (self.values(&call.parts)?, definition.arguments.len());
        if let [point] = &arguments[..]
            && point.ty.size() == Some(count)
        {
            arguments = (0..count)
                .map(|axis| point.clone().component(axis))
                .collect();
        }
        if arguments.len() != count {
            return Err(wrong_count(name, count, call));
        }
        let is_complex = arguments.iter().any(|own| own.ty == Type::Complex);
        for (argument, part) in arguments.iter().zip(&call.parts) {
            if argument.ty != Type::Complex || !suffixes.is_empty() {
                check_real(argument.ty, part)?;
            }
        }
        if is_complex {
            let (name, ty) = self.for_complex(definition, &arguments, call)?;
            return Ok(Phrase::call(&name, &arguments, ty));
        }
        let ty = (suffixes.iter()).fold(definition.ty, |ty, suffix| match suffix.as_str() {
            "Normal" => Type::Vector(3),
            "Area" | "K" | "H" => Type::Real,
            _ => ty.size().map_or(ty, Type::Vector),
        });
        let name = definition.name.clone() + &suffixes.concat();
        Ok(Phrase::call(&name, &arguments, ty))
    }

    /// The same function once more, for arguments of these types.
    fn for_complex(
        &mut self,
        definition: &Definition,
        arguments: &[Phrase],
        call: &Expr,
    ) -> Read<(String, Type)> {
        let at_call = |error| Diagnostic {
            span: call.span.clone(),
            ..error
        };
        let typed = definition.arguments.iter().zip(arguments);
        let signature = typed
            .clone()
            .map(|(letter, own)| format!("{letter} : {}", own.ty.name()));
        let signature = Vec::from_iter(signature).join(", ");
        let key = format!("{}({signature})", definition.name);
        if let Some(known) = self.auxiliary_names.get(&key) {
            return Ok(known.clone());
        }
        let Some(body) = &definition.body else {
            let message = "this function takes only real arguments";
            return Err(Diagnostic::error(call.span.clone(), message));
        };
        let own = typed.map(|(letter, own)| (letter.clone(), Phrase::atom(letter, own.ty)));
        let outer = std::mem::replace(&mut self.bindings, own.collect());
        // Each function in a chain of calls takes more of the stack than a bracket does.
        self.depth += MAX_NESTING / 20;
        let body = self.value(body).map_err(at_call)?;
        self.depth -= MAX_NESTING / 20;
        self.bindings = outer;
        let name = self.auxiliary_name(&format!("{}_complex", definition.name), key, body.ty);
        self.auxiliaries += &format!(
            "{name}({signature}) : {} = {};\n",
            body.ty.name(),
            body.text
        );
        check_length(self.auxiliaries.len(), call)?;
        Ok((name, body.ty))
    }

    fn auxiliary_name(&mut self, stem: &str, key: String, ty: Type) -> String {
        let name = match self.auxiliary_names.len() {
            0 => format!("{stem}{}", self.line),
            count => format!("{stem}{}_{}", self.line, count + 1),
        };
        let name = self.scope.unused(name);
        self.auxiliary_names.insert(key, (name.clone(), ty));
        name
    }

    /// Defines a function for the line's own use, once, and returns its name.
    pub fn auxiliary(&mut self, stem: &str, arguments: &[String], body: &Phrase) -> String {
        let key = definition("", arguments, body);
        if let Some((name, _)) = self.auxiliary_names.get(&key) {
            return name.clone();
        }
        let name = self.auxiliary_name(stem, key, body.ty);
        self.auxiliaries += &definition(&name, arguments, body);
        name
    }

    /// The language differentiates only functions, so the operand becomes one.
    pub(super) fn derivative(&mut self, letters: &[String], expr: &Expr) -> Read<Phrase> {
        let error = |message: String| Diagnostic::error(expr.span.clone(), message);
        let mut own: Vec<_> = self.bindings.iter().map(|(name, _)| name.clone()).collect();
        own.extend_from_slice(letters);
        let mentioned = self.scope.letters(&expr.parts[0], &own);
        if let Some(letter) = letters.iter().find(|letter| !mentioned.has(letter)) {
            let help = "differential equations are not solved; \
                for the derivative of a function at a place, write `f_x(a, b)`";
            return Err(error(format!("what is differentiated has no `{letter}`")).with_help(help));
        }
        let (mut names, mut arguments) = (Vec::new(), Vec::new());
        for letter in mentioned.iter() {
            let value = self.letter(letter, expr)?;
            if value.ty == Type::Real {
                names.push(letter.to_owned());
                arguments.push(value);
            } else if own.iter().any(|name| name == letter) {
                return Err(error(format!("a derivative needs `{letter}` to be real")));
            }
        }
        let (outer, inherited) = (self.bindings.len(), std::mem::take(&mut self.inherited));
        names.iter().for_each(|name| self.bind_argument(name));
        let body = self.value(&expr.parts[0])?;
        self.bindings.truncate(outer);
        if let Some(letter) = letters.iter().find(|letter| self.inherited.has(letter)) {
            return Err(error(format!(
                "this uses a definition in which `{letter}` is a slider"
            ))
            .with_help(format!("make `{letter}` an argument of that definition")));
        }
        self.inherited.extend(inherited.iter());
        let mut name = self.auxiliary("term", &names, &body);
        check_length(self.auxiliaries.len(), expr)?;
        let explanation = format!("{name}({}) = {}", names.join(", "), body.text);
        self.explanations.insert(&explanation);
        name.extend(letters.iter().flat_map(|letter| ["P", letter]));
        let ty = body.ty.size().map_or(body.ty, Type::Vector);
        Ok(Phrase::call(&name, &arguments, ty))
    }
}

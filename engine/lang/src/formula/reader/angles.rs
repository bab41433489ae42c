//! Tells the angle brackets of `<1, 2, 3>` from comparisons.

use super::{is_closing, is_opening};
use crate::diagnostic::Span;
use crate::formula::text::words::Word;

/// A `<` that may open a vector.
struct Candidate {
    at: usize,
    commas: usize,
}

pub(super) fn mark(words: &mut [(Word, Span)]) {
    // One for each open bracket.
    let (mut outer, mut candidate) = (Vec::new(), None::<Candidate>);
    for at in 0..words.len() {
        match &words[at].0 {
            word if is_opening(word) => outer.push(candidate.take()),
            word if is_closing(word) => candidate = outer.pop().flatten(),
            Word::Symbol("<") => candidate = Some(Candidate { at, commas: 0 }),
            Word::Symbol(",") => candidate.iter_mut().for_each(|open| open.commas += 1),
            Word::Symbol(">") => {
                if let Some(open) = candidate.take()
                    && is_vector(words, &open, at)
                {
                    words[open.at].0 = Word::Symbol("⟨");
                    words[at].0 = Word::Symbol("⟩");
                }
            }
            Word::Symbol("<=" | ">=" | "=" | "==" | "!=" | "and" | "or" | ":") => candidate = None,
            _ => {}
        }
    }
}

/// After a value, as in `t<1, 2, 3>`, it takes three components to differ from `t<1, y>0`.
fn is_vector(words: &[(Word, Span)], open: &Candidate, close: usize) -> bool {
    let is_value = |word: &Word| {
        is_closing(word)
            || !matches!(word, Word::Symbol(_) | Word::Function(_))
            || matches!(word, Word::Symbol("!" | "°"))
    };
    // A bar after a value closes it.
    let mut before = words[..open.at].iter().map(|(word, _)| word);
    let follows_value = (before.rfind(|word| **word != Word::Symbol("|"))).is_some_and(is_value);
    let ends_term = match words.get(close + 1) {
        Some((Word::Symbol(symbol), _)) => !matches!(*symbol, "-" | "(" | "⟮"),
        Some((Word::End, _)) => true,
        _ => false,
    };
    let is_last_a_letter = matches!(
        words[..close],
        [.., (Word::Symbol(","), _), (Word::Letter(_), _)]
    );
    match open.commas {
        0 => false,
        1 => !follows_value || (ends_term && words[close + 1].0 != Word::Symbol("|")),
        _ => !follows_value || ends_term || !is_last_a_letter,
    }
}

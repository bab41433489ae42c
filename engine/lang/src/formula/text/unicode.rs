//! Characters that arrive by pasting.

const STYLED_GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

/// The plain form of an italic, bold, full-width or look-alike character.
pub(super) fn letter(c: char) -> char {
    let code = u32::from(c);
    let among = |alphabet: &str, first: u32| {
        let index = (code - first) as usize % alphabet.chars().count();
        alphabet.chars().nth(index)
    };
    let plain = match code {
        0x1d400..=0x1d6a3 => among(
            "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
            0x1d400,
        ),
        0x1d6a8..=0x1d7c9 => among(STYLED_GREEK, 0x1d6a8),
        0x1d7ce..=0x1d7ff => among("0123456789", 0x1d7ce),
        0xff01..=0xff5e => char::from_u32(code - 0xfee0),
        // The first two are Cyrillic.
        _ => translated(c, "хуϕϑϱϵµℎℯⅇⅈⅆ", "xyφθρεμheeid"),
    };
    plain.unwrap_or(c)
}

fn translated(c: char, from: &str, to: &str) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    to.chars().nth(from.chars().position(|known| known == c)?)
}

pub(super) fn superscript(c: char) -> Option<char> {
    translated(
        c,
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟᵃᵇᶜᵈᵉⁱʲᵏᵐⁿᵖʳˢᵗᵘᵛˣʸᶻᶿ",
        "0123456789+-()/abcdeijkmnprstuvxyzθ",
    )
}

pub(super) fn subscript(c: char) -> Option<char> {
    translated(c, "₀₁₂₃₄₅₆₇₈₉₌ₐₑᵢⱼₖₘₙᵣₛₜᵤᵥₓᵧ", "0123456789=aeijkmnrstuvxy")
}

/// The symbol for the unit vector that this letter is under a hat.
pub(super) fn basis(letter: char) -> Option<&'static str> {
    match letter {
        'i' | 'ı' | 'x' => Some("⒤"),
        'j' | 'ȷ' | 'y' => Some("⒥"),
        'k' | 'z' => Some("⒦"),
        _ => None,
    }
}

/// `⟮` and `⟯` are brackets that the writer did not type.
pub(super) fn replacement(c: char) -> Option<&'static str> {
    Some(match c {
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '⋅' | '∙' | '•' => "·",
        '∗' => "*",
        '⨯' | '⊗' | '✕' => "×",
        '÷' | '∕' | '⁄' => "/",
        '≤' | '⩽' | '≦' => "<=",
        '≥' | '⩾' | '≧' => ">=",
        '≠' => "!=",
        '≔' => ":=",
        '∧' => " and ",
        '∨' => " or ",
        '¬' => " not ",
        '→' | '↦' => "->",
        '…' => "..",
        '′' | '’' => "'",
        '″' => "''",
        'º' | '˚' => "°",
        'ˆ' => "^",
        '∣' | '‖' | '∥' => "|",
        '\u{2329}' | '\u{3008}' | '‹' => "⟨",
        '\u{232a}' | '\u{3009}' | '›' => "⟩",
        '⌊' => "floor(",
        '⌈' => "ceil(",
        '⌋' | '⌉' | '〗' => ")",
        '〖' => "(",
        '√' => "sqrt",
        '∛' => "cbrt",
        'ℜ' => "Re",
        'ℑ' => "Im",
        '∑' | 'Σ' => "sum",
        '∏' | 'Π' => "product",
        '∇' => "grad",
        'î' => "⒤",
        'ĵ' => "⒥",
        '½' => "⟮1/2⟯",
        '⅓' => "⟮1/3⟯",
        '⅔' => "⟮2/3⟯",
        '¼' => "⟮1/4⟯",
        '¾' => "⟮3/4⟯",
        '⅕' => "⟮1/5⟯",
        '⅙' => "⟮1/6⟯",
        '⅛' => "⟮1/8⟯",
        // Invisible operators, marks of direction, and the arrow over a vector.
        '\u{2061}' | '\u{2062}' | '\u{200b}' | '\u{feff}' => " ",
        '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{20d7}' => "",
        _ => return None,
    })
}

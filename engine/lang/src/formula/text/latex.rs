//! LaTeX commands, as Desmos and papers write them.

use super::plain::{Plain, Rewriter};
use super::{greek, unicode, vocabulary};
use crate::Diagnostic;
use crate::formula::Read;

/// Commands without arguments, and what each row of them stands for.
const SYMBOLS: [(&str, &str); 33] = [
    (", ; : quad qquad space", " "),
    ("! ( ) [ ] displaystyle textstyle limits middle rm bf", ""),
    ("big Big bigg Bigg", ""),
    ("{ lbrace", "{"),
    ("} rbrace", "}"),
    ("lbrack", "["),
    ("rbrack", "]"),
    ("| vert Vert mid", "|"),
    ("lvert lVert", " abs("),
    ("lfloor", " floor("),
    ("lceil", " ceil("),
    ("rvert rVert rfloor rceil", ")"),
    ("langle", "⟨"),
    ("rangle", "⟩"),
    ("cdot", "·"),
    ("times", "×"),
    ("ast", "*"),
    ("div", "/"),
    ("pm", "±"),
    ("mp", "∓"),
    ("le leq leqslant", "<="),
    ("ge geq geqslant", ">="),
    ("lt", "<"),
    ("gt", ">"),
    ("ne neq", "!="),
    ("land wedge", " and "),
    ("lor vee", " or "),
    ("neg lnot", " not "),
    ("bmod", " mod "),
    ("in", "∈"),
    ("to mapsto rightarrow", "->"),
    ("degree", "°"),
    ("ldots dots", ".."),
];

const NAMES: [(&str, &str); 10] = [
    ("pi", "pi"),
    ("tau", "tau"),
    ("Gamma", "Γ"),
    ("gamma", "γ"),
    ("prod", "product"),
    ("nabla", "grad"),
    ("partial", "∂"),
    ("prime", "'"),
    ("imath", "i"),
    ("jmath", "j"),
];

/// Commands that only choose how their argument looks.
const STYLES: &str = "operatorname mathrm mathit mathbf boldsymbol vec overrightarrow \
    text textrm textit textbf mbox";

fn is_among(name: &str, row: &str) -> bool {
    row.split(' ').any(|known| known == name)
}

/// Rewrites the command whose backslash is at `start`.
pub(super) fn command(text: &mut Rewriter<'_>, start: usize) -> Read<()> {
    let rest = text.rest();
    let letters = rest.find(|c: char| !c.is_ascii_alphabetic());
    let name = &rest[..letters
        .unwrap_or(rest.len())
        .max(rest.ceil_char_boundary(1))];
    text.at += name.len();
    match name {
        " " => text.write(" ", start),
        "\\" => text.write(text.separators.map_or(",", |[_, row]| row), start),
        "left" | "bigl" | "Bigl" | "biggl" => delimiter(text, [" abs(", "⟨"], "<", start),
        "right" | "bigr" | "Bigr" | "biggr" => delimiter(text, [")", "⟩"], ">", start),
        "frac" | "dfrac" | "tfrac" | "cfrac" => fraction(text, start)?,
        "sqrt" => root(text, start)?,
        "overline" | "bar" => {
            let value = text.argument()?;
            enclose(text, [" conj(", ")"], value, start);
        }
        "hat" => hat(text, start)?,
        "begin" => begin(text, start)?,
        "end" => end(text, start)?,
        "log" if text.rest().starts_with("\\left") => {
            let message = "`\\log` has base 10 in Desmos, and base e elsewhere";
            let error = Diagnostic::error(start..text.at, message);
            return Err(error.with_help("write `\\log_{10}` or `\\ln`"));
        }
        _ if is_among(name, STYLES) => styled(text, start)?,
        _ => simple(text, name, start)?,
    }
    Ok(())
}

fn simple(text: &mut Rewriter<'_>, name: &str, start: usize) -> Read<()> {
    if let Some((_, symbol)) = SYMBOLS.iter().find(|(row, _)| is_among(name, row)) {
        text.write(symbol, start);
        return Ok(());
    }
    let listed = NAMES.iter().find(|(known, _)| *known == name);
    let word = (listed.map(|&(_, word)| word))
        .or_else(|| greek::of_command(name))
        .or_else(|| vocabulary::function(name).map(|_| name));
    let Some(word) = word else {
        let shown: String = name.chars().take(40).flat_map(char::escape_debug).collect();
        let message = format!("the LaTeX command `\\{shown}` has no meaning in a formula");
        let names = vocabulary::elementary_names();
        return Err(
            Diagnostic::error(start..text.at, message).suggesting(name, names.chain(["frac"]))
        );
    };
    text.write_name(word, start);
    Ok(())
}

fn enclose(text: &mut Rewriter<'_>, [open, close]: [&str; 2], inner: Plain, start: usize) {
    text.write(open, start);
    text.out.append(inner);
    text.write(close, start);
}

/// After `\left` or `\right`, bars and angles are known to open or to close.
fn delimiter(text: &mut Rewriter<'_>, [bar, angle]: [&str; 2], typed_angle: &str, start: usize) {
    if ["|", "\\|", "\\vert", "\\Vert"].iter().any(|b| text.eat(b)) {
        text.write(bar, start);
    } else if text.eat(typed_angle) {
        text.write(angle, start);
    } else {
        text.eat(".");
    }
}

fn fraction(text: &mut Rewriter<'_>, start: usize) -> Read<()> {
    let (above, below) = (text.argument()?, text.argument()?);
    let is_differential = |part: &Plain| {
        let part = part.text.trim_start();
        part.starts_with(['d', '∂']) && !part.starts_with("delta") && !part.contains(['+', '-'])
    };
    if is_differential(&above) && is_differential(&below) && below.text.trim().len() > 1 {
        enclose(text, [" ", "/"], above, start);
        enclose(text, ["⟮", "⟯"], below, start);
    } else {
        enclose(text, ["⟮⟮", "⟯/"], above, start);
        enclose(text, ["⟮", "⟯⟯"], below, start);
    }
    Ok(())
}

fn root(text: &mut Rewriter<'_>, start: usize) -> Read<()> {
    let degree = text.eat("[").then(|| text.group('[', ']')).transpose()?;
    let value = text.argument()?;
    match degree {
        // Not `root`, which refuses a number before a variable as a mix-up.
        Some(degree) => {
            enclose(text, ["⟮surd(", ","], value, start);
            enclose(text, ["", ")⟯"], degree, start);
        }
        None => enclose(text, ["⟮sqrt(", ")⟯"], value, start),
    }
    Ok(())
}

fn hat(text: &mut Rewriter<'_>, start: usize) -> Read<()> {
    let under = text.argument()?;
    let letter = under.text.trim().parse().ok();
    match letter.and_then(unicode::basis) {
        Some(basis) => text.write(basis, start),
        None => enclose(text, ["⟮normalize(", ")⟯"], under, start),
    }
    Ok(())
}

fn styled(text: &mut Rewriter<'_>, start: usize) -> Read<()> {
    let inner = text.argument()?;
    if text.out.text.ends_with('_') {
        enclose(text, ["{", "}"], inner, start);
    } else {
        text.write_name(&inner.text, start);
    }
    Ok(())
}

/// What opens and closes an environment, and what its `&` and `\\` stand for.
fn begin(text: &mut Rewriter<'_>, start: usize) -> Read<()> {
    let name = text.argument()?.text;
    let body = text.rest().split("\\end").next().unwrap_or_default();
    let has_conditions = (body.split('&').skip(1)).any(|cell| !cell.trim_start().starts_with('='));
    let (open, separators) = match name.trim_end_matches('*') {
        "cases" | "dcases" if has_conditions => ("⦃", ["¦", ";"]),
        "cases" | "dcases" | "aligned" | "align" | "equation" | "gathered" => ("", ["", ","]),
        "pmatrix" | "bmatrix" => ("⟨", [",", ","]),
        _ => {
            let error = Diagnostic::error(start..text.at, "this LaTeX environment is not read");
            return Err(error.with_help("`cases`, `aligned` and `pmatrix` are"));
        }
    };
    if text.separators.replace(separators).is_some() {
        let message = "one LaTeX environment inside another is not read";
        return Err(Diagnostic::error(start..text.at, message));
    }
    text.write(open, start);
    Ok(())
}

fn end(text: &mut Rewriter<'_>, start: usize) -> Read<()> {
    text.argument()?;
    let close = match text.separators.take() {
        Some(["¦", _]) => "⦄",
        Some([",", _]) => "⟩",
        Some(_) => "",
        None => return Err(Diagnostic::error(start..text.at, "this has no `\\begin`")),
    };
    text.write(close, start);
    Ok(())
}

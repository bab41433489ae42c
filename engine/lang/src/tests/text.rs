use crate::{TokenClass, highlight, nearest_name};

#[test]
fn only_near_names_are_suggested() {
    let names = ["sign", "sin", "PI", "x", "tolerance"];
    let found = ["sni", "pi", "tolernace", "q", "banana"].map(|typed| nearest_name(typed, names));
    assert_eq!(
        found,
        [Some("sin"), Some("PI"), Some("tolerance"), None, None]
    );
}

#[test]
fn highlighting_knows_where_a_word_is_a_keyword() {
    use TokenClass::*;
    let classes: Vec<_> = highlight("param a : real = sin * view /**/ 1.5 in ?")
        .into_iter()
        .map(|(_, class)| class)
        .collect();
    let expected = [
        Keyword,
        Name,
        Punctuation,
        Type,
        Operator,
        Builtin,
        Operator,
        Name,
        Comment,
        Number,
        Keyword,
        Invalid,
    ];
    assert_eq!(classes, expected);
}

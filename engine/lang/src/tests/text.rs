use crate::{TokenClass, decode_text, highlight, nearest_name};

#[test]
fn every_usual_encoding_gives_the_same_text() {
    let (written, expected) = ("a = 1;\r\n// año – 2\rb", "a = 1;\n// año – 2\nb");
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}{written}");
        assert_eq!(decode_text(text.as_bytes()), expected);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                decode_text(&text.encode_utf16().flat_map(order).collect::<Vec<_>>()),
                expected
            );
        }
    }
    assert_eq!(decode_text(b"a = 1;\n// a\xf1o \x96 2\nb"), expected);
    assert_eq!(decode_text(b""), "");
}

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

use super::*;

const CLEAN: [[f64; 3]; 3] = [[1.5, -2.0, 30.0], [4.0, 5.25, 6.0], [7.0, 8.0, 0.5]];

fn read_with(text: &str, options: &TableOptions) -> Result<(Vec<[f64; 3]>, String), Problem> {
    let mut table = Table::new(text.as_bytes(), options)?;
    let columns = table.require(["x", "y", "z"])?;
    let mut rows = Vec::new();
    while let Some(row) = table.next_row()? {
        rows.push(columns.map(|column| row.values[column]));
    }
    let warnings = table.finish().into_iter().map(|w| format!("{w}\n"));
    Ok((rows, warnings.collect()))
}

fn read(text: &str) -> Result<(Vec<[f64; 3]>, String), Problem> {
    read_with(text, &TableOptions::default())
}

const UNTIDY: [&str; 18] = [
    "site 1\t1.5\t-2\t30\nsite 2\t4\t5.25\t6\nsite 3\t7\t8\t0.5",
    "x,y,z\n1.5,-2,30\n4,5.25,6\n7,8,.5\n",
    "1.5 -2 30\n4 5.25 6\n7 8 0.5",
    "3\r\n  1.5   -2\t30 \r\n\r\n4 5.25 6 # note\r\n7 8 5D-1\r\n\x1a",
    "sep=;\nX;Y;Z\n1,5;-2;30\n;;\n4;5,25;6\n7;8;0,5\n",
    "1,5 -2 30\n4 5,25 6\n7 8 0,5",
    "1.5, -2, 30,\n4, 5.25, 6,\n7, 8, 0.5,",
    "\"x\",\"y\",\"z\"\n\"1,5\",\"-2\",\"30\"\n\"4\",\"5,25\",\"6\"\n7,8,\"0,5\"",
    "Survey 12 2024\n\nz x y\n30 1.5 -2\n6 4 5.25\n0.5 7 8",
    "Site A;;\nZ [m];X [m];Y [m]\nm;m;m\n30;1.5;\u{2212}2\n6;4;5.25\n0.5;7;8",
    "# made today\n# y x z\n-2\t1.5\t30\n5.25\t4\t6\n# more\n8\t7\t0.5",
    "id,note,x,y,z\n1,\"a, \"\"b\"\"\nc\",1.5,-2,30\n2,,4,5.25,6\n3,5\" pipe,7,8,.5",
    "x,y,z,note\n1.5,-2,30,tall, thin\n4,5.25,6\n7,8,.5,low",
    "\t1.5\t-2\t30\n\t4\t5.25\t6\n\t7\t8\t0.5",
    "1.5\t\t-2\t30\n4\t5.25\t6\n7\t8\t\t0.5",
    "Northing (m) Easting (m) Height (m)\n-2 1.5 30\n5.25 4 6\n8 7 0.5",
    "VARIABLES = \"y\", \"x\", \"z\"\nZONE I=3\n-2 1.5 30\n5.25 4 6\n8 7 0.5",
    ",x,y,z,t\n0,1.5,-2,30,\n1,4,5.25,6,NA\n2,7,8,.5,1",
];

#[test]
fn untidy_tables_equal_the_clean_one() {
    for text in UNTIDY {
        assert_eq!(read(text).map(|read| read.0), Ok(CLEAN.into()), "{text}");
    }
}

#[test]
fn a_faulty_row_or_an_ambiguity_is_named() {
    for (text, line, part) in [
        ("x y z\n1 two 3\n4 5 6\n7 8 9", Some(2), "`two`"),
        ("1 2 3\n4 5 6\n7 8 9\n1 2", Some(4), "3 cells"),
        ("1 2 3\n4 5 6 7\n7 8 9\n1 2 3", Some(2), "has 4"),
        ("1,234\t2\t3\n4\t5\t6", Some(1), "--decimal"),
        ("1.5;2.5;3.5\n4,5;5.5;6.5\n1;2;3", Some(2), "--decimal"),
        ("1,25 2,25 0.0\n3,25 4,25 0.0", Some(1), "--decimal"),
        ("x,y,z\n1,5,2,5,3,5", Some(1), "--delimiter"),
        ("x,y,z\n1,2,\"3\n4,5,6", Some(2), "quote"),
        ("x,y,X,z\n1,2,3,4", None, "--columns"),
        ("x,y,t\n1,2,3", None, "no z"),
        ("x,y,z\n", None, "rows"),
    ] {
        let problem = read(text).unwrap_err();
        assert!(problem.message.contains(part), "{text}: {problem}");
        assert_eq!(problem.line, line, "{text}");
    }
}

#[test]
fn nothing_is_skipped_or_guessed_in_silence() {
    for (text, part) in [
        ("1 two 3\n4 5 6\n7 8 9", "line 1: `1 two 3`"),
        ("5\n4 5 6\n7 8 9", "is 5, but it has 2"),
        ("1 (2) 3 4\n5 (6) 7 8", "left out: `column 2`"),
        ("p,q,s\n1,2,3", "taken as x, y, z"),
        ("1,234.5\t2\t3", "1234.5"),
        ("1 2 3 4\n1 2 3 oops\n1 2 3 4", "`oops`"),
    ] {
        let warnings = read(text).unwrap().1;
        assert!(warnings.contains(part), "{text}: {warnings}");
    }
    assert_eq!(read(UNTIDY[2]).unwrap().1, "");
}

#[test]
fn options_settle_what_is_ambiguous() {
    for (decimal, z) in [(Decimal::Comma, 1.234), (Decimal::Point, 1234.0)] {
        let options = TableOptions {
            columns: ["z", "_", "y", "x"].map(String::from).into(),
            delimiter: Some(Delimiter::Tab),
            decimal: Some(decimal),
        };
        let rows = read_with("1,234\t9\t2\t3", &options).unwrap().0;
        assert_eq!(rows, [[3.0, 2.0, z]]);
    }
}

#[test]
fn a_decimal_comma_may_first_appear_late() {
    let rows = read(&("1;2;3\n".repeat(3000) + "1,5;2;3")).unwrap().0;
    assert_eq!((rows.len(), rows[3000]), (3001, [1.5, 2.0, 3.0]));
}

#[test]
fn damaged_tables_never_gain_rows() {
    let mut random = fastrand::Rng::with_seed(1);
    for text in UNTIDY {
        for cut in 0..text.len() {
            let mut bytes = text.as_bytes().to_vec();
            bytes[cut] = b"\",;\t -#e1\xe9"[random.usize(..10)];
            for damaged in [&bytes[..cut], &bytes] {
                let damaged = String::from_utf8_lossy(damaged);
                let rows = read(&damaged).map_or(0, |read| read.0.len());
                assert!(rows <= damaged.lines().count());
            }
        }
    }
}

//! The library's examples do what they say.

use crate::examples::example;
use crate::support::*;

fn run(folder: &Folder, name: &str, arguments: &[&str]) -> String {
    let output = example(name)
        .current_dir(folder.path(""))
        .args(arguments)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_formula_example_draws_what_the_command_does() {
    let folder = Folder::new();
    run(&folder, "formula_to_png", &["z = x y", "example.png"]);
    folder.ok("render -e 'z = x y' --size 960x540 --axes -o command.png");
    assert!(folder.frames("example.png") == folder.frames("command.png"));
}

#[test]
fn the_array_example_draws_its_volume_in_the_middle() {
    let folder = Folder::new();
    run(&folder, "array_to_picture", &[]);
    let (size, frames) = folder.frames("orbital.png");
    assert_eq!(size, [720, 540]);
    let pixel = |x: usize, y: usize| &frames[0][4 * (720 * y + x)..][..4];
    // The two lobes lie above and below the nucleus.
    assert!(pixel(360, 220) != pixel(0, 0) && pixel(360, 320) != pixel(0, 0));
}

#[test]
fn the_statistics_example_reports_errors_within_their_tolerances() {
    let report = run(&Folder::new(), "statistics", &[]);
    let numbers = |line: &str| -> Vec<f64> {
        line.split_whitespace()
            .skip(1)
            .map(|word| word.parse().unwrap())
            .collect()
    };
    let rows: Vec<_> = report.lines().skip(2).map(numbers).collect();
    assert_eq!(rows.len(), 4, "{report}");
    assert!(
        rows.iter().all(|row| 0.0 < row[2] && row[2] <= row[0]),
        "{report}"
    );
    assert!(
        rows.chunks(2).all(|pair| pair[0][1] < pair[1][1]),
        "{report}"
    );
}

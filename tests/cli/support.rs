//! Runs the binary in a folder of its own, without a display.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// The arguments of a command line, where single quotes keep spaces.
pub fn words(line: &str) -> Vec<&str> {
    line.split('\'')
        .enumerate()
        .flat_map(|(k, part)| {
            if k % 2 == 1 {
                vec![part]
            } else {
                part.split_whitespace().collect()
            }
        })
        .collect()
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> = self
            .0
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, line: &str) -> Command {
        let (mut command, words) = (Command::new(env!("CARGO_BIN_EXE_versine")), words(line));
        let draws = words
            .first()
            .is_some_and(|name| ["render", "compare", "bench", "export"].contains(name));
        command
            .args(&words)
            .args((draws && !words.contains(&"--validate")).then_some("--validate"));
        command
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    /// The same command, run by a shell as the last words of `script`.
    #[cfg(target_os = "linux")]
    pub fn command_under(&self, script: &str, line: &str) -> Command {
        let (inner, mut shell) = (self.command(line), Command::new("sh"));
        shell.args(["-c", &format!("{script} \"$@\""), "sh"]);
        shell.arg(inner.get_program()).args(inner.get_args());
        shell.current_dir(self.0.path());
        shell
    }

    pub fn run(&self, line: &str) -> Outcome {
        outcome(&mut self.command(line))
    }

    /// Standard output of a command that has to succeed.
    pub fn ok(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert_eq!(outcome.status, 0, "versine {line}: {}", outcome.err);
        outcome.out
    }

    pub fn json(&self, line: &str) -> Value {
        self.ok(line).parse().unwrap()
    }

    /// Standard error of a command that has to end with `status` and no results.
    pub fn fails(&self, status: i32, line: &str) -> String {
        let outcome = self.run(line);
        assert_eq!(
            (outcome.status, outcome.out.as_str()),
            (status, ""),
            "versine {line}: {}",
            outcome.err
        );
        outcome.err
    }

    /// The size and the pixels of each frame of a PNG.
    pub fn frames(&self, name: &str) -> ([u32; 2], Vec<Vec<u8>>) {
        let mut reader = png::Decoder::new(std::io::Cursor::new(self.read(name)))
            .read_info()
            .unwrap();
        let (size, count) = (
            reader.info().size().into(),
            reader
                .info()
                .animation_control
                .map_or(1, |control| control.num_frames),
        );
        let frame = |_| {
            let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
            reader.next_frame(&mut pixels).unwrap();
            pixels
        };
        (size, (0..count).map(frame).collect())
    }
}

pub fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Outcome {
        status: output.status.code().expect("a signal ended it"),
        out: text(&output.stdout),
        err: text(&output.stderr),
    }
}

/// A path in the project's `tests` folder.
pub fn in_tests(path: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    root.join("tests").join(path)
}

/// A folder under `target/tmp` for what outlasts a test, without the files of an earlier run.
pub fn emptied_output(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if folder.exists() {
        std::fs::remove_dir_all(&folder).unwrap();
    }
    folder
}

pub fn number(run: &Value, pointer: &str) -> f64 {
    run.pointer(pointer)
        .and_then(Value::as_f64)
        .unwrap_or_else(|| panic!("no {pointer} in {run}"))
}

/// One key of each run of a comparison, as text.
pub fn column(result: &Value, key: &str) -> Vec<String> {
    let text = |own: &Value| own.as_str().map_or_else(|| own.to_string(), str::to_owned);
    result["runs"]
        .as_array()
        .unwrap()
        .iter()
        .map(|run| text(&run[key]))
        .collect()
}

/// The text of a built-in shader file.
pub fn shader(path: &str) -> String {
    std::fs::read_to_string(in_tests("../shaders").join(path)).unwrap()
}

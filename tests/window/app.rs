//! A running window, watched through its trace and its pixels.

use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::display::{Display, Process, Rect};
use crate::picture::Picture;
use crate::shape::Shape;
use crate::{ELLIPSOID, until};

pub const VERSINE: &str = env!("CARGO_BIN_EXE_versine");
pub const FILE: &str = "shape.surf";

/// A display and a home folder, which outlive the windows on them.
pub struct Desk {
    pub display: Display,
    folder: tempfile::TempDir,
}

pub struct App<'a> {
    pub window: u32,
    desk: &'a Desk,
    process: Process,
    /// How many lines the trace had before the last action.
    seen: usize,
}

impl Desk {
    /// With [`ELLIPSOID`] in [`FILE`].
    pub fn new() -> Self {
        let desk = Self {
            display: Display::start(),
            folder: tempfile::tempdir().unwrap(),
        };
        desk.write(FILE, ELLIPSOID);
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// By renaming, as many editors save.
    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path("new"), text).unwrap();
        std::fs::rename(self.path("new"), self.path(name)).unwrap();
    }

    /// What the recovery files hold.
    pub fn recoverable(&self) -> String {
        let files = std::fs::read_dir(self.path("state/versine/recovery"))
            .into_iter()
            .flatten();
        let files = files
            .map(|file| file.unwrap().path())
            .filter(|path| path.extension() == Some("json".as_ref()));
        files
            .filter_map(|path| std::fs::read_to_string(path).ok())
            .collect()
    }

    /// What `versine render` makes of a file.
    pub fn render(&self, name: &str, [width, height]: [u32; 2]) -> Picture {
        let output = self.path("rendered.png");
        let mut render = Command::new(VERSINE);
        render
            .arg("render")
            .arg(self.path(name))
            .arg("-o")
            .arg(&output);
        render.args(["--size", &format!("{width}x{height}")]);
        assert!(render.status().unwrap().success());
        Picture::read(&output).unwrap()
    }

    /// A window on [`FILE`], with the shape that it first shows.
    pub fn open(&self) -> (App<'_>, Shape) {
        let mut app = self.launch(&[FILE], &[]);
        let shape = app.first_shape();
        (app, shape)
    }

    pub fn launch(&self, arguments: &[&str], variables: &[(&str, &str)]) -> App<'_> {
        std::fs::write(self.path("trace"), "").unwrap();
        let mut command = Command::new(VERSINE);
        command
            .arg("--validate")
            .args(arguments)
            .current_dir(self.folder.path());
        command
            .env("DISPLAY", &self.display.name)
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET");
        command
            .env("XDG_STATE_HOME", self.path("state"))
            .env("VERSINE_WINDOW_TRACE", self.path("trace"));
        command
            .env("WINIT_X11_SCALE_FACTOR", "1")
            .envs(variables.iter().copied());
        command.stderr(std::fs::File::create(self.path("stderr")).unwrap());
        let mut app = App {
            window: 0,
            desk: self,
            process: Process(command.spawn().unwrap()),
            seen: 0,
        };
        app.expect("frame");
        let window = self.display.xdotool(&["search", "--name", "Versine"]);
        // Without a window manager nothing else gives it the keyboard.
        self.display
            .xdotool(&["mousemove", "0", "0", "windowfocus", "--sync", &window]);
        app.window = window.parse().unwrap();
        app
    }
}

impl App<'_> {
    /// The whole lines of the trace, without their times.
    fn trace(&self) -> Vec<String> {
        let text = self.desk.read("trace");
        let lines = text
            .split_inclusive('\n')
            .filter_map(|line| line.strip_suffix('\n')?.split_once(' '));
        lines.map(|(_, event)| event.to_owned()).collect()
    }

    /// What follows `start` in each line that has it, since the window opened.
    pub fn events(&self, start: &str) -> Vec<String> {
        self.trace()
            .iter()
            .filter_map(|line| Some(line.strip_prefix(start)?.trim().to_owned()))
            .collect()
    }

    /// Waits for a line that starts so and came after the last action.
    #[track_caller]
    pub fn expect(&mut self, start: &str) {
        self.until(start, |app| {
            app.trace()[app.seen..]
                .iter()
                .any(|line| line.starts_with(start))
                .then_some(())
        });
    }

    #[track_caller]
    pub fn until<T>(&mut self, what: &str, mut look: impl FnMut(&Self) -> Option<T>) -> T {
        until(what, || {
            let ended = self.process.0.try_wait().unwrap();
            assert!(
                ended.is_none(),
                "the window ended before {what}: {}",
                self.desk.read("stderr")
            );
            look(self)
        })
    }

    /// Waits until the window has done nothing at all for so long.
    #[track_caller]
    pub fn rest(&mut self, time: Duration) {
        let mut last = (0, Instant::now());
        self.until("the window to rest", |app| {
            let length = app.trace().len();
            if length != last.0 {
                last = (length, Instant::now());
            }
            (last.1.elapsed() > time).then_some(())
        });
    }

    #[track_caller]
    pub fn widget(&mut self, name: &str) -> Rect {
        self.until(name, |app| app.place_of(name))
    }

    fn place_of(&self, name: &str) -> Option<Rect> {
        let place = self.events(&format!("widget {name} ")).pop()?;
        let numbers = place.split(' ').map(|number| number.parse().unwrap());
        Some(numbers.collect::<Vec<i32>>().try_into().unwrap())
    }

    pub fn shape_in(&self, rect: Rect) -> Shape {
        Shape::of(&self.desk.display.pixels(rect), rect[2] as usize, 2)
    }

    /// Waits for the view to show a shape that passes `test`.
    #[track_caller]
    pub fn shows(&mut self, what: &str, test: impl Fn(&Shape) -> bool) -> Shape {
        // The view still moves in the first frames.
        self.until(what, |app| {
            Some(app.shape_in(app.place_of("view")?)).filter(&test)
        })
    }

    /// Waits for the view to stay the same from one look to the next.
    #[track_caller]
    pub fn first_shape(&mut self) -> Shape {
        let last = std::cell::Cell::new(None);
        self.shows("the surface", |shape| {
            last.replace(Some(*shape)) == Some(*shape) && shape.area > 1000.0
        })
    }

    /// Waits for the window to rest on a picture that passes `test`.
    #[track_caller]
    pub fn settles_on(&mut self, what: &str, test: impl Fn(&Picture) -> bool) -> Picture {
        self.widget("view");
        let look = |app: &Self| {
            let view @ [_, _, width, height] = app.place_of("view").unwrap();
            Picture::of_screen(app.desk.display.pixels(view), [width as u32, height as u32])
        };
        loop {
            let found = self.until(what, |app| Some(look(app)).filter(&test));
            self.rest(Duration::from_millis(700));
            if look(self) == found {
                return found;
            }
        }
    }

    pub fn title(&self) -> String {
        self.desk.display.title(self.window)
    }

    /// Runs xdotool with these words.
    pub fn act(&mut self, words: &str) {
        self.seen = self.trace().len();
        self.desk
            .display
            .xdotool(&words.split(' ').collect::<Vec<_>>());
    }

    pub fn type_text(&mut self, text: &str) {
        self.seen = self.trace().len();
        self.desk.display.xdotool(&["type", "--", text]);
    }

    /// Moves the pointer to a widget's middle, and then so many pixels on.
    #[track_caller]
    pub fn point_at(&mut self, name: &str, [right, down]: [i32; 2]) {
        // What has just appeared may still move.
        self.widget(name);
        self.rest(Duration::from_millis(250));
        let [x, y, width, height] = self.widget(name);
        self.act(&format!(
            "mousemove 0 0 mousemove {} {}",
            x + width / 2 + right,
            y + height / 2 + down
        ));
        self.expect("ui");
    }

    #[track_caller]
    pub fn click(&mut self, name: &str) {
        self.point_at(name, [0, 0]);
        self.act("click 1");
    }

    /// For a window that does not rest, such as one with a progress bar.
    #[track_caller]
    pub fn click_while_busy(&mut self, name: &str) {
        self.widget(name);
        let runs = self.events("ui").len();
        self.until("more runs", |app| {
            (app.events("ui").len() > runs + 2).then_some(())
        });
        let [x, y, width, height] = self.widget(name);
        self.act(&format!("mousemove {} {}", x + width / 2, y + height / 2));
        self.expect("ui");
        self.act("click 1");
    }

    /// Types a line in the formula bar, and presses Enter.
    #[track_caller]
    pub fn enter(&mut self, line: &str) {
        self.act("key ctrl+l");
        self.expect("ui typing");
        self.rest(Duration::from_millis(250));
        self.type_line(line);
    }

    /// Enter follows at once.
    pub fn type_line(&mut self, text: &str) {
        self.type_text(text);
        self.desk.display.xdotool(&["key", "Return"]);
    }

    /// From where the pointer is, and then out of the way.
    pub fn drag(&mut self, button: u8, [right, down]: [i32; 2]) {
        self.act(&format!(
            "mousedown {button} mousemove_relative -- {right} {down} mouseup {button} mousemove 0 0"
        ));
    }

    /// Types at the end of the source.
    #[track_caller]
    pub fn append(&mut self, text: &str) {
        self.click("editor");
        self.expect("ui typing");
        self.act("key ctrl+End");
        self.type_text(text);
    }

    /// Answers a dialog for saving, whose file name is selected up to its extension.
    pub fn save_under(&mut self, stem: &str) {
        self.expect("dialog typing");
        self.rest(Duration::from_millis(250));
        self.type_text(stem);
        self.rest(Duration::from_millis(250));
        self.act("key Return");
    }

    #[track_caller]
    pub fn quit(mut self) {
        self.act("key ctrl+q");
        self.ends_cleanly();
    }

    /// Waits for it to end with status 1, and returns what it said.
    #[track_caller]
    pub fn fails(mut self) -> String {
        let status = until("the window to fail", || self.process.0.try_wait().unwrap());
        assert_eq!(status.code(), Some(1));
        self.desk.read("stderr")
    }

    #[track_caller]
    pub fn ends_cleanly(mut self) {
        let status = until("the window to close", || self.process.0.try_wait().unwrap());
        let messages = self.desk.read("stderr");
        assert!(
            status.success() && !messages.contains("panicked"),
            "{status}: {messages}"
        );
    }
}

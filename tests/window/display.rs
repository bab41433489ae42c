//! An X server, and the parts of a desktop that the tests have to play themselves.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Output, Stdio};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    AtomEnum, ClientMessageEvent, ConnectionExt, CreateWindowAux, EventMask, ImageFormat, PropMode,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use crate::until;

/// Left, top, width and height in pixels.
pub type Rect = [i32; 4];

/// A process that ends with its test.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Display {
    pub name: String,
    connection: RustConnection,
    _server: Process,
}

impl Display {
    pub fn start() -> Self {
        let arguments = "-displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset".split(' ');
        let server = Command::new("Xvfb")
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = Process(server.expect("these tests need Xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap())
            .read_line(&mut number)
            .unwrap();
        assert!(!number.is_empty(), "Xvfb did not start");
        let name = format!(":{}", number.trim());
        Self {
            connection: RustConnection::connect(Some(&name)).unwrap().0,
            name,
            _server: server,
        }
    }

    pub fn xdotool(&self, arguments: &[&str]) -> String {
        let output = self.run_xdotool(arguments);
        assert!(output.status.success(), "xdotool {arguments:?}: {output:?}");
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    /// The number of a window whose title has these words.
    pub fn find_window(&self, title: &str) -> Option<String> {
        let found = self.run_xdotool(&["search", "--name", title]).stdout;
        String::from_utf8(found)
            .unwrap()
            .lines()
            .next()
            .map(str::to_owned)
    }

    fn run_xdotool(&self, arguments: &[&str]) -> Output {
        let mut command = Command::new("xdotool");
        let output = command.env("DISPLAY", &self.name).args(arguments).output();
        output.expect("these tests need xdotool")
    }

    /// Blue, green, red and a spare byte for each pixel.
    pub fn pixels(&self, [x, y, width, height]: Rect) -> Vec<u8> {
        let (x, y, width, height) = (x as i16, y as i16, width as u16, height as u16);
        let image =
            self.connection
                .get_image(ImageFormat::Z_PIXMAP, self.root(), x, y, width, height, !0);
        image.unwrap().reply().unwrap().data
    }

    /// As a window manager does for a click on the close button.
    pub fn ask_to_close(&self, window: u32) {
        self.send(
            window,
            "WM_PROTOCOLS",
            [self.atom("WM_DELETE_WINDOW"), CURRENT_TIME, 0, 0, 0],
        );
    }

    /// As a file manager does, by the XDND protocol.
    pub fn drop_file(&self, window: u32, path: &Path) {
        let (x11, kind) = (&self.connection, self.atom("text/uri-list"));
        let source = x11.generate_id().unwrap();
        let plain = CreateWindowAux::new();
        x11.create_window(
            0,
            source,
            self.root(),
            0,
            0,
            1,
            1,
            0,
            WindowClass::INPUT_ONLY,
            0,
            &plain,
        )
        .unwrap();
        x11.set_selection_owner(source, self.atom("XdndSelection"), CURRENT_TIME)
            .unwrap();
        self.send(window, "XdndEnter", [source, 5 << 24, kind, NONE, NONE]);
        self.send(
            window,
            "XdndPosition",
            [source, 0, 0, CURRENT_TIME, self.atom("XdndActionCopy")],
        );
        let request = until("the window to ask what is dragged", || {
            match x11.poll_for_event().unwrap()? {
                Event::SelectionRequest(request) => Some(request),
                _ => None,
            }
        });
        let list = format!("file://{}\r\n", path.display());
        x11.change_property8(
            PropMode::REPLACE,
            window,
            request.property,
            kind,
            list.as_bytes(),
        )
        .unwrap();
        let answer = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time: request.time,
            requestor: window,
            selection: request.selection,
            target: kind,
            property: request.property,
        };
        x11.send_event(false, window, EventMask::NO_EVENT, answer)
            .unwrap();
        self.send(window, "XdndDrop", [source, 0, CURRENT_TIME, 0, 0]);
    }

    pub fn title(&self, window: u32) -> String {
        let title = self.connection.get_property(
            false,
            window,
            self.atom("_NET_WM_NAME"),
            AtomEnum::ANY,
            0,
            256,
        );
        String::from_utf8(title.unwrap().reply().unwrap().value).unwrap()
    }

    fn send(&self, window: u32, kind: &str, data: [u32; 5]) {
        let message = ClientMessageEvent::new(32, window, self.atom(kind), data);
        let sent = self
            .connection
            .send_event(false, window, EventMask::NO_EVENT, message);
        sent.unwrap().check().unwrap();
    }

    fn atom(&self, name: &str) -> u32 {
        self.connection
            .intern_atom(false, name.as_bytes())
            .unwrap()
            .reply()
            .unwrap()
            .atom
    }

    fn root(&self) -> u32 {
        self.connection.setup().roots[0].root
    }
}

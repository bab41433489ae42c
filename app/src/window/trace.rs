//! A log of what the window does, for tests and measurements. `VERSINE_WINDOW_TRACE` names its file.

use std::fmt::Arguments;
use std::fs::File;
use std::io::Write;
use std::sync::LazyLock;
use std::time::Instant;

static TRACE: LazyLock<Option<(File, Instant)>> = LazyLock::new(|| {
    let path = std::env::var_os("VERSINE_WINDOW_TRACE")?;
    let file = File::options().create(true).append(true).open(path).ok()?;
    Some((file, Instant::now()))
});

/// Writes a line that starts with the time in milliseconds.
pub fn event(what: Arguments<'_>) {
    if let Some((file, start)) = TRACE.as_ref() {
        let line = format!("{:.1} {what}\n", start.elapsed().as_secs_f64() * 1e3);
        let _ = { file }.write_all(line.as_bytes());
    }
}

/// Tells where a widget is, in pixels, whenever it appears or moves.
pub fn widget(ui: &egui::Ui, name: &str, rect: egui::Rect) {
    if TRACE.is_none() || !ui.is_visible() {
        return;
    }
    let (rect, id) = (rect * ui.pixels_per_point(), egui::Id::new(("trace", name)));
    let pass = ui.cumulative_pass_nr();
    let expected = ui.data(|data| data.get_temp(id));
    ui.data_mut(|data| data.insert_temp(id, (rect, pass + 1)));
    if expected != Some((rect, pass)) {
        let [x, y, width, height] = [rect.left(), rect.top(), rect.width(), rect.height()];
        event(format_args!(
            "widget {name} {x:.0} {y:.0} {width:.0} {height:.0}"
        ));
    }
}

//! The dialog that opens files, which also takes a path as people type and paste it.

use std::path::{Path, PathBuf};

use egui::{Event, Id, Key, TextEdit, Ui};
use egui_file_dialog::{DialogState, FileDialog};
use versine_engine::Scene;

use super::{theme, trace};

const PATH_PANEL_WIDTH: f32 = 230.0;

pub struct OpenDialog {
    dialog: FileDialog,
    /// The folder on show.
    folder: PathBuf,
    typed: String,
    error: Option<String>,
    is_new: bool,
    has_focus: bool,
}

impl OpenDialog {
    pub fn new(dialog: FileDialog) -> Self {
        // Data is told by its content too, so no filter is on at first.
        let is_source = |path: &Path| {
            let extension = path.extension().unwrap_or_default();
            (Scene::SOURCE_EXTENSIONS.iter()).any(|own| extension.eq_ignore_ascii_case(own))
        };
        let mut dialog = dialog
            .default_size([860.0, 420.0])
            .add_file_filter("Sources", egui_file_dialog::Filter::new(is_source));
        // These keys start a path, which goes to the field here.
        let config = dialog.config_mut();
        config.keybindings.edit_path.clear();
        config.keybindings.home_edit_path.clear();
        config.opening_mode = egui_file_dialog::OpeningMode::AlwaysInitialDir;
        let folder = config.initial_directory.clone();
        dialog.set_right_panel_width(PATH_PANEL_WIDTH);
        dialog.pick_multiple();
        Self {
            dialog,
            folder,
            typed: String::new(),
            error: None,
            is_new: true,
            has_focus: false,
        }
    }

    pub fn update(&mut self, egui: &egui::Context) -> DialogState {
        // The field has the keyboard from the start, and must not swallow the key that cancels.
        if std::mem::take(&mut self.has_focus) && egui.input(|own| own.key_pressed(Key::Escape)) {
            return DialogState::Cancelled;
        }
        let starts_path = |event: &Event| match event {
            Event::Text(text) => text.starts_with(['/', '~']),
            event => matches!(event, Event::Paste(_)),
        };
        let is_wanted =
            !egui.text_edit_focused() && egui.input(|input| input.events.iter().any(starts_path));
        if is_wanted || self.is_new {
            egui.memory_mut(|memory| memory.request_focus(field_id()));
        }
        let mut is_entered = false;
        self.dialog.update_with_right_panel_ui(egui, &mut |ui, _| {
            // A window's first pass only measures it, and drops the focus.
            self.is_new &= !ui.is_visible();
            is_entered = path_field(ui, &mut self.typed, &mut self.error);
        });
        self.has_focus = egui.memory(|memory| memory.has_focus(field_id()));
        // The dialog's own path bar takes whatever it is given for a folder.
        let entered = match self.dialog.storage_mut().last_visited_dir.take() {
            Some(folder) if folder.is_dir() => {
                self.folder = folder;
                None
            }
            Some(other) => {
                self.go_to(self.folder.clone());
                self.typed = other.to_string_lossy().into_owned();
                is_entered = true;
                Some(other).filter(|own| own.exists())
            }
            None => None,
        }
        .or_else(|| is_entered.then(|| typed_path(&self.typed, &self.folder)));
        match entered {
            Some(path) if path.is_dir() => {
                self.typed.clear();
                self.go_to(path);
            }
            Some(path) if path.exists() => return DialogState::Picked(path),
            Some(path) => self.error = Some(format!("There is no file {}", path.display())),
            None => return self.dialog.state().clone(),
        }
        egui.request_repaint();
        DialogState::Open
    }

    fn go_to(&mut self, folder: PathBuf) {
        self.dialog.config_mut().initial_directory = folder;
        self.dialog.set_right_panel_width(PATH_PANEL_WIDTH);
        self.dialog.pick_multiple();
        self.is_new = true;
    }
}

fn field_id() -> Id {
    Id::new("open-path")
}

/// Returns whether Enter was pressed in it.
fn path_field(ui: &mut Ui, typed: &mut String, error: &mut Option<String>) -> bool {
    ui.add_space(6.0);
    ui.label("Type or paste a path");
    let field = TextEdit::multiline(typed)
        .id(field_id())
        .return_key(None)
        .desired_rows(3)
        .desired_width(f32::INFINITY)
        .hint_text("Enter opens it");
    let field = ui.add(field);
    trace::widget(ui, "open-path", field.rect);
    if field.changed() {
        *error = None;
    }
    if let Some(error) = error {
        let label = ui.colored_label(theme::ERROR, error.as_str());
        trace::widget(ui, "open-error", label.rect);
    }
    field.has_focus() && !typed.trim().is_empty() && ui.input(|own| own.key_pressed(Key::Enter))
}

/// The path that `text` names in `folder`: as it stands if there is such a file, and otherwise as a
/// shell or a file manager would have written it.
fn typed_path(text: &str, folder: &Path) -> PathBuf {
    let text = text.trim();
    if folder.join(text).exists() {
        return folder.join(text);
    }
    let unquoted = ['"', '\''].map(|quote| text.strip_prefix(quote)?.strip_suffix(quote));
    let text = unquoted.into_iter().flatten().next().unwrap_or(text);
    if let Some(address) = text.strip_prefix("file://") {
        let address = address.strip_prefix("localhost").unwrap_or(address);
        let decoded = percent_encoding::percent_decode_str(address).decode_utf8_lossy();
        return folder.join(&*decoded);
    }
    let text = text.replace("\\ ", " ");
    let at_home = Path::new(&text).strip_prefix("~").ok();
    match at_home.zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => folder.join(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_may_be_written_as_shells_and_file_managers_do() {
        let folder = tempfile::tempdir().unwrap();
        let (root, file) = (folder.path().display(), folder.path().join("a ü.surf"));
        for text in [
            "a ü.surf".to_owned(),
            format!(" {root}/a ü.surf\n"),
            format!("'{root}/a ü.surf'"),
            format!("\"{root}/a ü.surf\""),
            format!("{root}/a\\ ü.surf"),
            format!("file://{root}/a%20%C3%BC.surf"),
        ] {
            assert_eq!(typed_path(&text, folder.path()), file, "{text}");
        }
        let home = std::env::home_dir().unwrap();
        assert_eq!(typed_path("~/a.surf", folder.path()), home.join("a.surf"));
        let odd = folder.path().join("'quoted'");
        std::fs::write(&odd, "").unwrap();
        assert_eq!(typed_path("'quoted'", folder.path()), odd);
    }
}

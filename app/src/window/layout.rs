//! Which side panels are open, and how they give way in a narrow window.

/// In points. A narrower window opens without the editor.
const ROOM_TO_OPEN_EDITOR: f32 = 1100.0;
/// The widths below which the editor and the controls fold away.
const ROOM_FOR_PANELS: [f32; 2] = [760.0, 560.0];
const EDITOR_SHARE: f32 = 0.29;
const NARROWEST_EDITOR: f32 = 140.0;
const NARROWEST_VIEW: f32 = 240.0;
pub const CONTROLS_WIDTH: f32 = 304.0;

pub struct PanelLayout {
    pub shows_editor: bool,
    pub shows_controls: bool,
    pub shows_help: bool,
    /// What the editor and the controls were before they folded away.
    unfolded: [bool; 2],
    /// As the user left it, which a narrow window may not have room for.
    editor_width: f32,
    window_width: f32,
    was_resized: bool,
}

impl PanelLayout {
    pub fn new(window_width: f32) -> Self {
        Self {
            shows_editor: window_width >= ROOM_TO_OPEN_EDITOR,
            shows_controls: window_width >= ROOM_FOR_PANELS[1],
            shows_help: false,
            unfolded: [false; 2],
            editor_width: (EDITOR_SHARE * window_width).max(300.0).round(),
            window_width,
            was_resized: false,
        }
    }

    /// Unless the window is too narrow for it.
    pub fn open_editor(&mut self) {
        self.shows_editor |= self.window_width >= ROOM_FOR_PANELS[0];
    }

    pub fn follow_window(&mut self, width: f32) {
        let before = std::mem::replace(&mut self.window_width, width);
        self.was_resized = before != width;
        let panels = [&mut self.shows_editor, &mut self.shows_controls];
        for ((shows, unfolded), room) in panels
            .into_iter()
            .zip(&mut self.unfolded)
            .zip(ROOM_FOR_PANELS)
        {
            match (before >= room, width >= room) {
                (true, false) => *unfolded = std::mem::take(shows),
                (false, true) => *shows |= *unfolded,
                _ => {}
            }
        }
    }

    pub fn editor_panel(&mut self, ui: &mut egui::Ui, contents: impl FnOnce(&mut egui::Ui)) {
        let widest = (ui.available_width() - NARROWEST_VIEW).max(NARROWEST_EDITOR);
        let width = self.editor_width.min(widest);
        let range = if self.was_resized {
            width..=width
        } else {
            NARROWEST_EDITOR..=widest
        };
        let panel = egui::Panel::left("source")
            .frame(super::theme::editor())
            .default_size(width)
            .size_range(range);
        let shown = panel.show(ui, contents).response.rect.width();
        if (shown - width).abs() > 1.0 && ui.egui_is_using_pointer() {
            self.editor_width = shown;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn panels_fold_away_and_only_those_that_were_open_come_back() {
        let mut layout = PanelLayout::new(1400.0);
        layout.shows_controls = false;
        layout.follow_window(500.0);
        assert_eq!([layout.shows_editor, layout.shows_controls], [false, false]);
        layout.follow_window(1400.0);
        assert_eq!([layout.shows_editor, layout.shows_controls], [true, false]);
    }
}

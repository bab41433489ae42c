//! Everything that a menu, a button or a key can ask for.

use egui::{Key, KeyboardShortcut, Modifiers};
use versine_engine::Axis;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New,
    NewList,
    Open,
    /// By its place among the recent files.
    OpenRecent(usize),
    ClearRecent,
    /// By its place in the gallery.
    OpenGallery(usize),
    /// By its topic in Help, and its place in that.
    OpenExample(usize, usize),
    AddFormula,
    Save,
    SaveAs,
    SaveView,
    Export,
    SavePicture,
    SaveReport,
    /// Writes the text over a file that has changed on disk.
    Overwrite,
    /// Takes the text of a file that has changed on disk.
    Reload,
    Restore,
    DiscardOrphan,
    Quit,
    ResetCamera,
    FitCamera,
    LookAlong(Axis),
    Orthographic,
    Fly,
    Rotate,
    Play,
    Wireframe,
    Vectors,
    Axes,
    ControlNet,
    NextPoint,
    PreviousPoint,
    /// Moves the selected control point along an axis; backward if false.
    Nudge(Axis, bool),
    Undo,
    Redo,
    Split,
    Freeze,
    Continuous,
    Editor,
    /// Opens the editor on the text, also of a list.
    ShowSource,
    Controls,
    FocusFormula,
    Fullscreen,
    Help,
    /// Opens Help at the formulas.
    ShowExamples,
}

impl Command {
    /// Whether holding its key asks for it again and again.
    fn repeats(self) -> bool {
        matches!(
            self,
            Self::NextPoint | Self::PreviousPoint | Self::Nudge(..) | Self::Undo | Self::Redo
        )
    }
}

/// A command that has a key.
pub struct Binding {
    pub command: Command,
    pub label: &'static str,
    pub shortcut: KeyboardShortcut,
}

const fn bind(command: Command, label: &'static str, modifiers: Modifiers, key: Key) -> Binding {
    Binding {
        command,
        label,
        shortcut: KeyboardShortcut::new(modifiers, key),
    }
}

const fn nudge(axis: Axis, forward: bool, label: &'static str, key: Key) -> Binding {
    bind(Command::Nudge(axis, forward), label, PLAIN, key)
}

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);

pub const FILE: &[Binding] = &[
    bind(Command::NewList, "New list of formulas", CTRL_SHIFT, Key::N),
    bind(Command::New, "New source", CTRL, Key::N),
    bind(Command::Open, "Open…", CTRL, Key::O),
    bind(Command::Save, "Save", CTRL, Key::S),
    bind(Command::SaveAs, "Save as…", CTRL_SHIFT, Key::S),
    bind(Command::SaveView, "Save with this view", CTRL, Key::B),
    bind(Command::Export, "Export…", CTRL, Key::E),
    bind(Command::SavePicture, "Save a screenshot…", PLAIN, Key::F12),
    bind(Command::SaveReport, "Write a report…", CTRL, Key::R),
    bind(Command::Quit, "Quit", CTRL, Key::Q),
];

pub const CAMERA: &[Binding] = &[
    bind(Command::ResetCamera, "Reset", PLAIN, Key::R),
    bind(Command::FitCamera, "Fit the scene", PLAIN, Key::Home),
    bind(Command::LookAlong(Axis::X), "Look along x", PLAIN, Key::X),
    bind(Command::LookAlong(Axis::Y), "Look along y", PLAIN, Key::Y),
    bind(Command::LookAlong(Axis::Z), "Look along z", PLAIN, Key::Z),
    bind(Command::Orthographic, "Orthographic", PLAIN, Key::O),
    bind(Command::Fly, "Fly", PLAIN, Key::F),
    bind(Command::Rotate, "Auto-rotate", PLAIN, Key::T),
];

pub const VIEW: &[Binding] = &[
    bind(Command::Play, "Play the sliders", PLAIN, Key::Space),
    bind(Command::Wireframe, "Wireframe", PLAIN, Key::M),
    bind(Command::Vectors, "Tangents and normals", PLAIN, Key::N),
    bind(Command::Axes, "Axes", PLAIN, Key::B),
    bind(Command::Split, "Split view", PLAIN, Key::V),
    bind(Command::Freeze, "Freeze the tessellation", PLAIN, Key::K),
    bind(Command::Continuous, "Redraw continuously", PLAIN, Key::G),
];

pub const EDIT: &[Binding] = &[
    bind(Command::FocusFormula, "Type a formula", CTRL, Key::L),
    bind(Command::Undo, "Undo", CTRL, Key::Z),
    bind(Command::Redo, "Redo", CTRL_SHIFT, Key::Z),
];

pub const POINTS: &[Binding] = &[
    bind(Command::ControlNet, "Control net", PLAIN, Key::C),
    bind(Command::NextPoint, "Next point", PLAIN, Key::Period),
    bind(Command::PreviousPoint, "Previous point", PLAIN, Key::Comma),
    nudge(Axis::X, true, "Nudge along +x", Key::ArrowRight),
    nudge(Axis::X, false, "Nudge along -x", Key::ArrowLeft),
    nudge(Axis::Y, true, "Nudge along +y", Key::ArrowUp),
    nudge(Axis::Y, false, "Nudge along -y", Key::ArrowDown),
    nudge(Axis::Z, true, "Nudge along +z", Key::PageUp),
    nudge(Axis::Z, false, "Nudge along -z", Key::PageDown),
];

pub const WINDOW: &[Binding] = &[
    bind(Command::Editor, "Editor", PLAIN, Key::F2),
    bind(Command::Controls, "Controls", PLAIN, Key::F3),
    bind(Command::Fullscreen, "Full screen", PLAIN, Key::F11),
    bind(Command::Help, "Help", PLAIN, Key::F1),
];

/// Takes the keys of commands out of this frame's input. `is_in_list` says that the field with the
/// focus leaves undoing to the list of formulas.
pub fn pressed(egui: &egui::Context, is_in_list: bool) -> Vec<Command> {
    let (is_typing, has_focus) = (
        egui.text_edit_focused(),
        egui.memory(|memory| memory.focused().is_some()),
    );
    let is_free = |shortcut: KeyboardShortcut| match shortcut.logical_key {
        key if (Key::F1..=Key::F12).contains(&key) => true,
        // These work the widget that has the focus.
        Key::Space | Key::ArrowLeft | Key::ArrowRight | Key::ArrowUp | Key::ArrowDown => !has_focus,
        // A text field has its own undo.
        Key::Z => !is_typing || (is_in_list && shortcut.modifiers.command),
        _ => shortcut.modifiers.command || !is_typing,
    };
    let mut commands = Vec::new();
    egui.input_mut(|input| {
        input.events.retain(|event| {
            let egui::Event::Key {
                key,
                pressed: true,
                repeat,
                modifiers,
                ..
            } = event
            else {
                return true;
            };
            let matches = |binding: &&Binding| {
                binding.shortcut.logical_key == *key
                    && modifiers.matches_exact(binding.shortcut.modifiers)
            };
            let found = [FILE, EDIT, CAMERA, VIEW, POINTS, WINDOW]
                .into_iter()
                .flatten()
                .find(matches)
                .filter(|binding| is_free(binding.shortcut));
            let command = found.map(|binding| binding.command);
            commands.extend(command.filter(|command| !repeat || command.repeats()));
            found.is_none()
        });
    });
    commands
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_jobs() {
        let flying = [Key::W, Key::A, Key::S, Key::D, Key::Q, Key::E]
            .map(|key| KeyboardShortcut::new(PLAIN, key));
        let mut taken = flying.to_vec();
        for binding in [FILE, EDIT, CAMERA, VIEW, POINTS, WINDOW]
            .into_iter()
            .flatten()
        {
            assert!(!taken.contains(&binding.shortcut), "{}", binding.label);
            taken.push(binding.shortcut);
        }
    }
}

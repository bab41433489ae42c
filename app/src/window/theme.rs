//! Colours, type and spacing.

use egui::{Color32, CornerRadius, FontFamily, FontId, Frame, Margin, Stroke, TextStyle, vec2};
use versine_lang::TokenClass;

pub const TEXT: Color32 = Color32::from_rgb(0xdc, 0xe0, 0xe8);
pub const DIM: Color32 = Color32::from_rgb(0x98, 0xa1, 0xb2);
pub const FAINT: Color32 = Color32::from_rgb(0x62, 0x6b, 0x7c);
pub const ACCENT: Color32 = Color32::from_rgb(0x6c, 0xb6, 0xf0);
pub const ERROR: Color32 = Color32::from_rgb(0xff, 0x7b, 0x86);
pub const WARNING: Color32 = Color32::from_rgb(0xf0, 0xc0, 0x60);
/// Of the left and the right side of a split view.
pub const SIDES: [Color32; 2] = [ACCENT, Color32::from_rgb(0xf2, 0xa6, 0x48)];
/// The colours that lines are given in turn, which are the engine's for plots that name none.
pub const PLOTS: [[u8; 3]; 6] = versine_engine::internal::PALETTE;
pub const WELL: Color32 = Color32::from_rgb(0x13, 0x16, 0x1c);
pub const LINE: Color32 = Color32::from_rgb(0x32, 0x38, 0x45);
pub const PANEL: Color32 = Color32::from_rgb(0x20, 0x24, 0x2d);
const PAGE: Color32 = Color32::from_rgb(0x1a, 0x1e, 0x26);

pub fn apply(egui: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    // The monospace font has the arrows and mathematical signs that the other lacks.
    let monospace = fonts
        .families
        .get(&FontFamily::Monospace)
        .and_then(|names| names.first())
        .cloned();
    fonts
        .families
        .entry(FontFamily::Proportional)
        .or_default()
        .extend(monospace);
    egui.set_fonts(fonts);
    // On a slow device a click can span a long frame.
    egui.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
    egui.set_theme(egui::Theme::Dark);
    egui.global_style_mut(|style| {
        style.text_styles.extend([
            (TextStyle::Small, FontId::proportional(11.5)),
            (TextStyle::Body, FontId::proportional(13.5)),
            (TextStyle::Button, FontId::proportional(13.5)),
            (TextStyle::Heading, FontId::proportional(18.0)),
            (TextStyle::Monospace, FontId::monospace(12.5)),
        ]);
        style.animation_time = 0.0;
        style.scroll_animation = egui::style::ScrollAnimation::none();
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(6.0, 5.0);
        style.spacing.button_padding = vec2(7.0, 2.5);
        style.spacing.interact_size = vec2(40.0, 22.0);
        style.spacing.slider_rail_height = 4.0;
        style.spacing.scroll.foreground_color = false;
        style.spacing.combo_height = 440.0;

        let visuals = &mut style.visuals;
        // A blinking cursor would keep an idle window drawing.
        visuals.text_cursor.blink = false;
        visuals.text_cursor.stroke = Stroke::new(1.5, ACCENT);
        (
            visuals.panel_fill,
            visuals.window_fill,
            visuals.extreme_bg_color,
        ) = (PANEL, PANEL, WELL);
        (
            visuals.error_fg_color,
            visuals.warn_fg_color,
            visuals.weak_text_color,
        ) = (ERROR, WARNING, Some(DIM));
        visuals.window_stroke = Stroke::new(1.0, LINE);
        visuals.selection.bg_fill = Color32::from_rgb(0x2f, 0x5d, 0x88);
        visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
        visuals.slider_trailing_fill = true;
        visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.5 };
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, LINE);
        widgets.noninteractive.fg_stroke.color = TEXT;
        let fills = [
            (&mut widgets.inactive, Color32::from_rgb(0x31, 0x37, 0x44)),
            (&mut widgets.open, Color32::from_rgb(0x3c, 0x44, 0x54)),
            (&mut widgets.hovered, Color32::from_rgb(0x42, 0x4b, 0x5d)),
            (&mut widgets.active, Color32::from_rgb(0x4c, 0x57, 0x6c)),
        ];
        for (widget, fill) in fills {
            (widget.bg_fill, widget.weak_bg_fill) = (fill, fill);
            (widget.fg_stroke.color, widget.bg_stroke.color) = (TEXT, fill);
            widget.corner_radius = CornerRadius::same(4);
        }
    });
}

pub fn bar() -> Frame {
    Frame::new()
        .fill(PANEL)
        .inner_margin(Margin::symmetric(10, 5))
}

pub fn panel() -> Frame {
    Frame::new().fill(PANEL).inner_margin(Margin {
        left: 12,
        right: 0,
        top: 8,
        bottom: 0,
    })
}

pub fn editor() -> Frame {
    Frame::new().fill(PAGE)
}

/// For what floats over the scene.
pub fn card() -> Frame {
    let frame = Frame::new()
        .fill(PANEL.gamma_multiply(0.94))
        .stroke(Stroke::new(1.0, LINE));
    frame
        .corner_radius(6)
        .inner_margin(Margin::symmetric(10, 7))
}

pub fn dialog() -> Frame {
    card().fill(PANEL).corner_radius(8).inner_margin(20)
}

pub fn token_color(class: TokenClass) -> Color32 {
    match class {
        TokenClass::Keyword => Color32::from_rgb(0xc7, 0x9b, 0xf2),
        TokenClass::Type => Color32::from_rgb(0x5f, 0xc9, 0xc0),
        TokenClass::Builtin => ACCENT,
        TokenClass::Name => TEXT,
        TokenClass::Number => Color32::from_rgb(0xf2, 0xb0, 0x6a),
        TokenClass::Text => Color32::from_rgb(0x9c, 0xd0, 0x84),
        TokenClass::Comment => Color32::from_rgb(0x7c, 0x87, 0x99),
        TokenClass::Operator | TokenClass::Punctuation => Color32::from_rgb(0xa8, 0xb2, 0xc4),
        TokenClass::Invalid => ERROR,
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn letters_under(path: &Path) -> String {
        match std::fs::read_dir(path) {
            Ok(entries) => entries
                .map(|entry| letters_under(&entry.unwrap().path()))
                .collect(),
            Err(_) => std::fs::read_to_string(path)
                .unwrap()
                .replace(|letter: char| letter.is_ascii(), ""),
        }
    }

    #[test]
    fn the_fonts_have_every_letter_that_the_window_uses() {
        let mut letters = letters_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src/window"));
        assert!(!letters.is_empty());
        letters.extend(crate::gallery::SCENES.iter().map(|scene| scene.title));
        let egui = egui::Context::default();
        apply(&egui);
        let output = egui.run_ui(egui::RawInput::default(), |ui| {
            ui.fonts_mut(|view| {
                let mut font = view.fonts.font(&FontFamily::Proportional);
                letters.retain(|letter| !font.characters().contains_key(&letter));
            });
        });
        output.drop_without_applying_deltas();
        assert_eq!(letters, "");
    }
}

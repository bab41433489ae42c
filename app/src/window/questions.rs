//! The questions that are asked before anything is lost.

use std::collections::BTreeSet;

use super::document::Document;
use super::{theme, trace};

#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Save,
    SaveAs,
    Discard,
    Cancel,
}

pub fn about_unsaved(egui: &egui::Context, documents: &[Document]) -> Option<Answer> {
    let unsaved = documents.iter().filter(|document| document.is_unsaved());
    let names: Vec<&str> = unsaved.map(|document| document.name.as_str()).collect();
    let text = format!(
        "The changes to {} will be lost otherwise.",
        names.join(", ")
    );
    let answers = [
        ("Save", Answer::Save),
        ("Discard", Answer::Discard),
        ("Cancel", Answer::Cancel),
    ];
    ask(egui, "unsaved", ["Save your changes?", &text], answers)
}

pub fn about_losses(egui: &egui::Context, name: &str, losses: &BTreeSet<String>) -> Option<Answer> {
    let list: String = losses.iter().map(|loss| format!("\n  •  {loss}")).collect();
    let text = format!("The saved file will lack some of what {name} holds:\n{list}");
    let answers = [
        ("Save", Answer::Save),
        ("Save as…", Answer::SaveAs),
        ("Cancel", Answer::Cancel),
    ];
    ask(egui, "losses", ["Save only the splines?", &text], answers)
}

fn ask(
    egui: &egui::Context,
    name: &str,
    [title, text]: [&str; 2],
    answers: [(&str, Answer); 3],
) -> Option<Answer> {
    let modal = egui::Modal::new(egui::Id::new(name)).frame(theme::dialog());
    let modal = modal.show(egui, |ui| {
        ui.set_width(340.0);
        ui.heading(title);
        ui.label(text);
        ui.add_space(10.0);
        let mut answer = None;
        ui.horizontal(|ui| {
            for (label, meaning) in answers {
                let button = egui::Button::new(label).selected(meaning == Answer::Save);
                let button = ui.add(button.min_size(egui::vec2(84.0, 26.0)));
                let label = label.trim_end_matches('…').to_lowercase().replace(' ', "-");
                trace::widget(ui, &format!("{name}:{label}"), button.rect);
                answer = answer.or(button.clicked().then_some(meaning));
            }
        });
        answer
    });
    let dismissed = modal.should_close();
    modal.inner.or(dismissed.then_some(Answer::Cancel))
}

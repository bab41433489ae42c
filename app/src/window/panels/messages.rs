//! What the user has to be told: passing news, and banners over the scene.

use std::time::{Duration, Instant};

use anyhow::Result;
use egui::{Align2, Area, Color32, Id, Ui, vec2};

use super::widgets::{PROGRESS_INTERVAL, capitalized, progress_bar};
use crate::window::commands::Command;
use crate::window::document::Disk;
use crate::window::sources::Sources;
use crate::window::view_state::ViewState;
use crate::window::{theme, trace};

const NEWS_TIME: Duration = Duration::from_secs(4);
const MOST_WARNINGS: usize = 6;

#[derive(Default)]
pub struct Messages {
    /// For each plot of a list: the name that it was given, and the line that the user knows it by.
    pub plot_names: Vec<(String, String)>,
    news: Option<(String, Instant)>,
    /// Stays until it is dismissed, or something has worked since.
    failure: Option<String>,
    changed: bool,
}

/// A button's label, with what it does.
type Choices<'a> = &'a [(&'a str, Command)];

impl Messages {
    pub fn report(&mut self, outcome: Result<Option<String>>) {
        match outcome {
            Ok(None) => return,
            Ok(Some(news)) => {
                (self.news, self.failure) = (Some((news, Instant::now() + NEWS_TIME)), None)
            }
            Err(error) => self.failure = Some(format!("{error:#}")),
        }
        self.changed = true;
    }

    /// Whether anything was reported since the last call.
    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }

    pub fn news(&self, egui: &egui::Context) -> Option<&str> {
        let (news, end) = self.news.as_ref()?;
        egui.request_repaint_after(end.checked_duration_since(Instant::now())?);
        Some(news)
    }

    pub fn banners(
        &mut self,
        ui: &Ui,
        sources: &mut Sources,
        export_warnings: &mut Vec<String>,
        state: &ViewState,
        shows_source: bool,
        asked: &mut Vec<Command>,
    ) {
        let view = ui.max_rect();
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            ui.painter()
                .rect_filled(view, 0.0, Color32::from_black_alpha(170));
            ui.painter().text(
                view.center(),
                Align2::CENTER_CENTER,
                "Drop to open",
                egui::FontId::proportional(24.0),
                theme::TEXT,
            );
        }
        let (mut top, width) = (
            view.center_top() + vec2(0.0, if state.split.is_some() { 66.0 } else { 10.0 }),
            view.width(),
        );
        progress(ui, sources);
        let mut count = 0;
        let mut show = |name: &str, color: Color32, text: &str, labels: &[&str]| {
            count += 1;
            let area = Area::new(Id::new(("banner", name, count)))
                .pivot(Align2::CENTER_TOP)
                .fixed_pos(top)
                .fade_in(false);
            let area = area
                .interactable(!labels.is_empty())
                .show(ui.ctx(), |ui| banner(ui, name, color, text, labels, width));
            top.y = area.response.rect.bottom() + 6.0;
            area.inner
        };
        if let Some(failure) = &self.failure
            && show("failure", theme::ERROR, failure, &["Dismiss"]).is_some()
        {
            self.failure = None;
        }
        let text = format!("Of the export: {}", export_warnings.join("; "));
        if !export_warnings.is_empty()
            && show("export-warnings", theme::WARNING, &text, &["Dismiss"]).is_some()
        {
            export_warnings.clear();
        }
        for (document, verdict) in sources.documents.iter().zip(&mut sources.verdicts) {
            if let Some(failure) = verdict.failure.as_ref().filter(|_| !document.is_source()) {
                show("unread", theme::ERROR, failure, &[]);
            }
            if !verdict.warnings.is_empty()
                && show(
                    "warnings",
                    theme::WARNING,
                    &listed(&verdict.warnings),
                    &["Dismiss"],
                )
                .is_some()
            {
                verdict.warnings.clear();
            }
        }
        let earlier = asked.len();
        let mut offer = |name: &str, color: Color32, text: &str, choices: Choices<'_>| {
            let labels: Vec<&str> = choices.iter().map(|(label, _)| *label).collect();
            asked.extend(show(name, color, text, &labels).map(|index| choices[index].1));
        };
        if let Some(orphan) = &sources.orphan {
            let names: Vec<&str> = orphan
                .documents
                .iter()
                .map(|document| document.name.as_str())
                .collect();
            let text = format!(
                "Versine stopped with unsaved changes to {}.",
                names.join(", ")
            );
            offer(
                "recovery",
                theme::TEXT,
                &text,
                &[
                    ("Restore", Command::Restore),
                    ("Discard", Command::DiscardOrphan),
                ],
            );
        }
        // Data has no tab to choose it by, so the document in trouble is looked for.
        let mut places = [sources.active]
            .into_iter()
            .chain(0..sources.documents.len());
        let troubled = places
            .find(|&index| sources.documents[index].disk != Disk::Unchanged)
            .unwrap_or(0);
        let document = &sources.documents[troubled];
        match document.disk {
            Disk::Conflict(_) => {
                let text = format!(
                    "The file {} changed on disk, and you have unsaved changes here.",
                    document.name
                );
                let choices = [
                    ("Save mine as…", Command::SaveAs),
                    ("Overwrite the file", Command::Overwrite),
                    ("Load the file", Command::Reload),
                ];
                offer("conflict", theme::WARNING, &text, &choices);
            }
            Disk::Missing if !document.can_be_saved() => {
                let text = format!("The file {} is no longer on disk.", document.name);
                offer("missing", theme::WARNING, &text, &[]);
            }
            Disk::Missing => offer(
                "missing",
                theme::WARNING,
                &format!("The file {} is no longer on disk.", document.name),
                &[("Save it again", Command::Save)],
            ),
            Disk::Unchanged => {}
        }
        if sources.has_errors() && !shows_source {
            offer(
                "source",
                theme::ERROR,
                "The source has errors.",
                &[("Show the source", Command::ShowSource)],
            );
        }
        if let Some(error) = &state.error {
            offer("picture", theme::ERROR, error, &[]);
        }
        let notices = notices(state, &self.plot_names);
        if !notices.is_empty() {
            offer("notices", theme::WARNING, &notices.join("\n"), &[]);
        }
        if asked.len() > earlier && sources.documents[troubled].disk != Disk::Unchanged {
            sources.active = troubled;
        }
    }
}

/// Those of the pictures, in the window's terms. The status bar has the one on the scale.
fn notices(state: &ViewState, plot_names: &[(String, String)]) -> Vec<String> {
    let mut notices = Vec::new();
    let all = state.pictures.iter().flat_map(|own| &own.stats.notices);
    for notice in all.filter(|own| !own.contains("`--scale equal`")) {
        let mut notice = notice
            .replace("leave out `--eye` and `--target` to fit", "Home fits")
            .replace(
                "`--scale auto`",
                "an automatic scale, in the Appearance tab,",
            );
        let named = plot_names
            .iter()
            .map(|(name, line)| (format!("`{name}`"), line));
        if let Some((name, line)) = named.into_iter().find(|(name, _)| notice.contains(name)) {
            notice = notice.replace(&name, &format!("`{line}`"));
        }
        let notice = capitalized(&notice);
        if !notices.contains(&notice) {
            notices.push(notice);
        }
    }
    notices
}

/// The first few, since a banner must leave the scene in sight.
fn listed(warnings: &[String]) -> String {
    let (first, rest) = warnings.split_at(warnings.len().min(MOST_WARNINGS));
    match rest.len() {
        0 => first.join("\n"),
        more => format!(
            "{}\nand {more} more, which `versine info` lists",
            first.join("\n")
        ),
    }
}

/// A bar for each file that takes a while to read.
fn progress(ui: &Ui, sources: &Sources) {
    let both = sources.documents.iter().zip(&sources.verdicts);
    let mut reading: Vec<_> = both
        .filter_map(|(document, verdict)| Some((&document.name, verdict.progress()?)))
        .collect();
    if !reading.is_empty() {
        ui.request_repaint_after(PROGRESS_INTERVAL);
    }
    reading.retain(|(_, (time, _))| *time >= PROGRESS_INTERVAL);
    if reading.is_empty() {
        return;
    }
    let area = Area::new(Id::new("reading"))
        .pivot(Align2::CENTER_CENTER)
        .interactable(false);
    area.fixed_pos(ui.max_rect().center()).show(ui.ctx(), |ui| {
        let card = theme::card().show(ui, |ui| {
            ui.set_width(260.0);
            for (name, (time, share)) in reading {
                ui.add(egui::Label::new(format!("Reading {name}")).truncate());
                progress_bar(ui, share, time);
            }
        });
        trace::widget(ui, "reading", card.response.rect);
    });
}

/// Returns the index of the button that was clicked.
fn banner(
    ui: &mut Ui,
    name: &str,
    color: Color32,
    text: &str,
    labels: &[&str],
    width: f32,
) -> Option<usize> {
    ui.set_max_width((width - 20.0).clamp(120.0, 560.0));
    let mut clicked = None;
    let card = theme::card()
        .stroke((1.0, color.gamma_multiply(0.45)))
        .show(ui, |ui| {
            ui.add(egui::Label::new(egui::RichText::new(capitalized(text)).color(color)).wrap());
            if !labels.is_empty() {
                ui.horizontal(|ui| {
                    for (index, label) in labels.iter().enumerate() {
                        let button = ui.button(*label);
                        trace::widget(ui, &format!("{name}:{index}"), button.rect);
                        clicked = clicked.or(button.clicked().then_some(index));
                    }
                });
            }
        });
    trace::widget(ui, name, card.response.rect);
    clicked
}

//! Opening, saving and closing, with the questions that they raise.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use egui_file_dialog::{DialogState, FileDialog};
use versine_engine::{DeviceOptions, Renderer, Scene, Settings};
use versine_tools::{report_on_view, write_atomically};

use super::document::{Disk, Document};
use super::exporter::{Export, Exporter};
use super::open_dialog::OpenDialog;
use super::questions::Answer;
use super::sources::Sources;
use super::view_state::ViewState;
use super::worker::{Wake, Worker};
use super::{questions, spline_file, trace};

/// Something that closes the open documents.
pub enum Departure {
    Open(Vec<Document>),
    Restore,
    Quit,
}

/// What a file name is asked for.
enum Purpose {
    SaveSource,
    Draw(Drawing),
    Export(Box<Export>),
}

enum Dialog {
    Open(OpenDialog),
    Save(FileDialog, Purpose),
}

/// A file that a renderer of its own makes of the view.
enum Drawing {
    Picture(Scene, Box<Settings>),
    /// With its title, and the settings of each side.
    Report(String, Scene, Vec<Settings>),
}

pub struct Files {
    pub has_quit: bool,
    pub exporter: Exporter,
    /// Waits until no document is unsaved, or the user gives them up.
    departure: Option<Departure>,
    dialog: Option<Dialog>,
    had_dialog: bool,
    /// A save that waits for leave to drop these things.
    lossy_save: Option<(PathBuf, BTreeSet<String>)>,
    /// Where the last dialog ended.
    folder: Option<PathBuf>,
    photographer: Worker<(Drawing, PathBuf), ()>,
}

impl Files {
    pub fn new(device: DeviceOptions, wake: &Wake) -> Result<Self> {
        let exporter = Exporter::new(device.clone(), wake)?;
        // The renderer of `versine render`, so that a screenshot keeps a transparent background.
        let photograph = move |(drawing, path): &(Drawing, PathBuf)| {
            let mut renderer = Renderer::new(&device)?;
            match drawing {
                Drawing::Picture(scene, settings) => {
                    let (image, _) = renderer.render(scene, settings)?;
                    write_atomically(path, |writer| image.write_png(writer))?;
                }
                Drawing::Report(title, scene, sides) => {
                    let page = report_on_view(&mut renderer, title, scene, sides)?;
                    write_atomically(path, |writer| writer.write_all(page.as_bytes()))?;
                }
            }
            Ok(renderer.close()?)
        };
        let photographer = Worker::spawn("screenshot", wake, photograph)?;
        Ok(Self {
            has_quit: false,
            exporter,
            departure: None,
            dialog: None,
            had_dialog: false,
            lossy_save: None,
            folder: None,
            photographer,
        })
    }

    /// Whether a dialog has the keyboard.
    pub fn is_asking(&self) -> bool {
        self.dialog.is_some() || self.departure.is_some() || self.lossy_save.is_some()
    }

    /// Happens in [`Self::run`], after asking about unsaved text.
    pub fn depart(&mut self, departure: Departure) {
        (self.departure, self.dialog, self.lossy_save) = (Some(departure), None, None);
    }

    pub fn open(&mut self, paths: &[PathBuf]) -> Result<()> {
        self.depart(Departure::Open(
            paths
                .iter()
                .map(|path| Document::open(path))
                .collect::<Result<_>>()?,
        ));
        Ok(())
    }

    pub fn ask_to_open(&mut self, near: &Document) {
        self.dialog = Some(Dialog::Open(OpenDialog::new(self.new_dialog("Open", near))));
    }

    pub fn ask_to_save(&mut self, document: &Document) {
        let fits = |model| spline_file::text_for(model, Path::new(&document.name)).is_ok();
        let name = match document.splines() {
            Some(model) if !fits(model) => format!("{}.obj", stem(document)),
            None if document.path.is_none() => format!("{}.surf", stem(document)),
            _ => document.name.clone(),
        };
        let title = if document.is_source() {
            "Save the source"
        } else {
            "Save the splines as .obj or .bpt"
        };
        self.ask_for_name(title, document, &name, Purpose::SaveSource);
    }

    pub fn ask_to_save_picture(&mut self, document: &Document, scene: Scene, settings: Settings) {
        let purpose = Purpose::Draw(Drawing::Picture(scene, Box::new(settings)));
        let name = format!("{}.png", stem(document));
        self.ask_for_name("Save a screenshot", document, &name, purpose);
    }

    pub fn ask_to_save_report(&mut self, document: &Document, scene: Scene, sides: Vec<Settings>) {
        let purpose = Purpose::Draw(Drawing::Report(document.name.clone(), scene, sides));
        let name = format!("{}.html", stem(document));
        self.ask_for_name("Write a report", document, &name, purpose);
    }

    pub fn ask_to_export(&mut self, document: &Document, export: Export) {
        let name = format!("{}.{}", stem(document), export.extension);
        self.ask_for_name("Export", document, &name, Purpose::Export(Box::new(export)));
    }

    fn ask_for_name(&mut self, title: &str, near: &Document, name: &str, purpose: Purpose) {
        let mut dialog = self.new_dialog(title, near).default_file_name(name);
        dialog.save_file();
        self.dialog = Some(Dialog::Save(dialog, purpose));
    }

    /// Saves to the document's file, unless it has none or that holds someone else's changes.
    pub fn save(&mut self, document: &mut Document, state: &ViewState) -> Result<Option<String>> {
        document.check_disk()?;
        match document
            .path
            .clone()
            .filter(|_| !matches!(document.disk, Disk::Conflict(_)))
            .filter(|path| document.is_source() || spline_file::format_of(path).is_some())
        {
            Some(path) => self.save_to(document, &path, state),
            None => {
                self.ask_to_save(document);
                Ok(None)
            }
        }
    }

    /// Saves, unless that would drop something and so has to be asked about.
    pub fn save_to(
        &mut self,
        document: &mut Document,
        path: &Path,
        state: &ViewState,
    ) -> Result<Option<String>> {
        state.store_in_list(document);
        let losses = spline_file::losses(document, path)?;
        if losses.is_empty() {
            return write(document, path);
        }
        self.lossy_save = Some((path.to_owned(), losses));
        Ok(None)
    }

    /// Shows any dialog and acts on its answer. Returns news for the user.
    pub fn run(
        &mut self,
        egui: &egui::Context,
        sources: &mut Sources,
        state: &ViewState,
    ) -> Result<Option<String>> {
        if let Some(((_, path), saved)) = self.photographer.answer() {
            egui.request_repaint();
            return saved.map(|()| Some(format!("Saved {}", path.display())));
        }
        // The click that asks for a dialog would take the keyboard from it in the same run.
        if !std::mem::replace(&mut self.had_dialog, self.dialog.is_some()) && self.had_dialog {
            egui.request_repaint();
            return Ok(None);
        }
        let outcome = if self.dialog.is_some() {
            self.run_dialog(egui, sources, state)
        } else if self.lossy_save.is_some() {
            self.run_lossy_save(egui, sources.current())
        } else {
            self.run_departure(egui, sources, state)
        };
        // After a failed save the text has to stay open.
        outcome.inspect_err(|_| self.departure = None)
    }

    fn run_dialog(
        &mut self,
        egui: &egui::Context,
        sources: &mut Sources,
        state: &ViewState,
    ) -> Result<Option<String>> {
        let Some(mut dialog) = self.dialog.take() else {
            return Ok(None);
        };
        let answer = match &mut dialog {
            Dialog::Open(dialog) => dialog.update(egui),
            Dialog::Save(dialog, _) => dialog.update(egui).state().clone(),
        };
        let paths = match answer {
            DialogState::Open => {
                let typing = if egui.text_edit_focused() {
                    "typing"
                } else {
                    "open"
                };
                trace::event(format_args!("dialog {typing}"));
                self.dialog = Some(dialog);
                return Ok(None);
            }
            DialogState::Picked(path) => vec![path],
            DialogState::PickedMultiple(paths) => paths,
            _ => Vec::new(),
        };
        egui.request_repaint();
        let Some(first) = paths.first() else {
            self.departure = None;
            return Ok(None);
        };
        self.folder = first
            .parent()
            .filter(|own| own.is_dir())
            .map(Path::to_owned);
        match dialog {
            Dialog::Open(_) => self.open(&paths)?,
            Dialog::Save(_, Purpose::SaveSource) => {
                return self.save_to(sources.current(), first, state);
            }
            Dialog::Save(_, Purpose::Export(export)) => {
                ensure_closed(first, &sources.documents)?;
                self.exporter.start(*export, first)?;
            }
            Dialog::Save(_, Purpose::Draw(drawing)) => {
                ensure_closed(first, &sources.documents)?;
                let news = matches!(drawing, Drawing::Report(..))
                    .then(|| "Timing for the report. Leave the view still meanwhile".to_owned());
                self.photographer.ask((drawing, first.clone()));
                return Ok(news);
            }
        }
        Ok(None)
    }

    fn run_lossy_save(
        &mut self,
        egui: &egui::Context,
        document: &mut Document,
    ) -> Result<Option<String>> {
        let Some((path, losses)) = self.lossy_save.take() else {
            return Ok(None);
        };
        let Some(answer) = questions::about_losses(egui, &document.name, &losses) else {
            self.lossy_save = Some((path, losses));
            return Ok(None);
        };
        egui.request_repaint();
        match answer {
            Answer::Save => return write(document, &path),
            Answer::SaveAs => self.ask_to_save(document),
            _ => self.departure = None,
        }
        Ok(None)
    }

    fn run_departure(
        &mut self,
        egui: &egui::Context,
        sources: &mut Sources,
        state: &ViewState,
    ) -> Result<Option<String>> {
        let Some(departure) = self.departure.take() else {
            return Ok(None);
        };
        if let Some(unsaved) = sources.documents.iter().position(Document::is_unsaved) {
            sources.active = unsaved;
            match questions::about_unsaved(egui, &sources.documents) {
                Some(Answer::Discard) => {}
                Some(Answer::Cancel) => return Ok(None),
                answer => {
                    self.departure = Some(departure);
                    return if answer.is_some() {
                        egui.request_repaint();
                        self.save(sources.current(), state)
                    } else {
                        Ok(None)
                    };
                }
            }
        }
        egui.request_repaint();
        match departure {
            Departure::Open(documents) => sources.replace(documents),
            Departure::Restore => sources.restore()?,
            Departure::Quit => self.has_quit = true,
        }
        Ok(None)
    }

    fn new_dialog(&self, title: &str, near: &Document) -> FileDialog {
        let dialog = FileDialog::new()
            .title(title)
            .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
            .show_pinned_folders(false);
        match self
            .folder
            .as_deref()
            .or_else(|| near.path.as_deref()?.parent())
        {
            Some(folder) => dialog.initial_directory(folder.to_owned()),
            None => dialog,
        }
    }
}

/// An output must not replace an input.
fn ensure_closed(path: &Path, documents: &[Document]) -> Result<()> {
    let resolved = path.canonicalize().ok();
    let is_open = resolved.is_some() && documents.iter().any(|own| own.path == resolved);
    anyhow::ensure!(!is_open, "{} is open; choose another name", path.display());
    Ok(())
}

fn write(document: &mut Document, path: &Path) -> Result<Option<String>> {
    document.save_as(path)?;
    Ok(Some(format!("Saved {}", document.name)))
}

/// The document's name, fit to start a file's.
fn stem(document: &Document) -> String {
    let name = document
        .name
        .strip_prefix("gallery:")
        .unwrap_or(&document.name);
    Path::new(name)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

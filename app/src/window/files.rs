//! Opening, saving and closing, with the questions that they raise.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use egui_file_dialog::{DialogState, FileDialog};
use versine_engine::{DeviceOptions, Renderer, Scene, Settings};
use versine_tools::{report_on_view, write_atomically};

use super::document::{Disk, Document};
use super::questions::Answer;
use super::sources::Sources;
use super::worker::{Wake, Worker};
use super::{questions, spline_file, trace};

/// Something that closes the open documents.
pub enum Departure {
    Open(Vec<Document>),
    Restore,
    Quit,
}

/// What the file dialog is open for.
enum Purpose {
    Open,
    SaveSource,
    Draw(Drawing),
}

/// A file that a renderer of its own makes of the view.
enum Drawing {
    Picture(Scene, Box<Settings>),
    /// With its title, and the settings of each side.
    Report(String, Scene, Vec<Settings>),
}

pub struct Files {
    pub has_quit: bool,
    /// Waits until no document is unsaved, or the user gives them up.
    departure: Option<Departure>,
    dialog: Option<(FileDialog, Purpose)>,
    /// A save that waits for leave to drop these things.
    lossy_save: Option<(PathBuf, BTreeSet<String>)>,
    /// Where the last dialog ended.
    folder: Option<PathBuf>,
    photographer: Worker<(Drawing, PathBuf), ()>,
}

impl Files {
    pub fn new(device: DeviceOptions, wake: &Wake) -> Result<Self> {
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
            departure: None,
            dialog: None,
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
        // Data is told by its content too, so no filter is on at first.
        let is_source = |path: &Path| {
            let extension = path.extension().unwrap_or_default();
            (Scene::SOURCE_EXTENSIONS.iter()).any(|own| extension.eq_ignore_ascii_case(own))
        };
        let mut dialog = self
            .new_dialog("Open", near)
            .add_file_filter("Sources", egui_file_dialog::Filter::new(is_source));
        dialog.pick_multiple();
        self.dialog = Some((dialog, Purpose::Open));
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
        let mut dialog = self.new_dialog(title, document).default_file_name(&name);
        dialog.save_file();
        self.dialog = Some((dialog, Purpose::SaveSource));
    }

    pub fn ask_to_save_picture(&mut self, document: &Document, scene: Scene, settings: Settings) {
        let mut dialog = self
            .new_dialog("Save a screenshot", document)
            .default_file_name(&format!("{}.png", stem(document)));
        dialog.save_file();
        self.dialog = Some((
            dialog,
            Purpose::Draw(Drawing::Picture(scene, Box::new(settings))),
        ));
    }

    pub fn ask_to_save_report(&mut self, document: &Document, scene: Scene, sides: Vec<Settings>) {
        let mut dialog = self
            .new_dialog("Write a report", document)
            .default_file_name(&format!("{}.html", stem(document)));
        dialog.save_file();
        self.dialog = Some((
            dialog,
            Purpose::Draw(Drawing::Report(document.name.clone(), scene, sides)),
        ));
    }

    /// Saves to the document's file, unless it has none or that holds someone else's changes.
    pub fn save(&mut self, document: &mut Document) -> Result<Option<String>> {
        document.check_disk()?;
        match document
            .path
            .clone()
            .filter(|_| !matches!(document.disk, Disk::Conflict(_)))
            .filter(|path| document.is_source() || spline_file::format_of(path).is_some())
        {
            Some(path) => self.save_to(document, &path),
            None => {
                self.ask_to_save(document);
                Ok(None)
            }
        }
    }

    /// Saves, unless that would drop something and so has to be asked about.
    pub fn save_to(&mut self, document: &mut Document, path: &Path) -> Result<Option<String>> {
        let losses = spline_file::losses(document, path)?;
        if losses.is_empty() {
            return write(document, path);
        }
        self.lossy_save = Some((path.to_owned(), losses));
        Ok(None)
    }

    /// Shows any dialog and acts on its answer. Returns news for the user.
    pub fn run(&mut self, egui: &egui::Context, sources: &mut Sources) -> Result<Option<String>> {
        if let Some(((_, path), saved)) = self.photographer.answer() {
            egui.request_repaint();
            return saved.map(|()| Some(format!("Saved {}", path.display())));
        }
        let outcome = if self.dialog.is_some() {
            self.run_dialog(egui, sources)
        } else if self.lossy_save.is_some() {
            self.run_lossy_save(egui, sources.current())
        } else {
            self.run_departure(egui, sources)
        };
        // After a failed save the text has to stay open.
        outcome.inspect_err(|_| self.departure = None)
    }

    fn run_dialog(
        &mut self,
        egui: &egui::Context,
        sources: &mut Sources,
    ) -> Result<Option<String>> {
        let Some((mut dialog, purpose)) = self.dialog.take() else {
            return Ok(None);
        };
        let paths = match dialog.update(egui).state().clone() {
            DialogState::Open => {
                let typing = if egui.text_edit_focused() {
                    "typing"
                } else {
                    "open"
                };
                trace::event(format_args!("dialog {typing}"));
                self.dialog = Some((dialog, purpose));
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
        self.folder = first.parent().map(Path::to_owned);
        match purpose {
            Purpose::Open => self.open(&paths)?,
            Purpose::SaveSource => return self.save_to(sources.current(), first),
            Purpose::Draw(drawing) => {
                let is_open = sources.documents.iter().any(|document| {
                    document.path.is_some() && document.path == first.canonicalize().ok()
                });
                anyhow::ensure!(!is_open, "{} is open; choose another name", first.display());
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
                        self.save(sources.current())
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

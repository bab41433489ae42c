//! Keeps the list of formulas, its document and the view in step.

use super::Viewer;
use crate::window::document::Document;
use crate::window::files::Departure;
use crate::window::formulas::List;

/// In letters, of a line that a message quotes.
const LONGEST_NAME: usize = 40;

impl Viewer {
    pub(super) fn follow_list(&mut self) {
        let (opening, documents) = (self.sources.opening, &self.sources.documents);
        self.formulas.follow(opening, documents);
        if std::mem::replace(&mut self.followed_opening, opening) == opening {
            return;
        }
        self.editor.shows_source = false;
        // The bar keeps the line that starts a list until then, since the user may cancel.
        if let Some(source) = self.awaited_list.take()
            && documents.iter().any(|document| document.text == source)
        {
            self.formula.clear();
            self.show_list();
        }
    }

    /// Whether the panel on the left is on the lines of a list.
    pub(super) fn shows_list(&self) -> bool {
        let list = self.formulas.document();
        !self.editor.shows_source && list.is_some() && list == self.sources.in_editor()
    }

    /// While a line has a mistake that is still being typed, the last good scene stays up.
    pub(super) fn is_mid_edit(&mut self) -> bool {
        let line = self.list_panel.focused_line().zip(self.formulas.list());
        let reading = line.and_then(|(index, list)| list.readings().get(index));
        reading.is_some_and(Result::is_err) && self.queued.is_empty() && !self.files.is_asking()
    }

    pub(super) fn write_list(&mut self) {
        // A command may have changed the text, and that must not be written over.
        self.follow_list();
        if let Some(change) = self.formulas.write(&mut self.sources.documents) {
            self.state.expect_list(&change);
            self.sources.active = self.formulas.document().unwrap_or(self.sources.active);
        }
    }

    /// Adds what the formula bar holds to the list. Without one, it starts a list in place of the scene.
    pub(super) fn add_formulas(&mut self) {
        let (mut fresh, is_new) = (List::empty(), self.formulas.document().is_none());
        let list = self.formulas.list().unwrap_or(&mut fresh);
        let texts = self.formula.entered(list);
        if texts.is_empty() {
            return;
        }
        list.add(&texts);
        if is_new {
            let document = Document::of_list(fresh.source());
            self.awaited_list = Some(document.text.clone());
            self.files.depart(Departure::Open(vec![document]));
        } else {
            self.formula.clear();
            self.show_list();
        }
    }

    /// The name of each plot of the list, with the start of its line.
    pub(super) fn plot_names(&mut self) -> Vec<(String, String)> {
        let Some(list) = self.formulas.list() else {
            return Vec::new();
        };
        let scene = self.sources.verdicts[list.document].scene.iter();
        let plots: Vec<_> = scene.flat_map(|scene| scene.plots()).collect();
        let mut names = Vec::new();
        for (line, reading) in list.lines().iter().zip(list.readings()) {
            let own = reading
                .as_ref()
                .ok()
                .and_then(|own| plots.get(own.plots.clone()));
            let mut start: String = line.text.chars().take(LONGEST_NAME).collect();
            start.extend((start != line.text).then_some('…'));
            names.extend(
                own.into_iter()
                    .flatten()
                    .map(|plot| (plot.name().to_owned(), start.clone())),
            );
        }
        names
    }

    fn show_list(&mut self) {
        self.editor.shows_source = false;
        self.layout.open_editor();
        self.list_panel.scroll_to_end();
    }

    /// A list that is in no file comes back as it is now, and all else as it was saved.
    pub(super) fn note_last_scene(&mut self) {
        let mut documents = self.sources.documents.clone();
        let list = self.formulas.document().map(|index| &mut documents[index]);
        if let Some(list) = list.filter(|list| list.path.is_none()) {
            self.state.store_in_list(list);
            *list = Document::unnamed(&list.name, &list.text);
        }
        self.recent.note(&documents, true);
    }
}

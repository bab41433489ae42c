//! The list of typed lines. Its document is the truth: the list is read from that, and written back.

use versine_lang::{Diagnostics, Line, Reading, Translation, translate};

use super::document::Document;
use super::{list_source, theme};

const MOST_UNDO_STEPS: usize = 1000;

#[derive(Default)]
pub struct Formulas {
    /// Absent while no open source is a list.
    list: Option<List>,
    /// The opening and the texts that it was looked for in.
    seen: (u64, Vec<String>),
    /// The list before its source was edited by hand, which may be undone there.
    suspended: Option<List>,
}

pub struct List {
    /// Its place among the open documents.
    pub document: usize,
    lines: Vec<Line>,
    translation: Translation,
    kept_sliders: Vec<String>,
    /// The lines as the document has them.
    written: Vec<Line>,
    undo: Vec<Vec<Line>>,
    redo: Vec<Vec<Line>>,
    /// The widget whose edits make up the last step.
    step: Option<egui::Id>,
}

/// What writing the list has changed.
pub struct Change {
    /// Whether more has than colours and what is hidden.
    pub reshapes: bool,
    /// Whether a line was given another colour.
    pub recolors: bool,
    /// The arguments that were given another range.
    pub ranges: Vec<String>,
}

impl Formulas {
    pub fn list(&mut self) -> Option<&mut List> {
        self.list.as_mut()
    }

    /// The document that holds the list.
    pub fn document(&self) -> Option<usize> {
        self.list.as_ref().map(|list| list.document)
    }

    /// The document that held it until it was edited as a source.
    pub fn former_document(&self) -> Option<usize> {
        self.suspended.as_ref().map(|list| list.document)
    }

    /// Reads the list again if the documents were changed by anything else.
    pub fn follow(&mut self, opening: u64, documents: &[Document]) {
        let texts = documents.iter().map(|document| &document.text);
        if self.seen.0 == opening && texts.clone().eq(&self.seen.1) {
            return;
        }
        let earlier = self.list.take().or(self.suspended.take());
        let earlier = earlier.filter(|_| self.seen.0 == opening);
        self.seen = (opening, texts.cloned().collect());
        let mut sources = (documents.iter().enumerate()).filter(|(_, own)| own.is_source());
        self.list = sources.find_map(|(index, own)| List::read(index, &own.text));
        match (&mut self.list, earlier) {
            (Some(list), Some(earlier)) if list.document == earlier.document => {
                (list.undo, list.redo) = (earlier.undo, earlier.redo);
                if list.lines != earlier.lines {
                    list.undo.push(earlier.lines);
                    list.redo.clear();
                }
            }
            (None, earlier) => self.suspended = earlier,
            _ => {}
        }
    }

    /// Brings the document up to date with the list.
    pub fn write(&mut self, documents: &mut [Document]) -> Option<Change> {
        let list = self.list.as_mut().filter(|own| own.lines != own.written)?;
        let before = std::mem::replace(&mut list.written, list.lines.clone());
        let change = Change::between(&before, &list.lines);
        let text = &mut documents.get_mut(list.document)?.text;
        *text = list_source::with_views_of(text, &list.translation.source, &change.ranges);
        self.seen.1[list.document].clone_from(text);
        Some(change)
    }
}

impl Change {
    fn between(before: &[Line], after: &[Line]) -> Self {
        let shape = |line: &Line| (line.text.clone(), line.ranges.clone());
        let pairs = (before.iter().zip(after)).filter(|_| before.len() == after.len());
        let recolors =
            (pairs.clone()).any(|(old, new)| old.color.is_some() && old.color != new.color);
        let edited =
            pairs.flat_map(|(old, new)| new.ranges.iter().filter(|own| !old.ranges.contains(own)));
        Self {
            reshapes: !before.iter().map(shape).eq(after.iter().map(shape)),
            recolors,
            ranges: edited.map(|(name, _)| name.clone()).collect(),
        }
    }
}

impl List {
    /// One that is in no document yet.
    pub fn empty() -> Self {
        Self::new(0, Vec::new(), Vec::new())
    }

    fn read(document: usize, text: &str) -> Option<Self> {
        let lines = list_source::lines_in(text)?;
        Some(Self::new(document, lines, versine_lang::kept_sliders(text)))
    }

    fn new(document: usize, lines: Vec<Line>, kept_sliders: Vec<String>) -> Self {
        Self {
            document,
            translation: translate(&lines, &kept_sliders),
            written: lines.clone(),
            lines,
            kept_sliders,
            undo: Vec::new(),
            redo: Vec::new(),
            step: None,
        }
    }

    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// One for each line.
    pub fn readings(&self) -> &[Result<Reading, Diagnostics>] {
        &self.translation.readings
    }

    pub fn source(&self) -> &str {
        &self.translation.source
    }

    /// The mistake that `text` would have as the last line.
    pub fn mistake_in(&self, text: &str) -> Option<Diagnostics> {
        let lines = [self.lines.as_slice(), &[Line::new(text)]].concat();
        translate(&lines, &self.kept_sliders).readings.pop()?.err()
    }

    /// Appends lines, as one step.
    pub fn add(&mut self, texts: &[String]) {
        let added = texts.iter().map(|text| Line::new(text.trim()));
        self.edit(self.lines.iter().cloned().chain(added).collect(), None);
    }

    /// Edits by one `widget` make one step, until [`Self::end_step`].
    pub fn edit(&mut self, lines: Vec<Line>, widget: Option<egui::Id>) {
        if lines == self.lines {
            return;
        }
        let before = self.replace(lines);
        if widget.is_none() || widget != self.step {
            self.undo.push(before);
            let excess = self.undo.len().saturating_sub(MOST_UNDO_STEPS);
            self.undo.drain(..excess);
        }
        self.step = widget;
        self.redo.clear();
        self.give_colors();
    }

    /// Unless its widget is among those still in use.
    pub fn end_step(&mut self, in_use: [Option<egui::Id>; 2]) {
        self.step.take_if(|own| !in_use.contains(&Some(*own)));
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(lines) = self.undo.pop() {
            let undone = self.replace(lines);
            self.redo.push(undone);
        }
        self.step = None;
    }

    pub fn redo(&mut self) {
        if let Some(lines) = self.redo.pop() {
            let before = self.replace(lines);
            self.undo.push(before);
        }
        self.step = None;
    }

    fn replace(&mut self, lines: Vec<Line>) -> Vec<Line> {
        self.translation = translate(&lines, &self.kept_sliders);
        std::mem::replace(&mut self.lines, lines)
    }

    /// A plot without a colour gets one by its number, which would change as others come and go.
    fn give_colors(&mut self) {
        let mut lines = self.lines.clone();
        for (index, reading) in self.translation.readings.iter().enumerate() {
            let is_plain = reading.as_ref().is_ok_and(|own| {
                (lines[index].is_hidden || !own.plots.is_empty()) && !has_own_color(own)
            });
            if is_plain && lines[index].color.is_none() {
                let uses = |color: &[u8; 3]| {
                    let users = lines.iter().filter(|own| own.color == Some(*color));
                    users.count()
                };
                lines[index].color = theme::PLOTS.into_iter().min_by_key(uses);
            }
        }
        if lines != self.lines {
            self.replace(lines);
        }
    }
}

/// Unless they are given one, a field shows its magnitude, and a label suits the background.
pub fn has_own_color(reading: &Reading) -> bool {
    matches!(reading.kind, "vector field" | "label")
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Desk(Formulas, Vec<Document>);

    impl Desk {
        fn new() -> Self {
            Self(Formulas::default(), vec![Document::unnamed("list", "")])
        }

        /// Returns the lines that the document then holds.
        fn act(&mut self, action: impl FnOnce(&mut List)) -> Vec<Line> {
            self.0.follow(1, &self.1);
            action(self.0.list().unwrap());
            self.0.write(&mut self.1);
            list_source::lines_in(&self.1[0].text).unwrap()
        }

        fn add(&mut self, text: &str) -> Vec<Line> {
            self.act(|list| list.add(&[text.to_owned()]))
        }
    }

    #[test]
    fn typing_in_one_field_is_one_step_and_every_step_can_be_redone() {
        let mut desk = Desk::new();
        let added = desk.add("z = x");
        let field = Some(egui::Id::new("field"));
        let mut typed = added.clone();
        for text in ["z = x +", "z = x + y"] {
            typed[0].text = text.to_owned();
            assert_eq!(desk.act(|list| list.edit(typed.clone(), field)), typed);
        }
        assert_eq!(desk.act(|list| list.edit(Vec::new(), None)), []);
        let undone = [(); 4].map(|()| desk.act(List::undo));
        assert_eq!(undone, [typed.clone(), added.clone(), vec![], vec![]]);
        assert_eq!([(); 2].map(|()| desk.act(List::redo)), [added, typed]);
    }

    #[test]
    fn lines_keep_their_colours_and_a_new_one_takes_one_that_is_free() {
        let mut desk = Desk::new();
        desk.add("z = x");
        let both = desk.add("z = y");
        desk.act(|list| list.edit(both[1..].to_vec(), None));
        let colors: Vec<_> = desk.add("z = 1").iter().map(|own| own.color).collect();
        assert_eq!(colors, [both[1].color, both[0].color]);
        assert_ne!(colors[0], colors[1]);
    }

    #[test]
    fn an_edit_of_the_source_ends_the_list_until_it_is_taken_back() {
        let mut desk = Desk::new();
        desk.add("z = x");
        let text = desk.1[0].text.clone();
        desk.1[0].text += "plot mine;";
        desk.0.follow(1, &desk.1);
        assert!(desk.0.write(&mut desk.1).is_none());
        assert_eq!(
            (desk.0.document(), desk.0.former_document()),
            (None, Some(0))
        );
        desk.1[0].text = text;
        assert_eq!(desk.act(List::undo), []);
    }
}

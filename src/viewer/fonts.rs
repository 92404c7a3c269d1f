//! Finds a font among the system's for each character that the built-in fonts lack.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use ab_glyph::{Font, FontRef};
use egui::FontData;
use egui::epaint::text::{FallbackRequest, FontInsert, FontProvider};
use fontdb::{Database, FaceInfo};

use crate::threads::lock;

/// Nothing is read until a character is missing, so most runs never pay for this.
pub(super) struct SystemFonts {
    load: fn(&mut Database),
    /// The faces, the most fitting first.
    faces: OnceLock<(Database, Vec<fontdb::ID>)>,
    /// Those that have been read, since each family of text asks for itself.
    read: Mutex<HashMap<fontdb::ID, FontData>>,
}

impl SystemFonts {
    pub(super) fn new(load: fn(&mut Database)) -> Arc<Self> {
        Arc::new(Self { load, faces: OnceLock::new(), read: Mutex::default() })
    }
}

/// Upright, regular faces without serifs suit the window's own.
fn unfitness(face: &FaceInfo) -> impl Ord + use<> {
    let name = face.post_script_name.to_lowercase();
    let is_plain =
        ["sans", "gothic", "hei", "segoe", "pingfang"].iter().any(|word| name.contains(word));
    (
        // Apple's font of that name has a box for every character.
        name.contains("lastresort"),
        face.style != fontdb::Style::Normal,
        face.weight.0.abs_diff(fontdb::Weight::NORMAL.0),
        face.stretch != fontdb::Stretch::Normal,
        face.monospaced,
        !is_plain,
        name,
    )
}

impl FontProvider for SystemFonts {
    fn font_for(&self, request: &FallbackRequest) -> Option<FontInsert> {
        let letter = request.cluster.chars().next()?;
        let (database, faces) = self.faces.get_or_init(|| {
            let mut database = Database::new();
            (self.load)(&mut database);
            let mut faces: Vec<_> = database.faces().collect();
            faces.sort_by_cached_key(|face| unfitness(face));
            let faces = faces.iter().map(|face| face.id).collect();
            (database, faces)
        });
        // A face that has only bitmaps is of no use.
        let draws_it = |bytes: &[u8], index| {
            FontRef::try_from_slice_and_index(bytes, index).is_ok_and(|font| {
                let glyph = font.glyph_id(letter);
                glyph.0 != 0 && (letter.is_whitespace() || font.outline(glyph).is_some())
            })
        };
        let id = *faces.iter().find(|&&id| database.with_face_data(id, draws_it) == Some(true))?;
        let mut read = lock(&self.read);
        let copy = |bytes: &[u8], index| FontData::from_blob(Arc::new(bytes.to_vec()), index);
        let data = read.get(&id).cloned().or_else(|| database.with_face_data(id, copy))?;
        read.insert(id, data.clone());
        Some(FontInsert::new(&format!("system font {id}"), data, Vec::new()))
    }
}

/// A name with its words in the order in which to draw them. egui shapes each Arabic or Hebrew word
/// from right to left, but sets the words themselves from left to right.
pub(super) fn in_reading_order(name: &str) -> String {
    let is_right_to_left =
        |word: &str| word.starts_with(|letter: char| ('\u{590}'..='\u{8ff}').contains(&letter));
    let mut words: Vec<&str> = name.split(' ').collect();
    words.chunk_by_mut(|a, b| is_right_to_left(a) && is_right_to_left(b)).for_each(<[_]>::reverse);
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use egui::{Color32, Context, FontDefinitions, FontFamily, FontId};

    use super::*;

    #[test]
    fn only_words_that_run_from_right_to_left_change_places() {
        let (wheel, front) = ("عجلة", "أمامية");
        assert_eq!(
            in_reading_order(&format!("a b {wheel} {front} 2")),
            format!("a b {front} {wheel} 2")
        );
    }

    /// How wide an arrow and a character of no font come out.
    fn widths(provider: Option<Arc<SystemFonts>>) -> [f32; 2] {
        let context = Context::default();
        let mut fonts = FontDefinitions::default();
        fonts.families.values_mut().for_each(|names| names.truncate(1));
        context.set_fonts(fonts);
        provider.into_iter().for_each(|provider| context.add_font_provider(provider));
        let mut widths = [0.0; 2];
        let mut output = context.run_ui(Default::default(), |ui| {
            let font = FontId::new(100.0, FontFamily::Proportional);
            let lay_out =
                |text: &str| ui.painter().layout_no_wrap(text.into(), font.clone(), Color32::WHITE);
            widths = ["⇌", "\u{10FFFD}"].map(|text| lay_out(text).size().x);
        });
        output.textures_delta.clear();
        widths
    }

    /// The monospaced font stands in for an installed one, since a machine need have none.
    #[test]
    fn missing_character_is_drawn_from_an_installed_font_and_not_as_a_box() {
        let [arrow, a_box] = widths(None);
        assert_eq!(arrow, a_box);
        let install = |database: &mut Database| {
            database.load_font_data(epaint_default_fonts::HACK_REGULAR.to_vec())
        };
        let [arrow, still_a_box] = widths(Some(SystemFonts::new(install)));
        assert!(arrow != a_box && still_a_box == a_box, "{arrow}, {a_box}, {still_a_box}");
    }
}

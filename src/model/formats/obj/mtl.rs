//! Reads a material library. Each value is mended or dropped on its own, and tobj parses the rest.

use std::path::Path;

use super::maps::MapStatement;
use super::names::without_remark;
use crate::model::formats::text::{
    Statements, decode_all, decode_name, number, quoted_bytes, split_word, uncommented, words,
};
use crate::model::notes::Notes;

/// One material, as its library states it.
pub(super) struct Definition<'a> {
    pub name: String,
    pub library: &'a Path,
    /// `Tr` and `Tf` are among its unknown parameters.
    pub values: tobj::Material,
    pub diffuse_map: Option<MapStatement>,
    pub opacity_map: Option<MapStatement>,
    pub specular_map: Option<MapStatement>,
    pub emissive_map: Option<MapStatement>,
    /// Whether it has a map of a kind that is not drawn.
    pub other_maps: bool,
    /// The maps that are never drawn, whose files must still be kept from harm.
    pub undrawn: Vec<MapStatement>,
}

pub(super) fn parse<'a>(library: &'a Path, bytes: &[u8], notes: &mut Notes) -> Vec<Definition<'a>> {
    let text = decode_all(bytes);
    let mut definitions = Vec::new();
    let mut plain = String::new();
    let mut damaged = false;
    for statement in Statements::new(&text) {
        let (keyword, value) = split_word(&statement.text);
        let keyword = keyword.to_ascii_lowercase();
        if keyword == b"newmtl" {
            definitions.push(Definition::new(decode_name(without_remark(value)).into(), library));
            plain += "newmtl next\n";
        } else if let Some(definition) = definitions.last_mut() {
            definition.add_map(&keyword, value, statement.line);
            if !add_value(&mut plain, &keyword, value) && !std::mem::replace(&mut damaged, true) {
                let found = quoted_bytes(&statement.text);
                let message = format!("{found} should hold only numbers; what can be read is used");
                notes.warn_at(library, statement.line, message);
            }
        }
    }
    match tobj::load_mtl_buf(&mut plain.as_bytes()) {
        Ok((all, _)) => {
            definitions.iter_mut().zip(all).for_each(|(one, values)| one.values = values)
        }
        Err(cause) => notes.warn(library, cause),
    }
    definitions
}

impl<'a> Definition<'a> {
    fn new(name: String, library: &'a Path) -> Self {
        let (values, diffuse_map, opacity_map, specular_map, emissive_map) = Default::default();
        let other_maps = false;
        Self {
            name,
            library,
            values,
            diffuse_map,
            opacity_map,
            specular_map,
            emissive_map,
            other_maps,
            undrawn: Vec::new(),
        }
    }

    fn add_map(&mut self, keyword: &[u8], value: &[u8], line: u64) {
        let slot = match keyword {
            b"map_kd" => &mut self.diffuse_map,
            b"map_d" | b"map_opacity" => &mut self.opacity_map,
            b"map_ks" => &mut self.specular_map,
            b"map_ke" => &mut self.emissive_map,
            _ => {
                let bare = matches!(keyword, b"bump" | b"norm" | b"disp" | b"decal" | b"refl");
                if bare || keyword.starts_with(b"map_") {
                    // The diffuse map serves for ambient light too.
                    self.other_maps |= keyword != b"map_ka";
                    self.undrawn.extend(MapStatement::parse(value, line));
                }
                return;
            }
        };
        *slot = MapStatement::parse(value, line).or(slot.take());
    }

    /// The diffuse, opacity, specular and emissive map.
    pub(super) fn maps(&self) -> [&Option<MapStatement>; 4] {
        [&self.diffuse_map, &self.opacity_map, &self.specular_map, &self.emissive_map]
    }
}

/// Appends a statement of numbers in tobj's spelling. Returns whether it was sound.
fn add_value(plain: &mut String, keyword: &[u8], value: &[u8]) -> bool {
    let (keyword, count) = match keyword {
        b"ka" => ("Ka", 3),
        b"kd" => ("Kd", 3),
        b"ks" => ("Ks", 3),
        b"ke" => ("Ke", 3),
        b"tf" => ("Tf", 3),
        b"ns" => ("Ns", 1),
        b"d" => ("d", 1),
        b"tr" => ("Tr", 1),
        b"illum" => ("illum", 1),
        _ => return true,
    };
    let is = |word: &[u8], name: &str| word.eq_ignore_ascii_case(name.as_bytes());
    let mut words = words(uncommented(value)).peekable();
    let in_xyz =
        words.next_if(|word| is(word, "xyz") || is(word, "-halo")).is_some_and(|w| is(w, "xyz"));
    let mut sound = true;
    let mut read = |word| {
        let whole = number(word).filter(|value| value.is_finite());
        sound &= whole.is_some();
        whole.or_else(|| leading_number(word))
    };
    let numbers: Option<Vec<_>> = words.take(count).map(&mut read).collect();
    let color = match numbers.as_deref() {
        Some(&[grey]) => [grey; 3],
        Some(&[r, g, b]) => [r, g, b],
        _ => return false,
    };
    let [r, g, b] = if in_xyz { linear_from_xyz(color) } else { color };
    *plain += &match (keyword, count) {
        ("illum", _) => format!("illum {}\n", r as u8),
        (_, 1) => format!("{keyword} {r:e}\n"),
        _ => format!("{keyword} {r:e} {g:e} {b:e}\n"),
    };
    sound
}

/// What C's `atof` makes of a number with stray letters after it, as in `0.5c`.
fn leading_number(word: &[u8]) -> Option<f64> {
    let end = word.iter().rposition(|byte| !byte.is_ascii_alphabetic())?;
    number(&word[..=end]).filter(|value| value.is_finite())
}

/// CIE XYZ to the primaries of sRGB.
fn linear_from_xyz([x, y, z]: [f64; 3]) -> [f64; 3] {
    [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]]
        .map(|row| row[0] * x + row[1] * y + row[2] * z)
}

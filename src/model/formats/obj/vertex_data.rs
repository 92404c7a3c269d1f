//! Puts `v`, `vt` and `vn` statements into the spelling that tobj knows, and has it parse them.

use super::keyword::Keyword;
use crate::model::draft::{Geometry, extend_from};
use crate::model::formats::colors::NO_COLOR;
use crate::model::formats::text::{number_in, plain_length, split_word, trim, words};

/// The vertex data of one block.
#[derive(Default)]
pub(super) struct VertexData {
    /// The statements, in the plain spelling.
    text: Vec<u8>,
    /// Of positions, texture coordinates and normals.
    counts: [usize; 3],
    colors: Vec<[f32; 4]>,
}

impl VertexData {
    #[inline]
    pub(super) fn add(&mut self, keyword: Keyword, values: &[u8]) -> Result<(), String> {
        let (kind, start, what, needed, kept): (_, &[u8], _, _, _) = match keyword {
            Keyword::Position => (0, b"v", "a vertex", 3, 3),
            Keyword::Uv => (1, b"vt", "a texture coordinate", 0, 2),
            // A normal without numbers is made afresh, as one of zeros is.
            _ => (2, b"vn", "a normal", if trim(values).is_empty() { 0 } else { 3 }, 3),
        };
        self.text.extend_from_slice(start);
        let mut values = trim(values);
        for found in 0..kept {
            self.text.push(b' ');
            if let Some(length) = plain_length(values) {
                self.text.extend_from_slice(&values[..length]);
                values = trim(&values[length..]);
            } else if !values.is_empty() {
                let word;
                (word, values) = split_word(values);
                self.text.extend(format!("{:e}", number_in(what, word)?).bytes());
            } else if found >= needed {
                self.text.push(b'0');
            } else {
                let numbers = if found == 1 { "number" } else { "numbers" };
                return Err(format!("{what} has {found} {numbers}, but needs {needed}"));
            }
        }
        self.text.push(b'\n');
        if keyword == Keyword::Position && !values.is_empty() {
            let (mut color, mut found) = (NO_COLOR, 0);
            for (channel, word) in color.iter_mut().zip(words(values)) {
                *channel = number_in(what, word)? as f32;
                found += 1;
            }
            // A lone fourth value is a weight, which only free-form geometry uses.
            if found >= 3 {
                extend_from(&mut self.colors, self.counts[0], NO_COLOR, &[color]);
            }
        }
        self.counts[kind] += 1;
        Ok(())
    }

    /// Fills in the vertex data of `geometry`, and returns the colours.
    pub(super) fn finish(
        mut self,
        geometry: &mut Geometry,
    ) -> Result<Vec<[f32; 4]>, tobj::LoadError> {
        let [positions, uvs, normals] = self.counts;
        if self.counts == [0; 3] {
            return Ok(self.colors);
        }
        // tobj gives out only what faces use, in order of first use: so one face uses it all.
        self.text.extend_from_slice(b"v 0 0 0\nf");
        for index in 1..=positions.max(uvs).max(normals) {
            self.text.push(b' ');
            push_index(&mut self.text, index.min(positions + 1));
            for count in [uvs, normals].into_iter().take(if uvs + normals > 0 { 2 } else { 0 }) {
                self.text.push(b'/');
                push_index(&mut self.text, index.min(count));
            }
        }
        let options = tobj::LoadOptions { single_index: true, ..Default::default() };
        let no_library = |_: &_| Err(tobj::LoadError::OpenFileFailed);
        let (models, _) = tobj::load_obj_buf(&mut self.text.as_slice(), &options, no_library)?;
        let mesh = &models.first().ok_or(tobj::LoadError::GenericFailure)?.mesh;
        geometry.positions = mesh.positions.as_chunks().0[..positions].to_vec();
        geometry.uvs = narrowed(&mesh.texcoords, uvs);
        geometry.normals = narrowed(&mesh.normals, normals);
        Ok(self.colors)
    }
}

/// Writes nothing for zero.
#[inline]
fn push_index(text: &mut Vec<u8>, mut index: usize) {
    let start = text.len();
    while index > 0 {
        text.push(b'0' + (index % 10) as u8);
        index /= 10;
    }
    text[start..].reverse();
}

fn narrowed<const N: usize>(values: &[f64], count: usize) -> Vec<[f32; N]> {
    values.as_chunks::<N>().0[..count].iter().map(|tuple| tuple.map(|value| value as f32)).collect()
}

//! Faces, lines and points: the statements that list vertices by number.

use super::keyword::Keyword;
use super::tally::Tally;
use crate::model::Checked;
use crate::model::formats::draft::{Geometry, NONE};
use crate::model::formats::text::{is_blank, quoted_bytes, split_word, trim};
use crate::model::input::limits::FACE_CORNERS;

/// An index that is sure to be out of range.
const DANGLING: u32 = NONE - 1;

/// The elements of one block.
#[derive(Default)]
pub(super) struct Elements {
    pub geometry: Geometry,
    /// Each new highest position that is not defined yet, with the line that uses it.
    pub ahead: Vec<(u32, u64)>,
}

impl Elements {
    /// Adds one statement, or says why it is skipped.
    #[inline]
    pub(super) fn add(
        &mut self,
        keyword: Keyword,
        list: &[u8],
        defined: &Tally,
        line: u64,
    ) -> Checked<Option<&'static str>> {
        let start = self.geometry.corners.len();
        let mut list = trim(list);
        while !list.is_empty() {
            let ([position, uv, normal], length) =
                indices(list).ok_or_else(|| malformed(split_word(list).0))?;
            list = trim(&list[length..]);
            let position = self.position(position, defined.positions, line)?;
            let Geometry { corners, corner_uvs, corner_normals, .. } = &mut self.geometry;
            push_attribute(corner_uvs, corners.len(), uv, defined.uvs);
            push_attribute(corner_normals, corners.len(), normal, defined.normals);
            corners.push(position);
        }
        let Geometry { corners, face_sizes, lines, points, .. } = &mut self.geometry;
        let listed = &corners[start..];
        let mut skipped = None;
        match (keyword, listed.len()) {
            (Keyword::Face, count @ 3..) => {
                FACE_CORNERS.check(count as u64)?;
                face_sizes.push(count as u32);
                return Ok(None);
            }
            (Keyword::Face, _) => skipped = Some("faces with fewer than three corners are skipped"),
            (Keyword::Line, 2..) => lines.extend(listed.windows(2).map(|ends| [ends[0], ends[1]])),
            (Keyword::Line, _) => skipped = Some("lines with fewer than two vertices are skipped"),
            _ => points.extend_from_slice(listed),
        }
        self.geometry.corners.truncate(start);
        self.geometry.corner_uvs.truncate(start);
        self.geometry.corner_normals.truncate(start);
        Ok(skipped)
    }

    #[inline]
    fn position(&mut self, written: i64, defined: usize, line: u64) -> Checked<u32> {
        let index = resolve(written, defined);
        if index as usize >= defined {
            if index == DANGLING {
                return Err(undefined(written, defined));
            }
            if self.ahead.last().is_none_or(|last| index > last.0) {
                self.ahead.push((index, line));
            }
        }
        Ok(index)
    }
}

/// Zero means none: some exporters write `1/0/0`.
#[inline]
fn push_attribute(indices: &mut Vec<u32>, corner: usize, written: i64, defined: usize) {
    if written != 0 {
        if indices.len() < corner {
            indices.resize(corner, NONE);
        }
        indices.push(resolve(written, defined));
    }
}

/// From OBJ's numbers, which count from 1 or back from the latest, to an index.
#[inline]
fn resolve(written: i64, defined: usize) -> u32 {
    let index = if written < 0 { defined as i64 + written } else { written - 1 };
    u32::try_from(index).map_or(DANGLING, |index| index.min(DANGLING))
}

/// The numbers of the `v`, `v/vt`, `v//vn` or `v/vt/vn` that `list` starts with, with zero for
/// those left out, and its length.
#[inline]
fn indices(list: &[u8]) -> Option<([i64; 3], usize)> {
    let byte = |at: usize| if at < list.len() { list[at] } else { b' ' };
    let mut numbers = [0; 3];
    let mut at = 0;
    for number in &mut numbers {
        let (start, sign) = (at, byte(at));
        at += usize::from(matches!(sign, b'-' | b'+'));
        let (first, mut value) = (at, 0);
        while byte(at).is_ascii_digit() && at - first < 18 {
            value = value * 10 + i64::from(byte(at) - b'0');
            at += 1;
        }
        if at == first && (start == 0 || first > start) {
            return None;
        }
        *number = if sign == b'-' { -value } else { value };
        // Scripts that save indices as floats write `1.0`.
        if byte(at) == b'.' {
            at += 1 + list[at + 1..].iter().take_while(|&&byte| byte == b'0').count();
        }
        if byte(at) != b'/' {
            break;
        }
        at += 1;
    }
    is_blank(byte(at)).then_some((numbers, at))
}

fn malformed(word: &[u8]) -> String {
    let word = quoted_bytes(word);
    format!("{word} is not a corner; one is written as 7, 7/2, 7//3 or 7/2/3, in whole numbers")
}

/// Explains a vertex number that is out of range.
pub(super) fn undefined(written: i64, defined: usize) -> String {
    let valid = match (written, defined) {
        (0, _) => "vertices are numbered from 1".to_owned(),
        (..0, _) => format!("only {defined} come before this line"),
        (_, 0) => "no vertices are defined".to_owned(),
        _ => format!("only vertices 1 to {defined} are defined"),
    };
    format!("vertex {written} is used, but {valid}")
}

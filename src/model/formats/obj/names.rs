//! Follows the statements that name things: objects, groups, smoothing groups and materials.

use rustc_hash::FxHashMap;

use super::block::Change;
use super::keyword::Keyword;
use crate::memory;
use crate::model::formats::draft::{Counts, Draft, FLAT, NONE, Style};
use crate::model::formats::text::{decode_name, is_blank, split_word, trim, uncommented};
use crate::model::input::names::shortened;

#[derive(Default)]
pub(super) struct Names {
    /// The `mtllib` statements, with their lines.
    pub libraries: Vec<(Vec<u8>, u64)>,
    /// The names after `usemtl`. Until the libraries are read, spans count materials in this list.
    pub materials: Vec<String>,
    material_numbers: FxHashMap<String, u32>,
    part_numbers: FxHashMap<String, u32>,
    smoothing_numbers: FxHashMap<Vec<u8>, u32>,
    object: String,
    style: Style,
}

impl Names {
    /// Makes a change hold from `start` on.
    pub(super) fn apply(
        &mut self,
        change: Change,
        start: Counts,
        draft: &mut Draft,
    ) -> memory::Result<()> {
        // A name is kept in a list and in a map.
        draft.make_room(2 * (self.object.len() + change.value.len()))?;
        let name = || decode_name(without_remark(&change.value));
        match change.keyword {
            Keyword::Object => {
                self.object = shortened(&name());
                self.style.part = self.part("", draft)?;
            }
            Keyword::Group => self.style.part = self.part(&shortened(&name()), draft)?,
            Keyword::Smoothing => self.style.smoothing = self.smoothing(&change.value)?,
            Keyword::UseMaterial => {
                self.style.material = match &*name() {
                    // Blender's ways to say that there is none.
                    "" | "(null)" => NONE,
                    name => number(&mut self.material_numbers, &mut self.materials, name)?,
                };
            }
            _ => memory::push(&mut self.libraries, (change.value, change.line))?,
        }
        draft.restyle(start, self.style);
        Ok(())
    }

    fn part(&mut self, group: &str, draft: &mut Draft) -> memory::Result<u32> {
        let name = match (self.object.as_str(), group) {
            ("", "" | "default") => return Ok(0),
            ("", group) => group.to_owned(),
            (object, group) if matches!(group, "" | "default") || group == object => {
                object.to_owned()
            }
            (object, group) => format!("{object}/{group}"),
        };
        number(&mut self.part_numbers, &mut draft.part_names, &name)
    }

    fn smoothing(&mut self, value: &[u8]) -> memory::Result<u32> {
        let group = split_word(uncommented(value)).0.to_ascii_lowercase();
        if group == b"off" || group == b"null" || group.iter().all(|&byte| byte == b'0') {
            return Ok(FLAT);
        }
        let next = self.smoothing_numbers.len() as u32 + 1;
        memory::reserve_entry(&mut self.smoothing_numbers)?;
        Ok(*self.smoothing_numbers.entry(group).or_insert(next))
    }
}

/// The place of `name` in `list`, to which it is added if it is new.
fn number(
    numbers: &mut FxHashMap<String, u32>,
    list: &mut Vec<String>,
    name: &str,
) -> memory::Result<u32> {
    if let Some(&known) = numbers.get(name) {
        return Ok(known);
    }
    memory::reserve_entry(numbers)?;
    numbers.insert(name.to_owned(), list.len() as u32);
    memory::push(list, name.to_owned())?;
    Ok(list.len() as u32 - 1)
}

/// A name without a comment after it. Only a `#` between blanks is surely one, since 3ds Max
/// calls its materials `Material #25`.
pub(super) fn without_remark(value: &[u8]) -> &[u8] {
    let blank =
        |at: Option<usize>| at.and_then(|at| value.get(at)).is_none_or(|&byte| is_blank(byte));
    let mut marks = memchr::memchr_iter(b'#', value);
    let remark = marks.find(|&at| blank(at.checked_sub(1)) && blank(Some(at + 1)));
    trim(&value[..remark.unwrap_or(value.len())])
}

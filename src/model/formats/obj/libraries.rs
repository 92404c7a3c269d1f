//! Finds an OBJ file's material libraries, and matches their materials to its `usemtl` names.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{Names, without_remark};
use super::{conventions, mtl};
use crate::memory;
use crate::model::formats::Context;
use crate::model::formats::draft::{Draft, NONE};
use crate::model::formats::sniff::without_gz;
use crate::model::formats::text::{quoted_bytes, split_word, trim, uncommented};
use crate::model::input::limits::LIBRARY_BYTES;
use crate::model::input::names::listed;
use crate::model::input::side_files::Missing;

/// Fills in the draft's materials, and renumbers its spans to match.
pub(super) fn resolve(names: &Names, draft: &mut Draft, context: &mut Context) {
    let (paths, mut complete) = find_all(names, context);
    let mut definitions = Vec::new();
    for path in &paths {
        let read = context.side_files.read(path, LIBRARY_BYTES).and_then(|bytes| {
            let room = memory::ensure(mtl::memory_for(&bytes));
            room.map(|()| bytes).map_err(|_| "is left out: there is not enough memory".to_owned())
        });
        match read {
            Ok(bytes) => definitions.extend(mtl::parse(path, &bytes, &mut context.warnings)),
            Err(why) => {
                context.warnings.warn(path, why);
                complete = false;
            }
        }
    }
    // Libraries are searched in order, so the first definition of a name holds.
    let mut taken = FxHashSet::default();
    definitions.retain(|definition| taken.insert(definition.name.clone()));

    let mut exact = FxHashMap::default();
    let mut alike = FxHashMap::default();
    for (definition, number) in definitions.iter().zip(0u32..) {
        exact.insert(definition.name.as_str(), number);
        alike.entry(loosely(&definition.name)).or_insert(number);
    }
    let number =
        |name: &String| exact.get(name.as_str()).or_else(|| alike.get(&loosely(name))).copied();
    let numbers: Vec<_> = names.materials.iter().map(number).collect();
    let undefined = names.materials.iter().zip(&numbers).filter(|(_, number)| number.is_none());
    let undefined: Vec<_> =
        undefined.map(|(name, _)| name).filter(|name| !is_placeholder(name)).collect();
    if complete && !undefined.is_empty() {
        context.warn(format!("no library defines these materials: {}", listed(&undefined)));
    }

    for span in &mut draft.spans {
        let number = numbers.get(span.style.material as usize).copied().flatten();
        span.style.material = number.unwrap_or(NONE);
    }
    add_materials(&definitions, draft, context);
}

/// The draft's spans must count their materials in `definitions`.
pub(super) fn add_materials(
    definitions: &[mtl::Definition],
    draft: &mut Draft,
    context: &mut Context,
) {
    let mut used = vec![false; definitions.len()];
    for span in draft.spans.iter().filter(|span| span.style.material != NONE) {
        used[span.style.material as usize] = true;
    }
    draft.materials = context.with_textures(|context| {
        let resolve = |(definition, &used)| conventions::material(definition, used, context);
        definitions.iter().zip(&used).map(resolve).collect()
    });
    if is_scan_with_opacity_in_tr(definitions) {
        draft.materials.iter_mut().for_each(|material| material.opacity = 1.0);
        context.warn("every material has \"Tr 1\", which means unseen but is drawn as solid");
    }
}

/// MeshLab and OpenMVS wrote `Tr 1` for solid, in every material of a textured scan.
fn is_scan_with_opacity_in_tr(definitions: &[mtl::Definition]) -> bool {
    let says_unseen =
        |one: &mtl::Definition| one.values.dissolve.is_none() && one.number("Tr") == Some(1.0);
    definitions.iter().all(says_unseen)
        && definitions.iter().any(|one| one.map(mtl::Slot::Diffuse).is_some())
}

/// A name without what exporters and editors change in one file and not in the other.
fn loosely(name: &str) -> String {
    let remark = name
        .match_indices('#')
        .find(|&(at, _)| at > 0 && !name[at + 1..].starts_with(char::is_numeric));
    let name = &name[..remark.map_or(name.len(), |(at, _)| at)];
    name.trim_matches(['"', ' ', '\t'])
        .to_lowercase()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join("_")
}

fn is_placeholder(name: &str) -> bool {
    ["none", "default", "off"].iter().any(|word| name.eq_ignore_ascii_case(word))
}

/// The libraries, each once, and whether all that are named were found.
fn find_all(names: &Names, context: &mut Context) -> (Vec<PathBuf>, bool) {
    let (mut paths, mut complete) = (Vec::new(), true);
    let mut asked = FxHashSet::default();
    for (list, line) in names.libraries.iter().filter(|(list, _)| asked.insert(list)) {
        for (name, found) in find_listed(without_remark(list), context) {
            match found {
                Ok(path) => paths.push(path),
                Err(missing) => {
                    let message = format!("material library {} {missing}", quoted_bytes(name));
                    context.warn_at(*line, message);
                    complete = false;
                }
            }
        }
    }
    if paths.is_empty() && !names.materials.is_empty() {
        // Renaming a model and its library leaves the old name inside.
        let twin = without_gz(context.path).with_extension("mtl");
        let name = twin.as_os_str().as_encoded_bytes();
        paths.extend(context.side_files.find(name, &[context.path]));
    }
    let mut taken = FxHashSet::default();
    paths.retain(|path| taken.insert(context.side_files.identity(path)));
    (paths, complete)
}

/// One statement may name one file with spaces in its name, or several.
fn find_listed<'a>(
    list: &'a [u8],
    context: &mut Context,
) -> Vec<(&'a [u8], Result<PathBuf, Missing>)> {
    let mut find = |name| (name, context.side_files.find(name, &[context.path]));
    let names = split_list(trim(uncommented(list)));
    let each: Vec<_> = names.iter().map(|&name| find(name)).collect();
    if !list.is_empty() && names != [list] && each.iter().all(|(_, found)| found.is_err()) {
        let whole = find(list);
        if whole.1.is_ok() {
            return vec![whole];
        }
    }
    each
}

/// A name ends at a closing quote, or with a word that ends in `.mtl`.
fn split_list(mut list: &[u8]) -> Vec<&[u8]> {
    let mut names = Vec::new();
    while !list.is_empty() {
        let mut rest = list;
        while !rest.is_empty() {
            let word;
            (word, rest) = split_word(rest);
            if word.ends_with(b"\"") || word.to_ascii_lowercase().ends_with(b".mtl") {
                break;
            }
        }
        names.push(trim(&list[..list.len() - rest.len()]));
        list = rest;
    }
    names
}

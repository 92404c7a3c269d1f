//! glTF 2.0 and GLB.
//!
//! The gltf crate gives the document its types. Its validation and its
//! accessor readers panic on bad indices and ranges, so every one of those is checked here.

mod accessor;
mod buffers;
mod clips;
mod document;
mod draco;
mod glb;
mod images;
mod json;
mod layout;
mod lighting;
mod maps;
mod materials;
mod mesh_uses;
mod meshopt;
mod nodes;
mod parameters;
mod primitive;
mod scenes;
mod skins;
mod support;
mod uri;
mod variants;

use std::io::Read;

use gltf::json::Index;

use super::Context;
use super::draft::Draft;
use crate::model::Checked;
use crate::{Result, memory};
use buffers::Buffers;
use document::Document;

pub(super) fn read(context: &mut Context, reader: &mut dyn Read) -> Result<Draft> {
    let mut bytes = Vec::new();
    memory::read_to_end(reader, &mut bytes).map_err(|cause| context.unreadable(cause))?;
    context.length_unit = Some("meter");
    let (document, binary) = Document::parse(context, &bytes)?;
    build(context, &document, binary).map_err(|why| context.error(why))
}

fn build(context: &mut Context, document: &Document, binary: Option<&[u8]>) -> Checked<Draft> {
    let tree = nodes::Tree::new(document)?;
    images::list_files(context, &document.root.images);
    let buffers = Buffers::load(context, document, binary)?;
    let lights = lighting::lights(context, &document.json, &tree);
    let scales = lighting::material_scales(&document.json, &tree);
    let (mut draft, used) = layout::read(context, &buffers, tree)?;
    memory::ensure(materials::memory_for(&document.json))?;
    draft.materials =
        context.with_textures(|context| materials::all(context, &buffers, &used, &scales));
    (draft.variants, draft.lights) = (variants::names(&document.json), lights);
    Ok(draft)
}

/// What `index` refers to in a list of the document.
fn item<'a, T>(list: &'a [T], index: Index<T>, what: &str) -> Checked<&'a T> {
    let (index, count) = (index.value(), list.len());
    list.get(index).ok_or_else(|| {
        format!("{what} {index} is used, but the file has only {count}, counted from 0")
    })
}

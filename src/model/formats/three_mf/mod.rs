//! 3MF, with its materials and production extensions: a ZIP package of XML parts and images.
//!
//! Each object with a mesh is read once, and each use of it is an instance.

mod build;
mod document;
mod meshes;
mod package;
mod properties;
mod xml;

use std::path::Path;

use super::draft::Draft;
use super::sniff::extension;
use super::{Context, THREE_MF};
use crate::{Result, memory};
use meshes::Palette;
use package::{Key, Package};

/// About the memory that a draft takes for each triangle and each vertex.
const DRAFT_BYTES: usize = 64;

/// Whether a ZIP archive of these files is a 3MF package, whatever it is called.
pub(super) fn is_package(files: &[&Path]) -> bool {
    let named = |file: &Path| file.to_string_lossy().replace('\\', "/");
    let has = |name: &str| files.iter().any(|file| named(file).eq_ignore_ascii_case(name));
    let has_model = files.iter().any(|file| extension(file).is_some_and(|end| end == "model"));
    has_model && (has(package::RELATIONSHIPS) || has(package::USUAL_ROOT))
}

/// The context's side files must be those of the package.
pub(super) fn read(context: &mut Context) -> Result<Draft> {
    context.up = THREE_MF.up;
    let package = Package::read(context)?;
    context.length_unit = Some(package.parts[0].unit.name);
    let (objects, instances) = build::instances(context, &package)?;
    let size = |&key: &Key| {
        let object = package.object(key);
        let items = object.triangles.len() + object.positions.len() + object.beams.len();
        size_of::<Draft>() + DRAFT_BYTES * items
    };
    memory::ensure(objects.iter().map(size).sum()).map_err(|why| context.error(why))?;
    let mut palette = Palette::default();
    let meshes = objects.into_iter().map(|key| meshes::draft(context, &package, key, &mut palette));
    let meshes = meshes.collect();
    let materials = context.with_textures(|context| palette.materials(context, &package));
    Ok(Draft { materials, meshes, instances, ..Draft::default() })
}

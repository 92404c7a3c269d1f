//! Finds and reads the model parts of a package: the root part, and those that it refers to.

use std::path::PathBuf;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::document::{Object, Part};
use super::xml::each_element;
use crate::model::formats::Context;
use crate::model::input::limits::FILE_BYTES;
use crate::model::input::names::quoted;
use crate::model::input::side_files::Missing;
use crate::{Error, Result};

pub(super) const RELATIONSHIPS: &str = "_rels/.rels";
pub(super) const USUAL_ROOT: &str = "3D/3dmodel.model";

/// A resource: the number of its part, and its id there.
pub(super) type Key = (usize, u32);

pub(super) struct Package {
    /// The root part is the first.
    pub parts: Vec<Part>,
    /// The number of the part behind each path that a reference gives.
    pub numbers: FxHashMap<String, usize>,
}

impl Package {
    pub(super) fn read(context: &mut Context) -> Result<Self> {
        let mut package = Self { parts: Vec::new(), numbers: FxHashMap::default() };
        let mut files = FxHashMap::default();
        let mut names = vec![root_name(context)?];
        while !names.is_empty() {
            let mut new = Vec::new();
            for name in names {
                let path = find(context, &name).map_err(|missing| {
                    context.error(format!("its part {} {missing}", quoted(&name)))
                })?;
                let next = files.len();
                let number = *files.entry(path.clone()).or_insert(next);
                new.extend((number == next).then_some(path));
                package.numbers.insert(name, number);
            }
            let read = |path: &PathBuf| Part::parse(path, &bytes_of(context, path)?);
            let parts: Vec<_> = new.par_iter().map(read).collect();
            let parts = parts.into_iter().collect::<Result<Vec<_>>>()?;
            names = parts.iter().flat_map(Part::paths).map(str::to_owned).collect();
            names.sort_unstable();
            names.dedup();
            package.parts.extend(parts);
        }
        for feature in package.parts.iter().flat_map(|part| &part.undrawn) {
            context.undrawn(feature);
        }
        Ok(package)
    }

    /// The object must be known to exist.
    pub(super) fn object(&self, (part, id): Key) -> &Object {
        &self.parts[part].objects[&id]
    }
}

/// The file of the part that the package calls `name`.
pub(super) fn find(context: &mut Context, name: &str) -> std::result::Result<PathBuf, Missing> {
    let beside = context.path.join("[Content_Types].xml");
    context.side_files.find(name.trim_start_matches('/').as_bytes(), &[&beside])
}

fn bytes_of(context: &Context, path: &std::path::Path) -> Result<Vec<u8>> {
    context.side_files.read(path, FILE_BYTES).map_err(|why| Error::file(path, why))
}

fn root_name(context: &mut Context) -> Result<String> {
    let mut root = None;
    if let Ok(path) = find(context, RELATIONSHIPS) {
        each_element(&path, &bytes_of(context, &path)?, |element| {
            if root.is_none() && element.raw("Type").is_some_and(|kind| kind.ends_with(b"/3dmodel"))
            {
                root = element.text("Target");
            }
            Ok(())
        })?;
    }
    Ok(root.unwrap_or_else(|| USUAL_ROOT.to_owned()))
}

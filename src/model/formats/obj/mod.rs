//! Wavefront OBJ.
//!
//! The file streams by in blocks. A first pass over each block finds its statements and counts its
//! vertices; with those counts summed, all blocks can be parsed at once, and are then joined in
//! order. Material libraries are normalised and then read by tobj. tobj's own OBJ reader is not
//! used here, since it has one thread, no line numbers and no smoothing groups; `from_tobj` takes
//! what it has read for a caller.

mod block;
mod conventions;
mod elements;
mod from_tobj;
mod keyword;
mod libraries;
mod maps;
mod mtl;
mod names;
mod normalise;
mod tally;
mod vertex_data;

use std::io::{self, Read};

use rayon::prelude::*;

use super::colors::{self, NO_COLOR};
use super::draft::{Draft, NONE, try_extend_from};
use super::text::Blocks;
use super::{Context, cloud};
use crate::model::Checked;
use crate::{Error, Result, memory};
use block::{Parsed, Scanned};
pub(in crate::model) use from_tobj::from_tobj;
use names::Names;
use tally::Tally;

/// About the memory that a byte of a block takes while it is parsed.
const PARSING_BYTES: usize = 6;
/// What a block has beyond this is one long line, which takes little more.
const USUAL_BLOCK: usize = 1 << 20;

pub(super) fn read(context: &mut Context, reader: &mut dyn Read) -> Result<Draft> {
    let mut blocks = Blocks::new(reader).map_err(|cause| context.unreadable(cause))?;
    let mut file = File { draft: Draft::plain(Default::default()), ..File::default() };
    let mut tally = Tally::default();
    loop {
        let batch = blocks.by_ref().take(8 * rayon::current_num_threads());
        let batch =
            batch.collect::<io::Result<Vec<_>>>().map_err(|cause| context.unreadable(cause))?;
        if batch.is_empty() {
            return file.finish(context);
        }
        let bytes = batch.iter().map(|block| block.len().min(USUAL_BLOCK)).sum();
        memory::ensure_each(bytes, PARSING_BYTES).map_err(|why| context.error(why))?;
        let scanned: Vec<_> = batch.par_iter().map(|block| Scanned::new(block)).collect();
        let starts: Vec<_> = scanned.iter().map(|block| tally.advance(block.tally)).collect();
        let parsed: Vec<_> =
            scanned.into_par_iter().zip(starts).map(|(block, start)| block.parse(start)).collect();
        for block in parsed {
            file.append(block, context)?;
        }
    }
}

/// The blocks that have been joined so far.
#[derive(Default)]
struct File {
    draft: Draft,
    colors: Vec<[f32; 4]>,
    names: Names,
    /// Positions that were used before they were defined, with the lines that use them.
    ahead: Vec<(u32, u64)>,
    /// The first statement that OBJ does not have, and its line.
    unknown: Option<(u64, String)>,
}

impl File {
    fn append(&mut self, mut block: Parsed, context: &mut Context) -> Result<()> {
        self.unknown = self.unknown.take().or(block.unknown.take());
        if let Some((line, message)) = block.error {
            // Prose has lines that start with "v" or "f" too.
            let no_vertex_yet = self.draft.geometry.positions.is_empty() && !block.has_vertices;
            let foreign = self.not_obj(context).filter(|_| no_vertex_yet);
            return Err(foreign.unwrap_or_else(|| context.error_at(line, message)));
        }
        for &(line, message) in &block.warnings {
            context.warn_at(line, message);
        }
        self.add_content(block).map_err(|why| context.error(why))
    }

    fn add_content(&mut self, block: Parsed) -> Checked<()> {
        let before = self.draft.geometry.counts();
        for change in block.changes {
            let start = [0, 1, 2].map(|kind| before[kind] + change.at[kind]);
            self.names.apply(change, start, &mut self.draft)?;
        }
        let geometry = &mut self.draft.geometry;
        try_extend_from(&mut self.colors, geometry.positions.len(), NO_COLOR, &block.colors)?;
        geometry.append(block.geometry)?;
        memory::extend(&mut self.ahead, &block.ahead)?;
        geometry.check_limits()
    }

    fn not_obj(&self, context: &Context) -> Option<Error> {
        let (line, word) = self.unknown.as_ref()?;
        Some(context.error(super::not_a_model(&format!("line {line} starts with {word}"))))
    }

    fn finish(mut self, context: &mut Context) -> Result<Draft> {
        let count = self.draft.geometry.positions.len();
        if let Some(foreign) = self.not_obj(context).filter(|_| count == 0) {
            return Err(foreign);
        }
        if let Some(&(index, line)) = self.ahead.iter().find(|(index, _)| *index as usize >= count)
        {
            let message = elements::undefined(i64::from(index) + 1, count);
            return Err(context.error_at(line, message));
        }
        if let Some((line, word)) = self.unknown {
            let message =
                format!("statements that OBJ does not have are skipped; the first is {word}");
            context.warn_at(line, message);
        }
        let geometry = &mut self.draft.geometry;
        for (indices, count, what) in [
            (&geometry.corner_normals, geometry.normals.len(), "normals"),
            (&geometry.corner_uvs, geometry.uvs.len(), "texture coordinates"),
        ] {
            if indices.iter().any(|&index| index != NONE && index as usize >= count) {
                context.warn(format!("some faces use {what} that are not defined, and do without"));
            }
        }
        cloud::show_lone_vertices(geometry).map_err(|why| context.error(why))?;
        self.draft.colors = colors::to_bytes(&self.colors, context)?;
        self.draft.textures_replace_colors = true;
        libraries::resolve(&self.names, &mut self.draft, context);
        Ok(self.draft)
    }
}

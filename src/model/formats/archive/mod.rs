//! Models inside ZIP, gzip and tar files, with their side files. Nothing is written to disk.
//!
//! A file in an archive has the path that it would have if the archive were a folder, as in
//! `chair.zip/source/chair.obj`. Messages use that path, and it may be given to choose a model.

mod choice;
mod files;
mod gzip;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::draft::Draft;
use super::sniff::{HEAD_BYTES, Head, extension};
use super::{Context, three_mf};
use crate::model::input::resolver::{Resolver, normalized};
use crate::{Error, Result, memory};
use files::{Archive, Budget};

/// Download sites put a ZIP file in a ZIP file, but an archive can also be made to hold itself.
const DEEPEST: usize = 4;

pub(super) fn is_zip(head: &Head) -> bool {
    // An ordinary archive, an empty one, and one that was written to be split.
    [b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08"].iter().any(|start| head.has_signature(*start))
}

pub(super) fn is_gzip(head: &Head) -> bool {
    head.has_signature(b"\x1f\x8b")
}

pub(super) fn is_tar(head: &Head) -> bool {
    matches!(head.bytes.get(257..263), Some(b"ustar\0" | b"ustar ")) && head.bytes[99] == 0
}

pub(super) fn is_container(head: &Head) -> bool {
    is_zip(head) || is_gzip(head) || is_tar(head)
}

/// The archive that `path` leads into, if it leads into one.
pub(in crate::model) fn holding(path: &Path) -> Option<&Path> {
    let is_archive = |file: &&Path| extension(file).is_some_and(choice::is_archive);
    path.ancestors().skip(1).find(|file| file.is_file()).filter(is_archive)
}

/// Opens one container after another, until a model is reached.
pub(super) fn read(context: &mut Context, reader: &mut dyn Read, _: Option<u64>) -> Result<Draft> {
    let mut bytes = Vec::new();
    memory::read_to_end(reader, &mut bytes).map_err(|cause| context.unreadable(cause))?;
    let budget = Budget::default();
    let mut unpacked: Option<Archive> = None;
    let mut path: PathBuf = context.path.to_owned();
    for _ in 0..=DEEPEST {
        let length = Some(bytes.len() as u64);
        let head = Head::new(&path, &bytes[..bytes.len().min(HEAD_BYTES as usize)], length);
        let opened = if is_gzip(&head) {
            bytes = gzip::unpack(&bytes, &budget).map_err(|why| Error::file(&path, why))?;
            continue;
        } else if is_zip(&head) {
            Archive::of_zip(bytes, &budget)
        } else if is_tar(&head) {
            Archive::of_tar(bytes, &budget)
        } else {
            let read = |context: &mut Context| super::read(context, &mut &*bytes, length);
            return match unpacked {
                Some(archive) => context.within(&path, Arc::new(archive), read),
                // The side files of a lone gzip file lie beside it.
                None => read(context),
            };
        };
        let opened = opened.map_err(|why| Error::file(&path, why))?;
        if three_mf::is_package(&Vec::from_iter(opened.files().map(|(file, _)| file))) {
            let package = Arc::new(opened.moved_to(&normalized(&path)));
            return context.within(&path, package, three_mf::read);
        }
        // An inner archive is opened where it lies, since its textures are often in the outer one.
        let folder = if unpacked.is_some() { path.parent().unwrap_or(&path) } else { &path };
        let opened = opened.moved_to(&normalized(folder));
        let chosen = choice::model(context, &path, &opened)?;
        let outer = unpacked.take();
        let archive = unpacked.insert(opened.over(outer));
        bytes = archive.read(&chosen).map_err(|cause| super::unreadable(&chosen, cause))?;
        path = chosen;
    }
    Err(context.error(format!("holds archives within archives, more than {DEEPEST} deep")))
}

//! Gets a glTF texture's image, wherever it is kept and in whichever format.

use gltf::json::{Image, Index, Texture};

use super::buffers::Buffers;
use super::json::index;
use super::uri::{data_uri, find};
use super::{Checked, item};
use crate::memory;
use crate::model::formats::Context;
use crate::model::formats::images::{Alpha, LoadedTexture, Source};
use crate::model::input::limits::IMAGE_BYTES;
use crate::model::input::names::quoted;

/// Extensions that give a texture another image, the more faithful first.
const OTHER_SOURCES: [&str; 2] = ["EXT_texture_webp", "KHR_texture_basisu"];

/// Gives nothing, and a warning, if the image cannot be had. An error is a broken reference.
///
/// A texture with several images shows the first that can be read. Its PNG or JPEG comes first,
/// since the others are made from that.
pub(super) fn texture(
    context: &mut Context,
    buffers: &Buffers,
    texture: Index<Texture>,
    alpha: Alpha,
) -> Checked<Option<LoadedTexture>> {
    item(&buffers.root.textures, texture, "texture")?;
    let texture = &buffers.json["textures"][texture.value()];
    let others = OTHER_SOURCES.map(|name| &texture["extensions"][name]);
    let sources = [texture].into_iter().chain(others).filter_map(|owner| index(&owner["source"]));
    let sources: Vec<_> = sources.collect();
    if sources.is_empty() {
        return Err("it has no PNG, JPEG, WebP or KTX2 image".to_owned());
    }
    for source in sources {
        let added = image(context, buffers, source, alpha)?;
        if added.is_some() || context.images.is_listing() {
            return Ok(added);
        }
    }
    Ok(None)
}

fn image(
    context: &mut Context,
    buffers: &Buffers,
    source: Index<Image>,
    alpha: Alpha,
) -> Checked<Option<LoadedTexture>> {
    let (image, number) = (item(&buffers.root.images, source, "image")?, source.value());
    let view = image.buffer_view.map(|view| buffers.view(view)).transpose()?;
    let bytes: Box<dyn FnOnce() -> Checked<Vec<u8>>> = match (view, &image.uri) {
        (Some((bytes, _)), _) => Box::new(|| admit(bytes.len()).map(|()| bytes.to_vec())),
        (None, Some(uri)) => match data_uri(uri) {
            Some(data) => Box::new(move || admit(data.length()).and_then(|()| data.decode())),
            None => {
                let found = find(context, uri);
                let warn = |missing| context.warn(format!("texture {} {missing}", quoted(uri)));
                return Ok(found.map_err(warn).ok().and_then(|path| context.texture(&path, alpha)));
            }
        },
        (None, None) => return Err("its image has neither a URI nor a buffer view".to_owned()),
    };
    let tell = |what| context.warnings.warn(context.path, format!("image {number} {what}"));
    Ok(context.images.add(Source::Embedded(number), alpha, bytes, tell))
}

/// Whether an image file within the model may be copied out. The error is worded to follow a name.
fn admit(bytes: usize) -> Checked<()> {
    IMAGE_BYTES.check(bytes as u64).map_err(|why| format!("is too large: {why}"))?;
    memory::ensure(bytes).map_err(|_| "does not fit in memory".to_owned())
}

/// Lists even the images that are not drawn among the model's files, which no output may replace.
pub(super) fn list_files(context: &mut Context, images: &[Image]) {
    let uris = images.iter().filter_map(|image| image.uri.as_deref());
    for uri in uris.filter(|uri| data_uri(uri).is_none()) {
        let _ = find(context, uri);
    }
}

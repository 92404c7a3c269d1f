//! Uploads each mesh once, in chunks that stay well under the 128 MiB that a binding may hold.

use std::ops::Range;
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;

use super::reuse::{Spares, Storage};
use crate::device::Gpu;
use crate::frame::{Instance, Shape};
use crate::model::Mesh;

/// At most 71 MB of buffer, and at most ten triangles each from clipping still fit one binding.
pub(in crate::backend) const CHUNK_PRIMITIVES: u32 = 1 << 18;

/// Consecutive primitives, with their own copy of the vertices that they use, laid out as
/// `shaders/primitive.wgsl` reads them.
#[derive(Clone)]
pub(in crate::backend) struct Chunk<S> {
    pub words: S,
    pub primitives: Range<u32>,
    pub colors_at: u32,
    pub primitives_at: u32,
}

pub(in crate::backend) struct Meshes<S> {
    spares: Spares<S>,
    /// By the mesh's address.
    uploads: FxHashMap<(usize, Shape), Upload<S>>,
    uploaded: u64,
}

struct Upload<S> {
    /// Keeps the mesh's address from being used again.
    mesh: Weak<Mesh>,
    /// Counts up from the first upload.
    number: u64,
    chunks: Vec<Chunk<S>>,
}

impl<S: Storage> Meshes<S> {
    /// `make` gives room for so many bytes, where the back end's shaders read them.
    pub(in crate::backend) fn new(make: fn(&Gpu, u64) -> S) -> Self {
        Self { spares: Spares::new(make), uploads: FxHashMap::default(), uploaded: 0 }
    }

    /// Frees the uploads of meshes that are gone. It goes from the last to the first, so that each
    /// of the next frame's meshes gets the storage, and so the bind groups, of its forerunner.
    pub(in crate::backend) fn sweep(&mut self) {
        let gone = self.uploads.extract_if(|_, upload| upload.mesh.strong_count() == 0);
        let mut gone: Vec<Upload<S>> = gone.map(|(_, upload)| upload).collect();
        gone.sort_by_key(|upload| upload.number);
        for chunk in gone.into_iter().flat_map(|upload| upload.chunks).rev() {
            self.spares.keep(chunk.words);
        }
    }

    /// Each chunk in which the instance draws something, and the places of those draws in the instance.
    pub(in crate::backend) fn chunks(
        &mut self,
        gpu: &Gpu,
        instance: &Instance,
    ) -> Vec<(Chunk<S>, Range<usize>)> {
        if instance.draws.is_empty() {
            return Vec::new();
        }
        let key = (Arc::as_ptr(&instance.mesh).addr(), instance.shape);
        let Upload { chunks, .. } = self.uploads.entry(key).or_insert_with(|| {
            let (mesh, count) = (&*instance.mesh, instance.primitive_count());
            let chunks = match instance.shape {
                Shape::Triangles => upload(gpu, &mut self.spares, mesh, count, |index| {
                    mesh.triangles[index as usize]
                }),
                Shape::Strokes => {
                    upload(gpu, &mut self.spares, mesh, count, |index| mesh.strokes.get(index))
                }
            };
            self.uploaded += 1;
            Upload { mesh: Arc::downgrade(&instance.mesh), number: self.uploaded, chunks }
        });
        let with_draws = |chunk: &Chunk<S>| {
            let first = instance
                .draws
                .partition_point(|draw| draw.first + draw.count <= chunk.primitives.start);
            let end = instance.draws.partition_point(|draw| draw.first < chunk.primitives.end);
            (first < end).then(|| (chunk.clone(), first..end))
        };
        chunks.iter().filter_map(with_draws).collect()
    }
}

/// `corners` gives the vertices of each of `count` primitives.
fn upload<S: Storage, const CORNERS: usize>(
    gpu: &Gpu,
    spares: &mut Spares<S>,
    mesh: &Mesh,
    count: u32,
    corners: impl Fn(u32) -> [u32; CORNERS],
) -> Vec<Chunk<S>> {
    const UNSEEN: u32 = u32::MAX;
    let mut renumbered = vec![UNSEEN; mesh.vertices.len()];
    let upload_chunk = |first: u32| {
        let primitives = first..count.min(first + CHUNK_PRIMITIVES);
        let (mut used, mut indices) = (Vec::new(), Vec::with_capacity(primitives.len() * CORNERS));
        for vertex in primitives.clone().flat_map(&corners) {
            let number = &mut renumbered[vertex as usize];
            if *number == UNSEEN {
                *number = used.len() as u32;
                used.push(vertex as usize);
            }
            indices.push(*number);
        }
        let mut words: Vec<u32> = Vec::with_capacity(used.len() * 9 + indices.len());
        for &vertex in &used {
            words.extend(bytemuck::cast::<_, [u32; 8]>(mesh.vertices[vertex]));
            renumbered[vertex] = UNSEEN;
        }
        let colors_at = words.len() as u32;
        let color =
            |&vertex: &usize| u32::from_le_bytes(*mesh.colors.get(vertex).unwrap_or(&[255; 4]));
        words.extend(used.iter().map(color));
        if !mesh.extras.is_empty() {
            words.resize(words.len().next_multiple_of(4), 0);
            let extra = |&vertex: &usize| bytemuck::cast::<_, [u32; 8]>(mesh.extras[vertex]);
            words.extend(used.iter().flat_map(extra));
        }
        let primitives_at = words.len() as u32;
        words.extend(indices);
        Chunk { words: spares.holding(gpu, &words), primitives, colors_at, primitives_at }
    };
    (0..count).step_by(CHUNK_PRIMITIVES as usize).map(upload_chunk).collect()
}

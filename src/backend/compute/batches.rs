//! Sorts a frame's draws into batches, each of which takes one round of dispatches.
//!
//! A batch is one chunk of one instance; or a row of instances of one small mesh, as many as would
//! fill a chunk. Their primitives are numbered straight through, as their ids are.

use std::sync::Arc;

use crate::backend::wgsl::constants::{JOB_LAST_OPAQUE, JOB_OPAQUE, JOB_SEE_THROUGH};
use crate::backend::wgsl::job::Job;
use crate::backend::wgsl::meshes::{CHUNK_PRIMITIVES, Meshes};
use crate::backend::wgsl::variant::Variant;
use crate::device::Gpu;
use crate::frame::{Draw, Frame, Instance, Placement, Shape, TRANSPARENT};

/// Fewer instances in a row are not worth compiling more shaders for.
const FEWEST_TOGETHER: usize = 8;

/// The opaque or the see-through draws of one chunk, or of one row of instances.
#[derive(Clone)]
pub(super) struct Batch {
    pub job: Job,
    pub mesh: wgpu::TextureView,
    pub shape: Shape,
    pub shading: Variant,
}

/// The same work in jobs of at most `span` primitives, of which the last opaque one is marked as such.
pub(super) fn split(batches: &[Batch], span: u32) -> Vec<Batch> {
    let mut parts = Vec::new();
    for batch in batches {
        let corners = if batch.shape == Shape::Triangles { 3 } else { 4 };
        parts.extend(batch.job.split(span, corners).map(|job| Batch { job, ..batch.clone() }));
    }
    if let Some(last) = parts.iter_mut().rfind(|part| !part.job.is_see_through()) {
        last.job.kind = JOB_LAST_OPAQUE;
    }
    parts
}

/// The frame's batches, the opaque ones first; and the table of draws that their jobs point into,
/// which also holds the placements of instances that are drawn together.
pub(super) fn of(
    gpu: &Gpu,
    meshes: &mut Meshes<wgpu::TextureView>,
    frame: &Frame,
) -> (Vec<Batch>, Vec<Draw>) {
    meshes.sweep();
    let (mut batches, mut table) = (Vec::new(), Vec::new());
    for row in rows(&frame.instances) {
        let Some(drawn) = row.iter().find(|instance| !instance.draws.is_empty()) else { continue };
        let (first, instanced) = (&row[0], row.len() > 1);
        for (chunk, own_draws) in meshes.chunks(gpu, drawn) {
            let draws = if instanced {
                draws_of_row(row, &mut table)
            } else {
                first.draws[own_draws].to_vec()
            };
            let job = Job {
                count: (chunk.primitives.len() * row.len()) as u32,
                first_draw: table.len() as u32,
                draw_count: draws.len() as u32,
                ..Job::new(first, &chunk)
            };
            for (kind, transparent) in [(JOB_OPAQUE, false), (JOB_SEE_THROUGH, true)] {
                let materials = draws.iter().map(|draw| frame.material(draw));
                let mut materials =
                    materials.filter(|it| it.has(TRANSPARENT) == transparent).peekable();
                if materials.peek().is_some() {
                    batches.push(Batch {
                        job: Job { kind, ..job },
                        mesh: chunk.words.clone(),
                        shape: first.shape,
                        shading: Variant {
                            instanced,
                            ..Variant::shading(&frame.globals, first.shape, materials)
                        },
                    });
                }
            }
            table.extend(draws);
        }
    }
    batches.sort_by_key(|batch| batch.job.kind);
    (batches, table)
}

/// Cuts the instances into those that are drawn together.
fn rows(instances: &[Instance]) -> impl Iterator<Item = &[Instance]> {
    let alike = |a: &Instance, b: &Instance| Arc::ptr_eq(&a.mesh, &b.mesh) && a.shape == b.shape;
    instances.chunk_by(alike).flat_map(|all| {
        let room = (CHUNK_PRIMITIVES / all[0].primitive_count().max(1)).max(1) as usize;
        all.chunks(if all.len() < FEWEST_TOGETHER { 1 } else { room })
    })
}

/// Adds the placement of each instance to the table, and gives the draws that name those.
fn draws_of_row(row: &[Instance], table: &mut Vec<Draw>) -> Vec<Draw> {
    let mut draws = Vec::new();
    for instance in row.iter().filter(|instance| !instance.draws.is_empty()) {
        let (placement, earlier) = (table.len() as u32, instance.first_id - row[0].first_id);
        table.extend_from_slice(bytemuck::cast_slice::<Placement, Draw>(&[instance.placement]));
        let renumber =
            |draw: &Draw| Draw { first: earlier + draw.first, placement, earlier, ..*draw };
        draws.extend(instance.draws.iter().map(renumber));
    }
    draws
}

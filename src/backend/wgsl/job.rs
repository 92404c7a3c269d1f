//! What one dispatch or draw call works on. Twin: `Job` in `shaders/common/frame.wgsl`.

use bytemuck::{Pod, Zeroable};

use super::constants::{GROUP_SIDE, JOB_SEE_THROUGH, TILE};
use super::meshes::Chunk;
use crate::frame::{Instance, Placement};

/// A rectangle of the picture, in pixels.
#[derive(Clone, Copy, Debug)]
pub(in crate::backend) struct Region {
    pub origin: [u32; 2],
    pub size: [u32; 2],
}

/// It takes 256 bytes, the greatest alignment that a uniform binding may need.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(in crate::backend) struct Job {
    pub placement: Placement,
    pub region_origin: [u32; 2],
    pub region_size: [u32; 2],
    /// The id of the chunk's first primitive, its place in the mesh, and how many the chunk has.
    pub first_id: u32,
    pub first_index: u32,
    pub count: u32,
    /// What `fence` hides behind.
    pub zero: u32,
    /// `compute`: the draws that reach into the chunk, as places among all the frame's draws.
    pub first_draw: u32,
    pub draw_count: u32,
    /// Places in the chunk's buffer, in words.
    pub colors_at: u32,
    pub primitives_at: u32,
    /// `gpu`: the one draw's offset.
    pub offset: [f32; 3],
    /// `compute`: one of the `JOB_` constants.
    pub kind: u32,
}

impl Job {
    pub(in crate::backend) fn new<S>(instance: &Instance, chunk: &Chunk<S>) -> Self {
        Self {
            placement: instance.placement,
            first_id: instance.first_id + chunk.primitives.start,
            first_index: chunk.primitives.start,
            count: chunk.primitives.len() as u32,
            colors_at: chunk.colors_at,
            primitives_at: chunk.primitives_at,
            ..Self::zeroed()
        }
    }

    /// The same work in jobs of at most `span` primitives, of `corners` indices each.
    pub(in crate::backend) fn split(self, span: u32, corners: u32) -> impl Iterator<Item = Self> {
        (0..self.count).step_by(span as usize).map(move |skipped| Self {
            first_id: self.first_id + skipped,
            first_index: self.first_index + skipped,
            count: span.min(self.count - skipped),
            primitives_at: self.primitives_at + skipped * corners,
            ..self
        })
    }

    pub(in crate::backend) fn is_see_through(&self) -> bool {
        self.kind == JOB_SEE_THROUGH
    }

    pub(in crate::backend) fn within(self, region: Region) -> Self {
        Self { region_origin: region.origin, region_size: region.size, ..self }
    }
}

impl Region {
    /// Its two halves, cut across the longer side; `None` for a single pixel.
    pub(super) fn halves(self) -> Option<[Self; 2]> {
        let axis = usize::from(self.size[1] >= self.size[0]);
        let (mut first, mut second) = (self, self);
        first.size[axis] /= 2;
        second.origin[axis] += first.size[axis];
        second.size[axis] -= first.size[axis];
        (first.size[axis] > 0).then_some([first, second])
    }

    pub(in crate::backend) fn extent(self) -> wgpu::Extent3d {
        wgpu::Extent3d { width: self.size[0], height: self.size[1], depth_or_array_layers: 1 }
    }

    pub(super) fn pixels(self) -> u64 {
        u64::from(self.size[0]) * u64::from(self.size[1])
    }

    /// Columns and rows of the workgroups of a kernel that has a thread for each pixel.
    pub(in crate::backend) fn groups(self) -> [u32; 2] {
        self.size.map(|pixels| pixels.div_ceil(GROUP_SIDE))
    }

    pub(in crate::backend) fn tiles(self) -> u32 {
        self.size.iter().map(|pixels| pixels.div_ceil(TILE)).product()
    }
}

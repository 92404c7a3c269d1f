//! The buffers that shaders work in, and all else that is kept from one frame to the next.
//! `regions.rs` has the loop that draws a frame with them.

use std::cell::RefCell;
use std::collections::HashMap;
use std::time::Duration;

use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages as Usage;

use super::constants::*;
use super::images::PassResults;
use super::job::Region;
use super::meshes::CHUNK_PRIMITIVES;
use super::recorder::Instruments;
use super::reuse::{BindGroups, Storage, Uploads};
use super::split::{Needs, Split};
use super::table::{self, ENTRY_BYTES};
use crate::device::Gpu;

/// The sizes of the WGSL structs that only shaders read.
pub(super) const TRIANGLE_BYTES: u64 = 48;
pub(super) const NODE_BYTES: u64 = 36;
pub(super) const TILE_BYTES: u64 = 20;
/// With room for one triangle that crosses a plane.
pub(super) const QUEUES_BYTES: u64 = 4 * (9 + MAX_GROUPS as u64);

/// Twin: `Status` in `shaders/common/layers.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Status {
    pub triangles_wanted: u32,
    pub items_wanted: u32,
    pub nodes_wanted: u32,
    pub nodes_used: u32,
    pub cut_short: u32,
    pub crowded: u32,
}

#[derive(Default)]
pub(in crate::backend) struct Workspace {
    buffers: HashMap<u32, wgpu::Buffer>,
    tables: HashMap<u32, wgpu::TextureView>,
    read_back: Option<wgpu::Buffer>,
    uniforms: RefCell<Uploads<wgpu::Buffer>>,
    uploaded_tables: RefCell<Uploads<wgpu::TextureView>>,
    bind_groups: RefCell<BindGroups>,
    pub(super) instruments: Option<Instruments>,
    pub(super) results: PassResults,
    /// The latest first.
    pub(super) splits: Vec<Split>,
    /// The most bytes in one binding.
    pub limit: u64,
    /// The longest that one submission should take.
    pub budget: Option<Duration>,
}

/// Pixels in a row of the buffer of finished pixels.
pub(in crate::backend) fn row_stride(region: Region) -> u32 {
    region.size[0].next_multiple_of(ROW_ALIGNMENT)
}

pub(super) fn pixel_bytes(region: Region) -> u64 {
    u64::from(row_stride(region)) * u64::from(region.size[1]) * 4
}

impl Workspace {
    pub(in crate::backend) fn new(gpu: &Gpu) -> Self {
        let limit = gpu.device.limits().max_storage_buffer_binding_size.min(128 << 20);
        Self { limit, budget: gpu.submission_budget, ..Self::default() }
    }

    /// A uniform buffer that begins with `values`, until the frame is over. It may be longer.
    pub(in crate::backend) fn uniforms<T: Pod>(
        &self,
        gpu: &Gpu,
        label: &'static str,
        values: &[T],
    ) -> wgpu::Buffer {
        let make = |bytes| gpu.buffer(label, bytes, Usage::UNIFORM | Usage::COPY_DST);
        self.uniforms.borrow_mut().upload(gpu, label, bytemuck::cast_slice(values), make)
    }

    /// A table that begins with `values`, until the frame is over.
    pub(in crate::backend) fn table<T: Pod>(
        &self,
        gpu: &Gpu,
        label: &'static str,
        values: &[T],
    ) -> wgpu::TextureView {
        let make = |bytes| table::blank(gpu, bytes);
        self.uploaded_tables.borrow_mut().upload(gpu, label, bytemuck::cast_slice(values), make)
    }

    /// The bind group for pairs of binding number and resource, which is made only once.
    pub(in crate::backend) fn bind_group<'a>(
        &self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        resources: impl IntoIterator<Item = (u32, wgpu::BindingResource<'a>)>,
    ) -> wgpu::BindGroup {
        self.bind_groups.borrow_mut().get(gpu, layout, resources.into_iter().collect())
    }

    /// The same for a kernel whose layout is what its entry point uses.
    pub(in crate::backend) fn kernel_group<'a>(
        &self,
        gpu: &Gpu,
        kernel: &wgpu::ComputePipeline,
        resources: impl IntoIterator<Item = (u32, wgpu::BindingResource<'a>)>,
    ) -> wgpu::BindGroup {
        let layout = self.bind_groups.borrow_mut().layout_of(kernel);
        self.bind_group(gpu, &layout, resources)
    }

    pub(super) fn end_frame(&mut self) {
        self.uniforms.get_mut().end_frame();
        self.uploaded_tables.get_mut().end_frame();
        self.bind_groups.get_mut().end_frame();
    }

    /// A region's finished pixels, for a copy from or to a texture.
    pub(in crate::backend) fn pixel_rows(&self, region: Region) -> wgpu::TexelCopyBufferInfo<'_> {
        let bytes_per_row = Some(row_stride(region) * 4);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
        wgpu::TexelCopyBufferInfo { buffer: self.buffer(BIND_PIXELS), layout }
    }

    /// A buffer of at least `bytes` that the host can read.
    pub(super) fn read_back(&mut self, gpu: &Gpu, bytes: u64) -> wgpu::Buffer {
        self.read_back.take_if(|buffer| buffer.size() < bytes);
        let usage = Usage::MAP_READ | Usage::COPY_DST;
        // The margin is for the statuses of more regions.
        self.read_back.get_or_insert_with(|| gpu.buffer("read-back", bytes + 4096, usage)).clone()
    }

    /// The buffer for a `BIND_` constant, during [`draw`](Self::draw).
    pub(in crate::backend) fn buffer(&self, binding: u32) -> &wgpu::Buffer {
        &self.buffers[&binding]
    }

    /// The same for a buffer, a table or the result of a pass.
    pub(in crate::backend) fn resource(&self, binding: u32) -> wgpu::BindingResource<'_> {
        match self.results.bound_to(binding).or(self.tables.get(&(binding % WRITABLE))) {
            Some(table) => wgpu::BindingResource::TextureView(table),
            None => self.buffer(binding).as_entire_binding(),
        }
    }

    pub(in crate::backend) fn node_capacity(&self) -> u32 {
        (self.buffer(BIND_NODES).size() / NODE_BYTES) as u32
    }

    fn reserve(&mut self, gpu: &Gpu, binding: u32, bytes: u64) {
        if binding == BIND_TRIANGLES {
            if self.tables.get(&binding).is_none_or(|table| table.capacity() < bytes) {
                self.tables.insert(binding, table::blank(gpu, bytes));
            }
        } else if self.buffers.get(&binding).is_none_or(|buffer| buffer.size() < bytes) {
            let usage = Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
            let usage = if binding == BIND_LAUNCHES { usage | Usage::INDIRECT } else { usage };
            self.buffers.insert(binding, gpu.buffer(&format!("workspace {binding}"), bytes, usage));
        }
    }

    /// Grows the lists to what was wanted and half as much again; false if one cannot hold that.
    pub(super) fn grow(&mut self, gpu: &Gpu, status: Status) -> bool {
        let mut fits = true;
        for (binding, wanted, bytes) in [
            (BIND_TRIANGLES, status.triangles_wanted, TRIANGLE_BYTES),
            (BIND_ITEMS, status.items_wanted, 4),
            (BIND_NODES, status.nodes_wanted, NODE_BYTES),
        ] {
            // A list may be worked off by one dispatch, with a thread for each entry.
            let (wanted, most) =
                (u64::from(wanted), (self.limit / bytes).min((MAX_GROUPS * GROUP_SIZE).into()));
            fits &= wanted <= most;
            self.reserve(gpu, binding, (wanted + wanted / 2 + 1024).min(most) * bytes);
        }
        self.reserve(gpu, BIND_LARGE, self.tables[&BIND_TRIANGLES].capacity() / TRIANGLE_BYTES * 4);
        fits
    }

    /// Makes room for a region, and clears what the kernels expect to be clear.
    pub(super) fn prepare(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        region: Region,
        samples_per_pixel: u32,
        needs: Needs,
    ) {
        let samples = region.pixels() * u64::from(samples_per_pixel);
        let per_sample =
            |needed: bool, bytes: u64| if needed { samples * bytes } else { 4 * bytes };
        for (binding, bytes, cleared) in [
            (BIND_STATUS, size_of::<Status>() as u64, true),
            (BIND_DEPTHS, per_sample(needs.depths_and_ids, 4), true),
            (BIND_IDS, per_sample(needs.depths_and_ids, 4), true),
            (BIND_HEADS, per_sample(needs.layers, 4), true),
            (BIND_COLORS, per_sample(needs.colors, ENTRY_BYTES), false),
            (BIND_PIXELS, pixel_bytes(region), false),
            (BIND_QUEUES, QUEUES_BYTES + 4 * u64::from(CHUNK_PRIMITIVES), false),
            (BIND_LAUNCHES, u64::from(LAUNCH_NODES + 1) * 16, false),
            (BIND_TILES, u64::from(region.tiles()) * TILE_BYTES, needs.fragments),
            (BIND_FRAGMENTS, per_sample(needs.fragments, 4), false),
        ] {
            self.reserve(gpu, binding, bytes);
            if cleared {
                encoder.clear_buffer(self.buffer(binding), 0, Some(bytes));
            }
        }
    }
}

//! The buffers that shaders work in, and the loop that draws a frame region by region.
//!
//! A frame is one region unless its samples would not fit a binding. No count is read while a
//! region is drawn. If a list turns out to have been too short, it grows and the region is drawn
//! again; if it cannot grow, the region is halved; if a tile was too crowded, the jobs get smaller.
//! So nothing is ever dropped.

use std::collections::HashMap;

use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages as Usage;

use super::job::Region;
use super::meshes::CHUNK_PRIMITIVES;
use super::source::{
    BIND_COLORS, BIND_DEPTHS, BIND_FIRST_ITEMS, BIND_HEADS, BIND_IDS, BIND_ITEMS, BIND_LARGE,
    BIND_LAUNCHES, BIND_NODES, BIND_PIECES, BIND_PIXELS, BIND_QUEUES, BIND_STATUS, BIND_TOUCHED,
    GROUP_SIZE, LAUNCH_NODES, MAX_GROUPS, ROW_ALIGNMENT, WRITABLE,
};
use super::table::{self, ENTRY_BYTES};
use crate::backend::{Keep, Stopwatch};
use crate::canvas::Canvas;
use crate::device::Gpu;
use crate::{Error, Result};

/// The sizes of the WGSL structs that only shaders read.
pub(super) const PIECE_BYTES: u64 = 48;

pub(super) const NODE_BYTES: u64 = 32;

/// Where the finished pixels begin in the read-back buffer.
const STATUS_ROOM: u64 = 256;

/// Twin: `Status` in `shaders/common/layers.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Status {
    pub pieces_wanted: u32,
    pub items_wanted: u32,
    pub nodes_wanted: u32,
    pub nodes_used: u32,
    pub cut_short: u32,
    pub crowded: u32,
}

/// Which of the buffers with an entry for each sample a frame uses.
#[derive(Clone, Copy)]
pub(in crate::backend) struct Needs {
    pub depths_and_ids: bool,
    pub colors: bool,
    pub layers: bool,
}

/// What is recorded at once: a region, drawn in jobs of at most `span` primitives.
#[derive(Clone, Copy)]
pub(in crate::backend) struct Portion {
    pub region: Region,
    pub span: u32,
}

pub(in crate::backend) struct Workspace {
    buffers: HashMap<u32, wgpu::Buffer>,
    tables: HashMap<u32, wgpu::TextureView>,
    read_back: Option<wgpu::Buffer>,
    /// The most bytes in one binding.
    pub limit: u64,
}

/// Pixels in a row of the buffer of finished pixels.
pub(in crate::backend) fn row_stride(region: Region) -> u32 {
    region.size[0].next_multiple_of(ROW_ALIGNMENT)
}

impl Workspace {
    pub(in crate::backend) fn new(gpu: &Gpu) -> Self {
        let limit = gpu.device.limits().max_storage_buffer_binding_size.min(128 << 20);
        Self { buffers: HashMap::new(), tables: HashMap::new(), read_back: None, limit }
    }

    /// The buffer for a `BIND_` constant, during [`draw`](Self::draw).
    pub(in crate::backend) fn buffer(&self, binding: u32) -> &wgpu::Buffer {
        &self.buffers[&binding]
    }

    /// The same for a buffer or a table.
    pub(in crate::backend) fn resource(&self, binding: u32) -> wgpu::BindingResource<'_> {
        match self.tables.get(&(binding % WRITABLE)) {
            Some(table) => wgpu::BindingResource::TextureView(table),
            None => self.buffer(binding).as_entire_binding(),
        }
    }

    pub(in crate::backend) fn node_capacity(&self) -> u32 {
        (self.buffer(BIND_NODES).size() / NODE_BYTES) as u32
    }

    fn reserve(&mut self, gpu: &Gpu, binding: u32, bytes: u64) {
        if matches!(binding, BIND_PIECES | BIND_ITEMS | BIND_COLORS) {
            if self.tables.get(&binding).is_none_or(|table| table::bytes(table) < bytes) {
                self.tables.insert(binding, table::blank(gpu, bytes));
            }
        } else if self.buffers.get(&binding).is_none_or(|buffer| buffer.size() < bytes) {
            let usage = Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
            let usage = if binding == BIND_LAUNCHES { usage | Usage::INDIRECT } else { usage };
            self.buffers.insert(binding, gpu.buffer(&format!("workspace {binding}"), bytes, usage));
        }
    }

    /// Grows the lists to what was wanted and a quarter more; false if one cannot hold that.
    fn grow(&mut self, gpu: &Gpu, status: Status) -> bool {
        let mut fits = true;
        for (binding, wanted, bytes) in [
            (BIND_PIECES, status.pieces_wanted, PIECE_BYTES),
            (BIND_ITEMS, status.items_wanted, ENTRY_BYTES),
            (BIND_NODES, status.nodes_wanted, NODE_BYTES),
        ] {
            // A list may be worked off by one dispatch, with a thread for each entry.
            let (wanted, most) =
                (u64::from(wanted), (self.limit / bytes).min((MAX_GROUPS * GROUP_SIZE).into()));
            fits &= wanted <= most;
            self.reserve(gpu, binding, (wanted + wanted / 4 + 1024).min(most) * bytes);
        }
        self.reserve(gpu, BIND_LARGE, table::bytes(&self.tables[&BIND_PIECES]) / PIECE_BYTES * 4);
        fits
    }

    /// Makes room for a region, and clears what the kernels expect to be clear.
    fn prepare(
        &mut self,
        gpu: &Gpu,
        region: Region,
        samples: u64,
        needs: Needs,
    ) -> wgpu::CommandEncoder {
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let per_sample = |needed: bool, bytes: u64| if needed { samples * bytes } else { bytes };
        for (binding, bytes, cleared) in [
            (BIND_STATUS, size_of::<Status>() as u64, true),
            (BIND_DEPTHS, per_sample(needs.depths_and_ids, 4), true),
            (BIND_IDS, per_sample(needs.depths_and_ids, 4), true),
            (BIND_HEADS, per_sample(needs.layers, 4), true),
            (BIND_COLORS, per_sample(needs.colors, ENTRY_BYTES), false),
            (BIND_PIXELS, pixel_bytes(region), false),
            (BIND_QUEUES, 32 + 4 * u64::from(CHUNK_PRIMITIVES), false),
            (BIND_LAUNCHES, u64::from(LAUNCH_NODES + 1) * 16, false),
            (BIND_FIRST_ITEMS, u64::from(region.tiles()) * 4, false),
            (BIND_TOUCHED, u64::from(region.tiles()) * 4, false),
        ] {
            self.reserve(gpu, binding, bytes);
            if cleared {
                encoder.clear_buffer(self.buffer(binding), 0, Some(bytes));
            }
        }
        encoder
    }

    /// Draws the canvas. `record` records the work for one region, which must leave its pixels in
    /// the buffer `BIND_PIXELS`, and any details in `BIND_DEPTHS` and `BIND_IDS`.
    pub(in crate::backend) fn draw(
        &mut self,
        gpu: &Gpu,
        needs: Needs,
        keep: Keep,
        canvas: &mut Canvas,
        watch: &mut Stopwatch,
        mut record: impl FnMut(&Self, Portion, &mut wgpu::CommandEncoder),
    ) -> Result<()> {
        let too_deep = || {
            Error::Gpu("too many surfaces lie over one pixel for this adapter; the cpu back end has no such limit".into())
        };
        self.grow(gpu, Status::zeroed());
        let region = Region { origin: [0, 0], size: canvas.size };
        let mut portions = vec![Portion { region, span: CHUNK_PRIMITIVES }];
        while let Some(portion @ Portion { region, span }) = portions.pop() {
            let halves = || {
                region
                    .halves()
                    .map(|both| both.map(|region| Portion { region, span }))
                    .ok_or_else(too_deep)
            };
            let samples = region.pixels() * u64::from(canvas.samples);
            if (samples * ENTRY_BYTES).max(pixel_bytes(region)) > self.limit
                || region.tiles() > MAX_GROUPS
            {
                portions.extend(halves()?);
                continue;
            }
            let mut encoder = self.prepare(gpu, region, samples, needs);
            record(self, portion, &mut encoder);
            watch.lap("record");
            let status = self.finish(gpu, encoder, region, keep, canvas, watch)?;
            if status.crowded != 0 {
                if span == 1 {
                    return Err(too_deep());
                }
                self.grow(gpu, status);
                portions.push(Portion { region, span: span.div_ceil(8) });
            } else if status.pieces_wanted | status.items_wanted | status.nodes_wanted != 0 {
                if self.grow(gpu, status) {
                    portions.push(portion);
                } else {
                    portions.extend(halves()?);
                }
            } else if status.cut_short != 0 {
                return Err(too_deep());
            }
        }
        Ok(())
    }

    /// Runs the recorded work, and copies what is to be kept of the region to the canvas.
    fn finish(
        &mut self,
        gpu: &Gpu,
        mut encoder: wgpu::CommandEncoder,
        region: Region,
        keep: Keep,
        canvas: &mut Canvas,
        watch: &mut Stopwatch,
    ) -> Result<Status> {
        let color = if keep == Keep::Nothing { 0 } else { pixel_bytes(region) };
        let detail = if keep == Keep::Everything {
            region.pixels() * u64::from(canvas.samples) * 4
        } else {
            0
        };
        let total = STATUS_ROOM + color + 2 * detail;
        let read_back = self.read_back.take().filter(|buffer| buffer.size() >= total);
        let read_back = read_back
            .unwrap_or_else(|| gpu.buffer("read-back", total, Usage::MAP_READ | Usage::COPY_DST));
        for (binding, at, bytes) in [
            (BIND_STATUS, 0, size_of::<Status>() as u64),
            (BIND_PIXELS, STATUS_ROOM, color),
            (BIND_DEPTHS, STATUS_ROOM + color, detail),
            (BIND_IDS, STATUS_ROOM + color + detail, detail),
        ] {
            encoder.copy_buffer_to_buffer(self.buffer(binding), 0, &read_back, at, bytes);
        }
        gpu.submit(encoder)?;
        let status = gpu.map(&read_back, total, |bytes| {
            watch.lap("shaders");
            let (colors, details) = bytes[STATUS_ROOM as usize..].split_at(color as usize);
            let (depths, ids) = details.split_at(detail as usize);
            let (width, per_pixel) = (canvas.size[0], 4 * canvas.samples as usize);
            copy_rows(
                colors,
                row_stride(region),
                region,
                canvas.color.as_flattened_mut(),
                width,
                4,
            );
            copy_rows(
                depths,
                region.size[0],
                region,
                bytemuck::cast_slice_mut(&mut canvas.depth),
                width,
                per_pixel,
            );
            copy_rows(
                ids,
                region.size[0],
                region,
                bytemuck::cast_slice_mut(&mut canvas.ids),
                width,
                per_pixel,
            );
            bytemuck::pod_read_unaligned(&bytes[..size_of::<Status>()])
        })?;
        watch.lap("read_back");
        self.read_back = Some(read_back);
        Ok(status)
    }
}

fn pixel_bytes(region: Region) -> u64 {
    u64::from(row_stride(region)) * u64::from(region.size[1]) * 4
}

/// Copies a region's rows, `stride` pixels apart, into a picture that is `width` pixels wide.
fn copy_rows(
    from: &[u8],
    stride: u32,
    region: Region,
    to: &mut [u8],
    width: u32,
    per_pixel: usize,
) {
    let (left, length) =
        (region.origin[0] as usize * per_pixel, region.size[0] as usize * per_pixel);
    let rows = to.chunks_mut(width as usize * per_pixel).skip(region.origin[1] as usize);
    for (to, from) in rows.zip(from.chunks(stride as usize * per_pixel)) {
        to[left..left + length].copy_from_slice(&from[..length]);
    }
}

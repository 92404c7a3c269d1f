//! Records the hardware pipeline's passes over one region.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use super::pipelines::{Pipelines, Purpose, State, bindings};
use super::targets::{Targets, attachment, layer_of};
use super::textures::{AlignedMaterial, Textures, Units, units_of};
use crate::Result;
use crate::backend::wgsl::constants::*;
use crate::backend::wgsl::entry_of;
use crate::backend::wgsl::job::{Job, Region};
use crate::backend::wgsl::meshes::Chunk;
use crate::backend::wgsl::recorder::Recorder;
use crate::backend::wgsl::split::Needs;
use crate::backend::wgsl::variant::Variant;
use crate::backend::wgsl::workspace::Workspace;
use crate::device::Gpu;
use crate::frame::{Frame, Globals, Material};
use crate::stages::classic::blend::encode_pixel;
use crate::stages::math::Rgba;

/// One draw call: the part of a draw that lies in one chunk.
pub(super) struct Call {
    pub state: State,
    pub chunk: Chunk<wgpu::Buffer>,
    /// The mesh's address and shape, and the chunk's first primitive. Instances share it.
    pub chunk_id: ((usize, crate::frame::Shape), u32),
    /// Places in the chunk, among the jobs and among the materials.
    pub primitives: Range<u32>,
    pub job: u32,
    pub material: u32,
}

/// Calls that are still to be recorded, each with the primitives that are left of it.
pub(super) type Slice<'a> = VecDeque<(&'a Call, Range<u32>)>;

/// Takes from `left` as many primitives as the next pass may draw, and counts them.
fn next_slice<'a>(left: &mut Slice<'a>, recorder: &Recorder) -> (Slice<'a>, u32) {
    let (allowance, mut taken, mut slice) = (recorder.allowance(), 0, Slice::new());
    while let Some((call, primitives)) = left.front_mut().filter(|_| taken < allowance) {
        let end = primitives.end.min(primitives.start + (allowance - taken));
        slice.push_back((*call, primitives.start..end));
        taken += end - std::mem::replace(&mut primitives.start, end);
        if end == primitives.end {
            left.pop_front();
        }
    }
    (slice, taken)
}

pub(super) struct Passes<'a> {
    pub gpu: &'a Gpu,
    pub frame: &'a Frame,
    pub calls: &'a [Call],
    pub region: Region,
    pub workspace: &'a Workspace,
    pub targets: &'a Targets,
    pub textures: &'a Textures,
    pub globals: &'a wgpu::Buffer,
    pub materials: &'a wgpu::Buffer,
    pub jobs: &'a wgpu::Buffer,
}

impl Passes<'_> {
    /// Clears the targets and draws the opaque calls, over the whole picture. `turn` counts the
    /// passes where samples are drawn apart, and is otherwise 0.
    pub(super) fn opaque(
        &self,
        pipelines: &mut Pipelines,
        recorder: &mut Recorder,
        turn: u32,
    ) -> Result<()> {
        let Targets { color, depth, ids, .. } = self.targets;
        let [color, depth] = [color, depth].map(|target| layer_of(target, turn));
        let ids = ids.as_ref().map(|ids| layer_of(ids, turn));
        let globals = &self.frame.globals;
        let background = encode_pixel(globals, Rgba::broadcast(0.0, &globals.background));
        let [r, g, b, a] = background.to_le_bytes().map(|level| f64::from(level) / 255.0);
        let (mut left, mut clears) = (self.calls_to(Purpose::Opaque), true);
        while clears || !left.is_empty() {
            let (slice, primitives) = next_slice(&mut left, recorder);
            let start =
                |value| if clears { wgpu::LoadOp::Clear(value) } else { wgpu::LoadOp::Load };
            let mut attachments = vec![Some(attachment(&color, start(wgpu::Color { r, g, b, a })))];
            // White is the four bytes of `NO_PRIMITIVE`.
            attachments
                .extend(ids.iter().map(|ids| Some(attachment(ids, start(wgpu::Color::WHITE)))));
            let descriptor = wgpu::RenderPassDescriptor {
                label: Some("opaque"),
                color_attachments: &attachments,
                depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                    view: &depth,
                    depth_ops: Some(wgpu::Operations {
                        load: if clears { wgpu::LoadOp::Clear(0.0) } else { wgpu::LoadOp::Load },
                        store: wgpu::StoreOp::Store,
                    }),
                    stencil_ops: None,
                }),
                ..Default::default()
            };
            recorder.render_pass(descriptor, primitives, |pass| {
                self.draw_calls(pipelines, pass, slice, turn..turn + 1);
            })?;
            clears = false;
        }
        Ok(())
    }

    /// Draws the see-through calls once for each sample.
    pub(super) fn see_through(
        &self,
        pipelines: &mut Pipelines,
        recorder: &mut Recorder,
    ) -> Result<()> {
        let mut left = self.calls_to(Purpose::SeeThrough);
        while !left.is_empty() {
            let (slice, primitives) = next_slice(&mut left, recorder);
            let descriptor = wgpu::RenderPassDescriptor {
                label: Some("see-through"),
                color_attachments: &[Some(attachment(&self.targets.unused, wgpu::LoadOp::Load))],
                ..Default::default()
            };
            recorder.render_pass(descriptor, primitives, |pass| {
                let Region { origin, size } = self.region;
                pass.set_scissor_rect(origin[0], origin[1], size[0], size[1]);
                self.draw_calls(pipelines, pass, slice, 0..self.frame.globals.samples);
            })?;
        }
        Ok(())
    }

    /// Merges the see-through layers, if there are any, and the samples.
    pub(super) fn resolve(
        &self,
        pipelines: &mut Pipelines,
        recorder: &mut Recorder,
        Needs { layers, depths_and_ids, .. }: Needs,
    ) -> Result<()> {
        let variant = Variant::resolving(&self.frame.globals, layers, depths_and_ids);
        let variant = Variant { layered: self.targets.layered, ..variant };
        let merge =
            layers.then(|| pipelines.resolving(self.gpu, variant, "merge_layers")).transpose()?;
        let finish = pipelines.resolving(self.gpu, variant, "finish_pixels")?;
        recorder.compute_pass("resolve", 0, |pass| {
            pass.set_bind_group(0, &self.bind(pipelines, Purpose::Resolve, None), &[0]);
            if let Some(merge) = &merge {
                pass.set_pipeline(merge);
                pass.dispatch_workgroups(self.workspace.node_capacity().div_ceil(GROUP_SIZE), 1, 1);
            }
            let [x, y] = self.region.groups();
            pass.set_pipeline(&finish);
            pass.dispatch_workgroups(x, y, 1);
        })
    }

    /// For a colour target that is already the finished picture.
    pub(super) fn copy_out(&self, encoder: &mut wgpu::CommandEncoder) {
        let [x, y] = self.region.origin;
        encoder.copy_texture_to_buffer(
            wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x, y, z: 0 },
                ..self.targets.color.texture().as_image_copy()
            },
            self.workspace.pixel_rows(self.region),
            self.region.extent(),
        );
    }

    fn calls_to(&self, purpose: Purpose) -> Slice<'_> {
        let calls = self.calls.iter().filter(|call| call.state.purpose() == purpose);
        calls.map(|call| (call, call.primitives.clone())).collect()
    }

    fn maps_of(&self, call: &Call) -> Units {
        units_of(&self.frame.materials[call.material as usize])
    }

    /// `call` is needed unless the purpose is to resolve.
    fn bind(
        &self,
        pipelines: &mut Pipelines,
        purpose: Purpose,
        call: Option<&Call>,
    ) -> wgpu::BindGroup {
        let view = wgpu::BindingResource::TextureView;
        let resource = |binding: u32| match (binding, call) {
            (BIND_GLOBALS, _) => entry_of::<Globals>(self.globals, 0),
            (BIND_JOB, _) => entry_of::<Job>(self.jobs, 0),
            (BIND_MATERIALS, _) => entry_of::<Material>(self.materials, 0),
            (BIND_COLOR_TARGET, _) => view(&self.targets.color),
            (BIND_DEPTH_TARGET, _) => view(&self.targets.depth),
            (BIND_ID_TARGET, _) => view(self.targets.ids.as_ref().unwrap_or(&self.targets.color)),
            (BIND_MESH, Some(call)) => call.chunk.words.as_entire_binding(),
            (BIND_SHADOW_MAPS.., _) => self.workspace.resource(binding),
            (BIND_ENVIRONMENT..BIND_MAPS_END, Some(call)) => {
                self.textures.resource(binding, &self.maps_of(call))
            }
            _ => self.workspace.buffer(binding).as_entire_binding(),
        };
        let (layout, _) =
            pipelines.layouts(self.gpu, purpose, self.frame.globals.samples, self.targets.layered);
        let resources = bindings(purpose).into_iter().map(|binding| (binding, resource(binding)));
        self.workspace.bind_group(self.gpu, &layout, resources)
    }

    fn draw_calls(
        &self,
        pipelines: &mut Pipelines,
        pass: &mut wgpu::RenderPass,
        slice: Slice,
        samples: Range<u32>,
    ) {
        let mut groups = HashMap::new();
        let (mut last_state, mut last_chunk) = (None, None);
        for (call @ Call { state, chunk, .. }, primitives) in slice {
            if last_state.replace(state) != Some(state) {
                pass.set_pipeline(pipelines.drawing(state));
            }
            let group = groups
                .entry((call.chunk_id, self.maps_of(call)))
                .or_insert_with(|| self.bind(pipelines, state.purpose(), Some(call)));
            let offsets = [
                call.job * size_of::<Job>() as u32,
                call.material * size_of::<AlignedMaterial>() as u32,
            ];
            pass.set_bind_group(0, &*group, &offsets);
            let per_primitive = if state.variant.strokes { 6 } else { 3 };
            let vertices = primitives.start * per_primitive..primitives.end * per_primitive;
            if !state.is_indexed() {
                pass.draw(vertices, samples.clone());
                continue;
            }
            if last_chunk.replace(call.chunk_id) != Some(call.chunk_id) {
                let from = |word: u32| chunk.words.slice(u64::from(word) * 4..);
                pass.set_vertex_buffer(0, from(0));
                pass.set_vertex_buffer(1, from(chunk.colors_at));
                pass.set_index_buffer(from(chunk.primitives_at), wgpu::IndexFormat::Uint32);
            }
            pass.draw_indexed(vertices, 0, samples.clone());
        }
    }
}

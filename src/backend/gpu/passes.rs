//! Records the hardware pipeline's passes over one region.

use std::collections::HashMap;
use std::ops::Range;

use super::pipelines::{Pipelines, Purpose, State, bindings};
use super::targets::{Targets, attachment, layer_of};
use super::textures::Textures;
use crate::backend::wgsl::job::{Job, Region};
use crate::backend::wgsl::meshes::Chunk;
use crate::backend::wgsl::source::{
    BIND_COLOR_TARGET, BIND_DEPTH_TARGET, BIND_GLOBALS, BIND_ID_TARGET, BIND_JOB, BIND_MESH,
    BIND_PAINTS, BIND_PIXELS, BIND_SAMPLERS, BIND_TEXTURES, GROUP_SIZE, Variant,
};
use crate::backend::wgsl::workspace::{Workspace, row_stride};
use crate::backend::wgsl::{bind_group, entry_of};
use crate::device::Gpu;
use crate::frame::{Frame, Paint};
use crate::stages::blend::encode_pixel;
use crate::stages::vector::Rgba;

/// One draw call: the part of a draw that lies in one chunk.
pub(super) struct Call {
    pub state: State,
    pub chunk: Chunk<wgpu::Buffer>,
    /// The id of the chunk's first primitive, which tells it from the frame's other chunks.
    pub chunk_id: u32,
    /// Places in the chunk, among the jobs and among the paints.
    pub primitives: Range<u32>,
    pub job: u32,
    pub paint: u32,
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
    pub paints: &'a wgpu::Buffer,
    pub jobs: &'a wgpu::Buffer,
}

impl Passes<'_> {
    /// Clears the targets and draws the opaque calls, over the whole picture. `turn` counts the
    /// passes where samples are drawn apart, and is otherwise 0.
    pub(super) fn opaque(
        &self,
        pipelines: &mut Pipelines,
        encoder: &mut wgpu::CommandEncoder,
        turn: u32,
    ) {
        let Targets { color, depth, ids, .. } = self.targets;
        let (color, depth, ids) = (
            layer_of(color, turn),
            layer_of(depth, turn),
            ids.as_ref().map(|ids| layer_of(ids, turn)),
        );
        let globals = &self.frame.globals;
        let background = encode_pixel(globals, Rgba::all(0.0, &globals.background));
        let [r, g, b, a] = background.to_le_bytes().map(|level| f64::from(level) / 255.0);
        let mut attachments =
            vec![Some(attachment(&color, wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a })))];
        // White is the four bytes of `NO_PRIMITIVE`.
        attachments.extend(
            ids.iter().map(|ids| Some(attachment(ids, wgpu::LoadOp::Clear(wgpu::Color::WHITE)))),
        );
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("opaque"),
            color_attachments: &attachments,
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(0.0),
                    store: wgpu::StoreOp::Store,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        self.draw_calls(pipelines, &mut pass, Purpose::Opaque, turn..turn + 1);
    }

    /// Draws the see-through calls once for each sample.
    pub(super) fn see_through(
        &self,
        pipelines: &mut Pipelines,
        encoder: &mut wgpu::CommandEncoder,
    ) {
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("see-through"),
            color_attachments: &[Some(attachment(&self.targets.unused, wgpu::LoadOp::Load))],
            ..Default::default()
        });
        let Region { origin, size } = self.region;
        pass.set_scissor_rect(origin[0], origin[1], size[0], size[1]);
        self.draw_calls(pipelines, &mut pass, Purpose::SeeThrough, 0..self.frame.globals.samples);
    }

    /// Merges the see-through layers, if there are any, and the samples.
    pub(super) fn resolve(
        &self,
        pipelines: &mut Pipelines,
        encoder: &mut wgpu::CommandEncoder,
        layers: bool,
    ) {
        let variant = Variant::resolving(&self.frame.globals, layers, self.targets.ids.is_some());
        let variant = Variant { layered: self.targets.layered, ..variant };
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_bind_group(0, &self.bind(pipelines, Purpose::Resolve, None), &[0]);
        if layers {
            pass.set_pipeline(&pipelines.resolving(self.gpu, variant, "merge_layers"));
            pass.dispatch_workgroups(self.workspace.node_capacity().div_ceil(GROUP_SIZE), 1, 1);
        }
        let [x, y] = self.region.groups();
        pass.set_pipeline(&pipelines.resolving(self.gpu, variant, "resolve"));
        pass.dispatch_workgroups(x, y, 1);
    }

    /// For a colour target that is already the finished picture.
    pub(super) fn copy_out(&self, encoder: &mut wgpu::CommandEncoder) {
        let Region { origin: [x, y], size: [width, height] } = self.region;
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(row_stride(self.region) * 4),
            ..Default::default()
        };
        encoder.copy_texture_to_buffer(
            wgpu::TexelCopyTextureInfo {
                origin: wgpu::Origin3d { x, y, z: 0 },
                ..self.targets.color.texture().as_image_copy()
            },
            wgpu::TexelCopyBufferInfo { buffer: self.workspace.buffer(BIND_PIXELS), layout },
            wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        );
    }

    fn maps_of(&self, call: &Call) -> [(u32, u32); 4] {
        self.frame.paints[call.paint as usize].maps.map(|map| (map.texture, map.clamp))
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
            (BIND_GLOBALS, _) => self.globals.as_entire_binding(),
            (BIND_JOB, _) => entry_of::<Job>(self.jobs, 0),
            (BIND_PAINTS, _) => entry_of::<Paint>(self.paints, 0),
            (BIND_COLOR_TARGET, _) => view(&self.targets.color),
            (BIND_DEPTH_TARGET, _) => view(&self.targets.depth),
            (BIND_ID_TARGET, _) => view(self.targets.ids.as_ref().unwrap_or(&self.targets.color)),
            (BIND_MESH, Some(call)) => call.chunk.words.as_entire_binding(),
            (BIND_TEXTURES.., Some(call)) => {
                let slot = (binding - BIND_TEXTURES) as usize % 4;
                let [texture, sampler] = self.textures.resources(self.maps_of(call)[slot]);
                if binding < BIND_SAMPLERS { texture } else { sampler }
            }
            _ => self.workspace.buffer(binding).as_entire_binding(),
        };
        let (layout, _) =
            pipelines.layouts(self.gpu, purpose, self.frame.globals.samples, self.targets.layered);
        bind_group(
            &self.gpu.device,
            &layout,
            bindings(purpose).into_iter().map(|binding| (binding, resource(binding))),
        )
    }

    fn draw_calls(
        &self,
        pipelines: &mut Pipelines,
        pass: &mut wgpu::RenderPass,
        purpose: Purpose,
        samples: Range<u32>,
    ) {
        let mut groups = HashMap::new();
        let (mut last_state, mut last_chunk) = (None, None);
        for call in self.calls.iter().filter(|call| call.state.purpose() == purpose) {
            let Call { state, chunk, primitives, .. } = call;
            if last_state.replace(state) != Some(state) {
                pass.set_pipeline(&pipelines.drawing(self.gpu, *state));
            }
            let group = groups
                .entry((call.chunk_id, self.maps_of(call)))
                .or_insert_with(|| self.bind(pipelines, purpose, Some(call)));
            let offsets =
                [call.job * size_of::<Job>() as u32, call.paint * size_of::<Paint>() as u32];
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

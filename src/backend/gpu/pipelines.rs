//! The hardware pipelines, and the layouts of what they are bound to.

use std::collections::HashMap;

use wgpu::BufferBindingType::{Storage, Uniform};
use wgpu::TextureSampleType::{Float, Uint};
use wgpu::TextureViewDimension::{D2, D2Array};
use wgpu::{BindingType, SamplerBindingType, ShaderStages};

use super::targets::{BYTES_FORMAT, DEPTH_FORMAT};
use crate::Result;
use crate::backend::wgsl::constants::*;
use crate::backend::wgsl::programs::{Program, Programs};
use crate::backend::wgsl::variant::Variant;
use crate::backend::wgsl::{Layouts, buffer_binding, layouts};
use crate::device::Gpu;
use crate::frame::{CULLED, SHADING_FLAT, TRANSPARENT};
use crate::model::Vertex;

/// What a pass does, which decides what it is bound to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Opaque,
    SeeThrough,
    Resolve,
}

/// All that tells one render pipeline from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// For a single material, so its flags are that material's.
    pub variant: Variant,
    pub mirrored: bool,
    pub sectioned: bool,
}

#[derive(Default)]
pub(super) struct Pipelines {
    programs: Programs,
    layouts: HashMap<(Purpose, u32, bool), Layouts>,
    drawing: HashMap<State, wgpu::RenderPipeline>,
    resolving: HashMap<(Variant, &'static str), wgpu::ComputePipeline>,
}

impl State {
    pub(super) fn purpose(&self) -> Purpose {
        if self.variant.used_flags & TRANSPARENT == 0 {
            Purpose::Opaque
        } else {
            Purpose::SeeThrough
        }
    }

    /// Whether triangles can share vertices, which they cannot if they need ids or own normals.
    pub(super) fn is_indexed(&self) -> bool {
        let Variant { strokes, detailed, shading, .. } = self.variant;
        !strokes && !detailed && shading != SHADING_FLAT && self.purpose() == Purpose::Opaque
    }
}

/// The bindings of a pass, in rising order.
pub(super) fn bindings(purpose: Purpose) -> Vec<u32> {
    let images = [BIND_SHADOW_MAPS, BIND_OCCLUSION, BIND_GROUND, BIND_ENVIRONMENT];
    let drawing = [BIND_GLOBALS, BIND_JOB, BIND_MESH, BIND_MATERIALS];
    let layers = [BIND_STATUS, BIND_HEADS, BIND_NODES, BIND_DEPTH_TARGET];
    let maps: Vec<u32> = (BIND_TEXTURES..BIND_MAPS_END).chain(images).collect();
    let results = [BIND_JOB, BIND_DEPTHS, BIND_IDS, BIND_PIXELS, BIND_COLOR_TARGET, BIND_ID_TARGET];
    let mut bindings = match purpose {
        Purpose::Opaque => [&drawing[..], &maps].concat(),
        Purpose::SeeThrough => [&drawing[..], &layers, &maps].concat(),
        Purpose::Resolve => [&layers[..], &results, &[BIND_GLOBALS, BIND_GROUND]].concat(),
    };
    bindings.sort_unstable();
    bindings
}

fn layout_entry(
    binding: u32,
    purpose: Purpose,
    samples: u32,
    layered: bool,
) -> wgpu::BindGroupLayoutEntry {
    let texture = |sample_type, view_dimension, multisampled| BindingType::Texture {
        sample_type,
        view_dimension,
        multisampled,
    };
    let ty = match binding {
        BIND_GLOBALS => buffer_binding(Uniform, false),
        BIND_JOB | BIND_MATERIALS => buffer_binding(Uniform, true),
        BIND_COLOR_TARGET..=BIND_ID_TARGET => {
            let dimension = if layered { D2Array } else { D2 };
            texture(Float { filterable: false }, dimension, samples > 1 && !layered)
        }
        BIND_ENVIRONMENT | BIND_SHADOW_MAPS.. => texture(Uint, D2, false),
        BIND_TEXTURES..BIND_SAMPLERS => texture(Float { filterable: true }, D2, false),
        BIND_SAMPLERS..BIND_MAPS_END => BindingType::Sampler(SamplerBindingType::Filtering),
        _ => buffer_binding(Storage { read_only: binding == BIND_MESH }, false),
    };
    let visibility = match binding {
        _ if purpose == Purpose::Resolve => ShaderStages::COMPUTE,
        BIND_GLOBALS | BIND_JOB | BIND_MATERIALS => ShaderStages::VERTEX_FRAGMENT,
        BIND_MESH => ShaderStages::VERTEX,
        _ => ShaderStages::FRAGMENT,
    };
    wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
}

impl Pipelines {
    pub(super) fn layouts(
        &mut self,
        gpu: &Gpu,
        purpose: Purpose,
        samples: u32,
        layered: bool,
    ) -> Layouts {
        let entry = |binding| layout_entry(binding, purpose, samples, layered);
        let entries = || bindings(purpose).into_iter().map(entry).collect::<Vec<_>>();
        let make = || layouts(gpu, "hardware pass", &entries());
        self.layouts.entry((purpose, samples, layered)).or_insert_with(make).clone()
    }

    /// A kernel of the pass that finishes the pixels.
    pub(super) fn resolving(
        &mut self,
        gpu: &Gpu,
        variant: Variant,
        entry_point: &'static str,
    ) -> Result<wgpu::ComputePipeline> {
        let module = &self.programs.module(gpu, Program::GpuTriangles, variant)?;
        let (_, layout) = self.layouts(gpu, Purpose::Resolve, variant.samples, variant.layered);
        let make = || gpu.kernel(module, entry_point, Some(&layout), &variant.overrides());
        Ok(self.resolving.entry((variant, entry_point)).or_insert_with(make).clone())
    }

    /// Compiles the pipeline for a state, unless it is there.
    pub(super) fn prepare(&mut self, gpu: &Gpu, state: State) -> Result<()> {
        if !self.drawing.contains_key(&state) {
            let variant = state.variant;
            let (_, layout) = self.layouts(gpu, state.purpose(), variant.samples, variant.layered);
            let program = if variant.strokes { Program::GpuStrokes } else { Program::GpuTriangles };
            let module = self.programs.module(gpu, program, variant)?;
            self.drawing.insert(state, render_pipeline(gpu, &layout, &module, state));
        }
        Ok(())
    }

    /// For a state that has been prepared.
    pub(super) fn drawing(&self, state: &State) -> &wgpu::RenderPipeline {
        &self.drawing[state]
    }
}

fn render_pipeline(
    gpu: &Gpu,
    layout: &wgpu::PipelineLayout,
    module: &wgpu::ShaderModule,
    state: State,
) -> wgpu::RenderPipeline {
    let (variant, opaque) = (state.variant, state.purpose() == Purpose::Opaque);
    let (vertex, fragment) = match (variant.strokes, opaque) {
        (true, true) => ("stroke_vertex", "opaque_stroke"),
        (true, false) => ("stroke_vertex", "see_through_stroke"),
        (false, false) => ("own_vertex", "see_through_triangle"),
        (false, true) => (
            if state.is_indexed() { "shared_vertex" } else { "own_vertex" },
            if state.sectioned { "sectioned_triangle" } else { "opaque_triangle" },
        ),
    };
    let count = if opaque && !variant.layered { variant.samples } else { 1 };
    let step_mode = wgpu::VertexStepMode::Vertex;
    let per_vertex = |array_stride, attributes| {
        Some(wgpu::VertexBufferLayout { array_stride, step_mode, attributes })
    };
    let geometry = wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2];
    let color = wgpu::vertex_attr_array![3 => Uint32];
    let buffers =
        [per_vertex(size_of::<Vertex>() as u64, &geometry[..]), per_vertex(4, &color[..])];
    // See-through fragments go to the A-buffer.
    let write_mask = if opaque { wgpu::ColorWrites::ALL } else { wgpu::ColorWrites::empty() };
    let target = Some(wgpu::ColorTargetState { format: BYTES_FORMAT, blend: None, write_mask });
    let constants = &variant.overrides();
    let options = wgpu::PipelineCompilationOptions { constants, ..Default::default() };
    let culled = variant.used_flags & CULLED != 0 && !variant.strokes;
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(fragment),
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some(vertex),
            compilation_options: options.clone(),
            buffers: if state.is_indexed() { &buffers } else { &[] },
        },
        primitive: wgpu::PrimitiveState {
            front_face: if state.mirrored { wgpu::FrontFace::Cw } else { wgpu::FrontFace::Ccw },
            cull_mode: culled.then_some(wgpu::Face::Back),
            ..Default::default()
        },
        depth_stencil: opaque.then(|| wgpu::DepthStencilState {
            format: DEPTH_FORMAT,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Greater),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(fragment),
            compilation_options: options.clone(),
            targets: &vec![target; if opaque && variant.detailed { 2 } else { 1 }],
        }),
        multiview_mask: None,
        cache: None,
    })
}

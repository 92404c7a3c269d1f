//! What the two WGSL back ends share on the host.

pub(super) mod constants;
pub(super) mod environment;
pub(crate) mod exact;
mod images;
pub(super) mod job;
pub(super) mod meshes;
mod pace;
pub(super) mod passes;
pub(crate) mod programs;
mod proof;
pub(super) mod recorder;
mod regions;
mod reuse;
pub(super) mod split;
pub(super) mod table;
pub(super) mod target;
pub(super) mod variant;
pub(super) mod workspace;

#[cfg(test)]
mod portability;
#[cfg(test)]
mod scramble;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub(super) use {portability::files_under, scramble::SCRAMBLED};
#[cfg(test)]
pub(crate) use {programs::PLANTED, tests::assert_constants};

use crate::device::Gpu;

/// A bind group from pairs of binding number and resource.
pub(super) fn bind_group<'a>(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
    resources: impl IntoIterator<Item = (u32, wgpu::BindingResource<'a>)>,
) -> wgpu::BindGroup {
    crate::device::Tally::add(|tally| tally.bind_groups += 1);
    let entry = |(binding, resource)| wgpu::BindGroupEntry { binding, resource };
    let entries = &resources.into_iter().map(entry).collect::<Vec<_>>();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some("frame"), layout, entries })
}

/// The layout of one bind group, and that of a pipeline which has no other.
pub(super) type Layouts = (wgpu::BindGroupLayout, wgpu::PipelineLayout);

pub(super) fn layouts(gpu: &Gpu, label: &str, entries: &[wgpu::BindGroupLayoutEntry]) -> Layouts {
    let (device, label) = (&gpu.device, Some(label));
    let group =
        device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries });
    let bind_group_layouts = &[Some(&group)];
    let descriptor =
        wgpu::PipelineLayoutDescriptor { label, bind_group_layouts, immediate_size: 0 };
    (group.clone(), device.create_pipeline_layout(&descriptor))
}

pub(super) fn buffer_binding(ty: wgpu::BufferBindingType, is_dynamic: bool) -> wgpu::BindingType {
    wgpu::BindingType::Buffer { ty, has_dynamic_offset: is_dynamic, min_binding_size: None }
}

/// Entry `index` of a buffer of `T`s.
pub(super) fn entry_of<T>(buffer: &wgpu::Buffer, index: usize) -> wgpu::BindingResource<'_> {
    let size = size_of::<T>() as u64;
    wgpu::BindingResource::Buffer(wgpu::BufferBinding {
        buffer,
        offset: index as u64 * size,
        size: wgpu::BufferSize::new(size),
    })
}

/// Writes rows of `width` texels to one level of a texture, from `origin` on.
pub(super) fn write_texels<T: bytemuck::Pod>(
    queue: &wgpu::Queue,
    texture: &wgpu::Texture,
    mip_level: u32,
    origin: wgpu::Origin3d,
    width: u32,
    texels: &[T],
) {
    let bytes_per_row = Some(width * size_of::<T>() as u32);
    queue.write_texture(
        wgpu::TexelCopyTextureInfo { mip_level, origin, ..texture.as_image_copy() },
        bytemuck::cast_slice(texels),
        wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() },
        wgpu::Extent3d { width, height: texels.len() as u32 / width, depth_or_array_layers: 1 },
    );
}

/// A texture to be filled by [`write_texels`] and read by shaders.
pub(super) fn sampled_texture(
    format: wgpu::TextureFormat,
    size: [u32; 3],
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: Some("texture"),
        size: wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: size[2] },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    }
}

/// A pipeline for one triangle over the whole target, whose vertex shader is `cover`.
pub(super) fn covering_pipeline<'a>(
    module: &'a wgpu::ShaderModule,
    fragment: &'a str,
    targets: &'a [Option<wgpu::ColorTargetState>],
) -> wgpu::RenderPipelineDescriptor<'a> {
    let (entry_point, options) = (Some(fragment), wgpu::PipelineCompilationOptions::default);
    wgpu::RenderPipelineDescriptor {
        label: entry_point,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("cover"),
            compilation_options: options(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point,
            compilation_options: options(),
            targets,
        }),
        multiview_mask: None,
        cache: None,
    }
}

//! A frame's textures as hardware textures, with the model's own mipmaps, and their samplers.

use std::sync::{Arc, Weak};

use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;

use crate::backend::wgsl::constants::{BIND_ENVIRONMENT, BIND_SAMPLERS, BIND_TEXTURES};
use crate::backend::wgsl::environment::Environment;
use crate::backend::wgsl::{sampled_texture, write_texels};
use crate::device::Gpu;
use crate::frame::*;
use crate::model::{Texture, TextureKind};

/// The texture and the `MAP_` bits of each map that a material filters, in the order of their slots.
pub(super) type Units = [(u32, u32); MAX_TEXTURE_UNITS];

pub(super) fn units_of(material: &Material) -> Units {
    let mut filtered = material.maps.iter().filter(|map| map.is_filtered());
    std::array::from_fn(|_| filtered.next().map_or((NO_TEXTURE, 0), |map| (map.texture, map.modes)))
}

/// A material in a uniform buffer, where offsets must be multiples of 256 bytes.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct AlignedMaterial(Material, [u32; (256 - size_of::<Material>() % 256) / 4]);

impl From<&Material> for AlignedMaterial {
    fn from(material: &Material) -> Self {
        Self(*material, Zeroable::zeroed())
    }
}

pub(super) struct Textures {
    /// By address. The weak pointer keeps the address from being used again.
    uploads: FxHashMap<usize, (Weak<Texture>, wgpu::TextureView)>,
    /// Those that the frame's materials use, by their place in the frame.
    views: FxHashMap<u32, wgpu::TextureView>,
    /// Bound where a material has no texture, and never read.
    blank: wgpu::TextureView,
    /// By `MAP_` bits.
    samplers: FxHashMap<u32, wgpu::Sampler>,
    environment: Environment,
    hdr: Option<wgpu::TextureView>,
}

fn upload(gpu: &Gpu, texture: &Texture) -> wgpu::TextureView {
    let format = match texture.kind {
        TextureKind::Color => wgpu::TextureFormat::Rgba8UnormSrgb,
        _ => wgpu::TextureFormat::Rgba8Unorm,
    };
    let uploaded = gpu.texture(&wgpu::TextureDescriptor {
        mip_level_count: texture.level_count(),
        ..sampled_texture(format, [texture.width, texture.height, 1])
    });
    let mut rest = &texture.texels[..];
    for level in 0..texture.level_count() {
        let [width, height] = [texture.width, texture.height].map(|side| (side >> level).max(1));
        let texels;
        (texels, rest) = rest.split_at((width * height) as usize);
        write_texels(&gpu.queue, &uploaded, level, wgpu::Origin3d::ZERO, width, texels);
    }
    uploaded.create_view(&Default::default())
}

fn sampler(gpu: &Gpu, modes: u32) -> wgpu::Sampler {
    let wrap = |modes: u32| match modes & (MAP_CLAMP_U | MAP_MIRROR_U) {
        0 => wgpu::AddressMode::Repeat,
        MAP_MIRROR_U => wgpu::AddressMode::MirrorRepeat,
        _ => wgpu::AddressMode::ClampToEdge,
    };
    let filter = |nearest: u32| match modes & nearest {
        0 => wgpu::FilterMode::Linear,
        _ => wgpu::FilterMode::Nearest,
    };
    gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        label: Some("map"),
        address_mode_u: wrap(modes),
        address_mode_v: wrap(modes >> 1),
        mag_filter: filter(MAP_NEAREST_MAGNIFIED),
        min_filter: filter(MAP_NEAREST_MINIFIED),
        mipmap_filter: match modes & (MAP_NEAREST_LEVEL | MAP_FINEST_LEVEL) {
            0 => wgpu::MipmapFilterMode::Linear,
            _ => wgpu::MipmapFilterMode::Nearest,
        },
        ..Default::default()
    })
}

impl Textures {
    pub(super) fn new(gpu: &Gpu) -> Self {
        Self {
            uploads: FxHashMap::default(),
            views: FxHashMap::default(),
            blank: upload(gpu, &Texture::from_rgba(1, 1, vec![[255; 4]])),
            samplers: FxHashMap::from_iter([(0, sampler(gpu, 0))]),
            environment: Environment::default(),
            hdr: None,
        }
    }

    /// Uploads what the frame's materials use, unless it is there, and frees the textures that are gone.
    pub(super) fn hold(&mut self, gpu: &Gpu, frame: &Frame) {
        self.uploads.retain(|_, (texture, _)| texture.strong_count() > 0);
        self.views.clear();
        let maps = frame.materials.iter().flat_map(|material| &material.maps);
        for map in maps.filter(|map| map.is_filtered()) {
            let texture = &frame.textures[map.texture as usize];
            let fresh = || (Arc::downgrade(texture), upload(gpu, texture));
            let (_, view) = self.uploads.entry(Arc::as_ptr(texture).addr()).or_insert_with(fresh);
            self.views.insert(map.texture, view.clone());
            self.samplers.entry(map.modes).or_insert_with(|| sampler(gpu, map.modes));
        }
        self.hdr = Some(self.environment.hold(gpu, frame));
    }

    /// The environment, or a texture or a sampler of a material of the frame that is held.
    pub(super) fn resource(&self, binding: u32, units: &Units) -> wgpu::BindingResource<'_> {
        if binding >= BIND_SAMPLERS {
            let (_, modes) = units[(binding - BIND_SAMPLERS) as usize];
            return wgpu::BindingResource::Sampler(&self.samplers[&modes]);
        }
        let view = match binding {
            BIND_ENVIRONMENT => self.hdr.as_ref(),
            _ => self.views.get(&units[(binding - BIND_TEXTURES) as usize].0),
        };
        wgpu::BindingResource::TextureView(view.unwrap_or(&self.blank))
    }
}

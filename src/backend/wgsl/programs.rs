//! Puts whole WGSL files together into programs, and compiles them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::exact;
use super::variant::Variant;
use crate::device::Gpu;
use crate::frame::PBR_PATH;
use crate::{Error, Result};

/// The text of some files under `shaders/`, each given as a folder and its files' names.
macro_rules! files {
    ($($folder:literal: $($name:literal)*),*) => {
        concat!($($(include_str!(concat!("../../../shaders/", $folder, "/", $name, ".wgsl")),)*)*)
    };
}

/// The classic stages, and all that they need beside a back end.
pub(super) const CLASSIC: &str = files!(
    "common": "constants" "variant" "frame" "effects" "material",
    "math": "vector" "curves",
    "classic": "transform" "clip" "viewport" "raster" "interpolate" "shade" "light" "texture" "srgb" "blend"
);

const OTHER_STAGES: &str = files!(
    "effects": "a_buffer" "centroid" "ground" "image" "occluders" "occlusion" "shadow_map" "stroke" "style",
    "pbr": "inputs" "tangent" "tone",
    ".": "fragment" "primitive",
    "common": "layers"
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::backend) enum Program {
    ComputeGeometry,
    ComputeTiles,
    ComputeShading,
    GpuTriangles,
    GpuStrokes,
    Filters,
}

impl Program {
    /// `gpu` draws triangles with the driver's own arithmetic, as any other program would. Its strokes
    /// are exact, so that the hardware is handed the very rectangles that the others rasterize.
    pub(super) fn is_exact(self) -> bool {
        self != Self::GpuTriangles
    }

    /// A whole WGSL module. Of the variant, only the samples and `PBR_PATH` choose between files.
    pub(super) fn source(self, variant: Variant) -> String {
        let arithmetic = if self.is_exact() { exact::ARITHMETIC } else { "" };
        let samples = match variant.samples {
            1 => files!("samples": "one"),
            _ if variant.layered => files!("samples": "layered"),
            _ => files!("samples": "four"),
        };
        let pbr = match variant.used_flags & PBR_PATH {
            0 => files!("pbr": "absent"),
            _ => files!("pbr": "bsdf" "environment" "lobes" "microfacet" "radiance"),
        };
        let kernels = match self {
            Self::ComputeGeometry => {
                files!("compute": "tables" "queues" "triangles" "launches" "geometry" "tiny" "bins")
            }
            Self::ComputeTiles => files!("compute": "tables" "queues" "triangles" "scan"),
            Self::ComputeShading => {
                files!("common": "resolve", "compute": "tables" "queues" "shading")
            }
            Self::GpuTriangles => {
                files!("common": "resolve", "gpu": "fragments" "resolve" "textures" "triangles")
            }
            Self::GpuStrokes => files!("gpu": "fragments" "strokes"),
            Self::Filters => files!("compute": "tables", "effects": "filter"),
        };
        [arithmetic, samples, CLASSIC, OTHER_STAGES, pbr, kernels].concat()
    }
}

#[cfg(test)]
thread_local! {
    /// A fault for a test to plant: some text, and what replaces it in the shaders compiled next.
    pub(crate) static PLANTED: std::cell::Cell<Option<[&'static str; 2]>> = const { std::cell::Cell::new(None) };
}

/// A module whose arithmetic is Rust's. `source` begins with [`exact::ARITHMETIC`].
pub(crate) fn exact_module(gpu: &Gpu, label: &str, source: &str) -> Result<wgpu::ShaderModule> {
    let refusal = |cause| Error::Gpu(format!("the shader {label} is not valid: {cause}"));
    let source = wgpu::ShaderSource::Naga(Cow::Owned(exact::parse(source).map_err(refusal)?));
    Ok(gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source }))
}

/// Modules and kernels, compiled when they are first needed.
#[derive(Default)]
pub(in crate::backend) struct Programs {
    modules: HashMap<(Program, Variant), wgpu::ShaderModule>,
    kernels: HashMap<(Program, Variant, &'static str), wgpu::ComputePipeline>,
}

impl Programs {
    /// A pipeline that is made of it must be given the variant's overrides.
    pub(in crate::backend) fn module(
        &mut self,
        gpu: &Gpu,
        program: Program,
        Variant { samples, layered, used_flags, .. }: Variant,
    ) -> Result<wgpu::ShaderModule> {
        let files =
            Variant { samples, layered, used_flags: used_flags & PBR_PATH, ..Variant::default() };
        let entry = match self.modules.entry((program, files)) {
            Entry::Occupied(known) => return Ok(known.get().clone()),
            Entry::Vacant(entry) => entry,
        };
        let (label, source) = (format!("{program:?}"), program.source(files));
        #[cfg(test)]
        let source = PLANTED.get().map_or(source.clone(), |[from, to]| source.replace(from, to));
        #[cfg(test)]
        let source =
            if super::SCRAMBLED.get() { super::scramble::scrambled(&source) } else { source };
        let module = match program.is_exact() {
            true => exact_module(gpu, &label, &source)?,
            false => gpu.module(&label, &source),
        };
        Ok(entry.insert(module).clone())
    }

    pub(in crate::backend) fn kernel(
        &mut self,
        gpu: &Gpu,
        program: Program,
        variant: Variant,
        entry_point: &'static str,
    ) -> Result<wgpu::ComputePipeline> {
        let module = self.module(gpu, program, variant)?;
        let compile = || gpu.kernel(&module, entry_point, None, &variant.overrides());
        Ok(self.kernels.entry((program, variant, entry_point)).or_insert_with(compile).clone())
    }
}

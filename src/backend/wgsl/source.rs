//! Puts the WGSL files together into programs, each fitted to what a frame uses.

use std::collections::HashMap;
use std::fmt::Write;

use crate::device::Gpu;
use crate::frame::{self, Globals, NO_TEXTURE, Paint, shared_constants};
use crate::model::slots::MAX_TEXTURE_UNITS;
use crate::stages::{clip, transform};

shared_constants! { CONSTANTS:
    /// Threads in a workgroup of a kernel that runs over a list.
    GROUP_SIZE = 64;
    /// WebGPU's limit on workgroups along one dimension.
    MAX_GROUPS = 65535;
    /// Rows of finished pixels are padded to a multiple of this many.
    ROW_ALIGNMENT = wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / 4;
    /// Threads along the side of a workgroup that runs over pixels.
    GROUP_SIDE = 8;
    /// Pixels along the side of a tile. Each thread of its workgroup has four.
    TILE = 16;
    /// Pixels to which one thread gives the background.
    FILL_RUN = 16;
    /// Texels in a row of a table.
    TABLE_WIDTH = 4096;
    /// One layer of the texture heap. It is never square, which OpenGL could take for a cube map.
    HEAP_WIDTH = 4096;
    HEAP_HEIGHT = 2048;

    /// What may hold for all lights and paints, so that a shader need read only part of them.
    WHITE_LIGHTS = 1 << 0;
    WHITE_HIGHLIGHTS = 1 << 1;
    AMBIENT_AS_DIFFUSE = 1 << 2;
    NO_EMISSION = 1 << 3;
    NO_PANORAMA = 1 << 4;
    /// How many entries of a table one paint takes.
    PAINT_ENTRIES = size_of::<Paint>() as u32 / 16;

    /// Which draws a job of `compute` takes. Nothing opaque is drawn over the last opaque job.
    JOB_OPAQUE = 0;
    JOB_LAST_OPAQUE = 1;
    JOB_SEE_THROUGH = 2;

    LAUNCH_CLIP = 0;
    LAUNCH_TINY = 1;
    LAUNCH_BIN = 2;
    LAUNCH_TILES = 3;
    LAUNCH_FRAGMENTS = 4;
    LAUNCH_NODES = 5;

    BIND_GLOBALS = 0;
    BIND_JOB = 1;
    BIND_MESH = 2;
    BIND_DRAWS = 3;
    BIND_PAINTS = 4;
    BIND_HEAP = 5;
    BIND_STATUS = 6;
    BIND_QUEUES = 7;
    BIND_LAUNCHES = 8;
    BIND_TRIANGLES = 9;
    BIND_LARGE = 10;
    BIND_ITEMS = 11;
    BIND_DEPTHS = 12;
    BIND_IDS = 13;
    BIND_HEADS = 14;
    BIND_NODES = 15;
    BIND_COLORS = 16;
    BIND_PIXELS = 17;
    BIND_TILES = 18;
    BIND_FRAGMENTS = 19;
    BIND_COLOR_TARGET = 20;
    BIND_DEPTH_TARGET = 21;
    BIND_ID_TARGET = 22;
    BIND_ENVIRONMENT = 40;
    /// The first of `MAX_TEXTURE_UNITS`, as is the next.
    BIND_TEXTURES = 60;
    BIND_SAMPLERS = BIND_TEXTURES + MAX_TEXTURE_UNITS as u32;
    BIND_MAPS_END = BIND_SAMPLERS + MAX_TEXTURE_UNITS as u32;
    /// The images that shading reads; and those of a filter, with its taps.
    BIND_SHADOW_MAPS = 80;
    BIND_OCCLUSION = 81;
    BIND_GROUND = 82;
    BIND_SOURCE = 83;
    BIND_TARGET = 84;
    BIND_TAPS = 85;
    /// Added to a table's binding, to write it and not read it.
    WRITABLE = 32;
}

macro_rules! shaders {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!("../../../shaders/", $name, ".wgsl"))),*)
    };
}

const STAGES: &str = shaders!(
    "common/frame",
    "common/effects",
    "common/vector",
    "curves",
    "transform",
    "clip",
    "raster",
    "interpolate",
    "light",
    "texture",
    "tone",
    "shade",
    "point",
    "image",
    "shadow",
    "occlusion",
    "ground",
    "shadowing",
    "stroke",
    "blend",
    "primitive",
    "common/layers"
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

/// The constants that say what a shader must be able to do. Software drivers run both sides of
/// every branch, so what is left out at compile time is what makes them quick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::backend) struct Variant {
    pub samples: u32,
    pub shading: u32,
    /// The `PAINT_` bits, and the maps, that some paint has.
    pub used_flags: u32,
    pub used_maps: u32,
    /// The `MAP_` bits that some map has, and the maps that have `MAP_SHARED`.
    pub used_modes: u32,
    pub shared_maps: u32,
    /// Those of `PAINT_PER_PIXEL`, `PAINT_PBR` and `PAINT_SKY` that every paint has.
    pub common_flags: u32,
    pub light_count: u32,
    /// Bit `n` is set if light `n` has a position, or a highlight.
    pub placed_lights: u32,
    pub shiny_lights: u32,
    /// Bits such as `WHITE_LIGHTS`. Mesa's fragment shaders load each uniform once for each lane,
    /// and these spare them 16 of 38.
    pub traits: u32,
    pub clear_background: bool,
    pub ground: bool,
    pub strokes: bool,
    pub detailed: bool,
    /// Whether the targets of `gpu` have a layer for each of several samples.
    pub layered: bool,
    /// Whether a job of `compute` draws many instances.
    pub instanced: bool,
}

fn bits(flags: impl Iterator<Item = bool>) -> u32 {
    flags.enumerate().fold(0, |bits, (place, set)| bits | u32::from(set) << place)
}

fn is_grey(color: [f32; 3]) -> bool {
    color == [color[0]; 3]
}

fn traits_of(paint: &Paint) -> u32 {
    (u32::from(is_grey(paint.specular)) * WHITE_HIGHLIGHTS)
        | (u32::from(paint.ambient == paint.diffuse) * AMBIENT_AS_DIFFUSE)
        | (u32::from(paint.emissive == [0.0; 3]) * NO_EMISSION)
}

impl Variant {
    /// For rasterizing and resolving, with no more of the paints than these `PAINT_` bits.
    pub(in crate::backend) fn plain(globals: &Globals, used_flags: u32) -> Self {
        Self { samples: globals.samples, used_flags, ..Self::default() }
    }

    /// For finishing pixels.
    pub(in crate::backend) fn resolving(
        globals: &Globals,
        transparent: bool,
        detailed: bool,
    ) -> Self {
        let used_flags = if transparent { frame::PAINT_TRANSPARENT } else { 0 };
        Self {
            clear_background: globals.background[3] < 1.0,
            ground: globals.effects.ground.is_shown(),
            detailed,
            ..Self::plain(globals, used_flags)
        }
    }

    /// For shading with any of `paints`.
    pub(in crate::backend) fn shading<'a>(
        globals: &Globals,
        shape: frame::Shape,
        paints: impl Iterator<Item = &'a Paint>,
    ) -> Self {
        let (mut variant, mut traits) = (Self::plain(globals, 0), !WHITE_LIGHTS);
        variant.common_flags = frame::PAINT_PER_PIXEL | frame::PAINT_PBR | frame::PAINT_SKY;
        for paint in paints {
            variant.common_flags &= paint.flags;
            traits &= traits_of(paint);
            variant.used_flags |= paint.flags;
            variant.used_maps |= bits(paint.maps.iter().map(|map| map.is_used()));
            variant.used_modes |= paint.maps.iter().fold(0, |modes, map| modes | map.modes);
            variant.shared_maps |= bits(paint.maps.iter().map(|map| map.has(frame::MAP_SHARED)));
        }
        variant.strokes = shape == frame::Shape::Strokes;
        if variant.strokes && variant.used_flags & frame::PAINT_LIT_POINTS == 0 {
            return variant;
        }
        let lights = &globals.lights[..globals.light_count as usize];
        let white = is_grey(globals.ambient) && lights.iter().all(|light| is_grey(light.color));
        Self {
            traits: traits
                | (u32::from(white) * WHITE_LIGHTS)
                | (u32::from(globals.surroundings.mirror_cells == 0) * NO_PANORAMA),
            shading: globals.shading,
            light_count: globals.light_count,
            placed_lights: bits(lights.iter().map(|light| light.position[3] != 0.0)),
            shiny_lights: bits(lights.iter().map(|light| light.specular != 0.0)),
            ..variant
        }
    }
}

/// A whole WGSL module.
pub(in crate::backend) fn source(program: Program, variant: Variant) -> String {
    let others = [
        ("MAX_LIGHTS", frame::MAX_LIGHTS as u32),
        ("FARTHEST_CORNER", frame::FARTHEST_CORNER),
        ("NO_PRIMITIVE", frame::NO_PRIMITIVE),
        ("NO_TEXTURE", NO_TEXTURE),
        ("TAP_PERIOD", frame::TAP_PERIOD),
        ("SUBPIXEL_BITS", transform::SUBPIXEL_BITS),
        ("HALF_PIXEL", transform::HALF_PIXEL as u32),
        ("PLANES", clip::PLANE_NAMES.len() as u32),
        ("MAX_CORNERS", clip::MAX_CORNERS as u32),
        ("SAMPLES", variant.samples),
        ("SHADING", variant.shading),
        ("USED_FLAGS", variant.used_flags),
        ("USED_MAPS", variant.used_maps),
        ("USED_MODES", variant.used_modes),
        ("COMMON_FLAGS", variant.common_flags),
        ("LIGHT_COUNT", variant.light_count),
        ("PLACED_LIGHTS", variant.placed_lights),
        ("SHINY_LIGHTS", variant.shiny_lights),
        ("TRAITS", variant.traits),
        ("CLEAR_BACKGROUND", variant.clear_background.into()),
        ("GROUND", variant.ground.into()),
        ("STROKES", variant.strokes.into()),
        ("DETAILED", variant.detailed.into()),
        ("INSTANCED", variant.instanced.into()),
        ("LAYERED", variant.layered.into()),
        ("ONE_PAINT", matches!(program, Program::GpuTriangles | Program::GpuStrokes).into()),
    ];
    let mut text = String::new();
    let shared = [
        frame::CONSTANTS,
        frame::MAP_CONSTANTS,
        frame::SURROUNDINGS_CONSTANTS,
        frame::EFFECT_CONSTANTS,
        CONSTANTS,
    ];
    for (name, value) in shared.concat().into_iter().chain(others) {
        let _ = writeln!(text, "const {name}: u32 = {value}u;");
    }
    let (samples, level) = match variant.samples {
        1 => ("texture_2d", ""),
        _ if variant.layered => ("texture_2d_array", ", 0"),
        _ => ("texture_multisampled_2d", ""),
    };
    let _ = writeln!(
        text,
        "alias Samples = {samples}<f32>;
        fn load_sample(samples: Samples, pixel: vec2u, sample: u32) -> vec4f {{
            return textureLoad(samples, pixel, i32(sample){level});
        }}"
    );
    text += match variant.samples {
        1 => "alias PixelWords = u32; fn pixel_words(words: vec4u) -> u32 { return words.x; }\n",
        _ => "alias PixelWords = vec4u; fn pixel_words(words: vec4u) -> vec4u { return words; }\n",
    };
    text += &super::maps::source(program, variant);
    text += match variant.used_flags & frame::PAINT_PER_PIXEL {
        0 => shaders!("common/classic_only"),
        _ => shaders!("material", "brdf", "environment", "radiance"),
    };
    text + STAGES
        + match program {
            Program::ComputeGeometry => {
                shaders!(
                    "common/exact",
                    "compute/tables",
                    "compute/queues",
                    "compute/triangles",
                    "compute/launches",
                    "compute/geometry",
                    "compute/tiny",
                    "compute/bins"
                )
            }
            Program::ComputeTiles => {
                shaders!(
                    "common/exact",
                    "compute/tables",
                    "compute/queues",
                    "compute/triangles",
                    "compute/scan"
                )
            }
            Program::ComputeShading => {
                shaders!(
                    "common/exact",
                    "common/resolve",
                    "compute/tables",
                    "compute/queues",
                    "compute/shading"
                )
            }
            Program::GpuTriangles => {
                shaders!("common/native", "common/resolve", "gpu/fragments", "gpu/triangles")
            }
            // Exact, so that the hardware is handed the very rectangles that the others rasterize.
            Program::GpuStrokes => shaders!("common/exact", "gpu/fragments", "gpu/strokes"),
            Program::Filters => shaders!("common/exact", "compute/tables", "filters"),
        }
}

#[cfg(test)]
thread_local! {
    /// A fault for a test to plant: some text, and what replaces it in the shaders compiled next.
    pub(crate) static PLANTED: std::cell::Cell<Option<[&'static str; 2]>> = const { std::cell::Cell::new(None) };
}

/// Modules and kernels, compiled when they are first needed.
#[derive(Default)]
pub(in crate::backend) struct Programs {
    modules: HashMap<(Program, Variant), wgpu::ShaderModule>,
    kernels: HashMap<(Program, Variant, &'static str), wgpu::ComputePipeline>,
}

impl Programs {
    pub(in crate::backend) fn module(
        &mut self,
        gpu: &Gpu,
        program: Program,
        variant: Variant,
    ) -> wgpu::ShaderModule {
        let compile = || {
            let source = source(program, variant);
            #[cfg(test)]
            let source =
                PLANTED.get().map_or(source.clone(), |[from, to]| source.replace(from, to));
            #[cfg(test)]
            let source =
                if super::SCRAMBLED.get() { super::scramble::scrambled(&source) } else { source };
            gpu.module(&format!("{program:?}"), &source)
        };
        self.modules.entry((program, variant)).or_insert_with(compile).clone()
    }

    pub(in crate::backend) fn kernel(
        &mut self,
        gpu: &Gpu,
        program: Program,
        variant: Variant,
        entry_point: &'static str,
    ) -> wgpu::ComputePipeline {
        let module = self.module(gpu, program, variant);
        let compile = || gpu.kernel(&module, entry_point);
        self.kernels.entry((program, variant, entry_point)).or_insert_with(compile).clone()
    }
}

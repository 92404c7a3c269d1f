//! The kernels of the `compute` back end: what each is bound to, and how many threads it gets.

use crate::backend::wgsl::constants::*;
use crate::backend::wgsl::programs::Program;

#[derive(Clone, Copy)]
pub(super) enum Threads {
    OneGroup,
    PerPrimitive,
    PerTile,
    PerPixel,
    /// For each `FILL_RUN` of the finished pixels.
    PerRun,
    /// For each node that the buffer has room for.
    PerNode,
    /// As many as [`COUNT_WORK`] last found for this `LAUNCH_` constant.
    Counted(u32),
}

pub(super) struct Kernel {
    pub program: Program,
    pub entry_point: &'static str,
    pub threads: Threads,
    /// In a few lists, so that kernels can share some.
    pub bindings: Bindings,
}

type Bindings = &'static [&'static [u32]];

const fn geometry(entry_point: &'static str, threads: Threads, bindings: Bindings) -> Kernel {
    Kernel { program: Program::ComputeGeometry, entry_point, threads, bindings }
}

const fn tiles(entry_point: &'static str, bindings: Bindings) -> Kernel {
    let threads = Threads::Counted(LAUNCH_TILES);
    Kernel { program: Program::ComputeTiles, entry_point, threads, bindings }
}

const fn shading(entry_point: &'static str, threads: Threads, bindings: Bindings) -> Kernel {
    Kernel { program: Program::ComputeShading, entry_point, threads, bindings }
}

const PRIMITIVES: &[u32] =
    &[BIND_GLOBALS, BIND_JOB, BIND_MESH, BIND_DRAWS, BIND_MATERIALS, BIND_QUEUES];
const SETTING_UP: Bindings = &[PRIMITIVES, &[BIND_TRIANGLES + WRITABLE, BIND_LARGE]];
const TRIANGLES: &[u32] = &[BIND_JOB, BIND_QUEUES, BIND_TRIANGLES];
const LISTS: &[u32] = &[BIND_TILES, BIND_ITEMS];
const Z_BUFFER: &[u32] = &[BIND_DEPTHS, BIND_IDS];
const A_BUFFER: &[u32] = &[BIND_STATUS, BIND_HEADS, BIND_NODES];
const IMAGES: &[u32] =
    &[BIND_HEAP, BIND_ENVIRONMENT, BIND_SHADOW_MAPS, BIND_OCCLUSION, BIND_GROUND];

const EACH_TINY: Threads = Threads::Counted(LAUNCH_TINY);
const EACH_BINNED: Threads = Threads::Counted(LAUNCH_BIN);
const EACH_FRAGMENT: Threads = Threads::Counted(LAUNCH_FRAGMENTS);

pub(super) const BEGIN_JOB: Kernel =
    geometry("begin_job", Threads::OneGroup, &[&[BIND_STATUS, BIND_QUEUES]]);
pub(super) const COUNT_WORK: Kernel = geometry(
    "count_work",
    Threads::OneGroup,
    &[&[BIND_STATUS, BIND_QUEUES, BIND_TRIANGLES, BIND_LAUNCHES]],
);
pub(super) const SET_UP_TRIANGLES: Kernel =
    geometry("set_up_triangles", Threads::PerPrimitive, SETTING_UP);
pub(super) const CLIP_TRIANGLES: Kernel =
    geometry("clip_triangles", Threads::Counted(LAUNCH_CLIP), SETTING_UP);
pub(super) const SET_UP_STROKES: Kernel =
    geometry("set_up_strokes", Threads::PerPrimitive, SETTING_UP);

pub(super) const FIND_TINY_DEPTHS: Kernel =
    geometry("find_tiny_depths", EACH_TINY, &[TRIANGLES, Z_BUFFER, &[BIND_TILES]]);
pub(super) const FIND_TINY_IDS: Kernel =
    geometry("find_tiny_ids", EACH_TINY, &[TRIANGLES, Z_BUFFER]);
pub(super) const FIND_TINY_LAYERS: Kernel =
    geometry("find_tiny_layers", EACH_TINY, &[TRIANGLES, Z_BUFFER, A_BUFFER]);

pub(super) const COUNT_ITEMS: Kernel =
    geometry("count_items", EACH_BINNED, &[TRIANGLES, LISTS, &[BIND_LARGE]]);
pub(super) const ALLOT_LISTS: Kernel =
    geometry("allot_lists", Threads::PerTile, &[LISTS, &[BIND_JOB, BIND_STATUS, BIND_QUEUES]]);
pub(super) const FILL_ITEMS: Kernel = geometry("fill_items", EACH_BINNED, COUNT_ITEMS.bindings);

pub(super) const FIND_NEAREST: Kernel =
    tiles("find_nearest", &[TRIANGLES, LISTS, Z_BUFFER, &[BIND_STATUS, BIND_FRAGMENTS]]);
pub(super) const FIND_LAYERS: Kernel =
    tiles("find_layers", &[TRIANGLES, LISTS, Z_BUFFER, A_BUFFER]);

pub(super) const FILL_PIXELS: Kernel =
    shading("fill_pixels", Threads::PerRun, &[&[BIND_GLOBALS, BIND_JOB, BIND_PIXELS]]);
pub(super) const SHADE_PIXELS: Kernel = shading(
    "shade_pixels",
    EACH_FRAGMENT,
    &[PRIMITIVES, IMAGES, &[BIND_FRAGMENTS, BIND_IDS, BIND_PIXELS]],
);
pub(super) const SHADE_SAMPLES: Kernel = shading(
    "shade_samples",
    EACH_FRAGMENT,
    &[PRIMITIVES, IMAGES, &[BIND_FRAGMENTS, BIND_IDS, BIND_COLORS]],
);
pub(super) const SHADE_LAYERS: Kernel = shading(
    "shade_layers",
    Threads::Counted(LAUNCH_NODES),
    &[PRIMITIVES, IMAGES, &[BIND_STATUS, BIND_NODES]],
);
pub(super) const MERGE_LAYERS: Kernel =
    shading("merge_layers", Threads::PerNode, &[A_BUFFER, &[BIND_JOB]]);
pub(super) const RESOLVE: Kernel = shading(
    "finish_pixels",
    Threads::PerPixel,
    &[
        Z_BUFFER,
        &[BIND_GLOBALS, BIND_JOB, BIND_HEADS, BIND_NODES, BIND_COLORS, BIND_PIXELS, BIND_GROUND],
    ],
);

//! The sizes and the bindings that the host and the kernels agree on.

use crate::constants::shared_constants;
use crate::frame::MAX_TEXTURE_UNITS;

shared_constants! { KERNEL_CONSTANTS, u32:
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

    /// What may hold for all lights and materials, so that a shader need read only part of them.
    WHITE_LIGHTS = 1 << 0;
    WHITE_HIGHLIGHTS = 1 << 1;
    AMBIENT_AS_DIFFUSE = 1 << 2;
    NO_EMISSION = 1 << 3;
    NO_PANORAMA = 1 << 4;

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
    BIND_MATERIALS = 4;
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

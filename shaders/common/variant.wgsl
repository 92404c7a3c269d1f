// What a pipeline must be able to do. `Variant` in `src/backend/wgsl/variant.rs` documents these, and
// sets them. Software drivers run both sides of every branch, so what is left out at compile time is what
// makes them quick.

override SHADING: u32 = SHADING_PHONG;
override USED_FLAGS_LOW: u32 = 0xffffffffu;
override USED_FLAGS_HIGH: u32 = 0xffffffffu;
override COMMON_FLAGS_LOW: u32 = 0u;
override USED_MAPS: u32 = 0u;
override SHARED_MAPS: u32 = 0u;
override USED_MODES: u32 = 0u;
override LIGHT_COUNT: u32 = 0u;
override PLACED_LIGHTS: u32 = 0u;
override SHINY_LIGHTS: u32 = 0u;
override TRAITS: u32 = 0u;
override CLEAR_BACKGROUND: bool = false;
override GROUND: bool = false;
override STROKES: bool = false;
override DETAILED: bool = false;
override INSTANCED: bool = false;

fn has_bit(bits: u32, place: u32) -> bool {
    return ((bits >> place) & 1u) != 0u;
}

// Whether any material has one of these flags.
fn may_have(flags: Flags) -> bool {
    return ((USED_FLAGS_LOW & flags.x) | (USED_FLAGS_HIGH & flags.y)) != 0u;
}

// `usual`, unless the pipeline is for frames in which `known` is sure to equal it.
fn either(usual: vec3f, known: vec3f, when: u32) -> vec3f {
    return select(usual, known, (TRAITS & when) != 0u);
}

// The same colour, of which a white light reads only one channel.
fn light_color(color: vec3f) -> vec3f {
    return either(color, color.rrr, WHITE_LIGHTS);
}

// The same condition, for a branch or a loop that would otherwise depend on uniforms alone. Mesa 22's
// lavapipe compiles such a shader again for each draw, with their values, and never frees it. It leaves
// alone a uniform that is read at an index which it cannot know.
fn at_run_time(condition: bool) -> bool {
    return condition & ((globals.lights[hidden_zero()].padding.x & hidden_zero()) == 0u);
}

// Lays the see-through fragments of a sample over one another. Coloured glass also tints what is behind
// it. `common/layers.wgsl` stores and sorts them. Twin: `src/stages/effects/a_buffer.rs`.

struct Fragment {
    depth: f32,
    id: u32,
    color: vec4f,
    tint: u32,
}

fn pack_tint(passing: vec3f) -> u32 {
    let absorbed = (1.0 - saturate(passing)) * 255.0;
    return u32(nearest_int(absorbed.x) | (nearest_int(absorbed.y) << 8u) | (nearest_int(absorbed.z) << 16u));
}

fn through_tint(tint: u32, color: vec4f) -> vec4f {
    return vec4f(color.rgb * (1.0 - unpack_color(tint).rgb), color.a);
}

// Twin: `back_to_front`.
fn is_behind(a: Fragment, b: Fragment) -> bool {
    return a.depth < b.depth || (a.depth == b.depth && a.id >= b.id);
}

// Adds the next layer, from back to front, to those merged so far.
// Twin: part of `composite`.
fn merge_layer(glass: Fragment, layer: Fragment) -> Fragment {
    let shows = layer.color.a > 0.0 && layer.depth < 1.0;
    let color = over(layer.color, through_tint(layer.tint, glass.color));
    let tint = pack_tint(through_tint(layer.tint, through_tint(glass.tint, vec4f(1.0))).rgb);
    return Fragment(select(glass.depth, layer.depth, shows), select(glass.id, layer.id, shows), color, tint);
}

// Twin: part of `composite`.
fn lay_over(glass: Fragment, behind: Fragment) -> Fragment {
    let shows = glass.id != NO_PRIMITIVE;
    let color = saturate(over(glass.color, through_tint(glass.tint, behind.color)));
    return Fragment(select(behind.depth, glass.depth, shows), select(behind.id, glass.id, shows), color, 0u);
}

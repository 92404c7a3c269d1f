// Takes a triangle's corners from model space to clip space, and to view space for lighting.
// Twin: `src/stages/classic/transform.rs`.

// A vertex in model space.
struct Corner {
    position: vec3f,
    normal: vec3f,
    uv: vec2f,
    color: u32,
}

// It is in view if -w <= x, y <= w and 0 <= z <= w.
struct ClipPoint {
    position: vec4f,
    // How far it lies on the kept side of the section plane.
    kept: f32,
}

fn transform(corners: array<Corner, 3>) -> array<ClipPoint, 3> {
    return array(
        clip_from_model(corners[0].position),
        clip_from_model(corners[1].position),
        clip_from_model(corners[2].position),
    );
}

// An instance without a section has the plane (0, 0, 0, 1), which keeps everything.
fn clip_from_model(p: vec3f) -> ClipPoint {
    let rows = placement().clip_from_model;
    let position = vec4f(apply_row(rows[0], p), apply_row(rows[1], p), apply_row(rows[2], p), apply_row(rows[3], p));
    return ClipPoint(position, apply_row(placement().section, p));
}

fn view_from_model(p: vec3f) -> vec3f {
    let rows = placement().view_from_model;
    return vec3f(apply_row(rows[0], p), apply_row(rows[1], p), apply_row(rows[2], p));
}

fn view_from_normal(normal: vec3f) -> vec3f {
    return linear_map(placement().view_from_normal, normal);
}

// One row of a matrix, applied to the point (p, 1).
fn apply_row(row: vec4f, p: vec3f) -> f32 {
    return (p.x * row.x + p.y * row.y) + (p.z * row.z + row.w);
}

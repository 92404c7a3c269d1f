// Turns lines and points into rectangles on the screen, and lights them.
// Twin: `src/stages/effects/stroke.rs`.

const SHORTEST: f32 = 1.0 / 1024.0;

struct Segment {
    // The twin's `Some`.
    is_drawn: bool,
    start: DevicePoint,
    end: DevicePoint,
    w: vec2f,
    distance: vec2f,
    start_color: vec4f,
    end_color: vec4f,
    position_view: vec3f,
    normal_view: vec3f,
}

// The range of the line's parameter that is in view; it runs backwards if none is.
fn clip_line(start: ClipPoint, end: ClipPoint) -> vec2f {
    var range = vec2f(0.0, 1.0);
    for (var plane = 0u; plane < PLANES; plane++) {
        let at_start = plane_distance(plane, start);
        let at_end = plane_distance(plane, end);
        if at_start < 0.0 && at_end < 0.0 {
            range = vec2f(2.0, -1.0);
        } else if at_start < 0.0 || at_end < 0.0 {
            let t = at_start / (at_start - at_end);
            range = select(vec2f(range.x, min(range.y, t)), vec2f(max(range.x, t), range.y), at_start < 0.0);
        }
    }
    return range;
}

fn project(point: ClipPoint) -> vec3f {
    let ndc = point.position.xyz * (1.0 / max(point.position.w, TINY));
    return clamp(ndc, vec3f(-1e6), vec3f(1e6)) * vec3f(vec2f(globals.size) * 0.5, 1.0);
}

fn lean(start: ClipPoint, along: vec3f, far_corner: ClipPoint) -> vec2f {
    let half_w = max(start.position.w, TINY) * 0.5;
    let drawn_in = half_w / max(start.position.w - far_corner.position.w, half_w);
    let t = select(1.0, drawn_in, far_corner.position.w < half_w);
    let offset = project(point_between(start, far_corner, t)) - project(start);
    let beside = offset.x * along.x + offset.y * along.y;
    return vec2f(along.x * offset.y - along.y * offset.x, offset.z - beside * along.z);
}

// Twin: part of `make_segment`.
fn rise_of(leaning: vec2f, half_width: f32) -> f32 {
    return leaning.y * (half_width / max(abs(leaning.x), max(half_width, SHORTEST)));
}

// Twin: part of `make_segment`.
fn lifted(material: Material, point: ClipPoint, rise: f32, cap_loss: f32) -> DevicePoint {
    let device = device_from_clip(point);
    let half_width = material.width * 0.5;
    let pixel = device.depth * globals.depth_per_pixel.x + globals.depth_per_pixel.y;
    let on_slopes = min(rise, pixel * (half_width * 24.0)) + min(cap_loss, pixel * (half_width * 4.0));
    let lift = on_slopes + pixel * (half_width + 1.0);
    let depth = clamp(device.depth + lift, 0.0, 0.999999);
    return DevicePoint(device.position, select(depth, 1.0, has(material, OVERLAY)));
}

fn make_segment(material: Material, corners: array<Corner, 4>, has_faces: vec2<bool>) -> Segment {
    let first = clip_from_model(corners[0].position);
    let second = clip_from_model(corners[1].position);
    let range = clip_line(first, second);
    let start = point_between(first, second, range.x);
    let end = point_between(second, first, 1.0 - range.y);

    let span = project(end) - project(start);
    let pixels = max(safe_length(vec3f(span.xy, 0.0)), SHORTEST);
    let along = span * (1.0 / pixels);
    let one = lean(start, along, clip_from_model(corners[2].position));
    let other = lean(start, along, clip_from_model(corners[3].position));
    let no_silhouette = has(material, SILHOUETTE) && (one.x > 0.0) != (other.x > 0.0);

    let half_width = material.width * 0.5;
    let rises = vec2f(rise_of(one, half_width), rise_of(other, half_width));
    let counted = select(vec2f(0.0), rises, has_faces & vec2(pixels > SHORTEST));
    let rise = max(max(0.0, counted.x), counted.y);
    let cap_loss = abs(span.z) * (half_width / (pixels + material.width));

    let far = -vec2f(view_from_model(corners[0].position).z, view_from_model(corners[1].position).z);
    let first_color = unpack_color(corners[0].color);
    let second_color = unpack_color(corners[1].color);
    return Segment(
        range.x <= range.y && !no_silhouette,
        lifted(material, start, rise, cap_loss),
        lifted(material, end, rise, cap_loss),
        max(vec2f(start.position.w, end.position.w), vec2f(TINY)),
        vec2f(mix(far.x, far.y, range.x), mix(far.x, far.y, range.y)),
        mix(first_color, second_color, range.x),
        mix(first_color, second_color, range.y),
        view_from_model(corners[0].position),
        view_from_normal(corners[0].normal),
    );
}

fn device_span(segment: Segment) -> vec3f {
    return vec3f(vec2f(segment.end.position - segment.start.position), 0.0);
}

fn rectangle(segment: Segment, width: f32) -> array<DevicePoint, 4> {
    let span = device_span(segment);
    let direction = select(vec3f(1.0, 0.0, 0.0), safe_normalize(span), dot(span, span) > 0.0);
    let half_width = direction * (width * f32(HALF_PIXEL));
    let along = vec2i(nearest_int(half_width.x), nearest_int(half_width.y));
    let aside = vec2i(along.y, -along.x);
    return array(
        DevicePoint(segment.start.position - along + aside, segment.start.depth),
        DevicePoint(segment.end.position + along + aside, segment.end.depth),
        DevicePoint(segment.end.position + along - aside, segment.end.depth),
        DevicePoint(segment.start.position - along - aside, segment.start.depth),
    );
}

struct StrokePoint {
    distance: f32,
    color: vec4f,
    position_view: vec3f,
    normal_view: vec3f,
}

fn stroke_at(segment: Segment, pixel: vec2f) -> StrokePoint {
    let span = device_span(segment);
    let offset = vec3f(pixel * 256.0 - vec2f(segment.start.position), 0.0);
    let on_screen = saturate(dot(offset, span) / max(dot(span, span), 1.0));
    let t = on_screen * segment.w[0] / (on_screen * segment.w[0] + (1.0 - on_screen) * segment.w[1]);
    let color = mix(segment.start_color, segment.end_color, t);
    return StrokePoint(mix(segment.distance[0], segment.distance[1], t), color, segment.position_view, segment.normal_view);
}

struct LitSurface {
    surface: Surface,
    light: Illumination,
}

fn light_stroke(material: Material, point: StrokePoint) -> LitSurface {
    var normal = vec3f(0.0, 0.0, 1.0);
    var light = Illumination();
    if has(material, LIT_POINTS) {
        let to_eye = toward_eye(point.position_view);
        normal = select(to_eye, point.normal_view, dot(point.normal_view, point.normal_view) > TINY);
        normal = facing_normal(normal, select(1.0, -1.0, dot(normal, to_eye) < 0.0));
        light = illuminate(material, point.position_view, normal, to_eye);
    }
    return LitSurface(Surface(vec3f(0.0, 0.0, -point.distance), normal, 1.0, point.color), light);
}

fn is_in_gap(material: Material, segment: Segment, pixel: vec2f) -> bool {
    let span = abs(device_span(segment));
    return has(material, DASHED) && !in_stripe(select(pixel.y, pixel.x, span.x >= span.y), 5.0);
}

// Brings unbounded light into the range of a display. Twin: `src/stages/pbr/tone.rs`.

const SHOULDER = 0.76;

fn neutral(light: vec3f) -> vec3f {
    let darkest = clamp(min_element(light), 0.0, 0.08);
    let color = light - (darkest - darkest * darkest * 6.25);
    let peak = max(max_element(color), SHOULDER);
    let new_peak = 1.0 - 0.0576 / (peak - 0.52);
    let kept = 1.0 / ((peak - new_peak) * 0.15 + 1.0);
    let compressed = mix(vec3f(new_peak), color * (new_peak / peak), kept);
    return select(color, compressed, max_element(color) > SHOULDER);
}

fn tone_map(color: vec3f) -> vec3f {
    let exposed = color * globals.exposure;
    return select(exposed, neutral(exposed), globals.neutral != 0u);
}

//! Writes the WGSL that follows the table of texture slots, for the slots that a variant uses.

use std::fmt::Write;

use super::source::{Program, Variant};
use crate::model::slots::{CLASSIC_SLOTS, MAP_SLOTS, SLOT_NAMES};

/// The slots' constants and `slots_of`. For `compute`, also `maps_of`, `filtered_slots` and
/// `share_texels`. For the triangles of `gpu`, also a texture and a sampler for each map that is
/// filtered, and `sample_maps`.
pub(super) fn source(program: Program, variant: Variant) -> String {
    let count =
        ((u32::BITS - variant.used_maps.leading_zeros()) as usize).clamp(CLASSIC_SLOTS, MAP_SLOTS);
    let is_set = |bits: u32, slot: usize| bits >> slot & 1 != 0;
    // One expression for each slot below `end`: `used` with its name for `#`, or else `blank`.
    let list = |end: usize, used: &str, blank: &str| {
        let one = |slot: usize| match is_set(variant.used_maps, slot) {
            true => used.replace('#', SLOT_NAMES[slot]),
            false => blank.to_owned(),
        };
        (0..end).map(one).collect::<Vec<_>>()
    };

    let mut text = String::new();
    let sizes = [("MAP_SLOTS", MAP_SLOTS), ("MAP_COUNT", count)];
    for (name, value) in SLOT_NAMES.iter().copied().zip(0..).chain(sizes) {
        let _ = writeln!(text, "const {name}: u32 = {value}u;");
    }
    let slots =
        list(MAP_SLOTS, "Slot(has_map(paint, #), paint.maps[#], texels[#])", "Slot()").join(", ");
    let _ = writeln!(
        text,
        "fn slots_of(paint: Paint, texels: Texels) -> Slots {{ return Slots({slots}); }}"
    );
    match program {
        Program::GpuStrokes => {}
        Program::GpuTriangles => {
            let (mut body, mut unit) = (String::new(), 0);
            for slot in (0..count).filter(|&slot| is_set(variant.used_maps, slot)) {
                if is_set(variant.shared_maps, slot) {
                    let _ = writeln!(body, "texels[{slot}] = texels[{}];", slot - 1);
                    continue;
                }
                let _ = writeln!(
                    text,
                    "@group(0) @binding(BIND_TEXTURES + {unit}u) var texture_{unit}: texture_2d<f32>;
                    @group(0) @binding(BIND_SAMPLERS + {unit}u) var sampler_{unit}: sampler;"
                );
                let _ = writeln!(
                    body,
                    "texels[{slot}] = filtered(current_paint.maps[{slot}], texture_{unit}, sampler_{unit}, footprints);"
                );
                unit += 1;
            }
            let _ = writeln!(
                text,
                "fn sample_maps(footprints: array<Footprint, 2>) -> Texels {{
                    var texels: Texels;
                    {body}
                    return texels;
                }}"
            );
        }
        _ => {
            let maps = list(count, "map_at(place_of_map(draw, #))", "Map()").join(", ");
            let _ = writeln!(
                text,
                "fn maps_of(draw: Draw) -> array<Map, MAP_COUNT> {{ return array({maps}); }}"
            );
            let filtered =
                "(u32(has_map(paint, #) && !has_mode(paint.maps[#].modes, MAP_SHARED)) << #)";
            let filtered = list(count, filtered, "0u").join(" | ");
            let mut shares = String::new();
            for slot in (1..count).filter(|&slot| is_set(variant.shared_maps, slot)) {
                let _ = writeln!(
                    shares,
                    "if has_mode(paint.maps[{slot}].modes, MAP_SHARED) {{
                        texels[{slot}] = texels[{slot} - 1];
                    }}"
                );
            }
            let _ = writeln!(
                text,
                "fn filtered_slots(paint: Paint) -> u32 {{ return {filtered}; }}
                fn share_texels(paint: Paint, filtered: Texels) -> Texels {{
                    var texels = filtered;
                    {shares}
                    return texels;
                }}"
            );
        }
    }
    text
}

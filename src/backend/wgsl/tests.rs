//! Checks, without an adapter, that the shaders' structs and constants are Rust's, and that their
//! arithmetic is made exact.

use std::collections::BTreeSet;
use std::mem::offset_of;
use std::path::{Path, PathBuf};

use super::constants::KERNEL_CONSTANTS;
use super::exact;
use super::job::Job;
use super::portability::parse;
use super::programs::{CLASSIC, Program};
use super::variant::Variant;
use super::workspace::{NODE_BYTES, QUEUES_BYTES, Status, TILE_BYTES, TRIANGLE_BYTES, Workspace};
use crate::frame::*;
use crate::stages::classic::{clip, viewport};

impl Workspace {
    /// The most primitives that a job of the last frame could have in its most crowded region.
    pub(in crate::backend) fn least_span(&self) -> Option<u32> {
        self.splits.first()?.portions.iter().map(|portion| portion.span).min()
    }
}

type Layout = (usize, Vec<(String, usize, usize)>);

/// A struct's size, and each field's name, offset and size.
fn wgsl_layout(module: &naga::Module, name: &str) -> Layout {
    let (_, found) =
        module.types.iter().find(|(_, found)| found.name.as_deref() == Some(name)).expect(name);
    let naga::TypeInner::Struct { members, span } = &found.inner else {
        panic!("{name} is no struct")
    };
    let field = |member: &naga::StructMember| {
        let size = module.types[member.ty].inner.size(module.to_ctx());
        (member.name.clone().unwrap(), member.offset as usize, size as usize)
    };
    (*span as usize, members.iter().map(field).collect())
}

#[test]
fn shader_structs_match_rust_field_by_field() {
    let variant = Variant { samples: 1, used_flags: PBR_PATH, ..Variant::default() };
    let (module, _) = parse(&Program::ComputeTiles.source(variant));
    macro_rules! check {
        ($name:ident: $($field:ident)*) => {{
            // A field that is added and not listed stops this compiling, as "inaccessible".
            let $name { $($field),* } = <$name as bytemuck::Zeroable>::zeroed();
            let fields = vec![$((stringify!($field).to_owned(), offset_of!($name, $field), size_of_val(&$field))),*];
            assert_eq!(wgsl_layout(&module, stringify!($name)), (size_of::<$name>(), fields));
        }};
    }
    check!(Light: position color specular attenuation spot_scale spot_axis spot_offset padding inverse_range);
    check!(EnvironmentLight: panorama_from_view even mirror_cells glossy_cells diffuse specular padding);
    check!(Pbr: metallic roughness specular_strength padding absorption transmission sheen
        sheen_roughness coat coat_roughness coat_padding);
    check!(Globals: size samples shading background eye sight ambient light_count depth_per_pixel
        exposure neutral style environment lights effects);
    check!(StyleValues: cue_color cue_strength cue_start cue_scale padding);
    check!(Effects: sight_origin occlusion ground shadows);
    check!(Shadow: light_from_view kind start side scale depth spread padding);
    check!(Occlusion: distance_from_depth size texels_per_pixel texel shift tolerance range steepest
        strength padding);
    check!(Ground: texel_from_pixel bounds height_from_depth side heights_start texel open_light
        occluded padding more_padding);
    check!(Tap: offset squared inverse);
    check!(Placement: clip_from_model view_from_model view_from_normal section winding sectioned padding);
    check!(Draw: offset material first count placement earlier);
    check!(Map: u_row channel v_row padding base gain texture modes);
    check!(Job: placement region_origin region_size first_id first_index count zero first_draw
        draw_count colors_at primitives_at offset kind);
    check!(Status: triangles_wanted items_wanted nodes_wanted nodes_used cut_short crowded);
    for (name, bytes) in
        [("Node", NODE_BYTES), ("Tile", TILE_BYTES), ("Queues", QUEUES_BYTES), ("Job", 256)]
    {
        assert_eq!(wgsl_layout(&module, name).0 as u64, bytes, "{name}");
    }
    let texels = module.global_variables.iter().find(|it| it.1.name.as_deref() == Some("batch"));
    let batch_bytes = module.types[texels.unwrap().1.ty].inner.size(module.to_ctx());
    assert_eq!(u64::from(batch_bytes / super::constants::GROUP_SIZE), TRIANGLE_BYTES);

    // The shaders' material ends with the place of its rows, where Rust's goes on with the maps.
    macro_rules! offsets {
        ($($field:ident)*) => { [$((stringify!($field), offset_of!(Material, $field))),*] };
    }
    let expected = offsets!(diffuse opacity ambient width specular shininess emissive alpha_cutoff
        flags used_maps shared_maps);
    let (_, fields) = wgsl_layout(&module, "Material");
    let (last, fields) = fields.split_last().unwrap();
    assert_eq!(fields.iter().map(|it| (it.0.as_str(), it.1)).collect::<Vec<_>>(), expected);
    assert_eq!((last.0.as_str(), last.1), ("first_row", offset_of!(Material, maps)));
    assert_eq!(offset_of!(Material, pbr), last.1 + size_of::<[Map; MAP_SLOTS]>());
}

/// Fails unless the WGSL declares just these constants. A vector of two words is one 64-bit value.
#[track_caller]
pub(crate) fn assert_constants<'a>(wgsl: &str, expected: impl Iterator<Item = (&'a str, u64)>) {
    fn value(module: &naga::Module, at: naga::Handle<naga::Expression>) -> u64 {
        match &module.global_expressions[at] {
            naga::Expression::Literal(naga::Literal::U32(word)) => (*word).into(),
            naga::Expression::Compose { components, .. } => {
                value(module, components[0]) | value(module, components[1]) << 32
            }
            other => panic!("{other:?} is no u32"),
        }
    }
    let (module, _) = parse(wgsl);
    let declared = module
        .constants
        .iter()
        .map(|(_, it)| (it.name.as_deref().unwrap(), value(&module, it.init)));
    let (declared, expected): (BTreeSet<_>, BTreeSet<_>) = (declared.collect(), expected.collect());
    let lacking: Vec<_> = expected.difference(&declared).collect();
    let extra: Vec<_> = declared.difference(&expected).collect();
    assert!(
        lacking.is_empty() && extra.is_empty(),
        "only in Rust: {lacking:?}; only in WGSL: {extra:?}"
    );
}

#[test]
fn shader_constants_match_rust() {
    let words = [SHADINGS, MAP_MODES, ENVIRONMENT_CONSTANTS, EFFECT_CONSTANTS, KERNEL_CONSTANTS];
    let others = [
        ("MAX_LIGHTS", MAX_LIGHTS as u64),
        ("FARTHEST_CORNER", FARTHEST_CORNER.into()),
        ("NO_PRIMITIVE", NO_PRIMITIVE.into()),
        ("TAP_PERIOD", TAP_PERIOD.into()),
        ("SUBPIXEL_BITS", viewport::SUBPIXEL_BITS.into()),
        ("HALF_PIXEL", viewport::HALF_PIXEL as u64),
        ("PLANES", clip::PLANES as u64),
        ("MAX_CORNERS", clip::MAX_CORNERS as u64),
        ("MATERIAL_ROWS", size_of::<Material>() as u64 / 16),
        ("MAP_SLOTS", MAP_SLOTS as u64),
        ("CLASSIC_SLOTS", CLASSIC_SLOTS as u64),
    ];
    let expected = (words.concat().into_iter().map(|(name, word)| (name, word.into())))
        .chain([FLAGS, LOBES, &others].concat())
        .chain(SLOTS.iter().map(|slot| slot.name).zip(0..));
    assert_constants(include_str!("../../../shaders/common/constants.wgsl"), expected);
}

#[test]
fn flags_each_have_a_bit_of_their_own() {
    let all = [FLAGS, LOBES].concat();
    assert!(all.iter().all(|(_, flag)| flag.is_power_of_two()));
    assert_eq!(all.iter().fold(0, |bits, (_, flag)| bits | flag).count_ones() as usize, all.len());
}

#[test]
fn classic_shaders_need_nothing_from_pbr_or_effects() {
    let back_end = "const ONE_MATERIAL = false;
        struct StyleValues { unread: vec4u }
        const TEXEL_SLOTS = CLASSIC_SLOTS;
        fn material_row(row: u32) -> vec4u { return vec4u(row); }";
    let samples = include_str!("../../../shaders/samples/four.wgsl");
    let module = exact::parse(&[exact::ARITHMETIC, samples, CLASSIC, back_end].concat());
    let module = module.unwrap_or_else(|error| panic!("{error}"));
    assert!(module.functions.iter().any(|(_, it)| it.name.as_deref() == Some("trilinear")));
}

/// The function `formula`, with this body, made exact.
fn made_exact(body: &str) -> Result<naga::Module, String> {
    let zero =
        "@group(0) @binding(0) var<uniform> zero: u32; fn hidden_zero() -> u32 { return zero; }";
    let formula = format!("fn formula(a: f32, v: vec3f, n: i32) -> f32 {{\n{body}\n}}");
    exact::parse(&[exact::ARITHMETIC, zero, &formula].concat())
}

#[test]
fn exact_pass_replaces_each_float_operation_and_no_other() {
    let module = made_exact(
        "var sum = max(a, 0.0);
        for (var turn = 0; turn < n * 2; turn += 1) {
            if turn > 1 { sum += sqrt(a) / 3.0; } else { sum = dot(2.0 * v, v - a); }
        }
        return sum;",
    );
    let module = module.unwrap();
    super::portability::validate(&module).unwrap();
    let (_, formula) = module.functions.iter().next_back().unwrap();
    let called = formula.expressions.iter().filter_map(|(_, expression)| match expression {
        naga::Expression::CallResult(function) => module.functions[*function].name.as_deref(),
        _ => None,
    });
    let expected = ["sqrt", "divide", "add", "multiply_1_3", "subtract_3", "dot_3"];
    assert_eq!(called.collect::<Vec<_>>(), expected.map(|name| format!("exact_{name}")));
}

#[test]
fn exact_pass_refuses_what_has_no_exact_form_and_quotes_it() {
    for (operation, body) in [
        ("pow", "return pow(a, 2.4);"),
        ("normalize", "return normalize(v).x;"),
        ("fma", "return fma(a, a, a);"),
        ("modulo", "return a % 2.0;"),
        ("multiply", "return (mat3x3f(v, v, v) * v).x;"),
        ("derivative", "return dpdx(a);"),
        ("unpack4x8unorm", "return unpack4x8unorm(u32(n)).x;"),
    ] {
        let refusal = made_exact(body).unwrap_err();
        assert!(
            refusal.starts_with(&format!("`{operation}` ")) && refusal.contains(body),
            "{refusal}"
        );
    }
}

/// The pass leaves such functions alone.
#[test]
fn exact_functions_are_declared_in_one_file_only() {
    let files = super::files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders"));
    let declares = |path: &&PathBuf| std::fs::read_to_string(path).unwrap().contains("fn exact_");
    let declaring: Vec<_> = files.iter().filter(declares).filter_map(|it| it.file_name()).collect();
    assert_eq!(declaring, ["exact.wgsl"]);
}

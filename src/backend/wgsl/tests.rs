//! Checks, without an adapter, that the shaders' structs are laid out as Rust's.

use std::mem::offset_of;

use super::job::Job;
use super::portability::parse;
use super::source::{Program, Variant, source};
use super::workspace::{NODE_BYTES, QUEUES_BYTES, Status, TILE_BYTES, TRIANGLE_BYTES};
use crate::frame::{Draw, Globals, Light, Map, Paint, Placement, Surroundings};
use crate::frame::{Effects, Ground, Occlusion, Shadow, Tap};
use crate::model::Pbr;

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
    let variant = Variant { samples: 1, used_maps: !0, ..Variant::default() };
    let (module, _) = parse(&source(Program::ComputeGeometry, variant));
    macro_rules! check {
        ($name:ident: $($field:ident)*) => {{
            // The pattern stops compiling when a field is added and not listed.
            let $name { $($field),* } = <$name as bytemuck::Zeroable>::zeroed();
            let fields = vec![$((stringify!($field).to_owned(), offset_of!($name, $field), size_of_val(&$field))),*];
            assert_eq!(wgsl_layout(&module, stringify!($name)), (size_of::<$name>(), fields));
        }};
    }
    check!(Light: position color specular attenuation spot_scale spot_axis spot_offset padding inverse_range);
    check!(Surroundings: panorama_from_view even mirror_cells glossy_cells diffuse specular padding);
    check!(Pbr: metallic roughness specular_strength transmission absorption coat sheen
        sheen_roughness coat_roughness alpha_cutoff padding);
    check!(Globals: size samples shading background eye sight ambient light_count cue_color cue_strength
        cue_start cue_scale depth_per_pixel exposure neutral padding surroundings lights effects);
    check!(Effects: sight_origin occlusion ground shadows);
    check!(Shadow: light_from_view kind start side scale depth spread padding);
    check!(Occlusion: distance_from_depth size texels_per_pixel texel shift tolerance range steepest
        strength padding);
    check!(Ground: texel_from_pixel bounds height_from_depth side heights_start texel open_light
        occluded padding more_padding);
    check!(Tap: offset squared inverse);
    check!(Placement: clip_from_model view_from_model view_from_normal section winding sectioned padding);
    check!(Draw: offset paint first count placement earlier);
    check!(Map: u_row channel v_row padding base gain texture modes);
    check!(Paint: diffuse opacity ambient flags specular shininess emissive width pbr maps);
    check!(Job: placement region_origin region_size first_id first_index count zero first_draw
        draw_count colors_at primitives_at offset kind);
    check!(Status: triangles_wanted items_wanted nodes_wanted nodes_used cut_short crowded);
    for (name, bytes) in [
        ("SetUpTriangle", TRIANGLE_BYTES),
        ("Node", NODE_BYTES),
        ("Tile", TILE_BYTES),
        ("Queues", QUEUES_BYTES),
        ("Job", 256),
    ] {
        assert_eq!(wgsl_layout(&module, name).0 as u64, bytes, "{name}");
    }
}

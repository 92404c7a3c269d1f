//! glTF and GLB.

use crate::model::materials::slots::DIFFUSE_MAP;
use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::*;

/// The corners of the unit square in strip order, then one index (3) and a normal.
pub(super) fn buffer() -> Vec<u8> {
    let floats = [0f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0];
    [floats.map(f32::to_le_bytes).as_flattened(), &[3, 0, 0, 0], &[90, 0, 90, 0]].concat()
}

pub(super) fn data_uri(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(bytes))
}

/// One triangle, with the given values put in place by their JSON pointers.
pub(super) fn document(changes: &[(&str, Value)]) -> String {
    let mut root = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}, {}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 4},
            {"bufferView": 0, "componentType": 5126, "type": "VEC2", "count": 4},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": 48, "byteStride": 12},
            {"buffer": 0, "byteOffset": 48, "byteLength": 8},
        ],
        "buffers": [{"byteLength": 56, "uri": data_uri(&buffer())}],
    });
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        root.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    root.to_string()
}

pub(super) fn glb() -> Vec<u8> {
    let mut text = document(&[("/buffers/0/uri", Value::Null)]).into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let chunk =
        |kind: &[u8], data: &[u8]| [&(data.len() as u32).to_le_bytes(), kind, data].concat();
    let chunks =
        [chunk(b"JSON", &text), chunk(b"BIN\0", &buffer()), chunk(b"MORE", b"1234")].concat();
    [b"glTF\x02\0\0\0", &(chunks.len() as u32 + 12).to_le_bytes()[..], &chunks].concat()
}

#[test]
fn gltf_buffers_may_be_inline_binary_or_beside_the_file() {
    let beside = document(&[("/buffers/0/uri", json!("my%20data.bin"))]);
    let beside = load_files(&[("m.gltf", beside.as_bytes()), ("my data.bin", &buffer())]);
    for model in [load(document(&[])), load(glb()), beside] {
        assert_eq!(model.places(), [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
        assert_eq!(model.warnings(), [""; 0]);
    }
}

#[test]
fn gltf_nodes_scale_then_turn_then_shift_within_their_parents() {
    let quarter_turn = [0.0, 0.0, 0.5f64.sqrt(), 0.5f64.sqrt()];
    let nodes = json!([
        {"children": [1, 2], "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 50_000_000.5, 1]},
        {"mesh": 0, "name": "a", "scale": [2, 1, 1], "rotation": quarter_turn, "translation": [3, 0, 0]},
        {"mesh": 0, "name": "a", "scale": [-1, 1, 1]},
        {"mesh": 0, "name": "not in the scene"},
    ]);
    let model = load(document(&[("/nodes", nodes)]));
    assert_eq!(model.part_names(), ["a", "a (2)"]);
    let z = 50_000_000.5;
    assert_eq!(model.places()[..3], [[3.0, 0.0, z], [3.0, 2.0, z], [2.0, 0.0, z]]);
    // A mirror must not turn the front away.
    assert_eq!(model.areas(), [DVec3::Z, DVec3::Z / 2.0]);
}

#[test]
fn gltf_normals_stay_upright_under_uneven_scale() {
    let model = load(document(&[
        ("/meshes/0/primitives/0/attributes/NORMAL", json!(1)),
        ("/nodes/0/scale", json!([3, 1, 4])),
        ("/accessors/1/type", json!("VEC3")),
        ("/accessors/1/componentType", json!(5120)),
        ("/accessors/1/normalized", json!(true)),
        (
            "/accessors/1/sparse",
            json!({
                "count": 1,
                "indices": {"bufferView": 0, "componentType": 5121},
                "values": {"bufferView": 1, "byteOffset": 4},
            }),
        ),
        ("/accessors/1/bufferView", Value::Null),
    ]));
    assert_eq!(model.normals(), [[0.8, 0.0, 0.6], [0.0, 0.0, 1.0], [0.0, 0.0, 1.0]]);
}

#[test]
fn gltf_modes_connect_vertices_as_specified() {
    let with = |mode: u32| load(document(&[("/meshes/0/primitives/0/mode", json!(mode))]));
    let counts = |model: Model| (model.point_count(), model.line_count(), model.triangle_count());
    let expected = [(4, 0, 0), (0, 2, 0), (0, 4, 0), (0, 3, 0), (0, 0, 1), (0, 0, 2), (0, 0, 2)];
    assert_eq!([0, 1, 2, 3, 4, 5, 6].map(with).map(counts), expected);
    assert_eq!(with(5).areas(), [DVec3::Z / 2.0; 2]);
}

#[test]
fn gltf_textures_start_at_the_top_and_follow_their_transform() {
    let transform =
        json!({"offset": [0.25, 0.5], "scale": [2, 4], "rotation": std::f64::consts::FRAC_PI_2});
    let with = |mode: &str| {
        load(document(&[
            ("/meshes/0/primitives/0/attributes/TEXCOORD_1", json!(1)),
            ("/materials/0/alphaMode", json!(mode)),
            (
                "/materials/0/pbrMetallicRoughness",
                json!({"baseColorTexture":
            {"index": 0, "texCoord": 1, "extensions": {"KHR_texture_transform": transform}}}),
            ),
            ("/textures", json!([{"source": 0}])),
            ("/images", json!([{"uri": data_uri(&png(&[[9, 9, 9, 100], [9, 9, 9, 200]]))}])),
        ]))
    };
    let model = with("OPAQUE");
    assert_eq!(model.uvs(), [[0.0, 1.0], [1.0, 1.0], [0.0, 0.0]]);
    // In glTF's terms (1, 0) scales to (2, 0), turns to (0, -2) and shifts to (0.25, -1.5).
    let [u, v] = model.first_material().maps[DIFFUSE_MAP]
        .unwrap()
        .transform
        .map(|row| row.iter().sum::<f32>());
    assert!((u - 0.25).abs() < 1e-5 && (1.0 - v + 1.5).abs() < 1e-5, "{u} {v}");
    let alphas =
        |mode| with(mode).textures[0].texels[..2].iter().map(|texel| texel[3]).collect::<Vec<_>>();
    assert_eq!(["OPAQUE", "MASK", "BLEND"].map(alphas), [[255, 255], [100, 200], [100, 200]]);
}

#[test]
fn gltf_vertex_colours_are_kept_apart_from_the_base_colour() {
    let model = load(document(&[
        ("/meshes/0/primitives/0/attributes/COLOR_0", json!(0)),
        ("/materials/0/pbrMetallicRoughness", json!({"baseColorFactor": [0.5, 1, 1, 0.25]})),
    ]));
    assert_eq!(*model.mesh.colors, [[0, 0, 0, 255], [255, 0, 0, 255], [0, 255, 0, 255]]);
    assert_eq!(
        (model.first_material().diffuse, model.first_material().opacity),
        ([0.5, 1.0, 1.0], 1.0)
    );
}

#[test]
fn gltf_names_what_it_does_not_draw() {
    load(document(&[("/extensionsUsed", json!(["KHR_materials_iridescence"]))]))
        .warns_once_of("KHR_materials_iridescence");
    load(document(&[("/materials/0/emissiveTexture", json!({"index": 7}))]))
        .warns_once_of("texture 7 is left out");
}

#[test]
fn gltf_errors_name_the_broken_reference() {
    for (pointer, value, expected) in [
        ("/nodes/0/children", json!([0]), "node 0 is reached twice"),
        ("/nodes/0/mesh", json!(3), "mesh 3 is used, but the file has only 1"),
        (
            "/accessors/0/count",
            json!(5),
            "accessor 0: its 5 items end at byte 60, but buffer view 0 has 48",
        ),
        ("/accessors/0/count", json!(u64::MAX), "but the limit is 100000000"),
        (
            "/bufferViews/0/byteOffset",
            json!(12),
            "buffer view 0 ends at byte 60, but its buffer has 56",
        ),
        ("/buffers/0/uri", json!("absent.bin"), "buffer \"absent.bin\" was not found"),
        ("/asset/version", json!("1.0"), "only version 2 can be read"),
    ] {
        let found = error(document(&[(pointer, value)]));
        assert!(found.contains(expected), "{found}");
    }
    assert!(error("{\n\"asset\": }").starts_with("m:2: its JSON is broken"));
}

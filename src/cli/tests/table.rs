//! Every form of every command, and a use of every flag.

/// Two glossy cubes that cut into each other, and two loose triangles in one plane.
const PARTS: &str = "mtllib parts.mtl\nusemtl a\no left\n\
    v -2 -1 -1\nv 0 -1 -1\nv -2 1 -1\nv 0 1 -1\nv -2 -1 1\nv 0 -1 1\nv -2 1 1\nv 0 1 1\n\
    f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\no right\n\
    v -1 0 0\nv 2 -1 -1\nv 2 2 0\nv 2 -1 2\nv 2.3 0 0.3\n\
    f 9 11 10\nf 9 12 11\nf 9 10 12\nf 13 10 11\nf 13 11 12\nf 13 12 10\no loose\n\
    v -2 1.2 1\nv -1 2 1\nv 0 1.2 1\nv -1 1.2 1\nf 14 15 17\nf 17 15 16\n";
/// A triangle with a clip and a camera.
const RIGGED: &str = r#"{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0, 1]}],
    "nodes": [{"mesh": 0, "scale": [2, 2, 2], "translation": [-0.7, -0.7, 2]},
        {"camera": 0, "translation": [0, 0, 7]}],
    "cameras": [{"type": "perspective", "perspective": {"yfov": 0.7, "znear": 0.1}}],
    "animations": [{"samplers": [{"input": 1, "output": 0}],
        "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
    "materials": [{"doubleSided": true}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
        {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "count": 3, "type": "SCALAR"}],
    "bufferViews": [{"buffer": 0, "byteLength": 48}],
    "buffers": [{"byteLength": 48, "uri":
        "data:;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAAAAAAAAAAAD4AAIA+"}]}"#;

/// A triangle with a variant.
const VARIED: &str = r#"{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
    "nodes": [{"mesh": 0, "scale": [2, 2, 2], "translation": [-0.7, -0.7, 2]}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0, "extensions":
        {"KHR_materials_variants": {"mappings": [{"material": 1, "variants": [0]}]}}}]}],
    "materials": [{"doubleSided": true}, {"doubleSided": true, "emissiveFactor": [1, 0, 0]}],
    "extensions": {"KHR_materials_variants": {"variants": [{"name": "red"}]}},
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
    "bufferViews": [{"buffer": 0, "byteLength": 36}],
    "buffers": [{"byteLength": 36, "uri":
        "data:;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"}]}"#;

pub(super) const INPUTS: &[(&str, &str)] = &[
    ("parts.obj", PARTS),
    ("twin.obj", PARTS),
    ("parts.mtl", "newmtl a\nKd 0.7 0.5 0.3\nKs 1 1 1\nNs 2\n"),
    ("flat.obj", "v -1 -2 3\nv 3 -2 3\nv 0 1 3\nf 1 2 3\n"),
    ("matte.obj", "mtllib matte.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"),
    ("matte.mtl", "newmtl a\nKd 1 1 1\n"),
    ("point.obj", "v 0.5 0.5 2.1\np 1\n"),
    ("rigged.gltf", RIGGED),
    ("varied.gltf", VARIED),
    ("view.json", r#"{"rasterscope": 1, "scene": {"samples": 1, "explode": 0.2}}"#),
    ("filed.json", r#"{"rasterscope": 1, "scene": {"file_camera": "0"}}"#),
];

/// How much of the picture a command's results show.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shows {
    /// Every flag for a picture must act.
    All,
    /// A flag may be named in a warning instead.
    Some,
    /// A sheet is large whatever the size of its pictures, so of their flags only `--with` is tried.
    Sheet,
}

/// The flags take the place of `{}`. The window's line has no command.
#[rustfmt::skip]
pub(super) const FORMS: &[(&str, Shows)] = &[
    ("render in/parts.obj --size 40 -o out/a.png {}", Shows::All),
    ("render in/parts.obj --size 40 -o - {}", Shows::All),
    ("render in/parts.obj --size 40 -o out/folder/ {}", Shows::All),
    ("render in/parts.obj in/twin.obj --size 40 -o out/folder {}", Shows::All),
    ("render in/parts.obj --size 40 --depth out/a.pfm {}", Shows::Some),
    ("render in/parts.obj --size 40 --save-scene out/a.json {}", Shows::Some),
    ("animate in/parts.obj --size 40 --frames 1 -o out/a.gif {}", Shows::All),
    ("animate in/parts.obj --size 40 --frames 2 -o out/a.png {}", Shows::All),
    ("animate in/parts.obj --size 40 --frames 1 -o out/folder {}", Shows::All),
    ("compare in/parts.obj --size 40 --backend cpu {}", Shows::All),
    ("compare in/parts.obj --size 40 --backends cpu,cpu {}", Shows::All),
    ("compare in/parts.obj --size 40 --backend cpu -o out/a.png {}", Shows::Sheet),
    ("compare in/parts.obj --size 40 --versus '' -o - {}", Shows::Sheet),
    ("compare in/parts.obj --size 40 --against in/golden.png {}", Shows::All),
    ("compare in/parts.obj --size 40 --versus '' {}", Shows::All),
    ("pixel in/parts.obj --size 40 --at 20,20 --backends cpu {}", Shows::All),
    ("measure in/parts.obj --size 40 --from 16,20 --to 22,20 --snap 40 -o out/a.png {}", Shows::All),
    ("measure in/parts.obj --size 40 --from 16,20 --to 22,20 --snap 0 {}", Shows::Some),
    ("bench in/parts.obj --size 40 --frames 1 {}", Shows::All),
    ("info in/parts.obj {}", Shows::Some),
    ("color red {}", Shows::Some),
    ("trace dda-line --from 0,0 --to 3,1 {}", Shows::Some),
    ("completions fish {}", Shows::Some),
    ("man {}", Shows::Some),
    #[cfg(feature = "viewer")]
    ("in/parts.obj {}", Shows::All),
];

/// A use of each flag for a picture, and the other flags that it needs in order to act.
#[rustfmt::skip]
pub(super) const PICTURE_FLAGS: &[(&str, &str)] = &[
    ("--backend reference", ""),
    ("--threads 3", ""),
    ("--size 38", ""),
    ("--samples 1", "--samples 4"),
    ("--background navy", ""),
    ("--scene in/view.json", ""),
    ("--shape cone:5", ""),
    ("--crease-angle 180", ""),
    ("--with in/flat.obj", ""),
    ("--view back", ""),
    ("--projection cabinet", ""),
    ("--azimuth 10", ""),
    ("--elevation 5", ""),
    ("--distance 7", ""),
    ("--eye 1,2,8", ""),
    ("--target 0,0.2,0", ""),
    ("--up x", ""),
    ("--fov 50", ""),
    ("--view-height 5", ""),
    ("--zoom 1.2", ""),
    ("--shift 0.2,0", ""),
    ("--pixel-aspect 1.2", ""),
    ("--near 8.8", "--distance 9"),
    ("--far 8.5", "--distance 9"),
    ("--alpha 70", ""),
    ("--phi 100", ""),
    ("--stereo anaglyph", ""),
    ("--eye-separation 0.2", "--stereo anaglyph"),
    ("--layout four-view", ""),
    ("--observer 50,10", "--layout view-volume"),
    ("--observer-zoom 3", "--layout view-volume"),
    ("--time 0.125", "--with in/rigged.gltf"),
    ("--clip 0", "--with in/rigged.gltf --azimuth 0 --elevation 0"),
    ("--camera 0", "--with in/rigged.gltf"),
    ("--style hidden-line", ""),
    ("--shading flat", "--crease-angle 180"),
    ("--visibility painter", ""),
    ("--stop-after 3", ""),
    ("--cull", "--section 0,0,1,-0.3 --no-caps"),
    ("--tint-back-faces", ""),
    ("--depth-cue", ""),
    ("--edges feature", "--style edges"),
    ("--feature-angle 170", "--style edges --edges feature"),
    ("--line-color red", "--style edges"),
    ("--line-width 4", "--style edges"),
    ("--point-size 9", "--with in/point.obj"),
    ("--section 0,0,1,-0.3", ""),
    ("--no-caps", "--section 0,0,1,-0.3"),
    ("--contours y", ""),
    ("--hide right", ""),
    ("--isolate left", ""),
    ("--explode 0.2", ""),
    ("--grid", "--no-grid"),
    ("--no-grid", "--grid"),
    ("--axes", "--no-axes"),
    ("--no-axes", "--axes"),
    ("--outline-axes", "--axes --scene in/view.json"),
    ("--label-scale 1.5", "--axes"),
    ("--vanishing-points", ""),
    ("--dimensions", ""),
    ("--ruler 0,0,0:1,1,1", ""),
    ("--protractor 1,0,0:0,0,0:0,1,0", ""),
    ("--flawed-edges", ""),
    ("--reflectance pbr", "--reflectance phong"),
    ("--variant red", "--with in/varied.gltf"),
    ("--environment orange", ""),
    ("--environment-turn 90", "--environment studio"),
    ("--show-environment", "--environment orange"),
    ("--exposure 1", ""),
    ("--tone-map neutral", "--tone-map none"),
    ("--look studio", "--look classic"),
    ("--shadows", "--no-shadows"),
    ("--no-shadows", "--shadows"),
    ("--occlusion", "--no-occlusion"),
    ("--no-occlusion", "--occlusion"),
    ("--ground", "--shadows --no-ground"),
    ("--no-ground", "--shadows --ground"),
    ("--light point:0,5,5", ""),
    ("--ambient 0.5", ""),
    ("--no-ambient", ""),
    ("--no-diffuse", ""),
    ("--no-specular", "--shininess 2"),
    ("--no-materials", ""),
    ("--color green", ""),
    ("--specular 0.6", "--shininess 2"),
    ("--shininess 5", ""),
    ("--opacity 0.5", ""),
    ("--translate 0.3,0,0", "--target 0,0,0"),
    ("--rotate y:20", ""),
    ("--scale 1,1.3,1", ""),
    ("--reflect x", ""),
    ("--shear x:0.3,0", ""),
    ("--matrix 1,0.3,0,0,0,1,0,0,0,0,1,0", ""),
];

/// The same for the flags that only some commands have, each after the command's name.
#[rustfmt::skip]
pub(super) const OWN_FLAGS: &[(&str, &str, &str)] = &[
    ("render", "--output out/other.png", ""),
    ("render", "--depth out/other.pfm", ""),
    ("render", "--save-scene out/other.json", ""),
    ("animate", "--output out/other.png", ""),
    ("animate", "--frames 3", ""),
    ("animate", "--fps 5", ""),
    ("animate", "--turntable", "--with in/rigged.gltf --clip 0 --frames 2"),
    ("compare", "--backends reference,cpu", ""),
    ("compare", "--against in/other.png", ""),
    ("compare", "--versus=--cull", ""),
    ("compare", "--output out/other.png", ""),
    ("compare", "--json", ""),
    ("pixel", "--at 18,18", ""),
    ("pixel", "--backends reference", ""),
    ("pixel", "--output out/other.png", ""),
    ("pixel", "--json", ""),
    ("measure", "--from 12,17", ""),
    ("measure", "--to 28,16", ""),
    ("measure", "--via 27,14", ""),
    ("measure", "--snap 12", "--snap 0"),
    ("measure", "--output out/other.png", ""),
    ("measure", "--json", ""),
    ("bench", "--frames 2", ""),
    ("bench", "--json", ""),
    ("info", "--check", ""),
    ("info", "--json", ""),
    ("color", "--to hsv", ""),
    ("color", "--json", ""),
    ("trace", "--json", ""),
    ("trace", "--output out/other.png", ""),
    ("man", "--output out/other", ""),
];

/// What only an adapter can show, as in `tests/it/adapters.rs` and `tests/it/trace.rs`.
pub(super) const ON_AN_ADAPTER: &[(&str, &str)] =
    &[("check", "--json"), ("check", "--adapter"), ("trace", "--backend"), ("", "--adapter")];

/// Settings under which some flags have no effect.
pub(super) const SETTINGS: &[&str] = &[
    "",
    "--projection orthographic",
    "--projection cavalier",
    "--view one-point",
    "--view isometric --distance 9",
    "--azimuth 10 --elevation 10",
    "--layout four-view",
    "--layout four-view --view-height 6",
    "--layout view-volume --style wireframe",
    "--with in/rigged.gltf --camera 0 --reflectance phong",
    "--with in/rigged.gltf --scene in/filed.json",
    "--style wireframe",
    "--style hidden-line",
    "--style depth",
    "--style normals",
    "--style overdraw",
    "--shading gouraud",
    "--shading flat",
    "--cull",
    "--no-materials",
    "--no-ambient --no-specular",
    "--light none",
    "--environment none",
    "--show-environment",
    "--visibility scan-line",
];

/// Flags that may change nothing because what they ask for holds already, with a setting under
/// which that is so. The visibility methods agree wherever no triangles cross.
pub(super) const HOLD_ALREADY: &[(&str, &str)] = &[
    ("--no-shadows --no-occlusion --no-ground", "--style"),
    ("--no-shadows --no-ground --no-diffuse --no-specular", "--light none"),
    ("--camera", "filed.json"),
    ("--visibility", ""),
];

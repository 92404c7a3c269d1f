//! PLY, as text and in both byte orders.

use super::*;

const PLACES: &str = "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
const FACES: &str = "element face 1\nproperty list uchar int vertex_indices\n";
const COLORS: &str = "property uchar red\nproperty uchar green\nproperty uchar blue\n";
const SQUARE: &str = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n";

fn text(header: &str, rows: &str) -> String {
    format!("ply\nformat ascii 1.0\n{header}end_header\n{rows}")
}

pub(super) fn colored_text() -> String {
    text(&[PLACES, COLORS, FACES].concat(), &(SQUARE.replace('\n', " 10 1 200\n") + "4 0 1 2 3\n"))
}

pub(super) fn colored_binary(order: &str) -> Vec<u8> {
    let word = if order == "big" { u32::to_be_bytes } else { u32::to_le_bytes };
    let mut bytes = Vec::from(
        text(&[PLACES, COLORS, FACES].concat(), "")
            .replace("ascii", &format!("binary_{order}_endian")),
    );
    for position in [[0f32, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]] {
        bytes.extend(position.map(f32::to_bits).map(word).concat());
        bytes.extend([10, 1, 200]);
    }
    bytes.push(4);
    bytes.extend([0, 1, 2, 3].map(word).concat());
    bytes
}

#[test]
fn ply_encodings_and_spellings_give_the_same_square() {
    let plain = colored_text();
    let texts = [
        plain.replace('\n', "\r"),
        plain.replace('\n', " \r\n\r\n").to_uppercase(),
        plain.replace("1 1 0", "1. 1,0 .0").replace("vertex_indices", "vertex_index"),
        plain.replace("uchar red", "uint8 diffuse_red").replace("1.0\n", "1.0\ncomment f\u{fc}r\n"),
        plain,
    ];
    for bytes in texts.map(Vec::from).into_iter().chain(["big", "little"].map(colored_binary)) {
        let model = load(bytes);
        assert_eq!((model.areas(), model.warnings()), (vec![DVec3::Z / 2.0; 2], &[][..]));
        assert_eq!(*model.mesh.colors, [[10, 1, 200, 255]; 4]);
    }
}

#[test]
fn ply_without_faces_is_a_point_cloud_at_full_precision() {
    let header = [PLACES, &COLORS.replace("uchar", "float"), "element face 0\n"].concat();
    let model = load(text(&header, &SQUARE.replace("0\n", "5000000.125 1 0.2 0\n")));
    assert_eq!((model.point_count(), model.mesh.colors[0]), (4, [255, 51, 0, 255]));
    assert_eq!(model.bounds()[0].z, 5_000_000.125);
}

#[test]
fn ply_faces_edges_and_strips_may_come_in_any_order() {
    let edges = "element edge 1\nproperty int vertex1\nproperty int vertex2\n";
    let strips = "element tristrips 1\nproperty list int int vertex_indices\n";
    let rows = format!("3 0 1 2 9 8 7\n0 2\n8 0 1 3 2 -1 0 1 2\n{SQUARE}");
    let model = load(text(&[FACES, COLORS, edges, strips, PLACES].concat(), &rows));
    assert_eq!((model.areas(), model.line_count()), (vec![DVec3::Z / 2.0; 4], 1));
    let colored: Vec<_> = model.triangle_runs.iter().map(|run| run.vertex_colors).collect();
    assert_eq!((colored, model.mesh.colors[0]), (vec![true, false], [9, 8, 7, 255]));
}

#[test]
fn ply_textures_are_read_as_meshlab_writes_them() {
    let header =
        ["comment TextureFile my map.png\n", PLACES, FACES, "property list uchar float texcoord\n"];
    let ply = text(&header.concat(), &format!("{SQUARE}3 0 1 2 6 0 0.5 1 0 1 1"));
    let model = load_files(&[("m.ply", ply.as_bytes()), ("my map.png", &png(&[[255; 4]]))]);
    assert_eq!(model.uvs(), [[0.0, 0.5], [1.0, 0.0], [1.0, 1.0]]);
    assert!(model.first_material().diffuse_map.is_some());
}

#[test]
fn ply_names_what_it_does_not_draw() {
    let header = [
        PLACES,
        "property float Heat(K)\nproperty float x\nelement camera 1\nproperty float fov\n",
    ];
    let model = load(text(&header.concat(), &(SQUARE.replace('\n', " nan 7\n") + "60")));
    assert_eq!(model.bounds()[1].x, 1.0);
    model.warns_once_of("\"vertex heat_k_\", \"vertex _x-4\", \"camera\"");
}

#[test]
fn ply_errors_name_the_place() {
    let plain = colored_text();
    for (from, to, expected) in [
        ("1 2 3\n", "1 2 4\n", "m:17: vertex 4 is used, but only vertices 0 to 3 are defined"),
        ("1 2 3\n", "1 2\n", "m:17: a \"face\" row has 4 numbers, which do not fit"),
        (
            "face 1",
            "face 2",
            "m:17: the file is cut short: its header counts 2 \"face\" rows, but it holds 1",
        ),
        ("float y", "real y", "m:5: found \"property real y\" where a valid"),
        ("float y", "float w", "m: its vertex element needs the properties x, y and z"),
        ("vertex 4", "vertex 99999999999", "m: found 99999999999 vertices, but the limit is"),
        ("vertex 4", "vertex 99999999", "m: is cut short"),
    ] {
        let found = error(plain.replace(from, to));
        assert!(found.starts_with(expected), "{found}");
    }
}

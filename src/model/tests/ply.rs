//! PLY, as text and in both byte orders.

use super::*;
use crate::model::materials::slots::DIFFUSE_MAP;

pub(super) const PLACES: &str =
    "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
pub(super) const FACES: &str = "element face 1\nproperty list uchar int vertex_indices\n";
pub(super) const COLORS: &str = "property uchar red\nproperty uchar green\nproperty uchar blue\n";
pub(super) const SQUARE: &str = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n";

pub(super) fn text(header: &str, rows: &str) -> String {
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
        plain
            .replace("1.0\n", "1.0\n# a script\nwritten by hand\n")
            .replace("200\n", "200 # red\n"),
        plain
            .replace("uchar", "unsigned char")
            .replace("ascii 1.0", "ascii")
            .replace("x 4", "x 4.0"),
        plain.replace(" 10 1", "\n10 1").replace("4 0 1 2", "4\n0 1\n2"),
        plain.replace("200\n", "200 "),
        plain.replace("0 10 1 200\n1", "0 10 1 200 1"),
        plain.replace("1 1 0 10", "1.0,1.0-0.0 10"),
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
    assert!(model.first_material().maps[DIFFUSE_MAP].is_some());
}

#[test]
fn ply_names_what_it_does_not_draw() {
    let header = [
        PLACES,
        "property float Heat(K)\nproperty float x\nelement camera 1\nproperty float fov\n",
    ];
    let model = load(text(&header.concat(), &(SQUARE.replace('\n', " nan 7\n") + "60")));
    assert_eq!(model.bounds()[1].x, 1.0);
    model.warns_once_of("\"vertex heat(k)\", \"vertex x\", \"camera\"");
}

#[test]
fn ply_errors_name_the_place() {
    let plain = colored_text();
    for (from, to, expected) in [
        ("1 2 3\n", "1 2 4\n", "m:17: vertex 4 is used, but only vertices 0 to 3 are defined"),
        ("1 2 3\n", "1 2\n", "m:17: a \"face\" row has 4 numbers, which do not fit"),
        ("1 1 0", "1 one 0", "m:15: a \"vertex\" row has \"one\" where a number should be"),
        ("property float y", "proprety float y", "m:5: found \"proprety float y\" where a valid"),
        ("float y", "real y", "m:5: found \"property real y\" where a valid"),
        ("float y", "float w", "m: its vertex element needs the properties x, y and z"),
    ] {
        let found = error(plain.replace(from, to));
        assert!(found.starts_with(expected), "{found}");
    }
}

#[test]
fn ply_types_beyond_the_standard_are_read() {
    let header = "element vertex 1\nproperty int64 x\nproperty bool seen\nproperty half y\n\
        property list uint64 uint16 views\nproperty uint64 z\n";
    let row = [
        &(-5i64).to_le_bytes()[..],
        &[1],
        &[0, 0x3e],
        &1u64.to_le_bytes(),
        &[7, 7],
        &(1u64 << 40).to_le_bytes(),
    ];
    let binary =
        [text(header, "").replace("ascii", "binary_little_endian").as_bytes(), &row.concat()]
            .concat();
    for bytes in [binary, text(header, "-5 true 1.5 1 7 1099511627776\n").into()] {
        assert_eq!(load(bytes).bounds()[0].to_array(), [-5.0, 1.5, 2f64.powi(40)]);
    }
}

#[test]
fn ply_edges_may_be_lists() {
    let edges = "element edge 2\nproperty list uchar int vertex_indices\n";
    let model = load(text(&[PLACES, edges].concat(), &format!("{SQUARE}2 0 1\n3 1 2 3\n")));
    assert_eq!((model.line_count(), model.point_count(), model.warnings()), (3, 0, &[][..]));
}

#[test]
fn ply_columns_that_the_header_lacks_are_not_more_rows() {
    let model = load(text(PLACES, &SQUARE.replace('\n', " 9 9 9\n")));
    assert_eq!((model.point_count(), model.bounds()[1]), (4, DVec3::new(1.0, 1.0, 0.0)));
    model.warns_once_of("m:8: some rows have more numbers than the header has properties");
}

#[test]
fn ply_colour_ranges_follow_the_values_and_not_the_declared_type() {
    for (kind, values, expected) in [
        ("uchar", "1 0.2 0 1", [255, 51, 0, 255]),
        ("uchar", "255 51 0 1", [255, 51, 0, 255]),
        ("float", "255 51 0 0.2", [255, 51, 0, 51]),
        ("ushort", "65535 13107 0 65535", [255, 51, 0, 255]),
    ] {
        let header = [PLACES, COLORS, "property uchar alpha\n"].concat().replace("uchar", kind);
        let model = load(text(&header, &SQUARE.replace('\n', &format!(" {values}\n"))));
        assert_eq!((model.mesh.colors[0], model.warnings()), (expected, &[][..]));
    }
}

#[test]
fn ply_alpha_of_zero_throughout_is_not_believed() {
    let header = [PLACES, COLORS, "property uchar alpha\n"].concat();
    let model = load(text(&header, &SQUARE.replace('\n', " 9 8 7 0\n")));
    assert_eq!(model.mesh.colors[0], [9, 8, 7, 255]);
    model.warns_once_of("alpha is zero");
}

#[test]
fn ply_face_colours_win_over_vertices_that_are_all_white() {
    let shown = |vertices: String, face: &str| {
        let rows = format!("{vertices}3 0 1 2 {face}\n");
        load(text(&[PLACES, COLORS, FACES, COLORS].concat(), &rows)).mesh.colors[0]
    };
    let all = |color: &str| SQUARE.replace('\n', &format!(" {color}\n"));
    assert_eq!(shown(all("255 255 255"), "9 8 7"), [9, 8, 7, 255]);
    assert_eq!(shown(all("200 0 0"), "255 255 255"), [200, 0, 0, 255]);
    assert_eq!(shown(all("255 255 255").replacen("255", "6", 1), "9 8 7"), [6, 255, 255, 255]);
}

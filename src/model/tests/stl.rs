//! STL, as text and as binary.

use super::*;

const FACET: [[f64; 3]; 3] = [[0.0; 3], [2.0, 0.0, 0.0], [0.0, 1.5, 0.0]];
pub(super) const TEXT: &str = "solid one\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\n\
    vertex 0 1.5 0\nendloop\nendfacet\nendsolid one\n";

/// One facet for each of `attributes`.
pub(super) fn binary(header: &[u8], count: u32, attributes: &[u16]) -> Vec<u8> {
    let mut bytes = header.to_vec();
    bytes.resize(80, b' ');
    bytes.extend(count.to_le_bytes());
    for attribute in attributes {
        bytes.extend([0; 12]);
        bytes.extend(FACET.as_flattened().iter().flat_map(|&x| (x as f32).to_le_bytes()));
        bytes.extend(attribute.to_le_bytes());
    }
    bytes
}

#[test]
fn stl_spellings_give_the_same_facet() {
    let texts = [
        TEXT.to_owned(),
        TEXT.to_uppercase().replace('\n', "\r"),
        TEXT.replace('\n', " "),
        TEXT.replace('\n', " ").to_uppercase(),
        TEXT.replace("end", "end ").replace("outer ", "outer"),
        TEXT.replace("solid one", "solidone"),
        TEXT.replace(" one", "").replace('.', ",").replace("0 0 1", "-1.#IND nan nan"),
        format!("\u{feff}\n  {TEXT}"),
    ];
    let binaries = [&b""[..], b"solid made by CAD\n", b"ply\n", b"# v 1 2 3"]
        .map(|header| binary(header, 1, &[0]));
    for bytes in texts.map(Vec::from).iter().chain(&binaries) {
        let model = load(bytes);
        assert_eq!((model.places(), model.warnings()), (FACET.to_vec(), &[][..]));
        assert_eq!(model.normals(), [[0.0, 0.0, 1.0]; 3]);
    }
}

#[test]
fn stl_solids_are_parts() {
    assert_eq!(
        load([TEXT, &TEXT.replace("one", "two"), TEXT].concat()).part_names(),
        ["one", "two", "one (2)"]
    );
}

#[test]
fn stl_facet_colours_follow_both_conventions() {
    let colors =
        |header: &[u8], attributes| load(binary(header, 2, attributes)).mesh.colors.to_vec();
    assert_eq!(
        colors(b"", &[0x801f, 0xfc00]),
        [[[0, 0, 255, 255]; 3], [[255, 0, 0, 255]; 3]].concat()
    );
    assert_eq!(
        colors(b"COLOR=abcd", &[0x001f, 0x8000]),
        [[[255, 0, 0, 255]; 3], [[97, 98, 99, 255]; 3]].concat()
    );
    assert!(colors(b"", &[0, 0x2020]).is_empty());
}

#[test]
fn stl_counts_are_held_to_the_size_of_the_file() {
    assert_eq!(load(binary(b"solid", 5000, &[0; 5000])).triangle_count(), 5000);
    load(binary(b"solid", 0, &[0; 2])).warns_once_of("counts 0 triangles, but all 2 are read");
    let found = error(binary(b"solid", u32::MAX, &[0; 2]));
    assert_eq!(found, "m: is cut short: its header counts 4294967295 triangles, but it holds 2");
}

#[test]
fn stl_text_errors_name_the_line() {
    assert_eq!(
        error(TEXT.replace("2 0 0", "2 x 0")),
        "m:5: a vertex has \"x\" where a number should be"
    );
    assert_eq!(
        error(TEXT.replace("vertex 2 0 0", "")),
        "m:7: a facet needs 3 vertices, but this has 2"
    );
    assert_eq!(error(TEXT.split("endloop").next().unwrap()), "m:6: the file ends within a facet");
    load(TEXT.replace("endsolid one", "")).warns_once_of("may be cut short");
}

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
fn stl_facet_colours_are_read_as_meshlab_writes_them() {
    let meshlab = b"COLOR=\x7f\x7f\x7f MATERIAL=\x7f\x7f\x7f";
    let colors = |header: &[u8], attributes| {
        let mut colors = load(binary(header, 2, attributes)).mesh.colors.to_vec();
        colors.dedup();
        colors
    };
    assert_eq!(colors(meshlab, &[0x801f, 0x801f]), [[255, 0, 0, 255]]);
    assert_eq!(colors(b"COLOR=abcd", &[0x801f, 0xfc00]), [[255, 0, 0, 255], [0, 0, 255, 255]]);
    // Magics itself means the header's colour by the top bit.
    assert_eq!(colors(b"COLOR=abcd", &[0xffff, 0xffff]), [[97, 98, 99, 255]]);
    assert_eq!(colors(meshlab, &[0, 0]), [[127, 127, 127, 255]]);
}

#[test]
fn stl_count_gives_way_to_whole_facets() {
    for (counted, warning) in [
        (0, "counts 0 triangles, but all 5000 are read"),
        (4999, "counts 4999 triangles, but all 5000 are read"),
        (5001, "counts 5001 triangles, but it holds 5000"),
        (u32::MAX, "but it holds 5000"),
    ] {
        let whole = binary(b"part", counted, &[0; 5000]);
        let model = load(&whole);
        assert_eq!(model.triangle_count(), 5000);
        model.warns_once_of(warning);
        if counted != 4999 {
            let found = error(&whole[..whole.len() - 20]);
            assert!(found.ends_with("but it holds 4999 and a part of one"), "{found}");
        }
    }
}

/// Facets are read 16,384 at a time, and added while the next are read.
#[test]
fn stl_facets_keep_their_colours_and_their_count_across_batches() {
    const RED: u16 = 0xfc00;
    for facets in [16_384, 16_385, 2 * 16_384 + 7] {
        let mut attributes = vec![0; facets];
        attributes[facets - 1] = RED;
        for counted in [facets, 16_384] {
            let whole = binary(b"part", counted as u32, &attributes);
            let model = load(&whole);
            let [first, ..] = model.mesh.triangles[facets - 1];
            assert_eq!(model.triangle_count(), facets);
            assert_eq!(model.mesh.colors[first as usize], [255, 0, 0, 255]);
        }
        let cut = binary(b"part", facets as u32, &attributes);
        let found = error(&cut[..cut.len() - 20]);
        assert!(found.ends_with(&format!("holds {} and a part of one", facets - 1)), "{found}");
    }
}

#[test]
fn stl_trailing_bytes_are_not_facets() {
    let noise: Vec<_> =
        (1..=5000u32).map(|at| (at.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    let text = b"exported by a scanner, serial 0001 ".repeat(10);
    for (tail, warnings) in [
        (&text[..100], 0),
        (&text[..48], 0),
        (&[0; 500], 0),
        (&[0xff; 50], 0),
        (b"\r\n", 0),
        (&noise, 1),
    ] {
        let model = load([&binary(b"part", 2, &[0; 2])[..], tail].concat());
        assert_eq!((model.triangle_count(), model.warnings.len()), (2, warnings));
        let model = load([&binary(b"solid", 1, &[0; 200])[..], tail].concat());
        assert_eq!(model.triangle_count(), 200);
    }
}

#[test]
fn stl_last_attribute_may_be_missing() {
    let whole = binary(b"part", 3, &[0; 3]);
    let model = load(&whole[..whole.len() - 2]);
    assert_eq!((model.triangle_count(), model.warnings()), (3, &[][..]));
}

#[test]
fn stl_text_numbers_may_be_glued_or_wrapped() {
    for vertex in [
        "vertex-2.0E+00-1.5E-01-3.",
        "vertex -2,0-0,15-3",
        "vertex -2.0,-0.15,-3",
        "vertex\n-2\n-.15 -3",
    ] {
        let text =
            TEXT.replace("vertex 2 0 0", vertex).replace("normal 0 0 1", "normal-1.0-0.0 ****");
        let model = load(text);
        assert_eq!(
            (model.bounds()[0].to_array(), model.warnings()),
            ([-2.0, -0.15, -3.0], &[][..])
        );
    }
}

#[test]
fn stl_stray_text_costs_only_its_line() {
    for text in [
        format!("{TEXT}Generated by a mesher\nvertex count: 3\nSolid model, 1 facet\n"),
        format!("Exported on Monday\n{TEXT}"),
    ] {
        let model = load(text);
        assert_eq!((model.places(), model.warnings()), (FACET.to_vec(), &[][..]));
    }
    let model = load(TEXT.replace("outer", "// side\nouter"));
    assert_eq!(model.places(), FACET);
    model.warns_once_of("m:3: lines that are not STL are skipped; the first starts with \"//\"");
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

#[test]
fn stl_facets_in_any_order_share_their_vertices() {
    const SIDE: u32 = 300;
    // A stride with no factor in common with the count visits every cell, each far from the last.
    for stride in [1, 55_621] {
        let mut bytes = binary(b"grid", 2 * SIDE * SIDE, &[]);
        for facet in (0..2 * SIDE * SIDE)
            .map(|at| (u64::from(at) * stride % u64::from(2 * SIDE * SIDE)) as u32)
        {
            let (x, y) = (facet / 2 % SIDE, facet / 2 / SIDE);
            let corners =
                if facet % 2 == 0 { [[0, 0], [1, 0], [1, 1]] } else { [[0, 0], [1, 1], [0, 1]] };
            bytes.extend([0; 12]);
            bytes.extend(
                corners
                    .iter()
                    .flat_map(|[i, j]| [x + i, y + j, 0])
                    .flat_map(|at| (at as f32).to_le_bytes()),
            );
            bytes.extend([0; 2]);
        }
        let model = try_load("m", bytes).unwrap();
        assert_eq!(model.mesh.vertices.len() as u32, (SIDE + 1) * (SIDE + 1));
        assert!(model.areas().iter().all(|&area| area == DVec3::Z / 2.0));
    }
}

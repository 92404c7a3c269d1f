//! The spellings of OBJ, and its errors.

use std::fmt::Write;
use std::sync::{Arc, Mutex};

use super::*;

const PLAIN: &str = "v 0 0 0\nv 1.5 0 0\nv 0 -2.25 0\nvt 0.5 0\nvn 0 0 -1\nf 1/1/1 2/1/1 3/1/1\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn obj_spellings_combine_with_every_line_end_and_encoding() {
    let spellings = [
        PLAIN.to_uppercase(),
        PLAIN.replace('.', ","),
        PLAIN.replace(' ', "\t "),
        PLAIN.replace('\n', " # remark\n  "),
        PLAIN.replace('\n', "#remark\n\n"),
        PLAIN.replace(' ', " \\\n"),
        PLAIN.replace(' ', "\\ \n"),
        PLAIN.replace("/1/1", "/-1/-1"),
        PLAIN.replace("1/1/1 2", "+1.0/1/1 2"),
        PLAIN.replace("v 1.5 0 0", "v +15D-1, .0, 0. 0.5"),
        PLAIN.replace("vt 0.5 0", "vt 5e-001"),
        PLAIN.replace("vt 0.5 0", "vt 0.5 0 0\nvp 1 2\nusemtl\ng\no"),
        PLAIN.replace('\n', "\n\u{feff}"),
        PLAIN.trim_end().to_owned() + "\0\0\x1a",
        format!("# saved in C:\\models\\\n{PLAIN}"),
        format!("f 1/1/1 2/1/1 3/1/1\n{}", PLAIN.split('f').next().unwrap()),
    ];
    let expected = load(PLAIN).corners();
    assert_eq!(load(PLAIN).places(), [[0.0; 3], [1.5, 0.0, 0.0], [0.0, -2.25, 0.0]]);
    for (spelling, end) in
        spellings.iter().flat_map(|one| ["\n", "\r\n", "\r", "\r\r\n"].map(|end| (one, end)))
    {
        let text = spelling.replace('\n', end);
        let marked = format!("\u{feff}{text}");
        let utf32 = marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        let wide = [&text, &marked]
            .map(|text| [utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
        for bytes in wide.concat().into_iter().chain([text.clone().into(), marked.into(), utf32]) {
            let model = load(&bytes);
            assert_eq!(
                (model.corners(), model.warnings()),
                (expected.clone(), &[][..]),
                "{text:?}"
            );
        }
    }
}

#[test]
fn obj_normals_that_are_no_numbers_are_made_afresh() {
    for nan in ["nan", "-nan(ind)", "NaNQ", "1.#QNAN0", "-1.#IND00", "1,#INF", "inf", "0"] {
        let model =
            load(format!("{TRIANGLE}vn {nan} {nan} {nan}\nvt {nan} 0\nf 1/1/1 2/1/1 3/1/1"));
        assert_eq!((model.normals(), model.uvs()), (vec![[0.0, 0.0, 1.0]; 3], vec![[0.0; 2]; 3]));
    }
}

#[test]
fn obj_dangling_index_costs_only_its_attribute() {
    let model = load(format!("{TRIANGLE}vt 0.5 0.25\nvn 0.6 0 0.8\nf 1/1/9 2/1/-9 3/1/1"));
    assert_eq!(model.normals(), [[0.0, 0.0, 1.0], [0.0, 0.0, 1.0], [0.6, 0.0, 0.8]]);
    assert_eq!(model.uvs(), [[0.5, 0.25]; 3]);
    model.warns_once_of("normals that are not defined");
}

#[test]
fn obj_errors_name_the_line_what_was_found_and_what_is_valid() {
    for (last, expected) in [
        ("f 1 2 4", "m:4: vertex 4 is used, but only vertices 1 to 3 are defined"),
        ("f 0 1 2", "m:4: vertex 0 is used, but vertices are numbered from 1"),
        ("\nl -1 -4", "m:5: vertex -4 is used, but only 3 come before this line"),
        ("f 1 2 99999999999", "m:4: vertex 99999999999 is used, but"),
        ("f 1 \\\n2 3\nf 1 2 x", "m:6: \"x\" is not a corner; one is written as 7, 7/2"),
        ("f 1 2 2.5", "m:4: \"2.5\" is not a corner"),
        ("v 1 2", "m:4: a vertex has 2 numbers, but needs 3"),
        ("v 1 2.3.4 5", "m:4: a vertex has \"2.3.4\" where a number should be"),
        ("vn 1 \x1b[2J 5", "m:4: a normal has \"[2J\" where a number should be"),
    ] {
        let found = error(format!("{TRIANGLE}{last}"));
        assert!(found.starts_with(expected), "{found}");
    }
}

#[test]
fn obj_indices_and_lines_count_across_blocks() {
    const COUNT: usize = 30_000;
    for end in ["\n", "\r", "\r\n"] {
        let mut text = String::new();
        for x in 0..COUNT {
            write!(
                text,
                "v {x} 0 0\nv {x} \\\n1 0\nv {x} 0 1\nvt {x}\nf -3/-1 -2/-1 {}/1\n",
                3 * x + 3
            )
            .unwrap();
        }
        let text = text.replace('\n', end);
        let model = load(&text);
        let places = (0..COUNT)
            .map(|x| x as f64)
            .flat_map(|x| [[x, 0.0, 0.0], [x, 1.0, 0.0], [x, 0.0, 1.0]]);
        assert!(model.places().into_iter().eq(places));
        let us = (0..COUNT).flat_map(|x| [x as f32, x as f32, 0.0]);
        assert!(model.uvs().iter().map(|uv| uv[0]).eq(us));
        assert!(error(text + "f 1 2 90001").starts_with(&format!("m:{}: ", 6 * COUNT + 1)));
    }
}

#[test]
fn obj_characters_of_two_utf16_units_survive_any_buffer_end() {
    for padding in 32_750..32_770 {
        let text = format!("\u{feff}#{}\no \u{1f600}\n{TRIANGLE}", "x".repeat(padding));
        assert_eq!(load(utf16(&text, u16::to_be_bytes)).part_names(), ["\u{1f600}"]);
    }
}

#[test]
fn obj_what_is_skipped_gets_one_warning() {
    let with = |more: &str| load(format!("{TRIANGLE}f 1 2 3\n{}", more.repeat(50)));
    with("cstype bezier\ndeg 3\ncurv 0 1 1 2 3\nend\n").warns_once_of("m:7: free-form");
    with("f 1 2\n").warns_once_of("m:5: faces with fewer than three corners");
    with("csh rm\n").warns_once_of("csh statements are skipped");
    with("colour 3\n").warns_once_of("the first is \"colour\"");
    with("usemtl lost\nf 1 2 3\n").warns_once_of("no library defines these materials: \"lost\"");
}

#[test]
fn obj_infinite_vertex_costs_only_what_uses_it() {
    let model = load(format!("{TRIANGLE}v nan 1e999 0\nf 1 2 4\nf 1 2 3\nl 1 2 4\no b\np 4 3"));
    assert_eq!((model.triangle_count(), model.line_count(), model.point_count()), (2, 1, 1));
    assert_eq!(model.areas(), [DVec3::ZERO, DVec3::Z / 2.0]);
    assert_eq!(model.bounds(), [DVec3::ZERO, DVec3::new(1.0, 1.0, 0.0)]);
    assert_eq!(model.parts()[1].bounds(), [DVec3::Y; 2]);
    model.warns_once_of("not a finite number are left out (3)");
}

#[test]
fn obj_parts_are_named_by_object_and_group() {
    let groups = ["", "g arm", "o body", "g arm", "g body", "o l\x1beg", "o leg", "o no\no body"];
    let model =
        load(TRIANGLE.to_owned() + &groups.map(|line| format!("{line}\nf 1 2 3\n")).concat());
    assert_eq!(model.part_names(), ["default", "arm", "body", "body/arm", "leg", "leg (2)"]);
    let parts: Vec<_> = model.triangle_runs.iter().map(|run| run.part).collect();
    assert_eq!(parts, [0, 1, 2, 3, 2, 4, 5, 2]);
}

#[test]
fn obj_vertex_colours_take_their_range_from_the_whole_file() {
    let colors = |first: &str, second: &str| {
        let model = load(format!("v 0 0 0 {first}\nv 1 0 0 {second}\nl 1 2"));
        (model.mesh.colors.to_vec(), model.line_runs[0].vertex_alpha)
    };
    assert_eq!(colors("1 1 1", "0 0.2 0"), (vec![[255; 4], [0, 51, 0, 255]], false));
    assert_eq!(colors("1 1 1", "0 200 0"), (vec![[1, 1, 1, 255], [0, 200, 0, 255]], false));
    assert_eq!(colors("9 9 9 1", "9 9 9 0.2"), (vec![[9, 9, 9, 255], [9, 9, 9, 51]], true));
    assert_eq!(colors("1 0 0 0", "1 0 0 0"), (vec![[255, 0, 0, 255]; 2], false));

    let model = load(format!("{TRIANGLE}v 0 0 1 1 0 0\nf 1 2 3\nf 1 2 4"));
    let colored: Vec<_> = model.triangle_runs.iter().map(|run| run.vertex_colors).collect();
    assert_eq!(colored, [false, true]);
}

#[test]
fn load_progress_rises_to_one() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&reports);
    let options = LoadOptions::default().progress(move |done| sink.lock().unwrap().push(done));
    Model::from_bytes("m", TRIANGLE.repeat(30_000).as_bytes(), &options).unwrap();
    let reports = reports.lock().unwrap();
    assert!(
        reports.len() > 5 && reports.is_sorted() && reports.last() == Some(&1.0),
        "{reports:?}"
    );
}

#[test]
fn obj_name_that_ends_in_a_backslash_continues_no_line() {
    let model = load(format!("{TRIANGLE}g parts\\\nf 1 2\\\n3\nvn\nvt\nf 1/1/1 3/1/1 2/1/1\n"));
    assert_eq!((model.triangle_count(), model.part_names()), (2, vec!["parts\\"]));
}

#[test]
fn obj_with_a_texture_but_no_coordinates_says_so() {
    let obj = format!("mtllib m.mtl\n{TRIANGLE}usemtl a\nf 1 2 3");
    let files = [
        ("m.obj", obj.as_bytes()),
        ("m.mtl", b"newmtl a\nmap_Kd t.png"),
        ("t.png", &png(&[[255; 4]])),
    ];
    load_files(&files).warns_once_of("no texture coordinates");
}

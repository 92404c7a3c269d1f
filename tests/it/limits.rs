//! Each row of the table of limits in `docs/formats.md`, under a cap on memory and on time.
//!
//! The large files are sparse: all but their first bytes are a hole, which reads as zeros.

use std::fs::OpenOptions;
use std::io::Write;
use std::process::Command;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

use crate::support::Scratch;

const MIB: u64 = 1 << 20;
const GIB: u64 = 1 << 30;
const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n";

fn sparse(scratch: &Scratch, name: &str, start: impl AsRef<[u8]>, length: u64) {
    scratch.write(name, start);
    OpenOptions::new().write(true).open(scratch.path(name)).unwrap().set_len(length).unwrap();
}

/// The exit code and standard error of the program, which gets so many bytes of address space and
/// a minute of processor time. `arguments` go through the shell.
fn capped(scratch: &Scratch, bytes: u64, arguments: &str) -> (Option<i32>, String) {
    let script = format!("ulimit -v {} && ulimit -t 60 && exec \"$0\" {arguments}", bytes / 1024);
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_rasterscope")]).current_dir(scratch.path(""));
    // Each thread reserves address space, so the cap must not depend on the number of cores.
    let output =
        command.env("RAYON_NUM_THREADS", "2").env("MALLOC_ARENA_MAX", "1").output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stderr).into_owned())
}

/// Runs `info` in 400 MiB, and checks its exit code and its one message.
#[track_caller]
fn assert_says(scratch: &Scratch, file: &str, code: i32, words: &str) {
    let (found, messages) = capped(scratch, 400 * MIB, &format!("info {file}"));
    let lines = usize::from(!words.is_empty());
    assert!(
        found == Some(code) && messages.contains(words) && messages.lines().count() == lines,
        "{found:?} {messages}"
    );
}

fn binary_ply(scratch: &Scratch, vertices: u64, faces: u64) {
    let header = format!(
        "ply\nformat binary_little_endian 1.0\nelement vertex {vertices}\nproperty float x\nproperty float y\n\
         property float z\nelement face {faces}\nproperty list uchar int vertex_indices\nend_header\n"
    );
    sparse(scratch, "m.ply", &header, header.len() as u64 + 12 * vertices + 13 * faces);
}

fn binary_stl(scratch: &Scratch, facets: u32) {
    sparse(
        scratch,
        "m.stl",
        [&[b' '; 80][..], &facets.to_le_bytes()].concat(),
        84 + 50 * u64::from(facets),
    );
}

/// A triangle whose material has the texture `t.png`.
fn textured() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("m.obj", format!("mtllib m.mtl\n{TRIANGLE}"));
    scratch.write("m.mtl", "newmtl m\nmap_Kd t.png\n");
    scratch
}

#[test]
fn limit_on_a_model_file_and_on_a_gltf_buffer() {
    let scratch = Scratch::new();
    sparse(&scratch, "m.obj", TRIANGLE, 8 * GIB + 1);
    assert_says(
        &scratch,
        "m.obj",
        2,
        "found 8589934593 bytes in a file, but the limit is 8589934592",
    );
    let document = r#"{"asset": {"version": "2.0"}, "buffers": [{"uri": "m.obj", "byteLength": 8589934593}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "nodes": [{"mesh": 0}], "scenes": [{"nodes": [0]}]}"#;
    scratch.write("m.gltf", document);
    assert_says(&scratch, "m.gltf", 2, "the limit is 8589934592");
}

#[test]
fn limit_on_standard_input() {
    let scratch = Scratch::new();
    sparse(&scratch, "m.obj", TRIANGLE, 2 * GIB + 1);
    assert_says(&scratch, "- < m.obj", 2, "memory");
    let (code, messages) = capped(&scratch, 5 * GIB, "info - < m.obj");
    assert!(code == Some(2) && messages.contains("over 2 GiB"), "{code:?} {messages}");
}

#[test]
fn limits_on_primitives_and_vertices_are_checked_before_reading() {
    let scratch = Scratch::new();
    let too_many = "found 100000001 triangles, lines and points, but the limit is 100000000";
    binary_stl(&scratch, 100_000_001);
    assert_says(&scratch, "m.stl", 2, too_many);
    for (vertices, faces) in [(100_000_001, 0), (3, 100_000_001)] {
        binary_ply(&scratch, vertices, faces);
        assert_says(&scratch, "m.ply", 2, too_many);
    }
    sparse(&scratch, "m.off", "OFF\n3 100000001 0\n0 0 0\n", GIB);
    assert_says(&scratch, "m.off", 2, too_many);
    binary_ply(&scratch, 300_000_001, 1);
    assert_says(&scratch, "m.ply", 2, "found 300000001 vertices, but the limit is 300000000");
}

#[test]
fn limit_on_what_an_archive_unpacks_to() {
    let scratch = Scratch::new();
    let mut member = GzEncoder::new(Vec::new(), Compression::fast());
    member.write_all(&vec![b' '; 8 * MIB as usize]).unwrap();
    scratch.write("m.obj.gz", member.finish().unwrap().repeat(257));
    let (code, messages) = capped(&scratch, GIB, "info m.obj.gz");
    let is_refused = messages.contains("more than the limit of 2147483648 bytes");
    assert!(code == Some(2) && is_refused, "{code:?} {messages}");
}

/// A mesh of so many vertices, all at the origin, on one node.
fn bare_gltf(vertices: u32) -> Value {
    json!({
        "asset": { "version": "2.0" },
        "accessors": [{ "componentType": 5126, "count": vertices, "type": "VEC3" }, {}],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "nodes": [{ "mesh": 0 }],
        "scenes": [{ "nodes": [0] }],
    })
}

#[test]
fn limits_on_instances() {
    let scratch = Scratch::new();
    for (instances, triangles, words) in [
        (1_000_001, 1, "found 1000001 instances, but the limit is 1000000"),
        (25_001, 10_000, "in all instances, but the limit is 250000000"),
    ] {
        let mut document = bare_gltf(3 * triangles);
        document["accessors"][1] =
            json!({ "componentType": 5126, "count": instances, "type": "VEC3" });
        document["nodes"][0]["extensions"] =
            json!({ "EXT_mesh_gpu_instancing": { "attributes": { "TRANSLATION": 1 } } });
        scratch.write("m.gltf", document.to_string());
        assert_says(&scratch, "m.gltf", 2, words);
    }
}

#[test]
fn limit_on_the_numbers_of_clips() {
    let scratch = Scratch::new();
    for (count, words) in
        [(250_000_001, "but the limit is 250000000"), (100_000_000, "not enough memory")]
    {
        sparse(&scratch, "keys.bin", "", count);
        let mut document = bare_gltf(3);
        document["buffers"] = json!([{ "uri": "keys.bin", "byteLength": count }]);
        document["bufferViews"] = json!([{ "buffer": 0, "byteLength": count }]);
        document["accessors"][1] =
            json!({ "bufferView": 0, "componentType": 5121, "count": count, "type": "SCALAR" });
        document["meshes"][0]["primitives"][0]["targets"] = json!([{}]);
        document["animations"] = json!([{
            "samplers": [{ "input": 1, "output": 1 }],
            "channels": [{ "sampler": 0, "target": { "node": 0, "path": "weights" } }],
        }]);
        scratch.write("m.gltf", document.to_string());
        let (code, messages) = capped(&scratch, 600 * MIB, "info m.gltf");
        assert!(code == Some(0) && messages.contains(words), "{code:?} {messages}");
    }
}

#[test]
fn limits_count_what_is_used_many_times_before_it_is_read() {
    let scratch = Scratch::new();
    // No number is zero, so all would be kept.
    scratch.write("m.bin", vec![1; 12 * 30_000]);
    let too_many = "but the limit is 250000000";
    let refused = |code: i32, words: &str, change: &dyn Fn(&mut Value)| {
        let mut document = bare_gltf(30_000);
        document["buffers"] = json!([{ "uri": "m.bin", "byteLength": 360_000 }]);
        document["bufferViews"] = json!([{ "buffer": 0, "byteLength": 360_000 }]);
        document["accessors"][1] = document["accessors"][0].clone();
        document["accessors"][1]["bufferView"] = json!(0);
        change(&mut document);
        scratch.write("m.gltf", document.to_string());
        assert_says(&scratch, "m.gltf", code, words);
    };
    let on_nodes = |document: &mut Value, node: Value, count: usize| {
        document["nodes"] = json!(vec![node; count]);
        document["scenes"][0]["nodes"] = (0..count).collect();
    };
    for (primitives, targets) in [(1, 2800), (56, 50)] {
        refused(2, too_many, &|document| {
            let targets = vec![json!({ "POSITION": 1 }); targets];
            let primitive = json!({ "attributes": { "POSITION": 1 }, "targets": targets });
            document["meshes"][0] =
                json!({ "primitives": vec![primitive; primitives], "weights": [1] });
        });
    }
    refused(2, too_many, &|document| {
        document["meshes"][0]["primitives"][0]["attributes"]["JOINTS_0"] = json!(1);
        document["skins"] = json!([{ "joints": vec![0; 8000] }]);
        on_nodes(document, json!({ "mesh": 0, "skin": 0 }), 1000);
    });
    refused(0, too_many, &|document| {
        let keys = |kind: &str| json!({ "componentType": 5126, "count": 4_000_000, "type": kind });
        let accessors = document["accessors"].as_array_mut().unwrap();
        accessors.extend([keys("SCALAR")].into_iter().chain(vec![keys("VEC3"); 21]));
        let samplers: Value =
            (3..24).map(|output| json!({ "input": 2, "output": output })).collect();
        let channel = |at| json!({ "sampler": at, "target": { "node": 0, "path": "scale" } });
        let channels: Value = (0..21).map(channel).collect();
        document["animations"] = json!([{ "samplers": samplers, "channels": channels }]);
    });
    refused(2, "but the limit is 1000000", &|document| {
        document["nodes"][0]["name"] = json!("n".repeat(200));
        document["nodes"][0]["extensions"] =
            json!({ "EXT_mesh_gpu_instancing": { "attributes": { "SCALE": 1 } } });
        on_nodes(document, document["nodes"][0].clone(), 34);
    });
}

/// The message of a check that the library makes, and not of the program's allocator.
const REFUSED: &str = "there is not enough memory for";

#[test]
fn very_many_nodes_parts_or_instances_are_refused_by_name_when_memory_is_short() {
    let scratch = Scratch::new();
    let mut document = bare_gltf(3);
    document["accessors"][1] = json!({ "componentType": 5126, "count": 1_000_000, "type": "VEC3" });
    document["nodes"][0]["extensions"] =
        json!({ "EXT_mesh_gpu_instancing": { "attributes": { "TRANSLATION": 1 } } });
    scratch.write("instances.gltf", document.to_string());
    document["nodes"] = json!("NODES");
    let nodes = format!("[{}{{}}]", "{\"mesh\":0},".repeat(500_000));
    scratch.write("nodes.gltf", document.to_string().replace("\"NODES\"", &nodes));
    let groups: String = (0..300_000).map(|group| format!("g {group}\nf 1 2 3\n")).collect();
    scratch
        .write("parts.obj", format!("o {}\nv 0 0 0\nv 1 0 0\nv 0 1 0\n{groups}", "n".repeat(200)));
    for file in ["instances.gltf", "nodes.gltf", "parts.obj"] {
        let (code, messages) = capped(&scratch, 200 * MIB, &format!("info {file}"));
        assert!(
            code == Some(2) && messages.contains(&format!("{file}: {REFUSED}")),
            "{code:?} {messages}"
        );
    }
}

#[test]
fn memory_that_runs_out_where_nothing_checks_is_an_error_too() {
    let scratch = Scratch::new();
    // These lines cross the whole picture, so their bins take more than any check foresees.
    scratch.write("m.obj", format!("v 0 0 0\nv 1 0 0\n{}", "l 1 2\n".repeat(100_000)));
    let render = "render m.obj --view front --zoom 1000 --size 16384x16 --threads 1 -o p.png";
    let (code, messages) = capped(&scratch, 250 * MIB, render);
    assert_eq!((code, &*messages), (Some(2), "error: there is not enough memory to go on\n"));
    assert!(!scratch.path("p.png").exists());
}

#[test]
fn threads_that_do_not_fit_under_a_cap_are_done_without() {
    let scratch = Scratch::new();
    let script = "ulimit -v 400000 && exec \"$0\" render --size 16 --threads 500 -o p.png";
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_rasterscope")]).current_dir(scratch.path(""));
    let output = command.env("RAYON_NUM_THREADS", "500").output().unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && messages.contains("of 500 threads"), "{messages}");
}

#[test]
fn hundreds_of_see_through_layers_are_drawn_in_little_memory() {
    let scratch = Scratch::new();
    let pane = |z| format!("v -9 -9 {z}e-4\nv 9 -9 {z}e-4\nv 0 9 {z}e-4\nf -3 -2 -1\n");
    scratch.write("m.obj", (0..600).map(pane).collect::<String>());
    // They fill one tile, whose fragments would take over 100 MB at once.
    let render = "render m.obj --opacity 0.5 --view front --zoom 9 --size 64 --samples 1 --threads 1 -o p.png";
    assert_eq!(capped(&scratch, 200 * MIB, render), (Some(0), String::new()));
}

#[test]
fn running_out_of_memory_is_an_error_at_every_stage() {
    let scratch = Scratch::new();
    binary_stl(&scratch, 100_000_000);
    assert_says(&scratch, "m.stl", 2, "m.stl: there is not enough memory for this model");
    binary_ply(&scratch, 100_000_000, 0);
    assert_says(&scratch, "m.ply", 2, "m.ply: there is not enough memory for this model");
    // From too little to read the points, through too little to assemble them, to enough.
    binary_ply(&scratch, 1_500_000, 0);
    let outcome = |mebibytes: u64| capped(&scratch, mebibytes * MIB, "info m.ply");
    let outcomes: Vec<_> = (160..=400).step_by(40).map(outcome).collect();
    for (code, messages) in &outcomes {
        assert!(
            *code == Some(0) || *code == Some(2) && messages.contains("not enough memory"),
            "{code:?} {messages}"
        );
    }
    assert_eq!([outcomes[0].0, outcomes[outcomes.len() - 1].0], [Some(2), Some(0)]);
}

#[test]
fn limit_on_the_corners_of_a_face() {
    let scratch = Scratch::new();
    let corners = " 1".repeat(1_000_001);
    scratch.write("m.obj", format!("v 0 0 0\nf{corners}\n"));
    scratch.write("m.off", format!("OFF\n2 1 0\n0 0 0\n1 1 1\n1000001{corners}\n"));
    for file in ["m.obj", "m.off"] {
        assert_says(&scratch, file, 2, "found 1000001 corners in a face, but the limit is 1000000");
    }
}

#[test]
fn limit_on_a_line_of_text_is_exact() {
    let scratch = Scratch::new();
    let start = "v 0 0 0\n";
    for (line, code, words) in [
        (64 * MIB, 0, ""),
        (64 * MIB + 1, 2, "more than 67108864 bytes in a line"),
        (70 * MIB, 2, "more than 67108864 bytes in a line"),
        (4 * GIB, 2, "more than 67108864 bytes in a line"),
    ] {
        sparse(&scratch, "m.obj", format!("{start}# "), start.len() as u64 + line);
        assert_says(&scratch, "m.obj", code, words);
    }
}

#[test]
fn limit_on_a_header_is_exact() {
    let scratch = Scratch::new();
    let rest = "\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\nend_header\n";
    for (length, code, words) in
        [(MIB, 0, ""), (MIB + 2, 2, "found more than 1048576 bytes in a header")]
    {
        let comment = "x".repeat(length as usize - "ply\ncomment ".len() - rest.len());
        scratch.write("m.ply", format!("ply\ncomment {comment}{rest}0 0 0\n"));
        assert_says(&scratch, "m.ply", code, words);
    }
}

#[test]
fn limit_on_the_size_of_a_coordinate() {
    let scratch = Scratch::new();
    for (x, words) in [("1e100", ""), ("1.1e100", "not a finite number are left out (1)")] {
        scratch.write("m.obj", format!("v 0 0 0\nv {x} 0 0\n"));
        assert_says(&scratch, "m.obj", 0, words);
    }
}

#[test]
fn limits_on_side_files_cost_only_those() {
    let scratch = textured();
    sparse(&scratch, "t.png", b"\x89PNG", GIB + 1);
    assert_says(
        &scratch,
        "m.obj",
        0,
        "found 1073741825 bytes in an image, but the limit is 1073741824",
    );
    sparse(&scratch, "m.mtl", "newmtl m\n", 256 * MIB + 1);
    let (code, messages) = capped(&scratch, 400 * MIB, "info m.obj");
    assert!(
        code == Some(0) && messages.contains("but the limit is 268435456"),
        "{code:?} {messages}"
    );
}

#[test]
fn limits_on_the_side_of_an_image() {
    let scratch = textured();
    for (side, words) in
        [(8192, ""), (8193, "to 4096x1"), (16_384, "to 8192x1"), (16_385, "the limit is 16384")]
    {
        image::GrayImage::new(side, 1).save(scratch.path("t.png")).unwrap();
        assert_says(&scratch, "m.obj", 0, words);
    }
}

#[test]
fn limit_on_the_texels_of_all_images() {
    let scratch = Scratch::new();
    // The header of a packed TGA image of 16,384 texels a side. Four fill the limit, and since
    // their data ends early, they take no time.
    let header = [0, 0, 11, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 64, 0, 64, 8, 0];
    let (mut model, mut library) = (String::from("mtllib m.mtl\n"), String::new());
    for number in 0..5 {
        sparse(&scratch, &format!("t{number}.tga"), header, 4 * MIB + 18);
        library += &format!("newmtl m{number}\nmap_Kd t{number}.tga\n");
        model += &TRIANGLE.replace("usemtl m", &format!("usemtl m{number}"));
    }
    scratch.write("m.obj", model);
    scratch.write("m.mtl", library);
    for (bytes, words) in
        [(4 * GIB, "but the limit is 1073741824"), (400 * MIB, "not enough memory")]
    {
        let (code, messages) = capped(&scratch, bytes, "info m.obj");
        assert!(code == Some(0) && messages.contains(words), "{code:?} {messages}");
    }
}

#[test]
fn limit_on_the_side_of_a_picture() {
    let scratch = Scratch::new();
    let render = |size: &str| {
        capped(
            &scratch,
            400 * MIB,
            &format!("render models/cube.obj -o p.png --threads 2 --size {size}"),
        )
    };
    assert_eq!(render("16384x1"), (Some(0), String::new()));
    let ((over, why), (unheld, lack)) = (render("16385x1"), render("16384x16384"));
    assert!(over == Some(2) && why.contains("from 1 to 16384"), "{why}");
    assert!(unheld == Some(2) && lack.contains("memory"), "{lack}");
}

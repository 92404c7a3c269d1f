//! Keeps the classic pipeline short, apart from the rest, and true to the pages that teach it.

use super::{files_in, read};

#[test]
fn stages_import_only_from_the_folders_below_their_own() {
    let order = ["math", "classic", "effects", "pbr", "fragment", "primitive"];
    for (place, folder) in order[..4].iter().enumerate() {
        for path in files_in(&format!("src/stages/{folder}")) {
            let text = read(&path);
            let code = || text.lines().filter(|line| !line.trim_start().starts_with("//"));
            assert!(!code().any(|line| line.contains("super::super")), "{path}");
            for above in &order[place + 1..] {
                let imports = |line: &str| line.contains("stages::") && line.contains(above);
                assert!(!code().any(imports), "{path} imports {above}");
            }
        }
    }
}

#[test]
fn classic_stages_have_at_most_1200_lines() {
    let lines = files_in("src/stages/classic").into_iter().map(|path| read(&path).lines().count());
    assert!((1..=1200).contains(&lines.sum::<usize>()));
}

#[test]
fn classic_stages_have_the_tiny_rasterizers_functions_in_both_languages() {
    let assert_defined = |name: &str, [rust, wgsl]: [&str; 2]| {
        for path in ["examples/tiny_rasterizer.rs", rust, wgsl] {
            let defines = |after| read(path).contains(&format!("fn {name}{after}"));
            assert!(defines('(') || defines('<'), "{path} has no `{name}`");
        }
    };
    assert_defined("shade", ["src/stages/primitive.rs", "shaders/compute/shading.wgsl"]);
    for (file, functions) in [
        ("transform", &["transform"][..]),
        ("clip", &["clip"]),
        ("viewport", &["device_from_clip"]),
        ("raster", &["edge", "is_inside", "rasterize", "depth_at"]),
        ("interpolate", &["barycentrics", "weigh", "weights_at"]),
        ("light", &["illuminate", "toward_eye"]),
        ("texture", &["texel", "bilinear", "trilinear"]),
        ("srgb", &["encode_srgb", "decode_srgb"]),
    ] {
        let rust = format!("src/stages/classic/{file}.rs");
        let wgsl = format!("shaders/classic/{file}.wgsl");
        functions.iter().for_each(|name| assert_defined(name, [&rust, &wgsl]));
    }
}

/// Each block of code follows a line that links to its file, and is lines of that file.
#[test]
fn excerpts_in_reading_the_pipeline_are_the_source() {
    let (page, mut count) = (read("docs/reading-the-pipeline.md"), 0);
    let trimmed = |text: &str| {
        text.lines().map(|line| format!("\n{}", line.trim())).collect::<String>() + "\n"
    };
    let pieces: Vec<_> = page.split("```").collect();
    for [before, block] in pieces.as_chunks().0 {
        let (language, code) = block.split_once('\n').unwrap();
        if language != "text" {
            let link =
                before.trim_end().lines().next_back().unwrap().rsplit_once("](../").expect(code);
            let path = link.1.split(')').next().unwrap();
            assert!(trimmed(&read(path)).contains(&trimmed(code)), "{path} does not have:\n{code}");
            count += 1;
        }
    }
    assert!(count >= 20, "only {count} excerpts were found");
}

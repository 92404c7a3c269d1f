//! MTL files, and what their statements come to.

use super::*;
use crate::model::materials::slots::{DIFFUSE_MAP, OPACITY_MAP};

const RED: [u8; 4] = [255, 0, 0, 255];

fn with_library(names: &[&str], library: impl AsRef<[u8]>) -> Model {
    let faces: String = names.iter().map(|name| format!("usemtl {name}\nf 1 2 3\n")).collect();
    load_files(&[
        ("m.obj", format!("{TRIANGLE}vt 0 0\n{faces}mtllib paint.mtl").as_bytes()),
        ("paint.mtl", library.as_ref()),
        ("solid red.png", &png(&[RED])),
        ("holes.png", &png(&[RED, [0, 0, 255, 0]])),
        ("grey.png", &png(&[[51, 51, 51, 255], [255; 4]])),
    ])
}

fn with(statements: &str) -> Model {
    with_library(&["a"], format!("newmtl a\n{statements}"))
}

fn material(statements: &str) -> Material {
    with(statements).first_material().clone()
}

#[test]
fn mtl_spellings_give_the_same_material() {
    let expected = material("Kd 0.2 0.2 0.2\nKs 1 0 0\nNs 20\nd 0.75");
    assert_eq!((expected.diffuse, expected.specular), ([0.2; 3], [1.0, 0.0, 0.0]));
    assert_eq!((expected.shininess, expected.opacity), (20.0, 0.75));
    let other = "\u{feff}NEWMTL\ta # one\rkd 0,2#grey\r KS 255 \\\r0 0\rns 2e1 \rtr .25\rillum 2.0";
    let wide: Vec<_> = other.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for model in [with_library(&["a"], other), with_library(&["a"], wide)] {
        assert_eq!((model.first_material(), model.warnings()), (&expected, &[][..]));
    }
}

#[test]
fn mtl_bad_number_costs_only_its_statement() {
    let model = with("Ka 0 0 0.5c\nKs oops\nKe nan nan nan\nNs\nKd 0 1 0\nKd spectral a.rfl");
    let found = model.first_material();
    assert_eq!(
        [found.ambient, found.specular, found.diffuse],
        [[0.0, 0.0, 0.5], [0.0; 3], [0.0, 1.0, 0.0]]
    );
    model.warns_once_of("paint.mtl:2: \"Ka 0 0 0.5c\" should hold only numbers");
}

#[test]
fn mtl_names_match_as_exporters_write_them() {
    let library = ["Material #1", "Material #2", "Old Oak", "red", "RED", "red"]
        .map(|name| format!("newmtl {name}\n"));
    let model = with_library(
        &[
            "Material #2",
            "Material #1",
            "old_oak",
            "RED",
            "red #bright",
            "red\t#dull",
            "red#",
            "(null)",
        ],
        library.concat(),
    );
    let used: Vec<_> = model.triangle_runs.iter().map(|run| run.material).collect();
    assert_eq!(
        (used, model.material_names().len(), model.warnings()),
        (vec![1, 0, 2, 4, 3, 5], 5, &[][..])
    );
}

#[test]
fn mtl_ambient_and_gloss_follow_the_exporters() {
    assert_eq!(material("Kd 0 1 0").ambient, [0.0, 1.0, 0.0]);
    assert_eq!(material("Ka 1 1 1\nKd 0 1 0").ambient, [0.0, 1.0, 0.0]);
    assert_eq!(material("Ka 0.5\nKd 0 1 0").ambient, [0.5; 3]);
    assert_eq!(material("Ks 1\nNs 0").specular, [0.0; 3]);
    assert_eq!(material("Ks 1\nillum 1").specular, [0.0; 3]);
    assert_eq!(material("Ns 1e9").shininess, 10_000.0);
    assert!(material("illum 0").unlit && !material("illum 2").unlit);
    // The white point of sRGB.
    assert!(Vec3::from(material("Kd xyz 0.9505 1 1.089").diffuse).abs_diff_eq(Vec3::ONE, 1e-3));
}

#[test]
fn mtl_opacity_comes_from_d_then_tr_then_the_filter_of_glass() {
    for (statements, opacity) in [
        ("d 0.25\nTr 0.5", 0.25),
        ("Tr 0.5\nd -halo 0.25", 0.25),
        ("Tr 1\nd 1", 1.0),
        ("d 1\nTf 0.5 0.5 0.5\nillum 4", 0.5),
        ("d 0.25\nTf 0.5 0.5 0.5\nillum 4", 0.25),
        ("Tf 1 1 1\nillum 4", 1.0),
        ("Tf 0.5 0.5 0.5\nillum 2", 1.0),
    ] {
        assert_eq!(material(statements).opacity, opacity, "{statements}");
    }
}

#[test]
fn mtl_map_options_stand_before_or_after_the_name() {
    let options = "-blendu off -S 2 3 -o -0.5 -clamp on -mm 0.25 0.5 -bm 1";
    for statement in
        [format!("{options} solid red.png # a"), format!("\"solid red.png\" {options}")]
    {
        let map = material(&format!("map_Kd {statement}")).maps[DIFFUSE_MAP].unwrap();
        assert_eq!(map.transform, [[2.0, 0.0, -0.5], [0.0, 3.0, 0.0]]);
        assert_eq!(
            (map.sampler.wrap, map.base, map.gain),
            ([crate::model::Wrap::Clamp; 2], 0.25, 0.5)
        );
    }
}

#[test]
fn mtl_texture_shows_despite_a_missing_or_black_colour() {
    assert_eq!(material("Kd 0 0 0\nmap_Kd grey.png").diffuse, [1.0; 3]);
    assert_eq!(material("Kd 0.5\nmap_Kd grey.png").diffuse, [0.5; 3]);
    assert_eq!(material("map_Ke grey.png").emissive, [1.0; 3]);
    assert_eq!(material("map_Ke absent.png").emissive, [0.0; 3]);
}

#[test]
fn mtl_cut_outs_come_from_map_d_or_else_the_diffuse_alpha() {
    let alphas = |statements: &str| {
        let model = with(statements);
        let texels =
            &model.textures[model.first_material().maps[OPACITY_MAP]?.texture as usize].texels;
        Some([texels[0][3], texels[1][3]])
    };
    assert_eq!(alphas("map_Kd holes.png"), Some([255, 0]));
    assert_eq!(alphas("map_Kd grey.png"), None);
    assert_eq!(alphas("map_Kd holes.png\nmap_d grey.png"), Some([51, 255]));
    assert_eq!(alphas("map_d holes.png"), Some([255, 0]));
    assert_eq!(alphas("map_d -imfchan b holes.png"), Some([0, 255]));
    assert_eq!(alphas("map_Kd grey.png\nmap_d grey.png"), None);
    assert_eq!(with("map_Kd holes.png\nmap_d holes.png").textures.len(), 1);
}

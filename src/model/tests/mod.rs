//! Tests of reading, by topic, and what they share.

mod archives;
mod clouds;
mod compression;
mod counts;
#[path = "../../../fuzz/fuzz_targets/input.rs"]
mod fuzz_input;
mod gltf;
mod gltf_spelling;
mod hostile;
mod imperfect;
mod materials;
mod meshes;
mod obj;
mod off;
mod ply;
mod seeds;
mod side_files;
mod stl;
mod textures;
mod three_mf;
mod visibility;
mod with_tobj;

use std::fs;
use std::io::Cursor;
use std::path::Path;

use glam::{DVec3, Vec3};

use super::{LoadOptions, Material, MemoryFiles, Model, Prototype, Vertex};
use fuzz_input::zipped;

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

fn try_load(name: &str, bytes: impl AsRef<[u8]>) -> crate::Result<Model> {
    Model::from_bytes(name, bytes.as_ref(), &LoadOptions::default())
}

#[track_caller]
fn load(bytes: impl AsRef<[u8]>) -> Model {
    let model = try_load("m", bytes).unwrap();
    check_invariants(&model);
    model
}

#[track_caller]
fn error(bytes: impl AsRef<[u8]>) -> String {
    try_load("m", bytes).map(|model| model.triangle_count()).unwrap_err().to_string()
}

/// Writes the files into a new folder, and loads the first.
#[track_caller]
fn load_files(files: &[(&str, &[u8])]) -> Model {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| write(&folder.path().join(name), bytes));
    let model = Model::load(folder.path().join(files[0].0)).unwrap();
    check_invariants(&model);
    model
}

fn repository(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn seed(name: &str) -> Vec<u8> {
    fs::read(repository("fuzz/seeds").join(name)).unwrap()
}

/// Loads bytes as the fuzz target does.
fn load_as_fuzzed(bytes: &[u8]) -> crate::Result<Model> {
    let (model, side_files) = fuzz_input::files(bytes);
    Model::from_bytes(
        "m",
        &model,
        &LoadOptions::default().resolver(MemoryFiles::from_iter(side_files)),
    )
}

fn write(path: &Path, bytes: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}

fn encoded(format: image::ImageFormat, image: impl Into<image::DynamicImage>) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// An image of one row.
fn png(texels: &[[u8; 4]]) -> Vec<u8> {
    let image = image::RgbaImage::from_raw(texels.len() as u32, 1, texels.concat());
    encoded(image::ImageFormat::Png, image.unwrap())
}

/// Most of these tests read a model of one mesh.
impl std::ops::Deref for Model {
    type Target = Prototype;

    fn deref(&self) -> &Prototype {
        &self.instances[0].prototype
    }
}

impl Model {
    /// The vertex of each corner of each triangle.
    fn corners(&self) -> Vec<Vertex> {
        let indices = self.mesh.triangles.as_flattened();
        indices.iter().map(|&index| self.mesh.vertices[index as usize]).collect()
    }

    /// The same corners, in the file's coordinates.
    fn places(&self) -> Vec<[f64; 3]> {
        let place = |v: &Vertex| self.origin + self.unit * Vec3::from(v.position).as_dvec3();
        self.corners().iter().map(|vertex| place(vertex).into()).collect()
    }

    fn normals(&self) -> Vec<[f32; 3]> {
        self.corners().iter().map(|vertex| vertex.normal).collect()
    }

    fn uvs(&self) -> Vec<[f32; 2]> {
        self.corners().iter().map(|vertex| vertex.uv).collect()
    }

    /// Each triangle's normal, as long as its area.
    fn areas(&self) -> Vec<DVec3> {
        let area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a) / 2.0;
        self.places().as_chunks().0.iter().map(|three| area(three.map(DVec3::from))).collect()
    }

    fn first_material(&self) -> &Material {
        &self.materials[self.triangle_runs[0].material as usize]
    }

    fn part_names(&self) -> Vec<&str> {
        self.parts.iter().map(super::Part::name).collect()
    }

    #[track_caller]
    fn warns_once_of(&self, words: &str) {
        let warnings = &self.warnings;
        assert!(warnings.len() == 1 && warnings[0].contains(words), "{warnings:?}");
    }
}

/// All that the types promise to the code that draws them.
#[track_caller]
fn check_invariants(model: &Model) {
    let mesh = &model.mesh;
    let is_tame = |&x: &f32| x == 0.0 || (2f32.powi(-40)..=2f32.powi(40)).contains(&x.abs());
    for (at, vertex) in (0..).zip(mesh.vertices.iter()) {
        assert!(bytemuck::cast_ref::<_, [f32; 8]>(vertex).iter().all(is_tame), "{vertex:?}");
        let is_inside = vertex.position.iter().all(|x| x.abs() <= 1.0);
        assert!(is_inside || model.unframed.contains(&at), "{vertex:?}");
    }
    assert!(model.normals().iter().all(|&normal| Vec3::from(normal).is_normalized()));
    assert!(mesh.strokes.iter().flatten().all(|at| (at as usize) < mesh.vertices.len()));
    assert!(mesh.colors.is_empty() || mesh.colors.len() == mesh.vertices.len());
    assert_eq!(model.polygon_edges.len(), mesh.triangles.len());
    assert!(model.origin.is_finite() && model.unit.is_normal());

    let strokes = [model.line_runs.clone(), model.point_runs.clone()].concat();
    for (runs, count) in
        [(&model.triangle_runs, mesh.triangles.len()), (&strokes, mesh.strokes.len())]
    {
        let mut end = 0;
        for run in runs {
            assert!(run.primitives.start == end && !run.primitives.is_empty());
            assert!((run.material as usize) < model.materials.len());
            assert!((run.part as usize) < model.parts.len());
            assert!(!run.vertex_colors || !mesh.colors.is_empty());
            end = run.primitives.end;
        }
        assert_eq!(end as usize, count);
    }
    for one in &model.materials {
        let colors = [one.ambient, one.diffuse, one.specular, one.emissive].concat();
        assert!(colors.iter().all(|value| is_tame(value) && *value >= 0.0), "{one:?}");
        assert!((0.0..=1.0).contains(&one.opacity) && (1.0..=1e4).contains(&one.shininess));
    }
    let names = model.part_names().into_iter().chain(model.material_names());
    let mut texts = names.chain(model.warnings.iter().map(String::as_str));
    assert!(!texts.any(|text| text.contains(char::is_control)));
}

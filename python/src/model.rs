//! Models: from files, from bytes, from arrays and from other models.

use std::path::PathBuf;

use bytemuck::pod_collect_to_vec;
use pyo3::prelude::*;
use rasterscope::color::Color;
use rasterscope::glam::DMat4;
use rasterscope::{MaterialData, MeshData, ModelBuilder, Picture};

use crate::call::{Workers, detached};
use crate::settings::Settings;

/// A mesh's arrays, copied from bytes in the types that `MeshData` has.
#[pyclass]
pub(crate) struct Mesh(MeshData);

#[pymethods]
impl Mesh {
    #[new]
    fn new(positions: &[u8], triangles: &[u8], normals: &[u8], uvs: &[u8], colors: &[u8]) -> Self {
        let mut mesh = MeshData::new(pod_collect_to_vec(positions), pod_collect_to_vec(triangles));
        mesh.normals = pod_collect_to_vec(normals);
        mesh.uvs = pod_collect_to_vec(uvs);
        mesh.colors = pod_collect_to_vec(colors);
        Self(mesh)
    }

    fn set_material(
        &mut self,
        py: Python,
        color: [u8; 4],
        texture: Option<(u32, u32, Vec<u8>)>,
        metallic: Option<f64>,
        roughness: Option<f64>,
    ) -> PyResult<()> {
        let picture = |(width, height, rgba)| Picture::from_rgba(width, height, rgba);
        let ([red, green, blue, alpha], mut material) = (color, MaterialData::default());
        material.color = Color::rgba(red, green, blue, alpha);
        material.texture = detached(py, || texture.map(picture).transpose())?;
        (material.metallic, material.roughness) = (metallic, roughness);
        self.0.material = Some(material);
        Ok(())
    }
}

#[pyclass(frozen)]
pub(crate) struct Model(pub rasterscope::Model);

#[pymethods]
impl Model {
    #[staticmethod]
    fn load(py: Python, on: &Workers, path: Option<PathBuf>, how: &Settings) -> PyResult<Self> {
        on.run(py, || how.flags.model(path.as_deref())).map(Self)
    }

    #[staticmethod]
    fn from_bytes(
        py: Python,
        on: &Workers,
        name: PathBuf,
        bytes: &[u8],
        how: &Settings,
    ) -> PyResult<Self> {
        let options = how.flags.load_options();
        on.run(py, || rasterscope::Model::from_bytes(name, bytes, &options)).map(Self)
    }

    #[staticmethod]
    fn from_mesh(py: Python, on: &Workers, mesh: &Mesh, how: &Settings) -> PyResult<Self> {
        let options = how.flags.load_options();
        on.run(py, || rasterscope::Model::from_mesh_with(&mesh.0, &options)).map(Self)
    }

    /// Each matrix is given row by row.
    #[staticmethod]
    fn from_instances(
        py: Python,
        on: &Workers,
        instances: Vec<(String, Py<Self>, [f64; 16])>,
    ) -> PyResult<Self> {
        let build = || {
            let mut builder = ModelBuilder::new();
            for (name, model, rows) in &instances {
                builder.instance(name, &model.get().0, DMat4::from_cols_array(rows).transpose());
            }
            builder.build()
        };
        on.run(py, build).map(Self)
    }

    #[staticmethod]
    fn merge(py: Python, on: &Workers, models: Vec<Py<Self>>) -> PyResult<Self> {
        on.run(py, || rasterscope::Model::merge(models.iter().map(|it| &it.get().0))).map(Self)
    }

    /// Triangles, lines and points.
    fn counts(&self) -> (usize, usize, usize) {
        (self.0.triangle_count(), self.0.line_count(), self.0.point_count())
    }

    fn bounds(&self) -> [[f64; 3]; 2] {
        self.0.bounds().map(Into::into)
    }

    fn parts(&self) -> Vec<&str> {
        self.0.parts().iter().map(|part| part.name()).collect()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn corners(&self, triangle: u32) -> Option<[[f64; 3]; 3]> {
        self.0.triangle(triangle).map(|found| found.positions.map(Into::into))
    }
}

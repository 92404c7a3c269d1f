//! Renderers, and the pictures and buffers that they give.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use bytemuck::{Pod, cast_slice};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};
use rasterscope::{Error, binding};

use crate::call::{OfProcess, Workers, detached};
use crate::model::Model;
use crate::settings::Settings;

#[pyclass(frozen)]
pub(crate) struct Renderer(OfProcess<Mutex<rasterscope::Renderer>>);

impl Renderer {
    /// Waits for its turn on the calling thread. A worker that waited could be one that the
    /// drawing in progress needs.
    fn with<T: Send>(
        &self,
        py: Python,
        on: &Workers,
        draw: impl FnOnce(&mut rasterscope::Renderer) -> rasterscope::Result<T> + Send,
    ) -> PyResult<T> {
        detached(py, || {
            let renderer = &mut *self.0.get()?.lock().unwrap_or_else(PoisonError::into_inner);
            on.install(|| draw(renderer))
        })
    }
}

#[pymethods]
impl Renderer {
    #[new]
    fn new(py: Python, how: &Settings, adapter: Option<&str>) -> PyResult<Self> {
        let renderer = detached(py, || {
            adapter.map(binding::choose_adapter).transpose()?;
            how.flags.renderer()
        })?;
        Ok(Self(OfProcess::new(Mutex::new(renderer))))
    }

    fn picture(
        &self,
        py: Python,
        on: &Workers,
        model: &Model,
        how: &Settings,
    ) -> PyResult<Picture> {
        self.with(py, on, |renderer| renderer.render(&model.0, &how.scene)).map(Picture)
    }

    /// Drawn with one sample, so that each value is that of a pixel's centre.
    fn buffers(
        &self,
        py: Python,
        on: &Workers,
        model: &Model,
        how: &Settings,
    ) -> PyResult<Buffers> {
        let scene = how.scene.with(|scene| scene.samples = 1);
        self.with(py, on, |renderer| renderer.render_buffers(&model.0, &scene)).map(Buffers)
    }
}

type Array<'py> = Bound<'py, PyByteArray>;

fn array<'py, T: Pod>(py: Python<'py>, values: &[T]) -> Array<'py> {
    PyByteArray::new(py, cast_slice(values))
}

fn color<'py>(py: Python<'py>, picture: &rasterscope::Picture) -> (u32, u32, Array<'py>) {
    (picture.width(), picture.height(), array(py, picture.rgba()))
}

fn signed(ids: Vec<Option<u32>>) -> Vec<i64> {
    ids.into_iter().map(|id| id.map_or(-1, i64::from)).collect()
}

#[pyclass(frozen)]
pub(crate) struct Picture(rasterscope::Picture);

#[pymethods]
impl Picture {
    #[new]
    fn new(py: Python, width: u32, height: u32, rgba: Vec<u8>) -> PyResult<Self> {
        detached(py, || rasterscope::Picture::from_rgba(width, height, rgba)).map(Self)
    }

    fn color<'py>(&self, py: Python<'py>) -> (u32, u32, Array<'py>) {
        color(py, &self.0)
    }

    fn png<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let mut png = Vec::new();
        let failed = |cause: std::io::Error| Error::Invalid(cause.to_string());
        detached(py, || self.0.write_png(&mut png).map_err(failed))?;
        Ok(PyBytes::new(py, &png))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        detached(py, || self.0.save_png(path))
    }
}

#[pyclass(frozen)]
pub(crate) struct Buffers(rasterscope::Buffers);

#[pymethods]
impl Buffers {
    fn color<'py>(&self, py: Python<'py>) -> (u32, u32, Array<'py>) {
        color(py, self.0.picture())
    }

    fn depth<'py>(&self, py: Python<'py>, on: &Workers) -> PyResult<Array<'py>> {
        Ok(array(py, &on.run(py, || Ok(self.0.depth()))?))
    }

    fn triangle<'py>(&self, py: Python<'py>, on: &Workers) -> PyResult<Array<'py>> {
        Ok(array(py, &on.run(py, || Ok(signed(self.0.triangles())))?))
    }

    fn part<'py>(&self, py: Python<'py>, on: &Workers) -> PyResult<Array<'py>> {
        Ok(array(py, &on.run(py, || Ok(signed(self.0.parts())))?))
    }

    fn normal<'py>(&self, py: Python<'py>, on: &Workers) -> PyResult<Array<'py>> {
        Ok(array(py, &on.run(py, || Ok(self.0.normals()))?))
    }
}

//! The native half of the Python package. It moves bytes and errors across, and lets go of the GIL.
//! The package's Python files check the arguments, and make arrays of the bytes.

#![forbid(unsafe_code)]

mod call;
mod model;
mod render;
mod settings;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(settings::flags, module)?)?;
    module.add_class::<call::Workers>()?;
    module.add_class::<model::Mesh>()?;
    module.add_class::<model::Model>()?;
    module.add_class::<settings::Settings>()?;
    module.add_class::<render::Renderer>()?;
    module.add_class::<render::Picture>()?;
    module.add_class::<render::Buffers>()
}

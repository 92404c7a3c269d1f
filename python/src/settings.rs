//! The library's table of flags, and the values that Python gives them.

use pyo3::prelude::*;
use rasterscope::binding::{self, Flag, Kind, Value};
use rasterscope::glam::{DMat3, DMat4};
use rasterscope::{Error, Scene};

use crate::call::detached;

/// The fields of `Flag` in `_keywords.py`.
type Row = (&'static str, Option<String>, bool, bool, bool, &'static str);

#[pyfunction]
pub(crate) fn flags() -> Vec<Row> {
    let describe = |flag: &'static Flag| {
        let form = if flag.choices.is_empty() { flag.form.into() } else { flag.choices.join("|") };
        let (form, is_numeric) =
            ((flag.kind != Kind::Switch).then_some(form), flag.kind == Kind::Numbers);
        (flag.name, form, is_numeric, flag.repeats, binding::is_for_loading(flag), &*flag.help)
    };
    binding::flags().iter().copied().map(describe).collect()
}

/// What Python gives a flag that is not a switch.
#[derive(FromPyObject)]
enum Given {
    Text(String),
    Numbers(Vec<f64>),
}

/// What some keywords ask for, and the scene that they describe.
#[pyclass(frozen)]
pub(crate) struct Settings {
    pub flags: binding::Settings,
    pub scene: Scene,
}

#[pymethods]
impl Settings {
    /// `arguments` are the names of flags with their values. `pinhole` holds OpenCV's intrinsics and
    /// world-to-camera matrix, each row by row.
    #[new]
    fn new(
        py: Python,
        arguments: Vec<(String, Option<Given>)>,
        pinhole: Option<([f64; 9], [f64; 16])>,
    ) -> PyResult<Self> {
        detached(py, || {
            let given = arguments.into_iter().map(argument).collect::<Result<_, _>>()?;
            let flags = binding::Settings::new(given)?;
            let mut scene = flags.scene()?;
            if let Some((intrinsics, camera_from_world)) = pinhole {
                scene.set_pinhole(
                    DMat3::from_cols_array(&intrinsics).transpose(),
                    DMat4::from_cols_array(&camera_from_world).transpose(),
                )?;
            }
            Ok(Self { flags, scene })
        })
    }

    fn samples(&self) -> u32 {
        self.scene.samples
    }
}

fn argument((name, given): (String, Option<Given>)) -> rasterscope::Result<(&'static Flag, Value)> {
    let flag = binding::flags().iter().find(|flag| flag.name == name);
    let flag = flag.ok_or_else(|| Error::Invalid(format!("there is no flag --{name}")))?;
    let value = match given {
        Some(Given::Text(text)) => Value::Text(text),
        Some(Given::Numbers(numbers)) => Value::Numbers(numbers),
        None => flag.switch_value(),
    };
    Ok((flag, value))
}

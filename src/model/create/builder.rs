//! Builds a model from instances of other models.

use glam::{DMat3, DMat4, DVec4};

use super::merge::{PlacedModel, combine};
use crate::model::Model;
use crate::model::geometry::bounds;
use crate::{Error, Result};

/// Places models by matrices, and makes one model of them. A model that is placed many times is
/// stored once.
///
/// ```
/// use rasterscope::glam::{DMat4, DVec3};
/// use rasterscope::{Model, ModelBuilder};
///
/// let knot = Model::sample();
/// let mut builder = ModelBuilder::new();
/// for step in 0..100 {
///     builder.instance("knot", &knot, DMat4::from_translation(DVec3::X * 10.0 * f64::from(step)));
/// }
/// assert_eq!(builder.build()?.triangle_count(), 100 * knot.triangle_count());
/// # Ok::<(), rasterscope::Error>(())
/// ```
#[derive(Default)]
pub struct ModelBuilder<'a> {
    instances: Vec<PlacedModel<'a>>,
}

impl std::fmt::Debug for ModelBuilder<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "ModelBuilder({} instances)", self.instances.len())
    }
}

impl<'a> ModelBuilder<'a> {
    /// A builder with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a model, moved by `matrix`. `name` becomes the name of its part; if it has several,
    /// they become `name/part`, and an empty name leaves them as they are.
    pub fn instance(&mut self, name: &str, model: &'a Model, matrix: DMat4) -> &mut Self {
        self.instances.push(PlacedModel { model, whole_from_file: matrix, name: name.to_owned() });
        self
    }

    /// The model. Its triangles and parts are numbered in the order of the instances.
    ///
    /// # Errors
    ///
    /// If there is no instance, a matrix is not finite, affine and invertible, or a limit is passed.
    pub fn build(&self) -> Result<Model> {
        for (number, PlacedModel { model, whole_from_file: matrix, .. }) in
            self.instances.iter().enumerate()
        {
            let reach = bounds::around_moved(model.bounds, *matrix);
            let fault =
                if !bounds::is_finite(*matrix) || !reach.into_iter().all(bounds::is_finite_point) {
                    "holds a number that is not finite, or is far too large"
                } else if !matrix.row(3).abs_diff_eq(DVec4::W, 1e-6) {
                    "must have 0, 0, 0, 1 as its last row"
                } else if !DMat3::from_mat4(*matrix).determinant().is_normal() {
                    "flattens the model, but must be invertible"
                } else {
                    continue;
                };
            return Err(Error::Invalid(format!("the matrix of instance {number} {fault}")));
        }
        combine(&self.instances)
    }
}

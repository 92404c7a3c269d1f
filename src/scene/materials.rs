//! What a scene makes of a model's materials.

use super::{EnvironmentSource, Scene};
use crate::model::Material;
use crate::{Error, Model, Result};

impl Scene {
    /// Whether it has an environment whatever the materials are.
    pub(crate) fn names_environment(&self) -> bool {
        !matches!(self.environment.source, EnvironmentSource::Auto | EnvironmentSource::None)
    }

    /// Whether faces of this material that point away are dropped. A section and the warning colour
    /// are there to show the insides of surfaces, so they make every material two-sided.
    pub(crate) fn culls(&self, material: &Material) -> bool {
        let shows_backs = self.section.is_some() || self.tint_back_faces || !self.materials;
        self.cull || (material.under(self.variant.as_deref()).single_sided && !shows_backs)
    }

    /// Fails if the scene names a variant that the model does not have.
    pub(super) fn check_variant(&self, model: &Model) -> Result<()> {
        let Some(name) = self.variant.as_ref().filter(|name| !model.variants().contains(name))
        else {
            return Ok(());
        };
        Err(Error::Invalid(match model.variants() {
            [] => format!("no material variant is called {name:?}; the model has none"),
            all => format!("no material variant is called {name:?}; use one of {all:?}"),
        }))
    }
}

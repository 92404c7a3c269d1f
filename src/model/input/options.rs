//! What a caller can choose about loading.

use std::fmt;
use std::sync::Arc;

use crate::model::Resolver;
use crate::{Error, Result};

/// How [`Model::load_with`](crate::Model::load_with) reads a file.
#[derive(Clone)]
#[non_exhaustive]
pub struct LoadOptions {
    pub(crate) crease_angle: f64,
    /// Leaves out the maps of MTL that only the PBR path draws, and so their tangents.
    pub(crate) classic_only: bool,
    progress: Option<Arc<dyn Fn(f32) + Send + Sync>>,
    pub(crate) resolver: Option<Arc<dyn Resolver>>,
}

impl LoadOptions {
    /// In degrees: a twelve-sided cylinder and a scan are smooth, and a chamfer is sharp.
    pub const DEFAULT_CREASE_ANGLE: f64 = 35.0;

    /// Where a file has neither normals nor smoothing groups, an edge is sharp if its two faces
    /// turn by more than this. From 0, all faceted, to 180, all smooth.
    #[must_use]
    pub fn crease_angle(mut self, degrees: f64) -> Self {
        self.crease_angle = degrees;
        self
    }

    /// Calls `report` now and then with the fraction done, which rises from 0 to 1.
    #[must_use]
    pub fn progress(mut self, report: impl Fn(f32) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(report));
        self
    }

    /// Takes material libraries, buffers and images from `resolver`, and none from the disk.
    #[must_use]
    pub fn resolver(mut self, resolver: impl Resolver + 'static) -> Self {
        self.resolver = Some(Arc::new(resolver));
        self
    }

    pub(crate) fn report(&self, fraction: f32) {
        if let Some(report) = &self.progress {
            report(fraction);
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let angle = self.crease_angle;
        if (0.0..=180.0).contains(&angle) {
            return Ok(());
        }
        Err(Error::Invalid(format!("the crease angle is {angle}, but must be 0 to 180 degrees")))
    }
}

impl Default for LoadOptions {
    fn default() -> Self {
        Self {
            crease_angle: Self::DEFAULT_CREASE_ANGLE,
            classic_only: false,
            progress: None,
            resolver: None,
        }
    }
}

impl fmt::Debug for LoadOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LoadOptions")
            .field("crease_angle", &self.crease_angle)
            .finish_non_exhaustive()
    }
}

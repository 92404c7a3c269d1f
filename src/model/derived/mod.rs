//! Geometry that is worked out from a model on demand, and kept with it for the next frame.

mod pose;
mod recent;

use glam::DVec3;

pub(crate) use pose::Pose;
use recent::Recent;

/// What has been derived from one model so far.
#[derive(Debug, Default)]
pub(crate) struct Derived {
    reach: Recent<(Pose, Vec<DVec3>), Vec<f64>, 16>,
}

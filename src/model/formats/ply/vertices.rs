//! Collects what a PLY file says of its vertices, and settles where their colours come from.

use super::element::{
    COLOR, Element, INTENSITY, NORMAL, POSITION, Role, SPLAT_COLOR, SPLAT_OPACITY, UV,
};
use super::row::Row;
use crate::model::formats::colors::{self, VertexColor};
use crate::model::formats::draft::Geometry;
use crate::model::formats::{Context, cloud};
use crate::{Result, memory};

/// The spherical harmonic of degree zero, 1 / (2 sqrt(pi)), which scales a splat's mean colour.
const HARMONIC_ZERO: f64 = 0.282_094_791_773_878_14;
/// A splat's opacity only ever nears one, so from here on it counts as solid.
const SOLID_SPLAT: f64 = 0.99;

/// Each list is empty, or has one entry for each vertex.
#[derive(Default)]
pub(super) struct Vertices {
    colors: Vec<[f32; 4]>,
    intensities: Vec<f32>,
    pub uvs: Vec<[f32; 2]>,
}

impl Vertices {
    #[inline]
    pub(super) fn add(
        &mut self,
        geometry: &mut Geometry,
        element: &Element,
        row: &Row,
    ) -> memory::Result<()> {
        memory::push(&mut geometry.positions, row.values(POSITION))?;
        if element.has_all(NORMAL, 3) {
            memory::push(&mut geometry.normals, row.values(NORMAL).map(|value| value as f32))?;
        }
        if element.has_all(UV, 2) {
            memory::push(&mut self.uvs, row.values(UV).map(|value| value as f32))?;
        }
        if element.has(INTENSITY) {
            memory::push(&mut self.intensities, row.scalars[INTENSITY] as f32)?;
        }
        match if is_splat(element) { Some(splat_color(element, row)) } else { color(element, row) }
        {
            Some(color) => memory::push(&mut self.colors, color),
            None => Ok(()),
        }
    }

    /// The colours, and whether they show intensity. They do in a cloud that has no others.
    pub(super) fn colors(
        &mut self,
        is_cloud: bool,
        context: &mut Context,
    ) -> Result<(Vec<VertexColor>, bool)> {
        let own = colors::to_bytes(&std::mem::take(&mut self.colors), context)?;
        if is_cloud && colors::is_uniform(&own) {
            let greys = cloud::greys(&self.intensities).map_err(|why| context.error(why))?;
            if let Some(greys) = greys {
                return Ok((greys, true));
            }
        }
        Ok((own, false))
    }
}

/// The colour of a vertex, a face or an edge, in the file's range.
#[inline]
pub(super) fn color(element: &Element, row: &Row) -> Option<[f32; 4]> {
    let [red, green, blue, alpha] = row.values(COLOR).map(|value| value as f32);
    let alpha = if element.has(COLOR + 3) { alpha } else { f32::NAN };
    element.has_all(COLOR, 3).then_some([red, green, blue, alpha])
}

/// Whether the vertices are Gaussian splats (Kerbl et al., 2023) with no plain colour.
#[inline]
pub(super) fn is_splat(element: &Element) -> bool {
    element.has_all(SPLAT_COLOR, 3) && !element.has_all(COLOR, 3)
}

/// Trainers store the colour as a harmonic's coefficient, and the opacity before its sigmoid.
fn splat_color(element: &Element, row: &Row) -> [f32; 4] {
    let [red, green, blue] =
        row.values(SPLAT_COLOR).map(|mean| (0.5 + HARMONIC_ZERO * mean).clamp(0.0, 1.0));
    let opacity = 1.0 / (1.0 + libm::exp(-row.scalars[SPLAT_OPACITY]));
    let alpha = if element.has(SPLAT_OPACITY) && opacity < SOLID_SPLAT { opacity } else { 1.0 };
    [red, green, blue, alpha].map(|value| value as f32)
}

/// Whether a property that has a meaning still adds nothing to the picture.
pub(super) fn is_undrawn(element: &Element, role: Role, shows_intensity: bool) -> bool {
    match role {
        Role::Scalar(INTENSITY) => !shows_intensity,
        Role::Scalar(SPLAT_COLOR..) => !is_splat(element),
        _ => role == Role::Unused,
    }
}

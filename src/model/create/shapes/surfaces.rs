//! Each shape's parametric equation, with its normal.

use std::f64::consts::PI;

use glam::{DVec3, dvec2, dvec3};

use super::patch::{add_patch, add_polygon};
use super::{Shape, ShapeKind};
use crate::angle::sin_cos;
use crate::model::formats::draft::Geometry;

const SEMI_AXES: DVec3 = dvec3(1.0, 0.5, 0.75);
const TUBE_RADIUS: f64 = 0.4;

pub(crate) fn cut(Shape { kind, segments }: Shape) -> Geometry {
    let half = segments.div_ceil(2);
    let mut geometry = Geometry::default();
    let into = &mut geometry;
    match kind {
        ShapeKind::Sphere => add_patch(into, [segments, half], |u, v| ellipsoid(DVec3::ONE, u, v)),
        ShapeKind::Ellipsoid => {
            add_patch(into, [segments, half], |u, v| ellipsoid(SEMI_AXES, u, v))
        }
        ShapeKind::Cylinder => {
            add_patch(into, [segments, 1], cylinder);
            add_cap(into, segments, -1.0);
            add_cap(into, segments, 1.0);
        }
        ShapeKind::Cone => {
            add_patch(into, [segments, 1], cone);
            add_cap(into, segments, -1.0);
        }
        ShapeKind::Torus => add_patch(into, [segments, half.max(3)], torus),
        ShapeKind::Ripple => add_patch(into, [segments; 2], ripple),
    }
    geometry
}

/// The point of the unit circle that lies so many turns anticlockwise about y from the z axis.
fn around(turns: f64) -> DVec3 {
    let (sin, cos) = sin_cos(360.0 * turns);
    dvec3(sin, 0.0, cos)
}

/// The normal is the gradient of (x/a)² + (y/b)² + (z/c)².
fn ellipsoid(semi_axes: DVec3, u: f64, v: f64) -> [DVec3; 2] {
    let (sin, cos) = sin_cos(180.0 * v - 90.0);
    let on_sphere = (around(u) * cos).with_y(sin);
    [on_sphere * semi_axes, on_sphere / semi_axes]
}

fn cylinder(u: f64, v: f64) -> [DVec3; 2] {
    [around(u).with_y(2.0 * v - 1.0), around(u)]
}

/// The radius shrinks by 1 while the height grows by 2, so the normal rises by 1 in 2.
fn cone(u: f64, v: f64) -> [DVec3; 2] {
    [(around(u) * (1.0 - v)).with_y(2.0 * v - 1.0), around(u).with_y(0.5)]
}

fn torus(u: f64, v: f64) -> [DVec3; 2] {
    let (sin, cos) = sin_cos(360.0 * v);
    let normal = (around(u) * cos).with_y(sin);
    [around(u) + normal * TUBE_RADIUS, normal]
}

/// The normal of z = f(x, y) is (-∂f/∂x, -∂f/∂y, 1).
fn ripple(u: f64, v: f64) -> [DVec3; 2] {
    let at = dvec2(u, v) * 2.0 - 1.0;
    let r = at.length();
    let ((sin, cos), fade) = (libm::sincos(3.0 * PI * r), 0.3 * libm::exp(-1.5 * r * r));
    let slope = -fade * (3.0 * PI * sin + 3.0 * r * cos);
    [at.extend(fade * cos), (at.normalize_or_zero() * -slope).extend(1.0)]
}

/// Closes the unit circle at y = -1 or y = 1, facing away from the origin.
fn add_cap(geometry: &mut Geometry, segments: u32, y: f64) {
    let steps = (0..segments).map(|step| if y > 0.0 { step } else { segments - step });
    let corners = steps.map(|step| around(f64::from(step) / f64::from(segments)).with_y(y));
    add_polygon(geometry, DVec3::Y * y, corners);
}

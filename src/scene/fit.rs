//! Settles what a camera leaves open: target, distance, size, and the near and far planes.

use glam::{DMat3, DVec2, DVec3};

use super::viewport::vanishing_slope;
use super::{Arrangement, Camera, Projection, Role, Scene, Viewport, box_corners};
use crate::Result;
use crate::options::checks::require;

/// The share of the pane's width or height that a fitted model takes.
const FILL: f64 = 0.88;
/// The same where lengths are written beside it.
const FILL_WITH_DIMENSIONS: f64 = 0.8;
/// A fitted view widens by up to this factor to show its vanishing points.
const MOST_WIDENING: f64 = 8.0;
/// The grid reaches no farther from the model's centre, in radii of its bounds.
pub(crate) const GRID_REACH: f64 = 2.0;

/// A pane's top left pixel and its size.
pub(super) type Area = ([u32; 2], [u32; 2]);

/// Works out `camera` for one pane.
pub(super) fn viewport(
    scene: &Scene,
    arranged: &Arrangement,
    camera: &Camera,
    (origin, size): Area,
) -> Result<Viewport> {
    let camera = &camera.upright(arranged.model);
    let target = camera.target.unwrap_or(arranged.center());
    let perspective = camera.projection == Projection::Perspective;
    let axes = match camera.eye {
        Some(eye) => axes_looking_at(eye, target, camera.up)?,
        None => camera.axes(),
    };
    let shear = camera.shear();
    let aspect = f64::from(size[0]) / f64::from(size[1]) * camera.pixel_aspect;
    let given_distance = camera.eye.map(|eye| eye.distance(target)).or(camera.distance);
    let widening = if scene.vanishing_points && perspective && given_distance.is_none() {
        widening(axes, shear, DVec2::new(aspect, 1.0) * camera.slope())
    } else {
        1.0
    };
    let slope = camera.slope() * widening;

    // A point at (x, y, z) from the target shows if |y - shear z| <= half height - z slope, where
    // a parallel view has no slope. So the half height is the model's reach in four directions.
    let fitted_half_height = || {
        // In a widened view the eye comes closer, but not so close as to distort the model.
        let fill =
            if scene.dimensions { FILL_WITH_DIMENSIONS } else { FILL } / libm::cbrt(widening);
        let across = DVec3::new(1.0, 0.0, -shear.x) / (fill * aspect);
        let upward = DVec3::new(0.0, 1.0, -shear.y) / fill;
        let nearer = if perspective { DVec3::Z * slope } else { DVec3::ZERO };
        let directions = [across, -across, upward, -upward].map(|side| axes * (side + nearer));
        let reach = if scene.dimensions {
            let corners = box_corners(arranged.bounds).map(|corner| corner - target);
            directions.map(|side| corners.iter().map(|c| c.dot(side)).fold(f64::MIN, f64::max))
        } else {
            arranged.reach(target, directions)
        };
        let reach = reach.into_iter().fold(0.0, f64::max);
        // Seen end on, a line has no size to fit.
        let least = arranged.radius() * if perspective { 1.05 * slope } else { 1e-6 };
        if reach > least { reach } else { least.max(arranged.radius() * slope) }
    };
    let half_height = match (camera.view_height.filter(|_| !perspective), given_distance) {
        (Some(height), _) => height / 2.0,
        (None, Some(distance)) => distance * slope,
        (None, None) => fitted_half_height(),
    };
    let distance = given_distance.unwrap_or_else(|| {
        let outside = 1.5 * arranged.radius() + target.distance(arranged.center());
        if perspective { half_height / slope } else { outside.max(half_height / slope) }
    });
    let on_axis = camera.eye.unwrap_or(target + axes.z_axis * distance);
    let slide = if perspective { axes * (shear * distance).extend(0.0) } else { DVec3::ZERO };
    let mut viewport = Viewport {
        role: Role::Camera,
        origin,
        size,
        eye: on_axis + slide,
        target,
        axes,
        perspective,
        distance,
        pixel_size: 2.0 * half_height / f64::from(size[1]) / camera.zoom,
        pixel_aspect: camera.pixel_aspect,
        near: 0.0,
        far: 0.0,
        shear,
    };
    (viewport.near, viewport.far) = depth_range(scene, arranged, camera, &viewport);
    Ok(viewport)
}

fn axes_looking_at(eye: DVec3, target: DVec3, up: DVec3) -> Result<DMat3> {
    let apart = eye.distance(target);
    require(apart > 1e-60 && apart > 1e-14 * target.length(), || {
        format!("eye and target are both at {eye}, but must be apart")
    })?;
    let back = (eye - target) / apart;
    let right = up.normalize().cross(back);
    require(right.length() > 1e-9, || {
        format!("up is {up}, along the line from the eye to the target, but must point across it")
    })?;
    let right = right.normalize();
    Ok(DMat3::from_cols(right, back.cross(right), back))
}

/// How many times wider a view must be to show those vanishing points that it can. `half_size` is
/// what it shows now, at a distance of one.
fn widening(axes: DMat3, shear: DVec2, half_size: DVec2) -> f64 {
    let points = DVec3::AXES.into_iter().filter_map(|axis| vanishing_slope(axes, shear, axis));
    let needed = points.map(|point| (point.abs() / (half_size * FILL)).max_element());
    needed.filter(|&factor| factor <= MOST_WIDENING).fold(1.0, f64::max)
}

/// The near and far planes: as given, or else just around all that is drawn.
fn depth_range(
    scene: &Scene,
    arranged: &Arrangement,
    camera: &Camera,
    viewport: &Viewport,
) -> (f64, f64) {
    let radius = arranged.radius();
    let middle = viewport.depth(arranged.center());
    let half_box = (arranged.bounds[1] - arranged.bounds[0]).dot(viewport.axes.z_axis.abs()) / 2.0;
    let half = if scene.grid { radius * libm::hypot(GRID_REACH, 1.1) } else { half_box };
    let half = if scene.grid && arranged.pose.moment.is_some() {
        let rest = arranged.at_rest();
        let apart = (viewport.depth(rest.center()) - middle).abs();
        half.max(apart + rest.radius() * libm::hypot(GRID_REACH, 1.1))
    } else {
        half
    };
    // The bounds leave strays out, so the range grows with the view to show them on the way.
    let has_strays = arranged.instances().iter().any(|instance| instance.prototype.has_strays);
    let seen = viewport.pixel_size * f64::from(viewport.size[0].max(viewport.size[1]));
    let half = if has_strays { half + 2.0 * seen.max(middle.abs()) } else { half };
    // The margin leaves room to lift lines off their surfaces.
    let half = half + 0.05 * radius + (8.0 * viewport.pixel_size).min(radius);
    let (mut near, far) = (middle - half, middle + half);
    if viewport.perspective {
        // From inside the model, reversed depth allows a plane that is very near.
        near = near.max(1e-4 * radius.min(viewport.distance));
    }
    let thinnest = |plane: f64| (0.05 * radius).max(1e-9 * plane.abs());
    let (near, far) = match (camera.near, camera.far) {
        (Some(near), Some(far)) => (near, far),
        (Some(near), None) => (near, far.max(near + thinnest(near))),
        (None, Some(far)) if viewport.perspective => (near.min(0.99 * far), far),
        (None, Some(far)) => (near.min(far - thinnest(far)), far),
        (None, None) => (near, far.max(near + thinnest(near))),
    };
    // Depth is about near / distance, and the pipeline takes less than 2^-40 for zero. A plane that
    // is nearer still is moved out to where single precision cannot tell it from the eye.
    let nearest = 1e-9 * (middle + half).min(far);
    (if viewport.perspective { near.max(nearest) } else { near }, far)
}

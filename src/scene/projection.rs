//! Sets the camera from matrices: OpenGL's view and projection, or OpenCV's pinhole.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};

use super::{Camera, Projection, Scene};
use crate::Result;
use crate::options::Options;
use crate::options::checks::require;

/// How far a matrix may be from its proper form, which leaves room for single precision.
const SLACK: f64 = 1e-4;

impl Scene {
    /// Looks through a calibrated camera, by OpenCV's conventions: x runs right, y down and z
    /// forward, and the centre of the top left pixel is (0, 0). Set [`size`](Self::size) first.
    /// The near and far planes are left to be fitted.
    ///
    /// ```
    /// use rasterscope::glam::{DMat3, DMat4, DVec3};
    ///
    /// // glam's matrices are given column by column.
    /// let (fx, fy, cx, cy) = (500.0, 500.0, 319.5, 239.5);
    /// let intrinsics = DMat3::from_cols_array(&[fx, 0.0, 0.0, 0.0, fy, 0.0, cx, cy, 1.0]);
    /// let mut scene = rasterscope::Scene::new(640, 480);
    /// scene.set_pinhole(intrinsics, DMat4::from_translation(DVec3::Z * 10.0))?;
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `intrinsics` has skew or a focal length that is not positive, or `camera_from_world` is
    /// not a rotation and a translation. The scene is then unchanged.
    pub fn set_pinhole(&mut self, intrinsics: DMat3, camera_from_world: DMat4) -> Result<()> {
        let focal = DVec2::new(intrinsics.x_axis.x, intrinsics.y_axis.y);
        let principal = intrinsics.z_axis.truncate();
        let proper =
            DMat3::from_cols(DVec3::X * focal.x, DVec3::Y * focal.y, principal.extend(1.0));
        require(intrinsics.abs_diff_eq(proper, 1e-9) && focal.min_element() > 0.0, || {
            "intrinsics must have the rows (fx, 0, cx), (0, fy, cy) and (0, 0, 1), with fx and fy \
             above zero"
                .to_owned()
        })?;
        let half = DVec2::from(self.size.map(f64::from)) / 2.0;
        let shift = (principal + 0.5 - half) / focal * DVec2::new(1.0, -1.0);
        let view_from_world = DMat4::from_scale(DVec3::new(1.0, -1.0, -1.0)) * camera_from_world;
        let lens = Camera { shift, ..Camera::default() };
        self.aim(lens, half / focal, DVec2::ZERO, ("camera_from_world", view_from_world))
    }

    /// Looks through a view and a projection matrix, by OpenGL's conventions: the view looks along
    /// -z, and depth runs from -1 at the near plane to 1 at the far one. The projection may be
    /// perspective or parallel, off-centre, and without a far plane. Set [`size`](Self::size)
    /// first. A model matrix is a [`Transform::Matrix`](super::Transform::Matrix).
    ///
    /// # Errors
    /// If `view_from_world` is not a rotation and a translation, or `clip_from_view` is not such a
    /// projection. The scene is then unchanged.
    pub fn set_matrices(&mut self, view_from_world: DMat4, clip_from_view: DMat4) -> Result<()> {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_view.row(row));
        let (half, slide) = (DVec2::new(x.x, y.y).recip(), DVec2::new(x.w, y.w));
        let is_perspective = w == DVec4::NEG_Z && slide == DVec2::ZERO;
        let is_upright = [x.y, y.x, z.x, z.y] == [0.0; 4] && half.min_element() > 0.0 && z.z < 0.0;
        require(
            clip_from_view.is_finite()
                && half.is_finite()
                && is_upright
                && (is_perspective || w == DVec4::W),
            || {
                "clip_from_view must be a projection as glFrustum or glOrtho makes it, with y up"
                    .to_owned()
            },
        )?;
        let mut lens = Camera { shift: -DVec2::new(x.z, y.z) * half, ..Camera::default() };
        if is_perspective {
            lens.near = Some(z.w / (z.z - 1.0));
            lens.far = (z.z < -1.0).then(|| z.w / (z.z + 1.0));
        } else {
            lens.projection = Projection::Orthographic;
            (lens.near, lens.far) = (Some((z.w + 1.0) / z.z), Some((z.w - 1.0) / z.z));
        }
        self.aim(lens, half, -slide * half, ("view_from_world", view_from_world))
    }

    /// Gives `lens` its place and its size. `half` is half of what it shows, at a distance of one
    /// if it has perspective. `middle` is where the middle projector crosses the eye's plane.
    fn aim(
        &mut self,
        lens: Camera,
        half: DVec2,
        middle: DVec2,
        (name, view_from_world): (&str, DMat4),
    ) -> Result<()> {
        let turn = DMat3::from_mat4(view_from_world);
        let is_rigid = (turn * turn.transpose()).abs_diff_eq(DMat3::IDENTITY, SLACK)
            && view_from_world.row(3).abs_diff_eq(DVec4::W, SLACK);
        require(view_from_world.is_finite() && is_rigid && turn.determinant() > 0.0, || {
            format!("{name} must be a rotation and a translation, with 0, 0, 0, 1 as its last row")
        })?;
        let axes = turn.inverse();
        let eye = axes * (middle.extend(0.0) - view_from_world.w_axis.truncate());
        // Any distance gives the same picture. This one keeps the digits of the direction.
        let distance = eye.length().max(1.0);
        let on_axis = eye - axes * (lens.shift * distance).extend(0.0);
        let mut camera = Camera {
            eye: Some(on_axis),
            target: Some(on_axis - axes.z_axis * distance),
            up: self.camera.up_for(axes.x_axis, axes.y_axis),
            auto_up: Some(false),
            pixel_aspect: half.x / half.y * f64::from(self.size[1]) / f64::from(self.size[0]),
            ..lens
        };
        match lens.projection {
            Projection::Perspective => camera.fov = 2.0 * libm::atan(half.y).to_degrees(),
            _ => camera.view_height = Some(2.0 * half.y),
        }
        camera.check_ranges()?;
        (self.camera, self.file_camera) = (camera, None);
        Ok(())
    }
}

impl Camera {
    /// The way up for a view that has these unit directions. One that is not rolled keeps this
    /// camera's, so that the ground stays level.
    pub(super) fn up_for(&self, right: DVec3, upward: DVec3) -> DVec3 {
        let own = self.up.normalize();
        if own.dot(right).abs() < 1e-6 && own.dot(upward) > 0.05 { self.up } else { upward }
    }
}

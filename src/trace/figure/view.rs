//! Maps a figure's plane (y up) onto a picture (pixels from the top left, y down).

use glam::{DVec2, dvec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    /// The point of the plane at the middle of the picture.
    pub center: DVec2,
    /// Pixels of the picture for one unit of the plane.
    pub scale: f64,
    /// The picture's size.
    pub size: DVec2,
}

impl View {
    /// Room on every side for the axis numbers and for labels.
    pub(super) const MARGIN: f64 = 56.0;
    /// The largest side of a figure's pixel, when it is fitted.
    const LARGEST_CELL: f64 = 48.0;

    /// Shows all of a figure's bounds as large as will fit.
    pub(crate) fn fitting([min, max]: [DVec2; 2], is_raster: bool, size: DVec2) -> Self {
        let extent = max - min + f64::from(is_raster);
        let mut scale = ((size - 2.0 * Self::MARGIN).max(size / 2.0) / extent).min_element();
        if is_raster || extent.max_element() < 1e-6 {
            // Whole pixels keep the cells equal.
            scale = if scale > 4.0 { scale.floor().min(Self::LARGEST_CELL) } else { scale };
        }
        Self { center: min.midpoint(max), scale, size }
    }

    pub(crate) fn to_picture(self, point: DVec2) -> DVec2 {
        self.size / 2.0 + (point - self.center) * dvec2(self.scale, -self.scale)
    }

    pub(crate) fn to_plane(self, position: DVec2) -> DVec2 {
        self.center + (position - self.size / 2.0) / dvec2(self.scale, -self.scale)
    }

    /// The least and greatest coordinates that show.
    pub(super) fn visible(self) -> [DVec2; 2] {
        [dvec2(0.0, self.size.y), dvec2(self.size.x, 0.0)].map(|corner| self.to_plane(corner))
    }

    /// The step between the numbers on the axes, at which letters this wide leave a gap.
    pub(super) fn tick(self, letter: f64, is_raster: bool) -> f64 {
        let limits = self.visible().into_iter().flat_map(|corner| corner.to_array());
        let digits = limits.map(|value| format!("{value:.0}").len()).max().unwrap_or(1) as f64;
        let whole = self.round_step((digits + 1.0) * letter).max(1.0);
        if is_raster || whole > 1.0 {
            whole
        } else {
            self.round_step((digits + 6.0) * letter).clamp(1e-4, 1.0)
        }
    }

    /// The least of 1, 2, 5, 10 and so on, or of their tenths, that spans `pixels`.
    fn round_step(self, pixels: f64) -> f64 {
        let least = pixels / self.scale;
        let power = libm::pow(10.0, libm::log10(least).floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
        steps.into_iter().find(|&step| step >= least).unwrap_or(10.0 * power)
    }
}

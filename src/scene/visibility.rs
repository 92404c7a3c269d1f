//! The ways to find the nearest surface.

use crate::named_enum::named_enum;

named_enum! {
    /// How the nearest surface is found. All but the z-buffer run only on the CPU: the `Compute`
    /// and `Gpu` back ends refuse them.
    Visibility, "a visibility method" {
        /// Keeps the nearest depth so far at each sample.
        ZBuffer = "z-buffer",
        /// Paints whole triangles from back to front. It is wrong where they cross, or hide one
        /// another in a cycle.
        Painter = "painter",
        /// Cuts the triangles by one another's planes, and paints the pieces from back to front.
        Bsp = "bsp",
        /// Goes down the picture, and compares the triangles that each scan line meets.
        ScanLine = "scan-line",
        /// Follows a ray from each sample through an octree.
        RayCast = "ray-cast",
    }
}

impl Visibility {
    /// The most triangles of a model that the method takes, counting every instance that shows.
    /// The z-buffer has no limit of its own.
    pub const fn most_triangles(self) -> Option<u32> {
        match self {
            Self::ZBuffer => None,
            Self::Painter => Some(50_000),
            Self::Bsp => Some(20_000),
            Self::ScanLine | Self::RayCast => Some(1_000_000),
        }
    }

    /// Fails if the method does not take so many triangles.
    pub(crate) fn check_size(self, triangles: u32) -> crate::Result<()> {
        match self.most_triangles() {
            Some(most) if triangles > most => Err(crate::Error::Invalid(format!(
                "the {self} method takes up to {most} triangles, but {triangles} are to be drawn; \
                 use the z-buffer, or hide some parts"
            ))),
            _ => Ok(()),
        }
    }
}

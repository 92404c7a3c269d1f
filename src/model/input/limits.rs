//! How much a model may hold. `docs/formats.md` lists the same figures.

use crate::model::Checked;

/// One limit, which knows how to explain itself.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub most: u64,
    what: &'static str,
}

pub(crate) const FILE_BYTES: Limit = Limit { most: 8 << 30, what: "bytes in a file" };
pub(crate) const LIBRARY_BYTES: Limit = Limit { most: 256 << 20, what: "bytes in a library" };
pub(crate) const IMAGE_BYTES: Limit = Limit { most: 1 << 30, what: "bytes in an image" };
pub(crate) const UNPACKED_BYTES: Limit = Limit { most: 2 << 30, what: "bytes when unpacked" };
pub(crate) const LINE_BYTES: Limit = Limit { most: 64 << 20, what: "bytes in a line" };
pub(crate) const HEADER_BYTES: Limit = Limit { most: 1 << 20, what: "bytes in a header" };
/// These two keep every index, of corners too, within 32 bits.
pub(crate) const PRIMITIVES: Limit =
    Limit { most: 100_000_000, what: "triangles, lines and points" };
pub(crate) const VERTICES: Limit = Limit { most: 300_000_000, what: "vertices" };
pub(crate) const INSTANCES: Limit = Limit { most: 1_000_000, what: "instances" };
/// With their edges drawn twice over, this many still have ids below 2^31.
pub(crate) const INSTANCED_PRIMITIVES: Limit =
    Limit { most: 250_000_000, what: "triangles, lines and points in all instances" };
pub(crate) const ANIMATED_NUMBERS: Limit =
    Limit { most: 250_000_000, what: "numbers in clips, joints and morph targets" };
pub(crate) const FACE_CORNERS: Limit = Limit { most: 1_000_000, what: "corners in a face" };
pub(crate) const IMAGE_SIDE: Limit = Limit { most: 16_384, what: "texels along a side" };
pub(crate) const TEXELS: Limit = Limit { most: 1 << 30, what: "texels in all textures" };

/// A coordinate beyond this counts as infinite, so that products of three stay finite.
pub(crate) const LARGEST_COORDINATE: f64 = 1e100;

impl Limit {
    /// The error says what was found and what is allowed.
    pub(crate) fn check(self, found: u64) -> Checked<()> {
        if found <= self.most {
            return Ok(());
        }
        Err(format!("found {found} {}, but the limit is {}", self.what, self.most))
    }

    /// The same error, where reading stopped at the limit and so the true figure is not known.
    pub(crate) fn passed(self) -> String {
        format!("found more than {} {}, which is the limit", self.most, self.what)
    }
}

//! The headings of `--help`.

/// A heading's place among the others, and its text.
pub(crate) type Heading = (u8, &'static str);

pub(crate) const PICTURE: Heading = (0, "Picture");
pub(crate) const CAMERA: Heading = (1, "Camera");
pub(crate) const CLIPS: Heading = (2, "The file's clips and cameras");
pub(crate) const STYLE: Heading = (3, "Style");
pub(crate) const PARTS: Heading = (4, "Sections and parts");
pub(crate) const GUIDES: Heading = (5, "Guides");
pub(crate) const LIGHTS: Heading = (6, "Lights and materials");
pub(crate) const LOOK: Heading = (7, "Look and shadows");
pub(crate) const TRANSFORMS: Heading = (8, "Model transforms, applied in the order given");

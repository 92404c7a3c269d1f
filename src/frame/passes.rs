//! The passes that come before a frame's own, and the images in which they leave their results.
//!
//! ```text
//! shadow depth, ground heights -> ground light -> smooth          -> Image::Ground
//! view depth -> distances -> horizons -> smooth                   -> Image::Occlusion
//! the frame itself: visibility, shading and tone map, which read those and the shadow maps
//! ```

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use bytemuck::{Pod, Zeroable, bytes_of};

use super::{Frame, Globals, Instance};

/// A filter's taps change from texel to texel, and repeat after this many. `smooth` averages them.
pub(crate) const TAP_PERIOD: u32 = 4;

/// A picture of one 32-bit word for each texel, row by row from the top.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Image {
    /// The depth of every shadow map, one after another, and of the ground's two height maps.
    ShadowMaps,
    /// The depth that the camera sees, at the size of [`Image::Occlusion`].
    ViewDepth,
    /// The same as distances.
    Distances,
    RawOcclusion,
    /// The upper 24 bits of a distance, and a byte that is 0 where nothing hides the sky.
    Occlusion,
    RawGround,
    /// In the low byte, how much of its light the ground loses.
    Ground,
}

impl Image {
    pub(crate) const ALL: [Self; 7] = [
        Self::ShadowMaps,
        Self::ViewDepth,
        Self::Distances,
        Self::RawOcclusion,
        Self::Occlusion,
        Self::RawGround,
        Self::Ground,
    ];

    /// The stage under which the time for its passes is counted.
    pub(crate) fn stage(self) -> &'static str {
        match self {
            Self::ShadowMaps => "shadow_depth",
            Self::ViewDepth => "view_depth",
            Self::Distances | Self::RawOcclusion | Self::Occlusion => "occlusion",
            Self::RawGround | Self::Ground => "ground",
        }
    }
}

/// What the passes made. An image that no pass writes is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Images([Arc<Vec<u32>>; Image::ALL.len()]);

impl Index<Image> for Images {
    type Output = Arc<Vec<u32>>;

    #[inline(always)]
    fn index(&self, image: Image) -> &Self::Output {
        &self.0[image as usize]
    }
}

impl IndexMut<Image> for Images {
    fn index_mut(&mut self, image: Image) -> &mut Self::Output {
        &mut self.0[image as usize]
    }
}

/// One step that fills an image, or a part of one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pass {
    pub work: Work,
    pub target: Image,
    /// The first word of the target that it writes.
    pub start: u32,
}

#[derive(Clone, Debug)]
pub(crate) enum Work {
    /// Rasterizes a frame of one sample, and keeps only the depth.
    Depth(Arc<Frame>),
    Filter(Arc<Filter>),
}

/// Works out each texel from another image, with exact arithmetic on every back end.
#[derive(Debug)]
pub(crate) struct Filter {
    pub kernel: Kernel,
    pub source: Image,
    /// Its `size` is that of the target.
    pub globals: Globals,
    /// Lists of one length, end to end: [`TAP_PERIOD`] for each of the kernel's column patterns.
    pub taps: Vec<Tap>,
}

/// The function of this name in `stages` or in the shaders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kernel {
    FindDistances,
    FindHorizons,
    LightGround,
    Smooth,
}

/// A place that a filter reads, relative to the texel that it works out.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct Tap {
    pub offset: [i32; 2],
    /// The squared length of the offset, and one over its length.
    pub squared: f32,
    pub inverse: f32,
}

impl Pass {
    pub(crate) fn size(&self) -> [u32; 2] {
        match &self.work {
            Work::Depth(frame) => frame.globals.size,
            Work::Filter(filter) => filter.globals.size,
        }
    }

    /// The words of the target that it writes.
    pub(crate) fn words(&self) -> std::ops::Range<usize> {
        let ([width, height], start) = (self.size(), self.start as usize);
        start..start + width as usize * height as usize
    }
}

impl Kernel {
    /// After how many columns its taps repeat.
    pub(crate) fn column_patterns(self) -> u32 {
        if self == Self::FindHorizons { TAP_PERIOD } else { 1 }
    }
}

impl Filter {
    /// The taps for one texel of the target.
    #[inline(always)]
    pub(crate) fn taps_at(&self, [x, y]: [i32; 2]) -> &[Tap] {
        let columns = self.kernel.column_patterns();
        let count = self.taps.len() / (columns * TAP_PERIOD) as usize;
        let pattern = x as u32 % columns * TAP_PERIOD + y as u32 % TAP_PERIOD;
        &self.taps[pattern as usize * count..][..count]
    }
}

/// Equal work gives equal words. Meshes and textures are told apart by address.
impl PartialEq for Work {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Depth(a), Self::Depth(b)) => {
                bytes_of(&a.globals) == bytes_of(&b.globals)
                    && a.materials == b.materials
                    && a.textures.iter().map(Arc::as_ptr).eq(b.textures.iter().map(Arc::as_ptr))
                    && a.instances.len() == b.instances.len()
                    && a.instances.iter().zip(&b.instances).all(|(a, b)| is_same_instance(a, b))
            }
            (Self::Filter(a), Self::Filter(b)) => {
                (a.kernel, a.source, bytes_of(&a.globals), &a.taps)
                    == (b.kernel, b.source, bytes_of(&b.globals), &b.taps)
            }
            _ => false,
        }
    }
}

fn is_same_instance(a: &Instance, b: &Instance) -> bool {
    let in_place =
        Arc::ptr_eq(&a.mesh, &b.mesh) && bytes_of(&a.placement) == bytes_of(&b.placement);
    (a.shape, &a.draws) == (b.shape, &b.draws) && (in_place || a.draws.is_empty())
}

impl Frame {
    /// How many words of an image its passes write.
    pub(crate) fn words_in(&self, image: Image) -> usize {
        let passes = self.passes.iter().filter(|pass| pass.target == image);
        passes.map(|pass| pass.words().end).max().unwrap_or(0)
    }

    /// Its passes, without those whose results are still there from `last`, the passes of the frame
    /// before it.
    pub(crate) fn passes_after(&self, last: &[Pass]) -> Vec<&Pass> {
        let mut due: Vec<&Pass> = Vec::new();
        for pass in &self.passes {
            let source_is_new = matches!(&pass.work, Work::Filter(filter)
                if due.iter().any(|earlier| earlier.target == filter.source));
            if source_is_new || !last.contains(pass) {
                due.push(pass);
            }
        }
        due
    }

    /// A copy that is ready to be shaded.
    pub(crate) fn with_images(&self, images: Images) -> Self {
        Self { images, ..self.clone() }
    }
}

//! Compares the pictures of two back ends, and gives each pixel that differs a cause.

mod cause;
#[cfg(feature = "cli")]
pub(crate) mod check;
mod differences;
mod golden;
mod hardware;
pub(crate) mod history;
mod passes;
mod probe;
mod quirks;
mod retrace;
pub(crate) mod sheet;
#[cfg(all(test, feature = "gpu"))]
pub(crate) mod tests;
mod tolerance;
#[cfg(feature = "cli")]
pub(crate) mod versus;

pub use cause::Cause;
pub(crate) use cause::Verdict;
pub(crate) use differences::Differences;
pub(crate) use tolerance::Tolerance;

use crate::backend::Keep;
use crate::compose::{Plan, plan};
use crate::{Model, Picture, Renderer, Result, Scene};

/// Draws a scene with two renderers, and finds where and why their pictures differ.
///
/// Between [exact](crate::Backend::is_exact) back ends, any difference in colour, depth or
/// triangle is [unexplained](Cause::Unexplained). Against `Gpu`, a pixel is explained only if the
/// geometry and the materials at that pixel allow what each of the two drew there.
///
/// # Errors
/// If the scene is not valid for this model, or an adapter fails.
pub fn compare(
    model: &Model,
    scene: &Scene,
    first: &mut Renderer,
    second: &mut Renderer,
) -> Result<Comparison> {
    Comparison::of_plan(&plan(model, scene)?, [first, second])
}

/// Two pictures of one scene, and how they differ. Its `Display` form is a verdict in one line.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) labels: [String; 2],
    pictures: [Picture; 2],
    pub(crate) differences: Differences,
    tolerance: Tolerance,
    pub(crate) adapter: Option<String>,
}

impl Comparison {
    pub(crate) fn of_plan(plan: &Plan, [first, second]: [&mut Renderer; 2]) -> Result<Self> {
        let tolerance = Tolerance::between(first.backend(), second.backend())?;
        let pictures =
            [first.picture_of(plan, Keep::Everything)?, second.picture_of(plan, Keep::Everything)?];
        Ok(Self {
            labels: [first.backend().to_string(), second.backend().to_string()],
            differences: Differences::find(plan, pictures.each_ref(), tolerance),
            pictures,
            tolerance,
            adapter: first.adapter_name().or(second.adapter_name()),
        })
    }

    /// The two pictures, in the order in which they were given.
    pub fn pictures(&self) -> &[Picture; 2] {
        &self.pictures
    }

    /// How many pixels each picture has.
    pub fn pixels(&self) -> usize {
        self.differences.pixels()
    }

    /// How many pixels differ in colour, in the triangle they show, or in depth by more than is
    /// allowed.
    pub fn differing(&self) -> usize {
        self.differences.differing()
    }

    /// How many pixels differ without a cause. Anything but zero means a fault.
    pub fn unexplained(&self) -> usize {
        self.count(Cause::Unexplained)
    }

    /// In how many of the unexplained pixels each picture is outside what the geometry and the
    /// materials allow, in the order in which they were given. Both are zero against a golden image.
    pub fn outside_bounds(&self) -> [usize; 2] {
        self.differences.outside_bounds
    }

    /// How many texels of the shadow maps, the occlusion and the ground's light differ without a
    /// cause. Anything but zero means a fault, even if no pixel of this picture shows it.
    pub fn unexplained_texels(&self) -> usize {
        self.differences.unexplained_texels()
    }

    /// Whether every difference has a cause, in the picture and in the passes before it.
    pub fn is_explained(&self) -> bool {
        self.unexplained() + self.unexplained_texels() == 0
    }

    /// How many pixels differ for this cause.
    pub fn count(&self, cause: Cause) -> usize {
        self.differences.count(cause)
    }

    /// Why a pixel differs; `None` if it does not, or lies outside the picture.
    pub fn cause(&self, x: u32, y: u32) -> Option<Cause> {
        self.differences.cause([x, y])
    }

    /// The largest difference in any channel of any pixel, in 8-bit levels.
    pub fn max_channel_error(&self) -> u8 {
        self.differences.max_channel_error
    }

    /// The adapter's measured sub-pixel bits, if `Gpu` was compared with an exact back end.
    pub fn subpixel_bits(&self) -> Option<u32> {
        self.tolerance.quirks().map(|quirks| quirks.subpixel_bits)
    }

    /// The first picture in dim grey, with each differing pixel in the [colour](Cause::color) of
    /// its cause.
    pub fn difference(&self) -> Picture {
        self.differences.picture(&self.pictures[0])
    }

    /// Both pictures and their difference side by side, with labels, a legend and the verdict.
    pub fn sheet(&self) -> Picture {
        sheet::comparison(self)
    }
}

impl std::fmt::Display for Comparison {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let ([first, second], pixels) = (&self.labels, self.pixels());
        write!(formatter, "{first} and {second} ")?;
        match (self.differing(), self.unexplained()) {
            (0, _) => write!(formatter, "agree in all {pixels} pixels"),
            (differing, 0) => {
                write!(formatter, "differ in {differing} of {pixels} pixels, all explained")
            }
            (differing, unexplained) => write!(
                formatter,
                "differ in {differing} of {pixels} pixels, {unexplained} UNEXPLAINED"
            ),
        }?;
        if let texels @ 1.. = self.unexplained_texels() {
            write!(formatter, "; {texels} texels of their passes are UNEXPLAINED")?;
        }
        let blame = self.differences.blame([first, second]);
        blame.iter().try_for_each(|blame| write!(formatter, "; {blame}"))
    }
}

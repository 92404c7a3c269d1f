//! The four ways to draw a frame, behind one interface.

mod buffers;
#[cfg(feature = "gpu")]
mod compute;
mod cpu;
#[cfg(feature = "gpu")]
mod finisher;
#[cfg(feature = "gpu")]
mod gpu;
#[cfg(feature = "gpu")]
mod hosted;
#[cfg(feature = "gpu")]
mod own_device;
pub(crate) mod reference;
mod renderer;
#[cfg(all(test, feature = "gpu"))]
mod tests;
#[cfg(feature = "gpu")]
mod to_texture;
pub(crate) mod visibility;
#[cfg(feature = "gpu")]
pub(crate) mod wgsl;
mod windows;

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, Instant};

pub use buffers::Buffers;
#[cfg(feature = "viewer")]
pub(crate) use finisher::picture_texture;
pub use renderer::Renderer;

#[cfg(feature = "gpu")]
use self::wgsl::target::Target;
use crate::canvas::Canvas;
use crate::frame::Frame;
use crate::{Error, Result};

/// A way to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Scalar Rust, one triangle after another. It defines the right picture.
    Reference,
    /// Tiles, threads and SIMD. The same bytes as `Reference`, and needs no driver.
    Cpu,
    /// WGSL compute shaders for every stage. The same bytes as `Reference`.
    Compute,
    /// The adapter's own rasterizer. Differs where hardware may.
    Gpu,
}

impl Backend {
    /// Every back end.
    pub const ALL: &[Self] = &[Self::Reference, Self::Cpu, Self::Compute, Self::Gpu];

    /// The name that `--backend` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reference => "reference",
            Self::Cpu => "cpu",
            Self::Compute => "compute",
            Self::Gpu => "gpu",
        }
    }

    /// Whether it promises the same bytes as `Reference`.
    pub fn is_exact(self) -> bool {
        self != Self::Gpu
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|backend| backend.name() == name).ok_or_else(|| {
            Error::Invalid(format!(
                "no back end is called {name:?}; use reference, cpu, compute or gpu"
            ))
        })
    }
}

/// How much of a drawn frame the caller wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keep {
    /// Only the depth, which stays on the adapter.
    #[cfg(feature = "gpu")]
    Depth,
    Color,
    /// Colour, and each sample's depth and id.
    Everything,
}

/// The time spent in each stage of drawing, in the order in which they began.
pub(crate) type StageTimes = Vec<(&'static str, Duration)>;

struct Stopwatch {
    since: Instant,
    times: StageTimes,
    /// The time of each frame by the adapter's own clock, where that gave one.
    #[cfg_attr(not(feature = "gpu"), allow(dead_code))]
    gpu_times: Vec<Option<Duration>>,
}

impl Stopwatch {
    fn start() -> Self {
        Self { since: Instant::now(), times: Vec::new(), gpu_times: Vec::new() }
    }

    /// Adds the time since the last lap to a stage.
    fn lap(&mut self, stage: &'static str) {
        let before = std::mem::replace(&mut self.since, Instant::now());
        self.add(stage, self.since - before);
    }

    fn add(&mut self, stage: &'static str, time: Duration) {
        match self.times.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, total)) => *total += time,
            None => self.times.push((stage, time)),
        }
    }

    /// A lap of which some time belongs to another stage.
    #[cfg(feature = "gpu")]
    fn lap_apart(&mut self, stage: &'static str, (other, time): (&'static str, Duration)) {
        self.since += time;
        self.lap(stage);
        self.add(other, time);
    }
}

/// What a back end does. The canvas already has the frame's size, and room for details if wanted.
trait Rasterizer: Send {
    fn draw(&mut self, frame: &Frame, canvas: &mut Canvas, watch: &mut Stopwatch) -> Result<()>;
}

/// A back end that runs on an adapter, and so can leave its picture there.
#[cfg(feature = "gpu")]
trait AdapterRasterizer: Send {
    fn workspace(&mut self) -> &mut wgsl::workspace::Workspace;
    fn draw_frame(&mut self, frame: &Frame, target: Target, watch: &mut Stopwatch) -> Result<()>;
}

#[cfg(feature = "gpu")]
impl<T: AdapterRasterizer + ?Sized> Rasterizer for T {
    fn draw(&mut self, frame: &Frame, canvas: &mut Canvas, watch: &mut Stopwatch) -> Result<()> {
        self.draw_frame(frame, Target::Memory(canvas), watch)
    }
}

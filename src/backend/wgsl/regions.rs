//! The loop that draws a frame region by region.
//!
//! A frame is one region unless its samples would not fit a binding, and regions share a submission.
//! No count is read while they are drawn. If a list turns out to have been too short, it grows and
//! the region is drawn again; if it cannot grow, the region is halved; if a tile was too crowded,
//! the jobs get smaller. So nothing is ever dropped. The next frame starts from what worked.

use bytemuck::Zeroable;

use super::constants::{BIND_STATUS, MAX_GROUPS};
use super::job::Region;
use super::meshes::CHUNK_PRIMITIVES;
use super::recorder::{Instruments, Recorder};
use super::split::{Likeness, Needs, Portion, Split, too_deep};
use super::table::ENTRY_BYTES;
use super::target::Target;
use super::workspace::{Status, Workspace, pixel_bytes};
use crate::Result;
use crate::backend::Stopwatch;
use crate::device::Gpu;
use crate::frame::Frame;

const STATUS_BYTES: u64 = size_of::<Status>() as u64;
/// The most that is read back at once, unless a single region needs more.
const MOST_READ_BACK: u64 = 128 << 20;

impl Workspace {
    /// Draws a frame. `record` records the work for one region, which must leave its pixels in the
    /// buffer `BIND_PIXELS`, and any details in `BIND_DEPTHS` and `BIND_IDS`.
    pub(in crate::backend) fn draw(
        &mut self,
        gpu: &Gpu,
        frame: &Frame,
        needs: Needs,
        mut target: Target,
        watch: &mut Stopwatch,
        mut record: impl FnMut(&Self, Portion, &mut Recorder) -> Result<()>,
    ) -> Result<()> {
        let (size, samples) = (frame.globals.size, frame.globals.samples);
        let primitives = frame.drawn_primitives();
        let mut instruments = self.instruments.take().unwrap_or_else(|| Instruments::new(gpu));
        let mut recorder = Recorder::new(gpu, &mut instruments, primitives, self.budget);
        let mut split =
            self.recall(Likeness { size, samples, needs, magnitude: primitives.checked_ilog2() })?;
        let mut pending = std::mem::take(&mut split.portions);
        let (planned, mut nodes) = (pending.len(), 0);
        self.grow(gpu, Status::zeroed());
        while !pending.is_empty() {
            let (round, total) = take_round(&mut pending, &target);
            let read_back = self.read_back(gpu, total);
            for &(portion, at) in &round {
                let region = portion.region;
                self.prepare(gpu, recorder.encoder(), region, samples, needs);
                record(self, portion, &mut recorder)?;
                if let Target::Depth(pass) = target {
                    self.record_pass(gpu, &mut recorder, pass, region)?;
                }
                let (encoder, status) = (recorder.encoder(), self.buffer(BIND_STATUS));
                encoder.copy_buffer_to_buffer(status, 0, &read_back, at, STATUS_BYTES);
                target.fetch(self, region, encoder, &read_back, at + STATUS_BYTES);
            }
            recorder.run()?;
            watch.lap_apart("record", ("shaders", std::mem::take(&mut recorder.waited)));
            let statuses: Vec<Status> = gpu.map(&read_back, total, |bytes| {
                let receive = |&(Portion { region, .. }, at): &(Portion, u64)| {
                    let (status, rest) = bytes[at as usize..].split_at(STATUS_BYTES as usize);
                    target.receive(region, &rest[..target.read_back_bytes(region) as usize]);
                    bytemuck::pod_read_unaligned(status)
                };
                round.iter().map(receive).collect()
            })?;
            watch.lap("read_back");
            for ((portion, _), status) in round.into_iter().zip(statuses) {
                let again = self.remedy(gpu, portion, status)?;
                if again.is_empty() {
                    split.portions.push(portion);
                    nodes += u64::from(status.nodes_used);
                }
                pending.extend(again);
            }
        }
        watch.gpu_times.push(recorder.gpu_time);
        self.instruments = Some(instruments);
        if split.portions.len() > planned {
            split.nodes = nodes;
        }
        self.remember(split, nodes);
        self.end_frame();
        Ok(())
    }

    /// What must be drawn in place of a portion that ended with `status`; nothing if all went well.
    fn remedy(&mut self, gpu: &Gpu, portion: Portion, status: Status) -> Result<Vec<Portion>> {
        if status.crowded != 0 && portion.span > 1 {
            self.grow(gpu, status);
            Ok(vec![Portion { span: portion.span.div_ceil(8), ..portion }])
        } else if status.triangles_wanted | status.items_wanted | status.nodes_wanted != 0 {
            Ok(if self.grow(gpu, status) { vec![portion] } else { portion.halves()?.to_vec() })
        } else if status.crowded | status.cut_short != 0 {
            Err(too_deep())
        } else {
            Ok(Vec::new())
        }
    }

    /// How the last such frame was split; or else the fewest regions whose samples fit.
    fn recall(&mut self, of: Likeness) -> Result<Split> {
        if let Some(place) = self.splits.iter().position(|split| split.of == of) {
            return Ok(self.splits.remove(place));
        }
        let bytes_per_sample = match of.needs {
            Needs { colors: true, .. } => ENTRY_BYTES,
            Needs { depths_and_ids: true, .. } => 8,
            Needs { layers: true, .. } => 4,
            _ => 0,
        };
        let fits = |region: Region| {
            let sample_bytes = region.pixels() * u64::from(of.samples) * bytes_per_sample;
            sample_bytes.max(pixel_bytes(region)) <= self.limit
                && region.groups().iter().product::<u32>() <= MAX_GROUPS
        };
        let region = Region { origin: [0, 0], size: of.size };
        let (mut untried, mut portions) =
            (vec![Portion { region, span: CHUNK_PRIMITIVES }], vec![]);
        while let Some(portion) = untried.pop() {
            if fits(portion.region) {
                portions.push(portion);
            } else {
                untried.extend(portion.halves()?);
            }
        }
        Ok(Split { of, portions, nodes: 0, lighter_frames: 0 })
    }

    /// `nodes` is how many see-through fragments the frame had.
    fn remember(&mut self, mut split: Split, nodes: u64) {
        split.lighter_frames = if 2 * nodes < split.nodes { split.lighter_frames + 1 } else { 0 };
        if split.lighter_frames < Split::PATIENCE {
            self.splits.insert(0, split);
            self.splits.truncate(Split::KEPT);
        }
    }
}

/// Takes the portions that can be read back together. Returns them with their places in the
/// read-back buffer, and how long that must be.
fn take_round(pending: &mut Vec<Portion>, target: &Target) -> (Vec<(Portion, u64)>, u64) {
    let (mut round, mut total) = (Vec::new(), 0);
    let bytes = |portion: &Portion| STATUS_BYTES + target.read_back_bytes(portion.region);
    while let Some(portion) =
        pending.pop_if(|portion| total == 0 || total + bytes(portion) <= MOST_READ_BACK)
    {
        round.push((portion, total));
        total += bytes(&portion);
    }
    // Keeps the order, so that a region gets the same uniform buffers in every frame.
    round.reverse();
    (round, total)
}

//! Records a frame's passes, and submits them in portions that are timed and proved.

use std::time::{Duration, Instant};

use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages as Usage;

use super::pace::Pace;
use super::proof::{Proof, Prover};
use crate::Result;
use crate::device::Gpu;

/// What is read back after each submission.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Receipt {
    proof: Proof,
    /// The adapter's clock at the start of the first pass and at the end of the last.
    ticks: [u64; 2],
}

/// The most passes in one submission. On Metal, wgpu loses the device once 4,096 command buffers are
/// made and not yet submitted. It makes two for each pass, one for each run of copies between passes,
/// and a few for the submission. Each is waited for, so this leaves most to whoever shares the device.
const MOST_PASSES: u32 = 256;

const PROOF_BYTES: u64 = size_of::<Proof>() as u64;
const TICKS_BYTES: u64 = size_of::<[u64; 2]>() as u64;

/// What a [`Recorder`] keeps from one frame to the next.
pub(super) struct Instruments {
    prover: Prover,
    pace: Pace,
    /// Two timestamp queries and the buffer that they resolve to, if the adapter has such queries.
    clock: Option<(wgpu::QuerySet, wgpu::Buffer)>,
    receipt: wgpu::Buffer,
}

impl Instruments {
    pub(super) fn new(gpu: &Gpu) -> Self {
        let clock = gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| {
            let queries = gpu.device.create_query_set(&wgpu::QuerySetDescriptor {
                label: Some("clock"),
                ty: wgpu::QueryType::Timestamp,
                count: 2,
            });
            (queries, gpu.buffer("clock", TICKS_BYTES, Usage::QUERY_RESOLVE | Usage::COPY_SRC))
        });
        let receipt =
            gpu.buffer("receipt", size_of::<Receipt>() as u64, Usage::MAP_READ | Usage::COPY_DST);
        Self { prover: Prover::new(gpu), pace: Pace::default(), clock, receipt }
    }
}

/// Takes all the work of one frame.
pub(in crate::backend) struct Recorder<'a> {
    gpu: &'a Gpu,
    instruments: &'a mut Instruments,
    encoder: wgpu::CommandEncoder,
    /// How many the work in `encoder` draws.
    primitives: u64,
    /// How long the submissions so far were waited for, and how long they took by the adapter's
    /// own clock.
    pub(super) waited: Duration,
    pub(super) gpu_time: Option<Duration>,
}

impl<'a> Recorder<'a> {
    /// For a frame that draws so many `primitives`.
    pub(super) fn new(
        gpu: &'a Gpu,
        instruments: &'a mut Instruments,
        primitives: u64,
        budget: Option<Duration>,
    ) -> Self {
        instruments.pace.begin_frame(primitives, budget);
        let (waited, gpu_time) = (Duration::ZERO, Some(Duration::ZERO));
        Self { gpu, instruments, encoder: gpu.encoder(), primitives: 0, waited, gpu_time }
    }

    /// For copying and clearing. A pass that is begun on it is neither timed nor proved.
    pub(in crate::backend) fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        &mut self.encoder
    }

    /// The most primitives that one pass should draw.
    pub(in crate::backend) fn allowance(&self) -> u32 {
        self.instruments.pace.allowance()
    }

    /// Runs what is recorded, unless another pass of so many primitives can go with it.
    fn make_room(&mut self, primitives: u32) -> Result<()> {
        let together = self.primitives + u64::from(primitives);
        let is_slow = self.primitives > 0 && together > self.allowance().into();
        if is_slow || self.instruments.prover.expected.passes >= MOST_PASSES {
            self.run()?;
        }
        self.primitives += u64::from(primitives);
        Ok(())
    }

    /// Records a pass that draws so many `primitives`. A submission may end before it.
    pub(in crate::backend) fn compute_pass(
        &mut self,
        label: &str,
        primitives: u32,
        record: impl FnOnce(&mut wgpu::ComputePass),
    ) -> Result<()> {
        self.make_room(primitives)?;
        self.add_compute_pass(label, record);
        Ok(())
    }

    fn add_compute_pass(&mut self, label: &str, record: impl FnOnce(&mut wgpu::ComputePass)) {
        let Instruments { prover, clock, .. } = &mut *self.instruments;
        let timestamp_writes =
            clock.as_ref().map(|(query_set, _)| wgpu::ComputePassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: (prover.expected.passes == 0).then_some(0),
                end_of_pass_write_index: Some(1),
            });
        let descriptor = wgpu::ComputePassDescriptor { label: Some(label), timestamp_writes };
        let mut pass = self.encoder.begin_compute_pass(&descriptor);
        #[cfg(test)]
        if crate::device::planted::kills_pass() {
            prover.expected.passes += 1;
            return;
        }
        record(&mut pass);
        prover.end_compute_pass(self.gpu, &mut pass);
    }

    /// As [`compute_pass`](Self::compute_pass).
    pub(in crate::backend) fn render_pass(
        &mut self,
        descriptor: wgpu::RenderPassDescriptor,
        primitives: u32,
        record: impl FnOnce(&mut wgpu::RenderPass),
    ) -> Result<()> {
        self.make_room(primitives)?;
        // A GPU that draws tile by tile may note a render pass's start only at its last tile.
        if self.instruments.clock.is_some() && self.instruments.prover.expected.passes == 0 {
            self.add_compute_pass("start of the clock", |_| {});
        }
        let Instruments { prover, clock, .. } = &mut *self.instruments;
        let timestamp_writes =
            clock.as_ref().map(|(query_set, _)| wgpu::RenderPassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: (prover.expected.passes == 0).then_some(0),
                end_of_pass_write_index: Some(1),
            });
        let descriptor = wgpu::RenderPassDescriptor { timestamp_writes, ..descriptor };
        let mut pass = self.encoder.begin_render_pass(&descriptor);
        #[cfg(test)]
        if crate::device::planted::kills_pass() {
            prover.expected.passes += 1;
            return Ok(());
        }
        record(&mut pass);
        prover.end_render_pass(self.gpu, &descriptor, &mut pass);
        Ok(())
    }

    /// Submits what is recorded, and waits until the adapter has proved that it did all of it.
    pub(super) fn run(&mut self) -> Result<()> {
        let (gpu, began) = (self.gpu, Instant::now());
        let Instruments { prover, pace, clock, receipt } = &mut *self.instruments;
        let mut encoder = std::mem::replace(&mut self.encoder, gpu.encoder());
        let expected = prover.challenge(gpu);
        let clock = clock.as_ref().filter(|_| expected.passes > 0);
        if let Some((queries, ticks)) = clock {
            encoder.resolve_query_set(queries, 0..2, ticks, 0);
            encoder.copy_buffer_to_buffer(ticks, 0, receipt, PROOF_BYTES, TICKS_BYTES);
        }
        encoder.copy_buffer_to_buffer(&prover.buffer, 0, receipt, 0, PROOF_BYTES);
        gpu.submit(encoder)?;
        let Receipt { proof, ticks: [start, end] } =
            gpu.map(receipt, receipt.size(), bytemuck::pod_read_unaligned)?;
        if proof != expected {
            return Err(gpu.unfinished());
        }
        let waited = began.elapsed();
        // Drivers give zeros or a clock that ran backward when they have no time to give.
        let nanoseconds =
            end.wrapping_sub(start) as f64 * f64::from(gpu.queue.get_timestamp_period());
        let gpu_time = Some(Duration::from_nanos(nanoseconds as u64))
            .filter(|time| clock.is_some() && !time.is_zero() && *time <= waited);
        pace.measure(std::mem::take(&mut self.primitives), gpu_time.unwrap_or(waited));
        self.waited += waited;
        self.gpu_time = self.gpu_time.zip(gpu_time).map(|(before, now)| before + now);
        Ok(())
    }
}

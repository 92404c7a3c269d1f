//! The adapter that runs the shaders: finding it, catching its faults and reading from it.

pub(crate) mod adapters;
#[cfg(test)]
pub(crate) mod planted;
mod shared;
mod tally;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, Weak, mpsc};
use std::time::Duration;

pub(crate) use tally::Tally;

use crate::threads::lock;
use crate::{Error, Result};

const HOW_TO_GET_ONE: &str = "Use the cpu back end, which needs none, or install a Vulkan, Metal, \
    DirectX 12 or OpenGL driver. Without a GPU, Debian's libvulkan1 and mesa-vulkan-drivers will do";

/// An eighth of the two seconds after which Windows resets a GPU.
const WATCHDOG_BUDGET: Duration = Duration::from_millis(250);

/// By default, wgpu panics at a fault that no scope catches. Such a fault tends to repeat with every
/// frame.
pub(crate) fn log_first_fault(device: &wgpu::Device) {
    let first = std::sync::Once::new();
    device.on_uncaptured_error(Arc::new(move |fault| first.call_once(|| log::error!("{fault}"))));
}

/// An adapter and its device.
pub(crate) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// The longest that one submission should take. A software adapter has no watchdog.
    pub submission_budget: Option<Duration>,
    info: wgpu::AdapterInfo,
    /// Why the device was lost, once it has been.
    lost: Arc<Mutex<Option<String>>>,
    /// Held while work is recorded and awaited. OpenGL has one context for the whole device, and
    /// wgpu gives up on a thread that has waited for it too long.
    turn: Mutex<()>,
    last_submission: Mutex<Option<wgpu::SubmissionIndex>>,
    borrowers: Mutex<Vec<Weak<dyn shared::Borrower>>>,
}

impl Gpu {
    fn open() -> Result<Self> {
        #[cfg(test)]
        if planted::REMOVED.with_borrow(|removed| removed.strong_count() > 0) {
            return Err(Error::NoAdapter("the removed device is still held".into()));
        }
        let adapters = adapters::ranked(&adapters::headless_instance());
        Self::open_on(&adapters[adapters::preferred(&adapters)?], || {})
    }

    /// `on_loss` is called, on any thread, when the device is lost.
    pub(crate) fn open_on(
        adapter: &wgpu::Adapter,
        on_loss: impl Fn() + Send + 'static,
    ) -> Result<Self> {
        let info = adapter.get_info();
        let unfit = |cause: String| {
            Error::NoAdapter(format!(
                "the adapter {} cannot run the shaders: {cause}. {HOW_TO_GET_ONE}",
                info.name
            ))
        };
        let abilities = adapter.get_downlevel_capabilities().flags;
        if !abilities.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS) {
            return Err(unfit("it has no compute shaders".into()));
        }
        let limits = wgpu::Limits::default().or_worse_values_from(&adapter.limits());
        let request = adapter.request_device(&wgpu::DeviceDescriptor {
            label: Some("rasterscope"),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: limits.using_resolution(adapter.limits()),
            ..Default::default()
        });
        let (device, queue) = pollster::block_on(request).map_err(|it| unfit(it.to_string()))?;
        let gpu = Self::on(device, queue, info);
        let report = Arc::clone(&gpu.lost);
        gpu.device.set_device_lost_callback(move |_, cause| {
            *lock(&report) = Some(cause);
            on_loss();
        });
        log_first_fault(&gpu.device);
        Ok(gpu)
    }

    /// Takes a device as it is, and sets none of its handlers.
    pub(crate) fn on(device: wgpu::Device, queue: wgpu::Queue, info: wgpu::AdapterInfo) -> Self {
        Self {
            submission_budget: (info.device_type != wgpu::DeviceType::Cpu)
                .then_some(WATCHDOG_BUDGET),
            device,
            queue,
            info,
            lost: Arc::default(),
            turn: Mutex::default(),
            last_submission: Mutex::default(),
            borrowers: Mutex::default(),
        }
    }

    /// The adapter's name, and the API through which it is driven.
    pub(crate) fn name(&self) -> String {
        adapters::name_of(&self.info)
    }

    /// wgpu cannot read a multisampled texture on OpenGL. There, each of a pixel's samples is drawn
    /// in a pass of its own, into one layer of an array, with the geometry shifted to suit.
    pub(crate) fn draws_samples_apart(&self) -> bool {
        self.info.backend == wgpu::Backend::Gl
    }

    /// The error for work that was reported as finished, but left no proof of it.
    pub(crate) fn unfinished(&self) -> Error {
        Error::Gpu(format!(
            "the adapter {} did not finish its work, which the system may have stopped for taking \
             too long; try a smaller size, or the cpu back end",
            self.name()
        ))
    }

    /// The error for a texture of this device, now that the back ends use another.
    pub(crate) fn replaced(&self) -> Error {
        Error::Gpu(format!("the device on the adapter {} has been replaced", self.name()))
    }

    /// While the guard lives, no back end submits. A surface cannot be configured or dropped otherwise.
    #[cfg(feature = "viewer")]
    pub(crate) fn hold_submissions(&self) -> impl Sized {
        lock(&self.last_submission)
    }

    fn ensure_alive(&self) -> Result<()> {
        match &*lock(&self.lost) {
            Some(cause) => {
                Err(Error::Gpu(format!("the adapter {} was lost: {cause}", self.name())))
            }
            None => Ok(()),
        }
    }

    /// Runs `work` with the device to itself, and turns what wgpu objects to meanwhile into an
    /// error. Calls must not nest.
    pub(crate) fn checked<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let _turn = lock(&self.turn);
        self.ensure_alive()?;
        let scopes =
            [Validation, Internal, OutOfMemory].map(|kind| self.device.push_error_scope(kind));
        let result = work();
        let faults: Vec<_> =
            scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
        self.ensure_alive()?;
        faults.first().map_or(result, |fault| Err(self.failure(fault)))
    }

    /// A buffer of zeros.
    pub(crate) fn buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let label = Some(label);
        Tally::add(|tally| tally.buffers += 1);
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// A buffer that holds `contents`, which must be a whole number of words.
    pub(crate) fn buffer_with(
        &self,
        label: &str,
        contents: &[u8],
        usage: wgpu::BufferUsages,
    ) -> wgpu::Buffer {
        let buffer =
            self.buffer(label, contents.len() as u64, usage | wgpu::BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, contents);
        buffer
    }

    pub(crate) fn texture(&self, descriptor: &wgpu::TextureDescriptor) -> wgpu::Texture {
        Tally::add(|tally| tally.textures += 1);
        self.device.create_texture(descriptor)
    }

    pub(crate) fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    pub(crate) fn module(&self, label: &str, source: &str) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        self.device
            .create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
    }

    /// A compute pipeline. Without a layout, it has what the entry point uses.
    pub(crate) fn kernel(
        &self,
        module: &wgpu::ShaderModule,
        entry_point: &str,
        layout: Option<&wgpu::PipelineLayout>,
        constants: &[(&str, f64)],
    ) -> wgpu::ComputePipeline {
        self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(entry_point),
            layout,
            module,
            entry_point: Some(entry_point),
            // Kernels write their workgroup memory before they read it, and clearing it is slow.
            compilation_options: wgpu::PipelineCompilationOptions {
                constants,
                zero_initialize_workgroup_memory: false,
            },
            cache: None,
        })
    }

    /// Fails at once if the work is refused, as it is when a buffer could not be made. What the work
    /// was to write would otherwise be read with its old contents.
    pub(crate) fn submit(&self, encoder: wgpu::CommandEncoder) -> Result<()> {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        #[cfg(test)]
        let encoder = if planted::IGNORES_SUBMISSIONS.get() { self.encoder() } else { encoder };
        let commands = encoder.finish();
        lock(&self.last_submission).replace(self.queue.submit([commands]));
        Tally::add(|tally| tally.submissions += 1);
        #[cfg(test)]
        planted::note_submission();
        pollster::block_on(scope.pop()).map_or(Ok(()), |fault| Err(self.failure(&fault)))
    }

    fn failure(&self, fault: &wgpu::Error) -> Error {
        Error::Gpu(match fault {
            wgpu::Error::OutOfMemory { .. } => format!(
                "the adapter {} ran out of memory; try a smaller size, or the cpu back end",
                self.name()
            ),
            _ => format!("the adapter {} failed: {fault}", self.name()),
        })
    }

    /// Waits for the last [submission](Self::submit), and hands over the first `size` bytes of a mappable buffer.
    pub(crate) fn map<T>(
        &self,
        buffer: &wgpu::Buffer,
        size: u64,
        take: impl FnOnce(&[u8]) -> T,
    ) -> Result<T> {
        let failed = |cause: &dyn std::fmt::Display| {
            Error::Gpu(format!("cannot read from the adapter {}: {cause}", self.name()))
        };
        let (sender, receiver) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, ..size, move |outcome| drop(sender.send(outcome)));
        let submission_index = lock(&self.last_submission).clone();
        let until = wgpu::PollType::Wait { submission_index, timeout: None };
        // wgpu panics if the device is lost while it waits.
        let wait = AssertUnwindSafe(|| self.device.poll(until));
        let polled = catch_unwind(wait).map_err(|_| failed(&"the device was lost"))?;
        polled.map_err(|cause| failed(&cause))?;
        receiver.recv().map_err(|cause| failed(&cause))?.map_err(|cause| failed(&cause))?;
        let result = take(&buffer.get_mapped_range(..size).map_err(|cause| failed(&cause))?);
        buffer.unmap();
        Ok(result)
    }

    /// Submits `encoder`, waits, and returns all of `buffer`, which must allow `COPY_SRC`.
    pub(crate) fn submit_and_read<T: bytemuck::Pod>(
        &self,
        mut encoder: wgpu::CommandEncoder,
        buffer: &wgpu::Buffer,
    ) -> Result<Vec<T>> {
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        // A mark after the contents shows that the submission was not ignored.
        let (size, mark) = (buffer.size(), [1; 4]);
        let staging = self.buffer("read-back", size + 4, usage);
        encoder.copy_buffer_to_buffer(buffer, 0, &staging, 0, size);
        let source = self.buffer_with("mark", &mark, wgpu::BufferUsages::COPY_SRC);
        encoder.copy_buffer_to_buffer(&source, 0, &staging, size, 4);
        self.submit(encoder)?;
        let read = |bytes: &[u8]| bytes.strip_suffix(&mark).map(bytemuck::pod_collect_to_vec);
        self.map(&staging, size + 4, read)?.ok_or_else(|| self.unfinished())
    }
}

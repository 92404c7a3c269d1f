//! A back end on an adapter, which starts afresh after that has failed or been replaced.

use std::sync::{Arc, Mutex};

use super::compute::Compute;
use super::gpu::Hardware;
use super::{AdapterRasterizer, Backend};
use crate::device::Gpu;
use crate::threads::lock;
use crate::{Error, Result};

/// All that a back end holds of a device.
pub(super) struct Running {
    pub gpu: Arc<Gpu>,
    pub rasterizer: Box<dyn AdapterRasterizer>,
    pub finisher: super::finisher::Finisher,
}

impl Running {
    /// Any device will do that has WebGPU's default limits.
    fn on(gpu: Arc<Gpu>, backend: Backend) -> Result<Self> {
        let rasterizer: Box<dyn AdapterRasterizer> = match backend {
            Backend::Compute => Box::new(Compute::new(Arc::clone(&gpu))),
            _ => Box::new(Hardware::new(Arc::clone(&gpu))?),
        };
        Ok(Self { gpu, rasterizer, finisher: Default::default() })
    }
}

pub(super) struct Hosted {
    backend: Backend,
    /// The caller's device, in place of the process's own.
    pub given: Option<Arc<Gpu>>,
    /// The device empties this when it must be let go.
    running: Arc<Mutex<Option<Running>>>,
    pub adapter_name: String,
}

impl Hosted {
    pub(super) fn on(backend: Backend, given: Option<Arc<Gpu>>) -> Result<Self> {
        let mut hosted =
            Self { backend, given, running: Arc::default(), adapter_name: String::new() };
        hosted.run(|_| Ok(()))?;
        Ok(hosted)
    }

    /// Does `work` on the device.
    pub(super) fn run<T>(&mut self, work: impl FnOnce(&mut Running) -> Result<T>) -> Result<T> {
        let gpu = self.given.clone().map_or_else(Gpu::shared, Ok)?;
        let mut held = lock(&self.running);
        let mut running = match held.take().filter(|running| Arc::ptr_eq(&running.gpu, &gpu)) {
            Some(running) => running,
            None => {
                self.adapter_name = gpu.name();
                gpu.lend_to(&self.running);
                Running::on(gpu, self.backend)?
            }
        };
        let outcome = work(&mut running);
        // A failure can leave unusable buffers or a lost device behind.
        if !matches!(outcome, Err(Error::Gpu(_))) {
            *held = Some(running);
        }
        outcome
    }
}

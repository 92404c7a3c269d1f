//! What the drawing threads and the screen have in common: a device, and the textures on it that
//! the one draws into and the other shows.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, Weak};

use crate::Result;
use crate::backend::picture_texture;
use crate::device::Gpu;
use crate::threads::lock;

/// The device takes the texture away when it is lost.
type LentView = Mutex<Option<wgpu::TextureView>>;

/// A texture that holds a picture. A mesh shows it by having `TextureId::User(name)`.
pub(in crate::viewer) struct SharedTexture {
    pub name: u64,
    pub size: [u32; 2],
    view: Arc<LentView>,
}

#[derive(Default)]
struct Connection {
    gpu: Weak<Gpu>,
    connections: u64,
    textures: HashMap<u64, Weak<LentView>>,
    names_given: u64,
}

#[derive(Default)]
pub(in crate::viewer) struct SharedDevice(Mutex<Connection>);

impl SharedDevice {
    /// The screen has a new device. Without `gpu`, the back ends cannot use it.
    pub fn connect(&self, gpu: Option<&Arc<Gpu>>) {
        let mut connection = lock(&self.0);
        connection.gpu = gpu.map_or_else(Weak::new, Arc::downgrade);
        connection.connections += 1;
        connection.textures.clear();
    }

    /// How many devices the screen has had.
    pub(super) fn connections(&self) -> u64 {
        lock(&self.0).connections
    }

    /// The screen's device, if it is also the one that the back ends use.
    pub(super) fn gpu(&self) -> Option<Arc<Gpu>> {
        let screens = lock(&self.0).gpu.clone();
        Gpu::shared().ok().filter(|gpu| Arc::as_ptr(gpu) == screens.as_ptr())
    }

    /// The texture of this name, as long as the screen's device has it.
    pub fn view(&self, name: u64) -> Option<wgpu::TextureView> {
        let lent = lock(&self.0).textures.get(&name)?.upgrade()?;
        lock(&lent).clone()
    }

    pub(super) fn texture(&self, gpu: &Arc<Gpu>, size: [u32; 2]) -> Result<SharedTexture> {
        let view = Arc::new(Mutex::new(Some(gpu.checked(|| Ok(picture_texture(gpu, size)))?)));
        gpu.lend_to(&view);
        let mut connection = lock(&self.0);
        connection.textures.retain(|_, lent| lent.strong_count() > 0);
        connection.names_given += 1;
        let name = connection.names_given;
        if connection.gpu.as_ptr() == Arc::as_ptr(gpu) {
            connection.textures.insert(name, Arc::downgrade(&view));
        }
        Ok(SharedTexture { name, size, view })
    }
}

impl SharedTexture {
    pub(super) fn view(&self) -> Option<wgpu::TextureView> {
        lock(&self.view).clone()
    }
}

//! Keeps buffers, tables and bind groups from one frame to the next, so that a frame like the one
//! before it creates none.

use std::collections::HashMap;

use rustc_hash::FxHashMap;
use wgpu::BindingResource;

use super::bind_group;
use crate::device::{Gpu, Tally};

/// A buffer or a table that the host fills.
pub(in crate::backend) trait Storage: Clone {
    fn capacity(&self) -> u64;
    /// Writes `contents` at its start.
    fn fill(&self, gpu: &Gpu, contents: &[u8]);
}

impl Storage for wgpu::Buffer {
    fn capacity(&self) -> u64 {
        self.size()
    }

    fn fill(&self, gpu: &Gpu, contents: &[u8]) {
        gpu.queue.write_buffer(self, 0, contents);
    }
}

/// Storage up to this size is made with room to spare, and worth keeping when it falls free.
const SMALL: u64 = 4 << 20;
/// Up to this size, several are made at once.
const TINY: u64 = 256 << 10;

/// The size to make storage that must hold `bytes` now, and perhaps a little more later.
fn with_room(bytes: u64) -> u64 {
    if bytes <= SMALL / 2 { (2 * bytes).next_power_of_two().max(64 << 10) } else { bytes }
}

/// Some storage, and what it holds.
type Filled<S> = (S, Vec<u8>);

/// What each frame uploads anew. The same calls in the next frame get the same storage, and
/// contents that have not changed are not sent again.
pub(super) struct Uploads<S> {
    /// By label: how many this frame has used, and all that there are, with their contents.
    slots: HashMap<&'static str, (usize, Vec<Filled<S>>)>,
}

impl<S> Default for Uploads<S> {
    fn default() -> Self {
        Self { slots: HashMap::new() }
    }
}

impl<S: Storage> Uploads<S> {
    pub(super) fn upload(
        &mut self,
        gpu: &Gpu,
        label: &'static str,
        contents: &[u8],
        make: impl FnOnce(u64) -> S,
    ) -> S {
        let (used, slots) = self.slots.entry(label).or_default();
        let bytes = contents.len() as u64;
        match slots.get_mut(*used) {
            Some((storage, _)) if storage.capacity() >= bytes => {}
            Some(slot) => *slot = (make(with_room(bytes)), Vec::new()),
            None => slots.push((make(with_room(bytes)), Vec::new())),
        }
        let (storage, held) = &mut slots[*used];
        if held != contents {
            storage.fill(gpu, contents);
            contents.clone_into(held);
        }
        *used += 1;
        storage.clone()
    }

    /// The adapter must have finished the frame.
    pub(super) fn end_frame(&mut self) {
        self.slots.values_mut().for_each(|(used, _)| *used = 0);
    }
}

/// Storage whose mesh is gone. The grid, the axes and lettering are new meshes in every frame.
pub(super) struct Spares<S> {
    make: fn(&Gpu, u64) -> S,
    free: Vec<S>,
}

impl<S: Storage> Spares<S> {
    const MOST: usize = 32;

    pub(super) fn new(make: fn(&Gpu, u64) -> S) -> Self {
        Self { make, free: Vec::new() }
    }

    pub(super) fn keep(&mut self, storage: S) {
        if storage.capacity() <= SMALL && self.free.len() < Self::MOST {
            // First in line, so that its bind groups are used again.
            self.free.insert(0, storage);
        }
    }

    /// The smallest spare that can hold `words`, or else new storage, filled with them.
    pub(super) fn holding(&mut self, gpu: &Gpu, words: &[u32]) -> S {
        let bytes = size_of_val(words) as u64;
        self.free.sort_by_key(S::capacity);
        let storage = match self.free.iter().position(|spare| spare.capacity() >= bytes) {
            Some(place) => self.free.remove(place),
            None => {
                // The window keeps the meshes of a few frames alive, more or fewer as it lags.
                let room = with_room(bytes);
                let spaces = Self::MOST.saturating_sub(self.free.len());
                let more = if room <= TINY { spaces.min(3) } else { 0 };
                self.free.extend((0..more).map(|_| (self.make)(gpu, room)));
                (self.make)(gpu, room)
            }
        };
        storage.fill(gpu, bytemuck::cast_slice(words));
        storage
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Bound {
    Buffer(wgpu::Buffer, u64, Option<wgpu::BufferSize>),
    Texture(wgpu::TextureView),
    Sampler(wgpu::Sampler),
}

type Groups = FxHashMap<(wgpu::BindGroupLayout, Vec<(u32, Bound)>), wgpu::BindGroup>;

/// A bind group keeps its resources alive, so those that go unused for a generation are dropped.
#[derive(Default)]
pub(super) struct BindGroups {
    young: Groups,
    old: Groups,
    layouts: FxHashMap<wgpu::ComputePipeline, wgpu::BindGroupLayout>,
    /// Frames since the generation began, and how many resources had been created by then.
    frames: u32,
    created: u64,
}

impl BindGroups {
    const GENERATION: u32 = 64;

    /// wgpu gives a new handle each time that a pipeline is asked.
    pub(super) fn layout_of(&mut self, kernel: &wgpu::ComputePipeline) -> wgpu::BindGroupLayout {
        let ask = || kernel.get_bind_group_layout(0);
        self.layouts.entry(kernel.clone()).or_insert_with(ask).clone()
    }

    pub(super) fn get(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        resources: Vec<(u32, BindingResource)>,
    ) -> wgpu::BindGroup {
        let identify = |(binding, resource): &(u32, BindingResource)| {
            let bound = match resource {
                BindingResource::Buffer(part) => {
                    Bound::Buffer(part.buffer.clone(), part.offset, part.size)
                }
                BindingResource::TextureView(view) => Bound::Texture((*view).clone()),
                BindingResource::Sampler(sampler) => Bound::Sampler((*sampler).clone()),
                _ => return None,
            };
            Some((*binding, bound))
        };
        let Some(bound) = resources.iter().map(identify).collect() else {
            return bind_group(&gpu.device, layout, resources);
        };
        let find = |key: &_| {
            self.old.remove(key).unwrap_or_else(|| bind_group(&gpu.device, layout, resources))
        };
        self.young.entry((layout.clone(), bound)).or_insert_with_key(find).clone()
    }

    /// A generation ends early when something was created, since that has mostly replaced something.
    pub(super) fn end_frame(&mut self) {
        let Tally { buffers, textures, .. } = Tally::so_far();
        self.frames += 1;
        if self.frames == Self::GENERATION || self.created != buffers + textures {
            self.old = std::mem::take(&mut self.young);
            (self.frames, self.created) = (0, buffers + textures);
        }
    }
}

//! Prepares light from all around: makes or reads a panorama, and blurs it for each roughness.
//!
//! This is done once, on the host, with `libm` and in an order that no thread count changes. Every
//! back end then reads the same HDR texture, which [`crate::frame::EnvironmentLight`] describes.

mod albedos;
mod panorama;
mod prefilter;
mod studio;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex};
use std::time::SystemTime;

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use self::panorama::Panorama;
use self::prefilter::Pyramid;
use crate::Result;
use crate::frame::{LEAST_CELLS, ROUGHEST_LEVEL};
use crate::model::{Texture, TextureKind};
use crate::threads::lock;

/// How many panoramas from files are kept prepared.
const KEPT: usize = 2;
/// The brightest value that a texel holds.
const BRIGHTEST: f32 = 65408.0;

/// An environment, ready to draw.
#[derive(Clone, Debug)]
pub(crate) struct Prefiltered {
    pub texture: Arc<Texture>,
    /// As in `EnvironmentLight`.
    pub mirror_cells: u32,
    pub glossy_cells: u32,
    /// Its radiance, averaged over all directions.
    pub mean: Vec3,
}

impl Prefiltered {
    /// No panorama: the texture holds only the albedos.
    pub(crate) fn dark() -> Self {
        static DARK: LazyLock<Prefiltered> = LazyLock::new(|| Prefiltered {
            texture: hdr_texture(albedos::table(), 0),
            mirror_cells: 0,
            glossy_cells: 0,
            mean: Vec3::ZERO,
        });
        DARK.clone()
    }

    pub(crate) fn studio() -> Self {
        static STUDIO: Mutex<Option<Prefiltered>> = Mutex::new(None);
        // No lock is held meanwhile: a thread that waits for others may be handed another frame.
        let known = lock(&STUDIO).clone();
        known.unwrap_or_else(|| {
            let fresh = Self::of(studio::panorama(), 256, 128);
            lock(&STUDIO).get_or_insert(fresh).clone()
        })
    }

    /// A panorama in a file, which is read again only if it has changed.
    pub(crate) fn load(path: &Path) -> Result<Self> {
        type Stamp = (PathBuf, u64, Option<SystemTime>);
        static RECENT: Mutex<Vec<(Stamp, Prefiltered)>> = Mutex::new(Vec::new());
        let recent = || lock(&RECENT);
        let metadata = panorama::metadata(path)?;
        crate::output::note_input(path);
        let stamp = (path.to_owned(), metadata.len(), metadata.modified().ok());
        if let Some((_, known)) = recent().iter().find(|(known, _)| *known == stamp) {
            return Ok(known.clone());
        }
        let panorama = Panorama::read(path)?;
        let mirror_cells = (panorama.width as u32).next_power_of_two().clamp(512, 2048);
        let fresh = Self::of(panorama, mirror_cells, 256);
        let mut recent = recent();
        recent.insert(0, (stamp, fresh.clone()));
        recent.truncate(KEPT);
        Ok(fresh)
    }

    fn of(mut panorama: Panorama, mirror_cells: u32, glossy_cells: u32) -> Self {
        panorama.halve_to(2 * mirror_cells as usize);
        let mirror = grid(mirror_cells, |place| panorama.toward(direction_at(place)));
        let pyramid = Pyramid::of(panorama, glossy_cells as usize);
        let mut texels = Self::dark().texture.texels.clone();
        for level in (1..=ROUGHEST_LEVEL).rev() {
            let end = texels.len() + (glossy_cells as usize + 1).pow(2);
            let cells = ((2 * glossy_cells) >> level).max(LEAST_CELLS);
            texels
                .extend(pyramid.blurred(cells as usize, roughness_of(level)).into_iter().map(pack));
            texels.resize(end, [0; 4]);
        }
        texels.extend(mirror);
        let texture = hdr_texture(texels, mirror_cells);
        Self { texture, mirror_cells, glossy_cells, mean: pyramid.mean() }
    }
}

fn hdr_texture(texels: Vec<[u8; 4]>, cells: u32) -> Arc<Texture> {
    Arc::new(Texture { width: cells + 1, height: cells + 1, kind: TextureKind::Hdr, texels })
}

/// The inverse of [`crate::stages::pbr::environment::level_for`].
fn roughness_of(level: u32) -> f32 {
    1.5 - (2.25 - 2.0 * level as f32 / ROUGHEST_LEVEL as f32).sqrt()
}

/// The texels of a grid, from its value at places from 0 to 1 across and down it.
fn grid(cells: u32, value: impl Fn(Vec2) -> Vec3 + Sync) -> Vec<[u8; 4]> {
    let place = |index: u32| Vec2::new((index % (cells + 1)) as f32, (index / (cells + 1)) as f32);
    let all = (0..(cells + 1).pow(2)).into_par_iter();
    all.map(|index| pack(value(place(index) / cells as f32))).collect()
}

/// The unit direction at a place in an octahedral map.
fn direction_at(place: Vec2) -> Vec3 {
    let flat = place * 2.0 - 1.0;
    let up = 1.0 - flat.abs().element_sum();
    let Vec2 { x, y: z } = flat - flat.signum() * (-up).max(0.0);
    Vec3::new(x, up, z).normalize()
}

/// The inverse of [`direction_at`].
fn place_of(direction: Vec3) -> Vec2 {
    let flat = Vec2::new(direction.x, direction.z);
    let folded = flat + flat.signum() * (-direction.y).max(0.0);
    folded * (0.5 / direction.abs().element_sum()) + 0.5
}

/// Three 9-bit mantissas under one 5-bit exponent, as in the format RGB9E5.
fn pack(color: Vec3) -> [u8; 4] {
    let color = color.clamp(Vec3::ZERO, Vec3::splat(BRIGHTEST));
    // The extra half step gives a mantissa that would round up to 512 the next exponent.
    let exponent =
        ((color.max_element() * (1.0 + 1.0 / 1022.0)).to_bits() >> 23).clamp(111, 142) - 111;
    let [r, g, b] =
        (color * f32::from_bits((151 - exponent) << 23) + 0.5).to_array().map(|it| it as u32);
    (r | g << 9 | b << 18 | exponent << 27).to_le_bytes()
}

//! Turns a bump map into a normal map.

use glam::Vec3;
use rayon::prelude::*;

/// From black to white, a bump map rises by this share of its width.
const RELIEF: f32 = 1.0 / 64.0;
/// JPEG leaves the channels of a grey image this far apart.
const GREY_WITHIN: u8 = 8;

/// Exporters write normal maps under `bump` too. Those are mostly blue, and are kept as they are.
pub(crate) fn normals_of(texels: Vec<[u8; 4]>, width: usize) -> Vec<[u8; 4]> {
    let is_blue = |&&[r, g, b, _]: &&[u8; 4]| b > r.min(g).saturating_add(GREY_WITHIN) && b >= 128;
    if texels.iter().filter(is_blue).count() > texels.len() / 2 {
        return texels;
    }
    let height = texels.len() / width;
    let level = |x: usize, y: usize| {
        let [r, g, b, _] = texels[y % height * width + x % width].map(f32::from);
        (r + g + b) / (3.0 * 255.0)
    };
    let normal = |index: usize| {
        let (x, y) = (index % width + width, index / width + height);
        // Rows run down, and the tangent space's y runs up.
        let fall = [level(x - 1, y) - level(x + 1, y), level(x, y + 1) - level(x, y - 1)];
        let [x, y] = fall.map(|fall| fall * 0.5 * RELIEF * width as f32);
        let [r, g, b] = (Vec3::new(x, y, 1.0).normalize() * 127.5 + 128.0).to_array();
        [r as u8, g as u8, b as u8, u8::MAX]
    };
    (0..texels.len()).into_par_iter().map(normal).collect()
}

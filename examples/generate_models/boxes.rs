//! The unit cube, plain and as a textured crate.

use glam::DVec3;
use image::{Rgb, RgbImage};

use crate::obj::Obj;
use crate::solids::block;

pub const PLANKS: &str = "crate.png";

pub fn cube() -> Obj {
    let mut obj = Obj::new("cube", "The unit cube");
    obj.statement("o cube");
    block(&mut obj, [-0.5; 3], [0.5; 3]);
    obj
}

pub fn wooden_crate() -> Obj {
    let mut obj = Obj::new("crate", "A textured crate");
    obj.material("planks", [1.0; 3], 0.08, 16);
    obj.material_statement(&format!("map_Kd {PLANKS}"));
    obj.part("crate", "planks");
    obj.statement("vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1");
    let sides = [DVec3::Z, DVec3::X, DVec3::NEG_Z, DVec3::NEG_X].map(|out| (out, DVec3::Y));
    for (out, up) in sides.into_iter().chain([(DVec3::Y, DVec3::NEG_Z), (DVec3::NEG_Y, DVec3::Z)]) {
        let right = up.cross(out);
        let corners = [-right - up, right - up, right + up, up - right];
        let [a, b, c, d] = corners.map(|corner| obj.vertex((out + corner) / 2.0));
        obj.statement(&format!("f {a}/1 {b}/2 {c}/3 {d}/4"));
    }
    obj
}

/// Upright planks behind a frame and a diagonal brace, with nails.
pub fn planks() -> RgbImage {
    RgbImage::from_fn(256, 256, |x, y| {
        let (x, y) = (f64::from(x) + 0.5, f64::from(y) + 0.5);
        let (from_side, from_end) = (128.0 - (x - 128.0).abs(), 128.0 - (y - 128.0).abs());
        let off_brace = (x + y - 256.0) / std::f64::consts::SQRT_2;
        let shadow = (from_side.min(from_end) - 32.0).min(off_brace.abs() - 16.0);
        // Where the board's grain runs, how far its edge is, and how light it is.
        let (along, across, edge, tone) = if from_end < 32.0 {
            (x, y, from_end.min(32.0 - from_end), 1.0)
        } else if from_side < 32.0 {
            (y, x, from_side.min(32.0 - from_side), 0.96)
        } else if off_brace.abs() < 16.0 {
            ((x - y) * 0.7, off_brace, 16.0 - off_brace.abs(), 0.98)
        } else {
            let plank = (x / 48.0 + 1.0 / 3.0).floor();
            let seam = 24.0 - ((x + 16.0) % 48.0 - 24.0).abs();
            (y + 70.0 * plank, x, seam.min(shadow / 3.0), 0.8 + 0.04 * libm::sin(plank * 2.4))
        };
        let ripple = across * 0.9 + 2.2 * libm::sin(along / 37.0 + across / 9.0);
        let grain = (3.0 * libm::sin(ripple) + libm::sin(ripple * 2.7)).round() / 90.0;
        let light = (tone + grain) * (0.5 + edge / 4.0).min(1.0);
        let is_nail = libm::hypot(from_side - 16.0, from_end - 16.0) < 4.0;
        Rgb(if is_nail { [70, 68, 72] } else { [222.0, 170.0, 108.0].map(|c| (c * light) as u8) })
    })
}

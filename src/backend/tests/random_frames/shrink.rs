//! Gives a frame smaller shadow maps and a smaller ground than any scene does. They take the same
//! code, in a sixteenth of the time.

use std::sync::Arc;

use crate::frame::{Effects, Filter, Frame, Image, Work};

const FACTOR: u32 = 4;

pub(super) fn shrink_maps(frame: &mut Frame) {
    shrink_effects(&mut frame.globals.effects);
    for pass in &mut frame.passes {
        match (&mut pass.work, pass.target) {
            (Work::Depth(seen), Image::ShadowMaps) => {
                let size = &mut Arc::make_mut(seen).globals.size;
                (*size, pass.start) = (size.map(|side| side / FACTOR), pass.start / FACTOR.pow(2));
            }
            (Work::Filter(filter), Image::RawGround | Image::Ground) => {
                let mut globals = filter.globals;
                globals.size = globals.size.map(|side| side / FACTOR);
                shrink_effects(&mut globals.effects);
                *filter = Arc::new(Filter { globals, taps: filter.taps.clone(), ..**filter });
            }
            _ => {}
        }
    }
}

fn shrink_effects(Effects { shadows, ground, .. }: &mut Effects) {
    let factor = FACTOR as f32;
    for shadow in shadows {
        (shadow.side, shadow.start) = (shadow.side / FACTOR, shadow.start / FACTOR.pow(2));
        (shadow.scale, shadow.spread) = (shadow.scale / factor, shadow.spread / factor);
    }
    (ground.side, ground.texel) = (ground.side / FACTOR, ground.texel * factor);
    ground.heights_start /= FACTOR.pow(2);
    let to_texels = ground.texel_from_pixel[..2].as_flattened_mut();
    to_texels.iter_mut().chain(&mut ground.height_from_depth).for_each(|term| *term /= factor);
}

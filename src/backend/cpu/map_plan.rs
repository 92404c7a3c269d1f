//! Works out once for each paint which of its maps are filtered, and which can share some of that work.

use std::sync::Arc;

use super::simd::SetBits;
use crate::frame::{MAP_LINEAR, MAP_SHARED, Map, PAINT_TEXTURED, Paint};
use crate::model::Texture;
use crate::model::slots::{MAP_SLOTS, channels_of};

/// What filtering a paint's maps takes. The arrays are indexed by the slots that are filtered.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan {
    /// A bit for each slot that is filtered.
    pub slots: u32,
    /// The last slot that takes the texel too.
    pub last: [u8; MAP_SLOTS],
    /// A bit for each of red, green, blue and alpha that one of those slots reads.
    pub channels: [u8; MAP_SLOTS],
    /// The first slot whose taps are the same.
    pub same_taps: [u8; MAP_SLOTS],
}

impl Plan {
    pub(super) fn of(paint: &Paint, textures: &[Arc<Texture>]) -> Self {
        let (mut plan, mut filtered) = (Self::default(), 0);
        let layout = |map: &Map| {
            let texture = &textures[map.texture as usize];
            (texture.width, texture.height, map.u_row, map.v_row, map.modes & !MAP_LINEAR)
        };
        let used = paint.maps.iter().enumerate().filter(|(_, map)| map.is_used());
        for (slot, map) in used.filter(|_| paint.has(PAINT_TEXTURED)) {
            if !map.has(MAP_SHARED) {
                let alike =
                    SetBits(plan.slots).find(|&other| layout(&paint.maps[other]) == layout(map));
                (filtered, plan.same_taps[slot]) = (slot, alike.unwrap_or(slot) as u8);
                plan.slots |= 1 << slot;
            }
            plan.last[filtered] = slot as u8;
            plan.channels[filtered] |= channels_of(slot, map.channel);
        }
        plan
    }
}

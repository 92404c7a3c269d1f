//! Works out once for each material which of its maps are filtered, and which can share some of that work.

use std::sync::Arc;

use crate::frame::{MAP_LINEAR, MAP_SHARED, Map, Material, TEXTURED};
use crate::model::Texture;
use crate::model::slots::{MAP_SLOTS, channels_of};

/// What filtering a material's maps takes. The arrays are indexed by the slots that are filtered.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan {
    /// A bit for each slot that is filtered.
    slots: u32,
    /// The last slot that takes the texel too.
    pub last: [u8; MAP_SLOTS],
    /// A bit for each of red, green, blue and alpha that one of those slots reads.
    pub channels: [u8; MAP_SLOTS],
    /// The first slot whose taps are the same.
    pub same_taps: [u8; MAP_SLOTS],
}

impl Plan {
    pub(super) fn of(material: &Material, textures: &[Arc<Texture>]) -> Self {
        let (mut plan, mut filtered) = (Self::default(), 0);
        let layout = |map: &Map| {
            let texture = &textures[map.texture as usize];
            (texture.width, texture.height, map.u_row, map.v_row, map.modes & !MAP_LINEAR)
        };
        let used = material.maps.iter().enumerate().filter(|(_, map)| map.is_used());
        for (slot, map) in used.filter(|_| material.has(TEXTURED)) {
            if !map.has(MAP_SHARED) {
                let alike =
                    plan.slots().find(|&other| layout(&material.maps[other]) == layout(map));
                (filtered, plan.same_taps[slot]) = (slot, alike.unwrap_or(slot) as u8);
                plan.slots |= 1 << slot;
            }
            plan.last[filtered] = slot as u8;
            plan.channels[filtered] |= channels_of(slot, map.channel);
        }
        plan
    }

    /// The slots that are filtered, lowest first. There may be more of them than lanes.
    #[inline(always)]
    pub(super) fn slots(&self) -> impl Iterator<Item = usize> + use<> {
        let mut rest = self.slots;
        std::iter::from_fn(move || {
            let lowest = (rest != 0).then(|| rest.trailing_zeros() as usize);
            rest &= rest.wrapping_sub(1);
            lowest
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Plan;

    #[test]
    fn slots_may_outnumber_the_lanes() {
        let plan = Plan { slots: 1 << 31 | 1 << 16 | 1, ..Plan::default() };
        assert_eq!(plan.slots().collect::<Vec<_>>(), [0, 16, 31]);
    }
}

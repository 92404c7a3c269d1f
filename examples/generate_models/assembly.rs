//! A gear and a pulley on a hollow shaft. Every part is closed, and none touches another.

use glam::{DVec2, DVec3, dvec2};

use crate::obj::Obj;
use crate::solids::{along_x, along_y, circle, direction, pierced, points, prism, turned};

const STEPS: u32 = 40;
const TEETH: u32 = 20;
const AXIS_HEIGHT: f64 = 1.5;
const BASE_TOP: f64 = 0.25;
/// Between parts, so that no two faces fight for depth.
const GAP: f64 = 0.005;
const SHAFT: f64 = 0.3;

fn on_axis(at: DVec2, x: f64) -> DVec3 {
    along_x(at, x) + AXIS_HEIGHT * DVec3::Y
}

pub fn assembly() -> Obj {
    let mut obj = Obj::new("assembly", "A gear and a pulley on a hollow shaft");
    obj.material("cast_iron", [0.17, 0.2, 0.25], 0.15, 24);
    obj.material("blue_paint", [0.03, 0.2, 0.56], 0.3, 48);
    obj.material("red_paint", [0.68, 0.06, 0.035], 0.35, 60);
    obj.material("bronze", [0.62, 0.25, 0.08], 0.5, 50);
    obj.material("brass", [0.82, 0.54, 0.1], 0.5, 50);
    obj.material("steel", [0.56, 0.59, 0.63], 0.6, 80);

    obj.part("base", "cast_iron");
    let half = points(&[[1.75, -1.35], [1.75, 1.35], [1.5, 1.6], [-1.5, 1.6]]);
    let outline: Vec<_> = half.iter().copied().chain(half.iter().map(|&at| -at)).collect();
    prism(&mut obj, &outline, [0.0, BASE_TOP], along_y);
    for (name, sign) in [("left", -1.0), ("right", 1.0)] {
        bearing(&mut obj, name, sign);
    }

    obj.part("shaft", "steel");
    let tube =
        [[0.17, -2.3], [0.26, -2.3], [SHAFT, -2.26], [SHAFT, 2.06], [0.26, 2.1], [0.17, 2.1]];
    turned(&mut obj, &tube, STEPS, on_axis);

    obj.part("gear", "brass");
    let flank = [(0.0, 0.96), (0.14, 0.96), (0.36, 1.16), (0.64, 1.16), (0.86, 0.96)];
    let tooth =
        |n| flank.map(|(on, radius)| radius * direction((f64::from(n) + on) / f64::from(TEETH)));
    let outline: Vec<_> = (0..TEETH).flat_map(tooth).collect();
    pierced(&mut obj, &outline, &circle(SHAFT + GAP, STEPS), [-0.22, 0.22], on_axis);

    obj.part("pulley", "red_paint");
    let left = [
        [SHAFT + GAP, 0.24],
        [0.45, 0.24],
        [0.45, 0.08],
        [0.66, 0.08],
        [0.66, 0.19],
        [0.86, 0.19],
        [0.86, 0.13],
        [0.74, 0.04],
    ];
    let sides = left.iter().map(|&[r, x]| [r, -x]).chain(left.iter().rev().copied());
    turned(&mut obj, &sides.collect::<Vec<_>>(), STEPS, |at, x| on_axis(at, x - 1.88));
    obj
}

/// A bracket with its bush and two bolts, on the side of the gear that `sign` gives.
fn bearing(obj: &mut Obj, name: &str, sign: f64) {
    let middle = 1.1 * sign;
    let foot = BASE_TOP + GAP - AXIS_HEIGHT;
    obj.part(&format!("{name}_bracket"), "blue_paint");
    let mut half = circle(0.62, STEPS)[..=STEPS as usize / 4].to_vec();
    half.extend(points(&[[-0.7, foot + 0.22], [-1.35, foot + 0.22], [-1.35, foot], [0.0, foot]]));
    let mirrored = half[1..half.len() - 1].iter().rev().map(|at| dvec2(-at.x, at.y));
    let outline: Vec<_> = half.iter().copied().chain(mirrored).collect();
    pierced(obj, &outline, &circle(0.4 + GAP, STEPS), [middle - 0.25, middle + 0.25], on_axis);

    obj.part(&format!("{name}_bush"), "bronze");
    let (bore, flange) = (SHAFT + GAP, 0.25 + GAP);
    let bush = [[bore, -0.3], [0.4, -0.3], [0.4, flange], [0.5, flange], [0.5, 0.35], [bore, 0.35]];
    // Half a turn about the vertical puts the flange outside on the left too.
    turned(obj, &bush, STEPS, |at, x| on_axis(dvec2(sign * at.x, at.y), middle + sign * x));

    for (end, z) in [("front", 1.05), ("back", -1.05)] {
        obj.part(&format!("{name}_{end}_bolt"), "steel");
        let seat = DVec3::new(middle, BASE_TOP + 0.22 + 2.0 * GAP, z);
        prism(obj, &circle(0.19, 6), [0.0, 0.14], |at, y| along_y(at, y) + seat);
    }
}

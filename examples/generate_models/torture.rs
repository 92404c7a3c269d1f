//! A scene for clipping: from anywhere inside it, something crosses each plane of the frustum.

use glam::{DVec2, DVec3, dvec2, dvec3};

use crate::obj::Obj;
use crate::solids::{along_x, along_y, along_z, direction, edges, pierced, points, turned};

const REACH: f64 = 4.0;
const FLOOR: f64 = -2.0;

pub fn torture() -> Obj {
    let mut obj = Obj::new("torture", "Long, thin and crossing shapes that test clipping");
    obj.material("light", [0.7, 0.7, 0.68], 0.1, 20);
    obj.material("dark", [0.12, 0.14, 0.19], 0.1, 20);
    obj.material("red", [0.75, 0.08, 0.05], 0.3, 40);
    obj.material("green", [0.08, 0.5, 0.14], 0.3, 40);
    obj.material("blue", [0.05, 0.2, 0.75], 0.3, 40);
    obj.material("gold", [0.88, 0.55, 0.06], 0.4, 60);
    obj.material("violet", [0.36, 0.13, 0.6], 0.3, 40);

    // Strips, so that each passes behind an eye that stands over the floor.
    for (material, first) in [("light", 0), ("dark", 1)] {
        obj.part(&format!("{material}_strips"), material);
        for x in (first..8).step_by(2).map(|strip| f64::from(strip) - REACH) {
            let strip = points(&[[x, -REACH], [x + 1.0, -REACH], [x + 1.0, REACH], [x, REACH]]);
            obj.face(strip.into_iter().map(|at| along_y(at, FLOOR)));
        }
    }

    // Three golden rectangles, each through the other two.
    let sheet = points(&[[-1.3, -0.8], [1.3, -0.8], [1.3, 0.8], [-1.3, 0.8]]);
    obj.part("sheet_x", "red");
    obj.face(sheet.iter().map(|at| along_x(at.perp(), 0.0)));
    obj.part("sheet_y", "green");
    obj.face(sheet.iter().map(|at| along_y(at.perp(), 0.0)));
    obj.part("sheet_z", "blue");
    obj.face(sheet.iter().map(|&at| along_z(at, 0.0)));

    obj.part("needles", "gold");
    for (x, y) in [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)] {
        let axis = dvec3(REACH * x, 1.9 * y, REACH);
        let across = axis.cross(DVec3::Y).normalize();
        let up = axis.normalize().cross(across);
        let needle = [[0.0, -1.0], [0.16, 0.0], [0.0, 1.0]];
        turned(&mut obj, &needle, 4, |at: DVec2, on: f64| at.x * across + at.y * up + on * axis);
    }

    obj.part("gates", "violet");
    let square =
        |radius: f64, turns: f64| [0.0, 0.25, 0.5, 0.75].map(|at| radius * direction(at + turns));
    for z in [-3.6, -2.4, 2.4, 3.6] {
        let turns = 0.125 + z / 48.0;
        pierced(
            &mut obj,
            &square(1.95, turns),
            &square(1.75, turns),
            [z - 0.06, z + 0.06],
            along_z,
        );
    }

    // Slivers, most of them thinner than a pixel.
    obj.part("fan", "red");
    for blade in 0..24 {
        let turns = (f64::from(blade) - 11.5) / 56.0;
        let width = 0.008 / f64::from(1 + blade % 6 * 4);
        let corners = [DVec2::ZERO, direction(turns), direction(turns + width)];
        obj.face(corners.map(|at| along_x(3.9 * at + dvec2(0.0, FLOOR), -REACH)));
    }

    obj.part("cage", "light");
    for (a, b) in edges(&square(REACH * std::f64::consts::SQRT_2, 0.125)) {
        obj.line([along_y(a, FLOOR), along_y(a, -FLOOR), along_y(b, -FLOOR)]);
    }
    obj
}

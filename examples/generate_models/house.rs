//! A blocky house. No two of its sides are alike, so every projection is easy to read.

use glam::dvec2;

use crate::obj::Obj;
use crate::solids::{Place, along_x, along_z, block, caps, edges, points, prism, side};

const EAVES: f64 = 2.4;

pub fn house() -> Obj {
    let mut obj = Obj::new("house", "A house with glass windows");
    obj.material("grass", [0.16, 0.36, 0.09], 0.0, 1);
    obj.material("stone", [0.4, 0.39, 0.37], 0.05, 10);
    obj.material("plaster", [0.86, 0.76, 0.56], 0.05, 10);
    obj.material("tile", [0.56, 0.11, 0.05], 0.15, 20);
    obj.material("brick", [0.36, 0.13, 0.07], 0.05, 10);
    obj.material("blue_paint", [0.03, 0.16, 0.42], 0.3, 40);
    obj.material("wood", [0.6, 0.27, 0.06], 0.15, 20);
    obj.material("glass", [0.3, 0.6, 0.8], 0.8, 120);
    obj.material_statement("d 0.35");

    obj.part("lawn", "grass");
    block(&mut obj, [-3.0, -0.25, -2.25], [3.0, -0.005, 2.75]);
    obj.part("path", "stone");
    block(&mut obj, [-1.5, 0.0, 1.505], [-0.5, 0.1, 2.0]);
    block(&mut obj, [-1.4, 0.0, 2.15], [-0.6, 0.05, 2.6]);

    obj.part("front_wall", "plaster");
    let front = [-2.0, -1.4, -0.6, 0.1, 1.5, 2.0];
    wall(&mut obj, &front, &[(1, 0), (1, 1), (3, 1)], [1.3, 1.5], along_z);
    obj.part("back_wall", "plaster");
    wall(&mut obj, &[-2.0, -1.2, -0.2, 2.0], &[(1, 1)], [-1.5, -1.3], along_z);
    obj.part("right_wall", "plaster");
    wall(&mut obj, &[-1.3, -0.6, 0.6, 1.3], &[(1, 1)], [1.8, 2.0], along_x);
    obj.part("left_wall", "plaster");
    block(&mut obj, [-2.0, 0.0, -1.3], [-1.8, EAVES, 1.3]);
    obj.part("attic", "plaster");
    prism(&mut obj, &points(&[[-1.5, EAVES], [1.5, EAVES], [0.0, 3.65]]), [-2.0, 2.0], along_x);

    obj.part("roof", "tile");
    let gable = [[-1.8, 2.155], [0.0, 3.655], [1.8, 2.155], [1.8, 2.35], [0.0, 3.85], [-1.8, 2.35]];
    prism(&mut obj, &points(&gable), [-2.25, 2.25], along_x);
    obj.part("chimney", "brick");
    block(&mut obj, [0.9, 2.9, -0.85], [1.4, 4.3, -0.35]);
    obj.part("door", "blue_paint");
    block(&mut obj, [-1.395, 0.0, 1.34], [-0.605, 1.895, 1.42]);

    obj.part("table", "wood");
    block(&mut obj, [0.1, 0.9, -0.1], [1.5, 1.0, 1.0]);
    block(&mut obj, [0.65, 0.0, 0.3], [0.95, 0.895, 0.6]);
    obj.part("parcel", "tile");
    block(&mut obj, [0.6, 1.005, 0.45], [1.0, 1.35, 0.85]);

    obj.part("windows", "glass");
    block(&mut obj, [0.105, 0.805, 1.38], [1.495, 1.895, 1.41]);
    block(&mut obj, [-1.195, 0.805, -1.41], [-0.205, 1.895, -1.38]);
    block(&mut obj, [1.88, 0.805, -0.595], [1.91, 1.895, 0.595]);
    obj
}

/// A closed wall of three rows of cells between `columns`, without the cells in `openings`.
fn wall(
    obj: &mut Obj,
    columns: &[f64],
    openings: &[(usize, usize)],
    span: [f64; 2],
    place: impl Place,
) {
    let rows = [0.0, 0.8, 1.9, EAVES];
    let cells = (0..columns.len() - 1).flat_map(|column| (0..3).map(move |row| (column, row)));
    let solid = cells.filter(|cell| !openings.contains(cell));
    let outline = |(column, row): (usize, usize)| {
        [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(x, y)| dvec2(columns[column + x], rows[row + y]))
    };
    let outlines: Vec<_> = solid.map(outline).collect();
    let all_edges: Vec<_> = outlines.iter().flat_map(|outline| edges(outline)).collect();
    outlines.iter().for_each(|outline| caps(obj, outline, span, place));
    for &(a, b) in all_edges.iter().filter(|&&(a, b)| !all_edges.contains(&(b, a))) {
        side(obj, (a, b), span, place);
    }
}

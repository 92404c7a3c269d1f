//! One primitive's way to the pixel: its corners in each space, and the tests at the pixel.

use egui::Ui;

use super::table::{Table, figure};
use crate::compare::history::{Fragment, Vertex};
use crate::viewer::widgets::{note, segments};

pub(in crate::viewer) const CORNER_NAMES: [&str; 4] = ["A", "B", "C", "D"];

/// A name, the heads of the columns, what the space is, and a vertex's place in it.
type Space = (&'static str, &'static [&'static str], &'static str, fn(&Vertex) -> Option<Vec<f64>>);

const XYZ: &[&str] = &["x", "y", "z"];

const SPACES: [Space; 6] = [
    ("Model", XYZ, "As the file has them.", |vertex| vertex.model.map(Vec::from)),
    ("World", XYZ, "After the model's transforms.", |vertex| vertex.world.map(Vec::from)),
    ("View", XYZ, "From the eye, which looks along -z.", |vertex| Some(vertex.view.into())),
    (
        "Clip",
        &["x", "y", "z", "w"],
        "Projected. What shows has -w ≤ x, y ≤ w and 0 ≤ z ≤ w.",
        |vertex| Some(vertex.clip.into()),
    ),
    ("NDC", XYZ, "Normalised device coordinates: clip space divided by w.", |vertex| {
        vertex.ndc.map(|ndc| ndc.map(f64::from).into())
    }),
    (
        "Screen",
        &["x", "y", "depth"],
        "In pixels from the top left. A greater depth is nearer.",
        |vertex| vertex.device.map(Vec::from),
    ),
];

/// `space` is the one that the corners are shown in, counted back from the screen.
pub(super) fn show(ui: &mut Ui, fragment: &Fragment, samples: usize, space: &mut usize) {
    let names = [("Part", &fragment.part), ("material", &fragment.material)];
    let named = names
        .into_iter()
        .filter_map(|(what, name)| Some((what, name.as_ref().filter(|name| !name.is_empty())?)));
    let named: Vec<_> = named.map(|(what, name)| format!("{what} {name}")).collect();
    if !named.is_empty() {
        note(ui, named.join(", "));
    }
    let chosen = segments(ui, &[5, 4, 3, 2, 1, 0], *space, |back| SPACES[5 - back].0.to_owned());
    *space = chosen.unwrap_or(*space);
    let (_, heads, meaning, place_of) = SPACES[5 - *space];
    note(ui, meaning);
    let mut table = Table::new(ui, "Corner", heads);
    let corners = CORNER_NAMES.into_iter().zip(&fragment.vertices);
    for (name, vertex) in corners.clone() {
        match place_of(vertex) {
            Some(place) => table.numbers(name, &place),
            None if *space > 3 => table.remark(name, "not one of the model's"),
            None => table.remark(name, "clipped away"),
        }
    }
    for (name, vertex) in corners.filter(|(_, vertex)| vertex.outcode != 0) {
        let (outcode, sides) = (vertex.outcode, vertex.outside.join(", "));
        note(ui, format!("{name} is outside, with outcode {outcode:06b}: {sides}."));
    }
    if let Some(weights) = fragment.barycentrics {
        Table::new(ui, "Barycentrics", &CORNER_NAMES[..3]).numbers("weight here", &weights);
    }
    // An edge value is twice an area in square sub-pixel steps.
    let in_pixels = |edges: [i64; 3]| edges.map(|value| figure(value as f64 / 65536.0));
    let mut table = Table::new(ui, "Edge functions", &["first", "second", "third"]);
    let place = |sample: usize| {
        if samples > 1 { format!("at sample {sample}") } else { "at the centre".into() }
    };
    table.row(&place(fragment.sample), in_pixels(fragment.edge_values));
    note(ui, "In square pixels. A sample is inside where none is negative.");
    if !fragment.samples.is_empty() {
        let mut table = Table::new(ui, "Depth test", &["depth", "outcome"]);
        for visit in &fragment.samples {
            let outcome = format!("{:?}", visit.outcome).to_lowercase();
            table.row(&place(visit.sample), [format!("{:.7}", visit.depth), outcome]);
        }
        let distance = figure(fragment.distance);
        note(ui, format!("The greatest depth wins. This one lies {distance} from the eye."));
    }
    ui.add_space(6.0);
}

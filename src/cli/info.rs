//! `info`: what was read from a model's file.

use std::path::PathBuf;

use glam::DVec3;
use serde_json::{Value, json};

use super::console;
use super::given::Given;
use super::idle::Idle;
use crate::request::LoadFlags;
use crate::scene::short_number;
use crate::{Clip, MeshCheck, Model};

/// Says what a model holds: its counts, size, parts and materials
#[derive(clap::Args)]
pub(super) struct Info {
    /// A model file, or - for standard input [default: the built-in model]
    model: Option<PathBuf>,
    /// Also gives its area and volume, and whether it is watertight
    #[arg(long)]
    check: bool,
    /// Prints JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    load: LoadFlags,
}

impl Info {
    pub(super) fn run(self, given: &Given) -> anyhow::Result<()> {
        let model = self.load.model(self.model.as_deref())?;
        given.warn_of(Idle::default().when(true, "crease-angle", "it changes only the normals"));
        let check = self.check.then(|| model.check()).transpose()?;
        if self.json { print_json(&model, check) } else { print_text(&model, check) }
    }
}

fn print_json(model: &Model, check: Option<MeshCheck>) -> anyhow::Result<()> {
    let [low, high] = model.bounds();
    let parts: Vec<_> = model.parts().iter().map(|part| part.name()).collect();
    let mut facts = json!({
        "triangles": model.triangle_count(),
        "lines": model.line_count(),
        "points": model.point_count(),
        "materials": model.material_names().len(),
        "bounds": { "min": low, "max": high },
        "size": high - low,
        "unit": model.length_unit(),
        "material_names": model.material_names(),
        "variants": model.variants(),
        "parts": parts,
        "clips": model.clips().iter().map(Clip::name).collect::<Vec<_>>(),
        "clip_durations": model.clips().iter().map(Clip::duration).collect::<Vec<_>>(),
        "cameras": model.camera_names(),
        "warnings": model.warnings(),
    });
    if let (Value::Object(facts), Value::Object(more)) = (&mut facts, json!(check)) {
        facts.extend(more);
    }
    console::print(facts)
}

fn print_text(model: &Model, check: Option<MeshCheck>) -> anyhow::Result<()> {
    let [low, high] = model.bounds();
    let point = |point: DVec3| point.to_array().map(|number| number.to_string()).join(",");
    let mut rows = vec![
        ("triangles", model.triangle_count().to_string()),
        ("lines", model.line_count().to_string()),
        ("points", model.point_count().to_string()),
        ("size", (high - low).to_array().map(short_number).join(" x ")),
        ("bounds", format!("{} to {}", point(low), point(high))),
    ];
    rows.extend(model.length_unit().map(|unit| ("unit", unit.to_owned())));
    if let Some(check) = check {
        let volume =
            check.volume.map_or("none: the surface is not closed".to_owned(), short_number);
        rows.extend([
            ("area", short_number(check.area)),
            ("volume", volume),
            ("watertight", if check.watertight { "yes" } else { "no" }.to_owned()),
            ("open edges", check.boundary_edges.to_string()),
            ("non-manifold edges", check.non_manifold_edges.to_string()),
            ("misoriented edges", check.misoriented_edges.to_string()),
        ]);
    }
    let parts = model.parts().iter().map(|part| part.name()).collect();
    for (title, names) in [("materials", model.material_names()), ("parts", parts)] {
        rows.push((title, names.len().to_string()));
        rows.extend(names.into_iter().map(|name| ("", format!("  {name}"))));
    }
    let clips =
        model.clips().iter().map(|it| format!("{} ({} s)", it.name(), short_number(it.duration())));
    let cameras = model.camera_names().into_iter().map(str::to_owned).collect();
    let lists: [(_, Vec<String>); 3] =
        [("clips", clips.collect()), ("cameras", cameras), ("variants", model.variants().to_vec())];
    for (title, names) in lists.into_iter().filter(|(_, names)| !names.is_empty()) {
        rows.push((title, names.len().to_string()));
        rows.extend(names.into_iter().map(|name| ("", format!("  {name}"))));
    }
    console::print_table(&rows)
}

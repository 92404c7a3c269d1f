//! A pixel's history in words, for the terminal and for the window.

use super::fragment::{Outcome, Vertex, Visit};
use super::{Drawn, Fragment, History, Lighting, Sample, Winner};

/// A heading, and rows of a name and a value. Columns line up in a fixed-width font.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    pub title: String,
    pub rows: Vec<(String, String)>,
}

/// Numbers in columns, each to about seven digits.
fn columns<T: Into<f64> + Copy>(values: &[T]) -> String {
    let column = |&value: &T| match value.into() + 0.0_f64 {
        value if value != 0.0 && !(1e-4..1e6).contains(&value.abs()) => format!("{value:11.3e}"),
        value => format!("{value:11.*}", 6 - value.abs().max(1.0).log10() as usize),
    };
    values.iter().map(column).collect::<Vec<_>>().join(" ")
}

impl Section {
    pub(super) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), rows: Vec::new() }
    }

    pub(super) fn add(&mut self, name: impl Into<String>, value: impl Into<String>) {
        self.rows.push((name.into(), value.into()));
    }

    /// Several values under one name.
    pub(super) fn add_all(&mut self, mut name: &str, values: impl IntoIterator<Item = String>) {
        values.into_iter().for_each(|value| self.add(std::mem::take(&mut name), value));
    }
}

impl History {
    /// The pixel's colours, then the winner's shading, and then each fragment.
    pub(crate) fn sections(&self) -> Vec<Section> {
        let mut summary = Section::new(format!("Pixel {},{}", self.pixel[0], self.pixel[1]));
        self.backends.iter().for_each(|drawn| summary.add(drawn.backend, self.describe(drawn)));
        summary.add_all("ray cast", self.samples.iter().map(|sample| self.ray_cast(sample)));
        let on_ground = self.ground_shade.filter(|_| self.samples.iter().any(|it| it.id.is_none()));
        let darkening = on_ground.map(|it| format!("darkens the background by {:.1}%", 100.0 * it));
        summary.add_all("ground", darkening);
        let fragments =
            self.fragments.iter().chain(&self.near_misses).map(|it| self.fragment_section(it));
        let winner = self.winner.iter().map(|winner| self.winner_section(winner));
        let lighting = self.winner.iter().flat_map(|it| &it.lighting).flat_map(Lighting::sections);
        [summary].into_iter().chain(winner).chain(lighting).chain(fragments).collect()
    }

    fn name(&self, id: Option<u32>) -> String {
        let Some(id) = id else { return "background".into() };
        match self.fragments.iter().chain(&self.near_misses).find(|fragment| fragment.id == id) {
            Some(Fragment { shape: "triangle", triangle: None, .. }) => {
                format!("added triangle {id}")
            }
            Some(fragment) => format!("{} {id}", fragment.shape),
            None => format!("primitive {id}"),
        }
    }

    fn describe(&self, drawn: &Drawn) -> String {
        let [red, green, blue, alpha] = drawn.color;
        let mut names: Vec<_> = drawn.ids.iter().map(|&id| self.name(id)).collect();
        if names.iter().all(|name| *name == names[0]) {
            names.truncate(1);
        }
        let cause = drawn.cause.map(|cause| match drawn.outside_bounds[..] {
            [] => format!("; {cause}: {}", cause.description()),
            [one] => format!("; {cause}: {one} is outside the bounds"),
            _ => format!("; {cause}: both are outside the bounds"),
        });
        let cause = cause.unwrap_or_default();
        format!("{red:3} {green:3} {blue:3} {alpha:3}  {}{cause}", names.join(", "))
    }

    fn ray_cast(&self, sample: &Sample) -> String {
        let [x, y] = sample.position;
        let Some(ray) = &sample.ray else { return format!("through {x},{y} meets no surface") };
        let surface =
            ray.triangle.map_or("a section's cap".into(), |index| format!("triangle {index}"));
        let verdict = match ray.triangle {
            Some(_) if ray.triangle != sample.id => {
                format!(", but {} is drawn", self.name(sample.id))
            }
            _ => String::new(),
        };
        let distance = columns(&[ray.distance]);
        format!("through {x},{y} meets {surface} at distance {}{verdict}", distance.trim())
    }

    fn winner_section(&self, winner: &Winner) -> Section {
        let mut section =
            Section::new(format!("Shading of {}, in linear light", self.name(Some(winner.id))));
        section.add_all("normal", winner.normal.map(|normal| columns(&normal)));
        section.add_all("texture at", winner.uv.map(|uv| columns(&uv)));
        section.add("ambient", columns(&winner.ambient));
        section.add("diffuse", columns(&winner.diffuse));
        section.add("specular", columns(&winner.specular));
        section
            .add_all("emissive", (winner.emissive != [0.0; 3]).then(|| columns(&winner.emissive)));
        section.add("colour", columns(&winner.shaded));
        section
    }

    fn fragment_section(&self, fragment: &Fragment) -> Section {
        let mut section =
            Section::new(format!("{}: {}", self.name(Some(fragment.id)), fragment.outcome.words()));
        section.title[..1].make_ascii_uppercase();
        section.add_all("part", fragment.part.clone().filter(|name| !name.is_empty()));
        section.add_all("material", fragment.material.clone().filter(|name| !name.is_empty()));
        let mut each = |name: &str, text: fn(&Vertex) -> Option<String>| {
            section.add_all(name, fragment.vertices.iter().filter_map(text));
        };
        each("model", |vertex| vertex.model.map(|it| columns(&it)));
        each("world", |vertex| vertex.world.map(|it| columns(&it)));
        each("view", |vertex| Some(columns(&vertex.view)));
        each("clip", |vertex| Some(columns(&vertex.clip)));
        each("normalised", |vertex| {
            Some(vertex.ndc.map_or("behind the eye".into(), |it| columns(&it)))
        });
        each("device", |vertex| {
            Some(vertex.device.map_or("clipped away".into(), |it| columns(&it)))
        });
        let outcodes = fragment.vertices.iter().map(|vertex| match &vertex.outside[..] {
            [] => format!("{:06b}", vertex.outcode),
            planes => format!("{:06b} ({})", vertex.outcode, planes.join(", ")),
        });
        section.add("outcodes", outcodes.collect::<Vec<_>>().join("  "));
        let corners = fragment.clipped_polygon.iter().map(|corner| columns(&corner.device));
        if fragment.shape != "triangle" {
            section.add_all("rectangle", corners);
        } else if fragment.vertices.iter().any(|vertex| vertex.outcode != 0) {
            section.add_all("clipped to", corners);
        }
        section
            .add("edge values", fragment.edge_values.map(|value| format!("{value:11}")).join(" "));
        section.add_all("barycentrics", fragment.barycentrics.map(|weights| columns(&weights)));
        let distance = columns(&[fragment.distance]);
        section.add("depth", format!("{:>11}, at distance {}", fragment.depth, distance.trim()));
        if self.samples.len() > 1 {
            let visit =
                |it: &Visit| format!("{}: depth {}, {}", it.sample, it.depth, it.outcome.words());
            section.add_all("samples", fragment.samples.iter().map(visit));
        }
        section
    }
}

impl Outcome {
    fn words(self) -> &'static str {
        match self {
            Self::Missed => "just misses",
            Self::Culled => "culled, as it faces away",
            Self::Hidden => "lost the depth test",
            Self::Blended => "blended in",
            Self::Won => "won",
        }
    }
}

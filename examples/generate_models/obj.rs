//! Collects polygons and materials, and spells them as OBJ and MTL.

use std::collections::HashMap;

use glam::DVec3;

#[derive(Default)]
pub struct Obj {
    name: &'static str,
    title: &'static str,
    body: String,
    library: String,
    /// The number of each `v` line of the current part, so that its faces share vertices.
    numbers: HashMap<String, usize>,
    vertices: usize,
}

impl Obj {
    pub fn new(name: &'static str, title: &'static str) -> Self {
        Self { name, title, ..Self::default() }
    }

    /// Defines a material of a linear colour, with the strength and exponent of its highlight.
    pub fn material(&mut self, name: &str, [r, g, b]: [f64; 3], gloss: f64, exponent: u32) {
        self.library += &format!("\nnewmtl {name}\nKd {r} {g} {b}\n");
        self.library += &format!("Ks {gloss} {gloss} {gloss}\nNs {exponent}\n");
    }

    /// Adds a statement to the latest material.
    pub fn material_statement(&mut self, statement: &str) {
        self.library += &format!("{statement}\n");
    }

    pub fn statement(&mut self, statement: &str) {
        self.body += &format!("{statement}\n");
    }

    pub fn part(&mut self, name: &str, material: &str) {
        self.numbers.clear();
        self.body += &format!("\no {name}\nusemtl {material}\n");
    }

    /// The number of the vertex at `position`.
    pub fn vertex(&mut self, position: DVec3) -> usize {
        // Adding zero turns -0 into 0.
        let [x, y, z] = position.to_array().map(|value| (value * 1e4).round() / 1e4 + 0.0);
        *self.numbers.entry(format!("v {x} {y} {z}\n")).or_insert_with_key(|line| {
            self.body += line;
            self.vertices += 1;
            self.vertices
        })
    }

    /// Anticlockwise as seen from outside. Corners that coincide become one.
    pub fn face(&mut self, corners: impl IntoIterator<Item = DVec3>) {
        self.element("f", corners);
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = DVec3>) {
        self.element("l", points);
    }

    fn element(&mut self, keyword: &str, corners: impl IntoIterator<Item = DVec3>) {
        let mut numbers: Vec<_> = corners.into_iter().map(|at| self.vertex(at)).collect();
        numbers.dedup();
        if numbers.first() == numbers.last() {
            numbers.pop();
        }
        let list: String = numbers.iter().map(|number| format!(" {number}")).collect();
        self.statement(&format!("{keyword}{list}"));
    }

    /// The name and the text of the model, and of its library if it has one.
    pub fn files(self) -> Vec<(String, String)> {
        let Self { name, title, body, library, .. } = self;
        let header = format!("# {title}\n# Written by examples/generate_models.\n");
        if library.is_empty() {
            return vec![(format!("{name}.obj"), header + &body)];
        }
        vec![
            (format!("{name}.obj"), format!("{header}mtllib {name}.mtl\n{body}")),
            (format!("{name}.mtl"), header + &library),
        ]
    }
}

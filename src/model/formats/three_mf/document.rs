//! Parses one model part into its objects, property groups and build items.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use glam::DMat4;

use super::properties::Properties;
use super::xml::{Element, each_element};
use crate::model::Checked;
use crate::model::formats::draft::try_extend_from;
use crate::model::formats::text::{quoted_bytes, words};
use crate::model::input::limits::{PRIMITIVES, VERTICES};
use crate::model::input::names::{decode_name, out_of_range, shortened};
use crate::{Result, memory};

/// About the least memory that an object or a group of properties takes.
const RESOURCE_BYTES: usize = 1024;
/// A file may require these extensions, which their namespaces name.
const READ_EXTENSIONS: [&str; 5] =
    ["core", "material", "production", "trianglesets", "beamlattice"];

#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub name: &'static str,
    pub millimetres: f64,
}

/// The first is the default.
const UNITS: [Unit; 6] = [
    Unit { name: "millimeter", millimetres: 1.0 },
    Unit { name: "micron", millimetres: 0.001 },
    Unit { name: "centimeter", millimetres: 10.0 },
    Unit { name: "inch", millimetres: 25.4 },
    Unit { name: "foot", millimetres: 304.8 },
    Unit { name: "meter", millimetres: 1000.0 },
];

pub(super) struct Part {
    pub unit: Unit,
    pub objects: BTreeMap<u32, Object>,
    pub properties: Properties,
    pub items: Vec<Reference>,
    pub undrawn: BTreeSet<String>,
}

#[derive(Default)]
pub(super) struct Object {
    pub name: String,
    /// Whether its type is `other`. Slicers use that for volumes that only change settings.
    pub is_unprinted: bool,
    /// For triangles that have none of their own.
    pub property: Option<Property>,
    pub positions: Vec<[f64; 3]>,
    /// Every index is in range, here and in `beams`.
    pub triangles: Vec<[u32; 3]>,
    /// For the first so many triangles.
    pub properties: Vec<Option<Property>>,
    pub beams: Vec<[u32; 2]>,
    pub components: Vec<Reference>,
}

/// A property group, and the item of it that each corner takes.
#[derive(Clone, Copy)]
pub(super) struct Property {
    pub group: u32,
    pub indices: [u32; 3],
}

/// A build item or a component.
pub(super) struct Reference {
    pub id: u32,
    /// The part that holds the object, if it is another.
    pub path: Option<String>,
    pub parent_from_object: DMat4,
}

impl Part {
    pub(super) fn parse(path: &Path, bytes: &[u8]) -> Result<Self> {
        let (objects, properties, items, undrawn) = Default::default();
        let mut parser = Parser {
            part: Self { unit: UNITS[0], objects, properties, items, undrawn },
            open: None,
            in_mesh: false,
        };
        each_element(path, bytes, |element| parser.add(element))?;
        parser.close_object();
        Ok(parser.part)
    }

    /// The other parts that this one refers to.
    pub(super) fn paths(&self) -> impl Iterator<Item = &str> {
        let components = self.objects.values().flat_map(|object| &object.components);
        self.items.iter().chain(components).filter_map(|reference| reference.path.as_deref())
    }
}

struct Parser {
    part: Part,
    /// The object that is being read, and its id.
    open: Option<(u32, Object)>,
    /// Slices have vertices too.
    in_mesh: bool,
}

impl Parser {
    fn add(&mut self, element: &Element) -> Checked<()> {
        if matches!(element.parent, b"model" | b"resources") {
            memory::ensure(RESOURCE_BYTES)?;
            self.close_object();
        }
        let Part { undrawn, items, properties, objects, .. } = &mut self.part;
        let mut name_undrawn = |feature: &str| {
            if !undrawn.contains(feature) {
                undrawn.insert(feature.to_owned());
            }
        };
        let Some((_, object)) = &mut self.open else {
            match (element.parent, element.name) {
                (b"", b"model") => self.start(element)?,
                (b"", other) => {
                    return Err(format!("starts with {}, not \"model\"", quoted_bytes(other)));
                }
                (b"resources", b"object") => {
                    let id = element.whole("id")?;
                    if objects.contains_key(&id) {
                        return Err(format!("object {id} is defined twice"));
                    }
                    self.open = Some((id, Object::new(element)?));
                }
                (b"build", b"item") => memory::push(items, Reference::new(element)?)?,
                (b"resources", name) if name.ends_with(b"displayproperties") => {
                    name_undrawn("display properties");
                }
                _ => properties.add(element)?,
            }
            return Ok(());
        };
        match (element.parent, element.name) {
            (b"vertices", b"vertex") if self.in_mesh => object.add_vertex(element)?,
            (b"triangles", b"triangle") if self.in_mesh => {
                object.add_triangle(element)?;
                if element.raw("paint_color").or(element.raw("mmu_segmentation")).is_some() {
                    name_undrawn("colours painted in a slicer");
                }
            }
            (b"beams", b"beam") => {
                name_undrawn("beams' thickness");
                PRIMITIVES.check(object.beams.len() as u64 + 1)?;
                let ends = [object.vertex(element, "v1")?, object.vertex(element, "v2")?];
                memory::push(&mut object.beams, ends)?;
            }
            (b"components", b"component") => {
                memory::push(&mut object.components, Reference::new(element)?)?
            }
            (b"object", name) => {
                self.in_mesh = name.ends_with(b"mesh");
                match name {
                    b"displacementmesh" => name_undrawn("displacement"),
                    b"levelset" => name_undrawn("level sets"),
                    b"booleanshape" => {
                        name_undrawn("boolean operations");
                        memory::push(&mut object.components, Reference::new(element)?)?;
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, model: &Element) -> Checked<()> {
        if let Some(written) = model.raw("unit") {
            let unit = UNITS.iter().find(|unit| written.eq_ignore_ascii_case(unit.name.as_bytes()));
            self.part.unit = *unit.ok_or_else(|| {
                let known = UNITS.map(|unit| unit.name).join(", ");
                format!("its unit is {}, but must be one of {known}", quoted_bytes(written))
            })?;
        }
        for prefix in words(model.raw("requiredextensions").unwrap_or_default()).take(64) {
            let namespace = decode_name(model.namespace(prefix).unwrap_or(prefix));
            if !namespace.split('/').any(|step| READ_EXTENSIONS.contains(&step)) {
                self.part.undrawn.insert(format!("extension {namespace}"));
            }
        }
        Ok(())
    }

    fn close_object(&mut self) {
        self.part.objects.extend(self.open.take());
        self.in_mesh = false;
    }
}

impl Object {
    fn new(element: &Element) -> Checked<Self> {
        let index = element.optional_whole("pindex")?.unwrap_or(0);
        Ok(Self {
            name: shortened(&element.text("name").unwrap_or_default()),
            is_unprinted: element.raw("type") == Some(b"other"),
            property: element
                .optional_whole("pid")?
                .map(|group| Property { group, indices: [index; 3] }),
            ..Self::default()
        })
    }

    fn add_vertex(&mut self, element: &Element) -> Checked<()> {
        VERTICES.check(self.positions.len() as u64 + 1)?;
        let position = [element.number("x")?, element.number("y")?, element.number("z")?];
        Ok(memory::push(&mut self.positions, position)?)
    }

    fn add_triangle(&mut self, element: &Element) -> Checked<()> {
        PRIMITIVES.check(self.triangles.len() as u64 + 1)?;
        let [first, second, third] = ["v1", "v2", "v3"].map(|name| self.vertex(element, name));
        let corners = [first?, second?, third?];
        let group = element.optional_whole("pid")?.or(self.property.map(|own| own.group));
        if let (Some(group), Some(first)) = (group, element.optional_whole("p1")?) {
            let indices = match (element.optional_whole("p2")?, element.optional_whole("p3")?) {
                (Some(second), Some(third)) => [first, second, third],
                _ => [first; 3],
            };
            let property = Some(Property { group, indices });
            try_extend_from(&mut self.properties, self.triangles.len(), None, &[property])?;
        }
        Ok(memory::push(&mut self.triangles, corners)?)
    }

    fn vertex(&self, element: &Element, name: &str) -> Checked<u32> {
        let (index, count) = (element.whole(name)?, self.positions.len());
        if index as usize >= count {
            return Err(out_of_range("vertex", index, count));
        }
        Ok(index)
    }
}

impl Reference {
    fn new(element: &Element) -> Checked<Self> {
        let (id, parent_from_object) = (element.whole("objectid")?, element.transform()?);
        Ok(Self { id, path: element.text("path"), parent_from_object })
    }
}

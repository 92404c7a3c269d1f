//! The elements of a PLY file, and what their properties mean, by the names that programs give them.

use super::scalar::Scalar;

/// Where each meaning starts in `Row::scalars`.
pub(super) const POSITION: usize = 0;
pub(super) const NORMAL: usize = 3;
pub(super) const UV: usize = 6;
pub(super) const COLOR: usize = 8;
pub(super) const ENDS: usize = 12;
pub(super) const TEXTURE: usize = 14;
pub(super) const INTENSITY: usize = 15;
pub(super) const SPLAT_COLOR: usize = 16;
pub(super) const SPLAT_OPACITY: usize = 19;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Vertex,
    Face,
    Strips,
    Edge,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// A place in `Row::scalars`.
    Scalar(usize),
    /// Red, green and blue in the bits of one number, as PCL writes them.
    PackedColor,
    Indices,
    CornerUvs,
    Unused,
}

pub(super) struct Property {
    pub name: String,
    pub scalar: Scalar,
    /// For a list, the type of its length.
    pub length: Option<Scalar>,
    pub role: Role,
}

impl Property {
    pub(super) fn new(name: &str, scalar: Scalar, length: Option<Scalar>) -> Self {
        Self { name: name.to_owned(), scalar, length, role: Role::Unused }
    }
}

pub(in crate::model) struct Element {
    pub(super) name: String,
    /// As the header has it.
    pub(super) count: u64,
    pub(super) kind: Kind,
    pub(super) properties: Vec<Property>,
    /// How many of the last properties a row of text may leave out.
    pub(super) optional: usize,
    /// A bit for each place in `Row::scalars` that some property fills.
    filled: u32,
}

impl Element {
    pub(super) fn new(name: &str, count: u64) -> Self {
        let kind = match name {
            "vertex" | "vertices" | "point" | "points" => Kind::Vertex,
            "face" | "faces" | "polygon" | "triangle" => Kind::Face,
            "tristrips" => Kind::Strips,
            "edge" | "edges" | "line" | "polyline" => Kind::Edge,
            _ => Kind::Other,
        };
        Self { name: name.to_owned(), count, kind, properties: Vec::new(), optional: 0, filled: 0 }
    }

    /// An element of OFF, whose rows are those of PLY: every row has the `needed` properties, and
    /// may go on with the `optional` ones. `vertex_indices` is a list.
    pub(in crate::model) fn of_text(
        name: &str,
        count: u64,
        needed: &[&str],
        optional: &[&str],
    ) -> Self {
        let mut element = Self { optional: optional.len(), ..Self::new(name, count) };
        for &name in needed.iter().chain(optional) {
            let length = (name == "vertex_indices").then_some(Scalar::U32);
            element.add(Property::new(name, Scalar::F64, length));
        }
        element
    }

    /// Of two properties with one meaning, the first holds.
    pub(super) fn add(&mut self, mut property: Property) {
        property.role = match role(self.kind, &property) {
            Role::Scalar(at) if self.has(at) => Role::Unused,
            Role::Scalar(at) => {
                self.filled |= 1 << at;
                Role::Scalar(at)
            }
            Role::PackedColor if self.has(COLOR) => Role::Unused,
            Role::PackedColor => {
                self.filled |= 0b111 << COLOR;
                Role::PackedColor
            }
            Role::Indices if self.has_indices() => Role::Unused,
            other => other,
        };
        // No colour is negative, so a signed byte is a slip of the writer's.
        if matches!(property.role, Role::Scalar(at) if (COLOR..COLOR + 4).contains(&at))
            && property.scalar == Scalar::I8
        {
            property.scalar = Scalar::U8;
        }
        self.properties.push(property);
    }

    #[inline]
    pub(super) fn has(&self, at: usize) -> bool {
        self.has_all(at, 1)
    }

    /// Whether it fills `count` places of `Row::scalars`, from `start` on.
    #[inline]
    pub(super) fn has_all(&self, start: usize, count: usize) -> bool {
        let wanted = ((1 << count) - 1) << start;
        self.filled & wanted == wanted
    }

    pub(super) fn has_indices(&self) -> bool {
        self.properties.iter().any(|property| property.role == Role::Indices)
    }

    /// Whether a row is a byte and so many indices of four bytes, as most writers have it.
    #[inline]
    pub(super) fn is_plain_face(&self) -> bool {
        let is_plain = |only: &Property| {
            only.role == Role::Indices
                && only.length == Some(Scalar::U8)
                && matches!(only.scalar, Scalar::I32 | Scalar::U32)
        };
        self.kind == Kind::Face && matches!(&self.properties[..], [only] if is_plain(only))
    }

    /// What it needs to be drawn, and does not have.
    pub(super) fn lacks(&self) -> Option<&'static str> {
        match self.kind {
            Kind::Vertex if !self.has_all(POSITION, 3) => Some("the properties x, y and z"),
            Kind::Edge if !self.has_all(ENDS, 2) && !self.has_indices() => {
                Some("the properties vertex1 and vertex2")
            }
            Kind::Face | Kind::Strips if !self.has_indices() => {
                Some("a list called vertex_indices")
            }
            _ => None,
        }
    }

    /// The size of a binary row whose lists are empty, or, with `corners`, hold such a face.
    pub(super) fn row_bytes(&self, corners: usize) -> u64 {
        let size = |property: &Property| match (property.length, property.role) {
            (None, _) => property.scalar.size(),
            (Some(length), Role::Indices) => length.size() + corners * property.scalar.size(),
            (Some(length), Role::CornerUvs) => length.size() + 2 * corners * property.scalar.size(),
            (Some(length), _) => length.size(),
        };
        self.properties.iter().map(size).sum::<usize>() as u64
    }
}

fn role(kind: Kind, property: &Property) -> Role {
    let name = property.name.as_str();
    if kind == Kind::Other {
        return Role::Unused;
    }
    if property.length.is_some() {
        let indices = ["vertex_indices", "vertex_index", "vertex_indexes", "vertex_ids", "indices"];
        return match kind {
            Kind::Face | Kind::Strips | Kind::Edge if indices.contains(&name) => Role::Indices,
            Kind::Face if name == "texcoord" => Role::CornerUvs,
            _ => Role::Unused,
        };
    }
    let name = ["diffuse_", "texture_", "scalar_"]
        .iter()
        .fold(name, |name, start| name.trim_start_matches(start));
    let among = |start: usize, spellings: &[&[&str]]| {
        spellings
            .iter()
            .find_map(|names| names.iter().position(|&one| one == name))
            .map(|at| start + at)
    };
    let color = among(COLOR, &[&["red", "green", "blue", "alpha"], &["r", "g", "b", "a"]]);
    let at = match kind {
        Kind::Vertex if matches!(name, "rgb" | "rgba") && property.scalar.size() == 4 => {
            return Role::PackedColor;
        }
        Kind::Vertex => color
            .or(among(POSITION, &[&["x", "y", "z"]]))
            .or(among(NORMAL, &[&["nx", "ny", "nz"], &["normal_x", "normal_y", "normal_z"]]))
            .or(among(UV, &[&["s", "t"], &["u", "v"]]))
            .or(among(INTENSITY, &[&["intensity"], &["reflectance"], &["reflectivity"], &["i"]]))
            .or(among(INTENSITY, &[&["amplitude"], &["gray"], &["grey"]]))
            .or(among(SPLAT_COLOR, &[&["f_dc_0", "f_dc_1", "f_dc_2"]]))
            .or(among(SPLAT_OPACITY, &[&["opacity"]])),
        Kind::Face => color.or(among(TEXTURE, &[&["texnumber"]])),
        Kind::Edge => {
            color.or(among(ENDS, &[&["vertex1", "vertex2"], &["v0", "v1"], &["source", "target"]]))
        }
        Kind::Strips | Kind::Other => None,
    };
    at.map_or(Role::Unused, Role::Scalar)
}

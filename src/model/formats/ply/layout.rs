//! What the properties of a PLY element mean, by the names that programs give them.

use std::ops::Range;

use ply_rs_bw::ply::{ElementDef, PropertyDef, PropertyType, ScalarType};

use super::header::Header;
use super::row::Row;
use crate::Result;
use crate::model::formats::Context;
use crate::model::notes::listed;

/// Where each meaning is kept in [`Fields::scalars`].
pub(super) const POSITION: Range<usize> = 0..3;
pub(super) const NORMAL: Range<usize> = 3..6;
pub(super) const UV: Range<usize> = 6..8;
pub(super) const COLOR: Range<usize> = 8..12;
pub(super) const ENDS: Range<usize> = 12..14;
pub(super) const TEXTURE: usize = 14;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Vertex,
    Face,
    Strips,
    Edge,
    Other,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// A place in [`Fields::scalars`], and what the value is divided by.
    Scalar(usize, f64),
    Indices,
    CornerUvs,
    UnusedScalar,
    UnusedList,
}

pub(super) struct Layout {
    pub kind: Kind,
    roles: Vec<Role>,
}

/// A row, by meaning.
#[derive(Default)]
pub(super) struct Fields<'a> {
    pub scalars: [Option<f64>; TEXTURE + 1],
    pub indices: &'a [f64],
    pub corner_uvs: &'a [f64],
}

impl Layout {
    /// One for each element. Warns of all that is not drawn.
    pub(super) fn of_all(context: &mut Context, header: &Header) -> Result<Vec<Self>> {
        let layouts: Vec<_> = header.elements.iter().map(Self::of).collect();
        let mut unused = Vec::new();
        for (element, layout) in header.elements.iter().zip(&layouts).filter(|(e, _)| e.count > 0) {
            if let Some(needed) = layout.lacks() {
                return Err(context.error(format!("its {} element needs {needed}", element.name)));
            }
            if layout.kind == Kind::Other {
                unused.push(element.name.clone());
                continue;
            }
            let roles = element.properties.keys().zip(&layout.roles);
            let idle =
                roles.filter(|(_, role)| matches!(role, Role::UnusedScalar | Role::UnusedList));
            unused.extend(idle.map(|(name, _)| format!("{} {name}", element.name)));
        }
        if !unused.is_empty() {
            context
                .warn(format!("these elements and properties are not drawn: {}", listed(&unused)));
        }
        Ok(layouts)
    }

    fn of(element: &ElementDef) -> Self {
        let kind = match element.name.as_str() {
            "vertex" => Kind::Vertex,
            "face" => Kind::Face,
            "tristrips" => Kind::Strips,
            "edge" => Kind::Edge,
            _ => Kind::Other,
        };
        Self { kind, roles: element.properties.values().map(|one| role(kind, one)).collect() }
    }

    fn lacks(&self) -> Option<&'static str> {
        let has = |at| self.roles.contains(&Role::Scalar(at, 1.0));
        match self.kind {
            Kind::Vertex if !POSITION.into_iter().all(has) => Some("the properties x, y and z"),
            Kind::Edge if !ENDS.into_iter().all(has) => Some("the properties vertex1 and vertex2"),
            Kind::Face | Kind::Strips if !self.roles.contains(&Role::Indices) => {
                Some("a list called vertex_indices")
            }
            _ => None,
        }
    }

    #[inline]
    pub(super) fn fields<'a>(&self, row: &'a Row) -> Fields<'a> {
        let mut fields = Fields::default();
        let mut rest = row.0.as_slice();
        for &role in &self.roles {
            let first = rest[0];
            let is_list = !matches!(role, Role::Scalar(..) | Role::UnusedScalar);
            let items;
            (items, rest) = rest[1..].split_at(if is_list { first as usize } else { 0 });
            match role {
                Role::Scalar(at, full) => fields.scalars[at] = Some(first / full),
                Role::Indices => fields.indices = items,
                Role::CornerUvs => fields.corner_uvs = items,
                Role::UnusedScalar | Role::UnusedList => {}
            }
        }
        fields
    }
}

fn role(kind: Kind, property: &PropertyDef) -> Role {
    let name = property.name.as_str();
    let PropertyType::Scalar(scalar) = &property.data_type else {
        return match (kind, name) {
            (Kind::Face | Kind::Strips, "vertex_indices" | "vertex_index") => Role::Indices,
            (Kind::Face, "texcoord") => Role::CornerUvs,
            _ => Role::UnusedList,
        };
    };
    let name = name.trim_start_matches("diffuse_").trim_start_matches("texture_");
    let among = |start: usize, names: &[&str]| {
        names.iter().position(|&one| one == name).map(|at| start + at)
    };
    let color = among(COLOR.start, &["red", "green", "blue", "alpha"])
        .or(among(COLOR.start, &["r", "g", "b", "a"]));
    if let Some(at) = color.filter(|_| matches!(kind, Kind::Vertex | Kind::Face | Kind::Edge)) {
        // Any other type may hold any range, which is settled once all values are known.
        return Role::Scalar(at, if *scalar == ScalarType::UChar { 255.0 } else { 1.0 });
    }
    let at = match kind {
        Kind::Vertex => among(POSITION.start, &["x", "y", "z", "nx", "ny", "nz", "s", "t"])
            .or(among(NORMAL.start, &["normal_x", "normal_y", "normal_z", "u", "v"])),
        Kind::Face => among(TEXTURE, &["texnumber"]),
        Kind::Edge => among(ENDS.start, &["vertex1", "vertex2"]),
        Kind::Strips | Kind::Other => None,
    };
    at.map_or(Role::UnusedScalar, |at| Role::Scalar(at, 1.0))
}

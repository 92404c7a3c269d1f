//! Reads a material library with tobj, and finds the maps and numbers in what tobj gives.

use std::collections::BTreeMap;
use std::path::Path;

use super::maps::MapStatement;
use super::normalise::{map_keyword, normalise, unescaped};
use crate::model::Material;
use crate::model::formats::text::{decode_name, number, words};
use crate::model::input::warnings::Warnings;

/// What a map is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot {
    Ambient,
    Diffuse,
    Opacity,
    Specular,
    Emissive,
    Bump,
    Normal,
    Roughness,
    Metallic,
    /// Reflection, displacement, shininess and all the rest.
    Other,
}

/// One material, as its library states it.
pub(super) struct Definition<'a> {
    pub name: String,
    pub library: &'a Path,
    pub values: tobj::Material,
    pub maps: Vec<(Slot, MapStatement)>,
}

/// About the most memory that it takes to make materials of a library.
pub(super) fn memory_for(library: &[u8]) -> usize {
    let materials = library.windows(6).filter(|word| word.eq_ignore_ascii_case(b"newmtl")).count();
    let each = 4 * size_of::<Definition>() + 2 * size_of::<Material>();
    materials.saturating_mul(each).saturating_add(library.len().saturating_mul(4))
}

pub(super) fn parse<'a>(
    library: &'a Path,
    bytes: &[u8],
    warnings: &mut Warnings,
) -> Vec<Definition<'a>> {
    let plain = normalise(library, bytes, warnings);
    let read = tobj::load_mtl_buf(&mut plain.text.as_bytes());
    let (materials, _) = read.map_err(|cause| warnings.warn(library, cause)).unwrap_or_default();
    let define = |(values, lines): (tobj::Material, Vec<(String, u64)>)| {
        let name = decode_name(&unescaped(&values.name[1..values.name.len() - 1])).into_owned();
        let lines: BTreeMap<_, _> = lines.into_iter().collect();
        let maps = maps(&values, |keyword, value| {
            MapStatement::parse(&unescaped(value), lines.get(keyword).copied())
        });
        Definition { name, library, values, maps }
    };
    materials.into_iter().zip(plain.map_lines).map(define).collect()
}

impl<'a> Definition<'a> {
    /// A material that a caller has read with tobj.
    pub(super) fn of(values: &tobj::Material, library: &'a Path) -> Self {
        let maps = maps(values, |_, value| MapStatement::parse(value.as_bytes(), None));
        Self { name: values.name.clone(), library, values: values.clone(), maps }
    }

    pub(super) fn map(&self, slot: Slot) -> Option<&MapStatement> {
        self.maps.iter().find(|(own, _)| *own == slot).map(|(_, map)| map)
    }

    /// The value of a statement that tobj has no field for, such as `Tr`. A colour gives its mean.
    pub(super) fn number(&self, keyword: &str) -> Option<f64> {
        let value = self.values.unknown_param.get(keyword)?;
        let numbers: Vec<_> = words(value.as_bytes()).map_while(number).collect();
        let mean = numbers.iter().sum::<f64>() / numbers.len() as f64;
        mean.is_finite().then_some(mean)
    }
}

/// Every map of a material, in an order that does not depend on tobj's hash map.
fn maps(
    values: &tobj::Material,
    parse: impl Fn(&str, &str) -> Option<MapStatement>,
) -> Vec<(Slot, MapStatement)> {
    let fields = [
        ("map_Ka", &values.ambient_texture),
        ("map_Kd", &values.diffuse_texture),
        ("map_Ks", &values.specular_texture),
        ("map_Ns", &values.shininess_texture),
        ("map_d", &values.dissolve_texture),
        ("bump", &values.normal_texture),
    ];
    let fields = fields.into_iter().filter_map(|(keyword, value)| Some((keyword, value.as_ref()?)));
    let others: BTreeMap<_, _> =
        values.unknown_param.iter().map(|(keyword, value)| (keyword.as_str(), value)).collect();
    let map = |(keyword, value): (&str, &String)| {
        let standard = map_keyword(keyword.to_ascii_lowercase().as_bytes())?;
        let slot = match standard.as_str() {
            "map_Ka" => Slot::Ambient,
            "map_Kd" => Slot::Diffuse,
            "map_d" => Slot::Opacity,
            "map_Ks" => Slot::Specular,
            "map_Ke" => Slot::Emissive,
            "bump" => Slot::Bump,
            "norm" => Slot::Normal,
            "map_Pr" => Slot::Roughness,
            "map_Pm" => Slot::Metallic,
            _ => Slot::Other,
        };
        Some((slot, parse(keyword, value)?))
    };
    fields.chain(others).filter_map(map).collect()
}

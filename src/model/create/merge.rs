//! Makes one model of several. Meshes and textures are shared with them, and not copied.

use glam::DMat4;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::assemble::numbering::{PendingInstance, number_instances};
use crate::model::geometry::bounds;
use crate::model::input::limits::INSTANCES;
use crate::model::rig::AttachedRig;
use crate::model::{MAX_PUNCTUAL_LIGHTS, Model, Part};
use crate::{Error, Result};

/// One use of a model in a larger one.
pub(crate) struct PlacedModel<'a> {
    pub model: &'a Model,
    /// Affine, finite and invertible.
    pub whole_from_file: DMat4,
    /// See [`Part::name_under`].
    pub name: String,
}

impl Model {
    /// Several models as one, each in its own coordinates. Their triangles, parts and materials
    /// follow each other in order, and a part whose name is taken gets " (2)" and so on.
    ///
    /// ```
    /// # use rasterscope::Model;
    /// let (house, knot) = (Model::load("models/house.obj")?, Model::sample());
    /// let both = Model::merge([&house, &knot])?;
    /// assert_eq!(both.triangle_count(), house.triangle_count() + knot.triangle_count());
    /// # Ok::<(), rasterscope::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no model, or together they pass a limit.
    pub fn merge<'a>(models: impl IntoIterator<Item = &'a Self>) -> Result<Self> {
        let in_place =
            |model| PlacedModel { model, whole_from_file: DMat4::IDENTITY, name: String::new() };
        combine(&models.into_iter().map(in_place).collect::<Vec<_>>())
    }
}

pub(crate) fn combine(all: &[PlacedModel]) -> Result<Model> {
    if all.is_empty() {
        return Err(Error::Invalid("a model needs at least one mesh or model in it".to_owned()));
    }
    let too_large = |why| Error::Invalid(format!("the models are too large together: {why}"));
    INSTANCES
        .check(all.iter().map(|it| it.model.instances.len() as u64).sum())
        .map_err(too_large)?;

    // A model that is used many times brings its materials and textures once.
    let (mut distinct, mut first_materials, mut count) = (Vec::new(), FxHashMap::default(), 0);
    for PlacedModel { model, .. } in all {
        first_materials.entry(std::ptr::from_ref(*model)).or_insert_with(|| {
            distinct.push(*model);
            let first = count;
            count += model.materials.len() as u32;
            first
        });
    }

    let parts: Vec<_> = all.iter().map(named_parts).collect();
    let (mut members, mut rigs) = (Vec::new(), Vec::new());
    for (&PlacedModel { model, whole_from_file, .. }, parts) in all.iter().zip(&parts) {
        rigs.extend(model.rigs.iter().map(|own| AttachedRig {
            rig: own.rig.clone(),
            first_instance: members.len() as u32 + own.first_instance,
            file_from_rig: whole_from_file * own.file_from_rig,
        }));
        let whole_from_model = whole_from_file * bounds::out_of((model.origin, model.unit));
        members.extend(model.instances.iter().map(|instance| PendingInstance {
            prototype: instance.prototype.clone(),
            file_from_mesh: whole_from_model * instance.model_from_mesh,
            first_material: first_materials[&std::ptr::from_ref(model)] + instance.first_material,
            parts: &parts[instance.first_part as usize..][..instance.prototype.part_count as usize],
            file_from_parts: Some(whole_from_file),
            name: "",
            group: None,
        }));
    }
    let mut whole = number_instances(&members).map_err(too_large)?;
    whole.attach(rigs);
    let lights = all
        .iter()
        .flat_map(|it| it.model.lights.iter().map(|light| light.moved(it.whole_from_file)));
    whole.lights = lights.take(MAX_PUNCTUAL_LIGHTS).collect();
    whole.up = all[0].model.up;
    let unit = distinct[0].length_unit;
    whole.length_unit = unit.filter(|_| distinct.iter().all(|model| model.length_unit == unit));
    distinct.into_iter().for_each(|model| whole.take_resources(model));
    let mut seen = FxHashSet::default();
    whole.source_files.retain(|path| seen.insert(path.clone()));
    Ok(whole)
}

fn named_parts(PlacedModel { model, name, .. }: &PlacedModel) -> Vec<Part> {
    let rename =
        |part: &Part| Part { name: part.name_under(name, model.parts.len()), ..part.clone() };
    model.parts.iter().map(rename).collect()
}

impl Model {
    /// Appends all that `other` has beside its geometry.
    fn take_resources(&mut self, other: &Self) {
        let first_material = self.materials.len() as u32;
        self.named_materials.extend(other.named_materials.iter().map(|own| first_material + own));
        let first_texture = self.textures.len() as u32;
        self.materials.extend(other.materials.iter().cloned().map(|mut material| {
            material.shift_textures(first_texture);
            material
        }));
        self.textures.extend_from_slice(&other.textures);
        let known: FxHashSet<_> = self.variants.iter().cloned().collect();
        self.variants.extend(other.variants.iter().filter(|name| !known.contains(*name)).cloned());
        self.warnings.extend_from_slice(&other.warnings);
        self.source_files.extend_from_slice(&other.source_files);
    }
}

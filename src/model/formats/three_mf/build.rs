//! Follows the build items through their components, down to the objects that have meshes.

use glam::{DMat4, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::Reference;
use super::package::{Key, Package};
use crate::model::Checked;
use crate::model::formats::Context;
use crate::model::formats::draft::DraftInstance;
use crate::model::input::limits::INSTANCES;
use crate::{Result, memory};

/// Components that use each other twice over multiply, even if they end in nothing.
const MOST_USES: u64 = 4 * INSTANCES.most;

/// One use of an object.
#[derive(Clone, Copy)]
struct Use {
    object: Key,
    file_from_object: DMat4,
    /// The object of the build item that it belongs to.
    item: Key,
    /// How many objects lie between the build and it.
    depth: usize,
}

/// The objects whose meshes are drawn, and their instances, which count meshes in that list.
pub(super) fn instances(
    context: &mut Context,
    package: &Package,
) -> Result<(Vec<Key>, Vec<DraftInstance>)> {
    let items = items(context, package).map_err(|why| context.error(why))?;
    let mut uses = meshes_under(items, package).map_err(|why| context.error(why))?;
    let is_printed = |one: &Use| !package.object(one.object).is_unprinted;
    if uses.iter().any(is_printed) && !uses.iter().all(is_printed) {
        context.undrawn("objects of the type \"other\", which are not printed");
        uses.retain(is_printed);
    }
    let bytes = |one: &Use| {
        let names = [one.item, one.object].map(|key| package.object(key).name.len());
        size_of::<DraftInstance>() + names[0] + names[1] + 32
    };
    memory::ensure(uses.iter().map(bytes).sum()).map_err(|why| context.error(why))?;
    let (mut objects, mut numbers) = (Vec::new(), FxHashMap::default());
    let instance = |one: Use| {
        let mesh = *numbers.entry(one.object).or_insert_with(|| {
            objects.push(one.object);
            objects.len() - 1
        });
        DraftInstance {
            mesh,
            file_from_mesh: one.file_from_object,
            name: name(&one, package),
            group: None,
        }
    };
    let instances = uses.into_iter().map(instance).collect();
    Ok((objects, instances))
}

/// The root part's build items. If it has none, its objects that are no components stand in.
fn items(context: &mut Context, package: &Package) -> Checked<Vec<Use>> {
    let root = &package.parts[0];
    let item =
        |(object, file_from_object)| Use { object, file_from_object, item: object, depth: 0 };
    memory::ensure_each(root.items.len().max(root.objects.len()), 2 * size_of::<Use>())?;
    if !root.items.is_empty() {
        return root.items.iter().map(|one| follow(one, 0, package).map(item)).collect();
    }
    context.warn("has nothing in its build, so its objects are drawn where they are defined");
    let components = root.objects.values().flat_map(|object| &object.components);
    let used: FxHashSet<_> =
        components.filter(|one| one.path.is_none()).map(|one| one.id).collect();
    let unused = root.objects.keys().filter(|id| !used.contains(id));
    Ok(unused.map(|&id| item(((0, id), DMat4::IDENTITY))).collect())
}

/// The uses of objects with meshes, depth first. They are counted before any is kept.
fn meshes_under(items: Vec<Use>, package: &Package) -> Checked<Vec<Use>> {
    let (mut count, mut found) = (0, Vec::new());
    each_mesh_under(&items, package, |_| count += 1)?;
    INSTANCES.check(count as u64)?;
    memory::reserve(&mut found, count)?;
    each_mesh_under(&items, package, |one| found.push(one))?;
    Ok(found)
}

fn each_mesh_under(items: &[Use], package: &Package, mut visit: impl FnMut(Use)) -> Checked<()> {
    let objects: usize = package.parts.iter().map(|part| part.objects.len()).sum();
    let (mut items, mut stack, mut uses) = (items.iter().copied(), Vec::new(), 0);
    while let Some(one) = stack.pop().or_else(|| items.next()) {
        let object = package.object(one.object);
        if one.depth >= objects {
            return Err(format!("the components of object {} contain each other", one.item.1));
        }
        uses += object.components.len() as u64;
        if uses > MOST_USES {
            return Err(format!(
                "its components are used more than {MOST_USES} times, which is the limit"
            ));
        }
        for component in object.components.iter().rev() {
            let (object, parent_from_object) = follow(component, one.object.0, package)?;
            let file_from_object = one.file_from_object * parent_from_object;
            memory::push(
                &mut stack,
                Use { object, file_from_object, depth: one.depth + 1, ..one },
            )?;
        }
        if !object.triangles.is_empty() || !object.beams.is_empty() {
            visit(one);
        }
    }
    Ok(())
}

/// The object that a reference in part `from` means, and its matrix into that part's unit.
fn follow(reference: &Reference, from: usize, package: &Package) -> Checked<(Key, DMat4)> {
    let to = reference.path.as_ref().map_or(from, |path| package.numbers[path]);
    if !package.parts[to].objects.contains_key(&reference.id) {
        return Err(format!("object {} is used, but is not defined", reference.id));
    }
    let scale = package.parts[to].unit.millimetres / package.parts[from].unit.millimetres;
    Ok(((to, reference.id), reference.parent_from_object * DMat4::from_scale(DVec3::splat(scale))))
}

/// The names of the build item's object and of the mesh's own, as far as they have any.
fn name(one: &Use, package: &Package) -> String {
    match [one.item, one.object].map(|key| package.object(key).name.as_str()) {
        ["", ""] => format!("object {}", one.object.1),
        [name, ""] | ["", name] => name.to_owned(),
        [item, own] if item == own => own.to_owned(),
        [item, own] => format!("{item}/{own}"),
    }
}

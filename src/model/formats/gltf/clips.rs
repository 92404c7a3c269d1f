//! Reads a glTF file's animations and cameras.

use std::sync::Arc;

use gltf::json::Index;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::accessor::Accessor;
use super::buffers::Buffers;
use super::json::{index, list};
use super::nodes::Tree;
use super::{Checked, item, mesh_uses};
use crate::memory;
use crate::model::formats::Context;
use crate::model::input::limits::ANIMATED_NUMBERS;
use crate::model::input::names::{UniqueNames, quoted};
use crate::model::rig::{Channel, ClipChannels, Interpolation, Lens, Property};

/// A broken clip is a warning here, and an error if it is played. `numbers` counts what is read.
pub(super) fn all(
    context: &mut Context,
    buffers: &Buffers,
    tree: &Tree,
    numbers: &mut u64,
) -> Vec<ClipChannels> {
    let mut reader = Reader { buffers, tree, known: FxHashMap::default(), numbers };
    let mut names = UniqueNames::default();
    let read = |(number, clip): (usize, &Value)| {
        let name =
            names.take(&name_of(clip).map_or_else(|| format!("clip {number}"), str::to_owned));
        let channels = reader.channels(clip);
        if let Err(why) = &channels {
            context.warn(format!("clip {} cannot be played: {why}", quoted(&name)));
        }
        ClipChannels { name, channels }
    };
    list(&buffers.json["animations"]).iter().enumerate().map(read).collect()
}

fn name_of(item: &Value) -> Option<&str> {
    item["name"].as_str().filter(|name| !name.trim().is_empty())
}

struct Reader<'a> {
    buffers: &'a Buffers<'a>,
    tree: &'a Tree,
    /// The numbers of each accessor so far, since many channels share their times.
    known: FxHashMap<Option<u64>, Arc<[f32]>>,
    numbers: &'a mut u64,
}

/// A channel whose keys have not been read.
struct Unread<'a> {
    node: u32,
    property: Property,
    interpolation: Interpolation,
    /// Its times and its values, each with the index of its accessor.
    keys: [(Option<u64>, Accessor<'a>); 2],
}

impl<'a> Reader<'a> {
    /// The numbers of all of a clip's channels are counted before any is read.
    fn channels(&mut self, clip: &Value) -> Checked<Vec<Channel>> {
        let (mut unread, mut seen, mut total) = (Vec::new(), FxHashSet::default(), *self.numbers);
        let in_channel = |number: usize| move |why| format!("channel {number}: {why}");
        for (number, channel) in list(&clip["channels"]).iter().enumerate() {
            let Some(channel) = self.unread(clip, channel).map_err(in_channel(number))? else {
                continue;
            };
            for (index, accessor) in &channel.keys {
                if !self.known.contains_key(index) && seen.insert(*index) {
                    total = total.saturating_add((accessor.count * accessor.components) as u64);
                }
            }
            ANIMATED_NUMBERS.check(total).map_err(in_channel(number))?;
            memory::push(&mut unread, (number, channel))?;
        }
        unread
            .into_iter()
            .map(|(number, it)| self.channel(it).map_err(in_channel(number)))
            .collect()
    }

    /// `None` for a channel that drives nothing that is drawn, which the specification says to skip.
    fn unread(&self, clip: &Value, channel: &Value) -> Checked<Option<Unread<'a>>> {
        let (json, target) = (self.buffers.json, &channel["target"]);
        if target["node"].is_null() {
            return Ok(None);
        }
        let node = self.tree.place(&target["node"])?;
        let mesh = json["nodes"][self.tree.numbers[node as usize]]["mesh"].as_u64();
        let targets =
            || mesh.map_or(0, |mesh| mesh_uses::target_count(&json["meshes"][mesh as usize]));
        let (property, components, items) = match target["path"].as_str() {
            Some("translation") => (Property::Translation, 3, 1),
            Some("rotation") => (Property::Rotation, 4, 1),
            Some("scale") => (Property::Scale, 3, 1),
            Some("weights") if targets() > 0 => (Property::Weights, 1, targets()),
            _ => return Ok(None),
        };
        let sampler: Index<Value> = index(&channel["sampler"]).ok_or("it names no sampler")?;
        let sampler = item(list(&clip["samplers"]), sampler, "sampler")?;
        let (interpolation, per_key) = match sampler["interpolation"].as_str() {
            None | Some("LINEAR") => (Interpolation::Linear, 1),
            Some("STEP") => (Interpolation::Step, 1),
            Some("CUBICSPLINE") => (Interpolation::Cubic, 3),
            Some(other) => {
                let other = quoted(other);
                return Err(format!(
                    "its interpolation is {other}, but must be STEP, LINEAR or CUBICSPLINE"
                ));
            }
        };
        let keys = |name: &str, count: Option<usize>, components: usize| {
            let accessor = Accessor::named(self.buffers, &sampler[name])?;
            let accessor = accessor.ok_or_else(|| format!("its sampler has no {name}"))?;
            accessor.require(
                &format!("its {name}"),
                count.unwrap_or(accessor.count),
                components,
            )?;
            Checked::Ok((sampler[name].as_u64(), accessor))
        };
        let times = keys("input", None, 1)?;
        ANIMATED_NUMBERS.check(times.1.count as u64)?;
        let values = keys("output", Some(times.1.count * per_key * items), components)?;
        Ok(Some(Unread { node, property, interpolation, keys: [times, values] }))
    }

    fn channel(&mut self, unread: Unread) -> Checked<Channel> {
        let Unread { node, property, interpolation, keys: [times, values] } = unread;
        let times = self.read(times, "input")?;
        if times.is_empty() || !times.is_sorted() {
            return Err("its times must be one or more, in rising order".to_owned());
        }
        Ok(Channel { node, property, interpolation, times, values: self.read(values, "output")? })
    }

    fn read(
        &mut self,
        (index, accessor): (Option<u64>, Accessor),
        name: &str,
    ) -> Checked<Arc<[f32]>> {
        if let Some(known) = self.known.get(&index) {
            return Ok(known.clone());
        }
        let components = accessor.components;
        // The numbers are gathered, and then copied to where they are shared.
        memory::ensure_each(accessor.count * components, 3 * size_of::<f32>())?;
        *self.numbers += (accessor.count * components) as u64;
        let items =
            (0..accessor.count).flat_map(|at| accessor.get::<4>(at).into_iter().take(components));
        let numbers: Arc<[f32]> = items.map(|number| number as f32).collect();
        if !numbers.iter().all(|number| number.is_finite()) {
            return Err(format!("its {name} holds a number that is not finite"));
        }
        self.known.insert(index, numbers.clone());
        Ok(numbers)
    }
}

/// The cameras of the default scene, each with its name and node. A broken one is a warning.
pub(super) fn cameras(
    context: &mut Context,
    json: &Value,
    tree: &Tree,
) -> Checked<Vec<(String, u32, Lens)>> {
    let mut cameras = Vec::new();
    for (place, &number) in (0..).zip(&tree.numbers[..tree.in_scene]) {
        let node = &json["nodes"][number];
        let Some(index) = index(&node["camera"]) else { continue };
        let number = index.value();
        match item(list(&json["cameras"]), index, "camera").and_then(|it| Ok((it, lens(it)?))) {
            Ok((camera, lens)) => {
                let name = name_of(camera).or(name_of(node));
                // Many nodes may use one camera, however long its name.
                memory::ensure(name.map_or(0, str::len))?;
                let name = name.map_or_else(|| format!("camera {number}"), str::to_owned);
                memory::push(&mut cameras, (number, (name, place, lens)))?;
            }
            Err(why) => context.warn(format!("camera {number} is left out: {why}")),
        }
    }
    cameras.sort_by_key(|(number, _)| *number);
    Ok(cameras.into_iter().map(|(_, camera)| camera).collect())
}

/// The aspect ratio is not read: the picture's own decides how wide the view is.
fn lens(camera: &Value) -> Checked<Lens> {
    let kind = camera["type"].as_str().unwrap_or_default();
    let number = |name: &str| camera[kind][name].as_f64();
    let (near, far) = (number("znear").unwrap_or(f64::NAN), number("zfar"));
    let has_depth = near >= 0.0 && far.is_none_or(|far| far > near);
    match (kind, number("yfov"), number("ymag"), far) {
        ("perspective", Some(fov), ..)
            if has_depth && near > 0.0 && fov > 0.0 && fov < std::f64::consts::PI =>
        {
            Ok(Lens::Perspective { fov: fov.to_degrees(), near, far })
        }
        ("perspective", ..) => Err("it needs 0 < yfov < pi and 0 < znear < zfar".to_owned()),
        ("orthographic", _, Some(half), Some(far)) if has_depth && half != 0.0 => {
            Ok(Lens::Orthographic { height: 2.0 * half.abs(), near, far })
        }
        ("orthographic", ..) => {
            Err("it needs a ymag other than 0, and 0 <= znear < zfar".to_owned())
        }
        _ => Err(format!("its type is {}, but must be perspective or orthographic", quoted(kind))),
    }
}

//! Finds the adapters, ranks them, and keeps the user's choice among them.

use std::sync::OnceLock;

use wgpu::{Adapter, DeviceType, PowerPreference};

use super::HOW_TO_GET_ONE;
use crate::{Error, Result};

/// The full name of the adapter that `--adapter` chose, and how many before it have that name too.
/// Its number would not do, since the window's instance may find other adapters than `check`'s.
static CHOSEN: OnceLock<(String, usize)> = OnceLock::new();

/// Applies wgpu's environment variables. A driver's validation is off unless they turn it on, in
/// debug builds too, so that both kinds of build run the same shader code.
pub(crate) fn instance_descriptor(
    descriptor: wgpu::InstanceDescriptor,
) -> wgpu::InstanceDescriptor {
    wgpu::InstanceDescriptor { flags: wgpu::InstanceFlags::empty(), ..descriptor }.with_env()
}

pub(super) fn headless_instance() -> wgpu::Instance {
    wgpu::Instance::new(instance_descriptor(wgpu::InstanceDescriptor::new_without_display_handle()))
}

/// The adapter's name, and the API through which it is driven.
pub(crate) fn name_of(info: &wgpu::AdapterInfo) -> String {
    format!("{} on {:?}", info.name, info.backend)
}

/// All of an instance's adapters, the fastest kind first.
pub(crate) fn ranked(instance: &wgpu::Instance) -> Vec<Adapter> {
    let saves_power = PowerPreference::from_env() == Some(PowerPreference::LowPower);
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    adapters.sort_by_cached_key(|adapter| match adapter.get_info().device_type {
        DeviceType::IntegratedGpu if saves_power => 0,
        DeviceType::DiscreteGpu => 1,
        DeviceType::IntegratedGpu => 2,
        DeviceType::Other => 3,
        DeviceType::VirtualGpu => 4,
        DeviceType::Cpu => 5,
    });
    adapters
}

fn names_of(adapters: &[Adapter]) -> Vec<String> {
    adapters.iter().map(|adapter| name_of(&adapter.get_info())).collect()
}

/// The place of the name that `wish` stands for: by number, counted from 1, or by part of it.
fn find(names: &[String], wish: &str) -> Option<usize> {
    let numbered = wish.parse::<usize>().ok().filter(|&number| number < 100);
    match numbered {
        Some(number) => number.checked_sub(1).filter(|&place| place < names.len()),
        None => names.iter().position(|name| name.to_lowercase().contains(&wish.to_lowercase())),
    }
}

fn no_match(wish: &str, names: &[String]) -> Error {
    let numbered: Vec<_> =
        (1..).zip(names).map(|(number, name)| format!("{number}, {name}")).collect();
    Error::NoAdapter(match &numbered[..] {
        [] => format!("no graphics adapter matches {wish}, as none was found. {HOW_TO_GET_ONE}"),
        _ => {
            format!("no graphics adapter matches {wish}. These were found: {}", numbered.join("; "))
        }
    })
}

/// The place among `adapters` of the one for the back ends: that which `--adapter` or
/// `WGPU_ADAPTER_NAME` names, or else the first.
pub(crate) fn preferred(adapters: &[Adapter]) -> Result<usize> {
    let names = names_of(adapters);
    if let Some((chosen, twins)) = CHOSEN.get() {
        let mut places = (0..names.len()).filter(|&place| names[place] == *chosen);
        return places.nth(*twins).ok_or_else(|| no_match(chosen, &names));
    }
    match std::env::var("WGPU_ADAPTER_NAME") {
        Ok(wish) => find(&names, &wish)
            .ok_or_else(|| no_match(&format!("WGPU_ADAPTER_NAME={wish}"), &names)),
        Err(_) if names.is_empty() => {
            Err(Error::NoAdapter(format!("no graphics adapter was found. {HOW_TO_GET_ONE}")))
        }
        Err(_) => Ok(0),
    }
}

/// Makes the process use the adapter that `--adapter` names.
pub(crate) fn choose(wish: &str) -> Result<()> {
    let names = names_of(&ranked(&headless_instance()));
    let place = find(&names, wish).ok_or_else(|| no_match(&format!("--adapter {wish}"), &names))?;
    let twins = names[..place].iter().filter(|name| **name == names[place]).count();
    CHOSEN.get_or_init(|| (names[place].clone(), twins));
    Ok(())
}

/// An adapter as `check` lists it.
#[cfg(feature = "cli")]
#[derive(serde::Serialize)]
pub(crate) struct Listed {
    pub number: usize,
    pub name: String,
    pub kind: &'static str,
    pub driver: String,
    /// Whether the back ends use it.
    pub chosen: bool,
}

#[cfg(feature = "cli")]
pub(crate) fn list() -> Vec<Listed> {
    let adapters = ranked(&headless_instance());
    let chosen = preferred(&adapters).ok();
    let describe = |(place, info): (usize, wgpu::AdapterInfo)| Listed {
        number: place + 1,
        name: name_of(&info),
        kind: match info.device_type {
            DeviceType::DiscreteGpu => "discrete",
            DeviceType::IntegratedGpu => "integrated",
            DeviceType::VirtualGpu => "virtual",
            DeviceType::Cpu => "software",
            DeviceType::Other => "other",
        },
        driver: format!("{} {}", info.driver, info.driver_info).trim().to_owned(),
        chosen: chosen == Some(place),
    };
    adapters.iter().map(Adapter::get_info).enumerate().map(describe).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wish_is_a_number_in_the_list_or_part_of_a_name_or_of_its_api() {
        let names =
            ["GeForce RTX 4090 on Vulkan", "Intel UHD 630 on Vulkan", "Intel UHD 630 on Dx12"]
                .map(String::from);
        let found = ["2", "4090", "intel", "630 on dx12", "0", "4", "radeon"];
        assert_eq!(
            found.map(|wish| find(&names, wish)),
            [Some(1), Some(0), Some(1), Some(2), None, None, None]
        );
    }
}

//! Tests that use the library and the program as a user does. One module for each topic.

mod adapters;
mod command_line;
mod comparison;
mod display;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod docs;
mod in_memory;
mod instances;
mod invariants;
mod layers;
#[cfg(target_os = "linux")]
mod limits;
mod obj_cases;
mod pipeline;
mod released;
mod shading;
mod shapes;
mod support;
mod trace;
mod trace_by_hand;
mod versus;
mod visibility;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;

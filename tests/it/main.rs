//! Tests that use the library and the program as a user does. One module for each topic.

mod support;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;

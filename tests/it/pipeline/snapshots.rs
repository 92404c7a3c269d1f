use rasterscope::Scene;
use serde_json::json;

use crate::support::{draw, model, repository};

/// Users keep golden images, so the bytes may not move with the machine, the compiler or the release.
#[test]
fn snapshots_keep_their_bytes() {
    for (name, description) in [
        ("knot", json!({ "samples": 1 })),
        ("crate", json!({ "grid": true, "axes": true })),
        (
            "house",
            json!({ "shading": "flat", "style": "edges", "camera": { "projection": "cabinet" } }),
        ),
        (
            "assembly",
            json!({ "shading": "gouraud", "section": [0, 0, 1, 0], "material": { "opacity": 0.7 } }),
        ),
    ] {
        let scene = serde_json::from_value::<Scene>(description).unwrap();
        draw(&model(name), &scene.with(|scene| scene.size = [128, 96]))
            .assert_matches(repository(&format!("tests/snapshots/{name}.png")));
    }
}

//! Reads any bytes as a model. What follows a line `@@` is its side file, under the name `side`,
//! so that one target reaches material libraries, buffers and images too.

#![no_main]

use std::sync::LazyLock;

use rasterscope::{LoadOptions, Model};

const SEPARATOR: &[u8] = b"\n@@\n";

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (model, side) = match data.windows(SEPARATOR.len()).position(|at| at == SEPARATOR) {
        Some(at) => (&data[..at], &data[at + SEPARATOR.len()..]),
        None => (data, &[][..]),
    };
    std::fs::write(FOLDER.path().join("side"), side).unwrap();
    match Model::from_bytes(FOLDER.path().join("model"), model, &LoadOptions::default()) {
        Ok(model) => {
            let [low, high] = model.bounds();
            assert!(low.is_finite() && high.is_finite() && low.cmple(high).all());
            assert!(!model.parts().is_empty());
            assert!(!model.warnings().concat().contains(char::is_control));
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
});

//! Tests of the stages that need no back end.

mod formulas;
mod layout;
mod twins;

use std::path::Path;

/// A file's text without its tests. `path` is from the root of the repository.
fn read(path: &str) -> String {
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path));
    text.expect(path).replace('\r', "").split("#[cfg(test)]").next().unwrap().to_string()
}

/// The paths of the files in a folder, in order.
fn files_in(folder: &str) -> Vec<String> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let files = entries.map(Result::unwrap).filter(|entry| entry.path().is_file());
    let mut paths: Vec<_> =
        files.map(|it| format!("{folder}/{}", it.file_name().display())).collect();
    paths.sort();
    paths
}

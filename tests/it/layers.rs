//! The table of modules in `docs/architecture.md` says what each may import.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The code of a module's files, without comments and tests.
fn product_code(path: &Path) -> String {
    if path.file_stem().is_some_and(|name| name == "tests") {
        return String::new();
    }
    if let Ok(entries) = fs::read_dir(path) {
        return entries.map(|entry| product_code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap_or_default();
    let lines = text.lines().take_while(|&line| line != "mod tests {");
    lines.flat_map(|line| [line.split("//").next().unwrap(), "\n"]).collect()
}

/// The first step of each path that starts at the root of the crate.
fn named_at_root(code: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1) {
        match rest.strip_prefix('{').and_then(|list| list.split_once('}')) {
            Some((list, _)) => names.extend(list.split(',').filter_map(|it| words(it).next())),
            None => names.extend(words(rest).next()),
        }
    }
    names
}

#[test]
fn layers_import_only_from_rows_below() {
    let (manual, root) = (read("docs/architecture.md"), read("src/lib.rs"));
    let table = manual.lines().skip_while(|line| !line.starts_with("| Modules |")).skip(2);
    let mut rows = HashMap::from([("error", usize::MAX)]);
    for (row, line) in table.take_while(|line| line.starts_with('|')).enumerate() {
        rows.extend(words(line.split('|').nth(1).unwrap()).map(|module| (module, row)));
    }
    // What the root exports stands for the module that it comes from.
    let mut homes = HashMap::new();
    for export in root.split("\npub use ").skip(1) {
        let mut path = words(export.split(';').next().unwrap());
        let module = path.next().unwrap();
        homes.extend(path.map(|name| (name, module)));
    }
    let declared = root.replace("#[cfg(test)]\nmod", "");
    let modules = declared.lines().filter_map(|line| line.split_once("mod ")?.1.strip_suffix(';'));
    for module in modules {
        let own = rows.get(module).unwrap_or_else(|| panic!("`{module}` is not in the table"));
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module);
        let code = product_code(&folder) + &product_code(&folder.with_extension("rs"));
        for name in named_at_root(&code) {
            let other = homes.get(name).filter(|_| !rows.contains_key(name)).unwrap_or(&name);
            let is_below = rows.get(other).is_none_or(|row| row > own);
            assert!(is_below || *other == module, "`{module}` imports `{name}` from `{other}`");
        }
    }
}

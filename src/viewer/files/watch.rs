//! Notices when a model's files have been saved.
//!
//! Folders are watched, and not files: many programs save by putting a new file in the old one's
//! place.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher, WatcherKind};

use crate::threads::lock;
use crate::viewer::background::Wake;

/// A save counts as over when its files have been left alone for this long.
const QUIET: Duration = Duration::from_millis(250);
/// The same while a file is known to be still open: half of an OBJ file is often a valid one.
const QUIET_WHILE_OPEN: Duration = Duration::from_secs(10);

#[derive(Default)]
struct Changes {
    files: BTreeSet<PathBuf>,
    /// Those that were written to, and not closed since.
    open: BTreeSet<PathBuf>,
    latest: Option<Instant>,
}

impl Changes {
    /// Returns whether the event concerns the model.
    fn note(&mut self, event: &Event, reports_closing: bool) -> bool {
        let closed = event.kind == EventKind::Access(AccessKind::Close(AccessMode::Write));
        if event.kind.is_access() && !closed {
            return false;
        }
        let mut ours = event.need_rescan();
        for path in &event.paths {
            // A new folder may hold a side file that was missing.
            let leads_to = |file: &PathBuf| event.kind.is_create() && file.starts_with(path);
            if self.files.contains(path) || self.files.iter().any(leads_to) {
                ours = true;
                match event.kind {
                    EventKind::Modify(ModifyKind::Data(_)) if reports_closing => {
                        self.open.insert(path.clone());
                    }
                    EventKind::Modify(ModifyKind::Metadata(_)) => {}
                    _ => drop(self.open.remove(path)),
                }
            }
        }
        if ours {
            self.latest = Some(Instant::now());
        }
        ours
    }

    fn due(&self) -> Option<Instant> {
        Some(self.latest? + if self.open.is_empty() { QUIET } else { QUIET_WHILE_OPEN })
    }
}

pub(super) struct Watch {
    /// Absent if the system has no watches left. The reload key still works.
    watcher: Option<RecommendedWatcher>,
    folders: BTreeSet<PathBuf>,
    changes: Arc<Mutex<Changes>>,
}

impl Watch {
    pub(super) fn new(wake: Wake) -> Self {
        let changes = Arc::new(Mutex::new(Changes::default()));
        let shared = Arc::clone(&changes);
        let reports_closing = RecommendedWatcher::kind() == WatcherKind::Inotify;
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if event.is_ok_and(|event| lock(&shared).note(&event, reports_closing)) {
                wake();
            }
        });
        let watcher =
            watcher.inspect_err(|cause| log::warn!("changed files will not reload: {cause}"));
        Self { watcher: watcher.ok(), folders: BTreeSet::new(), changes }
    }

    /// Watches these files in place of the earlier ones. They need not exist.
    pub(super) fn set<'a>(&mut self, files: impl Iterator<Item = &'a PathBuf>) {
        let Some(watcher) = &mut self.watcher else { return };
        // Of a link, both the link and the file that it names can change.
        let files = files.flat_map(|file| [resolve_folder(file), file.canonicalize().ok()]);
        let files: BTreeSet<PathBuf> = files.flatten().collect();
        let existing =
            |file: &PathBuf| file.ancestors().skip(1).find(|f| f.is_dir()).map(Path::to_owned);
        let folders: BTreeSet<PathBuf> = files.iter().filter_map(existing).collect();
        lock(&self.changes).files = files;
        for stale in self.folders.difference(&folders) {
            // This fails only if the folder has gone, and its watch with it.
            let _ = watcher.unwatch(stale);
        }
        for folder in &folders {
            if let Err(cause) = watcher.watch(folder, RecursiveMode::NonRecursive) {
                log::warn!("{}: changed files will not reload: {cause}", folder.display());
            }
        }
        self.folders = folders;
    }

    /// When the save that was noticed counts as over, unless more is written.
    pub(super) fn due(&self) -> Option<Instant> {
        lock(&self.changes).due()
    }

    pub(super) fn forget(&self) {
        let mut changes = lock(&self.changes);
        changes.latest = None;
        changes.open.clear();
    }
}

/// The path with its folders spelt as events spell them, as far as they exist.
fn resolve_folder(file: &Path) -> Option<PathBuf> {
    let file = std::path::absolute(file).ok()?;
    let resolved =
        |folder| Some(Path::canonicalize(folder).ok()?.join(file.strip_prefix(folder).ok()?));
    file.ancestors().skip(1).find_map(resolved)
}

#[cfg(test)]
mod tests {
    use notify::event::DataChange;

    use super::*;

    fn note(changes: &mut Changes, kind: EventKind, path: &str) -> bool {
        changes.note(&Event::new(kind).add_path(path.into()), true)
    }

    #[test]
    fn watch_waits_longer_for_a_file_that_is_still_open() {
        let mut changes = Changes { files: ["/a/m.obj".into()].into(), ..Changes::default() };
        let wait = |changes: &Changes| changes.due().unwrap() - changes.latest.unwrap();
        assert!(note(
            &mut changes,
            EventKind::Modify(ModifyKind::Data(DataChange::Any)),
            "/a/m.obj"
        ));
        assert_eq!(wait(&changes), QUIET_WHILE_OPEN);
        let closed = EventKind::Access(AccessKind::Close(AccessMode::Write));
        assert!(note(&mut changes, closed, "/a/m.obj"));
        assert_eq!(wait(&changes), QUIET);
    }

    #[test]
    fn watch_ignores_reading_and_other_files() {
        let mut changes = Changes { files: ["/a/m.obj".into()].into(), ..Changes::default() };
        let opened = EventKind::Access(AccessKind::Open(AccessMode::Any));
        assert!(!note(&mut changes, opened, "/a/m.obj"));
        assert!(!note(&mut changes, EventKind::Modify(ModifyKind::Any), "/a/m.png"));
        assert_eq!(changes.due(), None);
    }
}

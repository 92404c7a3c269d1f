//! What the window's tests need to know of the panel.

use super::TABS;

/// The name of the tab that holds a fold.
pub(in crate::viewer) fn tab_of(fold: &str) -> Option<&'static str> {
    TABS.iter().find(|(_, folds)| folds.iter().any(|one| one.0 == fold)).map(|tab| tab.0)
}

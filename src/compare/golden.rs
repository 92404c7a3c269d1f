//! Holds a picture to a golden image: one that was saved earlier and is known to be right.

use std::path::Path;

use super::{Comparison, Differences, Tolerance};
use crate::{Error, Picture, Result};

/// The extensions of the files that a failed assertion leaves beside its golden image.
const NEW: &str = "new.png";
const DIFFERENCE: &str = "diff.png";

impl Comparison {
    /// Compares a picture with a PNG file, byte for byte. Every difference is unexplained.
    ///
    /// # Errors
    /// If the file cannot be read, or is of another size.
    pub fn against_golden(picture: Picture, golden: impl AsRef<Path>) -> Result<Self> {
        let path = golden.as_ref();
        let golden = Picture::load_png(path)?;
        let [drawn, saved] =
            [&picture, &golden].map(|it| format!("{}x{}", it.width(), it.height()));
        if drawn != saved {
            let message = format!("is {saved}, but the picture is {drawn}; draw it at {saved}");
            return Err(Error::file(path, message));
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok(Self {
            labels: ["picture".into(), name.into_owned()],
            differences: Differences::of_colors([&picture, &golden]),
            pictures: [picture, golden],
            tolerance: Tolerance::default(),
            adapter: None,
        })
    }
}

impl Picture {
    /// For tests: asserts that the picture has the same bytes as a PNG file.
    ///
    /// On failure for `cube.png`, it saves this picture beside that as `cube.new.png`, and both
    /// with their difference as `cube.diff.png`. To accept the change, or to make the first golden
    /// image, run the test again with `RASTERSCOPE_ACCEPT=1` in the environment. It then saves
    /// this picture as `cube.png`, and removes the other two.
    ///
    /// # Panics
    /// If any pixel differs, or the file is missing, unreadable or of another size.
    #[track_caller]
    pub fn assert_matches(&self, golden: impl AsRef<Path>) {
        let golden = golden.as_ref();
        let accepts = std::env::var_os("RASTERSCOPE_ACCEPT").is_some_and(|value| value == "1");
        if accepts {
            self.accept_as(golden).unwrap_or_else(|error| panic!("{error}"));
        } else if let Some(fault) = self.difference_from(golden) {
            let saved = save_beside(self, golden, NEW);
            panic!("{fault}\nnew picture: {saved}\nto accept it, set RASTERSCOPE_ACCEPT=1");
        }
    }

    /// Makes this the golden image. One that matches already keeps its file as it is.
    fn accept_as(&self, golden: &Path) -> Result<()> {
        let comparison = Comparison::against_golden(self.clone(), golden);
        if !comparison.is_ok_and(|found| found.differing() == 0) {
            // If the folder cannot be made, saving says so.
            let _ = golden.parent().map(std::fs::create_dir_all);
            self.save_png(golden)?;
        }
        for extension in [NEW, DIFFERENCE] {
            let _ = std::fs::remove_file(golden.with_extension(extension));
        }
        Ok(())
    }

    /// Says how the picture differs from a golden image, and saves a sheet that shows it.
    fn difference_from(&self, golden: &Path) -> Option<String> {
        let comparison = match Comparison::against_golden(self.clone(), golden) {
            Ok(comparison) => comparison,
            Err(error) => return Some(error.to_string()),
        };
        let [x, y] = comparison.differences.unexplained_pixels().next()?;
        Some(format!(
            "{}: {} of {} pixels differ, by up to {} levels; the first is {x},{y}\ndifference: {}",
            golden.display(),
            comparison.differing(),
            comparison.pixels(),
            comparison.max_channel_error(),
            save_beside(&comparison.sheet(), golden, DIFFERENCE),
        ))
    }
}

/// Gives the path that was written, or else the reason why it was not.
fn save_beside(picture: &Picture, golden: &Path, extension: &str) -> String {
    let path = golden.with_extension(extension);
    picture.save_png(&path).map_or_else(|error| error.to_string(), |()| path.display().to_string())
}

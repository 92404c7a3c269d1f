//! One picture on the screen, and the label that says whose it is.

use std::sync::Arc;
use std::time::Duration;

use egui::{
    Align2, Color32, Context, Painter, Pos2, Rect, TextureHandle, TextureId, TextureOptions, Vec2,
    pos2,
};

use crate::viewer::drawing::{Image, Progress};
use crate::viewer::theme;

/// A pane that is behind for longer than this says so.
pub(super) const PATIENCE: Duration = Duration::from_millis(300);

/// Keeps the last image that it was given on the adapter.
#[derive(Default)]
pub(super) struct Pane {
    shown: Option<Image>,
    /// Takes the images that are in memory, one after another.
    texture: Option<TextureHandle>,
}

impl Pane {
    pub fn set(&mut self, context: &Context, image: Image) {
        let before = self.shown.replace(image.clone());
        let Image::Memory(image) = image else { return };
        if matches!(before, Some(Image::Memory(before)) if Arc::ptr_eq(&before, &image)) {
            return;
        }
        let options = TextureOptions::NEAREST;
        match &mut self.texture {
            // Setting the whole image would make a new texture.
            Some(texture) if texture.resolution() == image.resolution() => {
                texture.set_partial([0, 0], image, options)
            }
            Some(texture) => texture.set(image, options),
            None => self.texture = Some(context.load_texture("pane", image, options)),
        }
    }

    /// An image from before a resize is scaled to the pane's height, until its successor comes.
    pub fn paint(&self, painter: &Painter, rect: Rect, tint: Color32) {
        let (id, aspect_ratio) = match (&self.shown, &self.texture) {
            (Some(Image::Adapter(shared)), _) => {
                (TextureId::User(shared.name), shared.size[0] as f32 / shared.size[1] as f32)
            }
            (Some(Image::Memory(_)), Some(texture)) => (texture.id(), texture.aspect_ratio()),
            _ => return,
        };
        let size = Vec2::new(rect.height() * aspect_ratio, rect.height());
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
        painter.image(id, Rect::from_center_size(rect.center(), size), whole, tint);
    }

    /// Shows a back end's latest picture, or why there is none.
    pub fn show(&mut self, painter: &Painter, rect: Rect, progress: &Progress) {
        let drawn = progress.shown();
        drawn.iter().for_each(|drawn| self.set(painter.ctx(), drawn.image.clone()));
        // What another back end left here must not pass for this one's work.
        let foreign = drawn.is_none() && (progress.behind.is_none() || lags(progress));
        self.paint(painter, rect, if foreign { Color32::DARK_GRAY } else { Color32::WHITE });
        if let Some(Err(problem)) = &progress.latest {
            explain(painter, painter.clip_rect(), problem);
        }
        if progress.behind.is_some() && !lags(progress) {
            painter.ctx().request_repaint_after(PATIENCE);
        }
    }
}

pub(super) fn explain(painter: &Painter, rect: Rect, problem: &str) {
    let width = (0.8 * rect.width()).min(520.0);
    let text = painter.layout(problem.to_owned(), theme::BODY, theme::PROBLEM, width);
    let place = Align2::CENTER_CENTER.anchor_size(rect.center(), text.size());
    painter.rect_filled(place.expand(10.0), 6.0, theme::SHADE);
    painter.galley(place.min, text, theme::PROBLEM);
}

pub(super) fn lags(progress: &Progress) -> bool {
    let last_time = progress.timing.as_ref().and_then(|timing| timing.to_screen());
    progress.behind.is_some_and(|behind| behind.max(last_time.unwrap_or_default()) > PATIENCE)
}

fn written(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.1} s"),
        seconds @ 0.01.. => format!("{:.0} ms", seconds * 1e3),
        seconds => format!("{:.1} ms", seconds * 1e3),
    }
}

/// The back end's name, its frame's times, and whether it lags.
pub(super) fn label(progress: &Progress) -> Vec<(String, Color32)> {
    let mut words = vec![(progress.backend.to_string(), Color32::WHITE)];
    if let Some(timing) = &progress.timing {
        let on_gpu = timing.on_gpu.map(|time| format!(", {} on the GPU", written(time)));
        let whole = written(timing.to_screen().unwrap_or_default());
        words.push((format!("{whole} to screen{}", on_gpu.unwrap_or_default()), theme::DIM));
    }
    let caution = match progress.latest {
        None if progress.stand_in.is_some() => "compiling shaders; cpu draws meanwhile",
        Some(Ok(ref drawn)) if drawn.subject.preview.is_some() => "simplified while it moves",
        _ if !lags(progress) => return words,
        Some(_) => "catching up…",
        None => "starting…",
    };
    words.push((caution.to_owned(), theme::CAUTION));
    words
}

//! One picture on the screen, and the label that says whose it is.

use std::sync::Arc;
use std::time::Duration;

use egui::{
    Align2, Color32, ColorImage, Context, Painter, Pos2, Rect, TextureHandle, TextureOptions, Vec2,
    pos2,
};

use crate::viewer::drawing::Progress;
use crate::viewer::theme;

/// A pane that is behind for longer than this says so.
pub(super) const PATIENCE: Duration = Duration::from_millis(300);

/// Keeps the last image that it was given on the adapter.
#[derive(Default)]
pub(super) struct Pane {
    shown: Option<(Arc<ColorImage>, TextureHandle)>,
}

impl Pane {
    pub fn set(&mut self, context: &Context, image: &Arc<ColorImage>) {
        match &mut self.shown {
            Some((shown, _)) if Arc::ptr_eq(shown, image) => {}
            Some((shown, texture)) => {
                texture.set(Arc::clone(image), TextureOptions::NEAREST);
                *shown = Arc::clone(image);
            }
            None => {
                let texture =
                    context.load_texture("pane", Arc::clone(image), TextureOptions::NEAREST);
                self.shown = Some((Arc::clone(image), texture));
            }
        }
    }

    /// An image from before a resize is scaled to the pane's height, until its successor comes.
    pub fn paint(&self, painter: &Painter, rect: Rect, tint: Color32) {
        if let Some((_, texture)) = &self.shown {
            let size = Vec2::new(rect.height() * texture.aspect_ratio(), rect.height());
            let whole = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));
            painter.image(texture.id(), Rect::from_center_size(rect.center(), size), whole, tint);
        }
    }

    /// Shows a back end's latest picture, or why there is none.
    pub fn show(&mut self, painter: &Painter, rect: Rect, progress: &Progress) {
        let drawn = progress.latest.as_ref().and_then(|latest| latest.as_ref().ok());
        drawn.iter().for_each(|drawn| self.set(painter.ctx(), &drawn.image));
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
    let text = painter.layout(
        problem.to_owned(),
        theme::BODY,
        theme::PROBLEM,
        (0.8 * rect.width()).min(520.0),
    );
    let place = Align2::CENTER_CENTER.anchor_size(rect.center(), text.size());
    painter.rect_filled(place.expand(10.0), 6.0, theme::SHADE);
    painter.galley(place.min, text, theme::PROBLEM);
}

pub(super) fn lags(progress: &Progress) -> bool {
    let last_time = progress.latest.iter().flatten().map(|drawn| drawn.time).next();
    progress.behind.is_some_and(|behind| behind.max(last_time.unwrap_or_default()) > PATIENCE)
}

/// The back end's name, its frame time, and whether it lags.
pub(super) fn label(progress: &Progress) -> Vec<(String, Color32)> {
    let mut words = vec![(progress.backend.to_string(), Color32::WHITE)];
    let drawn = progress.latest.iter().flatten().next();
    words.extend(drawn.map(|drawn| match drawn.time.as_secs_f64() {
        seconds @ 1.0.. => (format!("{seconds:.1} s"), theme::DIM),
        seconds @ 0.01.. => (format!("{:.0} ms", seconds * 1e3), theme::DIM),
        seconds => (format!("{:.1} ms", seconds * 1e3), theme::DIM),
    }));
    if lags(progress) {
        words.push((
            if drawn.is_some() { "catching up…" } else { "starting…" }.to_owned(),
            theme::CAUTION,
        ));
    }
    words
}

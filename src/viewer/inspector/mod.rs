//! The history of the pixel that was clicked, docked beside the controls.

mod geometry;
mod lighting;
mod magnifier;
mod table;

use std::sync::Arc;

use egui::{CollapsingHeader, ColorImage, Margin, RichText, ScrollArea, Ui};
use glam::DVec2;

pub(super) use self::geometry::CORNER_NAMES;
use super::background::{BackgroundTask, Wake};
use super::drawing::{Drawn, Snapshot, Subject};
use super::state::State;
use super::theme;
use super::widgets::{self, chip, close_button, counted, from_right, note, paragraph};
use crate::compare::history::{Fragment, History, Section};
use magnifier::magnifier;

const WIDTH: f32 = 370.0;
/// A pixel under very many layers lists only the nearest.
const MOST_FRAGMENTS: usize = 200;

/// A pixel of the request with this number, in the left (0) or the right pane.
type Question = (u64, [u32; 2], usize);

pub(super) struct Report {
    history: History,
    /// The same in words: the summary first, and last one for each fragment.
    pub sections: Vec<Section>,
    subject: Arc<Subject>,
    /// Each pane's name and image.
    panes: Vec<(&'static str, Arc<ColorImage>)>,
}

/// A primitive as it lies in the picture, in pixels.
#[derive(Clone, Default)]
pub(super) struct Outlined {
    /// What is left of it after clipping.
    pub polygon: Vec<DVec2>,
    /// Its own corners, unless they were clipped away.
    pub corners: Vec<Option<DVec2>>,
}

/// What the history asks of the pictures beside it.
#[derive(Default)]
pub(super) struct Dock {
    /// In points; 0 while it is closed.
    pub width: f32,
    pub outlined: Option<Outlined>,
}

pub(super) struct Inspector {
    task: BackgroundTask<Report>,
    asked: Option<Question>,
    pub report: Option<crate::Result<Report>>,
    /// See [`geometry::show`].
    space: usize,
    /// The id of the fragment under the pointer, which is outlined in place of the winner.
    hovered: Option<u32>,
}

impl Inspector {
    pub(super) fn new(wake: Wake) -> Self {
        let task = BackgroundTask::new("pixel history", wake);
        Self { task, asked: None, report: None, space: 0, hovered: None }
    }

    /// Takes its room from the right of `ui`, if a pixel is being inspected.
    pub(super) fn show(&mut self, ui: &mut Ui, state: &mut State) -> Dock {
        self.report = self.task.poll().or(self.report.take());
        let Some(pixel) = state.probe else {
            (self.asked, self.report) = (None, None);
            return Dock::default();
        };
        let room = ui.available_rect_before_wrap().width().max(0.0);
        let width = WIDTH.min(0.6 * room).round();
        let outlined = self.report.iter().flatten().find_map(|report| {
            let is_current = report.subject.scene == *state.scene_in(state.probed_pane);
            report.outlined(self.hovered).filter(|_| is_current)
        });
        widgets::right_panel("pixel history", width, theme::DOCK).show(ui, |ui| {
            ScrollArea::both().auto_shrink(false).content_margin(Margin::same(12)).show(ui, |ui| {
                ui.set_width(WIDTH - 24.0);
                ui.horizontal(|ui| {
                    ui.heading(format!("Pixel {}, {}", pixel[0], pixel[1]));
                    if from_right(ui, |ui| ui.add(close_button()).clicked()) {
                        state.probe = None;
                    }
                });
                match &self.report {
                    None => drop(ui.weak("Tracing…")),
                    Some(Err(problem)) => {
                        drop(ui.colored_label(theme::PROBLEM, problem.to_string()))
                    }
                    Some(Ok(report)) => {
                        let polygon = report.outlined(self.hovered).unwrap_or_default().polygon;
                        state.probe = report.overview(ui, &polygon).or(state.probe);
                        let hovered = report.details(ui, &mut self.space);
                        if std::mem::replace(&mut self.hovered, hovered) != hovered {
                            ui.ctx().request_repaint();
                        }
                    }
                }
            });
        });
        Dock { width: (room - ui.available_rect_before_wrap().width()).clamp(0.0, room), outlined }
    }

    /// Has the history follow its pixel while the scene changes.
    pub(super) fn follow(&mut self, state: &State, snapshot: &Snapshot) {
        let usable =
            |drawn: &&[Arc<Drawn>]| drawn[0].subject.scene.size == snapshot.request.scene().size;
        let Some((pixel, drawn)) = state.probe.zip(snapshot.matched().filter(usable)) else {
            return;
        };
        let (request, side) = (&drawn[0].request, state.probed_pane);
        let question = (request.number, pixel, side);
        if self.asked.replace(question) == Some(question) {
            return;
        }
        let two_scenes = request.has_two_scenes();
        let name = |place: usize| {
            if two_scenes { ["left", "right"][place] } else { drawn[place].backend.name() }
        };
        let image = |place: usize| Some((name(place), Arc::clone(drawn[place].in_memory()?.1)));
        let mut panes: Vec<_> = (0..drawn.len()).filter_map(image).collect();
        let difference = snapshot.difference().map(|found| Arc::clone(&found.image));
        panes.extend(difference.map(|image| ("difference", image)));
        let drawn = if two_scenes { &drawn[side..=side] } else { drawn }.to_vec();
        self.task.start(move || {
            let pictures: Vec<_> = drawn
                .iter()
                .filter_map(|one| Some((one.backend, one.picture.as_deref()?)))
                .collect();
            let subject = Arc::clone(&drawn[0].subject);
            let history =
                History::of(&subject.model, &subject.scene, subject.plan()?, pixel, &pictures)?;
            Ok(Report { sections: history.sections(), history, subject, panes })
        });
    }
}

impl Report {
    fn fragments(&self) -> impl Iterator<Item = &Fragment> {
        self.history.fragments.iter().chain(&self.history.near_misses)
    }

    fn outlined(&self, hovered: Option<u32>) -> Option<Outlined> {
        let id = hovered.or(self.history.winner.as_ref().map(|winner| winner.id))?;
        let fragment = self.fragments().find(|fragment| fragment.id == id)?;
        let origin = DVec2::from(self.history.pane_origin.map(f64::from));
        let place = |[x, y, _]: [f64; 3]| origin + DVec2::new(x, y);
        Some(Outlined {
            polygon: fragment.clipped_polygon.iter().map(|corner| place(corner.device)).collect(),
            corners: fragment.vertices.iter().map(|vertex| vertex.device.map(place)).collect(),
        })
    }

    /// The magnifiers and the pixel's colours. Gives the pixel that is clicked in a magnifier.
    fn overview(&self, ui: &mut Ui, polygon: &[DVec2]) -> Option<[u32; 2]> {
        let mut clicked = None;
        ui.horizontal_top(|ui| {
            for (name, image) in &self.panes {
                ui.vertical(|ui| {
                    clicked = magnifier(ui, image, self.history.pixel, polygon).or(clicked);
                    note(ui, *name);
                });
            }
        });
        for drawn in &self.history.backends {
            let [red, green, blue, alpha] = drawn.color;
            let alpha = if alpha == u8::MAX { String::new() } else { format!(", alpha {alpha}") };
            ui.horizontal(|ui| {
                chip(ui, drawn.color);
                let backend = drawn.backend;
                ui.label(format!("{backend}: red {red}, green {green}, blue {blue}{alpha}"));
            });
            if let Some(cause) = drawn.cause {
                note(ui, format!("The cause is {cause}: {}.", cause.description()));
            }
        }
        clicked
    }

    /// Gives the id of the fragment that the pointer is on.
    fn details(&self, ui: &mut Ui, space: &mut usize) -> Option<u32> {
        let history = &self.history;
        if let Some(winner) = &history.winner {
            heading(ui, "Why it has this colour");
            lighting::show(ui, winner, history.color);
        }
        heading(ui, "What lies over it");
        if history.fragments.is_empty() {
            note(ui, "Nothing, so it shows the background.");
        } else {
            let all = counted(history.fragments.len(), "primitive");
            note(ui, format!("{all}, the nearest first. Point at one to outline it."));
        }
        if let Some(shade) = history.ground_shade.filter(|_| history.winner.is_none()) {
            note(ui, format!("The ground darkens that by {:.1}%.", 100.0 * shade));
        }
        let count = self.fragments().count();
        let sections = &self.sections[self.sections.len() - count..];
        let listed = self.fragments().zip(sections).take(MOST_FRAGMENTS);
        let mut hovered = None;
        for (index, (fragment, Section { title, .. })) in listed.enumerate() {
            let header = CollapsingHeader::new(title).id_salt(index).default_open(index == 0);
            let fold = header.show_unindented(ui, |ui| {
                geometry::show(ui, fragment, history.samples.len(), space)
            });
            let whole = widgets::fold_rect(&fold);
            hovered = ui.rect_contains_pointer(whole).then_some(fragment.id).or(hovered);
        }
        if let Some(more @ 1..) = count.checked_sub(MOST_FRAGMENTS) {
            note(ui, format!("{more} more lie behind these; `rasterscope pixel` lists them all."));
        }
        CollapsingHeader::new("Checked by a ray cast").show_unindented(ui, |ui| {
            let rows = self.sections[0].rows.iter().skip(history.backends.len());
            for (_, words) in rows.take(history.samples.len()) {
                paragraph(ui, format!("The ray {words}."), theme::SMALL, theme::TEXT);
            }
        });
        hovered
    }
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(6.0);
    ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), (1.0, theme::RULE));
    ui.add_space(6.0);
    ui.label(RichText::new(text).size(15.0).strong());
}

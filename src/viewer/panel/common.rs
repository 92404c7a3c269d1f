//! The controls that are always in sight.

use egui::Ui;

use super::Form;
use crate::Backend;
use crate::scene::{Projection, Shading, Style, View};
use crate::viewer::action::{Action, Tool};
use crate::viewer::state::{Comparison, Editing, Lineup, PAIRS, State};
use crate::viewer::widgets::{
    choice, dropdown, keyed_row, limited_choice, row, segments, slider, title,
};

const GROUP_GAP: f32 = 9.0;

pub(super) fn show(form: &mut Form, ui: &mut Ui) {
    panes(form.state, ui);
    ui.add_space(GROUP_GAP);
    crate::viewer::choosers::segments(ui, form.state.shape, form.actions);
    picture(form, ui);
    ui.add_space(GROUP_GAP);
    camera(form, ui);
    ui.add_space(GROUP_GAP);
    let tools = [("Inspect", Tool::Pixel), ("Pick", Tool::Part), ("Measure", Tool::Measure)];
    let tools = tools.map(|(label, tool)| (label, Action::Use(tool), form.state.tool == tool));
    row(ui, "Click to", |ui| form.buttons(ui, &tools));
}

fn panes(state: &mut State, ui: &mut Ui) {
    let lineup = &mut state.lineup;
    let chosen = keyed_row(ui, "Compare", Action::NextComparison, |ui| {
        segments(ui, Comparison::ALL, lineup.comparison, |one| one.name().to_owned())
    });
    lineup.comparison = chosen.unwrap_or(lineup.comparison);
    if lineup.comparison != Comparison::Single {
        pairs(state, ui);
    }
    let must_differ = state.editing().is_none();
    back_ends(&mut state.lineup, must_differ, ui);
}

/// What differs between the two panes, and which of them the controls change.
fn pairs(state: &mut State, ui: &mut Ui) {
    const BACK_ENDS: &str = "Two back ends";
    const OWN: &str = "Any two settings";
    let present = state.editing().map_or(BACK_ENDS, |_| state.pair.unwrap_or(OWN));
    row(ui, "Pair", |ui| {
        dropdown(ui, present.to_owned(), |ui| {
            let offer = |ui: &mut Ui, name| ui.selectable_label(name == present, name).clicked();
            if offer(ui, BACK_ENDS) {
                state.join_settings();
            }
            if offer(ui, OWN) {
                state.split_settings();
            }
            ui.separator();
            for pair in PAIRS {
                if offer(ui, pair.0) {
                    state.show_pair(pair);
                }
            }
        })
    });
    let Some(editing) = state.editing() else { return };
    let all = [Editing::Left, Editing::Both, Editing::Right];
    let chosen = row(ui, "Change", |ui| segments(ui, &all, editing, |one| format!("{one:?}")));
    chosen.into_iter().for_each(|editing| state.set_editing(editing));
}

fn back_ends(lineup: &mut Lineup, must_differ: bool, ui: &mut Ui) {
    let comparing = lineup.comparison != Comparison::Single;
    let (rival, backend) = (lineup.rival(), lineup.backend());
    if comparing
        && let Some(chosen) =
            keyed_row(ui, "Left", Action::NextRival, |ui| back_end(ui, lineup, rival))
    {
        // Choosing the one on the other side swaps the two.
        lineup.against = chosen;
        lineup.choose(if must_differ && chosen == backend { rival } else { backend });
    }
    let label = if comparing { "Right" } else { "Back end" };
    if let Some(chosen) =
        keyed_row(ui, label, Action::NextBackend, |ui| back_end(ui, lineup, backend))
    {
        lineup.choose(chosen);
        if comparing {
            lineup.against = if must_differ && chosen == rival { backend } else { rival };
        }
    }
}

fn back_end(ui: &mut Ui, lineup: &Lineup, present: Backend) -> Option<Backend> {
    let describe = |backend| match backend {
        Backend::Reference => "reference: plain Rust",
        Backend::Cpu => "cpu: threads and SIMD",
        Backend::Compute => "compute: all stages in WGSL",
        Backend::Gpu => "gpu: hardware pipeline",
    };
    let why_not = |backend| lineup.why_not(backend).map(str::to_owned);
    limited_choice(ui, Backend::ALL, present, |backend| describe(backend).to_owned(), why_not)
}

fn picture(form: &mut Form, ui: &mut Ui) {
    super::shadows::look(form, ui);
    let scene = &mut form.scene;
    let style =
        keyed_row(ui, "Style", Action::NextStyle, |ui| choice(ui, Style::ALL, scene.style, title));
    scene.style = style.unwrap_or(scene.style);
    let shading = keyed_row(ui, "Shading", Action::NextShading, |ui| {
        segments(ui, Shading::ALL, scene.shading, title)
    });
    scene.shading = shading.unwrap_or(scene.shading);
    let switches = [
        ("Edges", Action::Edges, scene.style == Style::Edges),
        ("Grid", Action::Grid, scene.grid),
        ("Axes", Action::Axes, scene.axes),
        ("4× AA", Action::Antialias, scene.samples > 1),
    ];
    form.buttons(ui, &switches);
}

fn camera(form: &mut Form, ui: &mut Ui) {
    let present = form.scene.camera.projection;
    let chosen = keyed_row(ui, "Projection", Action::NextProjection, |ui| {
        choice(ui, Projection::ALL, present, title)
    });
    if let Some(projection) = chosen {
        form.state.set_projection(projection);
    }
    let views = [
        ("Front", View::Front),
        ("Right", View::Right),
        ("Top", View::Top),
        ("Iso", View::Isometric),
    ];
    form.buttons(ui, &views.map(|(label, view)| (label, Action::View(view), false)));
    let moves = [
        ("Fit", Action::Fit, false),
        ("Reset", Action::Reset, false),
        ("Ortho", Action::Orthographic, present == Projection::Orthographic),
        ("Walk", Action::Walk, form.state.walking),
    ];
    form.buttons(ui, &moves);
    if form.state.walking {
        slider(ui, "Speed", &mut form.state.walking_speed, 0.1..=10.0);
        form.state.walking_speed = form.state.walking_speed.clamp(0.01, 100.0);
    }
}

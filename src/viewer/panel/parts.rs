//! The tree of parts.

use std::collections::HashSet;
use std::sync::{Arc, Weak};

use egui::collapsing_header::paint_default_icon;
use egui::{Button, Checkbox, RichText, ScrollArea, Sense, TextEdit, Ui, vec2};

use super::Form;
use super::part_tree::PartTree;
use crate::viewer::action::Action;
use crate::viewer::fonts::in_reading_order;
use crate::viewer::theme;
use crate::viewer::widgets::{counted, from_right, note, slider};
use crate::{Model, Scene};

const ROWS_IN_SIGHT: f32 = 12.0;
const ROW_HEIGHT: f32 = 22.0;
const INDENT: f32 = 18.0;

/// How the tree of one model is being looked at.
#[derive(Clone)]
struct Browser {
    model: Weak<Model>,
    tree: Arc<PartTree>,
    open: HashSet<usize>,
    sought: String,
    /// The picked part, once it has been brought into sight.
    revealed: Option<usize>,
}

pub(super) fn list(form: &mut Form, ui: &mut Ui) {
    slider(ui, "Explode", &mut form.scene.explode, 0.0..=2.0);
    let (model, id) = (form.state.model().clone(), ui.make_persistent_id("part browser"));
    let kept = ui.data(|data| data.get_temp::<Browser>(id));
    let mut browser =
        kept.filter(|kept| kept.model.as_ptr() == Arc::as_ptr(&model)).unwrap_or_else(|| Browser {
            model: Arc::downgrade(&model),
            tree: Arc::new(PartTree::of(model.parts())),
            open: HashSet::new(),
            sought: String::new(),
            revealed: None,
        });
    if model.parts().len() > 1 {
        let hint = format!("Search {}", counted(model.parts().len(), "part"));
        let field = TextEdit::singleline(&mut browser.sought).hint_text(hint);
        ui.add(field.desired_width(f32::INFINITY).margin(4));
    }
    browser.show(form, ui);
    ui.data_mut(|data| data.insert_temp(id, browser));
    let hide = ("Hide picked", Action::HidePart, false);
    form.buttons(ui, &[hide, ("Show all", Action::ShowAllParts, false)]);
    form.buttons(ui, &[("Add a model…", Action::AddModel, false)]);
}

impl Browser {
    fn show(&mut self, form: &mut Form, ui: &mut Ui) {
        let newly_picked = form.state.part.filter(|_| form.state.part != self.revealed);
        self.open.extend(newly_picked.iter().flat_map(|&part| self.tree.above(part)));
        let rows = self.tree.rows(&self.open, &self.sought);
        if rows.is_empty() {
            note(ui, "No part has that in its name.");
        }
        let pitch = ROW_HEIGHT + ui.spacing().item_spacing.y;
        let room = pitch * ROWS_IN_SIGHT.min(rows.len() as f32);
        let mut area = ScrollArea::vertical().min_scrolled_height(room).max_height(room);
        let is_new =
            |&place: &usize| newly_picked.is_some() && self.tree.nodes[place].part == newly_picked;
        if let Some(row) = rows.iter().position(is_new) {
            area = area.vertical_scroll_offset((pitch * row as f32 - room / 2.0).max(0.0));
        }
        let scene = form.scene.clone();
        let [hidden, isolated] =
            [&scene.hide, &scene.isolate].map(|names| names.iter().map(String::as_str).collect());
        let listed = Listed { hidden, isolated };
        area.show_rows(ui, ROW_HEIGHT, rows.len(), |ui, range| {
            for &place in &rows[range] {
                ui.push_id(place, |ui| ui.horizontal(|ui| self.row(form, ui, place, &listed)));
            }
        });
        self.revealed = form.state.part;
    }

    fn row(&mut self, form: &mut Form, ui: &mut Ui, place: usize, listed: &Listed) {
        let (tree, model) = (Arc::clone(&self.tree), Arc::clone(form.state.model()));
        let node = &tree.nodes[place];
        let names: Vec<&str> =
            tree.parts_of(place).map(|part| model.parts()[part].name()).collect();
        let count_shown = names.iter().filter(|name| listed.shows(name)).count();
        let mut shown = count_shown == names.len();
        ui.spacing_mut().interact_size.x = 0.0;
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.add_space(INDENT * node.depth.min(6) as f32);
        let tick = Checkbox::without_text(&mut shown).indeterminate(count_shown % names.len() > 0);
        if ui.add(tick).changed() {
            set_shown(&mut form.scene, &names, shown, listed);
        }
        let mut folds = false;
        if node.part.is_none() {
            let (_, arrow) = ui.allocate_exact_size(vec2(14.0, 14.0), Sense::click());
            let is_open = self.open.contains(&place) || !self.sought.trim().is_empty();
            paint_default_icon(ui, f32::from(u8::from(is_open)), &arrow);
            folds = arrow.clicked();
        }
        from_right(ui, |ui| {
            ui.add_space(10.0);
            let alone = form.scene.isolate == names;
            let color = if alone { theme::TEXT } else { theme::DIM };
            let isolate = RichText::new("Isolate").font(theme::SMALL).color(color);
            if ui.add(Button::selectable(alone, isolate)).clicked() {
                form.scene.isolate.clear();
                set_shown(&mut form.scene, &names, true, listed);
                if !alone {
                    form.scene.isolate.extend(names.iter().map(|&name| name.to_owned()));
                }
            }
            let picked = node.part.is_some() && form.state.part == node.part;
            let count = if node.part.is_none() { names.len().to_string() } else { String::new() };
            let label = Button::selectable(picked, in_reading_order(&node.label))
                .right_text(RichText::new(count).font(theme::SMALL).weak());
            if ui.add_sized([ui.available_width().max(1.0), ROW_HEIGHT], label.truncate()).clicked()
            {
                match node.part {
                    Some(part) => form.state.part = (!picked).then_some(part),
                    None => folds = true,
                }
            }
        });
        if folds && !self.open.remove(&place) {
            self.open.insert(place);
        }
    }
}

/// The scene's lists of names, quick to search.
struct Listed<'a> {
    hidden: HashSet<&'a str>,
    isolated: HashSet<&'a str>,
}

impl Listed<'_> {
    fn shows(&self, name: &str) -> bool {
        !self.hidden.contains(name) && (self.isolated.is_empty() || self.isolated.contains(name))
    }
}

fn set_shown(scene: &mut Scene, names: &[&str], shown: bool, listed: &Listed) {
    let changed: HashSet<_> = names.iter().copied().collect();
    scene.hide.retain(|name| !changed.contains(name.as_str()));
    let owned = names.iter().map(|&name| name.to_owned());
    if !shown {
        scene.hide.extend(owned);
    } else if !scene.isolate.is_empty() {
        scene.isolate.extend(owned.filter(|name| !listed.isolated.contains(name.as_str())));
    }
}

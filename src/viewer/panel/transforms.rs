//! The list of model transforms.

use egui::{Button, Ui};
use glam::DVec3;

use super::Form;
use crate::scene::{Axis, Transform};
use crate::viewer::widgets::{dropdown, from_right, note, numbers, pick, slider, title, vector};

pub(super) fn show(form: &mut Form, ui: &mut Ui) {
    let (length_step, center) = (form.length_step(), form.state.center());
    let steps = &mut form.scene.transforms;
    let (mut removed, mut raised) = (None, None);
    for (index, step) in steps.iter_mut().enumerate() {
        ui.push_id(index, |ui| {
            ui.horizontal(|ui| {
                ui.label(format!("{}. {}", index + 1, name(step)));
                from_right(ui, |ui| {
                    removed = ui.button("Remove").clicked().then_some(index).or(removed);
                    let earlier = ui.add_enabled(index > 0, Button::new("Earlier"));
                    raised = earlier.clicked().then_some(index).or(raised);
                });
            });
            edit(ui, step, length_step);
            ui.add_space(4.0);
        });
    }
    if let Some(index) = removed {
        steps.remove(index);
    } else if let Some(index) = raised {
        steps.swap(index - 1, index);
    }
    let fresh = [
        Transform::Translate(DVec3::ZERO),
        Transform::Rotate { axis: form.state.up_axis().unit(), degrees: 0.0, through: center },
        Transform::Scale { by: DVec3::ONE, about: center },
        Transform::Reflect { normal: DVec3::X, through: center },
        Transform::Shear { driver: Axis::Y, factors: [0.0; 2] },
    ];
    dropdown(ui, "Add a step".to_owned(), |ui| {
        let is_clicked = |step: &Transform| ui.selectable_label(false, name(step)).clicked();
        steps.extend(fresh.into_iter().filter(is_clicked));
    });
    note(ui, "Steps apply from top to bottom.");
    // A camera that kept fitting itself would hide a translation or a scaling.
    if form.scene.transforms != form.state.scene().transforms {
        form.state.edit(|scene, model| scene.pin_camera(model));
        form.scene.camera = form.state.scene().camera;
    }
}

fn name(step: &Transform) -> &'static str {
    match step {
        Transform::Translate(_) => "Translate",
        Transform::Rotate { .. } => "Rotate",
        Transform::Scale { .. } => "Scale",
        Transform::Reflect { .. } => "Reflect",
        Transform::Shear { .. } => "Shear",
        Transform::Matrix(_) => "Matrix",
    }
}

fn edit(ui: &mut Ui, step: &mut Transform, length_step: f64) {
    match step {
        Transform::Matrix(matrix) => {
            let mut rows = matrix.transpose().to_cols_array_2d();
            for (name, row) in ["x", "y", "z"].iter().zip(&mut rows) {
                numbers(ui, name, row, 0.01);
            }
            *matrix = glam::DMat4::from_cols_array_2d(&rows).transpose();
        }
        Transform::Translate(by) => vector(ui, "By", by, length_step),
        Transform::Rotate { axis, degrees, through } => {
            slider(ui, "Degrees", degrees, -180.0..=180.0);
            vector(ui, "Axis", axis, 0.01);
            vector(ui, "Through", through, length_step);
        }
        Transform::Scale { by, about } => {
            vector(ui, "By", by, 0.01);
            vector(ui, "About", about, length_step);
        }
        Transform::Reflect { normal, through } => {
            vector(ui, "Normal", normal, 0.01);
            vector(ui, "Through", through, length_step);
        }
        Transform::Shear { driver, factors } => {
            pick(ui, "Driven by", driver, Axis::ALL, title);
            let others: Vec<_> =
                Axis::ALL.iter().filter(|axis| *axis != driver).map(|axis| axis.name()).collect();
            numbers(ui, &format!("Into {}", others.join(", ")), factors, 0.01);
        }
    }
}

//! The controls that options ask for where they are declared.

use egui::Ui;

use crate::Scene;
use crate::options::{Options, Panel, Setting, Value};
use crate::viewer::widgets::{pick, slider, title};

/// Shows those of one fold, in the order of the scene's fields.
pub(super) fn show(panel: Panel, scene: &mut Scene, ui: &mut Ui) {
    for Setting { flag, read, write, .. } in Scene::settings() {
        let Some(control) = flag.control.as_ref().filter(|it| it.panel == panel) else { continue };
        let Some(mut value) = write(scene).pop() else { continue };
        match (&mut value, control.span.clone()) {
            (Value::Switch(on), _) => drop(ui.checkbox(on, control.label)),
            (Value::Numbers(numbers), Some(span)) => {
                slider(ui, control.label, &mut numbers[0], span)
            }
            (other, _) => {
                let all: Vec<&str> = flag.choices.iter().map(String::as_str).collect();
                let mut name = &*other.to_string();
                pick(ui, control.label, &mut name, &all, title);
                *other = Value::Text(name.to_owned());
            }
        }
        // A value that the option refuses, such as a number that is not finite, leaves it as it was.
        let _ = read(scene, &value);
    }
}

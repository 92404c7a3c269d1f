use egui::{Context, Event, Key, Modifiers, PointerButton, Pos2, RawInput, Rect, vec2};
use glam::{DVec2, dvec2};

use super::canvas::on_screen;
use super::*;
use crate::trace::{TOPICS, parse};

/// The tab, driven without a window.
struct Driver(PlanarTab, Context);

impl Driver {
    fn new(example: &'static str) -> Self {
        let mut driver =
            Self(PlanarTab { form: Form::new(example), ..PlanarTab::default() }, theme::context());
        driver.send(Vec::new());
        driver
    }

    /// Sends the events, then draws frames until both answers are in.
    fn send(&mut self, mut events: Vec<Event>) {
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1280.0, 800.0)));
        loop {
            let input = RawInput {
                screen_rect,
                events: std::mem::take(&mut events),
                ..RawInput::default()
            };
            self.1.run_ui(input, |ui| self.0.ui(ui, &mut Vec::new())).textures_delta.clear();
            if !self.solver().cpu.is_busy() && !self.solver().wgsl.is_busy() {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
    }

    fn solver(&self) -> &Solver {
        self.0.solver.as_ref().unwrap()
    }

    fn drag(&mut self, from: DVec2, to: DVec2) {
        let (pane, view) = self.0.canvas.shown.unwrap();
        let [from, to] = [from, to].map(|at| on_screen(pane, view.to_picture(at)));
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        self.send(vec![
            Event::PointerMoved(from),
            button(from, true),
            Event::PointerMoved(to),
            button(to, false),
        ]);
    }

    fn press(&mut self, keys: &[Key]) -> usize {
        for &key in keys {
            self.send(vec![Event::Key {
                key,
                physical_key: None,
                pressed: true,
                repeat: false,
                modifiers: Modifiers::NONE,
            }]);
        }
        self.0.player.transport.done()
    }
}

#[test]
fn planar_tab_forms_give_back_their_examples() {
    for &example in TOPICS.iter().flat_map(|(_, examples)| *examples) {
        let work = |exercise: crate::trace::Exercise| {
            exercise.work(|| Ok(crate::planar::Engine::cpu())).unwrap()
        };
        let expected = work(parse(&example.split(' ').collect::<Vec<_>>()).unwrap());
        assert!(
            work(parse(&Form::new(example).arguments()).unwrap()).agrees_with(&expected),
            "{example}"
        );
    }
}

#[test]
fn planar_tab_drag_of_an_end_redraws_both_sides() {
    let mut tab = Driver::new("bresenham-line --from 2,2 --to 15,9");
    tab.drag(dvec2(15.0, 9.0), dvec2(6.2, 3.9));
    assert_eq!(tab.0.form.command_line(), "rasterscope trace bresenham-line --from 2,2 --to 6,4");
    assert_eq!(tab.solver().wgsl.trace().unwrap().steps.len(), 5);
    assert!(tab.solver().agree);
}

#[test]
fn planar_tab_window_corner_stops_at_the_opposite_one() {
    let mut tab = Driver::new("liang-barsky --window 4,4,10,10 --from 6,3 --to 12,11");
    tab.drag(dvec2(4.0, 10.0), dvec2(11.0, 8.0));
    assert_eq!(tab.0.form.arguments()[1], "--window=10,4,10,8");
}

#[test]
fn planar_tab_keys_step_within_the_table() {
    let mut tab = Driver::new("dda-line --from 0,0 --to 2,1");
    assert_eq!(tab.press(&[Key::Home, Key::ArrowLeft]), 0);
    assert_eq!(tab.press(&[Key::ArrowRight; 5]), 3);
    assert_eq!(tab.press(&[Key::End, Key::ArrowLeft]), 2);
}

#[test]
fn planar_tab_keeps_the_figure_while_a_field_is_wrong() {
    let mut tab = Driver::new("midpoint-circle --radius 5");
    tab.0.form.fields[0].text = "5x".into();
    tab.send(Vec::new());
    assert!(tab.solver().cpu.problem.as_ref().unwrap().contains("5x"));
    assert!(tab.solver().cpu.trace().is_some());
}

#[test]
fn planar_tab_adds_a_vertex_to_the_nearest_edge() {
    let mut form = Form::new("convexity --polygon 0,0 8,0 8,8");
    form.add_vertex(dvec2(9.8, 4.1));
    assert_eq!(form.arguments()[1], "--polygon=0,0 8,0 10,4 8,8");
    form.remove_vertex(form.handles()[0]);
    assert_eq!(form.arguments()[1], "--polygon=8,0 10,4 8,8");
}

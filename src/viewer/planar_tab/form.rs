//! The exercise as a form: a choice of algorithm, and a field for each of its flags.

use clap::Arg;
use egui::{Sense, TextEdit, Ui, vec2};

use crate::trace::{TOPICS, command};
use crate::viewer::{theme, widgets};

pub(super) enum Edit {
    Algorithm,
    Value,
}

pub(super) struct Field {
    arg: Arg,
    /// Empty if the flag is left out.
    pub text: String,
}

pub(super) struct Form {
    example: &'static str,
    about: String,
    pub fields: Vec<Field>,
}

impl Default for Form {
    fn default() -> Self {
        Self::new(TOPICS[0].1[0])
    }
}

fn algorithm(example: &str) -> &str {
    example.split(' ').next().unwrap_or_default()
}

impl Field {
    pub fn flag(&self) -> &str {
        self.arg.get_long().unwrap_or_default()
    }

    /// How the help writes the value, such as `X,Y`.
    pub fn form(&self) -> &str {
        self.arg.get_value_names().and_then(<[_]>::first).map_or("", |name| name.as_str())
    }

    fn default_text(&self) -> &str {
        self.arg.get_default_values().first().and_then(|value| value.to_str()).unwrap_or_default()
    }

    fn is_switch(&self) -> bool {
        !self.arg.get_action().takes_values()
    }

    fn ui(&mut self, ui: &mut Ui) {
        let (rect, label) = ui.allocate_exact_size(vec2(104.0, 22.0), Sense::hover());
        let name = widgets::title(self.flag().replace('-', " "));
        widgets::write_in(ui.painter(), rect, 0.0, name, theme::DIM);
        let help = self.arg.get_help().map(ToString::to_string).unwrap_or_default();
        label.on_hover_text(&help);

        let choices = self.arg.get_possible_values();
        if self.is_switch() {
            let mut is_on = self.text == "true";
            ui.add(egui::Checkbox::without_text(&mut is_on));
            self.text = is_on.to_string();
        } else if choices.is_empty() {
            let hint = if self.form().chars().all(char::is_alphabetic) { "" } else { self.form() }
                .to_owned();
            let field = TextEdit::singleline(&mut self.text).hint_text(hint);
            ui.add(field.desired_width(f32::INFINITY)).on_hover_text(help);
        } else {
            let shown = if self.text.is_empty() { "as usual" } else { &self.text };
            widgets::dropdown(ui, shown.to_owned(), |ui| {
                for choice in choices {
                    let name = choice.get_name();
                    let item = ui.selectable_value(&mut self.text, name.to_owned(), name);
                    choice.get_help().map(|help| item.on_hover_text(help.to_string()));
                }
            });
        }
    }
}

impl Form {
    pub fn new(example: &'static str) -> Self {
        let mut command = command();
        command.build();
        let algorithm =
            command.find_subcommand(algorithm(example)).expect("examples name algorithms");
        let given: Vec<(&str, &str)> =
            example.split(" --").skip(1).filter_map(|flag| flag.split_once(' ')).collect();
        // Flags under a heading of their own only spell others differently.
        let args = algorithm
            .get_arguments()
            .filter(|arg| arg.get_id() != "help" && arg.get_help_heading().is_none());
        let field = |arg: &Arg| {
            let mut field = Field { arg: arg.clone(), text: String::new() };
            let value = given.iter().find(|&&(flag, _)| flag == field.flag());
            field.text = value.map_or(field.default_text(), |&(_, value)| value).to_owned();
            field
        };
        let mut fields: Vec<Field> = args.map(field).collect();
        // The example's flags come first, in its order, which matters for transforms.
        fields.sort_by_key(|field| {
            given.iter().position(|&(flag, _)| flag == field.flag()).unwrap_or(usize::MAX)
        });
        let about = algorithm.get_about().map(ToString::to_string).unwrap_or_default();
        Self { example, about, fields }
    }

    /// Each flag that is set, with its value if it takes one.
    fn flags(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let is_set = |field: &&Field| !["", field.default_text()].contains(&field.text.trim());
        let set = self.fields.iter().filter(is_set);
        set.map(|field| (field.flag(), (!field.is_switch()).then_some(field.text.trim())))
    }

    pub fn arguments(&self) -> Vec<String> {
        let argument = |(flag, value): (&str, Option<&str>)| match value {
            Some(value) => format!("--{flag}={value}"),
            None => format!("--{flag}"),
        };
        let name = algorithm(self.example).to_owned();
        std::iter::once(name).chain(self.flags().map(argument)).collect()
    }

    pub fn command_line(&self) -> String {
        let written = |(flag, value): (&str, Option<&str>)| match value {
            None => format!(" --{flag}"),
            Some(value) if is_plain(value) => format!(" --{flag} {value}"),
            Some(value) => format!(" --{flag}='{}'", value.replace('\'', "'\\''")),
        };
        let flags: String = self.flags().map(written).collect();
        format!("rasterscope trace {}{flags}", algorithm(self.example))
    }

    pub fn ui(&mut self, ui: &mut Ui) -> Option<Edit> {
        let topic = TOPICS.iter().find(|(_, examples)| examples.contains(&self.example));
        let topic = topic.unwrap_or(&TOPICS[0]);
        let mut chosen = None;
        for topics in TOPICS.chunks(3) {
            chosen = chosen.or(widgets::segments(ui, topics, *topic, |(name, _)| name.to_owned())
                .map(|(_, examples)| examples[0]));
        }
        ui.add_space(4.0);
        let name = |example| algorithm(example).to_owned();
        chosen = chosen.or(widgets::choice(ui, topic.1, self.example, name));
        widgets::note(ui, &self.about);
        ui.separator();
        if let Some(example) = chosen {
            *self = Self::new(example);
            return Some(Edit::Algorithm);
        }
        let before = self.arguments();
        for field in &mut self.fields {
            ui.push_id((self.example, field.flag().to_owned()), |ui| {
                ui.horizontal(|ui| field.ui(ui))
            });
        }
        (self.arguments() != before).then_some(Edit::Value)
    }
}

/// Whether a shell leaves the value alone, and `trace` reads it as one value.
fn is_plain(value: &str) -> bool {
    let is_numeric =
        value.chars().all(|c| c.is_ascii_digit() || " ,.-/".contains(c)) && !value.contains("- ");
    let is_word = !value.starts_with('-')
        && value.chars().all(|c| c.is_ascii_alphanumeric() || ",.-/:@=+".contains(c));
    is_numeric && value.ends_with(|c: char| c.is_ascii_digit()) || is_word
}

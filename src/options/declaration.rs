//! The macro that declares a struct of options, and the words that it takes after a field's
//! default.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::checks::within;
use super::flag::{Control, Effect, Flag, Panel};
use super::heading::Heading;
use super::notation::Notation;
use super::setting::{Options, Query, Setting};
use super::value::Value;
use crate::Result;

/// Declares a struct, with its `Default` and its [`Options`].
macro_rules! options {
    ($(#[$meta:meta])* $visibility:vis struct $name:ident {$(
        $(#[$field_meta:meta])*
        $field_visibility:vis $field:ident: $type:ty = $default:expr
        $(, $word:ident($($argument:tt)*))*;
    )*}) => {
        $(#[$meta])*
        $visibility struct $name {
            $($(#[$field_meta])* $field_visibility $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        impl crate::options::Options for $name {
            fn settings() -> &'static [crate::options::Setting<Self>] {
                use crate::options::{Declaration, Setting};
                static ALL: std::sync::OnceLock<Vec<Setting<$name>>> = std::sync::OnceLock::new();
                ALL.get_or_init(|| [$(
                    Declaration::<Self, $type>::new(|it| &it.$field, |it| &mut it.$field)
                        $(.$word($($argument)*))*
                        .finish(),
                )*].into_iter().flatten().collect())
            }
        }
    };
}
pub(crate) use options;

/// The flags of one field, of type `T`, in the struct `S`. [`flag`](Self::flag) adds a flag, and
/// the words that follow it say more about that one; or, after [`fields`](Self::fields), about all
/// of those.
pub(crate) struct Declaration<S, T> {
    field: fn(&S) -> &T,
    pub field_mut: fn(&mut S) -> &mut T,
    settings: Vec<Setting<S>>,
    /// Where the settings begin that were added last.
    latest: usize,
    /// What messages call the option.
    noun: String,
}

impl<S: Options, T: Notation> Declaration<S, T> {
    /// Adds a flag that sets the field. `usage` is as in `--zoom F`, and a switch whose name begins
    /// with `no-` turns the field off. In `help`, `{}` stands for the default.
    pub(crate) fn flag(self, heading: Heading, usage: &'static str, help: &str) -> Self {
        let (field, field_mut) = (self.field, self.field_mut);
        let flag = Flag { kind: T::KIND, repeats: T::REPEATS, ..Flag::new(heading, usage, help) };
        self.with_flag(flag).choices(T::CHOICES).each(|setting| {
            setting.read =
                Box::new(move |all, value| T::read(value).map(|it| field_mut(all).assign(it)));
            setting.write = Box::new(move |all| field(all).write());
        })
    }

    /// Adds a switch that undoes the last one. Of the two, the one that is given later counts.
    pub(crate) fn off(self, usage: &'static str, help: &str) -> Self {
        let Flag { name, heading, effect, .. } = self.settings[self.latest].flag;
        // In a style that is not lit, the picture is just as this switch asks.
        let effect = effect.map(|own| if own == Effect::Lighting { Effect::Colors } else { own });
        let off = self.flag(heading, usage, help);
        off.each(|off| (off.flag.undoes, off.flag.effect) = (Some(name), effect))
    }

    /// Each of the field's numbers must lie in this range.
    pub(crate) fn range(self, range: RangeInclusive<f64>) -> Self {
        self.check(move |noun, numbers| within(noun, numbers, range.clone()))
    }

    /// The field's numbers must pass this, which is one of [`checks`](super::checks).
    pub(crate) fn check(
        self,
        check: impl Fn(&str, &[f64]) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        let (field, noun) = (self.field, self.noun.clone());
        self.rule(move |all| match &field(all).write()[..] {
            [] => Ok(()),
            [Value::Numbers(numbers)] => check(&noun, numbers),
            _ => unreachable!("{noun} is not written as numbers, so it needs a `rule`"),
        })
    }
}

impl<S: Options, T: Options> Declaration<S, T> {
    /// Adds the flags of a field that is itself a struct of options.
    pub(crate) fn fields(mut self) -> Self {
        let (field, field_mut) = (self.field, self.field_mut);
        for Setting { flag, read, write, checks, needs } in T::settings() {
            self.settings.push(Setting {
                flag: flag.clone(),
                read: Box::new(move |all, value| read(field_mut(all), value)),
                write: of_field(write, field),
                checks: checks.iter().map(|check| of_field(check, field)).collect(),
                needs: needs.as_ref().map(|(test, why_not)| (of_field(test, field), *why_not)),
            });
        }
        self
    }
}

impl<S: Options, T: 'static> Declaration<S, T> {
    pub(crate) fn new(field: fn(&S) -> &T, field_mut: fn(&mut S) -> &mut T) -> Self {
        Self { field, field_mut, settings: Vec::new(), latest: 0, noun: String::new() }
    }

    /// Adds a flag that chooses one of `all` presets. `Scene::apply` applies it, before other
    /// flags.
    pub(crate) fn preset(
        self,
        all: &[impl Display],
        heading: Heading,
        usage: &'static str,
        help: &str,
    ) -> Self {
        self.with_flag(Flag::new(heading, usage, help)).choices(all)
    }

    /// Adds a flag that neither sets nor writes anything yet.
    pub(crate) fn with_flag(mut self, flag: Flag) -> Self {
        (self.latest, self.noun) = (self.settings.len(), flag.name.replace('-', " "));
        self.settings.push(Setting {
            flag,
            read: Box::new(|_, _| Ok(())),
            write: Box::new(|_| Vec::new()),
            checks: Vec::new(),
            needs: None,
        });
        self
    }

    /// Takes only these values.
    pub(crate) fn choices(self, all: &[impl Display]) -> Self {
        self.each(|setting| setting.flag.choices = all.iter().map(ToString::to_string).collect())
    }

    /// Reads the flag's value by this function, which may set several fields.
    pub(crate) fn reads(
        self,
        read: impl Fn(&mut S, &Value) -> Result<()> + Copy + Send + Sync + 'static,
    ) -> Self {
        self.each(|setting| setting.read = Box::new(read))
    }

    /// Writes it by this one.
    pub(crate) fn writes(self, write: fn(&S) -> Vec<Value>) -> Self {
        self.each(|setting| setting.write = Box::new(write))
    }

    /// The checks that follow call the option this, and not by its flag's words.
    pub(crate) fn called(self, noun: &str) -> Self {
        Self { noun: noun.to_owned(), ..self }
    }

    /// The whole struct must pass this.
    pub(crate) fn rule(mut self, rule: impl Fn(&S) -> Result<()> + Send + Sync + 'static) -> Self {
        self.settings[self.latest].checks.push(Box::new(rule));
        self
    }

    /// Cannot be given with these flags, whose names have spaces between them.
    pub(crate) fn conflicts(self, names: &'static str) -> Self {
        self.each(|setting| setting.flag.conflicts = names.split_whitespace().collect())
    }

    /// Changes no more than this.
    pub(crate) fn affects(self, effect: Effect) -> Self {
        self.each(|setting| setting.flag.effect = Some(effect))
    }

    /// Has no effect unless `test` holds. The warning gives `why_not` as the reason.
    pub(crate) fn needs(
        self,
        test: impl Fn(&S) -> bool + Copy + Send + Sync + 'static,
        why_not: &'static str,
    ) -> Self {
        self.each(|setting| setting.needs = Some((Box::new(test), why_not)))
    }

    /// The window has a tick box for this switch, or a button for each of its choices.
    pub(crate) fn control(self, panel: Panel, label: &'static str) -> Self {
        self.each(|setting| setting.flag.control = Some(Control { panel, label, span: None }))
    }

    /// The window has a slider for this real number, over its usual values.
    pub(crate) fn slider(
        self,
        panel: Panel,
        label: &'static str,
        span: RangeInclusive<f64>,
    ) -> Self {
        let control = Control { panel, label, span: Some(span) };
        self.each(|setting| setting.flag.control = Some(control.clone()))
    }

    /// Follows that flag in the help, where flags are otherwise in the order of their fields.
    pub(crate) fn after(self, name: &'static str) -> Self {
        self.each(|setting| setting.flag.after = Some(name))
    }

    /// A second paragraph, for `--help` and not for `-h`.
    pub(crate) fn details(self, text: &'static str) -> Self {
        self.each(|setting| setting.flag.details = Some(text))
    }

    /// Another name on the command line.
    pub(crate) fn alias(self, name: &'static str) -> Self {
        self.each(|setting| setting.flag.alias = Some(name))
    }

    fn each(mut self, change: impl FnMut(&mut Setting<S>)) -> Self {
        self.settings[self.latest..].iter_mut().for_each(change);
        self
    }

    /// Gives the settings, with the defaults filled into their help.
    pub(crate) fn finish(mut self) -> Vec<Setting<S>> {
        for Setting { flag, write, .. } in &mut self.settings {
            if flag.help.contains("{}") {
                let default: String = write(&S::default()).iter().map(Value::to_string).collect();
                flag.help = flag.help.replace("{}", &default);
            }
        }
        self.settings
    }
}

/// Asks of a struct what `query` asks of one of its fields.
fn of_field<S: 'static, T, R>(query: &'static Query<T, R>, field: fn(&S) -> &T) -> Query<S, R> {
    Box::new(move |all| query(field(all)))
}

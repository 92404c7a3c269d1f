//! `compare --versus`: one model under two settings.

use std::ffi::OsString;

use anyhow::{Context, anyhow, ensure};
use clap::Args;
use serde_json::json;

use super::compare::Compare;
use super::flags::{DrawFlags, LoadFlags};
use super::given::Given;
use super::idle::Idle;
use super::{Cli, Command, console, files};
use crate::Scene;
use crate::compare::versus::Contrast;

/// The words of `flags`, which may be quoted as for a shell. A `#` begins no comment, since
/// colours begin with one.
fn words_of(flags: &str) -> anyhow::Result<Vec<String>> {
    let words =
        shlex::split(&flags.replace(" #", " \0")).context("--versus has an unclosed quote")?;
    Ok(words.into_iter().map(|word| word.replace('\0', "#")).collect())
}

/// Each flag among the words, and whether it is one of `T`'s.
fn flags_of<T: Args>(words: &[String]) -> impl Iterator<Item = (&String, bool)> {
    let command = T::augment_args(clap::Command::new("flags"));
    words.iter().filter(|word| word.starts_with("--")).map(move |word| {
        let name = word[2..].split('=').next();
        let is_named = |flag: &clap::Arg| {
            flag.get_long_and_visible_aliases().into_iter().flatten().any(|long| Some(long) == name)
        };
        (word, command.get_arguments().any(is_named))
    })
}

/// This process's command, with more flags after its own.
fn command_with(given: &Given, words: &[String]) -> anyhow::Result<(Compare, Given)> {
    if let Some((stranger, _)) = flags_of::<DrawFlags>(words).find(|(_, is_known)| !is_known) {
        anyhow::bail!("--versus takes the flags that change a picture, and {stranger} is not one");
    }
    let mut arguments = given.arguments.clone();
    let end = arguments.iter().position(|word| word == "--").unwrap_or(arguments.len());
    arguments.splice(end..end, words.iter().map(OsString::from));
    let (parsed, given) = Cli::read(arguments).map_err(|error| {
        let text = error.to_string();
        let lines = text.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
        anyhow!("in --versus: {}", lines.map(str::trim).collect::<Vec<_>>().join(" "))
    })?;
    match parsed.command {
        Some(Command::Compare(command)) => Ok((command, given)),
        _ => Err(anyhow!("--versus goes with the compare command")),
    }
}

pub(super) fn run(first: &Compare, flags: &str, given: &Given) -> anyhow::Result<()> {
    let (words, output) = (words_of(flags)?, first.output.as_deref());
    let (second, second_given) = command_with(given, &words)?;
    let scene_of = |command: &Compare| command.draw.scene(Scene { samples: 1, ..Scene::default() });
    let scenes = [scene_of(first)?, scene_of(&second).context("in --versus")?];
    ensure!(
        scenes[0].size == scenes[1].size,
        "--versus cannot change the size; give --size for both"
    );
    let read = |command: &Compare| command.draw.load.model(command.model.as_deref());
    let model = read(first)?;
    let is_read_anew =
        second.model != first.model || flags_of::<LoadFlags>(&words).any(|(_, is_known)| is_known);
    let other_model = is_read_anew.then(|| read(&second)).transpose()?;
    output.map(files::check_png).transpose()?;

    let backends = match first.backends[..] {
        [left, right] => [left, right],
        _ => [first, &second].map(|command| command.draw.backend()),
    };
    let models = [&model, other_model.as_ref().unwrap_or(&model)];
    let idle = |side: usize| {
        let command = [first, &second][side];
        let idle = command.draw.idle(&[backends[side]], command.model.is_some());
        idle.or(Idle::in_pictures(models[side], [&scenes[side]]))
    };
    first.draw.warn(given, idle(0).and(idle(1)));
    let in_words =
        flags_of::<DrawFlags>(&words).filter_map(|(word, _)| word[2..].split('=').next());
    second.draw.warn(&second_given.only(in_words.collect()), idle(1));
    if second.output != first.output {
        console::warn("-o has no effect within --versus");
    }

    let mut left = first.draw.renderer_of(backends[0])?;
    let mut right = second.draw.renderer_of(backends[1])?;
    let pictures = [left.render(models[0], &scenes[0])?, right.render(models[1], &scenes[1])?];
    pictures.iter().for_each(console::log_drawn);
    let contrast = Contrast::between(pictures.each_ref());
    let labels = [backends[0].to_string(), format!("{} {}", backends[1], flags.trim())];
    if let Some(output) = output {
        files::write_png(
            &contrast.sheet([0, 1].map(|side| (&*labels[side], &pictures[side]))),
            output,
        )?;
    }
    if first.json {
        let report = json!({
            "compared": labels,
            "adapter": left.adapter_name().or(right.adapter_name()),
            "pixels": contrast.pixels(),
            "differing": contrast.differing,
            "max_channel_error": contrast.max_channel_error,
        });
        console::print(format_args!("{report:#}"))
    } else if output.is_some_and(files::is_piped) {
        console::note(contrast.verdict());
        Ok(())
    } else {
        console::print(contrast.verdict())
    }
}

//! `compare --versus`: one model under two settings.

use std::ffi::OsString;

use anyhow::{Context, anyhow, ensure};
use serde_json::json;

use super::compare::Compare;
use super::given::Given;
use super::idle::Idle;
use super::{console, files};
use crate::Scene;
use crate::compare::versus::Contrast;
use crate::options::Flag;
use crate::request::{self, LoadFlags};

/// The words of `flags`, which may be quoted as for a shell. A `#` begins no comment, since
/// colours begin with one.
fn words_of(flags: &str) -> anyhow::Result<Vec<String>> {
    let words =
        shlex::split(&flags.replace(" #", " \0")).context("--versus has an unclosed quote")?;
    Ok(words.into_iter().map(|word| word.replace('\0', "#")).collect())
}

/// Reads a whole command line, and gives its command if that is `compare`.
type Reader = fn(Vec<OsString>) -> Result<(Option<Compare>, Given), clap::Error>;

/// The name of each flag among the words, with its word.
fn flags_in(words: &[String]) -> impl Iterator<Item = (&str, &String)> {
    words.iter().filter_map(|word| Some((word.strip_prefix("--")?.split('=').next()?, word)))
}

fn is_among(flags: &[&Flag], name: &str) -> bool {
    flags.iter().any(|flag| flag.name == name || flag.alias == Some(name))
}

/// This process's command, with more flags after its own.
fn command_with(given: &Given, words: &[String], read: Reader) -> anyhow::Result<(Compare, Given)> {
    let known = request::flags();
    if let Some((_, stranger)) = flags_in(words).find(|(name, _)| !is_among(known, name)) {
        anyhow::bail!("--versus takes the flags that change a picture, and {stranger} is not one");
    }
    let mut arguments = given.arguments.clone();
    let end = arguments.iter().position(|word| word == "--").unwrap_or(arguments.len());
    arguments.splice(end..end, words.iter().map(OsString::from));
    let (command, given) = read(arguments).map_err(|error| {
        let text = error.to_string();
        let lines = text.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
        anyhow!("in --versus: {}", lines.map(str::trim).collect::<Vec<_>>().join(" "))
    })?;
    Ok((command.context("--versus goes with the compare command")?, given))
}

pub(super) fn run(
    first: &Compare,
    flags: &str,
    given: &Given,
    reader: Reader,
) -> anyhow::Result<()> {
    first.check_flags()?;
    let (words, output) = (words_of(flags)?, first.output.as_deref());
    let (second, second_given) = command_with(given, &words, reader)?;
    let scene_of = |command: &Compare| command.draw.scene(Scene { samples: 1, ..Scene::default() });
    let scenes = [scene_of(first)?, scene_of(&second).context("in --versus")?];
    let is_one_size = scenes[0].size == scenes[1].size;
    ensure!(is_one_size, "--versus cannot change the size; give --size for both");
    let read = |command: &Compare| command.draw.load.model(command.model.as_deref());
    let model = read(first)?;
    let names: Vec<_> = flags_in(&words).map(|(name, _)| name).collect();
    let loading = request::flags_of::<LoadFlags>();
    let is_read_anew =
        second.model != first.model || names.iter().any(|name| is_among(&loading, name));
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
    second.draw.warn(&second_given.only(names), idle(1));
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
        let sheet = contrast.sheet([0, 1].map(|side| (&*labels[side], &pictures[side])));
        files::write_png(&sheet, output)?;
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
    } else if first.is_piped() {
        console::note(contrast.verdict());
        Ok(())
    } else {
        console::print(contrast.verdict())
    }
}

//! The flags that list the steps of a transform, in the plane or in space.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::{invalid, require};
use crate::Result;
use crate::trace::Trace;
use crate::trace::values::{listed, words};

/// A flag's name, the form of its value, and its help.
type Flag = (&'static str, &'static str, &'static str);

const PLANAR: &[Flag] = &[
    ("translate", "DX,DY", "Moves the points"),
    ("rotate", "DEG[@X,Y]", "Turns them anticlockwise about a pivot"),
    ("scale", "F|FX,FY[@X,Y]", "Stretches them about a fixed point"),
    (
        "reflect",
        "LINE",
        "Mirrors them in x-axis, y-axis, origin, y=MX+B, x=A, or the line through X,Y X,Y",
    ),
    ("shear", "A,B[@X,Y]", "Adds A times y to x, and B times x to y"),
    ("frame", "ORIGIN DEG|ORIGIN XAXIS YAXIS", "Gives their coordinates in another frame"),
];

const SPATIAL: &[Flag] = &[
    ("translate", "DX,DY,DZ", "Moves the points"),
    ("rotate", "AXIS:DEG[@X,Y,Z]", "Turns them about x, y, z or a vector, through a point"),
    ("scale", "F|FX,FY,FZ[@X,Y,Z]", "Stretches them about a fixed point"),
    (
        "reflect",
        "PLANE[@X,Y,Z]",
        "Mirrors them in xy-plane, yz-plane, xz-plane, or the plane with this normal",
    ),
    ("shear", "AXIS:A,B", "Adds A and B times this coordinate to the other two"),
];

/// One step spelled out in parts, as exercises state it.
#[derive(Args)]
#[command(next_help_heading = "One step, in parts")]
struct Parts {
    /// The kind of step; it comes before any others
    #[arg(long, value_parser = ["translate", "rotate", "scale", "reflect", "shear"])]
    op: Option<String>,
    /// The offset, or the factors. A shear in space may list three, and the driver's is ignored
    #[arg(long, visible_alias = "factors", requires = "op", value_name = "NUMBERS")]
    by: Option<String>,
    /// The angle of a rotation
    #[arg(long, requires = "op")]
    degrees: Option<String>,
    /// The mirror of a reflection
    #[arg(long, requires = "op", value_name = "MIRROR")]
    about: Option<String>,
    /// The axis of a rotation in space, or the coordinate that drives a shear there
    #[arg(long, visible_alias = "driver", requires = "op")]
    axis: Option<String>,
    /// The point that stays put, for every rotation, scale and shear that names none
    #[arg(long, value_name = "POINT")]
    pivot: Option<String>,
}

impl Parts {
    /// The flags that [`Self::value`] does not read.
    fn unused_by(op: &str, in_space: bool) -> &'static str {
        match op {
            "rotate" if in_space => "by about",
            "rotate" => "by about axis",
            "reflect" => "by degrees axis",
            "shear" if in_space => "degrees about",
            _ => "degrees about axis",
        }
    }

    /// The value that the flag named `op` would have.
    fn value(&self, op: &str, in_space: bool) -> Result<String> {
        let need = |part: &Option<String>, flag| {
            part.clone().ok_or_else(|| invalid(format!("--op {op} needs --{flag}")))
        };
        Ok(match op {
            "rotate" if in_space => {
                format!("{}:{}", need(&self.axis, "axis")?, need(&self.degrees, "degrees")?)
            }
            "rotate" => need(&self.degrees, "degrees")?,
            "reflect" => need(&self.about, "about")?,
            "shear" if in_space => {
                let (driver, factors) = (need(&self.axis, "driver")?, need(&self.by, "factors")?);
                let ignored = "xyz".find(&driver).filter(|_| words(&factors).count() == 3);
                let used = words(&factors).enumerate().filter(|&(index, _)| Some(index) != ignored);
                format!("{driver}:{}", listed(used, ",", |(_, factor)| factor.to_owned()))
            }
            _ => need(&self.by, "by")?,
        })
    }
}

/// The steps in the order given, which clap's derive cannot tell.
pub(super) struct Steps<const IN_SPACE: bool> {
    parts: Parts,
    flags: Vec<(&'static str, String)>,
}

impl<const IN_SPACE: bool> Steps<IN_SPACE> {
    const FLAGS: &[Flag] = if IN_SPACE { SPATIAL } else { PLANAR };

    /// Each step's flag and value. Tells `trace` of the flags that are in none.
    pub(super) fn list(&self, trace: &mut Trace) -> Result<Vec<(&str, String)>> {
        let mut steps = self.flags.clone() as Vec<(&str, String)>;
        if let Some(op) = &self.parts.op {
            steps.insert(0, (op, self.parts.value(op, IN_SPACE)?));
            trace.idle.push((Parts::unused_by(op, IN_SPACE), "this --op has no such part"));
        }
        require(!steps.is_empty(), "give at least one step, such as --translate or --rotate")?;
        let mut is_pivot_used = false;
        for (flag, value) in &mut steps {
            let has_pivot = matches!(*flag, "rotate" | "scale") || *flag == "shear" && !IN_SPACE;
            let takes_pivot = has_pivot && !value.contains('@');
            if takes_pivot && let Some(pivot) = &self.parts.pivot {
                (*value, is_pivot_used) = (format!("{value}@{pivot}"), true);
            }
        }
        trace.idle.extend((!is_pivot_used).then_some(("pivot", "no step is left to take it")));
        Ok(steps)
    }
}

impl<const IN_SPACE: bool> Args for Steps<IN_SPACE> {
    fn augment_args(command: Command) -> Command {
        let arg = |&(name, form, help): &Flag| {
            Arg::new(name).long(name).value_name(form).help(help).action(ArgAction::Append)
        };
        Parts::augment_args(command.args(Self::FLAGS.iter().map(arg)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const IN_SPACE: bool> FromArgMatches for Steps<IN_SPACE> {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = Self::FLAGS.iter().flat_map(|&(name, ..)| {
            let values = matches.get_many::<String>(name).into_iter().flatten();
            let places = matches.indices_of(name).into_iter().flatten();
            places.zip(values.map(move |value| (name, value.clone())))
        });
        let flags = std::collections::BTreeMap::from_iter(given).into_values().collect();
        Ok(Self { parts: Parts::from_arg_matches(matches)?, flags })
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|steps| *self = steps)
    }
}

//! Point lists: XYZ, PTS, CSV and their like, with one point on each line.

mod columns;
mod fields;

use std::io::Read;

use super::draft::{Draft, Geometry};
use super::plausible::miscounted;
use super::text::{Comments, Statements, each_numbered_statement, number, quoted_bytes, trim};
use super::{Context, cloud, colors};
use crate::model::Checked;
use crate::model::input::limits::PRIMITIVES;
use crate::{Result, memory};
use columns::Columns;
use fields::Separator;

/// So many lines of titles and names may stand before the first point.
const MOST_TITLES: usize = 32;
/// Without names, no more columns than this can be told apart.
const MOST_UNNAMED: usize = 12;

/// Whether the start of a text is a few titles at most, and then points.
pub(super) fn starts(text: &[u8]) -> bool {
    let lines: Vec<_> = Statements::new(text).map(|statement| statement.text).collect();
    let Some(first) =
        lines.iter().take(MOST_TITLES).position(|line| Separator::of_point(line).is_some())
    else {
        return false;
    };
    // The statements of OBJ are mostly numbers too, but start with a keyword.
    let is_obj = |line: &[u8]| matches!(line, [b'v' | b'V' | b'f' | b'F', b' ' | b'\t', ..]);
    let points = lines[first..].iter().filter(|line| Separator::of_point(line).is_some()).count();
    2 * points >= lines.len() - first
        && !lines.iter().any(|line| is_obj(line))
        && !lines[first].starts_with(b"v")
}

pub(super) fn read(context: &mut Context, reader: &mut dyn Read, _: Option<u64>) -> Result<Draft> {
    let (mut titles, mut counted, mut list) = (Vec::new(), None, None::<List>);
    let mut skipped = None;
    each_numbered_statement(context.path, reader, 0, Comments::Keep, |line, text| {
        // NumPy writes the names of columns as a comment, and a spreadsheet's errors only look like one.
        let is_comment = text[0] == b'#' && !is_spreadsheet_error(text);
        if is_comment && list.is_some() {
            return Ok(());
        }
        // PTS gives the count of each scan before its points.
        if let Some(count) = str::from_utf8(text).ok().and_then(|text| text.parse::<u64>().ok())
            && list.as_ref().is_none_or(|list| counted == Some(list.count()))
        {
            counted = Some(count.saturating_add(counted.unwrap_or(0)));
            return Ok(());
        }
        if list.is_none() {
            let Some(separator) = Separator::of_point(text).filter(|_| !is_comment) else {
                titles.drain(..titles.len().saturating_sub(MOST_TITLES));
                titles.push((line, text.to_vec()));
                return Ok(());
            };
            // A first point that lacks a coordinate is no title.
            let fields = separator.fields(text).count();
            let is_flawed_point = |title: &[u8]| {
                let numbers = separator.fields(title).filter_map(number).count();
                numbers >= 2
                    && separator.fields(title).count() == fields
                    && (title[0] != b'#' || is_spreadsheet_error(title))
            };
            skipped =
                titles.iter().find(|(_, title)| is_flawed_point(title)).map(|&(line, _)| line);
            list = Some(List::new(separator, &titles, text));
        }
        if !list.as_mut().map_or(Ok(true), |list| list.add(text))? {
            skipped.get_or_insert(line);
        }
        Ok(())
    })?;
    let list =
        list.ok_or_else(|| context.error("holds no line with the three coordinates of a point"))?;
    if let Some(counted) = counted.filter(|&counted| counted != list.count()) {
        context.warn(miscounted("points", counted, list.count()));
    }
    if let Some(line) = skipped {
        context.warn_at(line, "lines that are not points are skipped");
    }
    list.finish(context)
}

fn is_spreadsheet_error(text: &[u8]) -> bool {
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"]
        .iter()
        .any(|error| text.starts_with(error.as_bytes()))
}

struct List {
    separator: Separator,
    /// What the names of the columns say, if there are any.
    named: Option<Columns>,
    /// The fields that are kept. Every point must have the first three.
    kept: Vec<usize>,
    /// The values of each kept column.
    table: Vec<Vec<f64>>,
    values: Vec<Option<f64>>,
}

impl List {
    fn new(separator: Separator, titles: &[(u64, Vec<u8>)], first_point: &[u8]) -> Self {
        let named = titles.iter().rev().find_map(|(_, title)| {
            // CloudCompare writes its names as a comment.
            let title =
                trim(title.strip_prefix(b"//").or(title.strip_prefix(b"#")).unwrap_or(title));
            Columns::named(separator.fields(title))
        });
        let mut values = Vec::new();
        separator.values(first_point, &mut values);
        let numeric = (0..values.len()).filter(|&at| values[at].is_some()).take(MOST_UNNAMED);
        let kept = named.as_ref().map_or_else(|| numeric.collect(), Columns::used);
        Self { separator, named, table: vec![Vec::new(); kept.len()], kept, values }
    }

    fn count(&self) -> u64 {
        self.table[0].len() as u64
    }

    /// Whether the line is a point. One with no coordinate at all is a title, a total or empty.
    #[inline]
    fn add(&mut self, line: &[u8]) -> Checked<bool> {
        self.separator.values(line, &mut self.values);
        let value = |at: usize| self.values.get(at).copied().flatten();
        if let Some(&missing) = self.kept[..3].iter().find(|&&at| value(at).is_none()) {
            if self.kept[..3].iter().all(|&at| value(at).is_none()) || line.starts_with(b"//") {
                return Ok(self.separator.fields(line).all(<[u8]>::is_empty));
            }
            return Err(match self.separator.fields(line).nth(missing) {
                Some(field) => {
                    format!("a point has {} where a number should be", quoted_bytes(field))
                }
                None => format!(
                    "a point needs 3 coordinates, but this line has {} fields",
                    self.values.len()
                ),
            });
        }
        // A file that is cut within its last point may still have all three coordinates.
        if self.named.is_none() && self.values.len() <= self.kept[self.kept.len() - 1] {
            let (found, usual) = (self.values.len(), self.kept[self.kept.len() - 1] + 1);
            return Err(format!("this line has {found} fields, but the first point has {usual}"));
        }
        PRIMITIVES.check(self.table[0].len() as u64 + 1)?;
        for (column, &at) in self.table.iter_mut().zip(&self.kept) {
            memory::push(column, value(at).unwrap_or(f64::NAN))?;
        }
        Ok(true)
    }

    fn finish(self, context: &mut Context) -> Result<Draft> {
        let Self { named, kept, table, .. } = self;
        let is_named = named.is_some();
        let prefers_color =
            context.path.extension().is_some_and(|end| end.eq_ignore_ascii_case("xyzrgb"));
        let columns = named.unwrap_or_else(|| Columns::guessed(&table, prefers_color));
        // Named columns count the file's fields, and guessed ones the kept columns.
        let column = |at: usize| {
            &table[if is_named { kept.iter().position(|&own| own == at).unwrap_or(0) } else { at }]
                [..]
        };
        let count = table[0].len();
        memory::ensure(count * 64).map_err(|why| context.error(why))?;
        let rows = |three: [usize; 3]| {
            let [a, b, c] = three.map(column);
            (0..count).map(move |at| [a[at], b[at], c[at]])
        };
        let narrowed = |three: [f64; 3]| three.map(|value| value as f32);
        let mut geometry =
            Geometry { positions: rows(columns.position).collect(), ..Geometry::default() };
        geometry.normals =
            columns.normal.map_or_else(Vec::new, |three| rows(three).map(narrowed).collect());
        cloud::show_lone_vertices(&mut geometry).map_err(|why| context.error(why))?;
        let mut draft = Draft::plain(geometry);
        if let Some(three) = columns.color {
            let alpha = columns.alpha.map(column);
            let with_alpha = |(at, [r, g, b]): (usize, [f32; 3])| {
                [r, g, b, alpha.map_or(f32::NAN, |alpha| alpha[at] as f32)]
            };
            let own: Vec<_> = rows(three).map(narrowed).enumerate().map(with_alpha).collect();
            draft.colors = colors::to_bytes(&own, context)?;
        }
        if let Some(at) = columns.intensity.filter(|_| colors::is_uniform(&draft.colors)) {
            let intensities: Vec<f32> = column(at).iter().map(|&value| value as f32).collect();
            if let Some(greys) = cloud::greys(&intensities).map_err(|why| context.error(why))? {
                draft.colors = greys;
            }
        }
        Ok(draft)
    }
}

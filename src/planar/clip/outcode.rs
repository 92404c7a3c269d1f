//! Says on which sides of a window a point lies. Twin: `shaders/planar/outcode.wgsl`.

use std::fmt;
use std::str::FromStr;

use glam::DVec2;

use crate::planar::choice::choice;
use crate::planar::limits::{check_pixel_count, check_points, require};
use crate::planar::{Engine, Rect, run};
use crate::{Error, Result};

choice! {
    /// A side of a window.
    Side {
        /// The least x.
        Left = "left",
        /// The greatest x.
        Right = "right",
        /// The least y.
        Bottom = "bottom",
        /// The greatest y.
        Top = "top",
    }
}

choice! {
    /// What outcodes alone can tell about a figure.
    Verdict {
        /// It lies wholly inside.
        Accept = "accept",
        /// It lies wholly beyond one side.
        Reject = "reject",
        /// It needs a closer look.
        Clip = "clip",
    }
}

/// An order of the four sides. It parses from, and prints as, their initials: `TBRL` by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SideOrder(pub(in crate::planar) [Side; 4]);

const INITIALS: [(char, Side); 4] =
    [('L', Side::Left), ('R', Side::Right), ('B', Side::Bottom), ('T', Side::Top)];

impl Default for SideOrder {
    fn default() -> Self {
        Self([Side::Top, Side::Bottom, Side::Right, Side::Left])
    }
}

impl FromStr for SideOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let letters = text.to_ascii_uppercase();
        let has_all = INITIALS.iter().all(|&(initial, _)| letters.contains(initial));
        let why = format!("`{text}` is not an order of sides: write T, B, R and L once each");
        require(letters.len() == 4 && has_all, &why)?;
        let mut sides = INITIALS;
        sides.sort_by_key(|&(initial, _)| letters.find(initial));
        Ok(Self(sides.map(|(_, side)| side)))
    }
}

impl fmt::Display for SideOrder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&String::from_iter(self.0.map(|side| INITIALS[side as usize].0)))
    }
}

/// The sides of a window beyond which a point lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outcode(pub(in crate::planar) u32);

impl Outcode {
    /// Reads four binary digits, which name the sides in `order` from left to right.
    ///
    /// # Errors
    /// If the text is anything else.
    pub fn from_digits(digits: &str, order: SideOrder) -> Result<Self> {
        let is_code = digits.len() == 4 && digits.chars().all(|digit| matches!(digit, '0' | '1'));
        require(is_code, &format!("`{digits}` is not an outcode such as 0110"))?;
        let set = order.0.into_iter().zip(digits.chars()).filter(|&(_, digit)| digit == '1');
        Ok(Self(set.map(|(side, _)| 1 << side as u32).sum()))
    }

    /// Four binary digits, which name the sides in `order` from left to right.
    pub fn digits(self, order: SideOrder) -> String {
        order.0.iter().map(|&side| if self.is_beyond(side) { '1' } else { '0' }).collect()
    }

    /// Whether the point lies beyond this side.
    pub const fn is_beyond(self, side: Side) -> bool {
        self.0 >> side as u32 & 1 == 1
    }

    /// Whether the point survives clipping.
    pub const fn is_inside(self) -> bool {
        self.0 == 0
    }

    /// The trivial tests for a line whose ends have these codes.
    pub const fn verdict(self, other: Self) -> Verdict {
        if self.0 | other.0 == 0 {
            Verdict::Accept
        } else if self.0 & other.0 != 0 {
            Verdict::Reject
        } else {
            Verdict::Clip
        }
    }
}

impl Engine {
    /// The outcode of each point. This is point clipping: those [inside](Outcode::is_inside) stay.
    pub fn outcodes(&self, window: Rect, points: &[DVec2]) -> Result<Vec<Outcode>> {
        check_pixel_count(points.len() as u64)?;
        check_points(points)?;
        run!(self, outcodes(window, points))
    }
}

pub(super) fn outcode(window: Rect, point: DVec2) -> Outcode {
    let Rect { min, max } = window;
    let beyond = [point.x < min.x, point.x > max.x, point.y < min.y, point.y > max.y];
    Outcode((0..4).map(|side| u32::from(beyond[side]) << side).sum())
}

fn outcodes(window: Rect, points: &[DVec2]) -> Vec<Outcode> {
    points.iter().map(|&point| outcode(window, point)).collect()
}

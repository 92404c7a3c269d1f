//! The colours of a figure: on white for a PNG, and on dark for the window.

use super::{Role, Tone};

pub(crate) type Rgb = [u8; 3];

pub(crate) struct Palette {
    pub paper: Rgb,
    pub ink: Rgb,
    pub pixel: Rgb,
    pub current: Rgb,
    pub ideal: Rgb,
    pub window: Rgb,
    pub result: Rgb,
}

impl Palette {
    pub(crate) const LIGHT: Self = Self {
        paper: [255, 255, 255],
        ink: [32, 36, 44],
        pixel: [96, 156, 232],
        current: [176, 60, 200],
        ideal: [222, 84, 16],
        window: [20, 140, 76],
        result: [24, 92, 208],
    };
    #[cfg(feature = "viewer")]
    pub(crate) const DARK: Self = Self {
        paper: [22, 24, 29],
        ink: [226, 230, 238],
        pixel: [58, 122, 208],
        current: [250, 214, 80],
        ideal: [255, 140, 84],
        window: [84, 204, 132],
        result: [104, 176, 255],
    };

    /// `color` laid thinly on the paper.
    pub(super) fn tint(&self, color: Rgb, strength: f32) -> Rgb {
        let mix = |paper: u8, color: u8| {
            f32::from(paper) + (f32::from(color) - f32::from(paper)) * strength
        };
        [0, 1, 2].map(|channel| mix(self.paper[channel], color[channel]).round() as u8)
    }

    pub(super) fn of_cell(&self, tone: Tone, is_current: bool) -> Rgb {
        // Paler than the lines that a step draws over it.
        let color = if is_current { self.tint(self.current, 0.62) } else { self.pixel };
        match tone {
            Tone::Lit(coverage) => {
                self.tint(color, if is_current { coverage.max(0.5) } else { coverage })
            }
            Tone::Mirrored => self.tint(color, 0.55),
            Tone::Skipped => self.tint(color, 0.16),
            Tone::Wall(1) => self.tint(self.ink, 0.45),
            Tone::Wall(other) => self.tint(
                [self.window, self.ideal][usize::from(other % 2)],
                0.2 + f32::from(other / 2) * 0.15,
            ),
            Tone::Color(color) => {
                let [red, green, blue, _] = color.to_bytes();
                [red, green, blue]
            }
        }
    }

    /// The colour and the width of a line.
    pub(super) fn of_role(&self, role: Role) -> (Rgb, f64) {
        match role {
            Role::Guide => (self.tint(self.ink, 0.5), 1.0),
            Role::Window => (self.window, 2.0),
            Role::Ideal | Role::Caption => (self.ideal, 1.6),
            Role::Working => (self.current, 2.5),
            Role::Result => (self.result, 3.5),
        }
    }
}

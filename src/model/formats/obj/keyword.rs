//! The statements of OBJ.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Position,
    Uv,
    Normal,
    Face,
    Line,
    Point,
    Object,
    Group,
    Smoothing,
    UseMaterial,
    Library,
    /// Starts a curve or a surface.
    FreeForm,
    /// Runs a command or reads another file.
    Call,
    /// Valid, and of no consequence for the picture.
    Harmless,
    Unknown,
}

impl Keyword {
    /// In any letter case.
    #[inline]
    pub(super) fn of(word: &[u8]) -> Self {
        match word {
            b"v" => Self::Position,
            b"f" => Self::Face,
            b"vt" => Self::Uv,
            b"vn" => Self::Normal,
            _ => Self::of_rare(word),
        }
    }

    fn of_rare(word: &[u8]) -> Self {
        match word[..word.len().min(16)].to_ascii_lowercase().as_slice() {
            b"v" => Self::Position,
            b"f" | b"fo" => Self::Face,
            b"vt" => Self::Uv,
            b"vn" => Self::Normal,
            b"l" => Self::Line,
            b"p" => Self::Point,
            b"o" => Self::Object,
            b"g" => Self::Group,
            b"s" => Self::Smoothing,
            b"usemtl" => Self::UseMaterial,
            b"mtllib" => Self::Library,
            b"curv" | b"curv2" | b"surf" | b"bsp" | b"bzp" | b"cdc" | b"cdp" => Self::FreeForm,
            b"call" | b"csh" => Self::Call,
            b"vp" | b"cstype" | b"deg" | b"bmat" | b"step" | b"parm" | b"trim" | b"hole"
            | b"scrv" | b"sp" | b"end" | b"con" | b"res" | b"mg" | b"bevel" | b"c_interp"
            | b"d_interp" | b"lod" | b"maplib" | b"usemap" | b"shadow_obj" | b"trace_obj"
            | b"ctech" | b"stech" => Self::Harmless,
            _ => Self::Unknown,
        }
    }
}

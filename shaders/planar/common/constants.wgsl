// The constants that these shaders share with `src/planar`. A test holds the two to each other.

const GROUP = 64u;
const WALL = 0xffffffffu;

// Variants of `Rounding`, `Tie`, `FillRule`, `XRule`, `Connectivity` and `Side`.
const HALF_AWAY_FROM_ZERO = 0u;
const HALF_EVEN = 1u;
const HALF_UP = 2u;
const FLOOR = 3u;
const DIAGONAL = 0u;
const EVEN_ODD = 0u;
const CEIL_HALF_OPEN = 0u;
const FLOOR_INCLUSIVE = 1u;
const ROUND_INCLUSIVE = 2u;
const EIGHT = 1u;
const LEFT = 0u;
const RIGHT = 1u;
const BOTTOM = 2u;
const TOP = 3u;

const HALVINGS_TO_TOUCH = 40u;
const MAX_HALVINGS = 96u;

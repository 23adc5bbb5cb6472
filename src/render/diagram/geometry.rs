//! Curves, boxes and states in the plane.

use crate::render::scene::Point;

/// TikZ puts the control points of a bent edge at this share of its length.
const CONTROL_SHARE: f64 = 0.3915;

/// A loop leaves and comes back this many degrees on either side of its direction.
pub(in crate::render) const LOOP_SPREAD: f64 = 22.0;

/// A curve is taken for this many straight pieces.
const PIECES: usize = 16;

pub(super) fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

pub(super) fn towards(from: Point, angle: f64, length: f64) -> Point {
    let (sine, cosine) = angle.to_radians().sin_cos();
    (from.0 + length * cosine, from.1 - length * sine)
}

pub(super) fn angle(from: Point, to: Point) -> f64 {
    (from.1 - to.1).atan2(to.0 - from.0).to_degrees()
}

/// From 0 to 180.
pub(super) fn angle_between(a: f64, b: f64) -> f64 {
    ((a - b + 180.0).rem_euclid(360.0) - 180.0).abs()
}

pub(super) fn distance_to_segment(point: Point, a: Point, b: Point) -> f64 {
    let (dx, dy) = (b.0 - a.0, b.1 - a.1);
    let along = ((point.0 - a.0) * dx + (point.1 - a.1) * dy) / (dx * dx + dy * dy).max(1e-9);
    let along = along.clamp(0.0, 1.0);
    distance(point, (a.0 + along * dx, a.1 + along * dy))
}

/// Whether each segment has its ends on the two sides of the other.
pub(super) fn segments_cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let turn = |p: Point, q: Point, r: Point| (q.0 - p.0) * (r.1 - p.1) - (q.1 - p.1) * (r.0 - p.0);
    turn(a, b, c) * turn(a, b, d) < 0.0 && turn(c, d, a) * turn(c, d, b) < 0.0
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rectangle {
    pub(super) low: Point,
    pub(super) high: Point,
}

impl Rectangle {
    pub(super) fn around((x, y): Point, half: Point) -> Self {
        Self { low: (x - half.0, y - half.1), high: (x + half.0, y + half.1) }
    }

    pub(super) fn enclosing(points: impl IntoIterator<Item = Point>) -> Self {
        let none = Self { low: (f64::MAX, f64::MAX), high: (f64::MIN, f64::MIN) };
        points.into_iter().fold(none, |Self { low, high }, (x, y)| Self {
            low: (low.0.min(x), low.1.min(y)),
            high: (high.0.max(x), high.1.max(y)),
        })
    }

    pub(super) fn grown(self, by: f64) -> Self {
        Self { low: (self.low.0 - by, self.low.1 - by), high: (self.high.0 + by, self.high.1 + by) }
    }

    pub(super) fn overlaps(self, other: Self) -> bool {
        self.low.0 < other.high.0
            && other.low.0 < self.high.0
            && self.low.1 < other.high.1
            && other.low.1 < self.high.1
    }

    pub(super) fn meets(self, [a, b]: [Point; 2]) -> bool {
        // The corners must lie on both sides of the segment's line.
        let Self { low, high } = self;
        let sides = [low, (low.0, high.1), high, (high.0, low.1)]
            .map(|(x, y)| (b.0 - a.0) * (y - a.1) - (b.1 - a.1) * (x - a.0));
        self.overlaps(Self::enclosing([a, b]))
            && sides.iter().any(|&side| side >= 0.0)
            && sides.iter().any(|&side| side <= 0.0)
    }
}

/// A state's circle or box.
#[derive(Clone, Copy, Debug)]
pub(in crate::render) struct Figure {
    pub(in crate::render) centre: Point,
    pub(in crate::render) half: Point,
    pub(in crate::render) is_round: bool,
}

impl Figure {
    pub(super) fn border(self, angle: f64) -> Point {
        let (sine, cosine) = angle.to_radians().sin_cos();
        let to_box = (self.half.0 / cosine.abs()).min(self.half.1 / sine.abs());
        towards(self.centre, angle, if self.is_round { self.half.0 } else { to_box })
    }

    pub(super) fn overlaps(self, other: Rectangle) -> bool {
        let (x, y) = self.centre;
        let nearest = (x.clamp(other.low.0, other.high.0), y.clamp(other.low.1, other.high.1));
        Rectangle::around(self.centre, self.half).overlaps(other)
            && (!self.is_round || distance(self.centre, nearest) < self.half.0)
    }

    pub(super) fn is_near(self, [a, b]: [Point; 2], margin: f64) -> bool {
        if self.is_round {
            distance_to_segment(self.centre, a, b) < self.half.0 + margin
        } else {
            Rectangle::around(self.centre, self.half).grown(margin).meets([a, b])
        }
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Debug)]
pub(super) struct Curve {
    pub(super) controls: [Point; 4],
    points: [Point; PIECES + 1],
    bounds: Rectangle,
}

impl Curve {
    pub(super) fn new(controls: [Point; 4]) -> Self {
        let points = std::array::from_fn(|at| on_curve(controls, at as f64 / PIECES as f64));
        Self { controls, points, bounds: Rectangle::enclosing(points) }
    }

    pub(super) fn bent(from: Figure, to: Figure, bend: f64) -> Self {
        let straight = angle(from.centre, to.centre);
        let (out, back) = (straight + bend, straight + 180.0 - bend);
        let (start, end) = (from.border(out), to.border(back));
        let reach = CONTROL_SHARE * distance(start, end);
        Self::new([start, towards(start, out, reach), towards(end, back, reach), end])
    }

    pub(super) fn looping(state: Figure, direction: f64, reach: f64) -> Self {
        let (out, back) = (direction + LOOP_SPREAD, direction - LOOP_SPREAD);
        let (start, end) = (state.border(out), state.border(back));
        Self::new([start, towards(start, out, reach), towards(end, back, reach), end])
    }

    pub(super) fn straight(start: Point, end: Point) -> Self {
        Self::new([start, start, end, end])
    }

    pub(super) fn at(&self, share: f64) -> Point {
        on_curve(self.controls, share)
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = [Point; 2]> + '_ {
        self.points.windows(2).map(|two| [two[0], two[1]])
    }

    pub(super) fn meets(&self, rectangle: Rectangle) -> bool {
        self.bounds.overlaps(rectangle) && self.pieces().any(|piece| rectangle.meets(piece))
    }

    pub(super) fn is_near(&self, state: Figure, margin: f64) -> bool {
        state.overlaps(self.bounds.grown(margin))
            && self.pieces().any(|piece| state.is_near(piece, margin))
    }

    pub(super) fn crosses(&self, other: &Self) -> bool {
        let crosses = |piece: [Point; 2]| {
            other.bounds.grown(1.0).meets(piece)
                && other.pieces().any(|it| segments_cross(piece, it))
        };
        self.bounds.grown(1.0).overlaps(other.bounds) && self.pieces().any(crosses)
    }
}

fn on_curve(controls: [Point; 4], share: f64) -> Point {
    let rest = 1.0 - share;
    let weights =
        [rest.powi(3), 3.0 * rest * rest * share, 3.0 * rest * share * share, share.powi(3)];
    let terms = controls.into_iter().zip(weights);
    terms.fold((0.0, 0.0), |sum, ((x, y), weight)| (sum.0 + weight * x, sum.1 + weight * y))
}

/// Where a label lies from a point: each of the two is −1, 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::render) struct Side {
    pub(in crate::render) right: i8,
    pub(in crate::render) down: i8,
}

impl Side {
    /// The nearest of the eight.
    pub(super) fn at(angle: f64) -> Self {
        let (sine, cosine) = ((angle / 45.0).round() * 45.0).to_radians().sin_cos();
        Self { right: cosine.round() as i8, down: -sine.round() as i8 }
    }

    /// A box of `size` whose edge or corner lies `gap` off `point`.
    pub(super) fn holding(self, size: Point, point: Point, gap: f64) -> Rectangle {
        let half = (size.0 / 2.0, size.1 / 2.0);
        let (right, down) = (f64::from(self.right), f64::from(self.down));
        Rectangle::around((point.0 + right * (half.0 + gap), point.1 + down * (half.1 + gap)), half)
    }
}

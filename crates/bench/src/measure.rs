//! Timing two operations in turns, so that whatever disturbs one disturbs the other.

use std::{
    fmt::Debug,
    hint::black_box,
    time::{Duration, Instant},
};

const TURN: Duration = Duration::from_millis(3);
const CASE: Duration = Duration::from_secs(1);
const LEAST_ROUNDS: usize = 21;

/// Runs an operation a given number of times, and says how long that took.
type Side = Box<dyn FnMut(u32) -> Duration>;

/// Ours, then the baseline.
pub(crate) struct Case([Side; 2]);

impl Case {
    /// Panics unless both sides give the same answer.
    pub(crate) fn new<T: PartialEq + Debug>(
        mut ours: impl FnMut() -> T + 'static,
        mut baseline: impl FnMut() -> T + 'static,
    ) -> Self {
        assert_eq!(ours(), baseline());
        fn side<T>(mut operation: impl FnMut() -> T + 'static) -> Side {
            Box::new(move |times| timed(|| (0..times).for_each(|_| drop(black_box(operation())))).0)
        }
        Self([side(ours), side(baseline)])
    }

    /// For making what a service keeps until it exits: dropping that is not timed.
    pub(crate) fn making<T: 'static, A: PartialEq + Debug>(
        sides: [impl Fn() -> T + 'static; 2],
        answer: impl Fn(T) -> A,
    ) -> Self {
        assert_eq!(answer(sides[0]()), answer(sides[1]()));
        Self(sides.map(|make| {
            Box::new(move |times: u32| (0..times).map(|_| timed(&make).0).sum()) as Side
        }))
    }

    /// For sides that run an operation a given number of times, and measure the time themselves.
    pub(crate) fn timed_by(sides: [impl FnMut(u32) -> Duration + 'static; 2]) -> Self {
        Self(sides.map(|side| Box::new(side) as Side))
    }

    /// Each side's allocations for one operation, and the ratio of their peaks in bytes.
    pub(crate) fn allocations(&mut self) -> ([u64; 2], f64) {
        let [ours, theirs] =
            self.0.each_mut().map(|run| allocation_counter::measure(|| _ = run(1)));
        (
            [ours.count_total, theirs.count_total],
            ours.bytes_max.max(1) as f64 / theirs.bytes_max.max(1) as f64,
        )
    }

    /// Each side's median nanoseconds for one operation, and the median of the rounds' ratios.
    pub(crate) fn time(&mut self) -> ([f64; 2], f64) {
        let mut turn = |side: usize, times: u32| self.0[side](times);
        let times = [0, 1].map(|side| {
            (0..31).map(|power| 1 << power).find(|&times| turn(side, times) >= TURN).unwrap()
        });
        let (start, mut rounds) = (Instant::now(), Vec::new());
        while rounds.len() < LEAST_ROUNDS || start.elapsed() < CASE {
            let mut round = [0.0; 2];
            for side in [rounds.len() % 2, 1 - rounds.len() % 2] {
                round[side] = turn(side, times[side]).as_nanos() as f64 / f64::from(times[side]);
            }
            rounds.push(round);
        }
        let median = |of: fn(&[f64; 2]) -> f64| {
            let mut values = Vec::from_iter(rounds.iter().map(of));
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        ([median(|round| round[0]), median(|round| round[1])], median(|round| round[0] / round[1]))
    }
}

fn timed<T>(operation: impl FnOnce() -> T) -> (Duration, T) {
    let start = Instant::now();
    let made = black_box(operation());
    (start.elapsed(), made)
}

//! Seeded chance, and how much of it a test uses.

/// A seeded generator (SplitMix64), so that a failure repeats.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

/// The usual number of rounds, times `RINGBACK_ROUNDS` if that is set.
pub fn rounds(usual: usize) -> usize {
    std::env::var("RINGBACK_ROUNDS")
        .map_or(usual, |factor| usual * factor.parse::<usize>().unwrap())
}

//! The wasm's allocator, driven directly.

#[path = "../../web/src/allocator.rs"]
mod recycler;

use std::alloc::{GlobalAlloc, Layout};

use recycler::Recycler;

/// A block, filled with its mark.
struct Block(*mut u8, Layout, u8);

impl Block {
    fn marked(start: *mut u8, layout: Layout, mark: u8) -> Self {
        assert!(!start.is_null() && start.addr().is_multiple_of(layout.align()));
        unsafe { start.write_bytes(mark, layout.size()) };
        Self(start, layout, mark)
    }

    fn assert_whole(&self, size: usize) {
        let octets = unsafe { std::slice::from_raw_parts(self.0, size.min(self.1.size())) };
        assert!(octets.iter().all(|&octet| octet == self.2));
    }

    fn free(self) {
        self.assert_whole(usize::MAX);
        unsafe { Recycler.dealloc(self.0, self.1) };
    }
}

#[test]
fn a_freed_block_serves_the_next_request_of_about_its_size() {
    let (first, second) = (Layout::new::<[u8; 17]>(), Layout::new::<[u64; 4]>());
    unsafe {
        let block = Recycler.alloc(first);
        Recycler.dealloc(block, first);
        assert_eq!(Recycler.alloc(second), block);
        Recycler.dealloc(block, second);
    }
}

#[test]
fn blocks_are_aligned_and_keep_their_contents_whatever_happens_to_others() {
    let mut state = 1;
    let mut below = |limit: usize| {
        state = state * 48_271 % 2_147_483_647;
        state % limit
    };
    let mut live: Vec<Block> = Vec::new();
    for turn in 0..200_000 {
        let limit = [40, 700][below(2)];
        let size = 1 + below(limit);
        match below(4) {
            0 if !live.is_empty() => live.swap_remove(below(live.len())).free(),
            1 if !live.is_empty() => {
                let Block(start, layout, mark) = live.swap_remove(below(live.len()));
                let moved = unsafe { Recycler.realloc(start, layout, size) };
                Block(moved, layout, mark).assert_whole(size);
                let layout = Layout::from_size_align(size, layout.align()).unwrap();
                live.push(Block::marked(moved, layout, mark));
            }
            _ => {
                let layout = Layout::from_size_align(size, 1 << below(7)).unwrap();
                live.push(Block::marked(
                    unsafe { Recycler.alloc(layout) },
                    layout,
                    turn as u8,
                ));
            }
        }
        // Enough at once to overfill the shelves.
        if turn % 50_000 == 49_999 {
            live.drain(..).for_each(Block::free);
        }
    }
}

//! Keeps freed small blocks for the next request of their size. A message's `fields` are many small
//! blocks that live briefly, and the system's allocator spends its time merging and splitting them.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// Small blocks are made in multiples of this size.
const STEP: usize = 16;
const ALIGN: usize = 8;
const SHELF_COUNT: usize = 32;
/// Further blocks go back to the system, so the shelves of a thread hold about 4 MB at most.
const MAX_ON_SHELF: usize = 512;

/// Free blocks of one size. Each starts with the address of the next.
struct Shelf {
    first: Cell<*mut u8>,
    count: Cell<usize>,
}

thread_local! {
    static SHELVES: [Shelf; SHELF_COUNT] = const {
        [const { Shelf { first: Cell::new(ptr::null_mut()), count: Cell::new(0) } }; SHELF_COUNT]
    };
}

/// The shelf for a request, if it is small.
fn shelf_for(layout: Layout) -> Option<usize> {
    Some(layout.size().wrapping_sub(1) / STEP)
        .filter(|&shelf| shelf < SHELF_COUNT && layout.align() <= ALIGN)
}

/// What the system is asked for, and later given back, in place of `layout`.
fn rounded(layout: Layout) -> Layout {
    shelf_for(layout)
        .and_then(|shelf| Layout::from_size_align((shelf + 1) * STEP, ALIGN).ok())
        .unwrap_or(layout)
}

pub struct Recycler;

// SAFETY: every block is the system's, with the layout that `rounded` gives, which is the same for
// all requests of one shelf. A block is on a shelf only while it is free.
unsafe impl GlobalAlloc for Recycler {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let recycled = shelf_for(layout).and_then(|shelf| {
            SHELVES.with(|shelves| {
                let Shelf { first, count } = &shelves[shelf];
                count.set(count.get().checked_sub(1)?);
                // SAFETY: the shelf was not empty, and `dealloc` wrote this address.
                Some(first.replace(unsafe { first.get().cast::<*mut u8>().read() }))
            })
        });
        // SAFETY: rounding never makes a size zero.
        recycled.unwrap_or_else(|| unsafe { System.alloc(rounded(layout)) })
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let is_kept = shelf_for(layout).is_some_and(|shelf| {
            SHELVES.with(|shelves| {
                let Shelf { first, count } = &shelves[shelf];
                let has_room = count.get() < MAX_ON_SHELF;
                if has_room {
                    count.set(count.get() + 1);
                    // SAFETY: the block is free, and `STEP` and `ALIGN` suit an address.
                    unsafe { block.cast::<*mut u8>().write(first.replace(block)) };
                }
                has_room
            })
        });
        if !is_kept {
            // SAFETY: the system gave the block with this layout.
            unsafe { System.dealloc(block, rounded(layout)) };
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller vouches for the block, its layout and the new size.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            match (shelf_for(layout), shelf_for(wanted)) {
                (None, None) => System.realloc(block, layout, size),
                (old, new) if old == new => block,
                _ => {
                    let moved = self.alloc(wanted);
                    if !moved.is_null() {
                        ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

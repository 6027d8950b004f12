//! The WebAssembly boundary. It converts values, and holds no protocol logic.

mod allocator;
#[cfg(feature = "full")]
mod audit;
pub mod boundary;
#[cfg(feature = "full")]
mod explore;
mod input;
mod scenario;
mod tape;
#[cfg(feature = "full")]
mod wire;

use wasm_bindgen::prelude::wasm_bindgen;

#[global_allocator]
static ALLOCATOR: allocator::Recycler = allocator::Recycler;

/// Makes a bug read as a message on the console, not as a bare trap.
#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

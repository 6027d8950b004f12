//! Exploring a scenario's races and faults.

use js_sys::Function;
use ringback_core::scenario::explore::{Bounds, Exploration};
use wasm_bindgen::prelude::*;

use crate::boundary::{now_ms, to_js};

/// How often progress is reported.
const SLICE_MS: f64 = 100.0;

/// A bound that is left out takes its default.
#[wasm_bindgen]
pub fn explore(
    text: &str,
    faults: Option<u32>,
    races: Option<u32>,
    runs: Option<u32>,
    seed: Option<u32>,
    on_progress: Option<Function>,
) -> Result<JsValue, JsValue> {
    let usual = Bounds::default();
    let bounds = Bounds {
        faults: faults.unwrap_or(usual.faults),
        races: races.unwrap_or(usual.races),
        runs: runs.unwrap_or(usual.runs),
        seed: seed.unwrap_or(usual.seed),
    };
    let mut exploration = Exploration::new(text, bounds);
    let mut slice_end = now_ms() + SLICE_MS;
    while exploration.advance() {
        if let Some(report) = on_progress.as_ref().filter(|_| now_ms() >= slice_end) {
            report.call2(
                &JsValue::UNDEFINED,
                &exploration.runs().into(),
                &bounds.runs.into(),
            )?;
            slice_end = now_ms() + SLICE_MS;
        }
    }
    to_js(&exploration.into_result())
}

//! A trace on its way to JavaScript. Its events cross as one row of numbers and one text, from
//! which `www/src/api/tape.ts` builds them several times as fast as `JSON.parse` would.

use js_sys::{Array, Float64Array};
use ringback_core::sim::trace::{
    Carrier, Event, MessageEvent, NoteEvent, TimerAction, TimerEvent, Trace,
};
use wasm_bindgen::prelude::*;

use crate::boundary::to_js;

const ABSENT: f64 = -1.0;

/// The trace without its events, then their numbers and their text.
pub fn pack(mut trace: Trace) -> Result<JsValue, JsValue> {
    let events = std::mem::take(&mut trace.events);
    let mut tape = Tape {
        numbers: Vec::with_capacity(14 * events.len()),
        text: String::with_capacity(128 * events.len()),
    };
    for event in &events {
        tape.event(event);
    }
    let numbers = Float64Array::from(tape.numbers.as_slice());
    Ok(Array::of3(&to_js(&trace)?, &numbers, &tape.text.into()).into())
}

/// Each value is one number. That of a string is its length in UTF-16 units.
struct Tape {
    numbers: Vec<f64>,
    text: String,
}

impl Tape {
    fn number(&mut self, number: Option<impl Into<u64>>) {
        self.numbers
            .push(number.map_or(ABSENT, |number| number.into() as f64));
    }

    fn texts(&mut self, texts: &[Option<&str>]) {
        let units = |text: &str| {
            if text.is_ascii() {
                text.len()
            } else {
                text.encode_utf16().count()
            }
        };
        for &text in texts {
            self.number(text.map(|text| units(text) as u64));
            self.text.push_str(text.unwrap_or_default());
        }
    }

    /// The kind as a number, then the members in the order of their JSON.
    fn event(&mut self, event: &Event) {
        match event {
            Event::Message(MessageEvent {
                t,
                arrives,
                from,
                to,
                layer,
                protocol,
                name,
                detail,
                hex,
                clause,
                why,
                line,
                lost,
            }) => {
                let protocol = match protocol {
                    Carrier::Isup => "isup",
                    Carrier::Tcap => "tcap",
                    Carrier::Access => "access",
                };
                self.numbers.extend([0.0, *t as f64, *arrives as f64]);
                self.texts(&[from, to, layer.name(), protocol, name].map(Some));
                self.texts(&[detail.as_deref(), Some(hex), Some(clause), Some(why)]);
                self.number(*line);
                self.number(*lost);
            }
            Event::Timer(TimerEvent {
                t,
                at,
                name,
                action,
                id,
                duration,
                clause,
                why,
                routine,
            }) => {
                let action = match action {
                    TimerAction::Start => "start",
                    TimerAction::Stop => "stop",
                    TimerAction::Expire => "expire",
                };
                self.numbers.extend([1.0, *t as f64]);
                self.texts(&[Some(at), Some(name), Some(action)]);
                self.number(Some(*id));
                self.number(*duration);
                self.texts(&[*clause, *why]);
                self.number(*routine);
            }
            Event::Note(NoteEvent {
                t,
                at,
                text,
                clause,
                line,
                step,
            }) => {
                self.numbers.extend([2.0, *t as f64]);
                self.texts(&[Some(at), Some(text), *clause]);
                self.number(*line);
                self.number(*step);
            }
        }
    }
}

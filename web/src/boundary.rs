//! What every part of the boundary needs from JavaScript.

use ringback_core::wire::hex;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    // The global, since a worker and Node have no `window`.
    #[wasm_bindgen(thread_local_v2, js_name = performance)]
    static PERFORMANCE: web_sys::Performance;
}

/// A value as plain JavaScript data, the same as its JSON would parse to.
pub fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&Serializer::json_compatible())?)
}

/// The same JSON with every character beyond ASCII escaped. One `§` puts the whole text on V8's
/// slow path for UTF-8. A long text is left as it is, since the wasm never gives memory back.
pub fn ascii_json(json: String) -> String {
    const MAX_BYTES: usize = 1 << 20;
    if json.len() > MAX_BYTES {
        return json;
    }
    let mut out = String::with_capacity(json.len() + json.len() / 8);
    let mut rest = json.as_str();
    loop {
        let (words, _) = rest.as_bytes().as_chunks::<8>();
        let mut plain = 8 * words.iter().take_while(|word| word.is_ascii()).count();
        plain += rest[plain..].bytes().take_while(u8::is_ascii).count();
        out.push_str(&rest[..plain]);
        let Some(wide) = rest[plain..].chars().next() else {
            return out;
        };
        for unit in wide.encode_utf16(&mut [0; 2]) {
            out.push_str("\\u");
            hex::write(&mut out, &unit.to_be_bytes());
        }
        rest = &rest[plain + wide.len_utf8()..];
    }
}

/// Plain JavaScript data as a Rust value.
pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, JsValue> {
    Ok(serde_wasm_bindgen::from_value(value)?)
}

/// A JavaScript `Error`, to be thrown.
pub fn error(text: &str) -> JsValue {
    js_sys::Error::new(text).into()
}

/// Real milliseconds from an arbitrary start, for cutting long work into slices.
pub fn now_ms() -> f64 {
    PERFORMANCE.with(web_sys::Performance::now)
}

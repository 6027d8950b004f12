//! Reading pasted text and captures. Results cross as JSON text, which is quicker than building objects.

use ringback_core::input;
use ringback_core::wire::{Hint, Layer, Variant};
use wasm_bindgen::prelude::*;

use crate::boundary::error;

fn hint(layer: Option<String>, variant: Option<String>) -> Result<Hint, JsValue> {
    let unknown = |kind: &str, name: &str, names: &[&str]| {
        error(
            &[
                "There is no ",
                kind,
                " \"",
                name,
                "\". Use one of: ",
                &names.join(", "),
            ]
            .concat(),
        )
    };
    let layer = layer.map(|name| {
        Layer::from_name(&name).ok_or_else(|| unknown("layer", &name, &Layer::ALL.map(Layer::name)))
    });
    let variant = variant.map(|name| {
        Variant::from_name(&name)
            .ok_or_else(|| unknown("variant", &name, &Variant::ALL.map(Variant::name)))
    });
    Ok(Hint {
        layer: layer.transpose()?,
        variant: variant.transpose()?,
    })
}

/// Plain hex alone, for the embed.
#[wasm_bindgen(js_name = decodeHex)]
pub fn decode_hex(
    text: &str,
    layer: Option<String>,
    variant: Option<String>,
) -> Result<String, JsValue> {
    Ok(input::decode_hex_json(text, hint(layer, variant)?))
}

#[cfg(feature = "full")]
pub mod full {
    use js_sys::Uint8Array;
    use ringback_core::input::{self, Direction, Format, Options, Packet};
    use ringback_core::wire::{Layer, Reading, hex};
    use wasm_bindgen::prelude::*;

    use crate::boundary::error;

    /// The same JSON with every character beyond ASCII escaped. One `§` puts the whole text on V8's
    /// slow path for UTF-8. A long text is left as it is, since the wasm never gives memory back.
    fn ascii_json(json: String) -> String {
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

    pub fn options(
        layer: Option<String>,
        variant: Option<String>,
        lines: bool,
    ) -> Result<Options, JsValue> {
        Ok(Options {
            hint: super::hint(layer, variant)?,
            lines,
        })
    }

    #[wasm_bindgen(js_name = decodeString)]
    pub fn decode_string(
        text: &str,
        layer: Option<String>,
        variant: Option<String>,
        lines: bool,
    ) -> Result<String, JsValue> {
        decode_bytes(text.as_bytes(), layer, variant, lines)
    }

    #[wasm_bindgen(js_name = decodeBytes)]
    pub fn decode_bytes(
        bytes: &[u8],
        layer: Option<String>,
        variant: Option<String>,
        lines: bool,
    ) -> Result<String, JsValue> {
        Ok(ascii_json(input::decode_json(
            bytes,
            options(layer, variant, lines)?,
        )))
    }

    #[wasm_bindgen]
    pub struct DecodeStream {
        stream: input::DecodeStream,
        /// Holds each piece of output in turn, since fresh memory for each costs page faults.
        room: Uint8Array,
    }

    #[wasm_bindgen]
    impl DecodeStream {
        #[wasm_bindgen(constructor)]
        pub fn new(
            layer: Option<String>,
            variant: Option<String>,
            lines: bool,
            format: &str,
            pcap: bool,
        ) -> Result<Self, JsValue> {
            let format = match format {
                "summary" => Format::Summary,
                "text" => Format::Text,
                "json" => Format::Json,
                _ => return Err(error("The format must be summary, text or json")),
            };
            Ok(Self {
                stream: input::DecodeStream::new(
                    options(layer, variant, lines)?,
                    format,
                    pcap.then(input::PcapWriter::default),
                ),
                room: Uint8Array::new_with_length(0),
            })
        }

        pub fn push(&mut self, chunk: &[u8]) {
            self.stream.reader().push(chunk);
        }

        pub fn end(&mut self) {
            self.stream.reader().end();
        }

        /// The next piece of output, if there is one for now. It is good until the next call.
        pub fn read(&mut self) -> Option<Uint8Array> {
            let text = self.stream.read()?;
            let length = text.len() as u32;
            if self.room.length() < length {
                self.room = Uint8Array::new_with_length(length + length / 2);
            }
            let piece = self.room.subarray(0, length);
            piece.copy_from(text.as_bytes());
            Some(piece)
        }

        #[wasm_bindgen(js_name = takePcap)]
        pub fn take_pcap(&mut self) -> Vec<u8> {
            self.stream.take_pcap()
        }

        pub fn status(&self) -> u8 {
            self.stream.status()
        }

        pub fn problems(&mut self) -> String {
            self.stream.reader().problems_json()
        }

        pub fn layout(&mut self) -> String {
            self.stream.reader().layout()
        }

        pub fn stopped(&mut self) -> bool {
            self.stream.reader().is_finished()
        }
    }

    #[wasm_bindgen]
    pub struct Capture(#[wasm_bindgen(skip)] pub input::Capture);

    #[wasm_bindgen]
    impl Capture {
        #[wasm_bindgen(constructor)]
        pub fn new(
            layer: Option<String>,
            variant: Option<String>,
            lines: bool,
        ) -> Result<Self, JsValue> {
            Ok(Self(input::Capture::new(options(layer, variant, lines)?)))
        }

        pub fn push(&mut self, chunk: &[u8]) {
            self.0.push(chunk);
        }

        pub fn finish(&mut self) {
            self.0.finish();
        }

        pub fn count(&self) -> usize {
            self.0.count()
        }

        pub fn problems(&self) -> String {
            self.0.reader().problems_json()
        }

        pub fn layout(&self) -> String {
            self.0.reader().layout()
        }

        pub fn skipped(&self) -> f64 {
            self.0.reader().skipped() as f64
        }

        pub fn stopped(&self) -> bool {
            self.0.reader().is_finished()
        }

        pub fn filter(&mut self, query: &str) -> usize {
            self.0.filter(query)
        }

        pub fn indices(&self, start: usize, count: usize) -> Vec<u32> {
            self.0.indices(start, count)
        }

        pub fn rows(&self, start: usize, count: usize) -> String {
            self.0.rows_json(start, count)
        }

        pub fn message(&self, index: usize) -> Option<String> {
            self.0.message_json(index)
        }

        pub fn pcap(&self, indices: Option<Vec<u32>>) -> Vec<u8> {
            self.0.pcap(indices.as_deref())
        }
    }

    #[wasm_bindgen]
    #[derive(Default)]
    pub struct PcapWriter {
        writer: input::PcapWriter,
        link: String,
        comment: String,
    }

    #[wasm_bindgen]
    impl PcapWriter {
        #[wasm_bindgen(constructor)]
        pub fn new() -> Self {
            Self::default()
        }

        /// Names the interface of the next packet, and gives it a comment.
        pub fn describe(&mut self, link: String, comment: String, is_rebuilt: bool) {
            (self.link, self.comment) = (
                link,
                if is_rebuilt {
                    input::REBUILT_COMMENT.into()
                } else {
                    comment
                },
            );
        }

        pub fn add(
            &mut self,
            hex: &str,
            layer: String,
            variant: Option<String>,
            millis: Option<f64>,
            is_sent: Option<bool>,
        ) -> Result<(), JsValue> {
            let hint = super::hint(Some(layer), variant)?;
            self.writer.add(&Packet {
                bytes: &hex::decode(hex)
                    .ok_or_else(|| error("A message's `hex` is not an even count of hex digits"))?,
                reading: Reading {
                    layer: hint.layer.unwrap_or(Layer::Mtp3),
                    variant: hint.variant.unwrap_or_default(),
                },
                // Apart, because the product would lose its last digit.
                time: millis.map(|millis| {
                    (millis as i64)
                        .saturating_mul(1000)
                        .saturating_add((millis.fract() * 1000.0).round() as i64)
                }),
                direction: is_sent.map(|is_sent| {
                    if is_sent {
                        Direction::Sent
                    } else {
                        Direction::Received
                    }
                }),
                link: &self.link,
                comment: &self.comment,
            });
            Ok(())
        }

        pub fn finish(self) -> Vec<u8> {
            self.writer.finish()
        }
    }
}

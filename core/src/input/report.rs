//! Found messages as summary lines, text or JSON.

use super::problem;
use super::{Found, InputProblem, Options, PcapWriter, Reader};
use crate::wire::{Reading, Severity, write_json_string, write_number, write_two_digits};

/// The most JSON that [`decode_json`] gives. JavaScript's strings and memory hold little more.
pub const MAX_JSON_BYTES: usize = 200 << 20;
/// A stream hands over its output in pieces of about this size.
const PIECE_BYTES: usize = 256 << 10;
const MICROS_IN_DAY: i64 = 86_400_000_000;

/// What a [`DecodeStream`] writes for each message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// One line.
    Summary,
    /// That line, and the tree.
    Text,
    /// A member of `messages`.
    Json,
}

/// Turns input into output, a piece at a time.
pub struct DecodeStream {
    reader: Reader,
    format: Format,
    out: String,
    /// How much of `out` has been handed over.
    given: usize,
    pcap: Option<PcapWriter>,
    count: u64,
    has_malformed: bool,
    is_closed: bool,
}

impl DecodeStream {
    /// A stream that has had no input. It also writes a pcapng file if it is given a writer.
    pub fn new(options: Options, format: Format, pcap: Option<PcapWriter>) -> Self {
        let out = if format == Format::Json {
            JSON_START.into()
        } else {
            String::new()
        };
        Self {
            reader: Reader::new(options),
            format,
            out,
            given: 0,
            pcap,
            count: 0,
            has_malformed: false,
            is_closed: false,
        }
    }

    /// The reader, to be given input and asked about it.
    pub fn reader(&mut self) -> &mut Reader {
        &mut self.reader
    }

    /// The next piece of output, if there is one for now.
    pub fn read(&mut self) -> Option<&str> {
        self.out.drain(..self.given);
        self.fill(PIECE_BYTES);
        self.given = self.out.len();
        (self.given > 0).then_some(&self.out)
    }

    fn fill(&mut self, size: usize) {
        let Self {
            reader,
            format,
            out,
            pcap,
            count,
            has_malformed,
            ..
        } = self;
        while out.len() < size
            && reader.step(&mut |found| {
                write_message(out, found, *format, *count == 0);
                *count += 1;
                *has_malformed |= found.message.has_error();
                if let Some(pcap) = pcap {
                    pcap.add_found(found);
                }
            })
        {}
        if reader.is_finished()
            && *format == Format::Json
            && !std::mem::replace(&mut self.is_closed, true)
        {
            write_json_end(out, reader.problems(), &reader.layout(), reader.skipped());
        }
    }

    /// The part of the pcapng file that was written since the last call.
    pub fn take_pcap(&mut self) -> Vec<u8> {
        self.pcap.as_mut().map(PcapWriter::take).unwrap_or_default()
    }

    /// The exit status: 2 if there was no message, 1 if one was malformed or lost, or else 0.
    pub fn status(&self) -> u8 {
        let has_error = self
            .reader
            .problems()
            .iter()
            .any(|problem| problem.severity == Severity::Error);
        if self.count == 0 {
            2
        } else {
            u8::from(self.has_malformed || has_error)
        }
    }
}

/// Everything in `input`, as the JSON of `decode --json`.
pub fn decode_json(input: &[u8], options: Options) -> String {
    let mut stream = DecodeStream::new(options, Format::Json, None);
    stream.out.reserve(16 << 10);
    stream.reader.push(input);
    stream.reader.end();
    stream.fill(MAX_JSON_BYTES);
    if !stream.reader.is_finished() {
        let (limit, count) = (MAX_JSON_BYTES >> 20, stream.count);
        stream.reader.stop(format!("The result reached the limit of {limit} MiB after {count} messages. The command line and the page read any number"));
        stream.fill(0);
    }
    stream.out
}

fn write_message(out: &mut String, found: &Found<'_>, format: Format, is_first: bool) {
    match format {
        Format::Summary => write_line(out, found),
        Format::Text => {
            out.push_str(if is_first { "" } else { "\n" });
            write_line(out, found);
            write_remarks(out, found);
            found.message.write_text(out);
        }
        Format::Json => {
            out.push_str(if is_first { "\n" } else { ",\n" });
            write_json(out, found);
        }
    }
}

/// Frame number, time of day, lanes and summary.
fn write_line(out: &mut String, found: &Found<'_>) {
    write_number(out, found.origin.frame as i64);
    out.push_str("  ");
    if let Some(time) = found.origin.time {
        let millis = (time.rem_euclid(MICROS_IN_DAY) / 1000) as u32;
        write_two_digits(out, millis / 3_600_000);
        out.push(':');
        write_two_digits(out, millis / 60_000 % 60);
        out.push(':');
        write_two_digits(out, millis / 1000 % 60);
        write_thousandths(out, millis % 1000);
        out.push_str("  ");
    }
    if let Some((from, to)) = found.lanes() {
        from.write(out);
        out.push_str(" -> ");
        to.write(out);
        out.push_str("  ");
    }
    found.message.write_summary(out);
    if found.is_reassembled {
        out.push_str(" (reassembled)");
    }
    out.push('\n');
}

/// A decimal point and three digits.
#[inline]
fn write_thousandths(out: &mut String, number: u32) {
    out.push('.');
    write_number(out, (number / 100).into());
    write_two_digits(out, number % 100);
}

/// What was guessed or rebuilt, so that it isn't taken for fact.
fn write_remarks(out: &mut String, found: &Found<'_>) {
    let write_reading = |out: &mut String, lead: &str, reading: Reading| {
        out.extend([lead, reading.layer.name(), " ", reading.variant.name()])
    };
    write_reading(out, "Read as ", found.message.reading());
    for (index, &reading) in found.alternatives.iter().enumerate() {
        write_reading(out, if index == 0 { "; also fits " } else { ", " }, reading);
    }
    for (index, span) in found.rebuilt.iter().enumerate() {
        out.push_str(if index == 0 {
            "; rebuilt from the log's words at offset "
        } else {
            ", "
        });
        write_number(out, span.start as i64);
        if span.len() > 1 {
            out.push('-');
            write_number(out, span.end as i64 - 1);
        }
    }
    out.push('\n');
}

pub(super) const JSON_START: &str = "{\"messages\":[";

pub(super) fn write_json_end(
    out: &mut String,
    problems: &[InputProblem],
    layout: &str,
    skipped: u64,
) {
    out.push_str("\n],\"problems\":");
    problem::write_json(out, problems);
    out.push_str(",\"layout\":");
    write_json_string(out, layout);
    out.push_str(",\"skipped\":");
    write_number(out, skipped as i64);
    out.push_str("}\n");
}

/// Appends one message as a JSON object.
pub(super) fn write_json(out: &mut String, found: &Found<'_>) {
    out.push('{');
    found.message.write_json_members(out);
    write_origin_members(out, found);
    for (index, span) in found.rebuilt.iter().enumerate() {
        out.push_str(if index == 0 {
            ",\"rebuilt\":[{\"offset\":"
        } else {
            ",{\"offset\":"
        });
        write_number(out, span.start as i64);
        out.push_str(",\"length\":");
        write_number(out, span.len() as i64);
        out.push_str(if index + 1 == found.rebuilt.len() {
            "}]"
        } else {
            "}"
        });
    }
    write_alternatives_member(out, found.alternatives);
    out.push_str(if found.is_reassembled {
        ",\"reassembled\":true}"
    } else {
        "}"
    });
}

pub(super) fn write_alternatives_member(out: &mut String, alternatives: &[Reading]) {
    for (index, reading) in alternatives.iter().enumerate() {
        let (start, end) = (
            if index == 0 {
                ",\"alternatives\":["
            } else {
                ","
            },
            if index + 1 == alternatives.len() {
                "]"
            } else {
                ""
            },
        );
        out.extend([
            start,
            "{\"layer\":\"",
            reading.layer.name(),
            "\",\"variant\":\"",
            reading.variant.name(),
            "\"}",
            end,
        ]);
    }
}

/// Appends `frame`, `time`, `line`, `direction`, `from` and `to`, each after a comma.
pub(super) fn write_origin_members(out: &mut String, found: &Found<'_>) {
    let origin = &found.origin;
    out.push_str(",\"frame\":");
    write_number(out, origin.frame as i64);
    if let Some(time) = origin.time {
        out.push_str(if time < 0 {
            ",\"time\":-"
        } else {
            ",\"time\":"
        });
        write_number(out, (time / 1000).abs());
        if time % 1000 != 0 {
            write_thousandths(out, (time % 1000).unsigned_abs() as u32);
        }
    }
    if let Some(line) = origin.place.line() {
        out.push_str(",\"line\":");
        write_number(out, line as i64);
    }
    if let Some(direction) = origin.direction {
        out.extend([",\"direction\":\"", direction.name(), "\""]);
    }
    if let Some((from, to)) = found.lanes() {
        out.push_str(",\"from\":\"");
        from.write(out);
        out.push_str("\",\"to\":\"");
        to.write(out);
        out.push('"');
    }
}

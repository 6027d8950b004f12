//! Parameters, the tables that list them, and the order in which they are sent.

use super::layout::{Parts, fixed_size};
use super::read::RAW;
use super::{Encoded, Field, Given, Kind, Part, Reader, Role, Span, Writer};
use crate::wire::value::is_same_key;
use crate::wire::{EncodeError, Value};

const ORDER: Field = field!(order "Order");
const UNKNOWN_PARTS: Parts = &[Part::Octets(&RAW)];

#[derive(Clone, Copy)]
pub struct Parameter {
    pub code: u16,
    pub field: Field,
    pub parts: Parts,
}

/// `parameter!(0x04 (key "Label" …) [parts])`, with the field as in `field!`.
macro_rules! parameter {
    ($code:literal ($($field:tt)+) [$($part:expr),* $(,)?]) => {
        $crate::wire::engine::Parameter { code: $code, field: field!($($field)+), parts: &[$($part),*] }
    };
    ($code:literal ($($field:tt)+) $parts:ident) => {
        $crate::wire::engine::Parameter { code: $code, field: field!($($field)+), parts: $parts }
    };
}

/// A protocol's parameters.
pub struct Table {
    /// Where two groups have the same code or key, the earlier group's holds.
    pub groups: &'static [&'static [Parameter]],
    /// Describes the code in front of a parameter.
    pub code: Field,
    /// Describes a parameter that no group has. It is stored as `code` and `raw`.
    pub unknown: Field,
    /// Group and position for each code below 256.
    index: [(u8, u8); 256],
    fixed_sizes: [u8; 256],
}

/// One occurrence of a parameter in the fields being encoded.
pub struct Piece<'a> {
    pub key: &'static str,
    /// Pieces are sent by ascending rank, unless the fields give an `order`.
    pub rank: u32,
    pub parameter: Option<&'static Parameter>,
    pub value: &'a Value,
}

impl Table {
    pub const fn new(groups: &'static [&'static [Parameter]], code: Field, unknown: Field) -> Self {
        let (mut index, mut fixed_sizes) = ([(u8::MAX, 0); 256], [0; 256]);
        let mut group = groups.len();
        while group > 0 {
            group -= 1;
            let mut position = 0;
            while position < groups[group].len() {
                let code = groups[group][position].code as usize;
                if code < index.len() {
                    index[code] = (group as u8, position as u8);
                    fixed_sizes[code] = fixed_size(groups[group][position].parts);
                }
                position += 1;
            }
        }
        Self {
            groups,
            code,
            unknown,
            index,
            fixed_sizes,
        }
    }

    /// Every parameter that holds.
    pub fn all(&self) -> impl Iterator<Item = &'static Parameter> {
        self.listed().filter(|parameter| {
            self.by_code(parameter.code)
                .is_some_and(|found| std::ptr::eq(found, *parameter))
        })
    }

    fn listed(&self) -> impl Iterator<Item = &'static Parameter> + use<> {
        self.groups.iter().copied().flatten()
    }

    #[inline]
    pub fn by_code(&self, code: u16) -> Option<&'static Parameter> {
        match self.index.get(usize::from(code)) {
            Some(&(group, position)) => self
                .groups
                .get(usize::from(group))?
                .get(usize::from(position)),
            None => self.listed().find(|parameter| parameter.code == code),
        }
    }

    /// The size of a parameter in a message's fixed part, where every code is one octet.
    pub fn fixed_size(&self, parameter: &Parameter) -> usize {
        self.fixed_sizes[usize::from(parameter.code)].into()
    }

    fn by_key(&self, key: &str) -> Option<&'static Parameter> {
        self.listed()
            .find(|parameter| is_same_key(parameter.field.name, key))
    }

    /// Takes every remaining key that names a parameter.
    pub fn pieces<'a>(&self, given: &mut Given<'a>) -> Encoded<Vec<Piece<'a>>> {
        let mut pieces = Vec::new();
        for key in given.unused() {
            let parameter = self.by_key(key);
            let key = match parameter {
                Some(parameter) => parameter.field.name,
                None if key == self.unknown.name => self.unknown.name,
                None => continue,
            };
            for value in given.get(key).map_or(&[][..], Value::items) {
                let rank = match parameter {
                    Some(parameter) => parameter.code.into(),
                    None if value["code"].is_null() => {
                        return Err(EncodeError::new("needs a \"code\"").within(key));
                    }
                    None => Given::new(value)?
                        .number(&self.code, self.code.mask)
                        .map_err(|error| error.within(key))?,
                };
                pieces.push(Piece {
                    key,
                    rank,
                    parameter,
                    value,
                });
            }
        }
        Ok(pieces)
    }

    /// Refuses a key that nothing asked for, and suggests a parameter for it.
    pub fn finish(&self, given: &Given<'_>) -> Encoded {
        given.finish_among(&mut self.listed().map(|parameter| parameter.field.name))
    }
}

/// Puts pieces in the given `order` of keys. Those that it doesn't list go in by their rank.
pub fn arrange<'a>(mut pieces: Vec<Piece<'a>>, given: &mut Given<'_>) -> Vec<Piece<'a>> {
    let order = given
        .has(ORDER.name)
        .then(|| given.get(ORDER.name))
        .flatten()
        .map_or(&[][..], Value::items);
    let mut arranged: Vec<Piece<'a>> = Vec::with_capacity(pieces.len());
    for key in order {
        if let Some(index) = pieces
            .iter()
            .position(|piece| Some(piece.key) == key.text())
        {
            arranged.push(pieces.remove(index));
        }
    }
    for piece in pieces {
        let place = arranged
            .iter()
            .rposition(|other| other.rank <= piece.rank)
            .map_or(0, |index| index + 1);
        arranged.insert(place, piece);
    }
    arranged
}

impl Writer {
    /// Writes a piece's contents, without its code and length.
    pub fn piece(&mut self, piece: &Piece<'_>) -> Encoded {
        let mut given = Given::new(piece.value)?;
        if piece.parameter.is_none() {
            given.get("code");
        }
        self.contents_of(
            piece
                .parameter
                .map_or(UNKNOWN_PARTS, |parameter| parameter.parts),
            &mut given,
        )
    }

    /// Writes a piece as code, length and contents.
    pub fn tagged_piece(&mut self, piece: &Piece<'_>) -> Encoded {
        self.out.push(piece.rank as u8);
        let start = self.out.len();
        self.piece(piece)
            .and_then(|()| self.prefix_length(start, 1, 255))
            .map_err(|error| error.within(piece.key))
    }
}

impl Reader<'_> {
    /// Opens the group of a parameter whose code lies at `place`. Returns the group and how to read its contents.
    #[inline]
    pub fn open_parameter(
        &mut self,
        table: &'static Table,
        parameter: Option<&'static Parameter>,
        code: u16,
        place: Span,
    ) -> (usize, &'static Field, Parts) {
        let field = parameter.map_or(&table.unknown, |parameter| &parameter.field);
        let group = self.group(field, place);
        self.number(
            &table.code,
            if parameter.is_some() {
                Role::TreeOnly
            } else {
                Role::Both
            },
            place,
            code.into(),
        );
        (
            group,
            field,
            parameter.map_or(UNKNOWN_PARTS, |parameter| parameter.parts),
        )
    }

    /// Reads a parameter as code, length and contents. `span` is not empty.
    pub fn tagged_parameter(
        &mut self,
        table: &'static Table,
        parameter: Option<&'static Parameter>,
        span: &mut Span,
    ) {
        let code = self.frame[span.at];
        let (group, field, parts) =
            self.open_parameter(table, parameter, code.into(), span.take(1));
        let contents = self.sized(span, 1, field.label);
        self.contents(parts, field.label, contents);
        self.close(group, span.at);
    }

    /// Records the order of the groups since the entry `first`, which were not sent by ascending rank.
    pub fn record_order(&mut self, first: usize, span: Span) {
        let is_member =
            |entry: &&super::Entry| entry.role == Role::Both && entry.suffix == super::Suffix::None;
        let members: Vec<_> = self
            .items_since(first)
            .map(|item| item.entry())
            .filter(is_member)
            .map(|entry| entry.field)
            .collect();
        let list = self.open(&ORDER, Kind::List, Role::FieldsOnly, span);
        for field in members {
            self.hint(&ORDER, Kind::Present, span.start()).about = Some(field);
        }
        self.close(list, span.at);
    }
}

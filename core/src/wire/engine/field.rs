//! The description of one field: its key, label, bits, value names and clause.

use super::Item;
use super::brief::Brief;

/// The name of a value, or of a range of values.
#[derive(Clone, Copy)]
pub struct Name {
    pub low: u16,
    pub high: u16,
    /// Where the name ends in `text`.
    end: u16,
    text: &'static str,
}

pub type Names = &'static [Name];

impl Name {
    /// After a `|`, `text` goes on with a sentence of explanation.
    pub const fn new(low: u16, high: u16, text: &'static str) -> Self {
        let mut end = 0;
        while end < text.len() && text.as_bytes()[end] != b'|' {
            end += 1;
        }
        Self {
            low,
            high,
            end: end as u16,
            text,
        }
    }

    /// The name, and its explanation (empty if there is none).
    #[inline]
    pub fn split(&self) -> (&'static str, &'static str) {
        let (name, rest) = self.text.split_at(self.end.into());
        (name, rest.get(1..).unwrap_or_default())
    }
}

/// How a value is put into words.
#[derive(Clone, Copy)]
pub enum Meaning {
    Plain,
    /// Every valid value has a name; any other draws a warning.
    Names(Names),
    /// Networks assign further values.
    SomeNames(Names),
    /// The valid values; any other draws a warning.
    Range(u16, u16),
    Unit(&'static str),
    Explain(fn(Item<'_>, &mut String)),
}

/// Where the encoder finds a value that `fields` leaves out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derived {
    No,
    /// It is always the default.
    Constant,
    /// The code around the description works it out.
    Elsewhere,
    /// It is stored, but the code around the description works out its default.
    Assumed,
    /// It says whether the count of `digits` is even or odd.
    Parity {
        even: u8,
        odd: u8,
    },
}

#[derive(Clone, Copy)]
pub struct Field {
    /// The key in `fields`. A group whose only member is `value` is stored as that value.
    pub name: &'static str,
    pub label: &'static str,
    /// Its bits within its row.
    pub mask: u32,
    pub default: u32,
    pub meaning: Meaning,
    pub derived: Derived,
    pub clause: &'static str,
    pub note: &'static str,
    /// Its phrases in the message's summary.
    pub brief: Brief,
}

impl Field {
    pub const fn new(name: &'static str, label: &'static str) -> Self {
        Self {
            name,
            label,
            mask: 0,
            default: 0,
            meaning: Meaning::Plain,
            derived: Derived::No,
            clause: "",
            note: "",
            brief: &[],
        }
    }

    pub fn names(&self) -> Names {
        match self.meaning {
            Meaning::Names(names) | Meaning::SomeNames(names) => names,
            _ => &[],
        }
    }

    #[inline]
    pub fn name_of(&self, value: i64) -> Option<&'static Name> {
        let (names, value) = (self.names(), u16::try_from(value).ok()?);
        // Most tables count up from zero.
        let direct = names
            .get(usize::from(value))
            .filter(|name| name.low == value);
        direct.or_else(|| {
            names
                .iter()
                .find(|name| (name.low..=name.high).contains(&value))
        })
    }

    #[inline]
    pub fn allows(&self, value: i64) -> bool {
        match self.meaning {
            Meaning::Names(_) => self.name_of(value).is_some(),
            Meaning::Range(low, high) => (low.into()..=high.into()).contains(&value),
            _ => true,
        }
    }

    /// Whether it is stored as it is, and no value of it draws a complaint.
    pub(super) const fn is_carefree(&self) -> bool {
        let max = self.max() as usize;
        let allows_all = match self.meaning {
            Meaning::Names(names) => {
                let (mut index, mut next) = (0, 0);
                while index < names.len() && names[index].low as usize == next {
                    (index, next) = (index + 1, names[index].high as usize + 1);
                }
                next > max
            }
            Meaning::Range(low, high) => low == 0 && high as usize >= max,
            _ => true,
        };
        allows_all && matches!(self.derived, Derived::No | Derived::Assumed)
    }

    pub const fn max(&self) -> u32 {
        self.mask.unbounded_shr(self.mask.trailing_zeros())
    }
}

/// `names![0 "speech", 112..=126 "national use"]`
macro_rules! names {
    (@high $low:literal) => { $low };
    (@high $low:literal $high:literal) => { $high };
    ($($low:literal $(..= $high:literal)? $text:literal),* $(,)?) => {
        const { &[$($crate::wire::engine::Name::new($low, names!(@high $low $($high)?), $text)),*] }
    };
}

/// `field!(key "Label" = default : names @ "clause" => "brief" ! note)`; all after the label
/// may be left out. Names are `[0 "name", …]` or a constant, after `:` if the list is complete
/// and after `~` if not. `: (Unit("ms"))` gives another [`Meaning`], and `^ (Constant)` a
/// [`Derived`].
macro_rules! field {
    (@meaning $kind:ident [$($names:tt)*]) => { $crate::wire::engine::Meaning::$kind(names![$($names)*]) };
    (@meaning $kind:ident ($($meaning:tt)*)) => { $crate::wire::engine::Meaning::$($meaning)* };
    (@meaning $kind:ident $names:ident) => { $crate::wire::engine::Meaning::$kind($names) };
    ($($mask:literal)? $name:ident $label:literal $(= $default:literal)? $(: $all:tt)? $(~ $some:tt)?
     $(^ ($($derived:tt)*))? $(@ $clause:literal)? $(=> $brief:literal)? $(! $note:tt)?) => {
        $crate::wire::engine::Field {
            $(mask: $mask,)?
            $(default: $default,)?
            $(meaning: field!(@meaning Names $all),)?
            $(meaning: field!(@meaning SomeNames $some),)?
            $(derived: $crate::wire::engine::Derived::$($derived)*,)?
            $(clause: $clause,)?
            $(brief: brief!($brief),)?
            $(note: $note,)?
            ..$crate::wire::engine::Field::new(stringify!($name), $label)
        }
    };
}

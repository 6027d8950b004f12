//! Reads a [`Value`] from any serde format, to a bounded depth.

use std::fmt;

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::Value;
use super::ber::MAX_BER_DEPTH;

/// Each BER level is an object and a list; the rest is room for the layers around it.
const MAX_DEPTH: usize = 2 * MAX_BER_DEPTH + 32;

#[derive(Clone, Copy)]
struct AtDepth(usize);

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        AtDepth(0).deserialize(deserializer)
    }
}

impl<'de> DeserializeSeed<'de> for AtDepth {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        if self.0 > MAX_DEPTH {
            return Err(D::Error::custom(format_args!(
                "fields are nested past the limit of {MAX_DEPTH} levels"
            )));
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for AtDepth {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON with whole numbers")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Value, E> {
        Ok(flag.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(i64::try_from(number).unwrap_or(i64::MAX).into())
    }

    /// No field holds this, so the encoder refuses it, and can say where it stands.
    fn visit_f64<E>(self, _: f64) -> Result<Value, E> {
        Ok(Value::Number(i64::MAX))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.to_owned().into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(Self(self.0 + 1))? {
            items.push(item);
        }
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Value, A::Error> {
        let (mut members, deeper) = (Vec::new(), Self(self.0 + 1));
        while let Some((key, value)) = object.next_entry_seed(deeper, deeper)? {
            let Value::Text(key) = key else {
                return Err(A::Error::custom("a key is not a string"));
            };
            members.push((key, value));
        }
        Ok(Value::Object(members))
    }
}

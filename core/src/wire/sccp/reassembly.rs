//! Joins the segments of a connectionless message (Q.714 §4.1.1.2).

use std::collections::VecDeque;

use crate::wire::{Message, Value, hex};

/// How many messages may be incomplete at once. Past that, the oldest is given up.
pub const MAX_PENDING_REASSEMBLIES: usize = 1024;

struct Pending {
    /// What all segments of one message have in common.
    key: (Option<(u32, u32)>, Value, Value),
    remaining: i64,
    data: Vec<u8>,
}

/// Collects SCCP segments until a message is whole.
#[derive(Default)]
pub struct Reassembler {
    pending: VecDeque<Pending>,
}

impl Reassembler {
    /// Takes any message. If it is the last of several segments that came in order, returns
    /// the data of them all, which [`is_tcap`](crate::wire::is_tcap) can tell apart.
    #[inline]
    pub fn push(&mut self, message: &Message) -> Option<Vec<u8>> {
        if !message.carries("sccp") || message.has_error() {
            return None;
        }
        self.push_sccp(message)
    }

    #[inline(never)]
    fn push_sccp(&mut self, message: &Message) -> Option<Vec<u8>> {
        let (is_first, remaining) = (
            message.number("firstSegment")? == 1,
            message.number("remainingSegments")?,
        );
        let mut sccp = message.layer("sccp");
        let data = hex::decode(sccp["data"].text()?)?;
        let key = (
            message.route(),
            sccp.remove("callingPartyAddress"),
            sccp.remove("segmentation").remove("localReference"),
        );
        let earlier = self
            .pending
            .iter()
            .position(|pending| pending.key == key)
            .and_then(|index| self.pending.remove(index));
        let mut pending = match earlier {
            _ if is_first => Pending {
                key,
                remaining,
                data: Vec::new(),
            },
            Some(pending) if pending.remaining == remaining + 1 => Pending {
                remaining,
                ..pending
            },
            _ => return None,
        };
        pending.data.extend(data);
        if remaining == 0 {
            return (!is_first).then_some(pending.data);
        }
        if self.pending.len() == MAX_PENDING_REASSEMBLIES {
            self.pending.pop_front();
        }
        self.pending.push_back(pending);
        None
    }

    /// How many messages still lack segments.
    pub fn incomplete(&self) -> usize {
        self.pending.len()
    }
}

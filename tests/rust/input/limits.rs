use std::iter::{once, repeat};

use ringback_core::input::{MAX_PARTIAL_MESSAGES, MAX_PROBLEMS, MAX_TEXT_LINES, Options};

use super::packets::*;
use super::*;
use crate::support::tshark::pcap;

#[test]
fn an_endless_gzip_of_zeros_ends_at_the_limit() {
    let member = gzip(&vec![0; 8 << 20]);
    assert!(
        read_pieces(repeat(&member), Options::default())
            .error()
            .text
            .contains("limit of 64 MiB")
    );
    let header = gzip(&pcap(141, &[octets(REL)]));
    let outcome = read_pieces(once(&header).chain(repeat(&member)), Options::default());
    assert!(outcome.hexes() == [REL] && outcome.error().text.contains("only zeros"));
}

#[test]
fn too_many_lines_are_refused_by_name() {
    assert!(read("\n".repeat(MAX_TEXT_LINES + 1)).says("limit of 2000000 lines"));
}

#[test]
fn an_overlong_sip_part_is_refused_by_name() {
    let head = "BYE sip:b@example.com SIP/2.0\r\nContent-Type: application/isup\r\n\r\n";
    let outcome = read(format!("{head}0c02000280{}", "90".repeat(9000)));
    assert!(outcome.messages.is_empty() && outcome.says("limit of 4 KiB"));
}

#[test]
fn problems_past_the_limit_are_counted() {
    let outcome = read("Len = 9 [ 91 91 0d ]\n".repeat(MAX_PROBLEMS + 50));
    assert!(outcome.problems.len() == MAX_PROBLEMS + 1 && outcome.says("50 more"));
}

#[test]
fn fragments_that_never_complete_are_given_up_and_later_ones_still_join() {
    let first_piece = |identification: usize| {
        let mut packet = ipv4(17, 0x2000, &[0; 16]);
        packet[4..6].copy_from_slice(&(identification as u16).to_be_bytes());
        packet
    };
    let whole = sctp(&[data_chunk(WHOLE, 1, 3, &m3ua(REL))]);
    let halves = [ipv4(132, 0x2000, &whole[..32]), ipv4(132, 4, &whole[32..])];
    let outcome = read(pcap(
        101,
        &(0..4 * MAX_PARTIAL_MESSAGES)
            .map(first_piece)
            .chain(halves)
            .collect::<Vec<_>>(),
    ));
    assert!(
        outcome.messages.len() == 1 && outcome.says("1024 IP packets could not be put together")
    );
}

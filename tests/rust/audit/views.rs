//! A probe sees only part of the traffic. No part of a correct run may give a finding.

use ringback_core::audit::Audit;
use ringback_core::input::Direction;
use ringback_core::wire::{self, Layer, Reading};

use super::gallery::{captured, fault_free};
use super::trace::{Frame, audit_frames, audit_pasted, summaries};
use crate::sim::gallery::examples;

/// Audits each view that `views` gives of each fault-free run.
fn assert_clean(views: impl Fn(&[Frame]) -> Vec<(String, Audit)>) {
    let mut faults = Vec::new();
    for example in fault_free() {
        let first = views(&captured(&example))
            .into_iter()
            .find_map(|(view, audit)| Some((view, audit.findings.into_iter().next()?)));
        faults.extend(first.map(|(view, finding)| {
            format!(
                "{}, {view} {:?}: {}",
                example.path, finding.frames, finding.text
            )
        }));
    }
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

fn route(frame: &Frame) -> Option<(u32, u32)> {
    wire::decode(&frame.bytes, Reading::itu(frame.layer)).route()
}

fn only(frames: &[Frame], is_seen: impl Fn(&Frame) -> bool) -> Vec<Frame> {
    frames
        .iter()
        .filter(|frame| is_seen(frame))
        .cloned()
        .collect()
}

/// Four places at most, which differ from one run to the next.
fn cuts(frames: &[Frame]) -> impl Iterator<Item = usize> {
    (1..frames.len()).step_by(frames.len() / 4 + 1)
}

#[test]
fn a_capture_may_start_or_end_anywhere() {
    assert_clean(|frames| {
        let parts = cuts(frames).flat_map(|cut| {
            [
                (format!("from {cut}"), &frames[cut..]),
                (format!("up to {cut}"), &frames[..cut]),
            ]
        });
        parts
            .map(|(view, part)| (view, audit_frames(part)))
            .collect()
    });
}

#[test]
fn a_capture_may_see_one_trunk_or_one_direction() {
    assert_clean(|frames| {
        let mut routes: Vec<_> = frames.iter().filter_map(route).collect();
        routes.sort_unstable();
        routes.dedup();
        let mut views = vec![
            (
                "the network".into(),
                only(frames, |frame| frame.layer == Layer::Mtp3),
            ),
            (
                "the accesses".into(),
                only(frames, |frame| frame.layer == Layer::Q931),
            ),
            (
                "upward".into(),
                only(frames, |frame| {
                    frame.direction == Some(Direction::Sent)
                        || route(frame).is_some_and(|(from, to)| from < to)
                }),
            ),
            (
                "downward".into(),
                only(frames, |frame| {
                    frame.direction == Some(Direction::Received)
                        || route(frame).is_some_and(|(from, to)| from > to)
                }),
            ),
        ];
        for (from, to) in routes {
            views.push((
                format!("{from} to {to}"),
                only(frames, |frame| route(frame) == Some((from, to))),
            ));
            if from < to {
                views.push((
                    format!("{from} and {to}"),
                    only(frames, |frame| {
                        [Some((from, to)), Some((to, from))].contains(&route(frame))
                    }),
                ));
            }
        }
        views
            .into_iter()
            .map(|(view, frames)| (view, audit_frames(&frames)))
            .collect()
    });
}

#[test]
fn a_paste_has_no_times() {
    assert_clean(|frames| {
        let mut links: Vec<_> = frames.iter().map(|frame| &frame.link).collect();
        links.sort_unstable();
        links.dedup();
        let pasted = |link: &String| {
            (
                format!("link `{link}`"),
                audit_pasted(&only(frames, |frame| frame.link == *link)),
            )
        };
        links
            .into_iter()
            .map(pasted)
            .chain([(
                "all accesses".into(),
                audit_pasted(&only(frames, |frame| frame.layer == Layer::Q931)),
            )])
            .collect()
    });
}

#[test]
fn a_message_seen_on_both_sides_of_a_transfer_point_counts_once() {
    for example in fault_free() {
        let frames = only(&captured(&example), |frame| frame.layer == Layer::Mtp3);
        let once = audit_frames(&frames);
        for link in ["", "beyond"] {
            let mut twice = frames.clone();
            twice.extend(frames.iter().map(|frame| Frame {
                time: frame.time + 2000,
                link: link.into(),
                ..frame.clone()
            }));
            twice.sort_by_key(|frame| frame.time);
            let audit = audit_frames(&twice);
            assert_eq!(
                (summaries(&audit), audit.findings.len()),
                (summaries(&once), 0),
                "{}",
                example.path
            );
        }
    }
}

#[test]
fn shuffled_and_damaged_traffic_gives_a_consistent_result() {
    let mut state = 1_u64;
    let mut random = |bound: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    for example in examples() {
        let pool = captured(&example);
        let mut time = 0;
        let mut frames = Vec::new();
        for _ in 0..pool.len().min(1) * 80 {
            let mut frame = pool[random(pool.len())].clone();
            time += [0, 5_000, 400_000, 3_000_000, 70_000_000, -1_000_000][random(6)];
            frame.time = time;
            if random(10) == 0 {
                let at = random(frame.bytes.len());
                frame.bytes[at] ^= 1 << random(8);
            }
            frames.push(frame);
        }
        let audit = audit_frames(&frames);
        assert!(
            audit
                .calls
                .iter()
                .all(|call| !call.summary.is_empty() && !call.frames.is_empty()),
            "{}",
            example.path
        );
        assert!(audit.findings.iter().all(|finding| {
            finding
                .call
                .is_none_or(|call| audit.calls[call as usize].severity.is_some())
        }));
    }
}

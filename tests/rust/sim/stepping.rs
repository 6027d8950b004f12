//! A simulation that is stepped, inspected and acted on.

use ringback_core::scenario::{self, Simulation};
use ringback_core::sim::trace::NodeState;
use serde_json::to_string;

const WAITING: &str = "B is busy\nA calls B\nA requests ccbs\n";

fn node(simulation: &Simulation, id: &str) -> NodeState {
    simulation
        .state()
        .nodes
        .into_iter()
        .find(|node| node.id == id)
        .unwrap()
}

fn rows(simulation: &Simulation, id: &str, title: &str) -> Vec<String> {
    node(simulation, id)
        .sections
        .into_iter()
        .filter(|section| section.title == title)
        .flat_map(|section| section.rows)
        .collect()
}

#[test]
fn steps_add_up_to_the_run() {
    let text = format!("{WAITING}B is free\nA accepts recall\nexpect TE -> OLE ANM");
    let mut simulation = Simulation::new(&text);
    let events: Vec<_> = std::iter::from_fn(|| simulation.step()).flatten().collect();
    let whole = scenario::run(&text);
    assert_eq!(
        to_string(&events).unwrap(),
        to_string(&whole.events).unwrap()
    );
    assert_eq!(
        to_string(&simulation.trace()).unwrap(),
        to_string(&whole).unwrap()
    );
    assert_eq!(whole.problems.len(), 1);
}

#[test]
fn the_state_shows_queues_requests_channels_and_timers() {
    let mut simulation = Simulation::new(&format!("{WAITING}at 20s B is free"));
    simulation.advance_to(10_000);
    assert_eq!(
        rows(&simulation, "OLE", "Requests"),
        ["A for B: CCBS, waiting"]
    );
    assert_eq!(
        rows(&simulation, "DLE", "Queue"),
        ["A for B: CCBS, waiting"]
    );
    assert_eq!(
        rows(&simulation, "DLE", "Channels"),
        ["B, B1: another call"]
    );
    assert_eq!(node(&simulation, "B").status, Some("busy"));
    simulation.advance_to(22_000);
    assert_eq!(
        rows(&simulation, "DLE", "Queue"),
        ["A for B: CCBS, selected, channel reserved"]
    );
    let timers: Vec<_> = node(&simulation, "DLE")
        .timers
        .iter()
        .map(|timer| (timer.name, timer.left))
        .collect();
    assert_eq!(timers, [("T7", 3_580_030), ("T8", 3000)]);
    simulation.advance_to(26_000);
    let phone = node(&simulation, "A");
    assert_eq!(
        (phone.status, phone.display.as_deref()),
        (Some("recall"), Some("recall: B is free"))
    );
    assert_eq!(phone.actions[0].step, "A accepts recall");
}

#[test]
fn acting_gives_the_same_bytes_as_the_same_steps_in_the_text() {
    let mut simulation = Simulation::new(WAITING);
    for (time, step) in [(20_000, "B is free"), (27_000, "A accepts recall")] {
        simulation.advance_to(time);
        assert!(simulation.act(step).is_empty());
    }
    simulation.finish();
    let written = scenario::run(&format!(
        "{WAITING}at 20s B is free\nat 27s A accepts recall"
    ));
    let without_lines = |trace| {
        let mut events = serde_json::to_value(trace).unwrap()["events"].take();
        events
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|event| _ = event.as_object_mut().unwrap().remove("line"));
        events
    };
    assert_eq!(without_lines(simulation.trace()), without_lines(written));
}

#[test]
fn a_step_that_is_wrong_or_impossible_changes_nothing() {
    let mut simulation = Simulation::new("");
    simulation.advance_to(5000);
    assert_eq!(
        simulation.act("B answers")[0].text,
        "This step is not possible at 5s: nothing rings."
    );
    assert_eq!(simulation.act("B ansers")[0].column, 3);
    assert_eq!(
        simulation.act("at 1s A calls B")[0].text,
        "It is 5s already."
    );
    assert_eq!(simulation.act("").len(), 1);
    assert!(simulation.trace().events.is_empty());
}

#[test]
fn every_button_on_every_phone_works() {
    let mut simulation = Simulation::new("user B at DLE channels=2");
    let mut labels = std::collections::BTreeSet::new();
    let mut seed: usize = 1;
    for turn in 1..=1500 {
        let actions: Vec<_> = simulation
            .state()
            .nodes
            .into_iter()
            .flat_map(|node| node.actions)
            .collect();
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12_345) % (1 << 31);
        let action = &actions[(seed >> 8) % actions.len()];
        assert!(simulation.act(&action.step).is_empty(), "{}", action.step);
        labels.insert(action.label.clone());
        simulation.advance_to(turn * 2000);
    }
    assert!(simulation.trace().problems.is_empty());
    for label in [
        "Answer",
        "Request CCBS",
        "Request CCNR",
        "Cancel CCBS",
        "Accept recall",
    ] {
        assert!(labels.contains(label), "{label}");
    }
}

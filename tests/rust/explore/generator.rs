//! Random scenarios that mix the services. Options and steps come from the language's own tables,
//! so a new service joins in by itself.

use ringback_core::scenario::editor::{OptionRow, option_table};
use ringback_core::scenario::{self, Simulation};

use crate::support::Dice;

const USERS: [&str; 4] = ["A", "B", "C", "D"];
const NETWORKS: [&[&str]; 5] = [
    &[
        "exchange OLE",
        "exchange TE",
        "exchange DLE",
        "route OLE TE DLE",
        "user A at OLE",
        "user B at DLE",
        "user C at DLE",
        "user D at OLE",
    ],
    &[
        "exchange X",
        "user A at X",
        "user B at X",
        "user C at X",
        "user D at X",
    ],
    &[
        "exchange OLE",
        "exchange DLE",
        "route OLE DLE circuits=2",
        "user A at OLE",
        "user B at DLE channels=2",
        "user C at DLE shares=B",
        "user D at OLE",
    ],
    &[
        "exchange OLE",
        "exchange DLE",
        "route OLE DLE",
        "pbx P at OLE",
        "pbx Q at DLE",
        "user A at P",
        "user B at Q",
        "user C at DLE",
        "user D at OLE",
    ],
    &[
        "exchange X country=1",
        "exchange Y country=44",
        "exchange Z country=44",
        "route X Y Z",
        "user A at X",
        "user B at Y",
        "user C at Z",
        "user D at X",
    ],
];
const PAUSES_MS: [u64; 10] = [15, 35, 1000, 1000, 1000, 2000, 2000, 6000, 8000, 25_000];

fn pick<'a, T>(dice: &mut Dice, items: &'a [T]) -> &'a T {
    &items[dice.below(items.len())]
}

/// An option that a line beginning with `on` takes, with a value; nothing if its values can't be listed.
fn option(dice: &mut Dice, table: &[OptionRow], on: &str) -> String {
    let rows: Vec<_> = table.iter().filter(|row| row.on == on).collect();
    if rows.is_empty() {
        return String::new();
    }
    let row = pick(dice, &rows);
    let value = match (&row.values, row.shape.as_str()) {
        (Some(values), _) => pick(dice, values),
        (_, "USER") => pick(dice, &USERS),
        (_, "TEXT") => "\"hi\"",
        (_, shape) if shape.starts_with("INDEX:") => pick(dice, &["1:0034-1", "1:0034-2"]),
        (_, shape) if shape.starts_with("0..") => pick(dice, &["1", "1", "2"]),
        _ => return String::new(),
    };
    format!(" {}={value}", row.name)
}

fn is_readable(lines: &[String]) -> bool {
    !scenario::run(&(lines.join("\n") + "\nA is busy"))
        .events
        .is_empty()
}

fn network(dice: &mut Dice, table: &[OptionRow]) -> Vec<String> {
    let mut lines: Vec<_> = pick(dice, &NETWORKS)
        .iter()
        .map(|line| (*line).to_owned())
        .collect();
    for _ in 0..dice.below(12) {
        let index = dice.below(lines.len());
        let before = lines[index].clone();
        lines[index] += &option(dice, table, before.split(' ').next().unwrap());
        if !is_readable(&lines) {
            lines[index] = before;
        }
    }
    lines
}

/// A network with random options, and users who do what their phones offer.
pub fn scenario(seed: u64) -> String {
    let (mut dice, table) = (Dice(seed), option_table());
    let mut lines = network(&mut dice, &table);
    let mut simulation = Simulation::new(&lines.join("\n"));
    for _ in 0..6 + dice.below(14) {
        let offered: Vec<_> = simulation
            .state()
            .nodes
            .into_iter()
            .flat_map(|node| node.actions)
            .map(|action| action.step)
            .collect();
        // Calls are always on offer, and would crowd out what is possible only now and then.
        let rare: Vec<_> = offered
            .iter()
            .filter(|step| {
                [
                    "requests",
                    "accepts",
                    "answers",
                    "is free",
                    "holds",
                    "retrieves",
                ]
                .iter()
                .any(|word| step.contains(word))
            })
            .cloned()
            .collect();
        let plain = match dice.below(12) {
            0 => format!("{} sets", pick(&mut dice, &USERS)),
            1..=6 if !rare.is_empty() => pick(&mut dice, &rare).clone(),
            _ if offered.is_empty() => break,
            _ => pick(&mut dice, &offered).clone(),
        };
        let verb = plain.split(' ').nth(1).unwrap();
        let extra = if verb == "sets" || dice.below(3) == 0 {
            option(
                &mut dice,
                &table,
                if verb == "sets" { "user" } else { verb },
            )
        } else {
            String::new()
        };
        let step = format!("at {}ms {plain}{extra}", simulation.now());
        if simulation.act(&step).is_empty() {
            lines.push(step);
        }
        simulation.advance_to(simulation.now() + pick(&mut dice, &PAUSES_MS));
    }
    lines.join("\n")
}

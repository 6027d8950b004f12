//! What the editor is told of a scenario.

use ringback_core::scenario::editor;

/// The completions at the `|`, and the text that they replace.
fn offered(text: &str) -> (String, Vec<String>) {
    let position = text.find('|').unwrap();
    let completions = editor::completions(&text.replace('|', ""), position as u32);
    (
        text[completions.from as usize..position].to_owned(),
        completions
            .options
            .into_iter()
            .map(|option| option.label)
            .collect(),
    )
}

#[test]
fn tokens_have_their_kinds_and_utf16_places() {
    let text = "title 😀\r\nat 1s A calls B bearer=64k # so\nexpect OLE -> TE IAM";
    let units: Vec<_> = text.encode_utf16().collect();
    let describe = |token: &editor::ScenarioToken| {
        let kind = serde_json::to_value(token.kind).unwrap();
        format!(
            "{}:{}",
            String::from_utf16(&units[token.from as usize..token.to as usize]).unwrap(),
            kind.as_str().unwrap()
        )
    };
    let expected = "title:keyword 😀:string at:keyword 1s:time A:name calls:verb B:name bearer:option 64k:value # so:comment \
        expect:keyword OLE:name ->:keyword TE:name IAM:message";
    assert_eq!(
        editor::tokens(text)
            .iter()
            .map(describe)
            .collect::<Vec<_>>()
            .join(" "),
        expected
    );
}

#[test]
fn completions_fit_the_place() {
    let cases = [
        ("exch|", "exch", "exchange"),
        ("at 5s A req|", "req", "requests ccbs"),
        ("A requests |", "", "ccnr"),
        ("user Zoe at OLE\nA calls |", "", "Zoe"),
        ("A calls B |", "", "bearer="),
        ("exchange OLE retain=y|", "y", "yes"),
        ("B sets |", "", "queue="),
        ("expect no OLE -> DLE ccbs|", "ccbs", "ccbsCancel"),
        ("expect DLE T8 |", "", "expires"),
    ];
    for (text, replaced, label) in cases {
        let (found, labels) = offered(text);
        assert!(
            found == replaced && labels.iter().any(|offered| offered == label),
            "{text}: {found} {labels:?}"
        );
    }
    assert_eq!(offered("A calls B # a comment |").1, [""; 0]);
    assert!(!offered("user A at OLE |").1.contains(&"retain=".to_owned()));
}

#[test]
fn the_outline_has_the_times_at_which_steps_ran() {
    let outline = editor::outline("user B at DLE queue=1\nA calls B\nB answers\nC answers");
    assert_eq!(
        outline
            .steps
            .iter()
            .map(|step| (step.line, step.t))
            .collect::<Vec<_>>(),
        [(2, Some(0)), (3, Some(1000)), (4, None)]
    );
    assert_eq!(outline.declarations[0].options["queue"], "1");
    let implied = outline.default_network.unwrap();
    assert!(implied.contains("user C at DLE") && !implied.contains("user B"));
}

//! JSON text, judged by serde_json.

use ringback_core::wire::write_json_string;

#[test]
fn any_character_at_any_place_in_a_string_is_read_back() {
    for character in ('\0'..='\u{17f}').chain(['→', '😀']) {
        for place in 0..=20 {
            let mut text = "!# ]".repeat(5);
            text.insert(place, character);
            let mut json = String::new();
            write_json_string(&mut json, &text);
            assert_eq!(serde_json::from_str::<String>(&json).unwrap(), text);
        }
    }
}

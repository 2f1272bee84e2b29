//! Makes snapshots show what each place in Rust points at, and survive edits above it.

use std::fmt::Display;

/// Replaces each `tests/../file.rs:line:column` with the code that starts there.
pub fn with_code(message: impl Display) -> String {
    let message = message.to_string().replace('\\', "/");
    let mut parts = message.split("tests/");
    let mut shown = parts.next().unwrap().to_owned();
    for part in parts {
        let (file, rest) = part.split_once(".rs:").unwrap();
        let (line, rest) = rest.split_once(':').unwrap();
        let (column, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        let path = format!("{}/tests/{file}.rs", env!("CARGO_MANIFEST_DIR"));
        let text = std::fs::read_to_string(path).unwrap();
        let line = text
            .lines()
            .nth(line.parse::<usize>().unwrap() - 1)
            .unwrap();
        let code = &line[column.parse::<usize>().unwrap() - 1..];
        let end = code
            .find(">(")
            .map_or_else(|| code.find('(').unwrap(), |at| at + 1);
        shown += &format!("«{}»{rest}", &code[..end]);
    }
    assert!(
        !shown.contains(".rs:"),
        "it points outside the test: {shown}"
    );
    shown
}

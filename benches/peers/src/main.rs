//! Times zenquad beside its peers, and prints a table. See `docs/performance.md` for the method.

mod containers;
mod drawing;
mod events;
mod loading;
mod scaling;
mod spawning;
mod table;
mod threads;
mod transforms;
mod updates;

use std::process::ExitCode;

const USAGE: &str = "Usage: zenquad-peers [--check] [WORD...]

  --check   Exit with 1 if a target is missed
  WORD      Run only the rows whose names hold one of these words";

fn main() -> ExitCode {
    if let Some(status) = drawing::open_window_if_asked() {
        return status;
    }
    let (flags, words): (Vec<_>, Vec<_>) = std::env::args()
        .skip(1)
        .partition(|word| word.starts_with('-'));
    let check = match flags.first().map(String::as_str) {
        None => false,
        Some("--check") if flags.len() == 1 => true,
        _ => return usage(),
    };
    let wanted = |work: &str| words.is_empty() || words.iter().any(|word| work.contains(word));
    let rows: Vec<_> = table::ROWS.iter().filter(|row| wanted(row.work)).collect();
    if rows.is_empty() {
        return usage();
    }

    let mut threads = threads::Threads::default();
    let mut met = 0;
    println!("| Work | Times | Ratio | Target | |\n|---|---|---|---|---|");
    for row in &rows {
        let timings = (row.time)(&mut threads);
        let ratio = row.ratio(&timings);
        let times: Vec<_> = timings
            .iter()
            .map(|timing| format!("{} {}", timing.name, show(timing.nanos)))
            .collect();
        let verdict = if ratio <= row.target {
            "met"
        } else {
            "**missed**"
        };
        met += usize::from(ratio <= row.target);
        let digits = if ratio < 0.1 { 4 } else { 2 };
        println!(
            "| {} | {} | {ratio:.digits$} | {} × {} | {verdict} |",
            row.work,
            times.join(", "),
            row.target,
            row.baseline.0
        );
    }
    println!("\n{met} of {} targets met", rows.len());
    ExitCode::from(u8::from(check && met < rows.len()))
}

fn usage() -> ExitCode {
    eprintln!("{USAGE}");
    ExitCode::from(2)
}

fn show(nanos: f64) -> String {
    let (value, unit) = match nanos {
        ..1e3 => (nanos, "ns"),
        ..1e6 => (nanos / 1e3, "µs"),
        _ => (nanos / 1e6, "ms"),
    };
    let digits = usize::from(value < 100.0);
    format!("{value:.digits$} {unit}")
}

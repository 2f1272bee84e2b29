//! Writing Markdown that reads well in a terminal too, and that no doc comment or default can break.

/// Columns are padded to line up, but not for the sake of a cell longer than this.
const WIDEST_PADDED: usize = 28;

/// A heading, and those of the blocks that are not empty.
pub(super) fn section(name: &str, blocks: impl IntoIterator<Item = String>) -> String {
    let blocks = blocks.into_iter().filter(|block| !block.is_empty());
    let blocks: String = blocks.map(|block| block + "\n\n").collect();
    format!("### {}\n\n{blocks}", name.replace('_', "\\_"))
}

/// `None` if there are no rows.
pub(super) fn table<const N: usize>(
    head: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> Option<String> {
    let rows = rows.map(|row| row.map(|cell| cell.trim().replace('|', "\\|")));
    let mut rows: Vec<_> = [head.map(str::to_owned)].into_iter().chain(rows).collect();
    if rows.len() == 1 {
        return None;
    }
    let widths: [usize; N] = std::array::from_fn(|column| {
        let lengths = rows.iter().map(|row| row[column].chars().count());
        let padded = lengths.filter(|&length| length <= WIDEST_PADDED && column + 1 < N);
        padded.max().unwrap_or(0)
    });
    rows.insert(1, widths.map(|width| "-".repeat(width.max(3))));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths);
        let cells: String = (cells.map(|(cell, width)| format!(" {cell:width$} |"))).collect();
        format!("|{cells}")
    };
    Some(rows.iter().map(line).collect::<Vec<_>>().join("\n"))
}

/// A code span, with more backticks around it than any run in it.
pub(super) fn code(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let longest = text.split(|letter| letter != '`').map(str::len).max();
    let fence = "`".repeat(longest.unwrap_or(0) + 1);
    let gap = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{gap}{text}{gap}{fence}")
}

pub(super) fn list(names: &[impl AsRef<str>]) -> String {
    let names: Vec<_> = names.iter().map(|name| code(name.as_ref())).collect();
    names.join(", ")
}

enum Block<'a> {
    Words(Vec<&'a str>),
    /// With its fence and its language.
    Example(&'a str, &'a str, Vec<&'a str>),
}

/// A doc comment's paragraphs and examples, apart from those in Rust.
fn blocks(docs: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut lines) = (Vec::new(), docs.lines().peekable());
    let fence_of = |line: &str| {
        let run = |mark| line.trim().len() - line.trim().trim_start_matches(mark).len();
        Some(run('`').max(run('~'))).filter(|&length| length >= 3)
    };
    while let Some(line) = lines.next() {
        if let Some(length) = fence_of(line) {
            let (fence, language) = line.trim().split_at(length);
            let body = (lines.by_ref()).take_while(|line| !line.trim().starts_with(fence));
            let body = body.collect();
            if matches!(language.trim(), "ron" | "text" | "json") {
                blocks.push(Block::Example(fence, language.trim(), body));
            }
        } else if !line.trim().is_empty() {
            let is_words = |line: &&str| !line.trim().is_empty() && fence_of(line).is_none();
            let more = std::iter::from_fn(|| lines.next_if(is_words));
            blocks.push(Block::Words([line].into_iter().chain(more).collect()));
        }
    }
    blocks
}

/// A doc comment as the body of a section. Its headings become plain lines.
pub(super) fn prose(docs: &str) -> String {
    let line = |line: &&str| {
        let line = line.trim().trim_start_matches('#').trim_start();
        let is_rule = line.chars().all(|letter| matches!(letter, '=' | '-'));
        (!is_rule).then(|| line.to_owned())
    };
    let block = |block: &Block| match block {
        Block::Words(lines) => {
            inline(&lines.iter().filter_map(line).collect::<Vec<_>>().join("\n"))
        }
        Block::Example(fence, language, lines) => {
            let body = lines.join("\n").replace(is_unprintable, " ");
            format!("{fence}{language}\n{body}\n{fence}")
        }
    };
    let blocks: Vec<_> = blocks(docs).iter().map(block).collect();
    blocks.join("\n\n")
}

/// A doc comment as a table's cell.
pub(super) fn one_line(docs: &str) -> String {
    let joined = |lines: &[&str]| Vec::from_iter(lines.iter().map(|line| line.trim())).join(" ");
    let block = |block: &Block| match block {
        Block::Words(lines) => inline(&joined(lines)),
        Block::Example(.., lines) => code(&joined(lines)),
    };
    Vec::from_iter(blocks(docs).iter().map(block)).join(" ")
}

fn is_unprintable(letter: char) -> bool {
    letter.is_control() && letter != '\n'
}

/// Keeps code spans, makes links to Rust items into their words, and lets no HTML through.
fn inline(text: &str) -> String {
    let text = text.replace(is_unprintable, " ");
    let (mut out, mut rest) = (String::new(), text.as_str());
    while let Some(at) = rest.find(['`', '<', '[', '\\']) {
        out += &rest[..at];
        rest = &rest[at..];
        let taken = if let Some((words, length)) = rust_link(rest) {
            out += &inline(words);
            length
        } else if let Some(length) = code_span(rest) {
            // On one line, so that no line of it can be taken for the start of a block.
            out += &rest[..length].replace('\n', " ");
            length
        } else if let Some(escaped) = rest.strip_prefix('\\') {
            let length = 1 + escaped.chars().next().map_or(0, char::len_utf8);
            out += &rest[..length];
            length
        } else {
            out += if rest.starts_with('[') { "" } else { "\\" };
            out += &rest[..1];
            1
        };
        rest = &rest[taken..];
    }
    out + rest
}

/// The length of the code span that `text` starts with.
fn code_span(text: &str) -> Option<usize> {
    let run = |text: &str| text.len() - text.trim_start_matches('`').len();
    let opening = Some(run(text)).filter(|&length| length > 0)?;
    let mut end = opening;
    loop {
        end += text[end..].find('`')?;
        let closing = run(&text[end..]);
        end += closing;
        if closing == opening {
            return Some(end);
        }
    }
}

/// The words and the length of the link to a Rust item that `text` starts with.
fn rust_link(text: &str) -> Option<(&str, usize)> {
    let inside = text.strip_prefix('[')?;
    let span = code_span(inside).unwrap_or(0);
    let (words, after) = inside.split_at(span + inside[span..].find(']')?);
    match after
        .strip_prefix("](")
        .and_then(|target| target.split_once(')'))
    {
        Some((target, _)) if target.starts_with("http") => None,
        Some((target, _)) => Some((words, words.len() + target.len() + 4)),
        None => (span > 0 && span == words.len()).then_some((words, words.len() + 2)),
    }
}

//! Calls to the web page around the game, which `web/zenquad.js` answers.
//!
//! Importing a JavaScript function takes `unsafe`, so a call travels as the address of a file that
//! miniquad loads. miniquad takes no answer until that load has begun, so a second one collects it.

use std::cell::RefCell;
use std::rc::Rc;

use macroquad::miniquad::fs::load_file;

/// The rest of this module is for when this holds.
pub(crate) const IS_BROWSER: bool = cfg!(target_arch = "wasm32");

/// Runs one of the script's `calls`. The error is the text of what it threw.
fn call(name: &str, arguments: &[&str]) -> Result<Option<Vec<u8>>, String> {
    let answer = Rc::new(RefCell::new(None));
    let sink = answer.clone();
    let address = format!("zenquad:{}", serde_json::json!([name, arguments]));
    load_file(&address, move |bytes| *sink.borrow_mut() = bytes.ok());
    load_file("zenquad:", |_| ());
    let mut bytes = answer.take().unwrap_or_default();
    // The last byte tells a value from nothing and from an error.
    match bytes.pop() {
        Some(0) => Ok(None),
        Some(1) => Ok(Some(bytes)),
        Some(_) => Err(String::from_utf8_lossy(&bytes).into_owned()),
        None => Err("the page lacks `zenquad.js`, which `zenquad web` writes".to_owned()),
    }
}

fn call_for_strings(name: &str, arguments: &[&str]) -> Result<Vec<String>, String> {
    let json = call(name, arguments)?.unwrap_or_default();
    serde_json::from_slice(&json).map_err(|error| error.to_string())
}

/// The page's stand-in for the command line: the program's name, and then its flags.
fn command_line() -> Vec<String> {
    call_for_strings("commandLine", &[]).unwrap_or_default()
}

pub(crate) fn program() -> String {
    command_line().into_iter().next().unwrap_or_default()
}

pub(crate) fn flags() -> Vec<String> {
    command_line().into_iter().skip(1).collect()
}

pub(crate) fn set_title(title: &str) {
    let _ = call("setTitle", &[title]);
}

/// The paths of the scenes and assets that the page has downloaded.
pub(crate) fn file_paths() -> Result<Vec<String>, String> {
    call_for_strings("filePaths", &[])
}

pub(crate) fn file(path: &str) -> Result<Vec<u8>, String> {
    call("file", &[path]).map(Option::unwrap_or_default)
}

pub(crate) fn random() -> Option<u64> {
    Some(u64::from_le_bytes(
        call("random", &[]).ok()??.try_into().ok()?,
    ))
}

/// The keys of local storage.
pub(crate) fn keys() -> Result<Vec<String>, String> {
    call_for_strings("keys", &[])
}

pub(crate) fn get_item(key: &str) -> Result<Option<Vec<u8>>, String> {
    call("getItem", &[key])
}

pub(crate) fn set_item(key: &str, text: &str) -> Result<(), String> {
    call("setItem", &[key, text]).map(drop)
}

pub(crate) fn remove_item(key: &str) -> Result<(), String> {
    call("removeItem", &[key]).map(drop)
}

/// Writes to the browser's console.
pub(crate) fn print(text: &str) {
    let _ = call("print", &[text]);
}

/// Writes to the browser's console, as a warning.
pub(crate) fn warn(text: &str) {
    let _ = call("warn", &[text]);
}

/// Tells the player that the game is over, and the fault if that is why.
pub(crate) fn end(fault: Option<&str>) {
    let _ = call("end", fault.as_slice());
}

/// Shows a panic's message on the page. Outside a browser it does nothing.
pub(crate) fn show_panics() {
    if IS_BROWSER {
        std::panic::set_hook(Box::new(|panic| end(Some(&panic.to_string()))));
    }
}

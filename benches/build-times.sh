#!/usr/bin/env bash
# Times a cold debug build of the counter beside that of a bare macroquad program, each as a package
# of its own with cargo's default profile, and then the counter's rebuild after a one-line edit.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset CARGO_TARGET_DIR RUSTC_WRAPPER

package() {
  mkdir -p "$scratch/$1/src"
  printf '[package]\nname = "%s"\nedition = "2024"\n[workspace]\n[dependencies]\n%s\n' "$1" "$2" >"$scratch/$1/Cargo.toml"
  cat >"$scratch/$1/src/main.rs"
  cp "$root/Cargo.lock" "$scratch/$1"
  cargo fetch --quiet --manifest-path "$scratch/$1/Cargo.toml"
}

seconds() {
  local TIMEFORMAT=%R
  { time cargo build --quiet --offline --manifest-path "$scratch/$1/Cargo.toml" 2>&3; } 3>&2 2>&1
}

package counter "zenquad = { path = '$root' }" <"$root/examples/counter.rs"
package bare 'macroquad = "0.4"' <<'RUST'
use macroquad::prelude::*;

#[macroquad::main("Bare")]
async fn main() {
    loop {
        draw_text("Count: 0", 20.0, 40.0, 32.0, WHITE);
        next_frame().await;
    }
}
RUST

bare=$(seconds bare)
cold=$(seconds counter)
sed -i 's/from_secs(5)/from_secs(4)/' "$scratch/counter/src/main.rs"
edit=$(seconds counter)
awk -v bare="$bare" -v cold="$cold" -v edit="$edit" 'BEGIN {
  printf "bare macroquad %.1f s, the counter %.1f s: %.2f times (at most 4)\n", bare, cold, cold / bare
  printf "after a one-line edit: %.1f s\n", edit
  exit cold > 4 * bare
}'

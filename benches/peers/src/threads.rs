//! Bevy's two builds, as contenders.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use measure::Contender;

#[derive(Default)]
pub struct Threads {
    is_built: bool,
}

/// Ends its process when dropped.
struct Worker(Child);

impl Threads {
    /// Both builds of a job of [`peer_bevy::job`].
    pub fn bevy(&mut self, words: &str) -> [Contender; 2] {
        self.build();
        let program = std::env::current_exe()
            .unwrap()
            .with_file_name("bevy-threads");
        let child = Command::new(program)
            .arg(words)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn();
        let mut worker = Worker(child.expect("the threaded build starts"));
        let mut lines = BufReader::new(worker.0.stdout.take().unwrap()).lines();
        let mut answer = move || lines.next().unwrap().unwrap().parse::<u64>().unwrap();
        let proof = answer();
        let run = Box::new(move |times| {
            worker.ask(times);
            Duration::from_nanos(answer())
        });
        [
            peer_bevy::job("Bevy", words),
            Contender {
                name: "Bevy with threads".into(),
                proof,
                run,
            },
        ]
    }

    fn build(&mut self) {
        if std::mem::replace(&mut self.is_built, true) {
            return;
        }
        let status = Command::new(env!("CARGO"))
            .args([
                "build",
                "--quiet",
                "--release",
                "--features",
                "threads",
                "--package",
                "peer-bevy",
            ])
            .arg(concat!("--manifest-path=", env!("CARGO_MANIFEST_PATH")))
            .status();
        assert!(
            status.is_ok_and(|status| status.success()),
            "Bevy's threaded build failed"
        );
    }
}

impl Worker {
    fn ask(&mut self, times: u32) {
        writeln!(self.0.stdin.as_ref().unwrap(), "{times}").unwrap();
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Waiting closes its input, and it stops at the end of that.
        self.0.wait().unwrap();
    }
}

//! Timing: interleaved rounds and their medians.

use std::time::{Duration, Instant};

const ROUNDS: usize = 15;
const ROUND_TIME: Duration = Duration::from_millis(15);

/// One library's way of doing a job.
pub struct Contender {
    pub name: String,
    /// A digest of what the job produced, which must be the same for all that do it.
    pub proof: u64,
    /// Does the job so many times, and says how long that took.
    pub run: Box<dyn FnMut(u32) -> Duration>,
}

impl Contender {
    pub fn new(name: &str, proof: u64, mut job: impl FnMut() + 'static) -> Self {
        let run = move |times| {
            let began = Instant::now();
            for _ in 0..times {
                job();
            }
            began.elapsed()
        };
        Self {
            name: name.into(),
            proof,
            run: Box::new(run),
        }
    }

    /// How many runs fill a round. Finding out also warms the caches.
    fn calibrate(&mut self) -> u32 {
        let mut times = 1;
        (self.run)(1);
        while (self.run)(times) < ROUND_TIME {
            times *= 2;
        }
        times
    }
}

/// A contender's median, in nanoseconds a job.
pub struct Timing {
    pub name: String,
    pub nanos: f64,
}

pub fn race(mut contenders: Vec<Contender>) -> Vec<Timing> {
    let first = &contenders[0];
    for other in &contenders {
        assert_eq!(
            first.proof, other.proof,
            "{} and {} did different work",
            first.name, other.name
        );
    }
    let counts: Vec<u32> = contenders.iter_mut().map(Contender::calibrate).collect();
    let mut samples = vec![Vec::new(); contenders.len()];
    for round in 0..ROUNDS {
        for turn in 0..contenders.len() {
            // Each round has another go first.
            let index = (round + turn) % contenders.len();
            let time = (contenders[index].run)(counts[index]);
            samples[index].push(time.as_nanos() as f64 / f64::from(counts[index]));
        }
    }
    let timings = contenders.into_iter().zip(samples);
    timings
        .map(|(contender, samples)| Timing {
            name: contender.name,
            nanos: median(samples),
        })
        .collect()
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

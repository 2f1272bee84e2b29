//! Runs one job in Bevy's `multi_threaded` build, a round at a time, as standard input asks.

fn main() {
    let words = std::env::args().nth(1).expect("the name of a job");
    let mut job = peer_bevy::job("", &words);
    println!("{}", job.proof);
    for line in std::io::stdin().lines() {
        println!("{}", (job.run)(line.unwrap().parse().unwrap()).as_nanos());
    }
}

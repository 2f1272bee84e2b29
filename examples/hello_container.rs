//! The container by itself, with no window: interfaces, lifetimes, a decorator and scanning.
//!
//! `cargo run --example hello_container --no-default-features`

use std::cell::{Cell, RefCell};

use zenquad::prelude::*;

#[interface]
trait Sender {
    /// Gives a line for each message that went out.
    fn send(&self, text: &str) -> Vec<String>;
}

/// `#[service]` offers a struct to `scan`.
mod senders {
    use super::*;

    #[derive(Inject)]
    #[service(implements(Sender))]
    pub struct Mail;

    impl Sender for Mail {
        fn send(&self, text: &str) -> Vec<String> {
            vec![format!("mail: {text}")]
        }
    }

    #[derive(Inject)]
    #[service(implements(Sender))]
    pub struct TextMessage;

    impl Sender for TextMessage {
        fn send(&self, text: &str) -> Vec<String> {
            vec![format!("text message: {text}")]
        }
    }
}

#[derive(Inject)]
struct Both(Vec<Rc<dyn Sender>>);

impl Sender for Both {
    fn send(&self, text: &str) -> Vec<String> {
        self.0.iter().flat_map(|sender| sender.send(text)).collect()
    }
}

/// Knows nothing of which sender it has.
#[derive(Inject)]
struct Notifier {
    sender: Rc<dyn Sender>,
}

impl Notifier {
    fn notify(&self) -> Vec<String> {
        self.sender.send("your turn")
    }
}

#[derive(Inject)]
struct Log(#[init] RefCell<Vec<String>>);

/// A decorator: it asks for the interface that it implements, and gets the one that it wraps.
#[derive(Inject)]
struct Logged {
    inner: Rc<dyn Sender>,
    log: Rc<Log>,
}

impl Sender for Logged {
    fn send(&self, text: &str) -> Vec<String> {
        self.log.0.borrow_mut().push(format!("sending {text:?}"));
        self.inner.send(text)
    }
}

fn by_mail(binder: &mut Binder) {
    binder.bind::<dyn Sender>().to::<senders::Mail>();
}

fn by_logged_text_message(binder: &mut Binder) {
    binder.bind::<dyn Sender>().to::<senders::TextMessage>();
    binder.decorate::<dyn Sender>().to::<Logged>();
}

fn by_both(binder: &mut Binder) {
    binder.scan("*::senders");
    // The condition keeps `Both` out of its own list.
    binder
        .bind::<dyn Sender>()
        .to::<Both>()
        .when_into::<Notifier>();
}

fn app(sender: fn(&mut Binder)) -> Result<Container, Diagnostics> {
    Container::new(move |binder: &mut Binder| {
        binder.install(&sender);
        binder.bind::<Log>().to_self();
        binder.bind::<Notifier>().to_self();
    })
}

/// Each one that is built takes the next number.
struct Ticket(u32);

impl Ticket {
    fn new(counter: Rc<Cell<u32>>) -> Self {
        counter.set(counter.get() + 1);
        Self(counter.get())
    }
}

// Any type serves as an id.
struct Single;
struct Scoped;
struct Transient;

/// The numbers that two child contexts get for this id, when each asks twice.
fn tickets<Id: 'static>() -> Result<[[u32; 2]; 2], Diagnostics> {
    let app = Container::new(|binder: &mut Binder| {
        binder.bind::<Cell<u32>>().to_value(Cell::new(0_u32));
        binder
            .bind::<Ticket>()
            .from_fn(Ticket::new)
            .named::<Single>();
        binder
            .bind::<Ticket>()
            .from_fn(Ticket::new)
            .named::<Scoped>()
            .scoped();
        binder
            .bind::<Ticket>()
            .from_fn(Ticket::new)
            .named::<Transient>()
            .transient();
    })?;
    let visit = || {
        let child = app.child(|_: &mut Binder| {})?;
        let ask = || {
            child
                .resolve::<Named<Id, Rc<Ticket>>>()
                .map(|ticket| ticket.into_inner().0)
        };
        Ok::<_, Diagnostics>([ask()?, ask()?])
    };
    Ok([visit()?, visit()?])
}

fn main() -> Result<(), Diagnostics> {
    for sender in [by_mail, by_both, by_logged_text_message] {
        let app = app(sender)?;
        println!("{}", app.get::<Notifier>()?.notify().join(", and "));
        for line in app.get::<Log>()?.0.take() {
            println!("  log: {line}");
        }
    }
    println!("\nTwo child contexts ask for a ticket twice:");
    println!("single     {:?}", tickets::<Single>()?);
    println!("scoped     {:?}", tickets::<Scoped>()?);
    println!("transient  {:?}", tickets::<Transient>()?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_binding_chooses_the_sender() -> Result<(), Diagnostics> {
        assert_eq!(
            app(by_mail)?.get::<Notifier>()?.notify(),
            ["mail: your turn"]
        );
        assert_eq!(
            app(by_both)?.get::<Notifier>()?.notify(),
            ["mail: your turn", "text message: your turn"]
        );
        Ok(())
    }

    #[test]
    fn the_decorator_logs_and_passes_the_message_on() -> Result<(), Diagnostics> {
        let app = app(by_logged_text_message)?;
        assert_eq!(app.get::<Notifier>()?.notify(), ["text message: your turn"]);
        assert_eq!(app.get::<Log>()?.0.take(), [r#"sending "your turn""#]);
        Ok(())
    }

    #[test]
    fn the_lifetime_says_who_shares_an_instance() -> Result<(), Diagnostics> {
        assert_eq!(tickets::<Single>()?, [[1, 1], [1, 1]]);
        assert_eq!(tickets::<Scoped>()?, [[1, 1], [2, 2]]);
        assert_eq!(tickets::<Transient>()?, [[1, 2], [3, 4]]);
        Ok(())
    }
}

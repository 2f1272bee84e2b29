use std::cell::OnceCell;
use std::hint::black_box;
use std::rc::Rc;

use super::{Jobs, job};

services!(Rc, single:, transient:, scoped:);

struct App {
    config: Rc<Config>,
    clock: Rc<Clock>,
    log: Rc<Log>,
}

struct Child {
    app: Rc<App>,
    request: OnceCell<Rc<Request>>,
}

fn app() -> Rc<App> {
    let config = Rc::new(Config {});
    Rc::new(App {
        log: Rc::new(Log {
            config: config.clone(),
        }),
        clock: Rc::new(Clock {}),
        config,
    })
}

pub fn jobs() -> Jobs {
    let name = "by hand";
    Jobs {
        single: job(name, app(), |app| app.log.clone()),
        chain: job(name, app(), |_| {
            let next = Rc::new(Link1 {});
            let next = Rc::new(Link2 { next });
            let next = Rc::new(Link3 { next });
            let next = Rc::new(Link4 { next });
            Rc::new(Link5 { next })
        }),
        graph: job(name, app(), |app| {
            let mover = Rc::new(Mover {
                config: app.config.clone(),
                clock: app.clock.clone(),
            });
            Rc::new(Ship {
                mover,
                gun: Rc::new(Gun {
                    log: app.log.clone(),
                }),
            })
        }),
        scoped: job(name, app(), |app| {
            let child = black_box(Child {
                app: app.clone(),
                request: OnceCell::new(),
            });
            child
                .request
                .get_or_init(|| {
                    Rc::new(Request {
                        config: child.app.config.clone(),
                    })
                })
                .clone()
        }),
    }
}

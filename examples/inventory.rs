//! A shop, to show what comes with keeping the game in one state: a purchase is a transaction that
//! rolls back when gold runs short, the weight is computed, the labels are templates, and undo,
//! redo, save and load are a line each. The ruby's price comes from slow work on another thread.

use zenquad::prelude::*;

#[zenquad::data]
struct Item {
    name: String,
    weight: u32,
}

#[derive(State)]
struct Inventory {
    gold: Property<u32>,
    bag: List<Item>,
    #[state(computed = Self::total_weight)]
    weight: Computed<u32>,
    #[state(computed = Self::bag_in_words)]
    contents: Computed<String>,
    /// What the shopkeeper said last, which is no part of a save or of undo.
    #[state(skip)]
    message: Property<String>,
}

impl Default for Inventory {
    fn default() -> Self {
        Self {
            gold: Property::new(100),
            bag: List::new(),
            weight: Computed::default(),
            contents: Computed::default(),
            message: Property::new("Welcome! What will it be?".into()),
        }
    }
}

impl Inventory {
    fn total_weight(&self) -> u32 {
        self.bag.iter().map(|item| item.weight).sum()
    }

    fn bag_in_words(&self) -> String {
        let names: Vec<_> = self.bag.iter().map(|item| item.name).collect();
        match names.is_empty() {
            true => "Nothing yet".into(),
            false => names.join(", "),
        }
    }
}

#[zenquad::data]
#[derive(Copy)]
enum Action {
    Undo,
    Redo,
    Save,
    Load,
}

/// All of the rules. It knows of no button and no label.
#[derive(Inject)]
struct Shop {
    inventory: Rc<Inventory>,
    history: Rc<History>,
    saves: Rc<dyn Saves>,
}

impl Shop {
    const SLOT: &str = "shop";

    fn buy(&self, item: &Item, price: u32) {
        let Inventory { gold, bag, .. } = &*self.inventory;
        self.tell(transaction(|| {
            self.history.checkpoint();
            bag.push(item.clone());
            // Failing here takes back the item and the checkpoint, and no label ever shows them.
            let short = || Diagnostic::new(format!("You need {} more gold.", price - gold.get()));
            gold.set(gold.get().checked_sub(price).ok_or_else(short)?);
            Ok("Thank you kindly.")
        }));
    }

    fn perform(&self, action: Action) {
        self.tell(match action {
            Action::Undo if self.history.undo() => Ok("Undone."),
            Action::Redo if self.history.redo() => Ok("Redone."),
            Action::Undo | Action::Redo => return,
            Action::Save => self.saves.save(Self::SLOT).map(|()| "Saved."),
            Action::Load => transaction(|| {
                self.history.checkpoint();
                self.saves.load(Self::SLOT).map(|()| "Loaded.")
            }),
        });
    }

    fn tell(&self, outcome: Result<&str, Diagnostic>) {
        let words = outcome.as_deref().unwrap_or_else(Diagnostic::message);
        self.inventory.message.set(words.into());
    }
}

/// Sells one item through the button on its node.
#[derive(Entity)]
struct Ware {
    #[setting]
    item: Item,
    /// Without one, the market is asked.
    #[setting]
    price: Option<u32>,
    #[find(node)]
    button: Handle<Button>,
    shop: Rc<Shop>,
    random: Rc<dyn Random>,
}

impl Entity for Ware {
    fn start(&mut self, cx: &EntityCx<Self>) {
        self.show();
        cx.on(self.button.event(Button::clicked), |this, _| {
            if let Some(price) = this.price {
                this.shop.buy(&this.item, price);
            }
        });
        if self.price.is_none() {
            let demand = self.random.range(0..=20);
            cx.task(async move |this, cx| {
                let price = cx.on_thread(move || ask_the_market(demand)).await;
                this.with(|ware| {
                    ware.price = Some(price);
                    ware.show();
                });
            });
        }
    }
}

impl Ware {
    fn show(&self) {
        let Item { name, weight } = &self.item;
        let price = (self.price).map_or("asking…".into(), |price| format!("{price} gold"));
        self.button.with(|button| {
            button.set_label(format!("{name} · {weight} kg · {price}"));
            button.set_enabled(self.price.is_some());
        });
    }
}

/// Stands for a request to a server. The game goes on meanwhile.
fn ask_the_market(demand: u32) -> u32 {
    if cfg!(not(any(test, target_arch = "wasm32"))) {
        std::thread::sleep(Duration::from_millis(1500));
    }
    60 + demand
}

/// Makes the button on its node undo, redo, save or load.
#[derive(Entity)]
struct Command {
    #[setting]
    action: Action,
    #[find(node)]
    button: Handle<Button>,
    shop: Rc<Shop>,
    history: Rc<History>,
}

impl Entity for Command {
    fn start(&mut self, cx: &EntityCx<Self>) {
        cx.on(self.button.event(Button::clicked), |this, _| {
            this.shop.perform(this.action);
        });
        let possible = match self.action {
            Action::Undo => self.history.can_undo(),
            Action::Redo => self.history.can_redo(),
            Action::Save | Action::Load => return,
        };
        cx.watch(possible, |this, &possible| {
            this.button.with(|button| button.set_enabled(possible));
        });
    }
}

#[derive(Installer)]
struct ShopInstaller;

impl Installer for ShopInstaller {
    fn install(&self, binder: &mut Binder) {
        binder.bind::<Shop>().to_self();
    }
}

const SCENE: &str = "scenes/inventory/shop.ron";

fn main() -> ExitCode {
    GameEngine::new(Inventory::default())
        .title("Inventory")
        .run(SCENE)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shop() -> TestBedBuilder<Inventory> {
        TestBed::with_state(Inventory::default()).scene(SCENE)
    }

    #[test]
    fn a_purchase_takes_gold_and_adds_weight() {
        shop().start().play(
            r#"[
                Click("Sword"), Click("Rope"),
                ExpectText("Gold", "45 gold"), ExpectText("Weight", "8 kg"),
                ExpectText("Contents", "Sword, Rope"),
            ]"#,
        );
    }

    #[test]
    fn a_purchase_that_is_too_dear_leaves_no_trace() {
        let mut bed = shop().start();
        bed.click("Sword");
        bed.click("Sword");
        let weights = Recorder::watching(&bed.state().weight);
        bed.click("Sword");
        assert_eq!(bed.text("Message"), "You need 35 more gold.");
        assert_eq!(weights.take(), [12]);
        bed.click("Undo");
        assert_eq!(bed.text("Contents"), "Sword");
    }

    #[test]
    fn undo_and_redo_are_offered_only_when_they_can_be_done() {
        let mut bed = shop().start();
        let offered = |bed: &TestBed<_>| {
            ["Undo", "Redo"]
                .map(|name| bed.entity::<Button>(name).with(|b| b.is_enabled()).unwrap())
        };
        assert_eq!(offered(&bed), [false, false]);
        bed.click("Rope");
        bed.click("Undo");
        assert_eq!(
            (bed.state().gold.get(), offered(&bed)),
            (100, [false, true])
        );
        bed.click("Redo");
        assert_eq!((bed.state().gold.get(), offered(&bed)), (90, [true, false]));
    }

    #[test]
    fn loading_brings_back_the_save_and_can_be_undone() {
        shop().start().play(
            r#"[
                Click("Rope"), Click("Save"), Click("Sword"),
                Click("Load"), ExpectText("Contents", "Rope"), Expect("gold", 90),
                Click("Undo"), ExpectText("Contents", "Rope, Sword"),
            ]"#,
        );
    }

    #[test]
    fn a_save_from_a_newer_game_is_explained_and_not_loaded() {
        let save = "Save(format: 1, version: 2, state: (gold: 5))";
        let mut bed = shop().slot(Shop::SLOT, save).start();
        bed.click("Load");
        assert!(bed.text("Message").contains("newer version"));
        assert_eq!(bed.state().gold.get(), 100);
    }

    #[test]
    fn the_ruby_is_for_sale_once_its_price_has_come() {
        struct Slump;

        impl Random for Slump {
            fn fraction(&self) -> f64 {
                0.0
            }
        }

        let mut bed = shop().mock::<dyn Random>(Slump).start();
        assert_eq!(bed.text("Ruby"), "Ruby · 1 kg · asking…");
        bed.click("Ruby");
        assert_eq!(bed.text("Ruby"), "Ruby · 1 kg · 60 gold");
        assert_eq!(bed.state().gold.get(), 100);
        bed.click("Ruby");
        assert_eq!(bed.state().gold.get(), 40);
    }
}

//! Which widget has the keyboard.

use std::rc::Rc;

use super::widget::{Interest, WidgetEvent, WidgetRef};
use crate::engine::node::Node;
use crate::engine::world::World;
use crate::platform::{GamepadButton, InputEvent, Key};
use crate::sort::sort_by_key;

impl Node {
    /// Gives its widget the keyboard, for as long as that is shown and enabled.
    pub fn focus(&self) {
        self.world.view.attention.focused.set(Some(self.id));
    }

    /// Gives the keyboard back to the game, if its widget has it.
    pub fn unfocus(&self) {
        if self.has_focus() {
            self.world.view.attention.focused.set(None);
        }
    }

    /// Whether its widget has the keyboard.
    pub fn has_focus(&self) -> bool {
        self.world.view.attention.focused.get() == Some(self.id)
    }
}

impl World {
    /// Drops the focus from a widget that can no longer have it.
    pub(super) fn focused_widget(self: &Rc<Self>) -> Option<WidgetRef> {
        let focused = &self.view.attention.focused;
        let node = Node::new(self, focused.get()?);
        let widget = (node.widgets()).find(|widget| widget.interest() >= Interest::Focus);
        if widget.is_none() {
            focused.set(None);
        }
        widget
    }

    pub(super) fn offer_keys(self: &Rc<Self>, event: &InputEvent) -> bool {
        let shift = &self.view.attention.shift;
        match *event {
            InputEvent::KeyDown(key @ (Key::LeftShift | Key::RightShift))
            | InputEvent::KeyUp(key @ (Key::LeftShift | Key::RightShift)) => {
                let mut held = shift.get();
                held[usize::from(key == Key::RightShift)] = matches!(event, InputEvent::KeyDown(_));
                shift.set(held);
                false
            }
            InputEvent::FocusLost => {
                shift.take();
                false
            }
            InputEvent::KeyDown(key) => self.offer_key(key, true),
            InputEvent::KeyRepeat(Key::Enter | Key::KpEnter) => self.usable_focus().is_some(),
            InputEvent::KeyRepeat(key) => self.offer_key(key, false),
            InputEvent::GamepadDown(_, button) => {
                as_key(button).is_some_and(|key| self.offer_key(key, true))
            }
            InputEvent::Character(letter) => {
                (self.usable_focus()).is_some_and(|widget| widget.send(WidgetEvent::Typed(letter)))
            }
            _ => false,
        }
    }

    fn usable_focus(self: &Rc<Self>) -> Option<WidgetRef> {
        self.focused_widget()
            .filter(|widget| !self.is_covered(widget))
    }

    fn offer_key(self: &Rc<Self>, key: Key, is_fresh: bool) -> bool {
        let backwards = self.view.attention.shift.get().contains(&true);
        let Some(widget) = self.usable_focus() else {
            return key == Key::Tab && self.move_focus(None, backwards);
        };
        if widget.send(WidgetEvent::Key(key)) {
            return true;
        }
        match key {
            Key::Tab => self.move_focus(Some(&widget), backwards),
            Key::Down | Key::Right => self.move_focus(Some(&widget), false),
            Key::Up | Key::Left => self.move_focus(Some(&widget), true),
            Key::Enter | Key::KpEnter | Key::Space => {
                if is_fresh {
                    widget.send(WidgetEvent::Clicked);
                }
                true
            }
            _ => false,
        }
    }

    /// To the next in tree order, going round at the end. Gives whether there is one.
    fn move_focus(self: &Rc<Self>, from: Option<&WidgetRef>, backwards: bool) -> bool {
        let rank = |widget: &WidgetRef| {
            let rank = widget.depth().map_or(0, |depth| i64::from(depth.in_tree));
            if backwards { -rank } else { rank }
        };
        let current = from.map(rank);
        let mut candidates: Vec<_> = (self.widgets())
            .filter(|widget| widget.interest() >= Interest::Focus)
            .collect();
        sort_by_key(&mut candidates, |widget| {
            (Some(rank(widget)) <= current, rank(widget))
        });
        let next = candidates.iter().find(|widget| !self.is_covered(widget));
        next.inspect(|widget| widget.node().focus()).is_some()
    }

    /// What a dialog keeps from the pointer, it keeps from the keyboard too.
    fn is_covered(self: &Rc<Self>, widget: &WidgetRef) -> bool {
        let node = widget.node();
        let middle = node.bounds().unwrap_or_default().center();
        self.widget_at(node.to_design().transform_point2(middle))
            .is_some_and(|top| top.depth() > widget.depth())
    }
}

fn as_key(button: GamepadButton) -> Option<Key> {
    Some(match button {
        GamepadButton::DPadUp => Key::Up,
        GamepadButton::DPadDown => Key::Down,
        GamepadButton::DPadLeft => Key::Left,
        GamepadButton::DPadRight => Key::Right,
        GamepadButton::South => Key::Enter,
        _ => return None,
    })
}

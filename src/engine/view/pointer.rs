//! Hit-testing, hovering and presses.

use std::rc::Rc;

use glam::Vec2;

use super::widget::{Interest, WidgetEvent, WidgetRef};
use crate::engine::node::Node;
use crate::engine::world::World;
use crate::platform::{InputEvent, PointerButton, Rect, TouchPhase};

impl Node {
    /// Whether its widget is the topmost one under the pointer, and no other is being pressed.
    pub fn is_hovered(&self) -> bool {
        self.world.view.attention.hovered.get() == Some(self.id)
    }

    /// Whether a press began on its widget, and is still over it.
    pub fn is_pressed(&self) -> bool {
        self.is_hovered() && self.world.view.attention.pressed.borrow().is_some()
    }

    /// A point of the design area in its own space. A zero scale leaves it none.
    fn point_at(&self, point: Vec2) -> Option<Vec2> {
        Some(self.to_design().inverse().transform_point2(point)).filter(|point| point.is_finite())
    }
}

impl World {
    /// The topmost enabled widget at a point of the design area.
    pub(super) fn widget_at(self: &Rc<Self>, point: Vec2) -> Option<WidgetRef> {
        // Nothing is drawn in the bars around the design area.
        if !Rect::from_corner(Vec2::ZERO, self.view.screen.size.get()).contains(point) {
            return None;
        }
        let covers = |node: Node| {
            (node.bounds().zip(node.point_at(point))).is_some_and(|(area, at)| area.contains(at))
        };
        self.widgets()
            .map(|widget| (widget.interest(), widget))
            .filter(|(interest, widget)| *interest > Interest::None && covers(widget.node()))
            .max_by_key(|(interest, widget)| (widget.depth(), *interest))
            .map(|(_, widget)| widget)
    }

    pub(super) fn offer_pointer(self: &Rc<Self>, event: &InputEvent) -> bool {
        let attention = &self.view.attention;
        match *event {
            InputEvent::PointerMoved(point) => {
                attention.pointer.set(Some(point));
                self.review_pointer();
                let pressed = attention.pressed.borrow().clone();
                if let Some(widget) = pressed
                    && let Some(at) = widget.node().point_at(point)
                {
                    widget.send(WidgetEvent::Dragged(at));
                }
                false
            }
            InputEvent::PointerDown(PointerButton::Left, point) => self.press(point),
            InputEvent::PointerUp(PointerButton::Left, point) => {
                attention.pointer.set(Some(point));
                self.review_pointer();
                let inside = attention.hovered.get().is_some();
                let released = self.end_press();
                if let Some(widget) = released.as_ref().filter(|_| inside) {
                    widget.send(WidgetEvent::Clicked);
                }
                released.is_some()
            }
            InputEvent::PointerDown(_, position)
            | InputEvent::Touch {
                phase: TouchPhase::Started,
                position,
                ..
            } => self.widget_at(position).is_some(),
            InputEvent::Wheel(turn) => (attention.pointer.get())
                .and_then(|point| self.widget_at(point))
                .is_some_and(|widget| widget.send(WidgetEvent::Wheel(turn))),
            InputEvent::PointerLeft
            | InputEvent::FocusLost
            | InputEvent::Touch {
                phase: TouchPhase::Cancelled,
                ..
            } => {
                attention.pointer.set(None);
                self.end_press();
                false
            }
            _ => false,
        }
    }

    pub(super) fn review_pointer(self: &Rc<Self>) {
        let attention = &self.view.attention;
        let mut pressed = attention.pressed.borrow().clone();
        let is_spent = |widget: &mut WidgetRef| widget.interest() == Interest::None;
        if pressed.take_if(is_spent).is_some() {
            self.end_press();
        }
        let hovered = (attention.pointer.get())
            .and_then(|point| self.widget_at(point))
            .filter(|widget| pressed.as_ref().is_none_or(|pressed| pressed == widget));
        attention
            .hovered
            .set(hovered.map(|widget| widget.node().id));
    }

    fn press(self: &Rc<Self>, point: Vec2) -> bool {
        let attention = &self.view.attention;
        self.end_press();
        attention.pointer.set(Some(point));
        let hit = self.widget_at(point);
        // A click on one item of a menu leaves the keyboard working that menu.
        let focused = self.focused_widget().map(|widget| widget.interest());
        match hit.as_ref().map(|widget| (widget.interest(), widget)) {
            Some((Interest::Typing, widget)) => widget.node().focus(),
            Some((Interest::Focus, widget)) if focused.is_some() => widget.node().focus(),
            _ if focused == Some(Interest::Typing) => attention.focused.set(None),
            _ => {}
        }
        let Some(widget) = hit else { return false };
        attention.hovered.set(Some(widget.node().id));
        attention.pressed.replace(Some(widget.clone()));
        let at = widget.node().point_at(point);
        widget.send(WidgetEvent::Pressed(at.unwrap_or_default()));
        true
    }

    fn end_press(&self) -> Option<WidgetRef> {
        let widget = self.view.attention.pressed.take()?;
        widget.send(WidgetEvent::Released);
        Some(widget)
    }
}

//! The built-in entities, written against the public API alone.

mod ui;
mod world;

pub use ui::{
    Align, Anchor, AnchorPoint, Background, Button, ButtonState, Camera, CameraShake, CheckBox,
    Circle, Column, Image, Panel, ProgressBar, Rectangle, Row, ScreenLayer, Slider, Text,
    TextField,
};
pub use world::{Animation, Line, Music, Particles, Polygon, Sound, Sprite, TileMap};

//! The real graphics card, through macroquad.
//!
//! macroquad's scissor and model matrix are only reached through `unsafe`. A camera does both jobs
//! here: its viewport clips, and its matrix carries the transform.

use std::mem::swap;

use glam::{Affine2, Mat4, UVec2};
use macroquad::camera::{Camera, Camera2D, set_camera, set_default_camera};
use macroquad::material::{self, Material, MaterialParams};
use macroquad::miniquad::{
    BlendFactor, BlendState, BlendValue, Equation, PipelineParams, ShaderSource,
};
use macroquad::models::{Mesh, draw_mesh};
use macroquad::texture::{self, FilterMode, Image, RenderPass, RenderTargetParams, Texture2D};
use slotmap::SlotMap;

use super::gpu::{Bitmap, Gpu, Page, Triangles};
use crate::diagnostic::Diagnostic;
use crate::platform::{Color, Rect, encode_png};

/// macroquad keeps half a megabyte for each draw call that is waiting, so few may.
const MAX_WAITING: u32 = 16;

const VERTEX_SHADER: &str = "#version 100
attribute vec3 position;
attribute vec2 texcoord;
attribute vec4 color0;
attribute vec4 normal;
uniform mat4 Projection;
varying vec2 uv;
varying vec4 region;
varying lowp vec4 tint;
void main() {
    gl_Position = Projection * vec4(position, 1.0);
    uv = texcoord;
    region = normal;
    tint = vec4(color0.rgb * color0.a / 65025.0, color0.a / 255.0);
}";

// The clamp keeps neighbours in the atlas, or in a sprite sheet, from bleeding in.
const FRAGMENT_SHADER: &str = "#version 100
#ifdef GL_FRAGMENT_PRECISION_HIGH
precision highp float;
#else
precision mediump float;
#endif
uniform sampler2D Texture;
varying vec2 uv;
varying vec4 region;
varying lowp vec4 tint;
void main() {
    gl_FragColor = tint * texture2D(Texture, clamp(uv, region.xy, region.zw));
}";

pub(super) struct Screen {
    pages: SlotMap<Page, Texture2D>,
    material: Material,
    filter: FilterMode,
    mesh: Mesh,
    display: UVec2,
    /// The clip of the camera that is set, if it is ours.
    clip: Option<Rect>,
    waiting: u32,
}

impl Screen {
    pub fn new(pixel_art: bool) -> Self {
        let source = ShaderSource::Glsl {
            vertex: VERTEX_SHADER,
            fragment: FRAGMENT_SHADER,
        };
        let rest = BlendFactor::OneMinusValue(BlendValue::SourceAlpha);
        let params = MaterialParams {
            pipeline_params: PipelineParams {
                color_blend: Some(BlendState::new(Equation::Add, BlendFactor::One, rest)),
                ..Default::default()
            },
            ..Default::default()
        };
        Self {
            pages: SlotMap::with_key(),
            // The window counts as not yet open, so `run` turns this into a diagnostic.
            material: material::load_material(source, params).expect("the driver refused a shader"),
            filter: if pixel_art {
                FilterMode::Nearest
            } else {
                FilterMode::Linear
            },
            mesh: Mesh {
                vertices: Vec::new(),
                indices: Vec::new(),
                texture: None,
            },
            display: UVec2::ONE,
            clip: None,
            waiting: 0,
        }
    }

    /// Setting a camera also sends off the draw calls that are waiting.
    fn aim(&mut self, transform: Affine2, clip: Rect) {
        let (min, max) = (clip.min(), clip.max());
        let model = Mat4::from_cols(
            transform.x_axis.extend(0.0).extend(0.0),
            transform.y_axis.extend(0.0).extend(0.0),
            glam::Vec4::Z,
            transform.translation.extend(0.0).extend(1.0),
        );
        let bottom = self.display.y as i32 - max.y as i32;
        set_camera(&Lens {
            matrix: Mat4::orthographic_rh_gl(min.x, max.x, max.y, min.y, -1.0, 1.0) * model,
            viewport: (min.x as i32, bottom, clip.width as i32, clip.height as i32),
        });
        self.waiting = 0;
    }

    /// What the window shows of this frame, as an upright and opaque PNG. It ends the frame.
    pub async fn capture(&self) -> Result<Vec<u8>, Diagnostic> {
        // macroquad draws its widgets after all else, when the screen can no longer be read. So
        // they are sent to a copy of the screen, which lasts into the next frame.
        let drawn = texture::get_screen_data();
        let (width, height) = (u32::from(drawn.width), u32::from(drawn.height));
        let params = RenderTargetParams {
            sample_count: 0,
            depth: false,
        };
        let copy = texture::render_target_ex(width, height, params);
        copy.texture.update(&drawn);
        set_camera(&Camera2D {
            render_target: Some(copy.clone()),
            ..Camera2D::default()
        });
        macroquad::window::next_frame().await;
        set_default_camera();
        let bytes = copy.texture.get_texture_data().bytes;
        let mut rgb = Vec::with_capacity(bytes.len());
        for row in bytes.rchunks_exact(4 * width.max(1) as usize) {
            for pixel in row.chunks_exact(4) {
                rgb.extend_from_slice(&pixel[..3]);
            }
        }
        encode_png(width, height, &rgb)
    }
}

impl Gpu for Screen {
    fn create(&mut self, Bitmap { size, rgba }: Bitmap) -> Page {
        let texture = Texture2D::from_rgba8(size.x as u16, size.y as u16, &rgba);
        texture.set_filter(self.filter);
        self.pages.insert(texture)
    }

    fn upload(&mut self, page: Page, corner: UVec2, Bitmap { size, rgba }: Bitmap) {
        let image = Image {
            bytes: rgba,
            width: size.x as u16,
            height: size.y as u16,
        };
        let (corner, size) = (corner.as_ivec2(), size.as_ivec2());
        self.pages[page].update_part(&image, corner.x, corner.y, size.x, size.y);
    }

    fn delete(&mut self, page: Page) {
        self.pages.remove(page);
    }

    fn begin(&mut self, display: UVec2, color: Color) {
        self.display = display;
        // Clearing also drops draw calls that are waiting, and an overlay may have left a camera.
        set_default_camera();
        macroquad::window::clear_background(color.to_bytes().into());
    }

    fn draw(&mut self, page: Page, clip: Rect, triangles: &mut Triangles) {
        if self.clip != Some(clip) || self.waiting == MAX_WAITING {
            self.aim(Affine2::IDENTITY, clip);
            material::gl_use_material(&self.material);
            self.clip = Some(clip);
        }
        self.waiting += 1;
        self.mesh.texture = Some(self.pages[page].weak_clone());
        swap(&mut self.mesh.vertices, &mut triangles.vertices);
        swap(&mut self.mesh.indices, &mut triangles.indices);
        draw_mesh(&self.mesh);
        swap(&mut self.mesh.vertices, &mut triangles.vertices);
        swap(&mut self.mesh.indices, &mut triangles.indices);
    }

    fn custom(&mut self, transform: Affine2, clip: Rect, draw: &dyn Fn()) {
        self.aim(transform, clip);
        material::gl_use_default_material();
        self.clip = None;
        draw();
    }

    fn end(&mut self) {
        set_default_camera();
        material::gl_use_default_material();
        self.clip = None;
    }
}

struct Lens {
    matrix: Mat4,
    viewport: (i32, i32, i32, i32),
}

impl Camera for Lens {
    fn matrix(&self) -> Mat4 {
        self.matrix
    }

    fn depth_enabled(&self) -> bool {
        false
    }

    fn render_pass(&self) -> Option<RenderPass> {
        None
    }

    fn viewport(&self) -> Option<(i32, i32, i32, i32)> {
        Some(self.viewport)
    }
}

#!/usr/bin/env python3
"""Draws Starfighter's pictures and synthesises its sounds, into this folder.

    pip install numpy pillow soundfile
    python3 assets/starfighter/make.py
"""

from pathlib import Path

import numpy as np
import soundfile
from PIL import Image, ImageColor, ImageDraw, ImageFilter

HERE = Path(__file__).parent

# Pictures

FINE = 4  # Shapes are drawn this many times too large, and shrunk to smooth their edges.
INK = "#0b0920"


def rgb(color):
    return np.array(ImageColor.getrgb(color), float)


def picture(color, alpha):
    """An image from a colour, or an array of them, and an array of opacities from 0 to 1."""
    color = np.broadcast_to(color, alpha.shape + (3,))
    return Image.fromarray(np.dstack([color, alpha * 255]).clip(0, 255).round().astype(np.uint8))


def blend(stops, t):
    """The colours at `t`, from 0 to 1, along evenly spaced stops."""
    places, colors = np.linspace(0, 1, len(stops)), np.array([rgb(stop) for stop in stops])
    return np.stack([np.interp(t, places, colors[:, band]) for band in range(3)], -1)


def grid(width, height):
    """The x and the y of each pixel, from -1 to 1."""
    return np.meshgrid(np.linspace(-1, 1, width), np.linspace(-1, 1, height))


def blurred(mask, radius):
    return np.asarray(mask.filter(ImageFilter.GaussianBlur(radius))) / 255


def sheet(name, frames):
    whole = Image.new("RGBA", (sum(frame.width for frame in frames), frames[0].height))
    for index, frame in enumerate(frames):
        whole.paste(frame, (index * frame.width, 0))
    # Six bits a colour look the same, and make far smaller files.
    pixels = np.array(whole)
    pixels[..., :3] |= 3
    Image.fromarray(pixels).save(HERE / f"{name}.png", optimize=True)


def oval(x, y, width, height):
    return [(x + width * np.cos(a), y + height * np.sin(a)) for a in np.linspace(0, 2 * np.pi, 40)]


def turned(points, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return [(x * cos - y * sin, x * sin + y * cos) for x, y in points]


class Craft:
    """A square from -50 to 50, with the nose up. Each shape is mirrored left to right."""

    def __init__(self, side):
        self.side, self.fine = side, side * FINE
        self.image = Image.new("RGBA", (self.fine, self.fine))

    def mask(self, points, outline=0):
        mask = Image.new("L", self.image.size)
        points = [((x + 50) * self.fine / 100, (y + 50) * self.fine / 100) for x, y in points]
        ImageDraw.Draw(mask).polygon(points, fill=255)
        if outline:
            ImageDraw.Draw(mask).line(points + points[:2], fill=255, width=outline, joint="curve")
        return mask

    def paint(self, color, alpha):
        self.image.alpha_composite(picture(color, alpha))

    def plate(self, points, front, back, mirrored=True):
        """Armour, with a dark seam around it and a bright edge where the light falls."""
        halves = [(points, 0.74), ([(-x, y) for x, y in points], 1)] if mirrored else [(points, 1)]
        top, bottom = min(y for _, y in points), max(y for _, y in points)
        color = blend([front, back], (grid(self.fine, self.fine)[1] * 50 - top) / (bottom - top))
        for half, _ in halves:
            self.paint(rgb(INK), np.asarray(self.mask(half, 3 * FINE)) / 255)
        for half, light in halves:
            inside = np.asarray(self.mask(half)) / 255
            edge = (inside - np.roll(inside, (2 * FINE, FINE), (0, 1))).clip(0, 1)
            self.paint(color * light + 70 * edge[..., None], inside)
        return self

    def lamp(self, points, color, mirrored=True):
        for half in [points, [(-x, y) for x, y in points]][: 1 + mirrored]:
            mask = self.mask(half)
            self.paint(rgb(color), (blurred(mask, self.fine / 45) * 1.3).clip(0, 1))
            self.paint(blend([color, color, "white"], blurred(mask, self.fine / 70)), np.asarray(mask) / 255)
        return self

    def done(self, aura):
        whole = picture(rgb(aura), blurred(self.image.getchannel("A"), self.fine / 40) * 0.6)
        whole.alpha_composite(self.image)
        return whole.resize((self.side, self.side), Image.LANCZOS)

    def save(self, name, aura, flash=True):
        """It faces right, as a node does. The second frame is the flash of a hit."""
        plain = self.done(aura).transpose(Image.ROTATE_270)
        pixels = np.asarray(plain).astype(float)
        sheet(name, [plain, picture(pixels[..., :3] * 0.45 + 150, pixels[..., 3] / 255)][: 1 + flash])


def crafts():
    (Craft(152)
        .plate([(22, -14), (25, -22), (28, -14), (28, 16), (22, 16)], "#cfd8ee", "#5d6a96")
        .plate([(6, -10), (40, 14), (43, 30), (30, 24), (6, 26)], "#f4f8ff", "#8496c8")
        .plate([(31, 8), (40, 14), (43, 30), (33, 25)], "#3fd0ff", "#2261e0")
        .plate([(8, 4), (13, -3), (18, 6), (17, 33), (9, 33)], "#5ba8ff", "#22307c")
        .plate([(0, -45), (5, -32), (10, -4), (9, 22), (5, 32), (0, 32)], "#ffffff", "#a3b3dd")
        .plate([(0, -24), (4, -16), (5, -2), (0, 4)], "#b5fbff", "#0d7ee0")
        .lamp([(10, 32), (16, 32), (13, 39)], "#4fe0ff")
        .lamp([(0, 12), (1.5, 13), (1.5, 24), (0, 25)], "#ffb03a")
        .save("ship", "#35c4ff", flash=False))
    (Craft(112)
        .plate([(5, -8), (38, 22), (36, 41), (22, 24), (5, 24)], "#ff6b5e", "#9c1440")
        .plate([(14, 8), (31, 23), (31, 29), (14, 17)], "#3a1230", "#3a1230")
        .plate([(0, -45), (13, 4), (9, 30), (0, 36)], "#ffd9c9", "#e03a4e")
        .lamp([(0, -12), (5, 4), (0, 14)], "#ffd23c")
        .lamp([(0, 35), (5, 33), (0, 44)], "#ff7a3c")
        .save("dart", "#ff3d5a"))
    (Craft(124)
        .plate([(8, -4), (42, 6), (44, 22), (30, 26), (8, 12)], "#ffe08a", "#c96a12")
        .plate([(17, -42), (27, -22), (28, 10), (18, 14), (20, -18)], "#ffd23c", "#a8480f")
        .plate([(0, 4), (13, 12), (11, 28), (0, 45)], "#ffc53a", "#d9780f")
        .plate([(0, 19), (12, 16), (11.5, 22), (0, 26)], "#2e1a2c", "#2e1a2c")
        .plate([(0, -26), (10, -18), (14, 0), (8, 10), (0, 12)], "#77608f", "#2e2142")
        .lamp([(2, -16), (8, -13), (9, -4), (3, -8)], "#ff4d3c")
        .save("wasp", "#ffb02e"))
    (Craft(176)
        .plate([(0, 8), (4, 10), (0, 44)], "#2bbf9a", "#14606a")
        .plate([(4, -18), (24, -16), (40, -4), (46, 16), (32, 8), (18, 12), (4, 22)], "#63f5b8", "#0f7078")
        .plate([(14, -10), (26, -9), (37, 2), (27, 1), (14, 6)], "#15555f", "#0e3548")
        .plate([(6, -16), (9, -33), (14, -26), (14, -14)], "#d5ffe9", "#2bbf9a")
        .plate([(0, -22), (9, -16), (11, 4), (6, 20), (0, 25)], "#d5ffe9", "#1c9c92")
        .lamp(oval(0, -3, 4.5, 7), "#ff4fd0", mirrored=False)
        .lamp(oval(24, -3.5, 2, 2), "#ff4fd0")
        .save("manta", "#2bffb8"))
    urchin = Craft(156)
    for step in range(12):
        spike = [(0, -45 + 9 * (step % 2)), (7, -20), (-7, -20)]
        urchin.plate(turned(spike, 30 * step), "#e5c2ff", "#9a5cf0", mirrored=False)
    urchin.plate(oval(0, 0, 25, 25), "#42207e", "#24114f", mirrored=False)
    for step in range(6):
        scale = [(-10, -23), (10, -23), (5, -13), (-5, -13)]
        urchin.plate(turned(scale, 60 * step), "#b07aff", "#6d35cf", mirrored=False)
    urchin.lamp(oval(0, 0, 8, 8), "#ff4fd0", mirrored=False).save("urchin", "#a65cff")
    (Craft(320)
        .plate([(8, -8), (38, -4), (40, 14), (26, 24), (8, 24)], "#6f6890", "#2b2547")
        .plate([(20, -24), (23, -24), (24, 0), (19, 0)], "#cbc6e2", "#4b446e")
        .plate([(33, -14), (38, -32), (45, -10), (45, 16), (39, 29), (32, 14)], "#ff6b6b", "#7d1038")
        .plate([(37, -8), (41, -8), (41, 14), (37, 14)], "#2b1230", "#2b1230")
        .plate([(16, -5), (27, -5), (29, 8), (26, 29), (17, 29), (15, 8)], "#aaa3c9", "#39325c")
        .plate([(4, -18), (7, -37), (13, -22), (14, -4), (4, -4)], "#ff8a7a", "#a5183f")
        .plate([(0, -22), (8, -18), (15, 0), (13, 22), (7, 34), (0, 34)], "#d9d4ee", "#474070")
        .plate([(0, 14), (8, 12), (6, 27), (0, 30)], "#e03a4e", "#7d1038")
        .plate(oval(0, 0, 9.5, 9.5), "#1b1433", "#2b2547", mirrored=False)
        .lamp(oval(0, 0, 6, 6), "#ff3d6e", mirrored=False)
        .lamp(oval(22, 5, 2.4, 2.4), "#ffb03a")
        .lamp([(38.4, -5), (39.6, -5), (39.6, 11), (38.4, 11)], "#ffb03a")
        .lamp([(18, 29), (25, 29), (21.5, 37)], "#ff7a3c")
        .lamp([(0, 34), (5, 34), (0, 43)], "#ff7a3c")
        .save("dreadnought", "#ff3d5a"))


def pickups():
    cross = [(0, -21), (6, -21), (6, -6), (21, -6), (21, 6), (6, 6), (6, 21), (0, 21)]
    arrows = [[(0, y - 14), (17, y), (17, y + 9), (0, y - 4)] for y in (-8, 10)]
    star = [(0, -26), (6, -6), (26, 0), (6, 6), (0, 26)]
    frames = []
    for color, shapes in [("#ffc83c", arrows), ("#4dff9f", [cross]), ("#b892ff", [star])]:
        badge = Craft(96)
        for radius, front, back in [(41, color, color), (35, "#1b1848", INK)]:
            corners = [turned([(0, -radius)], 60 * step)[0] for step in range(6)]
            badge.plate(corners, front, back, mirrored=False)
        for shape in shapes:
            badge.lamp(shape, color)
        frames.append(badge.done(color))
    sheet("pickups", frames)


def lights():
    x, y = grid(64, 64)
    sheet("glow", [picture(rgb("white"), (1 - np.hypot(x, y) ** 1.5).clip(0, 1) ** 2.2)])
    x, y = grid(256, 256)
    r = np.hypot(x, y)
    sheet("ring", [picture(rgb("white"), np.exp(-(((r - 0.9) / 0.035) ** 2)) + (r < 0.9) * 0.4 * r**6)])
    x, y = grid(6, 96)
    sheet("streak", [picture(rgb("white"), (1 - x**2) * (y + 1) / 2)])
    for name, size, color, core in [
        ("laser", (88, 44), "#2fc8ff", (0.8, 0.2)),
        ("needle", (80, 48), "#ff7a1f", (0.6, 0.26)),
        ("plasma", (60, 60), "#ff2fa8", (0.46, 0.46)),
    ]:
        x, y = grid(*size)
        body = np.hypot(x / core[0], y / core[1])
        alpha = np.maximum(((1.05 - body) * 6).clip(0, 1), (1 - np.hypot(x, y)).clip(0, 1) ** 1.5)
        sheet(name, [picture(blend(["white", "white", color, color], body), alpha)])


def clouds(side, seed, roughness):
    """Noise from 0 to 1 that tiles."""
    waves = np.fft.fftfreq(side) * side
    reach = np.hypot(*np.meshgrid(waves, waves)) + 1
    noise = np.fft.ifft2(np.fft.fft2(np.random.default_rng(seed).normal(size=(side, side))) / reach**roughness).real
    return (noise - noise.min()) / np.ptp(noise)


def sky():
    violet = blend(["#05040f", "#070617", "#130c33", "#2c1352", "#5b1f69"], clouds(600, 4, 1.9))
    teal = blend(["black", "black", "#01101f", "#053648"], clouds(600, 9, 1.8))
    dust = 0.55 + 0.6 * clouds(600, 2, 1.4)[..., None]
    picture((violet + teal) * dust, np.ones((600, 600))).convert("RGB").save(HERE / "nebula.jpg", quality=90, subsampling=0)

    x, y = (axis / 0.8 for axis in grid(400, 400))
    r = np.hypot(x, y)
    z = np.sqrt((1 - r**2).clip(0, 1))
    bands = np.sin((y * 0.9 + x * 0.4 + z * 0.25) * 11 + clouds(400, 5, 2.1) * 9) * 0.2 + clouds(400, 6, 1.7) * 0.8
    light = (-0.7 * x - 0.5 * y + 0.3 * z).clip(0, 1)[..., None]
    ground = blend(["#1b2a6b", "#2c56a0", "#4a8fb8", "#a5c8d8"], bands) * (0.08 + 0.75 * light)
    dawn = (0.35 - 0.55 * x / (r + 1e-6) - 0.4 * y / (r + 1e-6)).clip(0.05, 1)
    air = np.exp(-abs(r - 1) * 22) * dawn * 0.75
    solid = ((1 - r) * 160).clip(0, 1)
    color = ground + (rgb("#6fc4ff") - ground) * np.maximum(air, 1 - solid)[..., None]
    sheet("planet", [picture(color, np.maximum(solid, air))])


def logo():
    """Each letter is some strokes in a box 4 wide and 6 high."""
    letters = {
        "S": ["40 10 01 02 13 33 44 45 36 06"], "T": ["00 40", "20 26"], "A": ["06 01 10 30 41 46", "04 44"],
        "R": ["06 00 30 41 42 33 03", "23 45 46"], "F": ["06 00 40", "03 33"], "I": ["00 06"],
        "G": ["40 10 01 05 16 46 43 23"], "H": ["00 06", "40 46", "03 43"], "E": ["40 00 06 46", "03 33"],
    }
    width, height, unit = 1080, 204, 16 * FINE
    mask, left = Image.new("L", (width * FINE, height * FINE)), 2.3
    pen = ImageDraw.Draw(mask)
    for letter in "STARFIGHTER":
        for stroke in letters[letter]:
            points = np.array([(int(x), int(y)) for x, y in stroke.split()])
            for start, end in zip(points, points[1:]):
                for x, y in np.linspace(start, end, 200):
                    nib = [turned([(0.68, 0)], 22.5 + 45 * step)[0] for step in range(8)]
                    pen.polygon([((left + x + a + (6 - y - b) * 0.22) * unit, (3.4 + y + b) * unit) for a, b in nib], 255)
        left += 2.1 if letter == "I" else 6
    mask = mask.resize((width, height), Image.LANCZOS)
    down = (grid(width, height)[1] + 0.56) / 1.12
    whole = picture(rgb("#3a6bff"), blurred(mask, 15) * 0.95)
    whole.alpha_composite(picture(rgb(INK), np.roll(np.asarray(mask) / 255, (5, 3), (0, 1))))
    whole.alpha_composite(picture(blend(["white", "#c9f6ff", "#4fd2ff", "#5a6bff", "#e05cff"], down), np.asarray(mask) / 255))
    sheet("logo", [whole])


# Sounds

RATE = 22050


def fade(seconds, power=2):
    """From 1 down to 0, after a rise that is just long enough not to click."""
    steps = np.arange(int(seconds * RATE))
    return (1 - steps / len(steps)) ** power * (steps / 40).clip(0, 1)


def tone(seconds, start, end=None, harmonics=(1,), power=2):
    pitch = np.geomspace(start, end or start, int(seconds * RATE))
    phase = np.cumsum(pitch) * 2 * np.pi / RATE
    return sum(np.sin(phase * n) / n * (pitch * n < RATE / 2) for n in harmonics) * fade(seconds, power)


def noise(seconds, smooth, power=2):
    hiss = np.random.default_rng(smooth).normal(size=int(seconds * RATE))
    return np.convolve(hiss, np.hanning(smooth + 2), "same") / np.sqrt(smooth) * fade(seconds, power) * 0.6


def write(name, samples):
    soundfile.write(HERE / name, samples / abs(samples).max() * 0.8, RATE)


def note(number):
    return 440 * 2 ** ((number - 69) / 12)


SQUARE, SAW = (1, 3, 5, 7), (1, 2, 3, 4, 5, 6)


def effects():
    write("laser.wav", tone(0.11, 1500, 380, (1, 3)))
    write("needle.wav", tone(0.13, 820, 300, SAW) * 0.6 + noise(0.13, 4, 6) * 0.2)
    write("plasma.wav", tone(0.16, 180, 420, (1, 2)))
    write("hit.wav", noise(0.06, 4) + tone(0.06, 600, 250))
    write("blast.wav", noise(0.45, 14, 3) + tone(0.45, 150, 35, power=3))
    write("boom.wav", noise(1.2, 50) + noise(1.2, 9, 7) + tone(1.2, 110, 24))
    write("ouch.wav", tone(0.4, 330, 60, SAW) + noise(0.4, 10))
    write("bonus.wav", np.concatenate([tone(0.07, note(n), None, SQUARE, 1) for n in (72, 76, 79)] + [tone(0.2, note(84), None, SQUARE)]))


def theme():
    """Sixteen bars in D minor that loop: drums, bass and an arpeggio, and a tune in the second half."""
    tick = 60 / 132 / 4
    track = np.zeros(int(16 * 16 * tick * RATE))

    def put(ticks, samples, volume):
        track[(int(ticks * tick * RATE) + np.arange(len(samples))) % len(track)] += samples * volume

    chords = [(50, 3), (50, 3), (46, 4), (48, 4), (50, 3), (53, 4), (43, 3), (45, 4)]
    tune = [(74, 77, 81), (79, 77, 76), (77, 74, 70), (72, 76, 79), (81, 86, 84), (81, 77, 84), (82, 79, 74), (76, 73, 69)]
    for bar in range(16):
        root, third = chords[bar % 8]
        for step in range(16):
            now = bar * 16 + step
            pluck = tone(tick * 1.6, note(root + 12 + (0, 7, 12, 12 + third, 12, 7)[step % 6]), None, SQUARE, 3)
            put(now, pluck, 0.1)
            put(now + 3, pluck, 0.035)
            if step % 2 == 0:
                put(now, tone(tick * 1.9, note(root - 12 + 12 * (step % 8 == 6)), None, SAW, 1), 0.22)
            if step % 4 == 0:
                put(now, tone(0.16, 140, 40), 0.55)
            if step % 4 == 2:
                put(now, np.diff(noise(0.05, 1)), 0.05)
            if step % 8 == 4:
                put(now, noise(0.15, 3, 3), 0.2)
        if bar >= 8:
            for number, step, length in zip(tune[bar - 8], (0, 6, 12), (7, 7, 5)):
                voice = sum(tone(tick * length, note(number) * detune, None, (1, 2, 3), 0.8) for detune in (0.997, 1.003))
                put(bar * 16 + step, voice, 0.085)
                put(bar * 16 + step + 3, voice, 0.03)
    write("theme.ogg", track)


if __name__ == "__main__":
    for make in (crafts, pickups, lights, sky, logo, effects, theme):
        make()

"""Plays the sites that `.ci/web` has built, which are in the folder given."""

import json
import sys

from chromium import browser, serve

# The game's clock stands still, so that no timer fires. Moving it on ends the run with a dump.
SET_UP = """
    window.clock = 1e12;
    Date.now = () => window.clock;
    new MutationObserver(() => {
        const canvas = document.querySelector("canvas");
        if (canvas) canvas.dataset.flags = "--seconds 1 --dump " + decodeURI(location.search.slice(1));
    }).observe(document, { childList: true, subtree: true });
"""

LOADED = """new Promise(function poll(done) {
    const notice = document.querySelector("#notice");
    if (notice.hidden || !notice.textContent.startsWith("Loading")) done(notice.hidden ? null : notice.textContent);
    else setTimeout(poll, 20, done);
})"""


def expect(what, found, wanted):
    assert found == wanted, f"{what}: expected {wanted!r}, got {found!r}"
    print(f"{what}: {found}")


class Game:
    def __init__(self, page, address):
        self.page, self.address = page, address
        self.start()
        self.bounds = {path: node.get("bounds") for path, node in self.stop().items()}

    def start(self):
        self.page.open(self.address)
        fault = self.page.run(LOADED)
        assert fault is None, fault
        self.page.frames()

    def click(self, path):
        x, y, width, height = self.bounds[path]
        self.page.click(x + width / 2, y + height / 2)

    def stop(self):
        """The nodes of the dump, by path."""
        self.page.run("window.clock += 2000")
        self.page.frames()
        console = self.page.console
        dumps = [json.loads(text) for _, text in console if text.startswith('{"')]
        assert len(dumps) == 1 and all(level == "log" for level, _ in console), console
        return {node["path"]: node for node in dumps[0]["nodes"]}


def text(node):
    return node["entities"]["Text"]["text"]


def counter(page, site):
    game = Game(page, f"{site}/counter/")
    game.start()
    expect("the title", page.run("document.title"), "Counter")
    label = lambda: page.picture(*game.bounds["Canvas/Count"])
    before = label()
    game.click("Canvas/Count")
    expect("a click beside the button changes the label's pixels", label() != before, False)
    for _ in range(3):
        game.click("Canvas/Increment")
    expect("clicks on the button change them", label() != before, True)
    expect("three clicks", text(game.stop()["Canvas/Count"]), "Count: 3")

    page.open(f"{site}/counter/?--scene scenes/countre.ron")
    expect("a fault is on the page", "did you mean `scenes/counter.ron`" in page.run(LOADED), True)


def saves(page, site):
    game = Game(page, f"{site}/inventory/")
    gold = lambda nodes: text(nodes["Screen/Counter/Bag/Gold"])
    game.start()
    game.click("Screen/Counter/Wares/Rope")
    game.click("Screen/Commands/Save")
    expect("gold when saved", gold(game.stop()), "90 gold")
    expect("items in local storage", page.run("localStorage.length"), 1)

    # The next save is longer than the first, and there is no room for the difference.
    page.run("""for (let size = 1 << 24, text = ""; size >= 1; size /= 2) {
        try { localStorage.setItem("filler", text + "x".repeat(size)); text += "x".repeat(size); } catch {}
    }""")
    game.start()
    for path in ["Counter/Wares/Lantern", "Counter/Wares/Sword", "Commands/Save"]:
        game.click(f"Screen/{path}")
    expect("a full storage is reported", "cannot write the slot" in text(game.stop()["Screen/Message"]), True)

    game.start()
    game.click("Screen/Commands/Load")
    expect("gold when loaded in a new page", gold(game.stop()), "90 gold")


def starfighter(page, site):
    game = Game(page, f"{site}/starfighter/")
    game.start()
    for code, kind in [("Enter", "keyDown"), ("Enter", "keyUp"), ("Space", "keyDown")]:
        page.key(code, kind)
    for _ in range(10):
        page.run("window.clock += 50")
        page.frames(1)
    page.run("new Promise(function poll(done) { sounds.size ? done() : setTimeout(poll, 20, done) })")
    print("Starfighter has decoded a sound")
    titles = [node["active"] and node["visible"] for path, node in game.stop().items() if path.endswith("/Title")]
    expect("its title shows after Enter", titles, [False])


with browser() as page, serve(sys.argv[1]) as site:
    page.send("Page.addScriptToEvaluateOnNewDocument", source=SET_UP)
    counter(page, site)
    saves(page, site)
    starfighter(page, site)

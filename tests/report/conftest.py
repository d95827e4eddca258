"""Headless Chromium, for pages on disk."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

# A page allows no script of its own, so a frame round it does the measuring.
_FRAME = """<!doctype html><meta charset="utf-8"><pre></pre><script>
function measure(page) {
  const all = (selector) => [...page.querySelectorAll(selector)];
  const places = all("[src], [href]").map((each) => each.getAttribute("src") ?? each.getAttribute("href"));
  document.querySelector("pre").textContent = JSON.stringify({
    title: page.title,
    text: page.body.innerText,
    headings: all("h2").map((each) => each.textContent),
    tags: [...new Set(all("*").map((each) => each.localName))],
    overflow_px: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    images: all("img").length,
    broken_images: all("img").filter((each) => !each.naturalWidth || !each.alt).length,
    outside: places.filter((place) => !place.startsWith("data:") && !place.startsWith("#")),
  });
}
</script><iframe src="ADDRESS" width="WIDTH" height="800" onload="measure(this.contentDocument)"></iframe>"""
_FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
    *("--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"),
    "--allow-file-access-from-files",
)


@pytest.fixture
def chromium(require, tmp_path_factory):
    """`chromium(*arguments)` runs the browser with no network, and returns what it printed."""
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    require(program, "chromium")

    def run(*arguments):
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        words = [program, *_FLAGS, *as_root, f"--user-data-dir={tmp_path_factory.mktemp('profile')}"]
        return subprocess.run(
            [*words, *arguments], capture_output=True, text=True, check=True, timeout=300
        ).stdout

    return run


@pytest.fixture
def browser(chromium, tmp_path_factory):
    """`browser(path, width)` lays a page out in a window so many pixels wide, and returns facts about it."""

    def look(path, width):
        frame = tmp_path_factory.mktemp("frame") / "frame.html"
        frame.write_text(_FRAME.replace("WIDTH", str(width)).replace("ADDRESS", path.as_uri()))
        facts = re.search("<pre>(.*?)</pre>", chromium("--dump-dom", frame.as_uri()), re.DOTALL)
        return json.loads(html.unescape(facts[1]))

    return look

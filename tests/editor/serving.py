"""Starting the editor as a user would, and working its page with the mouse and the keys."""

import json
import signal
import subprocess
from contextlib import contextmanager
from http.client import HTTPConnection
from os.path import commonprefix
from urllib.parse import urlsplit

from tests.running import COMMAND, environment


class Server:
    def __init__(self, process):
        self.process = process
        self.address = process.stdout.readline().strip()
        assert self.address, process.stderr.read()
        self.parts = urlsplit(self.address)

    def send(self, path, body=None, **headers):
        """Return the status and the text of the answer to a path below the printed address."""
        connection = HTTPConnection(self.parts.hostname, self.parts.port, timeout=60)
        path = path if path.startswith("/") else self.parts.path + path
        connection.request("POST" if body else "GET", path, body and json.dumps(body), headers)
        response = connection.getresponse()
        return response.status, response.read().decode()

    def current(self):
        return json.loads(self.send("sentences/")[1])["sentence"]

    def stop(self):
        """Press Ctrl-C, and return what was printed after the address, and the messages."""
        self.process.send_signal(signal.SIGINT)
        return self.process.communicate(timeout=60)


@contextmanager
def serving(run, *flags, **options):
    command = [*COMMAND, "review", str(run), "--serve", "--no-browser", "--jobs", "1", *flags]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, env=environment(), **pipes, **options) as process:
        try:
            yield Server(process)
        finally:
            process.kill()


def as_sent(sentence, event="accepted", **changes):
    """Return what the page would send for a sentence that the server has shown."""
    tree = sentence["tree"]
    brackets = [[b["start"], b["end"], b["label"]] for b in tree["brackets"]]
    sent = {"event": event, "sentence": sentence["id"], "saved": sentence["saved"]}
    return sent | {"tags": tree["tags"], "brackets": brackets, "actions": 0} | changes


READ_BRACKETS = """() => {
  const found = [];
  for (const { dataset, firstChild } of document.querySelectorAll("#tree .node")) {
    found[dataset.index] = [+dataset.start, +dataset.end, firstChild.firstChild.data];
  }
  return found;
}"""
FIND_MIDDLES = """(selectors) => selectors.map((selector) => {
  const { x, y, width, height } = document.querySelector(selector).getBoundingClientRect();
  return [x + width / 2, y + height / 2];
})"""


class User:
    """Works the page. All that it knows of the tree, it reads from the drawing."""

    def __init__(self, browser, address, width=1400, height=1400):
        self.page = browser.new_page(viewport={"width": width, "height": height})
        self.faults, self.requests = [], []
        self.page.on("pageerror", lambda error: self.faults.append(error))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(address)
        self.wait()

    def wait(self):
        self.page.wait_for_function("() => document.body.ariaBusy === 'false'", polling=10)
        assert not self.faults

    def words(self):
        return tuple(self.page.locator("#tree .word").all_text_contents())

    def tags(self):
        return tuple(self.page.locator("#tree .tag").all_text_contents())

    def brackets(self):
        return list(map(tuple, self.page.evaluate(READ_BRACKETS)))

    def text(self, selector):
        return self.page.inner_text(selector)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.wait()

    def click(self, text):
        self.page.locator("button", has_text=text).first.click()
        self.wait()

    def give(self, name):
        """Type a label or a tag."""
        self.page.keyboard.type(f"{name}\n")

    def drag(self, start, end):
        cells = [f"#tree .word-cell[data-start='{at}'] rect" for at in (start, end - 1)]
        first, last = self.page.evaluate(FIND_MIDDLES, cells)
        self.page.mouse.move(*first)
        self.page.mouse.down()
        self.page.mouse.move(*last)
        self.page.mouse.up()

    def click_bracket(self, index, button="left"):
        (place,) = self.page.evaluate(FIND_MIDDLES, [f"#tree .node[data-index='{index}'] rect"])
        self.page.mouse.click(*place, button=button)

    def correct_to(self, gold):
        """Make the tree's brackets the gold ones, and return how many actions that took."""
        actions = 0
        while (shown := self.brackets()) != gold:
            self._take_step(shown, gold)
            actions += 1
            assert actions <= 200
        return actions

    def _take_step(self, shown, gold):
        def chain(brackets, span):
            return [bracket[2] for bracket in brackets if bracket[:2] == span]

        # New phrases come first, since they remove the brackets that cross them.
        for start, end, label in reversed(gold):
            if not chain(shown, (start, end)):
                self.drag(start, end)
                return self.give(label)
        span = next(b[:2] for b in shown if chain(shown, b[:2]) != chain(gold, b[:2]))
        have, want = chain(shown, span), chain(gold, span)
        depth = len(commonprefix([have, want]))
        index = [bracket[:2] for bracket in shown].index(span) + min(depth, len(have) - 1)
        if len(have) > len(want):
            return self.click_bracket(index, "right")
        self.click_bracket(index)
        if len(have) < len(want):
            self.page.keyboard.press("Shift+ArrowUp" if depth < len(have) else "Shift+ArrowDown")
        return self.give(want[depth])

import json
import re
import shutil
import sys

import pytest

from tests.editor.serving import as_sent, serving
from tests.running import cagc

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")


def test_it_serves_its_own_page_alone_until_ctrl_c(project):
    run = project / "runs" / "mine"
    with serving(run) as server:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]{24}/", server.address)
        tree, port = as_sent(server.current()), server.parts.port
        refused = [
            server.send("/"),
            server.send("/wrong/sentences/"),
            server.send("/%C3%A9/trees", tree),
            server.send("", Host=f"example.invalid:{port}"),
            server.send("trees", tree, Origin="http://example.invalid"),
            server.send("trees", tree, Origin="null"),
        ]
        assert [status for status, _ in refused] == [403] * 6
        assert server.send("server.py")[0] == 404
        assert server.send("trees", {"event": "accepted"})[0] == 422
        assert not (project / "gold.mrg").exists()
        assert server.send("trees", tree, Origin=f"http://127.0.0.1:{port}")[0] == 200
        second = cagc("review", run, "--serve", "--no-browser", status=2)
        assert "gold.mrg: another tree editor is writing here\n" in second.stderr
        other = shutil.copytree(project, project.with_name("other")) / "runs" / "mine"
        taken = cagc("review", other, "--serve", "--no-browser", "--port", port, status=2)
        assert f"cannot listen on port {port}" in taken.stderr
        printed, messages = server.stop()
        assert (server.process.returncode, printed) == (0, "")
    assert "add 'gold: ../gold.mrg' under 'corpus:'" in messages and "Traceback" not in messages
    assert "gold.mrg has 1 tree.\nTo use these trees" in messages
    assert (project / "gold.mrg").read_text().count("(TOP ") == 1


def test_a_killed_editor_loses_neither_trees_nor_edits(project):
    with serving(project / "runs" / "mine") as server:
        server.send("trees", as_sent(server.current()))
        second = server.current()
        server.send("trees", as_sent(second, "edited", brackets=[[0, 2, "MINE"]], actions=1))
    with (project / ".gold.mrg.review").open("a") as journal:
        journal.write('\n{"event": "ski')
    with serving(project / "runs" / "mine", "--port", str(server.parts.port)) as again:
        assert again.parts.port == server.parts.port
        answer = json.loads(again.send("sentences/")[1])
    assert (answer["progress"]["accepted"], answer["sentence"]["id"]) == (1, second["id"])
    assert answer["sentence"]["draft"]["brackets"] == [[0, 2, "MINE"]]


def test_the_servers_flags_need_serve(tmp_path):
    assert "need --serve" in cagc("review", tmp_path, "--port", 8000, status=2).stderr

import hashlib
import io
import os
import queue
import re
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import nltk
import pytest
from nltk import downloader

from cagc.corpus import download
from cagc.corpus import split_and_filter as selection
from cagc.corpus.named_corpora import CorpusUnavailable, load_demo, load_nltk_corpus
from cagc.corpus.readers.read import read_sentences
from cagc.support.errors import CagcError, CagcWarning
from tests.corpus.reading_helpers import read
from tests.running import written

pytestmark = pytest.mark.filterwarnings("ignore:.*holds only")

FILES = {"combined/b.mrg": "(S (CD two))", "combined/a.mrg": "(S (CD one))", "combined/README": "x"}


def install_zipped(folder):
    folder = Path(folder)
    (folder / "corpora").mkdir(exist_ok=True)
    with zipfile.ZipFile(folder / "corpora" / "treebank.zip", "w") as archive:
        for name, text in FILES.items():
            archive.writestr(f"treebank/{name}", text)


def first_words(sentences):
    return [sentence.words[0] for sentence in sentences]


@pytest.fixture
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", [str(tmp_path / "absent"), str(tmp_path)])
    return tmp_path


@pytest.fixture
def mock_download(data_folder, monkeypatch):
    """Puts a function in the place of NLTK's download, and only then allows one."""

    def install(messages):
        class Downloader:
            download_dir = str(data_folder)

            def incr_download(self, name, folder):
                return messages(folder)

        monkeypatch.setattr(downloader, "Downloader", Downloader)
        monkeypatch.delenv("CAGC_OFFLINE")

    return install


@pytest.fixture
def sample(shared, monkeypatch):
    monkeypatch.setattr(nltk.data, "path", [str(shared / "nltk_data")])
    return shared / "nltk_data" / "corpora"


def test_an_unzipped_corpus(data_folder):
    for name, text in FILES.items():
        path = data_folder / "corpora" / "treebank" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    assert first_words(load_nltk_corpus("treebank")) == ["one", "two"]


def test_a_zipped_corpus_is_found_without_importing_nltk(tmp_path):
    install_zipped(tmp_path)
    program = (
        "import sys; from cagc.corpus.named_corpora import load_nltk_corpus;"
        "print(len(load_nltk_corpus('treebank')), 'nltk' in sys.modules)"
    )
    environment = os.environ | {"NLTK_DATA": f"{tmp_path / 'absent'}{os.pathsep}{tmp_path}"}
    output = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert output.split() == ["2", "False"]


def test_a_damaged_zip_is_named(data_folder):
    install_zipped(data_folder)
    (data_folder / "corpora" / "treebank.zip").write_bytes(b"PK")
    with pytest.raises(CorpusUnavailable, match="treebank.zip: cannot be read"):
        load_nltk_corpus("treebank")


def test_offline_there_is_no_attempt(mock_download, monkeypatch):
    attempts = []
    mock_download(lambda _: attempts.append(1))
    monkeypatch.setenv("CAGC_OFFLINE", "1")
    with pytest.raises(CorpusUnavailable, match="CAGC_OFFLINE.*nltk.downloader treebank"):
        load_nltk_corpus("treebank")
    assert not attempts


def test_a_download_shows_the_terms_and_is_made_once(mock_download, data_folder):
    mock_download(lambda folder: [install_zipped(folder)])
    notices = []
    for _ in range(2):
        assert first_words(load_nltk_corpus("treebank", notices.append)) == ["one", "two"]
    assert len(notices) == 1
    assert "non-commercial" in notices[0]


@pytest.mark.parametrize(
    ("messages", "reason"),
    [
        (lambda _: [downloader.ErrorMessage(None, "<urlopen error>")], "not be reached. Get"),
        (lambda _: int("not an index"), "and NLTK's server could not be reached. Get"),
        (lambda _: [None, downloader.ErrorMessage(None, "[Errno 104]")], "broke off. Get"),
        (lambda _: [], "held no sentences"),
    ],
)
def test_a_failed_download_gives_its_reason(mock_download, messages, reason):
    mock_download(messages)
    with pytest.raises(CorpusUnavailable, match=reason):
        load_nltk_corpus("treebank", [].append)


def test_a_silent_network_is_given_up(mock_download, monkeypatch):
    released = threading.Event()
    mock_download(lambda _: [released.wait()])
    monkeypatch.setattr(download, "SECONDS_TO_ANSWER", 0.01)
    with pytest.raises(CorpusUnavailable, match="not be reached"):
        load_nltk_corpus("treebank", [].append)
    released.set()


@pytest.mark.parametrize("second", [None, "", "(S (CD t"])
def test_a_partly_unzipped_folder_gives_way_to_its_zip(data_folder, second):
    install_zipped(data_folder)
    folder = data_folder / "corpora" / "treebank"
    written(folder / "combined/a.mrg", FILES["combined/a.mrg"])
    if second is not None:
        written(folder / "combined/b.mrg", second)
    assert first_words(load_nltk_corpus("treebank")) == ["one", "two"]
    written(folder / "combined/b.mrg", "(S (CD 2))")
    assert first_words(load_nltk_corpus("treebank")) == ["one", "2"]


def test_a_part_of_a_corpus_is_not_passed_off_as_the_whole(data_folder):
    written(data_folder / "corpora/treebank/combined/a.mrg", FILES["combined/a.mrg"])
    with pytest.warns(CagcWarning, match="treebank: holds only 1 of the corpus's 199"):
        load_nltk_corpus("treebank")


def test_nltks_own_downloader_is_retried_after_ctrl_c(data_folder, tmp_path_factory, monkeypatch):
    """Only its `urlopen` is a mock. A lock that an earlier release left is in the way, too."""
    install_zipped(server := tmp_path_factory.mktemp("server"))
    body = (server / "corpora/treebank.zip").read_bytes()
    index = (
        '<nltk_data><packages><package id="treebank" subdir="corpora" unzip="1" unzipped_size="25" '
        f'url="https://mock.invalid/treebank.zip" size="{len(body)}" '
        f'checksum="{hashlib.md5(body).hexdigest()}"/></packages><collections/></nltk_data>'
    )
    fetching, released, stalled = threading.Event(), threading.Event(), []

    def urlopen(url, **_):
        if url.endswith(".zip") and not stalled:
            stalled.append(threading.current_thread())
            fetching.set()
            released.wait()
            raise OSError("the connection is closed")
        return io.BytesIO(body if url.endswith(".zip") else index.encode())

    class Interrupted(queue.SimpleQueue):
        def get(self, timeout):
            assert fetching.wait(30)
            raise KeyboardInterrupt

    monkeypatch.setattr(downloader, "urlopen", urlopen)
    monkeypatch.setattr(downloader.Downloader, "default_download_dir", lambda _: str(data_folder))
    monkeypatch.delenv("CAGC_OFFLINE")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(queue, "SimpleQueue", Interrupted)
        load_nltk_corpus("treebank", [].append)
    assert [path.name for path in data_folder.rglob("*")] == ["corpora"]
    written(data_folder / "corpora/treebank.zip.lock", "")
    assert first_words(load_nltk_corpus("treebank", [].append)) == ["one", "two"]
    assert not (data_folder / "corpora/treebank").exists()
    released.set()
    stalled[0].join()


def test_an_unknown_corpus_is_not_one_to_fall_back_from():
    with pytest.raises(CagcError, match="did you mean 'treebank'") as caught:
        load_nltk_corpus("treebnak")
    assert not isinstance(caught.value, CorpusUnavailable)


def test_the_demo_has_trees():
    demo = load_demo()
    assert demo and all(sentence.brackets and all(sentence.tags) for sentence in demo)


def test_the_protocol():
    text = "``/`` Go/VB $/$ ./. ''/''\nGo/VB ./.\na/DT ,/, b/NN\na/DT ?/. b/NN\na/DT (/( b/NN"
    assert [s.words for s in selection.report_protocol(read(text))] == [("Go", "$")]


def test_the_sample_has_the_published_sizes(sample):
    parts = selection.split(load_nltk_corpus("treebank"))
    assert [len(part) for part in parts] == [2936, 978]
    assert [len(selection.report_protocol(part)) for part in parts] == [946, 320]
    conll = load_nltk_corpus("conll2000")
    assert (len(conll), sum(map(len, conll))) == (10_948, 211_727 + 47_377)


def test_the_samples_other_layouts(sample, tmp_path):
    with zipfile.ZipFile(sample / "treebank.zip") as archive:
        # In some other files the two layouts differ in their tokens.
        names = [name for name in archive.namelist() if re.search("wsj_000[12456]", name)]
        archive.extractall(tmp_path, names)
    folder = tmp_path / "treebank"
    trees, tagged = (list(read_sentences([folder / name])) for name in ("combined", "tagged"))
    assert list(map(len, tagged)) == list(map(len, trees))
    with pytest.raises(CagcError, match="wsj_0001.prd:.*trees without tags"):
        list(read_sentences([folder / "parsed"]))
    with pytest.raises(CagcError, match="format='text'"):
        list(read_sentences([folder / "raw"]))

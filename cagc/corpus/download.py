"""Downloading one of NLTK's corpora, whole or not at all, without waiting long for a network."""

import os
import queue
import tempfile
import threading
from pathlib import Path
from typing import Any

# NLTK reports progress for each 32 kB, so a slow download that is alive is not given up.
SECONDS_TO_ANSWER = 6.0
SECONDS_TO_PROGRESS = 20.0


class DownloadFailed(Exception):
    """A download failed. The message is a clause that gives the reason."""


def download(name: str) -> Path:
    """Fetch a corpus's zip, and give the data folder that now holds it.

    NLTK works in a folder of its own, since an interruption leaves its lock and half its files.
    """
    from nltk import downloader

    folder = Path("nltk_data")
    try:
        client = downloader.Downloader()
        folder = Path(client.download_dir)
        (folder / "corpora").mkdir(0o755, parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(".part", ".", folder, ignore_cleanup_errors=True) as own:
            _fetch(client, name, own)
            archive = Path(own, "corpora", f"{name}.zip")
            if archive.exists():
                archive.chmod(0o644)
                os.replace(archive, folder / "corpora" / archive.name)
    except (OSError, ValueError):
        raise DownloadFailed(f"it cannot be saved in {folder}") from None
    return folder


def _fetch(client: Any, name: str, folder: str) -> None:
    """Run NLTK's download in a thread, and raise DownloadFailed if it fails or stalls."""
    from nltk import downloader

    events: queue.SimpleQueue[object] = queue.SimpleQueue()
    done = object()

    def fetch() -> None:
        try:
            for message in client.incr_download(name, folder):
                if isinstance(message, downloader.StartUnzipMessage):  # the zip is read as it is
                    break
                events.put(message)
            events.put(done)
        except Exception as error:  # whatever goes wrong in NLTK, the corpus cannot be had
            events.put(error)

    # A name look-up cannot be given a timeout, so the thread is left behind if it hangs.
    threading.Thread(target=fetch, daemon=True).start()
    patience, reason = SECONDS_TO_ANSWER, "NLTK's server could not be reached"
    while True:
        try:
            event = events.get(timeout=patience)
        except queue.Empty:
            raise DownloadFailed(reason) from None
        if event is done:
            return
        if isinstance(event, Exception | downloader.ErrorMessage):
            raise DownloadFailed(reason)
        patience, reason = SECONDS_TO_PROGRESS, "its download broke off"

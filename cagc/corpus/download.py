"""Downloading one of NLTK's packages without waiting long for a network that is not there."""

import queue
import threading
from pathlib import Path

# NLTK reports progress for each 32 kB, so a slow download that is alive is not given up.
SECONDS_TO_ANSWER = 6.0
SECONDS_TO_PROGRESS = 20.0


class DownloadFailed(Exception):
    """The reason, as a clause."""


def download(name: str) -> Path:
    """Fetch a package, and give the data folder that now holds it."""
    from nltk import downloader

    events: queue.SimpleQueue[object] = queue.SimpleQueue()

    def fetch() -> None:
        try:
            client = downloader.Downloader()
            for message in client.incr_download(name, client.download_dir):
                events.put(message)
            events.put(Path(client.download_dir))
        except Exception as error:  # whatever goes wrong in NLTK, the corpus cannot be had
            events.put(error)

    # A name look-up cannot be given a timeout, so the thread is left behind if it hangs.
    threading.Thread(target=fetch, daemon=True).start()
    patience = SECONDS_TO_ANSWER
    while True:
        try:
            event = events.get(timeout=patience)
        except queue.Empty:
            raise DownloadFailed(f"no answer in {patience:g} seconds") from None
        if isinstance(event, Path):
            return event
        if isinstance(event, Exception | downloader.ErrorMessage):
            raise DownloadFailed(" ".join(str(getattr(event, "message", event)).split()))
        patience = SECONDS_TO_PROGRESS

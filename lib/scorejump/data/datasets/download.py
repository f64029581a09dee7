"""Download a data set into the user's cache. Nothing else in scorejump uses the network."""

import hashlib
import math
import sys
import time
from pathlib import Path

import requests
from tqdm import tqdm
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

from scorejump.data.datasets import store
from scorejump.data.datasets.registry import DataSet, RemoteFile
from scorejump.errors import InputError
from scorejump.execution import CACHE, write_atomically

_TIMEOUT_SECONDS = 30
_BUSY = (429, 502, 503, 504)
_PAUSES = (2, 4, 8, 16, 32)  # seconds before each new try, where the server names no time
_LONGEST_PAUSE = 300


class RateLimitError(InputError):
    """The server wants no more requests for now, for this data set or another."""


def fetch(data_set: DataSet) -> Path:
    """Download the files that are absent, or corrupt in the cache. Return the set's folder."""
    folder = store.cache_folder() / data_set.name
    wanted = []
    for file in data_set.files:
        path = store.locate(data_set, file)
        if path and store.is_intact(path, file):
            continue
        # The mirror is the user's own, and its copy would hide a fresh one in the cache.
        if path and path.parent != folder:
            raise store.corrupt_file_error(data_set, path)
        wanted.append(file)
    if not wanted:
        return path.parent if path else folder

    # A bar for each of hundreds of files would fill the screen.
    many = len(wanted) > 2
    with requests.Session() as session:
        for file in tqdm(wanted, desc=data_set.name, unit="file", disable=not many):
            _download(session, data_set, file, folder, progress=not many)
    return folder


def _download(
    session: requests.Session, data_set: DataSet, file: RemoteFile, folder: Path, *, progress: bool
) -> None:
    failed = f"Could not fetch {file.name} of {data_set.name}:"
    by_hand = f"If you have the file, put it in {folder}."
    again = f"Finished files are kept, so run again: {data_set.fetch_command}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _patient_request(session, file.address) as response:
            answer = f"{failed} the server answered {response.status_code} for {file.address}."
            if response.status_code in _BUSY:
                minutes = math.ceil(_asked_pause(response) / 60)
                wait = f"Wait {minutes} minutes." if minutes > 1 else "Wait a few minutes."
                kind = RateLimitError if response.status_code == 429 else InputError
                raise kind(f"{answer} It is busy, or limits requests. {wait} {again}")
            if not response.ok:
                raise InputError(f"{answer} {by_hand}")
            content = _content(response, progress=progress)
        if hashlib.sha256(content).hexdigest() != file.sha256:
            raise InputError(
                f"{failed} what {file.address} sent does not have the recorded SHA-256, "
                f"and was discarded. {by_hand}"
            )
        write_atomically(folder / file.name, content)
    except requests.RequestException:
        raise InputError(
            f"{failed} the connection to {file.address} failed or broke off. {again}"
        ) from None
    except OSError as error:
        raise InputError(
            f"{failed} cannot write to {folder}: {error.strerror or error}. "
            f"Set {CACHE} to another folder."
        ) from None


def _patient_request(session: requests.Session, address: str) -> requests.Response:
    """The server's last answer. While it is busy, it is asked again when it says, or ever later."""
    for pause in (*_PAUSES, math.inf):
        response = session.get(address, stream=True, timeout=_TIMEOUT_SECONDS)
        pause = max(pause, _asked_pause(response))
        if response.status_code not in _BUSY or pause > _LONGEST_PAUSE:
            break
        response.close()
        note = f"The server answered {response.status_code}. Trying again in {pause:.0f} seconds."
        tqdm.write(note, file=sys.stderr)
        time.sleep(pause)
    return response


def _asked_pause(response: requests.Response) -> float:
    """The seconds that `Retry-After` asks for, as a number or as a date."""
    try:
        return Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    except (InvalidHeader, ValueError):
        return 0


def _content(response: requests.Response, *, progress: bool) -> bytes:
    length = response.headers.get("Content-Length", "")
    # The length of a compressed answer is not that of the file.
    known = length.isdecimal() and "Content-Encoding" not in response.headers
    total, chunks = int(length) if known else None, []
    with tqdm(total=total, unit="B", unit_scale=True, disable=not progress) as bar:
        for chunk in response.iter_content(2**16):
            chunks.append(chunk)
            bar.update(len(chunk))
    return b"".join(chunks)

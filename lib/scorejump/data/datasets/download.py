"""Download a data set into the user's cache. Nothing else in scorejump uses the network."""

from pathlib import Path

import pooch
import requests
from tqdm import tqdm

from scorejump.data.datasets import store
from scorejump.data.datasets.registry import DataSet, RemoteFile
from scorejump.errors import InputError

_TIMEOUT_SECONDS = 30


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
    for file in tqdm(wanted, desc=data_set.name, unit="file", disable=not many):
        _download(data_set, file, folder, progress=not many)
    return folder


def _download(data_set: DataSet, file: RemoteFile, folder: Path, *, progress: bool) -> None:
    downloader = pooch.HTTPDownloader(progressbar=progress, timeout=_TIMEOUT_SECONDS)
    pooch.get_logger().setLevel("WARNING")
    by_hand = f"If you have the file, put it in {folder}."
    try:
        pooch.retrieve(file.address, file.sha256, file.name, folder, downloader=downloader)
    except requests.HTTPError as error:
        code = getattr(error.response, "status_code", "an error")
        problem = f"the server answered {code} for {file.address}. {by_hand}"
    except requests.RequestException:
        problem = (
            f"the connection to {file.address} failed or broke off. "
            f"Finished files are kept, so run again: {data_set.fetch_command}"
        )
    except ValueError:
        problem = (
            f"what {file.address} sent does not have the recorded SHA-256, "
            f"and was discarded. {by_hand}"
        )
    except OSError as error:
        problem = f"cannot write to {folder}: {error.strerror or error}."
    else:
        return
    raise InputError(f"Could not fetch {file.name} of {data_set.name}: {problem}")

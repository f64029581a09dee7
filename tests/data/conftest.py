import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from types import SimpleNamespace

import pytest

from scorejump.data.datasets import registry, store

SHARED = Path(__file__).resolve().parents[3] / "shared"


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """An empty cache folder in place of the user's, and no mirror."""
    folder = tmp_path / "cache"
    monkeypatch.setattr(store, "cache_folder", lambda: folder)
    monkeypatch.delenv(store.MIRROR_VARIABLE, raising=False)
    return folder


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="prices.csv"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file


@pytest.fixture
def shared(monkeypatch):
    if not (SHARED / "data").is_dir():
        pytest.skip("the vendors' files are not in ../shared")
    monkeypatch.setenv(store.MIRROR_VARIABLE, str(SHARED / "data"))
    return SHARED


@pytest.fixture
def server(write, monkeypatch):
    """A server on loopback, and a registry whose only addresses are on it."""
    content = b"Date,Adj Close\n2024-01-02,100\n2024-01-03,101\n2024-01-04,99\n"
    state = SimpleNamespace(content=content, faults={}, requests=[], refusals=[])

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            name = self.path.lstrip("/")
            state.requests.append(name)
            if state.refusals:
                status, retry_after = state.refusals.pop(0)
                self.send_response(status)
                if retry_after:
                    self.send_header("Retry-After", retry_after)
                self.end_headers()
                return
            fault = state.faults.get(name)
            body = content.replace(b"101", b"102") if fault == "altered" else content
            self.send_response(404 if fault == "missing" else 200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[:20] if fault == "broken" else body)

        def log_message(self, *arguments):
            pass

    httpd = HTTPServer(("127.0.0.1", 0), Handler)
    digest = hashlib.sha256(content).hexdigest()
    entries = [
        f'[{name}]\ncontent = "Test closes"\nmegabytes = 0.1\n[[{name}.source]]\n'
        f'address = "http://127.0.0.1:{httpd.server_port}/{{file}}"\nterms = "for tests only"\n'
        f"[{name}.source.sha256]\n" + "".join(f'"{file}" = "{digest}"\n' for file in files)
        for name, files in {"stocks": ["GS.csv", "GOOGL.csv"], "vix": ["vix.csv"]}.items()
    ]
    monkeypatch.setattr(registry, "REGISTRY_FILE", write("".join(entries), "registry.toml"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    threading.Thread(target=httpd.serve_forever, args=(0.01,), daemon=True).start()
    yield state
    httpd.shutdown()
    httpd.server_close()

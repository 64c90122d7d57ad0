"""Makes one HTTP request, with the standard library alone. A value of None is not sent."""

import json
import mimetypes
import os
import urllib.error
import urllib.request
import uuid
from base64 import b64encode
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

TIMEOUT_SECONDS = 120
SHOWN_BYTES = 2000

Named = dict[str, Any] | None


class Refused(Exception):
    """The API answered with an error."""


class Unreachable(Exception):
    """The API did not answer."""


@dataclass
class Deep:
    """An object that is sent as key[field]=value."""

    fields: Named


def secret(name: str) -> str | None:
    return os.environ.get(name) or None


def bearer(name: str) -> str | None:
    return secret(name) and f"Bearer {secret(name)}"


def basic(user: str, password: str) -> str | None:
    pair = f"{secret(user)}:{secret(password) or ''}"
    return secret(user) and f"Basic {b64encode(pair.encode()).decode()}"


def as_json(value: Any) -> str | None:
    return None if value is None else json.dumps(value, allow_nan=False)


def joined(value: Any, separator: str = ",") -> str | None:
    if value is None:
        return None
    items = [part for pair in value.items() for part in pair] if isinstance(value, dict) else value
    texts = [_text(item) for item in (items if isinstance(items, list) else [items])]
    if len(texts) > 1 or isinstance(value, list):
        for text in texts:
            if separator in text:
                raise ValueError(f"The API would split {text!r} at {separator!r}, and read two items.")
    return separator.join(texts)


def assigned(value: Any) -> str | None:
    """An object in a path or header, as a=1,b=2."""
    return joined(
        [f"{key}={_text(item)}" for key, item in value.items()] if isinstance(value, dict) else value
    )


def some(name: str, value: Any) -> Any:
    if value in ([], {}):
        raise ValueError(
            f"{name} cannot be empty: nothing would be sent, and the API would take its default."
        )
    return value


def call(
    method: str,
    url: str,
    *,
    path: Named = None,
    query: Named = None,
    headers: Named = None,
    cookies: Named = None,
    fields: Named = None,
    form: Named = None,
    body: Any = None,
    upload: Path | str | None = None,
    media_type: str = "application/json",
    reply: str = "json",
) -> Any:
    """Sends JSON (`fields` or `body`), a `form` or an `upload`. `reply` is json, text, file or status."""
    for name, value in _given(path).items():
        text = joined(value) or ""
        if text in ("", ".", ".."):
            raise ValueError(f"{name} cannot be {text!r}: the request would go to another endpoint.")
        url = url.replace(f"{{{name}}}", quote(text, safe=","))
    url = quote(url, safe="%/:,;=@+!$&'()*[]")
    sent = {name: joined(value) or "" for name, value in _given(headers).items()}
    if _given(cookies):
        sent["Cookie"] = "; ".join(f"{name}={quote(_text(value), '=+/:')}" for name, value in _pairs(cookies))
    data, content_type = _encode(_given(fields) if fields is not None else body, form, upload, media_type)
    if data is not None:
        sent["Content-Type"] = content_type
    sent |= {"Accept": "application/json" if reply == "json" else "*/*", "User-Agent": "toolcrib"}
    search = urlencode([(name, _text(value)) for name, value in _pairs(query)], quote_via=quote)
    request = urllib.request.Request(f"{url}?{search}" if search else url, data, sent, method=method)
    # Messages leave out the query, which may hold a key.
    try:
        with urllib.request.build_opener(_SameServer).open(request, timeout=TIMEOUT_SECONDS) as response:
            return _read(response, reply)
    except urllib.error.HTTPError as error:
        said = error.read(SHOWN_BYTES).decode(errors="replace").strip()
        moved = error.headers.get("Location", "").partition("?")[0]
        detail = f"It has moved to {moved}." if moved else said
        raise Refused(f"{method} {url} answered {error.code} {error.reason}. {detail}".strip()) from None
    except OSError as error:
        raise Unreachable(f"{url} does not answer: {getattr(error, 'reason', error)}.") from None


class _SameServer(urllib.request.HTTPRedirectHandler):
    """Elsewhere a redirect would hand over the credentials, and after a POST it would drop the body."""

    def redirect_request(self, req: urllib.request.Request, *args: Any, **more: Any) -> Any:
        stays = urlsplit(args[-1])[:2] == urlsplit(req.full_url)[:2]
        return super().redirect_request(req, *args, **more) if stays and req.get_method() == "GET" else None


def _given(values: Named) -> dict[str, Any]:
    return {name: value for name, value in (values or {}).items() if value is not None}


def _text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value)


def _pairs(values: Named, spread: bool = True) -> list[tuple[str, Any]]:
    pairs: list[tuple[str, Any]] = []
    for name, value in _given(values).items():
        if isinstance(value, Deep):
            for key, item in _given(value.fields).items():
                pairs += _pairs({f"{name}[{key}]": Deep(item) if isinstance(item, dict) else item})
        elif isinstance(value, dict) and spread:
            if any(isinstance(item, dict) for item in value.values()):
                raise ValueError(f"{name} holds an object in an object, which a query or form cannot carry.")
            pairs += _pairs(value)
        else:
            pairs += [(name, item) for item in (value if isinstance(value, list) else [value])]
    return pairs


def _encode(value: Any, form: Named, upload: Path | str | None, media_type: str) -> tuple[bytes | None, str]:
    if upload is not None:
        return upload.read_bytes() if isinstance(upload, Path) else upload.encode(), media_type
    if form is None:
        return None if value is None else json.dumps(value, allow_nan=False).encode(), media_type
    if not media_type.startswith("multipart/"):
        return urlencode([(name, _text(item)) for name, item in _pairs(form)]).encode(), media_type
    boundary = uuid.uuid4().hex
    parts = []
    for name, item in _pairs(form, spread=False):
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="{quote(name, "[] ")}"'
        if isinstance(item, Path):
            kind = mimetypes.guess_type(item.name)[0] or "application/octet-stream"
            head += f'; filename="{quote(item.name)}"\r\nContent-Type: {kind}'
        content = item.read_bytes() if isinstance(item, Path) else _text(item).encode()
        parts.append(f"{head}\r\n\r\n".encode() + content + b"\r\n")
    return b"".join(parts) + f"--{boundary}--\r\n".encode(), f"multipart/form-data; boundary={boundary}"


def _read(response: Any, reply: str) -> Any:
    content: bytes = response.read()
    kind = response.headers.get_content_type()
    if reply == "file":
        file = Path("out/files/result" + (mimetypes.guess_extension(kind) or ".bin"))
        file.write_bytes(content)
        return {"result": file}
    if reply == "text":
        return {"result": content.decode(response.headers.get_content_charset() or "utf-8")}
    if reply == "status" or not content:
        return {"status": response.status}
    try:
        value = json.loads(content)
    except ValueError:
        raise ValueError(f"The reply is {kind}, and not JSON: {content[:200]!r}") from None
    return value if isinstance(value, dict) else {"result": value}

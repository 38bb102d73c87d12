"""Decode a text file that does not say how it was written."""

import codecs
import contextlib


def decode(data: bytes) -> str:
    """With "\\n" for every line ending. A wrong guess spoils only what is not ASCII."""
    encoding = "latin-1"
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    data, text = data.removeprefix(codecs.BOM_UTF8), None
    for likelier in ("utf-8", "cp932") if encoding == "latin-1" else ():
        with contextlib.suppress(UnicodeDecodeError):
            text = text or data.decode(likelier)
    text = text or data.decode(encoding, errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")

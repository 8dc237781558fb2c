"""The text of a file that does not say how it is encoded."""

import codecs
import re
from itertools import islice

from ...errors import InputError, Problem
from ...text import _
from ..dialogue import Dialogue

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = {
    "cp1250": "Windows-1250",
    "iso8859_2": "ISO-8859-2",
    "cp852": "CP852",
    "mac_latin2": "Mac Central European",
    "cp1252": "Windows-1252",
}
_POLISH = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ"
_USUAL = _POLISH + "„”“’–—°³·€\u00a0äöüßéåÅ£"
# £ and m³, which in Windows-1250 would be a lone Ł and a word “mł”.
_WESTERN = re.compile(rb"\xa3(?![A-Za-z.\x80-\xff])|\bm\xb3(?![aeiouy\x80-\xff])")


def decode(name: str, content: bytes, dialogue: Dialogue) -> str:
    encoding = marked_encoding(content)
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        partly = content.decode("utf-8", "ignore")
        if encoding or any(letter in partly for letter in _POLISH):
            cause = _("the text is damaged or mixes encodings; save the file again as CSV UTF-8")
            line = content.count(b"\n", 0, error.start) + 1
            raise InputError(Problem(cause, name, line)) from None
    return content.decode(_code_page(name, content, dialogue), "replace")


def marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(name: str, content: bytes, dialogue: Dialogue) -> str:
    """The one that makes the most usual letters of the bytes beyond ASCII."""
    high = content.translate(None, bytes(range(128)))[:100_000]
    readings = {page: high.decode(page, "replace") for page in _CODE_PAGES}
    scores = {page: sum(map(text.count, _USUAL)) for page, text in readings.items()}
    scores["cp1252"] += len(_WESTERN.findall(content[:100_000]))
    best = max(scores, key=scores.__getitem__)
    if scores[best] > len(high) / 2:
        note = _("the text was read as {encoding}").format(encoding=_CODE_PAGES[best])
        dialogue.note(name, note)
        return best
    words = (word[:40] for word in re.split(rb"[;,\t\n]", content) if not word.isascii())
    word = max(islice(words, 200), key=lambda w: len({w.decode(p, "replace") for p in _CODE_PAGES}))
    return dialogue.ask(
        f"encoding:{name}",
        name,
        _("The file does not say how its letters are encoded. Which spelling is right?"),
        {
            page: f"{word.decode(page, 'replace').strip()} ({label})"
            for page, label in _CODE_PAGES.items()
        },
        _("Save the file as CSV UTF-8."),
    )

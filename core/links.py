"""Links to a view: the page, the case's id, and the what-ifs in the query."""

from collections.abc import Mapping
from urllib.parse import quote, urlencode

# Longer links are cut by some e-mail programs, and refused by proxies from about 8000.
LONGEST_LINK = 2000


def link_to(base_url: str, page: str, address: Mapping[str, str]) -> str:
    query = urlencode(address, quote_via=quote)
    # A final full stop or dash would be taken for the end of the sender's sentence.
    if query.endswith((".", "-", "_", "~")):
        query = f"{query[:-1]}%{ord(query[-1]):02X}"
    return f"{base_url.rstrip('/')}/{page}?{query}".removesuffix("?")

"""Brings data/locale/pl.po into line with the messages in the source: `make catalogue`."""

from babel.messages import Catalog, extract, pofile

from tests.support import ROOT

POLISH = ROOT / "data" / "locale" / "pl.po"
HEADER = "# Haulplan in Polish. The translation is model-made."


def source_files():
    return [
        ROOT / "app.py",
        *sorted((ROOT / "core").rglob("*.py")),
        *sorted((ROOT / "pages").rglob("*.py")),
    ]


def source_messages():
    """Each a text, or a (singular, plural) pair."""
    keywords = {"_": None, "N_": None, "ngettext": (1, 2)}
    found = (extract.extract_from_file("python", path, keywords) for path in source_files())
    return list(dict.fromkeys(entry[1] for entries in found for entry in entries))


def read_polish():
    with POLISH.open("rb") as source:
        return pofile.read_po(source)


def main():
    old = read_polish()
    new = Catalog(
        "pl",
        header_comment=HEADER,
        project="Haulplan",
        version="",
        last_translator="model-made",
        language_team="pl",
        msgid_bugs_address=" ",
        revision_date=old.creation_date,
        fuzzy=False,
        creation_date=old.creation_date,
    )
    for message in source_messages():
        known = old.get(message)
        new.add(message, known.string if known else None).flags.clear()
    with POLISH.open("wb") as target:
        pofile.write_po(target, new, width=100, no_location=True)


if __name__ == "__main__":
    main()

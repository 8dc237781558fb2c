"""Reading the next file of a layout by the mapping of an earlier one."""

import json
from dataclasses import replace
from random import Random

import pytest

from core.files import Mapping, read_upload
from core.files.open.sheet import box_named
from core.files.read.mapping import mapping_from
from core.files.read.marking import with_mark
from tests.files.layouts import Problem, random_layout, random_problem, word
from tests.files.sheets import DEMAND, PLANTS, SOURCES, SUPPLY, csvs, demand, lanes, noted, supply
from tests.files.test_mappings import book, figures, marked, saved, true_marks

MEMBERS = (
    "Feed wheat\n\nMember;Account no.;Tonnes in store;{plants};Comments\n{rows}\nTotal;;99\n\n"
    "Tonnes sold;;;{sold}"
)
MARKS = "A!C4:C5 sources.supply", "A!D8:E8 plants.demand", "A!D4:E5 lanes.cost"
OCTOBER = MEMBERS.format(
    plants="York;Bath", rows="Ash;4011;60;4;6;ring ahead\nElm;4019;39;5;3", sold="30;69"
)
NOVEMBER = MEMBERS.format(
    plants="Hull;York;Bath",
    rows="Yew;4005;9;1;2;3;slow loader\nAsh;4011;60;7;4;6\nElm;4019;30;8;5;3",
    sold="10;20;69",
)


def recalled(files, mapping):
    assert read_upload(files).is_like(mapping)
    return read_upload(files, mapping).case


def grown(seed):
    """A problem, and one with new places before its own and after them."""
    random = Random(seed)
    first = random_problem(random)
    supply, demand = (
        {word(random): 5 * random.randint(9, 99)} | own | {word(random): 35}
        for own in (first.supply, first.demand)
    )
    costs = {(s, p): random.randint(4, 70) for s in supply for p in demand}
    return first, Problem(supply, demand, costs)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_the_next_file_of_a_layout_with_more_places_is_read_without_questions(seed):
    first, later = grown(seed)
    old, new = (book(**random_layout(Random(-1 - seed), one, seed % 2)) for one in (first, later))
    reading = read_upload(old)
    again = read_upload(new, saved(reading))
    assert again.case, (again.error, again.open_questions)
    if supply(reading.draft) == first.supply:
        assert figures(again.case) == (later.supply, later.demand, later.costs)
    else:
        assert (demand(again.case), supply(again.case)) == (later.supply, later.demand)


@pytest.mark.parametrize("seed", [*range(40), 149, 165, 173, 245, 307, 330])
@pytest.mark.slow
def test_marks_carry_over_to_the_same_file_and_to_the_next(seed):
    problems = grown(seed)
    files = [book(**random_layout(Random(-1 - seed), one, True)) for one in problems]
    mapping = saved(marked(files[0], *true_marks(files[0], with_names=seed % 2)))
    for own, problem in zip(files, problems, strict=True):
        case = read_upload(own, mapping).case
        assert figures(case) == (problem.supply, problem.demand, problem.costs)


def test_marked_ranges_end_before_a_column_of_remarks_and_follow_a_far_label():
    first = marked(book(A=OCTOBER), *MARKS)
    assert figures(recalled(book(A=OCTOBER), saved(first))) == figures(first.case)
    case = recalled(book(A=NOVEMBER), saved(first))
    assert supply(case) == {"Yew": 9, "Ash": 60, "Elm": 30}
    assert demand(case) == {"Hull": 10, "York": 20, "Bath": 69}
    assert [lanes(case)["Ash", plant] for plant in demand(case)] == [7, 4, 6]


def test_another_layout_on_a_sheet_of_the_same_name_is_not_taken_for_it():
    mapping = saved(marked(book(A=OCTOBER), *MARKS))
    assert not read_upload(book(A=OCTOBER.replace("Tonnes sold", "Last year"))).is_like(mapping)


def test_a_mapping_whose_landmarks_do_not_say_which_are_names_still_fits():
    content = json.loads(saved(read_upload(book(A=SOURCES, B=PLANTS))).to_json())
    for part in content["parts"]:
        part["landmarks"] = [landmark[:6] for landmark in part["landmarks"]]
    later = book(A=f"{SOURCES}\nDelta;7", B=PLANTS)
    assert supply(recalled(later, mapping_from(json.dumps(content)))) == SUPPLY | {"Delta": 7}


def test_a_mapping_follows_moved_columns_and_a_new_years_titles():
    old = book(**{"Zakup 2026": "Plan 2026\nKto;Ile;Stare\nAlfa;1;9\nBeta;2;9", "B": PLANTS})
    reading = read_upload(old, Mapping(answers={"column:zakup:supply": "1"}))
    mapping = saved(reading)
    new = {
        "Zakup 2027": "Plan 2027\nwersja 2\nKto;Stare;Ile\nAlfa;9;120\nBeta;9;1500,5\nGamma;9;80"
    }
    assert supply(read_upload(book(**new, B=PLANTS), mapping).case) == SUPPLY


def test_a_mapping_that_does_not_fit_names_what_is_missing():
    mapping = saved(read_upload(book(A=SOURCES, B=PLANTS)))
    other = book(A=SOURCES.replace("podaż", "cena"), B=PLANTS)
    assert "A: the mapping does not fit, as the heading “podaż”" in str(
        read_upload(other, mapping).error
    )
    assert not read_upload(other).is_like(mapping)


@pytest.mark.parametrize(
    "names", [("Week 41", "Week 42"), ("Plan II kw", "Plan III kw"), ("wc 3 March", "wc 7 April")]
)
def test_a_sheet_may_be_named_for_its_week_or_its_quarter(names):
    old, new = (book(**{name: rows}) for name, rows in zip(names, (OCTOBER, NOVEMBER), strict=True))
    mapping = saved(marked(old, *(mark.replace("A!", f"{names[0]}!") for mark in MARKS)))
    assert demand(recalled(new, mapping)) == {"Hull": 10, "York": 20, "Bath": 69}


def test_the_next_file_is_doubted_neither_more_nor_less_than_the_first():
    sources = "Lp.;Dostawca;Zbiór 2025 (t);Zbiór 2026 (t);Cena loco plac [zł/t]\n"
    sources += "1;Alfa;90;120;41\n2;Beta;70;80;38"
    first = read_upload(book(A=sources, B=PLANTS))
    answers = Mapping(answers={one.key: one.proposal for one in first.open_questions})
    first = read_upload(book(A=sources, B=PLANTS), answers)
    later = read_upload(book(A=f"{sources}\n3;Gamma;5;6;40", B=PLANTS), first.confirmed(answers))
    assert later.context.dialogue.warnings == first.context.dialogue.warnings != []


def test_a_mark_over_a_guess_that_asked_nothing_is_taught_and_a_bare_guess_is_not():
    files = book(A="nazwa;podaż;uusi\nAlfa;1;5\nBeta;2;6", B=PLANTS)
    guess = read_upload(files)
    assert not guess.open_questions and not guess.confirmed(Mapping()).is_taught
    given = with_mark(Mapping(), guess.context.grids["A"], box_named("C2:C3"), "sources", "supply")
    kept = read_upload(files, given).confirmed(given)
    assert kept.is_taught and not kept.is_guessed


def test_answers_follow_a_file_that_is_named_anew_each_time():
    text = "zł/t;York;Bath;Supply\nAsh;4;n/a;60\nElm;5;3;{}\nDemand;30;70"
    first = read_upload(csvs(run_0115=text.format(40)))
    mapping = first.confirmed(Mapping())
    assert first.open_questions
    for name in ("run_0215", "final"):
        later = read_upload(csvs(**{name: text.format(90)}), mapping)
        assert supply(later.case) == {"Ash": 60, "Elm": 90}
        mapping = later.confirmed(mapping)


def test_a_heading_of_two_years_is_found_a_season_later():
    sources = "Dostawca;Podaż {}\nAlfa;120\nBeta;80"
    mapping = saved(read_upload(book(A=sources.format("2025/26"), B=PLANTS)))
    assert supply(recalled(book(A=sources.format("2026/27"), B=PLANTS), mapping))["Beta"] == 80


def test_headings_move_on_by_a_week_or_a_month_and_messages_quote_the_new_ones():
    def weekly(week, month):
        head = f"Dostawca;Wk {week - 1} sold;Wk {week} supply;{month} bonus"
        return book(**{f"Wk{week}": f"{head}\nAlfa;7;{week};3\nBeta;8;80;5", "B": PLANTS})

    mapping = saved(read_upload(weekly(18, "April")))
    case = recalled(weekly(19, "May"), mapping)
    assert supply(case) == {"Alfa": 19, "Beta": 80}
    assert noted(case, "May bonus") and not noted(case, "April")


def test_a_figure_that_stands_once_beside_many_lanes_is_found_for_every_place():
    def lanes_of(plants):
        rows = [
            f"{source * (not at)};{limit * (not at)};P{at};{at + 3}"
            for source, limit in (("Alfa", "50"), ("Beta", "70"))
            for at in range(plants)
        ]
        needs = [f"P{at};10" for at in range(plants)]
        return book(
            A="\n".join(["Baza;Ile;Stacja;zł/t", *rows]), B="\n".join(["Kto;Popyt", *needs])
        )

    marks = "A!A2:A13 sources.name", "A!B2:B13 sources.supply", "B!B2:B7 plants.demand"
    mapping = saved(marked(lanes_of(6), *marks, "A!D2:D13 lanes.cost"))
    for count in (6, 7):
        case = recalled(lanes_of(count), mapping)
        assert supply(case) == {"Alfa": 50, "Beta": 70} and len(lanes(case)) == 2 * count


def test_sheets_with_the_same_headings_are_told_apart_by_what_stays_of_their_names():
    def weekly(week):
        sheets = {f"Produkcja T{week}": f"Kto;Ile\nAlfa;{week}\nBeta;5"}
        return book(**sheets, **{f"Zamówienia T{week}": "Kto;Ile\nHuta;7\nMłyn;9"})

    marks = "Produkcja T20!B2:B3 sources.supply", "Zamówienia T20!B2:B3 plants.demand"
    assert supply(recalled(weekly(21), saved(marked(weekly(20), *marks))))["Alfa"] == 21


def test_the_choice_between_two_tables_follows_its_sheet_and_quotes_the_new_titles():
    def monthly(month, before, price):
        table = "Haulage zł/t - {}\nSite;Huta;Młyn\nAlfa;{};6\nBeta;5;3\nGamma;7;8"
        tables = table.format(month, price), table.format(f"{before} (for comparison)", 1)
        return book(**{month: "\n\n".join(tables)}, S=SOURCES, P=PLANTS)

    (question,) = read_upload(monthly("June", "May", 4)).open_questions
    given = Mapping(answers={question.key: next(iter(question.options))})
    mapping = read_upload(monthly("June", "May", 4), given).confirmed(given)
    later = read_upload(monthly("July", "June", 9), mapping)
    assert lanes(later.case)["Alfa", "Huta"] == 9
    (question,) = (one for one in later.questions if one.kind == "which")
    assert question.label(question.answer).endswith("(Haulage zł/t - July)")


def cards(*sources, plants=("York", "Bath")):
    rates = "".join(f"\n{plant};{at + 3}" for at, plant in enumerate(plants))
    blocks = (f"{name} creamery;Output (t);{t}\nCustomer;Cost £/t{rates}" for name, t in sources)
    orders = "".join(f"\n{plant};20" for plant in plants)
    return book(A="\n\n".join(blocks), B=f"Customer;Ordered (t){orders}")


@pytest.mark.parametrize("is_guessed", [True, False])
def test_cards_are_found_again_and_a_new_one_is_read_or_warned_of(is_guessed):
    mapping = replace(saved(read_upload(cards(("Alfa", 30), ("Beta", 40)))), is_guessed=is_guessed)
    later = cards(("Alfa", 31), ("Gama", 7), ("Beta", 41), plants=("York", "Hull", "Bath"))
    reading = read_upload(later, mapping)
    assert sorted(supply(reading.case).values()) == [7] * is_guessed + [31, 41]
    assert len(lanes(reading.case)) == 6 + 3 * is_guessed
    assert bool(reading.context.dialogue.warnings) != is_guessed


def test_a_charge_does_not_stretch_over_the_rate_under_it():
    rates = "Parametr;Wartość;Jedn.\nZaładunek;12;zł/t\nStawka;0,21;zł/t/km"
    files = book(A=SOURCES, B=PLANTS, C="km;Huta;Młyn\nAlfa;10;20\nBeta;30;40", D=rates)
    tariff = recalled(files, saved(read_upload(files))).table("tariff")
    assert tariff[["base", "rate"]].to_numpy().tolist() == [[12, 0.21]]


def test_marked_sections_of_one_list_grow_each_by_its_own_rows():
    def export(sources, plants):
        rows = [f"PIT;{name};{t}" for name, t in sources.items()]
        rows += [f"JOB;{name};{t}" for name, t in plants.items()]
        return book(A="\n".join(["Record;Who;Value", *rows]))

    first = export({"Alfa": 50, "Beta": 60}, {"York": 30, "Bath": 70})
    mapping = saved(marked(first, "A!C2:C3 sources.supply", "A!C4:C5 plants.demand"))
    later = {"Alfa": 5, "Beta": 6, "Gama": 9}, {"Hull": 2, "York": 3, "Bath": 7}
    case = recalled(export(*later), mapping)
    assert (supply(case), demand(case)) == later


def test_a_new_column_headed_by_a_place_and_its_unit_is_read():
    def prices(*mills):
        rows = [["Farm", *(f"{mill} Mill $/ton" for mill in mills)]]
        rows += [[farm, *range(4, 4 + len(mills))] for farm in ("York", "Bath")]
        made = [["Supplier", "Supply"], *([f"{mill} Mill", 60] for mill in mills)]
        return book(A=made, B="Customer;Demand\nYork;30\nBath;70", C=rows)

    mapping = saved(read_upload(prices("Alfa", "Beta")))
    assert lanes(recalled(prices("Alfa", "Gama", "Beta"), mapping))["Gama Mill", "York"] == 5


def test_a_marked_column_that_is_mostly_blank_reaches_the_end_of_its_list():
    def limited(last):
        rows = f"Alfa;Huta;4;7\nAlfa;Młyn;6;9\nBeta;Huta;5\nBeta;Młyn;3;{last}"
        return book(A=SOURCES, B=PLANTS, C=f"Skąd;Dokąd;zł/t;Xx\n{rows}")

    marks = "A!B2:B4 sources.supply", "B!B2:B3 plants.demand", "C!C2:C5 lanes.cost"
    mapping = saved(marked(limited(""), *marks, "C!D2:D5 lanes.capacity"))
    assert lanes(recalled(limited(8), mapping), "capacity")["Beta", "Młyn"] == 8


def test_a_marked_column_with_one_ban_reads_the_next_files_bans_in_other_rows():
    def barred(at):
        pairs = ("Alfa;Huta", "Alfa;Młyn", "Beta;Huta", "Beta;Młyn")
        rows = (f"{pair};4;{'nie' * (row == at)}" for row, pair in enumerate(pairs))
        return book(A=SOURCES, B=PLANTS, C="\n".join(["Skąd;Dokąd;zł/t;Xx", *rows]))

    marks = "A!B2:B4 sources.supply", "B!B2:B3 plants.demand", "C!C2:C5 lanes.cost"
    mapping = saved(marked(barred(2), *marks, "C!D2:D5 lanes.allowed"))
    open_lanes = [*lanes(recalled(barred(0), mapping))]
    assert open_lanes == [("Alfa", "Młyn"), ("Beta", "Huta"), ("Beta", "Młyn")]


def test_marked_blocks_with_their_names_over_them_each_grow_by_a_row():
    def blocks(*growers):
        rates = "".join(f"\n{name};{at + 3}" for at, name in enumerate(growers))
        each = [f"{name}\nIntake;{t}\nGrower;£/t{rates}" for name, t in DEMAND.items()]
        return book(A=SOURCES, B="\n\n".join(each))

    marks = ["A!B2:B4 sources.supply", "B!A1 plants.name", "B!A7 plants.name"]
    marks += ["B!B2 plants.demand", "B!B8 plants.demand", "B!B4:B5 lanes.cost"]
    mapping = saved(marked(blocks("Alfa", "Beta"), *marks, "B!B10:B11 lanes.cost"))
    case = recalled(blocks("Alfa", "Beta", "Gamma"), mapping)
    assert demand(case) == DEMAND and lanes(case)["Gamma", "Młyn"] == 5

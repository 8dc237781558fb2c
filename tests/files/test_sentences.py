"""What a sheet says in words, or by a convention, and a plan would pass over."""

import pytest

from core import plan_transport
from tests.files.sheets import supply
from tests.files.test_limits_and_coins import COSTS, PLANTS, SOURCES, reading

KM = ";York;Bath\nAsh;40;60\nElm;50;30"


def told(prices, sources=SOURCES):
    return reading(A=sources, B=PLANTS, C=prices).context.dialogue


@pytest.mark.parametrize(
    ("note", "is_grave"),
    [
        ("Elm cannot deliver to Bath", True),
        ("Uwaga: z Elm do Bath nie wozimy", True),
        ("Max 20 t on Elm - Bath", True),
        ("Ash must be emptied", True),
        ("Elm quotes in euro", True),
        ("All rates plus 10% for fuel", False),
        ("Minimum 50 km do rozliczenia", False),
    ],
)
def test_a_rule_in_a_sentence_is_shown(note, is_grave):
    dialogue, shown = (
        told(f"{COSTS}\n\n{note}"),
        f"C: check the plan against this unread note: “{note}”",
    )
    assert dialogue.warnings == [shown] and dialogue.alarms == [shown] * is_grave


@pytest.mark.parametrize(
    "note",
    ["Prices do not include VAT", "Agreed with York on 3 May", "Find the minimum for 2 mills"],
)
def test_other_sentences_are_no_doubt(note):
    assert not told(f"{COSTS}\n\n{note}").warnings


@pytest.mark.parametrize(
    "sheet",
    [
        f"Round-trip distance (km)\n{KM}\n\nRate (£/t/km);0,1",
        f"km{KM}\n\nStawka (zł/t/km), liczona w obie strony;0,1",
    ],
)
def test_both_ways_beside_a_rate_for_each_km_is_a_doubt(sheet):
    assert any("both ways" in alarm for alarm in told(sheet).alarms)


def test_a_round_trip_is_no_doubt_where_lanes_have_prices():
    assert not told(f"Round-trip cost\n{COSTS}").warnings


def test_a_lone_zero_may_mean_no_lane():
    (alarm,) = told(COSTS.replace("4;6", "4;0")).alarms
    assert "free: Ash → Bath." in alarm


@pytest.mark.parametrize("title", ["Selling price £/t", "Netback £/t"])
def test_a_price_that_is_received_is_not_made_least_unasked(title):
    read = reading(A=SOURCES, B=PLANTS, C=COSTS.replace("£/t", title))
    assert read.draft is None and [q.kind for q in read.open_questions] == ["gain"]


@pytest.mark.parametrize(
    ("least", "cost"),
    [
        ("Minimum charge (£/t);5", 30 * 5 + 30 * 6 + 40 * 5),
        ("Minimalna odległość [km];50", 30 * 5 + 30 * 6 + 40 * 5),
        ("Minimum haul (miles);25", 30 * 4.02336 + 30 * 6 + 40 * 4.02336),
    ],
)
@pytest.mark.parametrize("rates", ["Rate (£/t/km);0,1", "Up to km;£/t/km\n55;0,1\n99;0,1\n"])
def test_a_hauliers_minimum_is_paid(least, cost, rates):
    read = reading(A=SOURCES, B=PLANTS, C=f"km{KM}\n\n{rates}\n{least}")
    assert plan_transport(read.accepted()).total_cost == pytest.approx(cost)
    assert not read.context.dialogue.warnings


def test_a_minimum_that_cannot_be_applied_is_a_doubt():
    (alarm,) = told(f"{COSTS}\n\nMinimum haul (km);50").alarms
    assert "is not applied" in alarm


def test_what_is_reserved_is_not_proposed_as_the_supply():
    sources = "Supplier;Stock (t);Reserved (t)\nAsh;70;10\nElm;50;10"
    assert supply(reading(A=sources, B=PLANTS, C=COSTS).accepted()) == {"Ash": 70, "Elm": 50}


@pytest.mark.parametrize(
    ("key", "is_shown"),
    [
        ("closed = no lorries here", False),
        ("closed = not for Elm", True),
        ("x = no lorries", True),
        ("Prices (closed = no lorries)", False),
    ],
)
def test_a_key_to_the_bans_that_were_read_is_no_doubt(key, is_shown):
    dialogue = told(f"£/t;York;Bath\nAsh;4;6\nElm;closed;3\n\n{key}")
    assert any(key in warning for warning in dialogue.warnings) == is_shown

"""What a what-if does to a campaign, in a few sentences."""

import math
from collections.abc import Iterator

from ...text import _, amount, listing, ngettext, rounded
from .aims import total_outlay
from .analysis import beet_moved
from .calendar_answer import moved_sentences
from .model import CampaignPlan

_MOST_NAMED = 3


def what_if_sentences(before: CampaignPlan, after: CampaignPlan) -> list[str]:
    """What changed and what it costs; nothing where the two plans do not differ."""
    events, effects = (
        list(_events(before, after)),
        [*_costs(before, after), *_takers(before, after), *moved_sentences(before, after)],
    )
    if events and not effects:
        effects = [_("That changes neither the sugar nor the lengths.")]
    return events + effects


def _events(before: CampaignPlan, after: CampaignPlan) -> Iterator[str]:
    old, new = (dict(zip(p.campaign.names, p.campaign.start, strict=True)) for p in (before, after))
    if closed := [name for name in old if name not in new]:
        yield _("Taken out: {names}.").format(names=listing(closed, _MOST_NAMED))
    if before.settings.day_zero not in (None, after.settings.day_zero):
        return
    shifts = {name: int(day - old[name]) for name, day in new.items() if day != old.get(name, day)}
    if len(shifts) > _MOST_NAMED:
        yield _("The start moves at {names}.").format(names=listing(shifts, _MOST_NAMED))
        return
    for name, days in shifts.items():
        late = ngettext("{name} starts {n} day late.", "{name} starts {n} days late.", abs(days))
        early = ngettext("{name} starts {n} day early.", "{name} starts {n} days early.", abs(days))
        yield (late if days > 0 else early).format(name=name, n=abs(days))


def _costs(before: CampaignPlan, after: CampaignPlan) -> Iterator[str]:
    sugar, currency = after.total_sugar - before.total_sugar, after.settings.currency
    if abs(sugar) > 1e-8 * after.campaign.beet:
        worth = after.worth(abs(sugar))
        if math.isnan(worth):
            lost = _("This what-if costs {sugar} of sugar; give a sugar price to see it in money.")
            won = _("This what-if gains {sugar} of sugar; give a sugar price to see it in money.")
        else:
            lost = _("This what-if costs {sugar} of sugar, worth {money}.")
            won = _("This what-if gains {sugar} of sugar, worth {money}.")
        yield (won if sugar > 0 else lost).format(
            sugar=rounded(abs(sugar), after.settings.unit), money=rounded(worth, currency)
        )
    if after.settings.objective == "target":
        yield from _outlay(before, after)
    elif after.regions is not None and not math.isnan(margin := after.margin - before.margin):
        falls = _("Counting haulage, the margin falls by {money}.")
        rises = _("Counting haulage, the margin rises by {money}.")
        if not math.isclose(after.margin, before.margin, rel_tol=1e-8):
            yield (rises if margin > 0 else falls).format(money=rounded(abs(margin), currency))
        if not math.isclose(after.campaign.beet, before.campaign.beet):
            yield _("The price of the beet is not counted.")


def _outlay(before: CampaignPlan, after: CampaignPlan) -> Iterator[str]:
    """A target holds the sugar still, so a what-if shows in what it takes to make it."""
    old, new = (
        total_outlay(p.campaign, p.days, p.haulage_bill, after.settings) for p in (before, after)
    )
    if abs(new - old) > 1e-8 * new:
        more = _("Beet, the factories' days and haulage cost {money} more.")
        less = _("Beet, the factories' days and haulage cost {money} less.")
        money = rounded(abs(new - old), after.settings.currency)
        yield (more if new > old else less).format(money=money)


def _takers(before: CampaignPlan, after: CampaignPlan) -> Iterator[str]:
    beet, unit = beet_moved(before, after)["beet"], after.settings.unit
    more = beet[beet > 0]
    if len(more):
        names = [f"{name} ({amount(extra, unit, 0, signed=True)})" for name, extra in more.items()]
        yield ngettext(
            "{n} factory slices {beet} more beet: {names}.",
            "{n} factories slice {beet} more beet: {names}.",
            len(more),
        ).format(n=len(more), beet=rounded(more.sum(), unit), names=listing(names, _MOST_NAMED))
        if (less := -beet[beet < 0].sum()) > 0 and list(before.campaign.names) == list(
            after.campaign.names
        ):
            names = list(beet.index[beet < 0])
            message = _("{beet} less is sliced at {names}.")
            yield message.format(beet=rounded(less, unit), names=listing(names, _MOST_NAMED))

"""Which place each address of a case means, judged with all the others in view."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from rapidfuzz.distance import OSA

from ..text import N_
from . import gazetteer
from .addresses import Address
from .backdrop import countries_at
from .company import Company
from .matching import (
    HARMLESS_KM,
    SMALL_TOWN,
    Area,
    Match,
    area_of,
    distinct,
    longer_names,
    match_in_poland,
    similar,
)
from .names import is_short_for, look_up, readings
from .own_places import OwnPlaces
from .place import Place
from .provinces import fold

DOUBTS = {
    "unknown": N_("No place of this name is known."),
    "namesakes": N_("Several places bear this name."),
    "far": N_("The only match lies far from the other places."),
    "elsewhere": N_("No place of this name lies where the rest of the address says."),
    "rough": N_("Only a wide area is known for it."),
    "likely": N_("One match is likely."),
    "seat": N_(
        "The forest district of this name has its office at the first place. That is from a "
        "model-made list, so check it on the map."
    ),
}
_MOST_OFFERED = 6
# A city is not mistaken for a hamlet of its name: it has this many people, and times as many.
_CITY, _FOREIGN_CITY, _DWARFED = 30_000, 100_000, 20
_NEIGHBOURS_KM = 1200
_NEARBY_KM, _DISTRICT_KM = 120, 25
_FEW_NAMESAKES = 4
_CLEARLY, _STRIKINGLY = 2, 4
_SAMPLED, _MOSTLY = 500, 0.7
_SHORTEST_SLIP = 6


class Verdict(NamedTuple):
    """A `place`, or else a `doubt`. `passed_over` are namesakes that were as near as `place`."""

    place: Place | None = None
    doubt: str = ""
    passed_over: Sequence[Place] = ()
    far_km: float = 0


class Question(NamedTuple):
    """`offers` has each candidate's distance from the other places, and the likeliest first."""

    doubt: str
    offers: Mapping[Place, float]
    proposal: Place | None
    far_km: float


def _points(places: Iterable[Place]) -> list[tuple[float, float]]:
    return [(place.lat, place.lon) for place in places]


def _is_city(place: Place) -> bool:
    return place.population >= (_CITY if place.country == "PL" else _FOREIGN_CITY)


def _is_singled_out(place: Place) -> bool:
    return place.kind in ("own", "factory", "district")


def _is_known(place: Place) -> bool:
    """Beyond its parish: it has a count of people, a commune, a factory or a forest district."""
    if place.population > 0 or place.name == place.commune:
        return True
    sites = (gazetteer.sites(trade).get(fold(place.name), ()) for trade in ("factory", "district"))
    return any(site.km_to(place) < HARMLESS_KM for site in chain(*sites))


def _is_settled(match: Match) -> bool:
    return match.vouched and len(match.places) == 1


class Settler:
    """`known` are the points that the case has. `plants` are the addresses that are no source's.

    `placed` are some sources that have points: the hard cases alone misjudge the kind of list.
    """

    def __init__(
        self,
        addresses: Collection[Address],
        known: Sequence[tuple[float, float]],
        own: OwnPlaces,
        plants: Collection[Address] = (),
        placed: Collection[Address] = (),
    ) -> None:
        self._own, self._plants, self._are_known = own, set(plants), False
        open_to_world = [a for a in addresses if a.country != "PL" and not area_of(a, False).tests]
        names = {n for a in open_to_world for n in (*a.names, a.post_town, a.commune) if n}
        self._abroad = gazetteer.abroad({key for name in names for key in readings(name)})
        self.countries = self._infer_countries(addresses, set(open_to_world), known)
        self._matches = {address: self._match(address) for address in addresses}
        anchors = {a: p for a, match in self._matches.items() if (p := self._anchor(match))}
        sample = [p for a, p in islice(anchors.items(), _SAMPLED) if a not in self._plants]
        matches = map(self._match, placed if "PL" in self.countries else ())
        sample += (named := list(filter(None, map(self._anchor, matches))))
        # A list of towns does not mean the hamlets of the same names, nor the other way round.
        known_count = sum(map(_is_known, sample))
        # A few names among many points say nothing of the list.
        are_many = 2 * len(anchors) >= len(known) or 2 * len(named) > len(placed)
        self._are_known = known_count > _MOSTLY * len(sample) and are_many
        self._are_hamlets = len(sample) > 3 and len(sample) - known_count > _MOSTLY * len(sample)
        if self._are_known:
            unsure = {a: m for a, m in self._matches.items() if a not in anchors and not m.doubt}
            anchors |= {a: p for a, m in unsure.items() if (p := self._favourite(m.places))}
        self.company, self._anchors = Company([*known, *_points(anchors.values())]), anchors
        self._km = self._measured(
            (a, p) for a, m in self._matches.items() for p in m.places if not _is_settled(m)
        )

    def _foreign(self, *names: str, country: str) -> list[Place]:
        towns = look_up(self._abroad, *names)
        return [town for town in towns if country in ("", town.country)]

    def _infer_countries(
        self,
        addresses: Collection[Address],
        open_to_world: Collection[Address],
        known: Sequence[tuple[float, float]],
    ) -> list[str]:
        """Those that account for the most places. Poland wins a tie."""
        votes = countries_at(known) if open_to_world else Counter()
        step = 1 + len(addresses) // _SAMPLED
        for address in islice(addresses, 0, None, step):
            names, countries = (*address.names, address.post_town), {address.country or "PL"}
            if address in open_to_world and not address.country:
                countries = {t.country for n in names for t in self._foreign(n, country="")}
                countries |= {"PL"} if look_up(gazetteer.localities(), *names) else set()
            votes.update(dict.fromkeys(sorted(countries), step))
        most = max(votes.values(), default=0)
        # Any word is a town somewhere.
        is_chance = most < max(2, (len(addresses) + len(known)) / 4)
        return (
            ["PL"] if is_chance or votes["PL"] == most else [c for c in votes if votes[c] == most]
        )

    def _match(self, address: Address) -> Match:
        area = area_of(address, "PL" in self.countries)
        match = Match([])
        if address.country in ("", "PL"):
            match = match_in_poland(address, area)
        if address.country != "PL" and not area.tests and not match.vouched:
            match = self._with_foreign(address, match)
        return self._with_own(address, area, match) if self._own else match

    def _with_own(self, address: Address, area: Area, match: Match) -> Match:
        settled = self._own.settled.get(address.key)
        own = [settled] if settled else distinct(area.holds(self._own.named(address)))
        if not own:
            return match
        rivals = [] if match.doubt else [p for p in match.places if not p.within_km]
        return Match([*own, *(p for p in rivals if p.km_to(own[0]) > HARMLESS_KM)])

    def _with_foreign(self, address: Address, polish: Match) -> Match:
        towns = self._foreign(*address.names, country=address.country)
        if posts := self._foreign(address.post_town or address.commune, country=address.country):
            towns = [t for t in towns if any(t.km_to(post) < 25 for post in posts)]
            towns = towns or [post._replace(within_km=5) for post in posts]
        if not towns:
            return polish
        places = [*polish.places, *towns]
        if address.country:
            places = towns
        elif at_home := [place for place in places if place.country in self.countries]:
            cities = filter(_is_city, towns)
            places = at_home + [city for city in cities if city.km_to(at_home[0]) < _NEIGHBOURS_KM]
        return Match(distinct(sorted(places, key=lambda place: -place.population), 3))

    def _is_trusted(self, place: Place, address: Address, km: float) -> bool:
        """Such a name is hardly ever meant for a hamlet that the gazetteer lacks."""
        if place.country in (*self.countries, address.country):
            return (
                _is_singled_out(place)
                or _is_city(place)
                or place.country == address.country != "PL"
            )
        return _is_singled_out(place) or (_is_city(place) and km < _NEIGHBOURS_KM)

    def _favourite(self, places: Sequence[Place]) -> Place | None:
        """The one that people would mean, wherever the others lie."""
        if len(places) < 2:
            return next(iter(places), None)
        if singled_out := list(filter(_is_singled_out, places)):
            return singled_out[0] if len(singled_out) == 1 else None
        first, second, *_rest = sorted(places, key=lambda place: -place.population)
        if _is_city(first) and first.population >= _DWARFED * second.population:
            # Rewal is a Polish village, and an old name of Tallinn.
            at_home = [place for place in places if place.country in self.countries]
            return first if first in at_home or not at_home else None
        may_stand_out = first.kind == "town" or (self._are_known and len(places) <= _FEW_NAMESAKES)
        known = list(filter(_is_known, places)) if may_stand_out else []
        return known[0] if len(known) == 1 and known[0].country == "PL" else None

    def _anchor(self, match: Match) -> Place | None:
        """The place, if it needs no company to be told from its namesakes."""
        place = self._favourite(match.places) if not match.doubt else None
        if place and (len(match.places) == 1 or _is_singled_out(place) or _is_city(place)):
            is_stray = place.country not in ("", *self.countries) and not _is_city(place)
            return None if is_stray and not match.vouched else place
        return None

    def _measured(self, pairs: Iterable[tuple[Address, Place]]) -> dict[tuple[Place, bool], float]:
        """By place, and by whether it is itself of the company."""
        wanted = {(place, place == self._anchors.get(address)) for address, place in pairs}
        km: dict[tuple[Place, bool], float] = {}
        for members in (False, True):
            keys = [key for key in wanted if key[1] == members]
            distances = self.company.km(_points(key[0] for key in keys), members)
            km |= zip(keys, distances.tolist(), strict=True)
        return km

    def _by_distance(self, address: Address) -> dict[Place, float]:
        anchor = self._anchors.get(address)
        km = {p: self._km[p, p == anchor] for p in self._matches[address].places}
        return dict(sorted(km.items(), key=lambda entry: entry[1]))

    def verdict(self, address: Address) -> Verdict:
        verdict = self._verdict_by_name(address)
        place = verdict.place
        if place and (_is_singled_out(place) or not (address.trade or self._are_known)):
            return verdict
        seat = self._seat(address)
        if seat is None or (place and place.km_to(seat) <= _DISTRICT_KM):
            return verdict
        return Verdict(doubt="seat")

    def _seat(self, address: Address) -> Place | None:
        """Where a forest district of this name has its office, if that is near the others."""
        is_district = address.trade == "district"
        may_be_one = address not in self._plants and not self._is_among_villages(address)
        if not address.by_name or not (is_district or (may_be_one and self.company.size > 1)):
            return None
        listed = look_up(gazetteer.district_seats(), *address.names)
        seats = area_of(address, True).holds(listed) if "PL" in self.countries else []
        km = dict(zip(seats, self.company.km(_points(seats)).tolist(), strict=True))
        near = [seat for seat in seats if km[seat] <= (1 + is_district) * self.company.far_km]
        if not near:
            return None
        seat = min(near, key=km.__getitem__)
        there = [place for place in self.namesakes(address) if place.km_to(seat) <= HARMLESS_KM]
        return min(there, key=seat.km_to, default=seat)

    def _verdict_by_name(self, address: Address) -> Verdict:
        match, company = self._matches[address], self.company
        if match.doubt or not match.places:
            return Verdict(doubt=match.doubt or "unknown")
        if _is_settled(match):
            return Verdict(match.places[0])
        km = self._by_distance(address)
        place = self._chosen(address, km)
        if place is None or self._may_be_short(address, place, km[place]):
            return Verdict(doubt="namesakes")
        is_lone_foreigner = address not in self._anchors and place.country not in self.countries
        # A mill may well stand in a town some way from its forests, and so may one town of many.
        may_stray = place.kind == "town" and (self._are_known or address in self._plants)
        reach = company.far_km * (2 if may_stray else 1)
        if is_lone_foreigner and 0 < place.population < SMALL_TOWN and not address.country:
            reach = company.near_km
        is_far = km[place] > reach and not match.vouched
        if (is_far or (is_lone_foreigner and not company.size)) and not self._is_trusted(
            place, address, km[place]
        ):
            return Verdict(doubt="far" if len(km) == 1 else "namesakes")
        as_near = max(company.near_km, km[place])
        is_beyond_doubt = place.kind == "own" or place.population >= _FOREIGN_CITY
        rivals = [p for p in km if p != place and km[p] <= as_near and not is_beyond_doubt]
        return Verdict(place, passed_over=rivals, far_km=km[place] if is_far else 0)

    @property
    def _is_crowd(self) -> bool:
        return self.company.is_dense and not self._are_known

    def _is_among_villages(self, address: Address) -> bool:
        """There, a town is no likelier than a village."""
        return (self._is_crowd or self._are_hamlets) and address not in self._plants

    def _chosen(self, address: Address, km: Mapping[Place, float]) -> Place | None:
        company, favourite = self.company, self._favourite(list(km))
        if len(km) == 1:
            return favourite
        first, second = islice(km, 2)
        is_any_near = km[first] <= company.near_km
        among_villages = self._is_among_villages(address)
        if favourite and (_is_singled_out(favourite) or not among_villages):
            reach = company.near_km
            if _is_singled_out(favourite) or _is_city(favourite):
                reach = company.far_km
            elif self._are_known or address in self._plants:
                reach = max(reach, _STRIKINGLY * km[first])
            return None if is_any_near and km[favourite] > reach else favourite
        # Scattered places leave gaps, in which a namesake may well belong.
        reach = company.near_km if is_any_near and self._is_crowd else company.far_km
        stands_apart = km[first] <= reach < km[second] and km[second] > _CLEARLY * km[first]
        if favourite and _is_city(favourite) and not is_any_near:
            return None if stands_apart and first != favourite else favourite
        if among_villages:
            return first if stands_apart else None
        known, is_rare = list(filter(_is_known, km)), len(km) <= _FEW_NAMESAKES
        if self._are_known and known and first not in known:
            return None
        return first if stands_apart or (known == [first] and is_any_near and is_rare) else None

    def _may_be_short(self, address: Address, place: Place, km: float) -> bool:
        """Tomaszów is a village, but as likely short for one of the towns."""
        company = self.company
        is_plain = place.population > SMALL_TOWN and km <= company.far_km
        if place.kind not in ("village", "town") or is_plain:
            return False
        longer = [p for p in self._longer(address) if p.km_to(place) > HARMLESS_KM]
        reach = max(company.near_km, km)
        if place.population > SMALL_TOWN:
            reach = company.far_km
        elif address in self._plants or not company.is_dense:
            reach = max(reach, company.far_km)
        distances = company.km(_points(longer)).tolist() if longer else []
        return any(
            away <= reach if other.population > SMALL_TOWN else _CLEARLY * away < km
            for other, away in zip(longer, distances, strict=True)
            if other.population > SMALL_TOWN or not company.is_dense or km > company.near_km
        )

    def _longer(self, address: Address) -> list[Place]:
        is_polish = address.country == "PL" or (not address.country and "PL" in self.countries)
        if not is_polish:
            return []
        seats = longer_names(address, area_of(address, True))
        places = self._matches[address].places
        if not places or _is_settled(self._matches[address]):
            return seats
        # Szelejewo, where none is near, may be short for Szelejewo Pierwsze, which is.
        if min(self._by_distance(address).values()) <= self.company.near_km:
            return seats
        start, known = f"{address.town} ", gazetteer.localities()
        villages = [place for key in known if key.startswith(start) for place in known[key]]
        km = self.company.km(_points(villages)).tolist()
        near = [p for p, away in zip(villages, km, strict=True) if away <= self.company.near_km]
        return distinct([*seats, *near], 0)

    def as_first_released(self, address: Address) -> Place | None:
        """The namesake that the first release took, knowing no other, unless it lies far away."""
        match, sure = self._matches[address], self._verdict_by_name(address).place
        if sure or match.doubt or len(match.places) < 2:
            return sure
        km = self._by_distance(address)
        listed = [place for place in km if (place.lat, place.lon) in gazetteer.larger_places()]
        return listed[0] if len(listed) == 1 and km[listed[0]] <= self.company.far_km else None

    def namesakes(self, address: Address) -> list[Place]:
        return [place for place in self._matches[address].places if not place.within_km]

    def question(self, address: Address) -> Question:
        verdict, match, company = self.verdict(address), self._matches[address], self.company
        if verdict.place:
            self._km |= self._measured((address, place) for place in match.places)
            km = self._by_distance(address)
            offers = {verdict.place: km[verdict.place]} | km
            offers = dict(islice(offers.items(), _MOST_OFFERED))
            return Question("likely", offers, verdict.place, company.far_km)
        if verdict.doubt == "seat" and (seat := self._seat(address)):
            places = distinct([seat, *self.namesakes(address)])
            offers = dict(zip(places, company.km(_points(places)).tolist(), strict=True))
            order = [seat, *sorted(places[1:], key=offers.__getitem__)][:_MOST_OFFERED]
            return Question("seat", {p: offers[p] for p in order}, seat, company.far_km)
        km = self._by_distance(address)
        longer = self._longer(address)
        guesses = list(longer)
        if verdict.doubt != "namesakes" or min(km.values()) > company.far_km:
            area = area_of(address, "PL" in self.countries)
            countries = [address.country] if address.country else self.countries[:3]
            guesses += area.holds(similar(address, countries, self._own.listed))
        nearby = {
            place: away
            for place, away in zip(guesses, company.km(_points(guesses)).tolist(), strict=True)
            if place not in km and (away <= min(company.far_km, _NEARBY_KM) or place in longer)
        }
        # Towns first, lest a dozen hamlets crowd them out.
        likely = [p for p in km if p.kind != "village" and km[p] <= company.far_km]
        likely.sort(key=lambda place: (not _is_singled_out(place), -place.population))
        if company.size > 1:
            longer = [p for p in longer if nearby.get(p, 0) <= company.far_km]
        exact = [*likely[:3], *longer[:2], *km] if verdict.doubt == "namesakes" else list(km)[:4]
        km |= nearby
        proposal = self._proposal(address, verdict.doubt, km)
        order = distinct(islice(filter(None, [proposal, *exact, *nearby]), 30))[:_MOST_OFFERED]
        return Question(verdict.doubt, {p: km[p] for p in order}, proposal, company.far_km)

    def _proposal(
        self, address: Address, doubt: str, offers: Mapping[Place, float]
    ) -> Place | None:
        """Never a far place, nor one of several that are as good and lie apart."""
        company, exact = self.company, self._matches[address].places
        if doubt == "namesakes":
            fitting = [*exact, *self._longer(address)]
        elif doubt == "rough":
            fitting = [place for place in exact if place.within_km]
        elif doubt == "unknown":
            fitting = self._longer(address) or [p for p in offers if _is_meant_by(p, address)]
        else:
            return None
        if not company.size:
            fitting = [p for p in fitting if p.country in (*self.countries, address.country)]
        near = [p for p in offers if p in fitting and offers[p] <= company.near_km]
        near = near or [p for p in offers if p in fitting and offers[p] <= company.far_km]
        if not near:
            return None
        first, *others = sorted(near, key=lambda place: (not _is_known(place), -place.population))
        is_rare = not company.is_dense and (first.kind == "town" or len(exact) <= _FEW_NAMESAKES)
        if first not in exact and any(other in exact for other in others):
            return None
        size_tells = not self._is_among_villages(address)
        stands_out = all(
            first.km_to(other) <= HARMLESS_KM
            or (size_tells and first.population >= max(SMALL_TOWN, 3 * other.population))
            or (is_rare and _is_known(first) and not _is_known(other))
            for other in others
        )
        return first if stands_out else None


def _is_meant_by(place: Place, address: Address) -> bool:
    """One letter off, cut short, or the town that ends a firm's name.

    But the forest district Zaporowo is no slip for the village Zaborowo.
    """
    name = readings(address.town)[-1]
    if is_short_for(name, fold(place.name)):
        return True
    if (
        address.by_name
        and not address.trade
        and _is_known(place)
        and name.endswith(f" {fold(place.name)}")
    ):
        return True
    is_meant = place.kind != "village" or not address.by_name
    return is_meant and len(name) >= _SHORTEST_SLIP and OSA.distance(name, fold(place.name)) == 1

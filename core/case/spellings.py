"""Further names under which tables, columns and values are read, between commas.

Case, diacritics and punctuation do not matter. Each definition's own two names need no entry.
"""

SOURCE = (
    "source, supplier, sender, origin, district, forest district, grower, farm, dostawca, "
    "nadawca, nadleśnictwo, nadl, leśnictwo, plantator, gospodarstwo, źródło, punkt nadania"
)
PLANT = (
    "plant, receiver, recipient, customer, destination, factory, mill, sawmill, odbiorca, "
    "zakład, cukrownia, tartak, fabryka, klient, kopalnia, punkt odbioru"
)
DEPOT = "depot, składnica, skład"
# These fit supply and demand alike, so they do not tell which table they stand in.
QUANTITY = "quantity, amount, volume, capacity, tonnes, ilość, masa, miąższość, wielkość, tonaż"
RATE = "price, cost, tariff, cena, koszt, taryfa, stawka za km"

TABLE_SPELLINGS = {
    "sources": f"{SOURCE}, suppliers, senders, origins, districts, provinces, growers, supply, "
    "harvest, nadawcy, nadleśnictwa, leśnictwa, województwa, plantatorzy, źródła, podaż, zbiory",
    "plants": f"{PLANT}, receivers, recipients, customers, destinations, factories, mills, "
    "sawmills, demand, zakłady, cukrownie, tartaki, fabryki, klienci, kopalnie, popyt, "
    "zapotrzebowanie",
    "lanes": "routes, distances, distance, costs, cost, km, odległości, odległość, koszty, koszt, "
    "relacje, połączenia, kilometry",
    "tariff": "tariffs, rates, zones, taryfa, taryfy, stawki, cennik, strefy",
    "assortments": "products, species, asortymenty, gatunki, produkty, stawki stałe, fixed rates",
    "vehicles": "trucks, fleet, samochody, ciężarówki, tabor, flota",
    "depots": f"{DEPOT}, składy",
    "legs": "odcinki",
    "storage_loss": "storage losses, straty, straty przechowywania",
    "current_plan": "plan obecny, aktualny plan, plan aktualny, stan obecny, obecne przewozy",
    "settings": "parameters, options, parametry, założenia, opcje",
}

# By column, or by table.column where tables differ.
COLUMN_SPELLINGS = {
    "sources.name": f"{SOURCE}, suppliers, dostawcy, nadawcy, nadleśnictwa, wyszczególnienie",
    "plants.name": f"{PLANT}, plants, odbiorcy, zakłady, cukrownie, wyszczególnienie",
    "depots.name": DEPOT,
    "assortments.name": "assortment, product, species, sortyment, asortyment, gatunek, produkt",
    "vehicles.name": "vehicle, truck, pojazd, samochód",
    "supply": "harvest, available, availability, stock, zbiory, zbiór, pozyskanie, zapas, zasoby, "
    f"oferta, dostępne, production, produkcja, zdolność produkcyjna, moc produkcyjna, "
    f"możliwości, {QUANTITY}",
    "demand": "need, needs, requirement, required, order, processed, zapotrzebowanie, przerób, "
    f"potrzeby, zamówienie, zamówienia, skup, {QUANTITY}",
    "assortment": "product, species, commodity, asortyment, gatunek, produkt, towar, surowiec, "
    "rodzaj drewna",
    "town": "city, place, location, locality, village, miasto, siedziba, lokalizacja, wieś",
    "province": "voivodeship, voivodship, woj, województwa",
    "lat": "szerokość geograficzna, szer geogr, szer geog, szer",
    "lon": "lng, long, długość geograficzna, dł geogr, dług geogr, dł geog, dł",
    "group": "owner, grupa, spółka, właściciel, producent",
    "quota": "sugar limit, limit cukru, kwota, kwota cukru, limit produkcji, limit produkcji cukru",
    "daily_capacity": "zdolność przerobowa dobowa, dobowa zdolność przerobowa, dobowy przerób, "
    "przerób dzienny, wydajność dobowa",
    "process_loss": "straty, straty cukru, straty technologiczne",
    "start": "start date, data rozpoczęcia, rozpoczęcie, początek kampanii, start kampanii",
    "min_days": "min dni",
    "max_days": "maks dni, max dni",
    "from": f"{SOURCE}, z, od",
    "to": f"{PLANT}, do, cel",
    "km": "odl, dystans, kilometry, długość trasy",
    "cost": "price, freight, cena, koszt jednostkowy, koszt transportu, fracht, stawka",
    "capacity": "limit",
    "up_to_km": "to km, max km, km, distance, zone, to, do, odległość, odległość do, km do, "
    "strefa, przedział",
    "rate": RATE,
    "fixed_rate": "rate, stawka, stawka ryczałtowa, stała stawka",
    "density": "ciężar właściwy, masa właściwa",
    "volume_m3": "objętość",
    "max": "maximum, capacity, maks, pojemność, przepustowość",
    "fixed_cost": "fixed costs, koszty stałe",
    "unit_cost": "koszt zmienny, koszt przeładunku",
    "from_day": "day, dzień",
    "loss": "straty",
    "quantity": f"{QUANTITY}, flow, przewóz",
    "key": "parameter, parametr, ustawienie",
}

VALUE_SPELLINGS = {
    "open": "otwarta, otwarty, czynna",
    "closed": "zamknięta, zamknięty, nieczynna",
    "inbound": "dowóz, do składnic, do składnicy",
    "outbound": "wywóz, ze składnic, ze składnicy",
    "direct": "bezpośrednio, bezpośredni",
    "lanes": "trasy",
    "fixed": "stawka stała, stała",
    "tariff": "taryfikator, taryfa",
    "provinces": "województwa",
    "quota": "kwota",
    "harvest": "zbiory",
    "forbid": "zakazane",
    "estimate": "szacowane",
}


def split(spellings: str) -> tuple[str, ...]:
    return tuple(word.strip() for word in spellings.split(",") if word.strip())

"""What people and other planners call each column, in English, German, French, Spanish and Portuguese.

Case, accents, word order, units and words such as "of" do not matter. See `headers` for the matching.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Content = Literal["text", "number", "degrees", "position", "time", "hours", "duration", "date", "flag"]


@dataclass(frozen=True)
class Column:
    """Names are separated by commas, and a bar separates better names from worse ones.

    A `loose` name counts only if the cells look right, as does a header that merely contains a `within` name.
    """

    name: str
    title: str
    content: Content
    sure: str = ""
    loose: str = ""
    within: str = ""


def _joined(firsts: str, seconds: str) -> str:
    return ", ".join(f"{first} {second}" for first in firsts.split(",") for second in seconds.split(","))


_WINDOW = (
    "time window, window, tw, time slot, slot, opening hours, opening times, business hours, hours, timeframe,"
    "zeitfenster, offnungszeit, offnungszeiten, abholzeit, ladezeitfenster, horaire, horaires, creneau, plage,"
    "plage horaire, fenetre, fenetre horaire, fenetre temps, horario, ventana, ventana horaria, ventana tiempo,"
    "franja, franja horaria, janela, janela horaria, janela tempo, horario funcionamento"
)
_TIME = "time, hour, zeit, uhrzeit, heure, hora, datetime, date time"
_STARTS = (
    "start, starts, from, begin, earliest, early, open, opens, opening, von, ab, beginn, anfang, fruhestens, debut,"
    "ouverture, inicio, inicial, desde, apertura, abertura"
)
_ENDS = (
    "end, ends, to, until, till, finish, latest, late, close, closes, closing, bis, ende, spatestens, fin, fermeture,"
    "final, hasta, cierre, fim, ate, fecho, fechamento, termino"
)
_LOADING = "service, loading, load, unloading, stop, dwell, handling, visit, on site, stay, waiting, task, job"
_SHIFT = "shift, work, working, working hours, schicht, arbeitszeit, service, poste, turno, jornada"
_BREAK = "break, lunch, lunch break, rest, break window, pause, pausa, descanso, almoco, intervalo"
_LUNCH = "lunch, lunch break, mittagspause, pause, pause dejeuner, almuerzo, almoco"
_VEHICLE = "vehicle, van, truck, fahrzeug, vehicule, vehiculo, veiculo, viatura"
_CAPACITY = "capacity, payload, kapazitat, nutzlast, zuladung, capacite, charge utile, capacidad, capacidade"
_VOLUME = "volume, vol, cube, cbm, cubic, volumen, cubage, cubagem"
_FEATURES = "features, skills, equipment, ausstattung, equipement, equipamiento, equipamento"
_OPENS = (
    f"open, opens, opening, opens at, open from, ready time, ready, ready from, arrive after, earliest, not before,"
    f"earliest arrival, earliest start, available from, geoffnet ab, geoffnet von, offnet, offnung, fruhestens,"
    f"abholung ab, abholung von, ouverture, plus tot, apertura, abre, abertura, tw min, tw a,"
    f"{_joined(_WINDOW, _STARTS)}, {_joined(_WINDOW, _joined(_STARTS, 'time'))} | {_joined(_TIME, _STARTS)}"
)
_CLOSES = (
    f"close, closes, closing, closes at, open until, open to, due time, arrive before, arrive by, latest, not after,"
    f"latest arrival, latest start, available until, available to, geoffnet bis, schliesst, schluss, spatestens,"
    f"abholung bis, fermeture, plus tard, cierre, cierra, fecho, fecha as, encerramento, fechamento, tw max, tw b,"
    f"{_joined(_WINDOW, _ENDS)}, {_joined(_WINDOW, _joined(_ENDS, 'time'))} | {_joined(_TIME, _ENDS)}"
)
_YES_NO_FEATURES = (
    Column("tail_lift", "Tail lift (yes or no)", "flag", loose="tail lift, liftgate, hebebuhne, ladebordwand, hayon"),
    Column("chilled", "Chilled (yes or no)", "flag", loose="chilled, refrigerated, gekuhlt, refrigere, refrigerado"),
)

# Words that say whose value it is, and so may be dropped: "Supplier name" is "name".
OWNERS = (
    "supplier vendor customer cust client location stop site node point place order pickup pick up collection "
    "delivery dropoff destination store shop company job task visit cached geo gps total gross estimated est "
    "planned lieferant lieferanten kunde kunden abhol fournisseur enlevement collecte livraison proveedor cliente "
    "recogida entrega fornecedor recolha coleta pedido"
)
# Words that make a header somebody else's, whatever else it contains.
STRANGERS = (
    "max maximum capacity limit vehicle driver depot warehouse hub actual cumulative cost price rate penalty per "
    "unit uom travel driving break shift level created error category class"
)

SUPPLIER_COLUMNS = (
    Column(
        "id",
        "Id",
        "text",
        "id, identifier, identifiant, identificador, external id, string id | ref, reference, referenz, referencia,"
        "code, codigo, cod, kundennummer, lieferantennummer, auftragsnummer, account, account number, order number,"
        "order no, order nr, customer number, customer no, cust no, supplier number, supplier no, lieferanten nr,"
        "kunden nr | nr, no, number, num, nummer, numero, n, #",
        "node, order, stop, job, pedido, auftrag, commande",
    ),
    Column(
        "name",
        "Name",
        "text",
        "name, nom, nombre, nome, firmenname, raison sociale, razon social, razao social, business name | supplier,"
        "vendor, company, customer, client, shipper, lieferant, firma, kunde, fournisseur, societe, entreprise,"
        "proveedor, empresa, cliente, fornecedor | alias, title, label, bezeichnung, designacao, libelle",
        "location, site, place, store, shop, stop, standort, lieu, lugar, local",
    ),
    Column("type", "Type (marks the depot)", "text", "type, typ, tipo | kind, art, role"),
    Column("is_depot", "Depot (yes or no)", "flag", "is depot, ist depot", "depot, deposito, warehouse"),
    Column(
        "lat",
        "Latitude",
        "degrees",
        "lat, latitude, latitud, breitengrad, geographische breite, latitute, lattitude",
        "breite",
        "lat, latitude, latitud, breitengrad",
    ),
    Column(
        "lon",
        "Longitude",
        "degrees",
        "lon, lng, long, longitude, longitud, langengrad, geographische lange, longtitude, longitute",
        "lange",
        "lon, lng, long, longitude, longitud, langengrad",
    ),
    Column("x", "x", "number", f"x, easting, rechtswert, {_joined('x', 'coord, coordinate, coordenada, pos, utm')}"),
    Column("y", "y", "number", f"y, northing, hochwert, {_joined('y', 'coord, coordinate, coordenada, pos, utm')}"),
    Column(
        "position",
        "Latitude, longitude",
        "position",
        "coordinates, coords, koordinaten, coordonnees, coordenadas,"
        + _joined("lat, latitude", "lon, lng, long, longitude")
        + ", lonlat, lnglat",
        "position, location, gps, geo, geolocation, geometry, wkt, point, map, map link, google maps, standort,"
        "posicion, posicao, ubicacion, localizacao, localisation",
        "coordinates, coords, gps",
    ),
    Column(
        "load",
        "Load",
        "number",
        "load, weight, wt, gewicht, poids, peso, mass, bruttogewicht, gesamtgewicht, ladegewicht, peso bruto,"
        "poids brut | demand, demanda, demande,"
        "bedarf, ladung, carga, charge | quantity, quantities, qty, menge, quantite, qte, cantidad, quantidade, qtd",
        "amount, pickup, size, supply | pallets, paletten, palettes, palets, paletes | units, pieces, parcels,"
        "packages, boxes, cases, colis, bultos, volumes, caixas, cajas, anzahl, no pallets, number pallets | delivery",
        "weight, gewicht, poids, peso, demand",
    ),
    Column("volume", "Volume", "number", _VOLUME, within="volume, volumen"),
    Column("open", "Opens", "time", _OPENS, f"{_STARTS}, after, de, das, release time, min time", "earliest, opening"),
    Column(
        "close",
        "Closes",
        "time",
        _CLOSES,
        f"{_ENDS}, due date, due, deadline, before, by, cut off, a, as, max time",
        "latest, closing, deadline",
    ),
    Column(
        "hours",
        "Opening hours (one cell)",
        "hours",
        "time window, time windows, opening hours, business hours, zeitfenster, offnungszeiten, horaires,"
        "plage horaire, ventana horaria, janela horaria",
        f"{_WINDOW}, windows, time, availability, open, opening time, open hours",
    ),
    Column("open2", "Opens (second window)", "time"),
    Column("close2", "Closes (second window)", "time"),
    Column("hours2", "Hours (second window)", "hours"),
    Column("open3", "Opens (third window)", "time"),
    Column("close3", "Closes (third window)", "time"),
    Column("hours3", "Hours (third window)", "hours"),
    Column("break_open", "Closed from (lunch)", "time", f"closed from, {_joined(_LUNCH, _STARTS)}"),
    Column("break_close", "Closed until (lunch)", "time", f"closed until, closed to, {_joined(_LUNCH, _ENDS)}"),
    Column("break_hours", "Closed (one cell)", "hours", loose=f"closed, {_LUNCH}"),
    Column(
        "service",
        "Loading time",
        "duration",
        f"{_joined(_LOADING, 'time, duration')}, time at stop, time on site, standzeit, ladezeit, ladedauer,"
        "servicezeit, aufenthalt, aufenthaltsdauer, verweildauer, stoppzeit,"
        + _joined("duree, temps", "visite, service, arret, chargement, sur place")
        + ","
        + _joined("tiempo, tempo, duracion, duracao", "servicio, servico, carga, parada, paragem, visita, atendimento"),
        "service, svc, loading, dwell, servicio, servico | duration, dauer, duree, duracion, duracao",
        "service time, service duration, loading time",
    ),
    Column(
        "needs",
        "Needs",
        "text",
        f"needs, requires, requirements, required skills, vehicle features, {_FEATURES}, anforderungen, besoins,"
        "requisitos, necesita, necessidades",
    ),
    *_YES_NO_FEATURES,
    Column("priority", "Priority", "text", "priority, prio, prioritat, priorite, prioridad, prioridade"),
    Column(
        "skip",
        "Skip (yes or no)",
        "flag",
        "skip, skipped, skip today, auslassen, ignorer, omitir, ignorar",
        "exclude, ignore, cancelled, canceled, inactive",
    ),
    Column("status", "Status (cancelled is skipped)", "text", "status, order status, statut, estado"),
    Column("active", "Include (yes or no)", "flag", "", "active, include, enabled, aktiv, actif, activo, ativo"),
    Column(
        "date",
        "Date",
        "date",
        loose="date, day, pickup date, collection date, delivery date, datum, abholdatum, fecha, data, due date",
    ),
    Column(
        "address",
        "Address",
        "text",
        "address, full address, address line, addr, adresse, anschrift, direccion, domicilio, morada, endereco",
    ),
    Column("address2", "Address, second line", "text"),
    Column(
        "street", "Street", "text", "street, street address, street name, strasse, rue, voie, calle, rua, logradouro"
    ),
    Column("house_number", "House number", "text", "house number, house no, street number, hausnummer, hausnr, porta"),
    Column(
        "postcode",
        "Postcode",
        "text",
        "postcode, postal code, zip, zip code, plz, postleitzahl, code postal, cp, codigo postal, cep",
    ),
    Column("city", "Town", "text", "city, town, ort, stadt, ville, commune, ciudad, localidad, cidade, localidade"),
    Column(
        "contact",
        "Contact",
        "text",
        "contact, contact name, contact person, ansprechpartner, kontakt, nom contact, contacto, contato",
    ),
    Column(
        "phone",
        "Phone",
        "text",
        "phone, phone number, phone no, contact phone, contact number, telephone, tel, telefon, telefonnummer,"
        "telefono, telefone | mobile, handy, portable, movil, telemovel, celular",
    ),
    Column(
        "notes",
        "Notes",
        "text",
        "notes, note, instructions, driver notes, special instructions, comment, comments, remarks, bemerkung,"
        "bemerkungen, hinweis, notiz, remarque, remarques, commentaire, notas, observaciones, comentarios,"
        "observacoes, obs",
    ),
    Column("depot_lat", "Depot latitude", "degrees", _joined("depot, warehouse, hub", "lat, latitude")),
    Column("depot_lon", "Depot longitude", "degrees", _joined("depot, warehouse, hub", "lon, lng, long, longitude")),
    Column("capacity", "Van capacity", "number", loose=_joined(_VEHICLE, _CAPACITY)),
)

FLEET_COLUMNS = (
    Column(
        "name",
        "Vehicle type",
        "text",
        f"name, nom, nombre, nome, {_joined(_VEHICLE, 'name, type, typ, tipo')} | {_VEHICLE} | type, typ, tipo | id,"
        "vehicle id, external id, plate, registration, kennzeichen, immatriculation, matricula",
    ),
    Column(
        "count",
        "How many",
        "number",
        "count, how many, anzahl, number vehicles, num vehicles, vehicle count, nombre vehicules",
        "number, quantity, qty, available, vehicles, nombre, quantite, cantidad, quantidade, numero",
    ),
    Column(
        "capacity",
        "Capacity",
        "number",
        f"{_CAPACITY}, {_joined(_CAPACITY + ', max', 'weight, load, gewicht, poids, peso')}, carga maxima, peso maximo,"
        "carga util | weight, load, gewicht, poids, peso, carga",
        within=_CAPACITY,
    ),
    Column("volume", "Volume", "number", f"{_VOLUME}, {_joined(_CAPACITY + ', max', _VOLUME)}, ladevolumen"),
    Column("open", "Shift starts", "time", f"{_joined(_SHIFT, _STARTS)} | {_OPENS}", _STARTS),
    Column("close", "Shift ends", "time", f"{_joined(_SHIFT, _ENDS)} | {_CLOSES}", _ENDS),
    Column("hours", "Shift (one cell)", "hours", loose=f"{_SHIFT}, shift hours, {_WINDOW}"),
    Column(
        "longest_shift",
        "Longest shift",
        "duration",
        _joined("longest, max, maximum, maximale, maxima, maximo", f"{_SHIFT}, duration, duree, work time, route time")
        + ", shift length, shift limit, max route duration",
        "max",
    ),
    Column("break", "Break", "duration", _joined(_BREAK, "length, duration, dauer, duree") + ", pausendauer", _BREAK),
    Column("break_open", "Break from", "time", _joined(_BREAK, _STARTS)),
    Column("break_close", "Break until", "time", _joined(_BREAK, _ENDS)),
    Column("break_hours", "Break hours (one cell)", "hours", loose="break window, break hours, break between"),
    Column(
        "fixed_cost",
        "Fixed cost",
        "number",
        "fixed cost, cost per day, daily cost, fixkosten, cout fixe, coste fijo, costo fijo, custo fixo",
    ),
    Column(
        "distance_cost",
        "Cost per km",
        "number",
        "distance cost, cost per distance, " + _joined("cost, kosten, cout, coste, costo, custo", "km, mile"),
    ),
    Column(
        "hourly_cost",
        "Cost per hour",
        "number",
        "hourly cost, hourly rate, time cost, stundensatz, cout horaire,"
        + _joined("cost, kosten, cout, coste, costo, custo", "hour, h, stunde, heure, hora"),
    ),
    Column(
        "speed_factor",
        "Speed factor",
        "number",
        "speed factor, relative speed, geschwindigkeitsfaktor, facteur vitesse, factor velocidad, fator velocidade",
    ),
    Column("features", "Features", "text", f"{_FEATURES}, has, capabilities, merkmale, caracteristicas"),
    *_YES_NO_FEATURES,
)

_SPEED = "speed, geschwindigkeit, tempo, vitesse, velocidad, velocidade"
TRAFFIC_COLUMNS = (
    Column("open", "From", "time", f"{_STARTS}, {_joined(_TIME + ', period', _STARTS)}", f"{_TIME}, de, das"),
    Column("close", "Until", "time", f"{_ENDS}, {_joined(_TIME + ', period', _ENDS)}", "a, as"),
    Column("hours", "Period (one cell)", "hours", loose=f"period, zeitraum, periode, periodo, {_TIME}, {_WINDOW}"),
    Column(
        "speed",
        "Speed",
        "number",
        f"{_joined(_SPEED, 'factor, faktor, facteur, fator, share, multiplier')}, {_SPEED} | factor, faktor, facteur,"
        "fator",
        within=_SPEED,
    ),
    Column("zone", "Zone", "text", "zone, area, zona, gebiet"),
    Column("outline", "Outline", "text", "outline, corners, polygon, umriss, contour, contorno"),
)

SHEET_NAMES = {
    "suppliers": "suppliers pickups stops lieferanten abholungen fournisseurs proveedores fornecedores",
    "depot": "depot depots deposito lager warehouse almacen armazem",
    "fleet": "fleet vehicles vans trucks fuhrpark flotte fahrzeuge vehicules flota vehiculos frota veiculos viaturas",
    "traffic": "traffic speeds verkehr trafic circulation trafico trafego transito",
}
DELIVERY_WORDS = "delivery dropoff drop destination lieferung lieferadresse livraison entrega"
DEPOT_WORDS = "depot warehouse hub base dc deposito entrepot lager zentrallager almacen armazem bodega garage"
TOTAL_WORDS = "total totals subtotal sum summe gesamt gesamtsumme zwischensumme ergebnis totaux somme suma soma totais"

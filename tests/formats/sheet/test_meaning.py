"""What a sheet means: which way the goods go, in what unit, and how rows become calls."""

import pytest

from tdvrp.importing.suggesting.headers import vocabulary_of
from tests.formats.sheet.books import DEPOT, as_xlsx, sheet


def amounts(suppliers):
    return [(one.weight, sum(one.deliver[:1])) for one in suppliers]


@pytest.mark.parametrize("words", [("Pick-up", "Drop off"), ("P", "D"), ("Abholung", "Lieferung"), ("取货", "送货")])
def test_a_row_of_type_delivery_is_delivered(read, words):
    rows = sheet("type,load", f"{words[0]},40", f"{words[1]},70")
    assert amounts(read.suppliers(rows, depot=DEPOT)) == [(40, 0), (0, 70)]


def test_an_unknown_type_is_asked_about_only_among_pickups_and_deliveries(read):
    rows = sheet("type,load", "Collection,40", "Kiosk,70")
    assert read.asked(rows) == {"types"}
    assert amounts(read.suppliers(rows, depot=DEPOT, types={"kiosk": "delivery"})) == [(40, 0), (0, 70)]
    assert amounts(read.suppliers(sheet("type,load", "Home,40", "Kiosk,70"), depot=DEPOT)) == [(40, 0), (70, 0)]


@pytest.mark.parametrize("header", ["deliver", "Delivery", "Delivery weight (kg)", "Returns", "Drop-off kg"])
def test_a_column_of_deliveries(read, header):
    assert amounts(read.suppliers(sheet(f"Weight,{header}", "40,15"), depot=DEPOT)) == [(40, 15)]


@pytest.mark.parametrize("header", ["Weight MT", "Tonnes", "Масса, т", "重量（吨）", "Ağırlık (ton)", "Waga [t]"])
def test_tonnes(read, header):
    assert read.suppliers([["lat", "lon", header], [40.41, -3.71, 1.2]], depot=DEPOT)[0].weight == 1200


def test_a_column_of_units(read):
    assert amounts(read.suppliers(sheet("Quantity,Unit", "2,t", "30,kg"), depot=DEPOT)) == [(2000, 0), (30, 0)]


@pytest.mark.parametrize(
    ("header", "option"),
    [("Weight (stone)", "weight_unit"), ("Weight cwt", "weight_unit"), ("Volume (bbl)", "volume_unit")],
)
def test_an_unknown_unit_is_asked_about(read, header, option):
    assert read.asked(sheet(header, "3")) == {option}


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Qty", "items"),
        ("No. of pallets", "pallets"),
        ("Cartons", "parcels"),
        ("Number of crates", "crates"),
        ("Loading metres", "loading metres"),
    ],
)
def test_a_count_is_neither_a_weight_nor_a_time(read, header, unit):
    (one,) = read.suppliers(sheet(header, "7"), depot=DEPOT)
    assert (one.weight, one.service, one.counts) == (0, 0, {unit: 7})


@pytest.mark.parametrize("options", [{"columns": {"load": "Pallets"}}, {"van_capacity": 10}])
def test_a_lone_count_is_the_load_that_a_plain_capacity_limits(read, options):
    (one,) = read.suppliers(sheet("Pallets", "7"), depot=DEPOT, **options)
    assert (one.weight, one.counts) == (7, {})


def test_a_unit_of_the_users_own(read):
    book = as_xlsx(
        Day=sheet("load,Cages,Delivery cages", "40,3,2"), Fleet=[["name", "capacity", "Max cages"], ["Van", 900, 8]]
    )
    problem = read.problem(book, depot=DEPOT)
    (one,) = problem.suppliers
    assert (one.counts, one.deliver_counts, problem.fleet[0].max_counts) == ({"cages": 3}, {"cages": 2}, {"cages": 8})


def test_two_pickups_are_two_visits_but_two_windows_are_one(read):
    hours = "08:00,09:00,15:00,16:00"
    twice = sheet("Collection 1 start,Collection 1 end,Collection 2 start,Collection 2 end", hours)
    assert [one.windows for one in read.suppliers(twice, depot=DEPOT)] == [((480, 540),), ((900, 960),)]
    for rows, options in ((twice, {"visits": "one"}), (sheet("open,close,open2,close2", hours), {})):
        assert [one.windows for one in read.suppliers(rows, depot=DEPOT, **options)] == [((480, 540), (900, 960))]


ORDERS = """Order,Supplier,lat,lon,Part,Weight,Stop minutes
7,Mill,40.41,-3.71,a,10,15
7,Mill,40.41,-3.71,b,25,15
8,Mill,40.41,-3.71,a,5,10
9,Forge,40.42,-3.72,a,900,5
10,Forge,40.42,-3.72,a,800,5
"""


def test_lines_become_orders_and_orders_one_call_while_they_fit_a_van(read):
    mill, *forge = read.suppliers(ORDERS, depot=DEPOT)
    assert (mill.weight, mill.service, mill.notes) == (40, 15, "Orders 7 (35 kg) and 8 (5 kg).")
    assert [one.weight for one in forge] == [900, 800]
    assert [one.weight for one in read.suppliers(ORDERS, depot=DEPOT, orders="apart")] == [35, 5, 900, 800]


def test_jobs_with_our_own_ids_stay_apart(read):
    assert len(read.suppliers(ORDERS.replace("Order,", "id,"), depot=DEPOT)) == 4


def test_a_weight_repeated_in_every_line_is_asked_about(read):
    text = ORDERS.replace("b,25", "b,10")
    assert read.asked(text) == {"repeated_loads"}
    for answer, weight in (("add", 25), ("once", 15)):
        assert read.suppliers(text, depot=DEPOT, repeated_loads=answer)[0].weight == weight


def test_a_copied_row_does_not_double_the_load(read):
    assert read.bad_cells(ORDERS + "8,Mill,40.41,-3.71,a,5,10\n", depot=DEPOT) == [(7, "Order")]


def test_a_shop_export_is_delivered_to_its_shipping_addresses(read):
    text = (
        "Name,Created at,Lineitem quantity,Billing Name,Billing Address1,Shipping Name,Shipping Address1,Location\n"
        "#11,2031-03-01 10:00,2,Pay Er,1 Bank St,Re Ceiver,5 Home Rd,\n#11,,3,,,,,\n"
        "#12,2031-03-02 11:00,1,Ann Other,2 Bank St,Ann Other,6 Home Rd,\n"
    )
    found = [(one.id, one.name, one.address, one.deliver_counts) for one in read.suppliers(text, depot=DEPOT)]
    assert found == [("#11", "Re Ceiver", "5 Home Rd", {"items": 5}), ("#12", "Ann Other", "6 Home Rd", {"items": 1})]


def test_the_end_of_an_order_that_varies_is_the_one_to_visit(read):
    header = "Consignee name,Consignee address,Sender name,Sender address,Weight\n"
    out = read.suppliers(header + "A,1 Elm St,Us,9 Yard Rd,4\nB,2 Elm St,Us,9 Yard Rd,5\n", depot=DEPOT)
    assert [(one.name, one.address, one.deliver) for one in out] == [("A", "1 Elm St", (4,)), ("B", "2 Elm St", (5,))]
    back = read.suppliers(header + "Us,9 Yard Rd,A,1 Elm St,4\nUs,9 Yard Rd,B,2 Elm St,5\n", depot=DEPOT)
    assert [(one.name, one.address, one.load) for one in back] == [("A", "1 Elm St", (4,)), ("B", "2 Elm St", (5,))]


def test_columns_are_judged_by_their_cells_and_neighbours(read):
    text = 'Calle,No,Town/City,Address (lat lng)\nMayor,4,Getafe,"40.4151, -3.7111"\nReal,4,Pinto,"40.4251, -3.7211"\n'
    first, _ = read.suppliers(text, depot=DEPOT)
    assert (first.id, first.address, first.position) == ("1", "Mayor 4, Getafe", (-3.7111, 40.4151))


def test_a_first_row_with_gaps_is_not_lost_without_headers(read):
    text = "Calle Mayor 4, 28013 Madrid;;\nCalle Real 9, 28320 Pinto;320;08:00\nCalle Sol 1, 28901 Getafe;50;09:00\n"
    assert "--column address=A" in str(read.error(text))
    assert len(read.suppliers(text, depot=DEPOT, columns={"address": "A", "load": "B", "open": "C"})) == 3


def test_hours_and_times_as_other_planners_write_them(read):
    rows = sheet("Zeitfenster,Servicezeit", "keine,0h 7' 30\"", "9-12; 2-4,5")
    assert [(one.windows, one.service) for one in read.suppliers(rows, depot=DEPOT)] == [
        ((), 7.5),
        (((540, 720), (840, 960)), 5),
    ]


LANGUAGES = [
    "Codice|Ragione sociale|Latitudine|Longitudine|Peso|Orario da|Orario a|Tempo di scarico",
    "Nr|Naam|Breedtegraad|Lengtegraad|Gewicht|Van|Tot|Laadtijd",
    "Lp|Nazwa klienta|Szerokość|Długość|Waga|Godzina od|Godzina do|Czas załadunku",
    "Kod|Müşteri Adı|Enlem|Boylam|Ağırlık|Başlangıç Saati|Bitiş Saati|Servis Süresi (dk)",
    "Код|Наименование|Широта|Долгота|Вес, кг|Начало окна|Конец окна|Время погрузки",
    "Kode|Nama Toko|Lintang|Bujur|Berat|Jam Buka|Jam Tutup|Waktu Layanan (menit)",
    "客户编号|客户名称|纬度|经度|重量kg|最早时间|最晚时间|服务时间(分钟)",
]


@pytest.mark.parametrize("headers", LANGUAGES)
def test_languages(read, headers):
    (one,) = read.suppliers([headers.split("|"), ["K1", "Mill", 40.41, -3.71, 80, "09:00", "12:00", 15]], depot=DEPOT)
    assert (one.id, one.name, one.position, one.weight) == ("K1", "Mill", (-3.71, 40.41), 80)
    assert (one.windows, one.service) == (((540, 720),), 15)


@pytest.mark.parametrize("header", ["Time", "Window", "Time window", "Orario", "Godzina", "Slot time"])
def test_no_language_makes_a_whole_window_one_of_its_ends(header):
    assert not {one.column.header for one in vocabulary_of("sites").meanings(header)} & {"open", "close"}


DOUBTFUL = {
    "hours": ("8-12", "13-16"),
    "open": ("08:15", "09:40"),
    "date": ("2031-03-04", "2031-03-05"),
    "days": ("Tuesday", "Friday"),
    "load": ("35", "120"),
    "type": ("Collection", "Delivery"),
    "usual_vehicle": ("Truck 1", "Truck 2"),
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_an_unused_column_that_looks_as_if_it_matters_is_asked_about(read, name):
    rows = sheet("Blorp", *DOUBTFUL[name])
    assert f"--column {name}=C" in str(read.error(rows, depot=DEPOT))
    assert len(read.suppliers(rows, depot=DEPOT, ignore_rest=True)) == 2


HARMLESS = {
    "Created at": ("2031-03-04 08:15", "2031-03-05 09:40"),
    "Order date": ("2031-03-04", "2031-03-05"),
    "Customer since": ("2019-03-04", "2027-03-05"),
    "Employees": ("5-10", "10-20"),
    "Rating": ("4.5", "3"),
    "Price": ("35", "120"),
    "Blorp": ("1", "2"),
    "State": ("SA", "WE"),
    "Delivered": ("1", "0"),
    "Drop": ("1", "2", "3"),
    "Delivery": ("80001234", "80001299"),
    "Colour": ("red", "blue"),
}


@pytest.mark.parametrize("header", HARMLESS)
def test_a_harmless_column_is_no_question(read, header):
    assert read.suppliers(sheet(header, *HARMLESS[header]), depot=DEPOT) == read.suppliers(
        sheet("notes", *[""] * len(HARMLESS[header])), depot=DEPOT
    )


def test_ship_to_columns_and_the_weight_of_one_item(read):
    text = (
        "Order,Bill To Address,Ship To Address,Qty,Unit weight\n1,9 Bank St,1 Elm St,2,1.5\n1,9 Bank St,1 Elm St,4,2\n"
    )
    assert [(one.address, one.deliver) for one in read.suppliers(text, depot=DEPOT)] == [("1 Elm St", (11,))]


def test_from_and_to_are_the_two_ends_of_an_order(read):
    text = "To name,To address,From name,From address\nUs,9 Yard Rd,Mill,1 Elm St\n"
    assert [(one.name, one.address) for one in read.suppliers(text, depot=DEPOT)] == [("Mill", "1 Elm St")]


def test_a_tick_for_deliveries(read):
    assert amounts(read.suppliers(sheet("Weight,t1,Is delivery", "4,9,yes", "5,9,no"), depot=DEPOT)) == [(0, 4), (5, 0)]


def test_stops_numbered_along_each_route(read):
    plan = read.loaded(sheet("Stop,Route", "2,North", "1,North", "1,South"), depot=DEPOT).project.plan
    assert [route.stops for route in plan.routes] == [("2", "1"), ("3",)]

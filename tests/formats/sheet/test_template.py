import datetime

import openpyxl

from tdvrp.formats.sheet.template import write_template
from tdvrp.importing.loading import load
from tdvrp.importing.options import ReadOptions
from tdvrp.model import Supplier
from tdvrp.model.fields import columns_of

MONDAY, TUESDAY, FRIDAY = (datetime.date(2031, 3, day) for day in (3, 4, 7))
DEPOT = {"id": "D", "type": "depot", "lat": 40.4, "lon": -3.7}
MILL = {"id": "A", "name": "Mill", "lat": 40.41, "lon": -3.71, "load": 100}


def filled(path, *, without=(), whole_week=False, **sheets):
    write_template(path)
    book = openpyxl.load_workbook(path)
    for name, rows in sheets.items():
        headers = [cell.value for cell in book[name][1]]
        for row in rows:
            book[name].append({headers.index(header) + 1: cell for header, cell in row.items()})
    for name in without:
        del book[name]
    book.save(path)
    return load(path, ReadOptions(whole_week=whole_week))


def test_untouched_drivers_and_holidays_mean_nothing(tmp_path):
    plain = filled(tmp_path / "day.xlsx", Suppliers=[DEPOT, MILL], without=["Drivers", "Holidays"])
    assert filled(tmp_path / "day.xlsx", Suppliers=[DEPOT, MILL]) == plain
    assert not any("gnored" in note for note in plain.notes)


def test_what_lasts_beyond_a_day_reads_back(tmp_path):
    ana = {"name": "Ana", "phone": "0611", "days": "Mon-Wed", "away": "2031-03-04", "vehicle": "Red", "week_hours": 38}
    ana |= {"email": "ana@example.com", "language": "es", "shift_start": datetime.time(7), "shift_end": "15:00"}
    business = filled(
        tmp_path / "week.xlsx",
        whole_week=True,
        Suppliers=[DEPOT, MILL | {"from_date": MONDAY, "by_date": FRIDAY}],
        Fleet=[{"name": "Red", "count": 1, "days": "Mon-Thu"}],
        Drivers=[ana],
        Holidays=[{"date": TUESDAY}],
    ).business
    (entry,), (driver,) = business.entries, business.drivers
    assert (entry.from_date, entry.by_date, business.vehicle_days) == (MONDAY, FRIDAY, {"Red": {0, 1, 2, 3}})
    assert (driver.phone, driver.email, driver.language, driver.vehicle) == ("0611", "ana@example.com", "es", "Red")
    assert (driver.days, driver.away, driver.week_hours) == ({0, 1, 2}, {TUESDAY}, 38)
    assert (driver.shift_start, driver.shift_end, business.holidays) == (420, 900, {TUESDAY})


def test_every_declared_text_of_a_supplier_reads_back(tmp_path):
    texts = {field.key: f"Its {field.noun}" for field in columns_of(Supplier) if field.kind == "text"}
    (supplier,) = filled(tmp_path / "day.xlsx", Suppliers=[DEPOT, MILL | texts]).project.problem.suppliers
    assert {key: getattr(supplier, key) for key in texts} == texts


def test_what_one_day_needs_comes_first_and_the_rest_folds_away(tmp_path):
    write_template(path := tmp_path / "blank.xlsx")
    sheet = openpyxl.load_workbook(path)["Suppliers"]
    headers = [cell.value for cell in sheet[1]]
    assert " ".join(headers[:9]) == "id name type lat lon load open close service_minutes"
    first_folded = min(column.min for column in sheet.column_dimensions.values() if column.outline_level)
    assert headers[first_folded - 2] == "notes"
    assert {"from_date", "by_date", "days"} <= set(headers[first_folded - 1 :])
    hints = {rule.promptTitle: rule.prompt for rule in sheet.data_validations.dataValidation}
    assert (list(hints), hints["service_minutes"]) == (headers, "How long the van stays. In minutes.")

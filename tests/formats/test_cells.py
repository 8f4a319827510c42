import pytest
from hypothesis import given
from hypothesis import strategies as st

from tdvrp.display.units import Units
from tdvrp.errors import InputError
from tdvrp.formats.cells import number_readings, parse_clock, parse_duration, parse_number, parse_windows
from tdvrp.model import Window

EXAMPLES = {
    parse_clock: {
        480: ["8", "08", "8:00", "08:00:00", "8h", "8 h", "8 Uhr", "8am", "8:00 a.m.", "0800", "800", "８：００"],
        510: ["8.30", "8h30", "8 h 30", "830", "8:30 AM", "08.30 Uhr", "8:30h", "8:30\u202fAM"],
        0: ["12 am", "0:00", "midnight"],
        750: ["12:30 pm", "12:30"],
        1230: ["8:30 pm", "8:30p", "20:30"],
        1440: ["24:00", "24"],
        1530: ["01:30 +1", "25:30", "01:30 (+1)"],
    },
    parse_duration: {
        15: ["15", "15 min", "15m", "15'", "0:15", "00:15:00", "900 s", "0.25 h", "0,25 Std", "PT15M"],
        90: ["1 h 30 min", "1h30", "1:30", "1.5 hours"],
    },
    parse_number: {
        1250.5: ["1250.5", "1250,5", "1,250.5", "1.250,5", "1 250,5", "1\xa0250,5", "1'250.5", "1,250.5 kg"],
        1250: ["1,250", "1.25e3", "+1250"],
        0.25: ["0,250", ".25", "0.25 m³"],
        -5: ["-5", "−5"],
        125000: ["1,25,000"],
    },
    parse_windows: {
        (): ["", "any time", "24/7"],
        ((480, 720),): ["08:00-12:00", "8 - 12", "8h à 12h", "8am to 12pm", "von 8 bis 12 Uhr", "between 8 and 12"],
        ((480, 720), (840, 1020)): [
            "8-12, 14-17",
            "14-17; 8-12",
            "8:00-12:00 14:00-17:00",
            "8-12\n14-17",
            "8-12/2-5pm",
        ],
        ((540, 1020),): ["9-5", "[09:00, 17:00]", "09:00 -17:00"],
        ((540, 1440),): ["from 9", "09:00-", "09:00-24:00", "09:00-00:00"],
        ((0, 690),): ["until 11:30", "-11:30", "bis 11:30"],
        ((1320, 1560),): ["22:00-02:00", "22:00–02:00 +1"],
    },
}
NONSENSE = {
    parse_clock: ["", "10:60", "10:60x", "8.5", "99", "13 am", "-1:00", "soon", "15 min"],
    parse_duration: ["", "-5", "h", "1:75", "long"],
    parse_number: ["", "nan", "inf", "1e999", "1,2,3", "12 34", "1_000", "0x10", "1.2.3"],
    parse_windows: ["08:00", "12:00-08:00", "17:00-09:00", "8-12-14", "closed", "8-x", ","],
}


@pytest.mark.parametrize("parse", EXAMPLES)
def test_the_ways_people_write(parse):
    wanted = {text: value for value, texts in EXAMPLES[parse].items() for text in texts}
    assert {text: parse(text) for text in wanted} == wanted


@pytest.mark.parametrize(("parse", "text"), [(parse, text) for parse in NONSENSE for text in NONSENSE[parse]])
def test_nonsense_is_refused_with_a_remedy(parse, text):
    with pytest.raises(InputError) as caught:
        parse(text)
    (fault,) = caught.value.faults
    assert fault.remedy


def test_a_number_can_have_two_readings():
    assert number_readings("1.250") == {".": 1.25, ",": 1250}


@given(st.integers(0, 2800), st.integers(1, 1500), st.integers(0, 10**8))
def test_what_is_printed_reads_back(opens, length, hundredths):
    units, window = Units(), Window(opens, opens + length)
    assert parse_clock(units.time(opens)) == opens
    assert parse_windows(units.windows((window, window))) == (window, window)
    assert parse_duration(units.duration(length * 50)) == length * 50
    assert parse_number(units.weight(hundredths / 100)) == hundredths / 100


@given(st.text("0123456789:.,-+ hmape/;()²٣", max_size=14), st.sampled_from(list(EXAMPLES)))
def test_any_text_gives_a_value_or_our_error(text, parse):
    try:
        assert isinstance(parse(text), float | tuple)
    except InputError as error:
        assert error.faults


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("9-12, 2-4", [(9, 12), (14, 16)]),
        ("8:30-1, 2:30-5", [(8.5, 13), (14.5, 17)]),
        ("9-11, 1-3, 5-7", [(9, 11), (13, 15), (17, 19)]),
        ("2-4", [(14, 16)]),
        ("5-7", [(5, 7)]),
        ("9-12, 02:00-04:00", [(2, 4), (9, 12)]),
        ("20-23, 2-4", [(2, 4), (20, 23)]),
    ],
)
def test_a_later_window_on_a_twelve_hour_clock_is_in_the_afternoon(text, hours):
    assert [(opens / 60, closes / 60) for opens, closes in parse_windows(text)] == hours

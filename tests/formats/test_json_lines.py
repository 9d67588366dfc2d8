import json

import pytest

from asrkit.base.errors import UserError
from asrkit.formats.json_lines import parse_records

OBJECTS = [{"text": "čaša {"}, {"text": "dve", "words": [{"n": 1}]}]


def parse(text):
    return list(parse_records(text.split("\n"), "m.json"))


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("\n" + "\n\n".join(map(json.dumps, OBJECTS)), [2, 4]),
        (json.dumps(OBJECTS), [1, 1]),
        (json.dumps(OBJECTS, indent=1), [2, 5]),
        ("\n".join(json.dumps(fields, indent=1) for fields in OBJECTS), [1, 4]),
    ],
)
def test_every_layout_gives_the_same_records(text, lines):
    records = parse(text)
    assert [record.fields for record in records] == OBJECTS
    assert [record.line for record in records] == lines


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": 1}\n{"a": ', "m.json:2: not valid JSON"),
        ('{"a": 1}\n25', "m.json:2: a JSON value that is not an object"),
        ('[{"a": 1},\n{"a": 2}', "m.json:2: the JSON array is not closed"),
        ('{"a": 1, "a": 2}', "given twice"),
        ('{"a": ' + "[" * 100_000, "nested too deep"),
    ],
    ids=range(5),
)
def test_bad_json_is_refused_with_its_line(text, message):
    with pytest.raises(UserError, match=message):
        parse(text)

import json
import math
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gearlife.errors import InputError
from gearlife.io.files.document_rules import MAX_DOCUMENT_BYTES
from gearlife.io.files.documents import parse_document, parse_json, read_document

TEXTS = {
    "case.yaml": "# note\nname: NAME\nlife_hours: 1e6\nload: {torque_nm: [0.9, 1.1]}\n",
    "case.json": '{"name": "NAME",\n"life_hours": 1e6, "load": {"torque_nm": [0.9, 1.1]}}\n',
    "case.toml": '# note\nname = "NAME"\nlife_hours = 1e6\n[load]\ntorque_nm = [0.9, 1.1]\n',
}


def yaml_of(text):
    return parse_document(text.encode(), "case.yaml")


def refusal(text, name="case.yaml"):
    with pytest.raises(InputError) as caught:
        parse_document(text if isinstance(text, bytes) else text.encode(), name)
    assert caught.value.source == name
    return caught.value


@pytest.mark.parametrize("file", TEXTS)
@pytest.mark.parametrize(
    ("codec", "name", "line_end"),
    [
        ("utf-8", "Редуктор №2", "\n"),
        ("utf-8-sig", "Редуктор", "\r\n"),
        ("utf-16", "Größe", "\r\n"),
        ("utf-16-le", "Редуктор", "\n"),
        ("utf-16-be", "Größe", "\r"),
        ("utf-32", "Größe", "\n"),
        ("cp1251", "Редуктор Ц2У, ёмкость", "\r\n"),
        ("gbk", "风力发电机齿轮箱高速级", "\r\n"),
        ("cp932", "風車ギヤボックス", "\r\n"),
        ("cp1250", "Przekładnia główna", "\r\n"),
        ("cp1252", "Größe à 40 °C, réducteur", "\r\n"),
    ],
)
def test_encodings_and_line_ends_with_or_without_a_suffix(file, codec, name, line_end):
    data = TEXTS[file].replace("NAME", name).replace("\n", line_end).encode(codec)
    expected = {"name": name, "life_hours": 1e6, "load": {"torque_nm": [0.9, 1.1]}}
    assert parse_document(data, file.upper()) == expected
    assert parse_document(data, "case.txt") == expected


@pytest.mark.parametrize("text", ["010", "1:30", "no", "on", "2024-01-05", "0x10", "1,5", "1 500", "0o7"])
def test_yaml_1_1_guesses_stay_text(text):
    assert yaml_of(f"a: {text}") == {"a": text}


@pytest.mark.parametrize(
    ("text", "value"),
    [("1e6", 1e6), ("1.5E-3", 0.0015), (".5", 0.5), ("+3", 3), ("True", True), ("~", None), ("'7'", "7")],
)
def test_yaml_scalars(text, value):
    found = yaml_of(f"a: {text}")["a"]
    assert (found, type(found)) == (value, type(value))


def test_a_name_keeps_its_digits():
    assert yaml_of("name: 1.10") == {"name": "1.10"}


def test_nan_is_passed_on_for_the_model_to_refuse():
    assert math.isnan(yaml_of("a: .nan")["a"])
    assert math.isnan(parse_json(b'{"a": NaN}')["a"])


def test_merged_keys_can_be_overridden_and_aliases_share_nothing():
    found = yaml_of("a: &a {x: [1], y: 2}\nb: &b {y: 5, z: 6}\nc:\n  y: 3\n  <<: [*a, *b]\nd: *a\ne: {<<: [*a, *b]}")
    assert found["c"] == {"x": [1], "y": 3, "z": 6}
    assert found["e"]["y"] == 2
    found["a"]["x"].append(9)
    assert found["c"]["x"] == found["d"]["x"] == [1]


def test_indentation_pasted_from_a_web_page():
    assert yaml_of("a:\n\xa0\xa0b:\xa01") == {"a": {"b": 1}}


@pytest.mark.parametrize(
    ("name", "text", "number"),
    [
        ("c.yaml", "x: 1\na: [0,9, 1,1]", "0,9"),
        ("c.yaml", "x: 1\na: [0, 7,000, 14,000]", "7,000"),
        ("c.yaml", "x: 1\na: [1,000]", "1,000"),
        ("c.yaml", "x: 1\na: {min: 0,7, max: 1,1}", "0,7"),
        ("c.yaml", "x: 1\na: {mean: 1,500.5}", "1,500.5"),
        ("c.json", '{"x": "[1,2, 3]",\n"a": [0,9, 1,1]}', "0,9"),
        ("c.toml", "x = 1\na = [0,9, # first\n 1,1]", "0,9"),
    ],
)
def test_a_comma_in_a_number_is_never_a_separator(name, text, number):
    assert f"line 2 has '{number}'" in refusal(text, name).message


def test_compact_lists_are_lists():
    assert yaml_of("a: [0,7000,14000]\nb: [0,8]\nc: [0.9,1.1, 1.2]") == {
        "a": [0, 7000, 14000],
        "b": [0, 8],
        "c": [0.9, 1.1, 1.2],
    }


@pytest.mark.parametrize(
    ("name", "text", "key"),
    [
        ("c.yaml", "s:\n- teeth: 1\n  teeth: 2", "s.1.teeth"),
        ("c.json", '{"s": [{"teeth": 0},\n{"teeth": 1,\n"teeth": 2}]}', "s.2.teeth"),
        ("c.toml", "[s]\nteeth = 1\nteeth = 2", ""),
    ],
)
def test_a_duplicate_key_names_key_and_line(name, text, key):
    error = refusal(text, name)
    assert "line 3 repeats" in error.message
    assert "teeth" in error.message
    assert error.key == key


LAUGHS = "a0: &a0 [1, 1]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 30}]\n" for n in range(9))


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("c.yaml", "", "is empty"),
        ("c.yaml", "# nothing", "no keys"),
        ("c.yaml", "a:\n\tb: 1", "not tabs"),
        ("c.yaml", "a: [1, 2\nb: 3", "begins on line 1"),
        ("c.yaml", "a: 1\n---\na: 2", "several YAML documents"),
        ("c.yaml", "a: !!python/object:os.getcwd {}", "tag"),
        ("c.yaml", "a: &a [*a]", "*a"),
        ("c.yaml", "a: 1\nb: \x07", "line 2"),
        ("c.yaml", "[a]: 1", "not a word"),
        ("c.yaml", LAUGHS, "aliases"),
        ("c.yaml", "a: " + "[" * 5000, "32 deep"),
        ("c.json", "[" * 100_000, "32 deep"),
        ("c.json", "[" * 50 + "]" * 50, "32 deep"),
        ("c.toml", "a = " + "[" * 5000, "32 deep"),
        ("c.toml", "a." * 50_000 + "a = 1", "32 deep"),
        ("c.json", '{"a": 1,}', "line 1, column 9"),
        ("c.json", '{"\\ud800": 1}', "half of a character"),
        ("c.toml", "a = 1,5", "decimal point"),
        ("c.yaml", "a: Größe à\nb: ".encode() + b"\xeb", "line 2 is not valid utf-8"),
        ("c.yaml", "a:\n  teeth：23\n  b: 1", "line 2, 'teeth：23', has the character '：' (fullwidth colon)"),
        ("c.yaml", "a:\n  b: 1\n  teeth:23\n  c: 1", "line 3, 'teeth:23', has no space after the colon"),
        ("c.yaml", "a:\n  teeth:23\nb: 1", "line 2, 'teeth:23', has no space"),
        ("c.yaml", "a: 1\nb: {min:58, max: 62}", "line 2, 'min:58', has no space"),
        ("c.yaml", "life_hours：1\nload：2", "line 1, 'life_hours：1'"),
        ("c.yaml", "a: 1\nb: {min: 58，max: 62}", "line 2 has the character '，'"),
        ("c.yaml", "a: 1\nb: [0.9，1.1]", "line 2 has the character '，'"),
        ("c.yaml", "a: 1\nb: ２３", "line 2 has the character '２'"),
        ("c.yaml", b"PK\x03\x04", "workbook"),
        ("c.yaml", bytes(range(256)), "binary"),
        ("c.yaml", b" " * (MAX_DOCUMENT_BYTES + 1), "16 MiB"),
    ],
    ids=lambda value: repr(value[:16]),
)
def test_refusals(name, text, words):
    assert words in refusal(text, name).message


def test_paths_that_are_no_file(tmp_path):
    for path, words in ((tmp_path / "none.yaml", "no such file"), (tmp_path, "folder"), (tmp_path / "a\0", "valid")):
        with pytest.raises(InputError, match=words):
            read_document(path)


def test_a_case_can_come_through_a_pipe(tmp_path):
    reading, writing = os.pipe()
    os.write(writing, b"a: 1")
    os.close(writing)
    assert read_document(type(tmp_path)(f"/dev/fd/{reading}")) == {"a": 1}
    os.close(reading)


VALUES = st.recursive(
    st.integers(-(10**9), 10**9) | st.floats(allow_nan=False, allow_infinity=False) | st.text("aé ,:#[1") | st.none(),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text("abc", min_size=1), inner, max_size=4),
    max_leaves=12,
)


@given(VALUES, st.sampled_from([None, 2]), st.sampled_from(["c.json", "c.yaml"]))
def test_what_the_json_module_writes_comes_back(value, indent, name):
    assert parse_document(json.dumps({"a": value}, indent=indent).encode(), name) == {"a": value}

"""Checks the reports that test_report_forms.sh wrote, with Python's own parsers."""

import csv
import json
import math
import re
from xml.etree import ElementTree

NAME = '=a"b,<i>&%_#$\\{?.csv'


def refuse(constant):
    raise ValueError(constant)


def read(stem):
    with open(stem + ".json", encoding="utf-8") as file:
        report = json.load(file, parse_constant=refuse)
    with open(stem + ".csv", encoding="utf-8", newline="") as file:
        table = list(csv.DictReader(file, strict=True))
    with open(stem + ".html", encoding="utf-8") as file:
        text = file.read()
    assert not re.search(r"\b(nan|inf)\b|<script|src=|href=|url\(", text), stem
    page = ElementTree.fromstring(re.sub(r"<meta[^>]*>", "", text))
    for direction in "longitudinal", "transverse":
        rows = report[direction]
        records = [record for record in table if record["kind"] == direction]
        assert len(rows) == len(records) > 0
        for row, record in zip(rows, records):
            for key in "order", "measured", "predicted", "error", "delta":
                assert row[key] == (float(record[key]) if record[key] else None)
    assert all(None not in record and None not in record.values() for record in table)
    return report, table, page


report, table, page = read("odd")
assert report["source"] == NAME.replace("?", "\ufffd")
assert {record["source"] for record in table} == {"'" + NAME}
assert not any(record["name"].startswith("-") for record in table)
assert page.find("body/h1").text == "Isotropy of " + NAME
assert report["isotropic"] is False and table[-1]["note"] == "not isotropic"

with open("many.csv", encoding="ascii") as file:
    samples = [[float(cell) for cell in row] for row in csv.reader(file)]
assert report["samples"] == len(samples)
for direction, columns in ("longitudinal", (0, 4, 8)), ("transverse", (1, 2, 3, 5, 6, 7)):
    values = [sample[k] for sample in samples for k in columns]
    variance = math.fsum(x**2 for x in values) / len(values)
    for row in report[direction]:
        n = row["order"]
        moment = math.fsum(x**n for x in values) / len(values)
        assert math.isclose(row["measured"], moment / (variance ** (n / 2) if n > 2 else 1))
        assert math.isclose(sum(term["share"] for term in row["terms"]), 1, abs_tol=0.01)

assert [term["term"] for term in report["transverse"][0]["terms"]] == [
    "-1/30*<I1^2>",
    "-1/30*<I2>",
    "2/15*<I3>",
]

rows = [row for row in report["longitudinal"] + report["transverse"] if len(row["terms"]) > 1]
shares = [term["share"] for row in rows for term in row["terms"]]
bars = page.findall(".//td[@class='bar']/div")
assert [bar.get("class") == "negative" for bar in bars] == [share < 0 for share in shares]
assert all(sum(map(float, re.findall(r"[\d.]+", bar.get("style")))) < 100.2 for bar in bars)

for stem in "few", "zero":
    assert read(stem)[0]["isotropic"] is None

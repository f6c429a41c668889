"""The views that are timed."""
import csv
from pathlib import Path

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"

# x, y, span, width, height, limit
SCENES = {
    "whole": "-0.75 0 3.5 4096 3072 1000",
    "spiral": "-0.7435 -0.1315 0.002 2800 2800 1000",
    "tendril": "-0.0091275 0.7899912 0.01401245 4096 3072 800",
    "bulbs": "-0.00275 0.78912 0.1256789 3840 2160 5000",
    "seahorse": "-0.743643887037151 0.131825904205330 1e-9 1920 1080 20000",
    "poster": "0 0 2 7000 7000 1000",
}


def options(scene):
    return "-x {} -y {} -r {} -w {} -h {} -i {}".format(*SCENES[scene].split())


def rows(kind):
    """The deep, hard, long or formula views, by name."""
    with open(FIXTURES / f"{kind}-views.tsv") as file:
        return {row["name"]: row for row in csv.DictReader(file, delimiter="\t")}


def options_of(row):
    formula = " -F {formula} --axis up" if "formula" in row else ""
    return ("-x {re} -y {im} -r {span} -w {width} -h {height} -i {limit}" + formula).format(**row)

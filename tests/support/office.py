"""A folder as a design office keeps it: cases, its own catalog, and the records of the last build."""

import subprocess

import kvreport

CATALOG = """\
format = 1
id = "own"
name = "РП"
kinds = "dp-regulator"
source = "Образец для тестов"
edition = "первая"
designation = "РП-{range}-{dn}-{kvs}"
pn = 16
t_max = "150 °C"
sizes = [
  { dn = 15, kvs = 2.5, z = 0.6 },
  { dn = 20, kvs = 4, z = 0.6 },
  { dn = 25, kvs = 6.3, z = 0.6 },
  { dn = 32, kvs = 10, z = 0.55 },
  { dn = 50, kvs = 25, z = 0.5 },
]

[[option]]
key = "range"
title = "диапазон"
choices = [
  { name = "A", text = "малый", setting = ["20 кПа", "100 кПа"] },
  { name = "B", text = "большой", setting = ["0,6 бар", "3 бар"] },
]
"""


def regulator(tag="РПД-1", **keys):
    """By hand: 400 − 170 − 15 = 215 kPa are left, Kv = 6/√2.15 = 4.092, 1.1·Kv = 4.501, so РП-B-25-6,3."""
    keys = {
        "tag": f"'{tag}'",
        "method": '"dp-regulator"',
        "catalog": '"own"',
        "flow": '"6 м³/ч"',
        "dp_available": '"400 кПа"',
        "losses": '{ valve = "120 кПа", system = "50 кПа" }',
        "losses_outside": '{ filter = "15 кПа" }',
        **keys,
    }
    return "[[loop]]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items() if value is not None)


#: 15/√2.15 = 10.23, and 1.1·Kv = 11.25, so РП-B-50-25.
LARGE = regulator("РПД-2", flow='"15 м³/ч"')


def edited(text, *pairs):
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


class Office:
    def __init__(self, root):
        self.root = root
        self.cases, self.catalogs, self.output = (root / name for name in ("cases", "catalogs", "output"))
        for folder in (self.cases, self.catalogs, self.output):
            folder.mkdir(parents=True)
        self.case, self.record = self.cases / "итп.toml", self.output / "итп.results.toml"
        self.set_catalog()

    def set_catalog(self, *pairs):
        (self.catalogs / "own.toml").write_text(edited(CATALOG, *pairs), "utf-8")

    def write(self, *parts, stem="итп"):
        (self.cases / f"{stem}.toml").write_text("".join(parts), "utf-8")

    def build(self, *parts, stem="итп"):
        """Write the case and its record, without the time that the note takes."""
        self.write(*parts, stem=stem)
        case = kvreport.load_case(self.cases / f"{stem}.toml", catalogs=self.catalogs)
        text = kvreport.record_text(kvreport.calculate(case))
        (self.output / f"{stem}.results.toml").write_text(text, "utf-8", newline="")
        return text

    def edit_record(self, *pairs):
        self.record.write_text(edited(self.record.read_text("utf-8"), *pairs), "utf-8")

    def diff(self, **options):
        return kvreport.diff(self.case, self.output, catalogs=self.catalogs, **options)

    def git(self, *arguments):
        settings = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
        command = ["git", *settings, *arguments]
        return subprocess.run(command, cwd=self.root, capture_output=True, encoding="utf-8", check=True).stdout

    def commit(self, *paths):
        self.git("init", "-q")
        self.git("add", *paths)
        self.git("commit", "-qm", "Change")

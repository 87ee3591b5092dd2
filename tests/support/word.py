"""Reading a real Word file back."""

import io
import zipfile
from functools import cache

from lxml import etree

import kvreport
from tests.support.cases import calculated

NAMESPACES = {
    "w": "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
}
MM_PER_TWIP = 25.4 / 1440


def find(node, path):
    return etree.XPath(path, namespaces=NAMESPACES)(node)


def name(node):
    return etree.QName(node).localname


def text(node):
    """What a reader sees, with ordinary spaces."""
    parts = find(node, ".//w:t | .//w:r/w:tab | .//w:br")
    return "".join(part.text or ("\t" if name(part) == "tab" else " ") for part in parts).replace("\u00a0", " ")


def fields(node):
    return [code.strip() for code in find(node, ".//w:instrText/text()")]


def rows(table):
    return [[text(cell) for cell in find(row, "w:tc")] for row in find(table, "w:tr")]


def lengths(node, path):
    return [round(int(value) * MM_PER_TWIP, 1) for value in find(node, path)]


class WordFile:
    def __init__(self, data):
        self.data, self.archive = data, zipfile.ZipFile(io.BytesIO(data))
        self.parts = {n: etree.fromstring(self.archive.read(n)) for n in self.archive.namelist() if ".png" not in n}
        self.body = find(self.parts["word/document.xml"], "w:body")[0]
        self.sections = find(self.body, ".//w:sectPr")
        self.targets = {r.get("Id"): "word/" + r.get("Target") for r in self.parts["word/_rels/document.xml.rels"]}

    def paragraphs(self, *styles):
        return [p for p in find(self.body, ".//w:p") if find(p, "string(w:pPr/w:pStyle/@w:val)") in styles]

    def margin(self, section, part, kind="default"):
        """The header or footer of a section."""
        (relation,) = find(self.sections[section], f"w:{part}Reference[@w:type='{kind}']/@r:id")
        return self.parts[self.targets[relation]]


@cache
def word_file(case):
    return WordFile(kvreport.render_docx(calculated(case)))


def spoken(node):
    """An equation as the pocket calculator reads it: braces hold what a rule, a root or a raised position does."""
    parts = [(name(child), spoken(child)) for child in node]
    inner = dict(parts)
    match name(node):
        case "t":
            return node.text.replace("⋅", "·").replace("\u2061", "")
        case "f":
            return f"{{{inner['num']}}}/{{{inner['den']}}}"
        case "rad":
            return f"√{{{inner['e']}}}"
        case "d":
            return f"{'abs' if 'dPr' in inner else ''}({inner['e']})"
        case "sSub" | "sSup" | "sSubSup":
            return inner["e"] + inner.get("sub", "") + (f"^{{{inner['sup']}}}" if "sup" in inner else "")
    return "".join(part for _, part in parts)


def joined(lines):
    """A formula from its lines. Each sign at a break must be repeated after it."""
    whole = lines[0]
    for line in lines[1:]:
        if not whole.endswith(";"):
            assert whole[-1] == line[0], lines
            whole, line = whole[:-2] + whole[-1].replace("×", "·"), line[2:]
        whole += line
    return whole

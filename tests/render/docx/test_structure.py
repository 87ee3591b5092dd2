"""What Word needs to open a file without repair, and what makes it the same on every build."""

import io
import subprocess
import sys

import docx
import pytest

from tests.support.cases import ROOT, one_loop
from tests.support.word import find, name, word_file

LOOP = one_loop("two-way")
CASES = {
    "plain": LOOP,
    "eskd": f'[project]\nprofile = "eskd"\nspecification = true\nname = "{"объект " * 40}"\n{LOOP}',
    "brief": f'[project]\ndetail = "brief"\n{LOOP}',
    "appendix": f'[project]\nappendix = {{ letter = "Б" }}\nspecification = true\n{LOOP}',
}
#: The sequences of ECMA-376, as far as the note uses them.
ORDERS = {
    "pPr": "pStyle keepNext keepLines pageBreakBefore widowControl numPr tabs suppressAutoHyphens spacing ind jc "
    "outlineLvl rPr sectPr",
    "rPr": "nor rFonts b i sz szCs vertAlign lang",
    "tblPr": "tblStyle tblpPr tblW jc tblInd tblBorders tblLayout tblCellMar",
    "tblBorders": "top left bottom right insideH insideV",
    "tblCellMar": "top left bottom right",
    "tbl": "tblPr tblGrid tr",
    "tr": "trPr tc",
    "tc": "tcPr p",
    "tcPr": "tcW gridSpan vMerge tcBorders textDirection vAlign",
    "style": "name basedOn next qFormat pPr rPr tblPr",
    "lvl": "start numFmt pStyle suff lvlText lvlJc pPr",
    "settings": "autoHyphenation doNotHyphenateCaps updateFields compat mathPr doNotAutoCompressPictures "
    "decimalSymbol listSeparator",
    "anchor": "simplePos positionH positionV extent effectExtent wrapNone docPr cNvGraphicFramePr graphic",
    "inline": "extent effectExtent docPr cNvGraphicFramePr graphic",
    "rad": "radPr deg e",
    "sSubSup": "e sub sup",
}


@pytest.fixture(params=CASES)
def file(request):
    return word_file(CASES[request.param])


def everywhere(file, path):
    return [found for part in file.parts.values() for found in find(part, path)]


def test_elements_keep_the_order_of_the_schema(file):
    for node in everywhere(file, "//w:* | //m:* | //wp:*"):
        if order := ORDERS.get(name(node), "").split():
            places = [order.index(name(child)) for child in node]
            assert places == sorted(places), name(node)
    assert not everywhere(file, "//w:pPr[preceding-sibling::* and parent::w:p] | //w:r/w:rPr[preceding-sibling::*]")
    assert not everywhere(file, "//w:tbl[not(following-sibling::*[1][self::w:p])]")
    assert name(file.body[-1]) == "sectPr"


def test_every_row_fills_its_grid(file):
    for table in everywhere(file, "//w:tbl"):
        spans = {sum(int(find(c, "string(.//w:gridSpan/@w:val)") or 1) for c in find(r, "w:tc")) for r in table[2:]}
        assert spans == {len(find(table, "w:tblGrid/*"))}


def test_every_reference_leads_somewhere(file):
    assert {file.targets[i] for i in find(file.body, ".//@r:id | .//@r:embed")} <= set(file.archive.namelist())
    used = everywhere(file, "//w:pStyle/@w:val | //w:tblStyle/@w:val | //w:basedOn/@w:val | //w:next/@w:val")
    assert set(used) <= set(everywhere(file, "//w:style/@w:styleId"))
    cited = [
        code.split()[1] for code in everywhere(file, "//w:instrText/text()") if code.split()[0] in ("REF", "PAGEREF")
    ]
    assert cited
    assert {*cited, *find(file.body, ".//@w:anchor")} <= set(find(file.body, ".//w:bookmarkStart/@w:name"))


def test_ids_are_unique_and_fields_are_closed(file):
    for path in ("//wp:docPr/@id", "//w:bookmarkStart/@w:id", "//w:bookmarkStart/@w:name"):
        assert len(set(found := everywhere(file, path))) == len(found)
    marks = everywhere(file, "//w:fldChar/@w:fldCharType")
    assert marks.count("begin") == marks.count("separate") == marks.count("end")


def test_python_docx_reads_it_back(file):
    document = docx.Document(io.BytesIO(file.data))
    assert next(p.text for p in document.paragraphs if p.style.name == "Heading 1") == "Общие положения"
    assert document.core_properties.language == "ru-RU"
    assert document.core_properties.created is None


def test_another_process_writes_the_same_bytes_without_weasyprint():
    script = (
        "import sys, kvreport; sys.modules['weasyprint'] = None;"
        "result = kvreport.calculate(kvreport.parse_case(sys.stdin.buffer.read().decode()));"
        "kvreport.render_xlsx(result); sys.stdout.buffer.write(kvreport.render_docx(result));"
        "assert not [name for name in sys.modules if name.startswith(('kvreport.render.pdf', 'cffi', 'pikepdf'))]"
    )
    command, case = [sys.executable, "-c", script], CASES["eskd"]
    done = subprocess.run(command, input=case.encode(), capture_output=True, cwd=ROOT, check=True)
    assert done.stdout == word_file(case).data
    assert {entry.date_time for entry in word_file(case).archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_two_notes_pasted_into_one_file_share_no_bookmark():
    one, other = (set(find(word_file(CASES[key]).body, ".//w:bookmarkStart/@w:name")) for key in ("plain", "eskd"))
    assert not one & other

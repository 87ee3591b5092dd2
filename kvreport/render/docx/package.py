"""The parts of a Word file, and the archive that holds them. Nothing in it depends on the clock."""

import io
import zipfile
from collections import Counter
from functools import cache

from docx import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part, XmlPart
from docx.oxml.coreprops import CT_CoreProperties
from docx.package import Package as WordPackage

from kvreport.render.docx.markup import Element, element, flag, root, setting
from kvreport.render.docx.styles import FONT, MATH_FONT

_KINDS = {
    "header": (CONTENT_TYPE.WML_HEADER, RELATIONSHIP_TYPE.HEADER),
    "footer": (CONTENT_TYPE.WML_FOOTER, RELATIONSHIP_TYPE.FOOTER),
    "styles": (CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES),
    "numbering": (CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING),
    "fontTable": (CONTENT_TYPE.WML_FONT_TABLE, RELATIONSHIP_TYPE.FONT_TABLE),
    "settings": (CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS),
}
_REPEATED = ("header", "footer")
_LONGEST_PROPERTY = 255


def settings_part(update_fields: bool) -> Element:
    """With `update_fields`, Word offers to update them when it opens the file."""
    mode = element("w:compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=15)
    maths = setting("m:mathFont", MATH_FONT), setting("m:brkBin", "repeat"), element("m:dispDef")
    children = (
        element("w:autoHyphenation"),
        element("w:doNotHyphenateCaps"),
        flag("w:updateFields", update_fields),
        element("w:compat", mode),
        element("m:mathPr", *maths, setting("m:defJc", "center")),
        element("w:doNotAutoCompressPictures"),
        setting("w:decimalSymbol", ","),
        setting("w:listSeparator", ";"),
    )
    part = root("w:settings")
    part.extend(child for child in children if child is not None)
    return part


def fonts_part() -> Element:
    part = root("w:fonts")
    for name in (FONT, MATH_FONT):
        part.append(element("w:font", setting("w:family", "roman"), setting("w:pitch", "variable"), name=name))
    return part


@cache
def _theme() -> bytes:
    """The note uses nothing of it, but Word takes its colours for new shapes from there."""
    return Document().part.part_related_by(RELATIONSHIP_TYPE.THEME).blob


class Package:
    """`body` is the text of the document."""

    def __init__(self, title: str) -> None:
        self._package, self.body = WordPackage(), element("w:body")
        self._counts: Counter[str] = Counter()
        self._images: dict[bytes, str] = {}
        document = root("w:document")
        document.append(self.body)
        self._main = self._part("/word/document.xml", CONTENT_TYPE.WML_DOCUMENT_MAIN, document)
        self._package.relate_to(self._main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        theme = Part(PackURI("/word/theme/theme1.xml"), CONTENT_TYPE.OFC_THEME, _theme())
        self._main.relate_to(theme, RELATIONSHIP_TYPE.THEME)
        about = CT_CoreProperties.new()
        about.title_text, about.author_text, about.language_text = title[:_LONGEST_PROPERTY], "kvreport", "ru-RU"
        properties = self._part("/docProps/core.xml", CONTENT_TYPE.OPC_CORE_PROPERTIES, about)
        self._package.relate_to(properties, RELATIONSHIP_TYPE.CORE_PROPERTIES)

    def _part(self, name: str, content_type: str, content: Element) -> Part:
        return XmlPart(PackURI(name), content_type, content, self._package)

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]

    def drawing_number(self) -> int:
        return self._next("drawing")

    def add(self, kind: str, content: Element) -> str:
        """Returns the id by which the text refers to the part."""
        content_type, relation = _KINDS[kind]
        name = f"/word/{kind}{self._next(kind) if kind in _REPEATED else ''}.xml"
        return self._main.relate_to(self._part(name, content_type, content), relation)

    def add_image(self, png: bytes) -> str:
        if png not in self._images:
            part = Part(PackURI(f"/word/media/image{self._next('image')}.png"), CONTENT_TYPE.PNG, png)
            self._images[png] = self._main.relate_to(part, RELATIONSHIP_TYPE.IMAGE)
        return self._images[png]

    def save(self) -> bytes:
        """python-docx stamps each entry with the time, so they are packed anew."""
        self._package.save(stamped := io.BytesIO())
        output = io.BytesIO()
        with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(output, "w") as archive:
            for name in source.namelist():
                entry = zipfile.ZipInfo(name)
                entry.create_system = 0
                archive.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
        return output.getvalue()

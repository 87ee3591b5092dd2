"""DrawingML: a picture in the text, and lines fixed to the sheet."""

from collections.abc import Iterable

from kvreport.render.docx.markup import NAMESPACES, Element, element, emus, holding, run
from kvreport.render.docx.ruling import Box, Rule


def _geometry(width: float, height: float) -> Element:
    return element("a:xfrm", element("a:off", x=0, y=0), element("a:ext", cx=emus(width), cy=emus(height)))


def _rectangle() -> Element:
    return element("a:prstGeom", element("a:avLst"), prst="rect")


def _extent(width: float, height: float) -> tuple[Element, Element]:
    return element("wp:extent", cx=emus(width), cy=emus(height)), element("wp:effectExtent", l=0, t=0, r=0, b=0)


def _graphic(prefix: str, content: Element) -> Element:
    return element("a:graphic", element("a:graphicData", content, uri=NAMESPACES[prefix]))


def picture(number: int, relation: str, size: tuple[float, float], name: str, description: str) -> Element:
    """`number` must be unique among the file's drawings; `description` is the alternative text."""
    content = element(
        "pic:pic",
        element("pic:nvPicPr", element("pic:cNvPr", id=number, name=name), element("pic:cNvPicPr")),
        element(
            "pic:blipFill", element("a:blip", **{"r:embed": relation}), element("a:stretch", element("a:fillRect"))
        ),
        element("pic:spPr", _geometry(*size), _rectangle()),
    )
    inline = element(
        "wp:inline",
        *_extent(*size),
        element("wp:docPr", id=number, name=name, descr=description),
        element("wp:cNvGraphicFramePr", element("a:graphicFrameLocks", noChangeAspect=1)),
        _graphic("pic", content),
    )
    return run(element("w:drawing", inline))


def _anchored(number: int, name: str, box: Box, shape: Element) -> Element:
    anchor = element(
        "wp:anchor",
        element("wp:simplePos", x=0, y=0),
        element("wp:positionH", holding("wp:posOffset", emus(box.left)), relativeFrom="page"),
        element("wp:positionV", holding("wp:posOffset", emus(box.top)), relativeFrom="page"),
        *_extent(box.width, box.height),
        element("wp:wrapNone"),
        element("wp:docPr", id=number, name=name),
        element("wp:cNvGraphicFramePr"),
        _graphic("wps", shape),
        **dict.fromkeys(("distT", "distB", "distL", "distR", "simplePos", "layoutInCell"), 0),
        **dict.fromkeys(("behindDoc", "locked", "allowOverlap"), 1),
        relativeHeight=number,
    )
    return run(element("mc:AlternateContent", element("mc:Choice", element("w:drawing", anchor), Requires="wps")))


def ruled_lines(number: int, name: str, rules: Iterable[Rule], width: float) -> Element:
    """Lines of one width as one shape."""
    ends = [point for rule in rules for point in rule.ends]
    xs, ys = [x for x, _ in ends], [y for _, y in ends]
    box = Box(min(xs), min(ys), max(xs), max(ys))
    steps = (
        element("a:lnTo" if index % 2 else "a:moveTo", element("a:pt", x=emus(x - box.left), y=emus(y - box.top)))
        for index, (x, y) in enumerate(ends)
    )
    path = element("a:path", *steps, w=emus(box.width), h=emus(box.height), fill="none")
    lists = (element(f"a:{kind}Lst") for kind in ("av", "gd", "ah", "cxn"))
    outline = element("a:custGeom", *lists, element("a:rect", l=0, t=0, r="r", b="b"), element("a:pathLst", path))
    stroke = element("a:ln", element("a:solidFill", element("a:srgbClr", val="000000")), w=emus(width), cap="sq")
    look = element("wps:spPr", _geometry(box.width, box.height), outline, element("a:noFill"), stroke)
    return _anchored(number, name, box, element("wps:wsp", element("wps:cNvSpPr"), look, element("wps:bodyPr")))

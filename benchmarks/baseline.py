"""The note the plain way, to measure against: one WeasyPrint document with its drawings as SVG.

It has the same text, templates and drawings as the real note, but no frames and no contents, which flatters it.

Usage: python benchmarks/baseline.py CASE PDF
"""

import logging
import re
import sys
from pathlib import Path

import weasyprint
from weasyprint.text.fonts import FontConfiguration

import kvreport
from kvreport.render.drawing.fonts import FAMILY, FILES
from kvreport.render.drawing.svg import as_svg
from kvreport.render.outline import outline
from kvreport.render.pdf.engine import font_face
from kvreport.render.pdf.markup import Filler
from kvreport.render.pdf.pieces import Job
from kvreport.render.templates import Templates


def body(filler: Filler, job: Job) -> str:
    html, reserved = filler.fill(job)
    html = re.sub(r'id="(drawing-\d+)"[^>]*>', lambda box: f">{as_svg(reserved.drawings[box[1]])}", html)
    html = re.sub(r' id="continuation-\d+"', "", html)
    return f'<div style="break-after: page">{html.partition("<body>")[2].partition("</body>")[0]}</div>'


def main(case: Path, target: Path) -> None:
    logging.getLogger("weasyprint").setLevel(logging.ERROR)
    note, templates = outline(kvreport.calculate(kvreport.load_case(case))), Templates.read(None)
    jobs = [Job("title.html", {"project": note.details}), *(Job("section.html", {"section": s}) for s in note.sections)]
    filler, fonts = Filler(templates), FontConfiguration()
    faces = "".join(font_face(face, path.as_uri()) for face, path in FILES.items())
    style = weasyprint.CSS(string=f"{faces}{templates.text('note.css')} svg {{ display: block }}", font_config=fonts)
    html = f'<html lang="ru"><body>{"".join(body(filler, job) for job in jobs)}'
    html = re.sub(f'font-family="{FAMILY}[^"]*"', 'font-family="Note"', html)
    weasyprint.HTML(string=html).write_pdf(target, stylesheets=[style], font_config=fonts)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))

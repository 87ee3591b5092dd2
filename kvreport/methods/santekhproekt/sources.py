"""The publication behind the Сантехпроект methods."""

from kvreport.formula.blocks import Citation, Paragraph, Source
from kvreport.methods.method import Family

SANTEKHPROEKT = Source(
    "Рекомендации по расчету и выбору регулирующих органов, устанавливаемых на трубопроводах "
    "санитарно-технических систем и котельных установок / ГПИ Сантехпроект. — М., 1980."
)

CONVENTIONS = Paragraph(
    "В расчётах по рекомендациям ГПИ Сантехпроект давления выражены в кгс/см² (1\u00a0кгс/см² = 98,0665\u00a0кПа), "
    "а пропускная способность — это расход воды плотностью 1000\u00a0кг/м³ при перепаде давления 1\u00a0кгс/см². "
    "В современных каталогах её относят к перепаду 1\u00a0бар; различие в 1\u00a0% покрывается коэффициентом запаса. "
    "Перепад давления на регулируемом участке считается постоянным."
)


def clause(number: str) -> Citation:
    return SANTEKHPROEKT.at(f"п.\u00a0{number}")


def provisions(subject: str, chapter: int) -> tuple[Paragraph, ...]:
    """`subject` names the valves of a chapter, in the plural."""
    text = f"{subject} рассчитаны по рекомендациям ГПИ Сантехпроект."
    return Paragraph(text, SANTEKHPROEKT.at(f"раздел {chapter}")), CONVENTIONS


FAMILY = Family("По рекомендациям ГПИ «Сантехпроект»", "Рекомендации Сантехпроекта")

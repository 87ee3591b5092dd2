"""A check that states what the supplier must confirm."""

from kvreport.formula.blocks import Check, requirements


def test_requirements_are_told_in_the_message_and_listed_once():
    needs_z = Check("cavitation", "Кавитация", "skipped", comment="Нет Z.", requirement="Z не менее 0,13")
    assert needs_z.message == "Кавитация. Нет Z. Требование к поставщику: Z не менее 0,13."
    assert requirements([needs_z, Check("pn", "PN", "ok"), needs_z]) == ("Z не менее 0,13",)

"""The substation's form in Chromium."""

import io
import re

import pdfplumber
import tomli
from playwright.sync_api import expect

import kvreport
from tests.support.cases import calculated
from tests.support.page import button, case_text, download, drop, field, valve
from tests.support.plants import LARGE, SMALL, changed

#: Counts the fields that text is typed into, whatever the test thinks it does.
COUNTER = """
window.typed = new Set();
addEventListener("input", ({ target }) => target.type === "text" && window.typed.add(target.id), true);
"""


def card(page, tag):
    return page.get_by_role("region", name=tag, exact=True)


def tick(place, name):
    return place.get_by_role("checkbox", name=name)


def scheme(page):
    return page.get_by_role("img", name="Принципиальная схема")


def open_plant(page, text):
    drop(page, "итп.toml", text.encode())
    page.locator("#place-plant").click()
    expect(valve(page)).to_have_text("Тепловой пункт")


def loops(page):
    return {loop["tag"]: loop for loop in tomli.loads(case_text(page))["loop"]}


def test_the_small_case_from_the_start_page_to_its_pdf_takes_17_typed_values(page):
    def type_in(place, values):
        for label, value in values.items():
            field(place, re.compile(f"^{label}")).first.press_sequentially(value)

    page.evaluate(COUNTER)
    button(page, re.compile("^ИТП по техническим условиям")).click()
    expect(valve(page)).to_have_text("Заполните исходные данные")
    temperatures = {"в подающем": "130", "в обратном": "70", "наружного": "-24"}
    type_in(page, {f"Расчётная температура {where}": value for where, value in temperatures.items()})
    type_in(page, {"Давление в подающем": "7,5", "Давление в обратном": "4,5"})
    for line in ("подающем", "обратном"):
        page.get_by_label(f"Единица: Давление в {line} трубопроводе", exact=True).select_option("кгс/см² изб.")
    type_in(page.get_by_role("group", name="Потери на вводе в подающем"), {"Фильтр": "8", "Расходомер": "12"})

    tick(page, "Отопление").check()
    expect(scheme(page)).to_contain_text("теплообменник")
    heating = card(page, "РК-1")
    heating.get_by_label("Схема присоединения").select_option("зависимая схема")
    expect(scheme(page)).not_to_contain_text("теплообменник")
    type_in(heating, {"Тепловая нагрузка": "0,25", "Температура в подающем": "95", "Температура в обратном": "70"})
    type_in(heating, {"Высота": "30", "Расчётный перепад": "80", "Трубопроводы": "5"})
    expect(scheme(page)).to_contain_text("0,25 Гкал/ч")
    tick(page, "Горячее водоснабжение").check()
    expect(scheme(page)).to_contain_text("РК-2")
    hot_water = {"Тепловая нагрузка": "0,2", "Расчётный перепад": "70", "Теплообменник": "25", "Трубопроводы": "5"}
    type_in(card(page, "РК-2"), hot_water)

    expected = {loop.tag: loop for loop in calculated(SMALL).loops}
    for tag, loop in expected.items():
        expect(page.locator(".summary tr", has_text=tag)).to_contain_text(loop.designation)
    with pdfplumber.open(io.BytesIO(download(page, "Записка PDF"))) as pdf:
        text = "".join(sheet.extract_text() for sheet in pdf.pages)
    assert all(loop.designation in text for loop in expected.values())
    assert all(title in text for title in ("Принципиальная схема", "Температурный график", "Пьезометрический график"))
    assert page.evaluate("window.typed.size") == 17
    typed = {loop.tag: loop.values for loop in kvreport.calculate(kvreport.parse_case(case_text(page))).loops}
    assert typed == {tag: loop.values for tag, loop in expected.items()}
    assert page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [1366, 768]


def test_the_form_shows_a_whole_plant_and_leaves_it_as_it_is(page):
    open_plant(page, LARGE)
    for name in ("Отопление", "Вентиляция", "Горячее водоснабжение", "Регулятор перепада", "Регулятор подпора"):
        expect(tick(page, name)).to_be_checked()
    expect(tick(card(page, "РК-1"), "Подпитка")).to_be_checked()
    expect(tick(card(page, "РК-3"), "Подпитка")).not_to_be_checked()
    highest = field(page, "Наибольшее: Давление в подающем трубопроводе").first
    expect(highest).to_have_value("9")
    expect(page.locator("#outcome figcaption")).to_have_text(
        ["Принципиальная схема", "Температурный график", "Пьезометрический график", "Загрузка арматуры в течение года"]
    )
    for index, loop in enumerate(tomli.loads(LARGE)["loop"]):
        page.locator(f"#place-{index}").click()
        expect(field(page, "Позиция по схеме")).to_have_value(loop["tag"])
        shown = page.locator("#form [data-path]:visible").evaluate_all("rows => rows.map(row => row.dataset.path)")
        assert {f'["loop",{index},"{key}"]' for key in loop} <= set(shown)
        expect(page.locator("#form")).not_to_contain_text(re.compile("Прочие ключи|Режимы работы|Расчётный расход"))
    assert case_text(page) == LARGE

    button(page, "Тепловой пункт").last.click()
    highest.fill("8")
    expect(page.locator("#form .error")).to_contain_text("наименьшее давление, затем наибольшее")
    expect(page.locator("#result")).not_to_contain_text("TRV")
    expect(scheme(page)).to_contain_text("РДС-1")
    expect(scheme(page)).not_to_contain_text("кПа")


def test_the_links_follow_ticks_tags_and_copies(page):
    text = changed(LARGE, {'"teplosila-trv"': '"teplosila-trv", "teplosila-trv3"'})
    open_plant(page, text)
    tick(page, "Регулятор перепада").uncheck()
    assert loops(page)["РДС-1"]["serves"] == ["РК-1", "РК-2", "РК-3"]
    button(page, "Вернуть").last.click()
    assert case_text(page) == text

    tick(page, "Вентиляция").uncheck()
    button(card(page, "РК-1"), "Подробнее").click()
    # On its way this tag is that of another loop.
    tag = field(page, "Позиция по схеме")
    tag.fill("")
    tag.press_sequentially("РК-21")
    button(page, "Создать копию контура").click()
    found = loops(page)
    assert found["РПД-1"]["serves"] == ["РК-21", "РК-2", "РК-1"]
    assert found["РД-1"]["system"]["fills"] == "РК-21"

    page.locator("#place-plant").click()
    card(page, "РК-21").get_by_label("Схема присоединения").select_option("зависимая схема")
    card(page, "РК-21").get_by_label(re.compile("^Клапан")).select_option("трёхходовой")
    expect(scheme(page)).to_contain_text("клапан трёхходовой")
    expect(valve(page)).to_have_text("Тепловой пункт")
    assert "РД-1" not in loops(page)

    tick(page, "Горячее водоснабжение").uncheck()
    tick(page, "Отопление").uncheck()
    expect(page.locator("#outcome")).to_contain_text("Отметьте системы")
    assert "loop" not in tomli.loads(case_text(page))


def test_a_cure_is_applied_with_one_click(page):
    # 50 m of water stand on a return of 45 m.
    open_plant(page, changed(SMALL, {'"30 м"': '"50 м"'}))
    expect(page.locator(".cure").first).to_contain_text("подпора")
    button(page, "Применить").first.click()
    expect(tick(page, "Регулятор подпора")).to_be_checked()
    expect(scheme(page)).to_contain_text("РДС-1")
    expect(page.locator(".cure")).to_have_count(0)
    expect(page.locator("#card .card")).not_to_have_class(re.compile("failed"))


def test_a_tag_stays_text_in_the_scheme(page):
    markup = "<img src=x>&amp;"
    open_plant(page, SMALL.replace("РК-2", markup))
    expect(card(page, markup)).to_be_visible()
    expect(scheme(page)).to_contain_text("<img")
    expect(page.locator("main img")).to_have_count(0)


def test_a_plant_with_a_check_not_made_is_not_called_faultless(page):
    open_plant(page, SMALL)  # it does not say what pressure the dependent system may take
    expect(page.locator("#card")).to_contain_text("Проверен не полностью")
    expect(card(page, "РК-1").get_by_label("Место установки")).to_contain_text("на обратке")


def test_a_renamed_loop_is_copied_and_deleted_by_its_present_tag(page):
    def rename(*tags):
        for tag in tags:
            field(page, "Позиция по схеме").fill(tag)
            assert tag in loops(page)  # the service has answered

    open_plant(page, SMALL)
    button(card(page, "РК-2"), "Подробнее").click()
    rename("Х-1", "ГВС-1")
    button(page, "Создать копию контура").click()
    assert list(loops(page)) == ["РПД-1", "РК-1", "ГВС-1", "ГВС-2"]
    rename("Х-2", "ГВС-3")
    button(page, "Удалить контур").click()
    expect(page.get_by_text("Контур ГВС-3 удалён.")).to_be_visible()

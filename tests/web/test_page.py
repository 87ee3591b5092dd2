"""The page in Chromium, used as an engineer would."""

import io
import re
import zipfile

import openpyxl
import pdfplumber
import pytest
import tomli
from playwright.sync_api import expect

from kvreport import starter_case
from kvreport.methods.registry import METHODS
from tests.support.cases import EXPLICIT_MODES, one_loop
from tests.support.page import add, button, case_text, download, drop, field, valve

RDT = "RDT-1-25-6,3"
SUBSTATION = EXPLICIT_MODES.read_text("utf-8")


def test_the_rdt_example_from_an_empty_project_to_its_pdf(page):
    button(page, re.compile("Пустой проект")).click()
    field(page, "Наименование объекта").fill("ИТП школы")
    add(page, button(page, "Добавить контур"), "Регулятор перепада давления")
    expect(valve(page)).to_have_text("Заполните исходные данные")

    flow = field(page, "Расчётный расход")
    flow.press_sequentially("6")
    field(page, "Располагаемый перепад").fill("4")
    page.get_by_label("Единица: Располагаемый перепад").select_option("бар")
    inside, outside = (page.get_by_role("group", name=name) for name in ("Потери между", "Потери вне"))
    for group, losses in (
        (inside, {"Фильтр": "10", "Расходомер": "10", "Клапан": "120", "Система": "30"}),
        (outside, {"Фильтр": "10", "Трубопроводы": "5"}),
    ):
        for name, value in losses.items():
            field(group, name).fill(value)
    add(page, page.get_by_label("Серия арматуры"), "teplosila-rdt-classic")
    expect(valve(page)).to_have_text(RDT)
    expect(page.locator("#card")).to_contain_text("170 кПа")
    expect(page.locator(".checks")).to_contain_text("Скорость среды")
    expect(page.locator("#outcome figure svg").first).to_be_visible()

    flow.fill("6 кПа")
    expect(flow).to_have_attribute("aria-invalid", "true")
    expect(flow).to_have_accessible_description(re.compile("Единица «кПа» — это давление"))
    expect(page.locator("#work")).not_to_contain_text(RDT)
    page.get_by_label("Единица: Расчётный расход").focus()
    page.get_by_label("Единица: Расчётный расход").select_option("м³/ч")
    expect(valve(page)).to_have_text(RDT)
    expect(flow).to_have_accessible_description("")

    page.get_by_role("tab", name="Расчёт с формулами").click()
    expect(page.locator(".formula", has_text="215")).not_to_have_count(0)
    with pdfplumber.open(io.BytesIO(download(page, "Записка PDF"))) as pdf:
        text = "".join(sheet.extract_text() for sheet in pdf.pages)
    assert RDT in text
    assert "ИТП школы" in text
    assert "word/document.xml" in zipfile.ZipFile(io.BytesIO(download(page, "DOCX"))).namelist()
    assert "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(download(page, "XLSX"))).namelist()
    assert page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [1366, 768]


def test_the_form_and_the_text_stay_in_step(page):
    text = "# Задание от 12.03\n" + one_loop("dp-regulator", flow='"6 м3/ч"  # по договору', colour='"red"')
    drop(page, "ввод.toml", text.replace("³", "3").encode("cp1251"))
    expect(field(page, "colour")).to_have_accessible_description(re.compile("Неизвестный ключ"))
    flow = field(page, "Расчётный расход")
    flow.fill("")
    expect(flow).to_have_accessible_description("Нужно заполнить")
    flow.fill("7,5")
    page.get_by_role("tab", name="Текст TOML").click()
    source = field(page, "Текст исходных данных")
    expect(source).to_have_value(text.replace('"6 м3/ч"', '"7,5 м3/ч"'))

    source.fill(text.replace('"red"', "red"))
    expect(page.locator("#painted .faulty")).to_contain_text("colour = red")
    source.fill(text.replace('colour = "red"\n', "").replace("400 кПа", "0,4 МПа"))
    page.get_by_role("tab", name="Форма", exact=True).click()
    expect(field(page, "Располагаемый перепад")).to_have_value("0,4")
    expect(page.get_by_label("Единица: Располагаемый перепад")).to_have_value("МПа")
    expect(valve(page)).to_have_text(RDT)


def test_neither_a_reload_nor_a_lost_connection_loses_work(page):
    drop(page, "ввод.toml", one_loop("dp-regulator").encode())
    expect(valve(page)).to_have_text(RDT)
    page.route("**/api/page/edit", lambda route: route.abort())
    field(page, "Наименование контура").fill("Ввод № 2")
    expect(page.get_by_role("alert")).to_contain_text("Нет связи")
    button(page, "Данные TOML").click()
    expect(page.get_by_role("dialog")).to_contain_text("Нет связи")
    page.unroute("**/api/page/edit")
    page.reload()
    expect(field(page, "Наименование контура")).to_have_value("Ввод № 2")

    other = page.context.new_page()
    other.goto(page.url)
    button(other, re.compile("ввод.toml")).click()
    field(other, "Позиция по схеме").fill("РПД-7")
    expect(field(page, "Позиция по схеме")).to_have_value("РПД-7")


def test_modes_defaults_and_loops_of_a_case(page):
    drop(page, "итп.toml", SUBSTATION.encode())
    button(page, re.compile("^РК-4")).click()
    expect(field(page, "Температура в обратном")).to_have_attribute("placeholder", "70 (общие)")
    button(page, "Добавить режим").click()
    page.keyboard.type("Ночь")
    mode = page.locator(".item")
    mode.get_by_text("Изменить в этом режиме").click()
    field(mode, "Тепловая нагрузка").fill("0,3")
    add(page, button(page, "Добавить: Потери в контуре без клапана").first, "Своё название")
    page.keyboard.type("constructor\n")
    field(page, "constructor").fill("1")
    button(page, "Общие данные").click()
    field(page, "Температура в обратном").fill("65")
    expected = tomli.loads(SUBSTATION)
    expected["defaults"]["t_return"] = "65 °C"
    expected["loop"][4]["losses"]["constructor"] = "1 кПа"
    expected["loop"][4]["mode"] = [{"name": "Ночь", "heat_load": "0,3 Гкал/ч"}]
    edited = case_text(page)
    assert tomli.loads(edited) == expected
    assert re.findall("#.*", edited) == re.findall("#.*", SUBSTATION)

    button(page, re.compile("^РК-4")).click()
    for action in ("Создать копию контура", "Переместить ниже", "Переместить выше", "Переместить выше"):
        button(page, action).click()
    assert [loop["tag"] for loop in tomli.loads(case_text(page))["loop"]][4:] == ["РК-5", "РК-4", "РДС-1"]
    button(page, "Удалить контур").click()
    assert case_text(page) == edited
    page.keyboard.press("Control+z")
    expect(field(page, "Позиция по схеме")).to_have_value("РК-5")


def test_every_method_s_form_shows_its_starter_and_leaves_it_as_it_is(page):
    text = starter_case(list(METHODS))
    drop(page, "все.toml", text.encode())
    for index, loop in enumerate(tomli.loads(text)["loop"]):
        page.locator(f"#place-{index}").click()
        expect(field(page, "Позиция по схеме")).to_have_value(loop["tag"])
        shown = page.locator("#form [data-path]:visible").evaluate_all("rows => rows.map(row => row.dataset.path)")
        assert {f'["loop",{index},"{key}"]' for key in loop} <= set(shown)
        expect(page.get_by_text("Прочие ключи")).to_have_count(0)
    assert case_text(page) == text


def test_by_keyboard_alone(page):
    def tab_to(target):
        expect(target).to_be_enabled()
        for _ in range(60):
            if target.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press("Tab")
        pytest.fail("out of the keyboard's reach")

    tab_to(button(page, re.compile("Пустой проект")))
    page.keyboard.press("Enter")
    tab_to(button(page, "Добавить контур"))
    for key in ("Enter", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(field(page, "Позиция по схеме")).to_be_focused()
    for label, value in {"Расчётный расход": "10", "Давление перед": "9", "Давление, которое": "6"}.items():
        tab_to(field(page, label))
        page.keyboard.type(value)
    expect(page.locator("#card")).to_contain_text("Требуемая Kv")
    page.keyboard.press("F6")
    expect(page.locator("#outcome")).to_be_focused()
    with page.expect_download() as caught:
        page.keyboard.press("Control+s")
    assert tomli.loads(caught.value.path().read_text("utf-8"))["loop"][0]["p_out"] == "6 бар изб."


def test_a_dropped_workbook_asks_for_what_it_lacks(page):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Позиция", "Расход, м³/ч", "Располагаемый перепад, кПа", "Этаж"])
    book.active.append(["РПД-9", 6, 400, 2])
    book.save(data)
    drop(page, "контуры.xlsx", data.getvalue())
    page.get_by_label("Метод для строк без метода").select_option("dp-regulator")
    button(page, "Повторить").click()
    expect(page.get_by_role("dialog", name="Таблица прочитана")).to_contain_text("Этаж")
    page.keyboard.press("Escape")
    expect(field(page, "Располагаемый перепад")).to_have_value("400")
    expect(page.get_by_role("group", name="Потери между")).to_contain_text("Нужно заполнить")


def test_user_text_stays_text(page):
    markup = "</text><img src=x onerror=alert(1)>&amp;"
    keys = {"tag": f'"{markup}"', "name": f'"{markup}"', "losses": f'{{ "{markup}" = "5 кПа" }}'}
    drop(page, "a.toml", one_loop("two-way", catalog='"own"', **keys).encode())
    expect(page.locator("#card")).to_contain_text(markup)
    page.get_by_role("tab", name="Расчёт с формулами").click()
    expect(page.locator("#outcome svg text", has_text="<img").first).to_be_attached()
    expect(page.locator("main img")).to_have_count(0)

    button(page, "Каталоги").click()
    expect(page.locator("dialog h3")).to_contain_text("<b>Своя</b>")
    page.keyboard.type("classic")
    page.locator("dialog .list button").click()
    expect(page.locator("dialog article")).to_contain_text("RDT-")


def test_the_page_asks_for_the_token_and_the_api_has_its_own_page(page):
    def guard(route):
        if route.request.headers.get("authorization") == "Bearer right":
            route.continue_()
        else:
            route.fulfill(status=401)

    page.route(re.compile("/api/|/openapi"), guard)
    page.reload()
    page.get_by_label("Ключ доступа").fill("wrong")
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("Ключ не подошёл")
    page.keyboard.type("right\n")
    page.get_by_role("link", name="HTTP API").click()
    expect(page.get_by_role("heading", name="POST /api/report")).to_be_visible()


def test_the_brief_form_is_chosen_beside_the_downloads_and_saved_in_the_case(page):
    drop(page, "itp.toml", one_loop("dp-regulator").encode())
    page.get_by_role("group", name="Скачать").get_by_role("combobox", name="Форма записки").select_option("brief")
    assert tomli.loads(case_text(page))["project"] == {"detail": "brief"}
    # The title page, the contents, the general provisions, the valve and the sources.
    assert len(pdfplumber.open(io.BytesIO(download(page, "Записка PDF"))).pages) == 5


def test_an_orifice_needs_neither_a_series_nor_a_margin(page):
    button(page, re.compile("Пустой проект")).click()
    add(page, button(page, "Добавить контур"), "Дроссельная диафрагма")
    expect(field(page, "Позиция по схеме")).to_have_value("ДШ-1")
    expect(page.locator("#form h2")).to_have_text(["Исходные данные", "Режимы работы"])
    field(page, "Расчётный расход").fill("5 т/ч")
    field(page, "который должна погасить").fill("10")
    # d = 10·(5²/10)^¼ mm.
    expect(valve(page)).to_have_text("Диафрагма Ø12,6 мм")
    expect(page.locator("#outcome figure svg")).to_be_visible()


def test_a_mode_that_is_off_takes_pressures_and_temperatures_but_no_flow(page):
    drop(page, "a.toml", one_loop("two-way", catalog='"teplosila-trv"').encode())
    expect(page.locator("#card .pill")).to_contain_text("Принята")
    button(page, "Добавить режим").click()
    mode = page.locator(".item")
    mode.get_by_label("В этом режиме контур отключён").select_option("да")
    mode.get_by_text("Давления и температуры без расхода").click()
    expect(field(mode, "Расчётный расход")).to_have_count(0)
    expect(field(mode, "Температура в подающем")).to_be_visible()
    field(mode, "Давление на входе").fill("30")
    expect(page.locator(".checks li.failed", has_text="Номинальное давление")).to_contain_text("3000")

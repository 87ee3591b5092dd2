"""Finding and using things on the web page, by the names that a user sees."""

import re

from playwright.sync_api import expect


def button(place, name):
    return place.get_by_role("button", name=name, exact=isinstance(name, str))


def field(place, label):
    return place.get_by_role("textbox", name=label)


def add(page, opener, item):
    opener.click()
    page.get_by_role("menuitem", name=item).click()


def download(page, name):
    with page.expect_download() as caught:
        button(page, name).click()
    return caught.value.path().read_bytes()


def case_text(page):
    return download(page, "Данные TOML").decode()


def drop(page, name, data):
    expect(button(page, re.compile("Пустой проект"))).to_be_visible()
    script = """([name, data]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(data)], name));
        return transfer;
    }"""
    page.dispatch_event("body", "drop", {"dataTransfer": page.evaluate_handle(script, [name, list(data)])})


def valve(page):
    return page.locator("#card h2")

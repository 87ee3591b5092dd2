"""From a file's bytes to text."""

import codecs
import errno
import re
from pathlib import Path

from kvreport.inputs.limits import MAX_FILE, check_size
from kvreport.inputs.problems import InputError, quoted

_REASONS = {
    errno.ENOENT: "нет такого файла или папки",
    errno.EACCES: "нет доступа, или файл открыт в другой программе",
    errno.EPERM: "нет доступа, или файл открыт в другой программе",
    errno.EISDIR: "это папка, а нужен файл",
    errno.ENOTDIR: "на месте папки находится файл",
    errno.EEXIST: "файл с таким именем уже есть",
    errno.ENOSPC: "на диске нет места",
    errno.EROFS: "диск доступен только для чтения",
    errno.ENAMETOOLONG: "слишком длинное имя",
}

#: The longer marks first: that of UTF-32 LE starts with that of UTF-16 LE.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NOT_TEXT = {
    b"PK\x03\x04": "это книга Excel или документ Word, а нужен текстовый файл; таблицу преобразует kvreport import",
    b"\xd0\xcf\x11\xe0": "это файл Excel или Word старого формата; таблицу преобразует kvreport import",
    b"%PDF": "это документ PDF, а нужен текстовый файл с исходными данными",
    b"{\\rtf": "это документ RTF; сохраните его как обычный текст, например в Блокноте",
}
#: Code pages that Russian text also comes in. No file says that it is in one, so they are recognised but not read.
_OTHER_PAGES = {"cp866": "DOS (866)", "koi8-r": "KOI8-R", "mac-cyrillic": "Macintosh"}
_RESAVE = "сохраните файл в кодировке UTF-8"
#: Words as Russian is written: common letters, and no capital after a small one but in a unit.
_COMMON = re.compile("[оеаинтсрвл]", re.IGNORECASE)
_ODD = re.compile("[^\\x00-\\x7fА-яЁё«»„“”‘’–—…·•°±µ§№\u00a0\u00ad]|[а-яё](?!Па|Вт|Дж|Ст)[А-ЯЁ]|\\b[ЫЬЪыьъ]")
#: UTF-8 that was once opened as Windows-1251 and saved so: «Рј» for «м».
_GARBLED = re.compile("(?:[РС][^\\x00-\\x7fА-я]){3}")


def os_reason(error: OSError) -> str:
    """Why a file operation failed, in Russian."""
    return _REASONS.get(error.errno or 0, f"ошибка системы ({error.strerror or error})")


def read_bytes(path: Path) -> bytes:
    """A file within the size limit; no more than that is ever read."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE + 1)
    except OSError as error:
        reason = os_reason(error)
        # Notepad adds «.txt», and Explorer hides it.
        if isinstance(error, FileNotFoundError) and Path(f"{path}.txt").is_file():
            reason += f", но есть {path.name}.txt: уберите из его имени «.txt»"
        raise InputError.about(path, f"не удалось прочитать: {reason}") from error
    check_size(len(data), str(path))
    return data


def unify_lines(text: str) -> str:
    """Line ends become line feeds; byte-order marks that start a line and a DOS end-of-file mark go."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").replace("\n\ufeff", "\n").rstrip("\x1a\x00")


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or else Windows-1251."""
    check_size(len(data), name)
    for start, message in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError.about(name, message)
    marked = next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), None) or _wide(data)
    try:
        text = unify_lines(data.decode(marked or "utf-8"))
    except UnicodeDecodeError as error:
        if marked is None:
            return _windows_text(data, name)
        line = unify_lines(data[: error.start].decode(marked)).count("\n") + 1
        message = f"файл записан в {marked.upper()}, но эта строка повреждена; наберите её заново и {_RESAVE}"
        raise InputError.about(name, message, line) from error
    if garbled := _GARBLED.search(text):
        message = f"русский текст искажён при смене кодировки ({quoted(garbled[0] + '…')}); наберите его заново"
        raise InputError.about(name, message, text.count("\n", 0, garbled.start()) + 1)
    return text


def _wide(data: bytes) -> str | None:
    """UTF-16 without its mark: the high byte is 0 for Latin letters and 4 for Cyrillic ones."""
    head = data[:400]
    for encoding, high in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if 0 in high and high.count(0) + high.count(4) > 0.8 * len(high):
            return encoding
    return None


def _russianness(data: bytes, page: str) -> int:
    text = data.decode(page, "replace")
    return len(_COMMON.findall(text)) - 3 * len(_ODD.findall(text))


def _windows_text(data: bytes, name: str) -> str:
    """Any bytes decode as some Windows-1251 text, so make sure that they were not meant as another."""
    lines = {number: line for number, line in enumerate(data.splitlines(), 1) if not line.isascii()}
    broken = [number for number, line in lines.items() if not _is_utf8(line)]
    if any(re.search("[а-я]{2}|[³²°]", line.decode("utf-8", "replace")) for line in lines.values()):
        message = f"файл записан в UTF-8, а эта строка — в другой кодировке; наберите её заново и {_RESAVE}"
        raise InputError.about(name, message, broken[0])
    # Each word once, so that one odd abbreviation on every line does not decide.
    sample = b" ".join(dict.fromkeys(re.findall(rb"[\x80-\xff]+", data[:200_000])))
    ours = _russianness(sample, "cp1251")
    likeliest = max(_OTHER_PAGES, key=lambda page: _russianness(sample, page))
    if _ODD.search(sample.decode("cp1251", "replace")) and _russianness(sample, likeliest) > max(ours, 0) + 2:
        raise InputError.about(
            name, f"похоже, файл записан в кодировке {_OTHER_PAGES[likeliest]}; {_RESAVE}", broken[0]
        )
    if ours < -2 or b"\x98" in data:
        message = f"не удалось определить кодировку: это не UTF-8, не UTF-16 и не Windows-1251; {_RESAVE}"
        raise InputError.about(name, message, broken[0])
    return unify_lines(data.decode("cp1251"))


def _is_utf8(line: bytes) -> bool:
    return line.decode("utf-8", "ignore").encode() == line

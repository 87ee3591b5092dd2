"""From a file's bytes to text."""

import codecs
import errno
from pathlib import Path

from kvreport.inputs.problems import InputError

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


def os_reason(error: OSError) -> str:
    """Why a file operation failed, in Russian."""
    return _REASONS.get(error.errno or 0, f"ошибка системы ({error.strerror or error})")


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError.about(path, f"не удалось прочитать: {os_reason(error)}") from error


def decode(data: bytes, name: str) -> str:
    """UTF-8, or UTF-16 with its byte-order mark; line ends become line feeds."""
    encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        message = "файл записан не в кодировке UTF-8; сохраните его как UTF-8"
        raise InputError.about(name, message, line) from error
    return text.replace("\r\n", "\n").replace("\r", "\n")

"""How the service is set up, and who may reach it."""

import ipaddress
import re
from dataclasses import dataclass, field
from pathlib import Path

from kvreport.inputs.limits import MAX_FILE
from kvreport.inputs.problems import InputError, quoted

TOKEN_VARIABLE = "KVREPORT_TOKEN"
_SHORTEST_TOKEN = 16
_HOST_HEADER = re.compile(r"(?:\[(?P<v6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::[0-9]{1,5})?")


def is_loopback(host: str) -> bool:
    """By the spelling alone: what a name resolves to is in somebody else's hands."""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def host_name(header: str) -> str | None:
    """The name in a Host header, without its port; None if the header is malformed."""
    match = _HOST_HEADER.fullmatch(header.lower())
    return (match["v6"] or match["name"]) if match else None


@dataclass(frozen=True)
class Settings:
    """Raises `InputError` for a set-up that would expose the service by accident."""

    host: str = "127.0.0.1"
    port: int = 8000
    catalogs: tuple[Path, ...] = ()
    templates: Path | None = None
    token: str | None = field(default=None, repr=False)
    #: The owner's word that the service may be reached from outside without a token.
    no_token: bool = False
    #: Further names in the Host header, such as that of a proxy.
    allowed_hosts: tuple[str, ...] = ()
    #: Processes that render documents.
    workers: int = 2
    #: Seconds that a document may take.
    time_limit: float = 300
    #: Documents that may wait for a worker.
    queue: int = 32
    max_body: int = MAX_FILE
    #: Seconds in which a body must arrive.
    body_time: float = 60

    def __post_init__(self) -> None:
        for name in self.allowed_hosts:
            if host_name(name) is None:
                raise InputError.about("", f"--allow-host: нужно имя вида kv.example.ru, а не {quoted(name)}")
        if self.token is not None and self.no_token:
            raise InputError.about(
                "", f"задан и ключ доступа (--token или {TOKEN_VARIABLE}), и --no-token; оставьте одно"
            )
        if self.token is not None and not re.fullmatch(f"[!-~]{{{_SHORTEST_TOKEN},}}", self.token):
            message = f"ключ доступа — не меньше {_SHORTEST_TOKEN} латинских букв, цифр или знаков, без пробелов"
            raise InputError.about("", message)
        if (self.allowed_hosts or not is_loopback(self.host)) and self.token is None and not self.no_token:
            raise InputError.about(
                "",
                f"служба будет доступна с других компьютеров: задайте ключ доступа в переменной среды {TOKEN_VARIABLE} "
                "или, если сети можно доверять, укажите --no-token",
            )

    def admits(self, header: str) -> bool:
        """On loopback a foreign name means that some site has pointed its own name at this machine."""
        if (name := host_name(header)) is None:
            return False
        if is_loopback(name) or name in map(host_name, self.allowed_hosts):
            return True
        return not is_loopback(self.host) and (not self.allowed_hosts or name == self.host.lower())

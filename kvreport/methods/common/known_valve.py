"""The keys of a loop whose valve is known, and which may therefore leave out its flow or its drop."""

from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from kvreport.inputs.fields import about, share
from kvreport.inputs.problems import Flaw
from kvreport.methods.common.valve_loop import ValveLoop


def _is_one(value: object) -> bool:
    return value is not None and not (isinstance(value, list) and len(value) > 1)


class KnownValveLoop(ValveLoop):
    #: Each of these gives the flow.
    flow_keys: ClassVar[tuple[str, ...]] = ("flow", "heat_load")
    #: True if the method's Kv takes a liquid's whole drop, however large.
    ignores_choking: ClassVar[bool] = False

    travel: Annotated[float, BeforeValidator(share), Field(ge=0, le=1)] | None = about(
        "относительный ход известной арматуры",
        '"60 %"',
        None,
        help="при нём находят незаданный расход или перепад; по умолчанию полный",
    )

    @classmethod
    def missing_drop(cls, keys: Collection[str]) -> str | None:
        """The key that would give the drop, if `keys` do not give it and the method can find it."""
        return None

    @classmethod
    def missing_key(cls, keys: Collection[str]) -> str | None:
        """The one of the flow and the drop that `keys` leave out."""
        drop = cls.missing_drop(keys)
        if any(key in keys for key in cls.flow_keys):
            return drop
        return None if drop else "flow"

    @classmethod
    def sought_key(cls, raw: Mapping[str, Any]) -> str | None:
        valve, select = raw.get("valve"), raw.get("select")
        stated = "kv_points" in raw or (isinstance(valve, dict) and bool(valve.keys() & {"kvs", "cv"}))
        pinned = isinstance(select, dict) and any(_is_one(select.get(key)) for key in ("kvs", "dn", "size"))
        return cls.missing_key(raw) if stated or pinned else None

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if self.travel is not None and self.missing_key(self.model_fields_set) is None:
            yield Flaw(("travel",), "при заданных расходе и перепаде ход находят расчётом; уберите travel")

"""The line that a valve stands in."""

from typing import Literal

Position = Literal["supply", "return"]
POSITION_TITLES: dict[Position, str] = {"supply": "на подаче", "return": "на обратке"}

"""The one exception that the mathematics raises for a request it cannot answer."""


class Refusal(ValueError):
    """A request that has no honest answer. `field` is the dotted path of the cause, such as `inputs.2.u`."""

    def __init__(self, field: str, detail: str) -> None:
        super().__init__(field, detail)
        self.field = field
        self.detail = detail

    def __str__(self) -> str:
        return f"{self.field}: {self.detail}"

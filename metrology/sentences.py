"""A refusal's detail starts in lower case, so that it can follow a field's name. Here it is made to stand alone."""

import re

# Many details start with a symbol, whose case matters: k, dx, mV. So only the words that open details get a capital.
_PHRASES = "it|there|these|this|air must|aliases and|hysteresis needs|text is needed|true or false"
_WORDS = (
    "a|an|angles|at|brackets|choose|compensate|enter|every|for|give|in|its|missing|name|no|one"
    "|only|outside|paired|put|second-order|start|temperature|the|two|with"
)
# One of those words may also be the name of an input: "a is not in the model".
_AFTER_A_SYMBOL = "is|and|has|takes|can|must|needs|divides|raises"
_OPENING = re.compile(rf"(?:{_PHRASES})\b|(?:{_WORDS}),? (?!(?:{_AFTER_A_SYMBOL})\b|[-+*/^=(])")


def capitalised(detail: str) -> str:
    """With a capital first letter, unless it starts with a symbol."""
    return detail[0].upper() + detail[1:] if _OPENING.match(detail) else detail

"""Tests that try one thing on every field or page take a seeded quarter of them. With THOROUGH=1 they take all."""

import os
import random

THOROUGH = os.environ.get("THOROUGH") == "1"


def sample(cases, seed):
    """In their order, and never none of several."""
    cases = list(cases)
    if THOROUGH:
        return cases
    chosen = random.Random(seed).sample(range(len(cases)), -(-len(cases) // 4))
    return [cases[index] for index in sorted(chosen)]

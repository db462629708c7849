"""The circular functions, which `decimal` lacks, by their power series at the precision of the current context."""

from decimal import Decimal, InvalidOperation, getcontext

PI = Decimal("3.14159265358979323846264338327950288419716939937510582097494459230781640628620899862803482534211706798")

# Beyond this, reducing an angle to its quadrant would leave fewer than 40 good digits.
_LARGEST_ANGLE = Decimal("1e18")


def sin(x: Decimal, quarter_turns: int = 0) -> Decimal:
    if abs(x) > _LARGEST_ANGLE:
        raise InvalidOperation
    quadrant = (2 * x / PI).to_integral_value()
    rest = x - quadrant * PI / 2
    if abs(rest) < abs(x).scaleb(5 - getcontext().prec):
        rest = Decimal(0)  # so that sin(pi) is 0, and tan(pi/2) is refused
    turns = (int(quadrant) + quarter_turns) % 4
    term, order = (Decimal(1), 0) if turns % 2 else (rest, 1)
    total = Decimal(0)
    while total + term != total:
        total += term
        term *= -rest * rest / ((order + 1) * (order + 2))
        order += 2
    return -total if turns >= 2 else total


def cos(x: Decimal) -> Decimal:
    return sin(x, quarter_turns=1)


def tan(x: Decimal) -> Decimal:
    return sin(x) / cos(x)


def atan(x: Decimal) -> Decimal:
    doublings = 0
    while abs(x) > Decimal("0.1"):
        x /= 1 + (1 + x * x).sqrt()  # the tangent of half the angle
        doublings += 1
    total, power, order = Decimal(0), x, 1
    while total + power != total:
        total += power / order
        power *= -x * x
        order += 2
    return total * (1 << doublings)


def atan2(y: Decimal, x: Decimal) -> Decimal:
    if not x and not y:
        raise InvalidOperation
    if not x:
        return (PI / 2).copy_sign(y)
    return atan(y / x) + (0 if x > 0 else PI if y >= 0 else -PI)


def asin(x: Decimal) -> Decimal:
    return atan2(x, ((1 - x) * (1 + x)).sqrt())


def acos(x: Decimal) -> Decimal:
    return atan2(((1 - x) * (1 + x)).sqrt(), x)

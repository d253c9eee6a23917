"""How far each kernel is from the machine's limit: the time to stream its numbers, or to do its multiply-adds."""

from dataclasses import dataclass
from math import comb

from measure import criterion
from page import short, table


@dataclass(frozen=True)
class Kernel:
    """The least work for one row or point."""

    label: str
    benchmark: str
    numbers: int
    """Those read or written, where they do not stay in the first caches."""
    multiply_adds: int


def network(depth: int) -> Kernel:
    # Forward, backward and weight gradient each take one multiply-add a weight; the first layer has no backward.
    return Kernel(f"network gradient, {depth} layers", f"network/h{depth}", 0, 3 * (256 * (depth - 1) + 16) + 64)


KERNELS = [
    # One multiply-add for each node of the row's patch, or for each moment.
    *(Kernel(f"weights, d = {d}, degree {n}", f"weights/d{d}-l{n}", d, (n + 1) ** d) for d, n in [(2, 1), (3, 1), (3, 3)]),
    *(Kernel(f"interpolation, d = {d}, degree 1", f"interpolation/d{d}", d + 1, 2**d) for d in (2, 3, 4)),
    *(Kernel(f"moment rule, d = {d}, degree {n}", f"recombination/d{d}", d, comb(d + n, d)) for d, n in [(3, 3), (6, 3), (12, 2)]),
    network(4),
    network(16),
]


def paragraphs(measured: dict[str, float]) -> list[str]:
    times = measured | criterion("^recombination/")
    # The streaming sum reads three columns.
    number, multiply_add = times["weights/streaming-sum"] / 3, times["network/peak-fma"]

    def row(kernel: Kernel) -> list[str]:
        time, memory, arithmetic = times[kernel.benchmark], kernel.numbers * number, kernel.multiply_adds * multiply_add
        return [kernel.label, *map(short, [time, memory, arithmetic, time / max(memory, arithmetic)])]

    method = (
        f"One thread streams {short(8 / number)} GB a second from memory, and does {short(1 / multiply_add)} billion fused multiply-adds. "
        "So a row can take no less than its numbers take to stream, nor than one multiply-add for each node, moment or use of a weight. "
        "Times are in nanoseconds a row."
    )
    header = ["kernel", "time", "memory's limit", "arithmetic's limit", "times the larger limit"]
    return ["### Distance from the machine's limit", method, table(header, [row(kernel) for kernel in KERNELS])]

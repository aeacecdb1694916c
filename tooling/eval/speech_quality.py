"""Judges that compare speech with its clean original."""

from harness import Samples, resample
from pesq import pesq
from pystoi import stoi


def pesq_and_stoi(clean: Samples, degraded: Samples, rate: int) -> tuple[float, float]:
    """PESQ is narrow-band at 8 kHz, and otherwise wide-band at 16 kHz."""
    target, mode = (8000, "nb") if rate == 8000 else (16_000, "wb")
    clean, degraded = resample(clean, rate, target), resample(degraded, rate, target)
    return float(pesq(target, clean, degraded, mode)), float(stoi(clean, degraded, target))

"""Simulated calls with what makes real ones hard: distortion, movement, loud echo, long delays and drifting clocks."""

from dataclasses import dataclass

import numpy as np
from harness import Run, Samples, fit, read
from numpy.typing import NDArray
from scipy.signal import butter, fftconvolve, resample_poly, sosfilt

RATE = 16_000
LENGTH = 10 * RATE
NEAR_START = 4 * RATE
Signal = NDArray[np.float64]


@dataclass(frozen=True)
class Call:
    mic: Samples
    far: Samples
    near: Samples | None = None


def room(random: np.random.Generator, reverberation_seconds: float) -> Signal:
    """A direct path, and a diffuse tail that is 3 to 12 dB weaker."""
    time = np.arange(int(reverberation_seconds * RATE)) / RATE
    response = random.standard_normal(len(time)) * 10 ** (-3 * time / reverberation_seconds) * (time > 0.002)
    response *= 10 ** (-random.uniform(3, 12) / 20) / np.linalg.norm(response)
    response[0] = 1
    return np.asarray(response)


def loudspeaker(far: Signal, drive: float) -> Signal:
    """A small loudspeaker that saturates, more on one side, and has no bass."""
    driven = drive * far / np.abs(far).max()
    return np.asarray(
        sosfilt(butter(2, 250, "high", fs=RATE, output="sos"), np.tanh(driven + 0.1 * driven**2))
    )


def delayed(signal: Signal, samples: Signal) -> Signal:
    """Each sample late by its own, fractional, number of samples."""
    fine = resample_poly(signal, 8, 1)
    return np.asarray(np.interp(8 * (np.arange(len(signal)) - samples), np.arange(len(fine)), fine, left=0))


def hard_call(index: int, far_speech: Samples, near_speech: Samples, ambience: Samples) -> Call:
    random = np.random.default_rng(index)
    time = np.arange(LENGTH) / RATE
    far = fit(far_speech, LENGTH).astype(np.float64)
    far *= 0.5 / np.abs(far).max()
    played = loudspeaker(far, drive=[0.5, 1.5, 3][index % 3])
    reverberation = random.uniform(0.2, 0.5)
    first, second = (fftconvolve(played, room(random, reverberation))[:LENGTH] for _ in range(2))
    moving = index % 2
    turn = moving * 0.6 * (1 - np.cos(0.9 * time))
    lag = random.uniform(0.02, 0.4) * RATE + random.uniform(-1e-4, 1e-4) * RATE * time + 3 * turn
    echo = delayed(np.cos(turn) ** 2 * first + np.sin(turn) ** 2 * second, lag)

    near = fit(np.concatenate([np.zeros(NEAR_START, np.float32), near_speech]), LENGTH).astype(np.float64)
    near /= near[NEAR_START:].std()
    noise = np.resize(ambience, LENGTH) / ambience.std() * 10 ** (-random.uniform(25, 40) / 20)
    mic = near + noise + echo / echo.std() * 10 ** (random.uniform(0, 12) / 20)
    level = 0.8 / np.abs(mic).max()
    return Call((level * mic).astype(np.float32), far.astype(np.float32), (level * near).astype(np.float32))


def hard_calls(run: Run, count: int, first: int = 0) -> list[Call]:
    """The far side talks throughout, and the near side joins after four seconds."""
    talkers = run.files("speakers/train/*.opus")
    speech = (
        samples for samples in (read(path, RATE)[0] for path in talkers[first:]) if len(samples) > LENGTH
    )
    ambiences = [read(run.data / "noise" / f"{name}.ogg", RATE)[0] for name in ["city", "rain", "train"]]
    return [hard_call(first + i, next(speech), next(speech), ambiences[i % 3]) for i in range(count)]

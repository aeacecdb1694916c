"""librosa, torchaudio and soxr on the work of the dsp suite."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

RATE = 22050
FRAMING = {"n_fft": 1024, "hop_length": 256}
BANDS = {"n_mels": 80, "fmax": 8000, "power": 1}


def noise(length: int) -> NDArray[np.float32]:
    return np.random.default_rng(0).uniform(-0.5, 0.5, length).astype(np.float32)


def log_mel(samples: NDArray[np.float32]) -> NDArray[np.float32]:
    import librosa

    mel = librosa.feature.melspectrogram(y=samples, sr=RATE, pad_mode="reflect", **FRAMING, **BANDS)
    compressed: NDArray[np.float32] = np.log(np.maximum(mel, 1e-5))
    return compressed


def librosa_mel(seconds: int) -> Callable[[], object]:
    samples = noise(seconds * RATE)
    return lambda: log_mel(samples)


def torchaudio_mel(seconds: int) -> Callable[[], object]:
    import torch
    from torchaudio.transforms import MelSpectrogram

    samples = torch.from_numpy(noise(seconds * RATE))
    mel = MelSpectrogram(RATE, n_mels=80, f_max=8000, power=1, norm="slaney", mel_scale="slaney", **FRAMING)
    return lambda: mel(samples).clamp(min=1e-5).log()


def librosa_file(source: str, target: str) -> Callable[[], object]:
    import librosa

    return lambda: np.save(target, log_mel(librosa.load(source, sr=RATE)[0]).T)


def librosa_griffin_lim(seconds: int, iterations: int) -> Callable[[], object]:
    import librosa

    magnitudes = np.abs(librosa.stft(noise(seconds * RATE), **FRAMING))
    return lambda: librosa.griffinlim(magnitudes, n_iter=iterations, random_state=0, **FRAMING)


def soxr_resample(seconds: int, source: int, target: int) -> Callable[[], object]:
    import soxr

    samples = noise(seconds * source)
    return lambda: soxr.resample(samples, source, target, "HQ")

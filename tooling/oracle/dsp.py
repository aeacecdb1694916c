"""Writes what librosa, torchaudio and SciPy make of a synthetic signal, and .npy and PNG files of every type."""

import json
from pathlib import Path
from typing import Any

import librosa
import numpy as np
import torch
import torchaudio
from numpy.typing import NDArray
from PIL import Image
from scipy.signal import get_window

PACKAGES = Path(__file__).parents[2] / "packages"
DSP = PACKAGES / "dsp/test/fixtures"
NPY = PACKAGES / "tensor/test/fixtures/npy"

Floats = NDArray[np.float64]


def signal() -> Floats:
    """A chirp, a tone and fading noise: every band has something in it, at very different levels."""
    n = np.arange(3000)
    noise = np.random.default_rng(0).normal(size=n.size) * np.geomspace(0.1, 1e-4, n.size)
    samples = 0.4 * np.sin(0.02 * n + 2e-4 * n**2) + 0.2 * np.sin(0.3 * n) + noise
    rounded: Floats = samples.astype(np.float32).astype(np.float64)
    return rounded


def save(name: str, values: Any) -> None:
    """Both libraries put time last; we put it first."""
    np.save(DSP / f"{name}.npy", np.ascontiguousarray(np.asarray(values, np.float32).T))


def write_transforms(y: Floats) -> None:
    cases: list[tuple[str, Floats, dict[str, object]]] = [
        ("400", y[:1000], {"n_fft": 400, "hop_length": 160}),
        ("odd", y[:500], {"n_fft": 101, "hop_length": 37, "win_length": 64, "pad_mode": "edge"}),
        ("uncentred", y[:500], {"n_fft": 128, "hop_length": 64, "window": "hamming", "center": False}),
        ("short", y[:220], {"n_fft": 1024, "hop_length": 256, "pad_mode": "reflect"}),
    ]
    for name, samples, options in cases:
        spectrum = librosa.stft(samples, **options)
        save(f"stft-{name}", [spectrum.real, spectrum.imag])


def write_mels(y: Floats) -> None:
    mel = librosa.feature.melspectrogram
    save("mel-librosa", mel(y=y, sr=22050))
    save("mel-torchaudio", torchaudio.transforms.MelSpectrogram(n_mels=40)(torch.tensor(y).float()))
    speech = {"sr": 22050, "n_fft": 1024, "hop_length": 256, "n_mels": 80, "fmax": 8000, "power": 1}
    save("mel-tacotron2", np.log(np.maximum(mel(y=y, pad_mode="reflect", **speech), 1e-5)))
    padded = np.pad(y, 384, "reflect")
    save("mel-hifigan", np.log(np.maximum(mel(y=padded, center=False, **speech), 1e-5)))
    save(
        "mel-default",
        librosa.power_to_db(mel(y=y, sr=44100, n_mels=512, pad_mode="reflect") / 768, top_db=None),
    )
    riffusion = {"n_fft": 17640, "win_length": 4410, "hop_length": 441, "n_mels": 512, "fmax": 10000}
    save(
        "mel-riffusion",
        mel(y=32768 * y, sr=44100, htk=True, norm=None, power=1, pad_mode="reflect", **riffusion),
    )
    for htk in (False, True):
        for norm in ("slaney", None):
            filters = librosa.filters.mel(
                sr=8000, n_fft=64, n_mels=10, fmin=100, fmax=3800, htk=htk, norm=norm
            )
            save(f"filters-{'htk' if htk else 'slaney'}-{norm or 'none'}", filters.T)


def write_cepstra(y: Floats) -> None:
    mfcc = librosa.feature.mfcc
    save("mfcc", mfcc(y=y, sr=22050))
    for dct_type in (1, 2, 3):
        for norm in ("ortho", None):
            values = mfcc(
                y=y, sr=16000, n_fft=400, n_mels=26, n_mfcc=26, dct_type=dct_type, norm=norm, lifter=22
            )
            save(f"mfcc-{dct_type}-{norm or 'none'}", values)


def write_windows() -> None:
    names = {
        "hann": "hann",
        "hamming": "hamming",
        "blackman": "blackman",
        "blackmanHarris": "blackmanharris",
        "bartlett": "bartlett",
        "rectangular": "boxcar",
    }
    windows = {
        ours: [get_window(theirs, 7, fftbins=periodic).round(9).tolist() for periodic in (True, False)]
        for ours, theirs in names.items()
    }
    (DSP / "windows.json").write_text(json.dumps(windows) + "\n")


def write_images() -> None:
    """The same 5 × 3 pixels, of the four greys that two bits can hold."""
    grey = (np.arange(15).reshape(3, 5) % 4 * 85).astype(np.uint8)
    image = Image.fromarray(grey)
    for mode in ("L", "LA", "RGB", "RGBA"):
        image.convert(mode).save(DSP / f"grey-{mode.lower()}.png")
    Image.fromarray(grey.astype(np.uint16) * 257).save(DSP / "grey-16.png")
    indexed = Image.fromarray(3 - grey // 85)
    indexed.putpalette([level for level in (255, 170, 85, 0) for _ in range(3)])
    for bits in (2, 8):
        indexed.save(DSP / f"grey-palette{bits}.png", bits=bits)
    exif = Image.Exif()
    exif.update(
        {11000: 22050, 11005: 0, 11010: 20, 11020: 80, 11030: 160, 11060: 8000, 11070: 0.5, 11080: 1234.5}
    )
    image.convert("RGB").save(DSP / "tagged.png", exif=exif)


def write_arrays() -> None:
    counting = np.arange(24).reshape(2, 3, 4)
    for name, array in {
        "float32": counting.astype("<f4"),
        "float16": counting.astype("<f2"),
        "float64-big-endian": counting.astype(">f8"),
        "float32-fortran": np.asfortranarray(counting.astype("<f4")),
        "int64": counting.astype("<i8"),
        "uint8": counting.astype("u1"),
        "scalar": np.array(2.5, "<f4"),
        "complex": counting.astype("<c8"),
    }.items():
        np.save(NPY / f"{name}.npy", array)
    with (NPY / "float32-version2.npy").open("wb") as file:
        np.lib.format.write_array(file, counting.astype("<f4"), version=(2, 0))


def main() -> None:
    for folder in (DSP, NPY):
        folder.mkdir(parents=True, exist_ok=True)
    y = signal()
    save("signal", y)
    write_transforms(y)
    write_mels(y)
    write_cepstra(y)
    write_windows()
    write_images()
    write_arrays()


if __name__ == "__main__":
    main()

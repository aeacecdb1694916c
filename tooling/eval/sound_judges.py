"""Two scikit-learn classifiers of everyday sounds, which share no feature with each other or with Melisma."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import librosa
import numpy as np
from harness import Samples
from numpy.typing import NDArray
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

RATE = 16_000
FRAME = 512
HOP = 160
NAMES = ["Extra trees", "SVM"]
MEL = librosa.filters.mel(sr=RATE, n_fft=FRAME, n_mels=40)

Features = tuple[NDArray[np.float64], NDArray[np.float64]]


def cepstral(decibels: NDArray[Any]) -> NDArray[np.float64]:
    """MFCC statistics, and how three bands' envelopes move in each octave of modulation."""
    cepstra = librosa.feature.mfcc(S=np.maximum(decibels, decibels.max() - 80).T, n_mfcc=20).T
    modulation = []
    for band in np.split(decibels, [8, 20], axis=1):
        envelope = (10 ** (band / 20)).mean(axis=1)
        power = np.abs(np.fft.rfft(envelope / envelope.mean() - 1, 1024)) ** 2 / len(envelope)
        modulation += [np.log(power[a:b].mean() + 1e-6) for a, b in pairwise([1, 10, 20, 41, 82, 164, 328, 513])]
    return np.concatenate([cepstra.mean(0), cepstra.std(0), np.diff(cepstra, axis=0).std(0), modulation])


def textural(frames: NDArray[Any], power: NDArray[Any], decibels: NDArray[Any]) -> NDArray[np.float64]:
    """Band percentiles and flux, centroid, flatness, zero crossings, spectral contrast and kurtosis."""
    tracks = [
        power @ np.linspace(0, 1, power.shape[1]) / power.sum(1),
        np.log(power).mean(1) - np.log(power.mean(1)),
        (np.diff(np.sign(frames)) != 0).mean(1),
    ]
    for low, high in pairwise([1, 13, 26, 52, 104, 240]):
        ordered = np.sort(np.log(power[:, low:high]))
        tenth = (high - low) // 10
        tracks.append(ordered[:, -tenth:].mean(1) - ordered[:, :tenth].mean(1))
    bands = decibels.reshape(-1, 10, 4).mean(2)
    kurtosis = np.square(frames**2).mean() / ((frames**2).mean() ** 2 + 1e-20)
    levels = np.percentile(bands, [10, 50, 95], axis=0).ravel() - bands.max()
    flux = np.abs(np.diff(bands, axis=0)).mean(0)
    return np.concatenate([levels, flux, np.mean(tracks, 1), np.std(tracks, 1), [np.log(kurtosis + 1e-3)]])


def features(samples: Samples) -> Features:
    frames = np.lib.stride_tricks.sliding_window_view(samples, FRAME)[::HOP]
    power = np.abs(np.fft.rfft(frames * np.hanning(FRAME + 1)[:-1])) ** 2 + 1e-10
    decibels = 10 * np.log10(power @ MEL.T + 1e-8)
    return cepstral(decibels), textural(frames, power, decibels)


class Judges:
    def __init__(self, clips: Sequence[Features], labels: Sequence[str]) -> None:
        self.models = [ExtraTreesClassifier(500, random_state=0), make_pipeline(StandardScaler(), SVC(C=10))]
        for index, model in enumerate(self.models):
            model.fit([clip[index] for clip in clips], labels)

    def right(self, clips: Sequence[Features], labels: Sequence[str]) -> NDArray[np.bool_]:
        """[judges, clips]"""
        guesses = [model.predict([clip[index] for clip in clips]) for index, model in enumerate(self.models)]
        return np.asarray(np.array(guesses) == np.array(labels))

"""torchaudio's Tacotron2 and a PyTorch HiFi-GAN V2, with random weights that they save for us to load."""

import warnings
from collections.abc import Callable
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional
from torchaudio.models import Tacotron2

Work = Callable[[], object]
State = dict[str, Tensor]

RATES = [8, 8, 2, 2]
KERNELS = [3, 7, 11]
DILATIONS = [1, 3, 5]


def full_size(frames: int) -> Tacotron2:
    torch.manual_seed(0)
    return Tacotron2(decoder_max_step=frames, decoder_early_stopping=False).eval()


def tacotron2(symbols: int, frames: int) -> Work:
    warnings.filterwarnings("ignore", "Reached max decoder steps")
    model = full_size(frames)
    ids = 38 + torch.arange(symbols)[None] % 26

    def work() -> object:
        with torch.inference_mode():
            return model.infer(ids)

    return work


def generator_state() -> State:
    torch.manual_seed(0)
    shapes = {"conv_pre": (128, 80, 7), "conv_post": (1, 8, 7)}
    for stage, rate in enumerate(RATES):
        width = 64 >> stage
        shapes[f"ups.{stage}"] = (2 * width, width, 2 * rate)
        for block, kernel in enumerate(KERNELS):
            for layer in (f"convs{half}.{index}" for half in (1, 2) for index in range(len(DILATIONS))):
                shapes[f"resblocks.{3 * stage + block}.{layer}"] = (width, width, kernel)
    state = {
        f"{name}.weight": torch.randn(shape) / (shape[1] * shape[2]) ** 0.5 for name, shape in shapes.items()
    }
    return state | {
        f"{name}.bias": torch.randn(shape[name.startswith("ups")]) / 10 for name, shape in shapes.items()
    }


def generate(state: State, mel: Tensor) -> Tensor:
    def conv(name: str, x: Tensor, dilation: int = 1) -> Tensor:
        weight = state[f"{name}.weight"]
        return functional.conv1d(
            x, weight, state[f"{name}.bias"], 1, dilation * (weight.shape[2] // 2), dilation
        )

    def block(name: str, x: Tensor) -> Tensor:
        for index, dilation in enumerate(DILATIONS):
            hidden = conv(f"{name}.convs1.{index}", functional.leaky_relu(x, 0.1), dilation)
            x = x + conv(f"{name}.convs2.{index}", functional.leaky_relu(hidden, 0.1))
        return x

    x = conv("conv_pre", mel)
    for stage, rate in enumerate(RATES):
        weights = state[f"ups.{stage}.weight"], state[f"ups.{stage}.bias"]
        x = functional.conv_transpose1d(functional.leaky_relu(x, 0.1), *weights, rate, rate // 2)
        first, second, third = (block(f"resblocks.{3 * stage + index}", x) for index in range(3))
        x = (first + second + third) / 3
    return conv("conv_post", functional.leaky_relu(x)).tanh()


def hifi_gan(frames: int) -> Work:
    state = generator_state()
    mel = torch.randn(1, 80, frames)
    return lambda: generate(state, mel)


def save(folder: str, frames: int) -> Work:
    def work() -> None:
        torch.save(full_size(frames).state_dict(), Path(folder) / "tacotron2.pt")
        state = generator_state()
        mel = torch.randn(1, 80, frames)
        torch.save(
            {"generator": state, "mel": mel[0].T, "samples": generate(state, mel)}, Path(folder) / "v2.pt"
        )

    return work

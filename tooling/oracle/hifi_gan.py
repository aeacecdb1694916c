"""Writes tiny random HiFi-GAN checkpoints, each with a mel and the samples that PyTorch makes of it."""

import math
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

FOLDER = Path(__file__).parents[2] / "packages/tts/test/fixtures/hifi-gan"
MELS = 6
CHANNELS = 16
FRAMES = 7


class Generator:
    """Draws each layer's weights as the forward pass reaches it."""

    def __init__(self, speechbrain: bool) -> None:
        self.speechbrain = speechbrain
        self.state: dict[str, Tensor] = {}

    def weights(self, name: str, shape: tuple[int, int, int], outputs: int) -> tuple[Tensor, Tensor]:
        direction = torch.randn(shape).half()
        gain = 0.5 + torch.rand(shape[0], 1, 1)
        bias = 0.1 * torch.randn(outputs)
        name += ".conv" if self.speechbrain else ""
        self.state |= {f"{name}.weight_v": direction, f"{name}.weight_g": gain, f"{name}.bias": bias}
        return torch._weight_norm(direction.float(), gain, 0), bias

    def conv(self, name: str, x: Tensor, outputs: int, kernel: int, dilation: int = 1) -> Tensor:
        reach = dilation * (kernel - 1) // 2
        padded = functional.pad(x, (reach, reach), "reflect" if self.speechbrain else "constant")
        weights = self.weights(name, (outputs, x.shape[1], kernel), outputs)
        return functional.conv1d(padded, *weights, dilation=dilation)

    def block(self, name: str, x: Tensor, kernel: int, dilations: list[int]) -> Tensor:
        paired = len(dilations) == 3
        width = x.shape[1]
        for index, dilation in enumerate(dilations):
            layer = f"{name}.{'convs1' if paired else 'convs'}.{index}"
            change = self.conv(layer, functional.leaky_relu(x, 0.1), width, kernel, dilation)
            if paired:
                change = self.conv(
                    f"{name}.convs2.{index}", functional.leaky_relu(change, 0.1), width, kernel
                )
            x = x + change
        return x

    def forward(self, mel: Tensor, rates: list[int], blocks: dict[int, list[int]]) -> Tensor:
        edge = 5 if self.speechbrain else 0
        x = self.conv("conv_pre", functional.pad(mel, (edge, edge), "replicate"), CHANNELS, 7)
        for stage, rate in enumerate(rates):
            width = x.shape[1] // 2
            weights = self.weights(f"ups.{stage}", (2 * width, width, 2 * rate), width)
            x = functional.conv_transpose1d(functional.leaky_relu(x, 0.1), *weights, rate, rate // 2)
            outputs = [
                self.block(f"resblocks.{stage * len(blocks) + index}", x, kernel, dilations)
                for index, (kernel, dilations) in enumerate(blocks.items())
            ]
            x = torch.stack(outputs).mean(0)
        samples = self.conv("conv_post", functional.leaky_relu(x), 1, 7).tanh().flatten()
        hop = math.prod(rates)
        return samples[edge * hop : (edge + FRAMES) * hop].clone()


def write(name: str, rates: list[int], blocks: dict[int, list[int]], speechbrain: bool = False) -> None:
    torch.manual_seed(0)
    mel = torch.randn(1, MELS, FRAMES)
    generator = Generator(speechbrain)
    samples = generator.forward(mel, rates, blocks)
    # One storage for each type keeps the file small.
    state = dict(generator.state)
    for dtype in (torch.float16, torch.float32):
        names = [key for key, value in state.items() if value.dtype == dtype]
        parts = torch.cat([state[key].flatten() for key in names]).split(
            [state[key].numel() for key in names]
        )
        state |= {key: part.view(state[key].shape) for key, part in zip(names, parts, strict=True)}
    FOLDER.mkdir(parents=True, exist_ok=True)
    torch.save({"generator": state, "mel": mel[0].T, "samples": samples}, FOLDER / name)


if __name__ == "__main__":
    write("v1.pt", [8, 8, 2, 2], {3: [1, 3, 5], 7: [1, 3, 5], 11: [1, 3, 5]})
    write("v3.pt", [8, 8, 4], {3: [1, 2], 5: [2, 6], 7: [3, 12]})
    write("speechbrain.pt", [8, 4], {3: [1, 3, 5], 7: [1, 3, 5]}, speechbrain=True)

"""Writes what PyTorch's and torchvision's layers, losses and optimisers compute, for packages/layers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import torch
from safetensors.torch import save_file
from torch import Tensor, nn, optim
from torch.nn import functional
from torchvision.models.resnet import Bottleneck

FOLDER = Path(__file__).parents[2] / "packages/layers/test/fixtures"
Named = Iterator[tuple[str, Tensor]]


def call(module: nn.Module, *inputs: Tensor) -> list[Tensor]:
    return [module(*inputs)]


def probe(like: Tensor) -> Tensor:
    """The gradient that is sent into every output."""
    return torch.arange(like.numel()).float().cos().reshape(like.shape)


@dataclass
class Case:
    module: nn.Module
    inputs: list[Tensor]
    run: Callable[..., list[Tensor]] = call

    def record(self) -> Named:
        for name, value in self.module.state_dict().items():
            if value.is_floating_point() and value.unique().numel() == 1:
                value.uniform_(0.5, 1.5)  # Ones and zeros would hide mistakes.
            yield f"state.{name}", value.clone()
        for index, value in enumerate(self.inputs):
            yield f"input.{index}", value.requires_grad_(value.is_floating_point())
        for index, output in enumerate(self.run(self.module, *self.inputs)):
            output.backward(probe(output), retain_graph=True)
            yield f"output.{index}", output
        for name, value in [*enumerate(self.inputs), *self.module.named_parameters()]:
            if value.grad is not None:
                yield f"gradient.{name}", value.grad
        for name, value in self.module.named_buffers():
            yield f"after.{name}", value


def recur(module: nn.Module, x: Tensor, lengths: list[int] | None = None) -> list[Tensor]:
    packed = nn.utils.rnn.pack_padded_sequence(x, lengths or [x.shape[1]] * len(x), True, False)
    output, state = module(packed)
    padded = nn.utils.rnn.pad_packed_sequence(output, True, total_length=x.shape[1])[0]
    return [padded, *state] if isinstance(state, tuple) else [padded, state]


def attend(module: nn.Module, query: Tensor, source: Tensor | None = None) -> list[Tensor]:
    if source is None:
        future = torch.ones(query.shape[1], query.shape[1]).triu(1).bool()
        return [module(query, query, query, attn_mask=future)[0]]
    padding = torch.tensor([[False] * 4, [False, False, True, True]])
    return [module(query, source, source, key_padding_mask=padding)[0]]


def layer_cases() -> dict[str, Case]:
    r = torch.randn
    deep = {"num_layers": 2, "bidirectional": True, "batch_first": True}
    return {
        "linear": Case(nn.Linear(3, 4), [r(2, 2, 3)]),
        "embedding": Case(nn.Embedding(5, 3, padding_idx=0), [torch.tensor([[1, 4, 1], [2, 0, 0]])]),
        "conv1d": Case(nn.Conv1d(4, 2, 3, stride=2, padding=2, dilation=2, groups=2), [r(2, 4, 8)]),
        "conv1dSame": Case(nn.Conv1d(2, 2, 4, padding="same", bias=False), [r(2, 2, 6)]),
        "conv2d": Case(nn.Conv2d(2, 3, (3, 2), stride=(2, 1), padding=(1, 0)), [r(2, 2, 5, 4)]),
        "convTranspose1d": Case(nn.ConvTranspose1d(4, 2, 4, 2, 1, output_padding=1, groups=2), [r(2, 4, 3)]),
        "convTranspose2d": Case(nn.ConvTranspose2d(2, 3, 3, (2, 1), (1, 0)), [r(1, 2, 3, 2)]),
        "weightNorm": Case(nn.utils.weight_norm(nn.ConvTranspose1d(3, 2, 4, 2)), [r(1, 3, 3)]),
        "parametrized": Case(nn.utils.parametrizations.weight_norm(nn.Linear(3, 2)), [r(2, 3)]),
        "maxPool1d": Case(nn.MaxPool1d(2), [r(1, 2, 7)]),
        "avgPool1d": Case(nn.AvgPool1d(3, 2, 1), [r(1, 2, 7)]),
        "maxPool2d": Case(nn.MaxPool2d(3, 2, 1), [r(1, 2, 5, 4)]),
        "avgPool2d": Case(nn.AvgPool2d((2, 1)), [r(1, 2, 5, 4)]),
        "batchNorm": Case(nn.BatchNorm1d(3, momentum=0.3), [r(2, 3, 4)]),
        "batchNormEval": Case(nn.BatchNorm2d(3).eval(), [r(2, 3, 2, 2)]),
        "layerNorm": Case(nn.LayerNorm(4), [r(2, 2, 4)]),
        "rmsNorm": Case(nn.RMSNorm(4, eps=1e-6), [r(2, 2, 4)]),
        "lstmCell": Case(nn.LSTMCell(3, 2), [r(2, 3), r(2, 2), r(2, 2)], lambda m, x, h, c: m(x, (h, c))),
        "gruCell": Case(nn.GRUCell(3, 2), [r(2, 3), r(2, 2)]),
        "lstm": Case(nn.LSTM(3, 2, batch_first=True), [r(2, 4, 3)], recur),
        "lstmPadded": Case(nn.LSTM(3, 2, **deep), [r(3, 4, 3)], lambda m, x: recur(m, x, [2, 4, 1])),
        "gruPadded": Case(nn.GRU(3, 2, **deep), [r(3, 4, 3)], lambda m, x: recur(m, x, [2, 4, 1])),
        "selfAttention": Case(nn.MultiheadAttention(6, 2, batch_first=True), [r(2, 4, 6)], attend),
        "crossAttention": Case(
            nn.MultiheadAttention(6, 2, batch_first=True), [r(2, 3, 6), r(2, 4, 6)], attend
        ),
    }


def loss_cases() -> dict[str, Case]:
    def case(loss: Callable[[Tensor, Tensor], Tensor], target: Tensor) -> Case:
        return Case(nn.Identity(), [4 * torch.randn(4, 3), target], lambda _, x, y: [loss(x, y.detach())])

    kept = [0, 1, 3]
    weights = torch.tensor([0.5, 2.0, 1.0])
    labels = torch.tensor([2, 0, 1, 1])
    bce = functional.binary_cross_entropy_with_logits
    entropy = functional.cross_entropy
    return {
        "mse": case(functional.mse_loss, torch.randn(4, 3)),
        "mseMasked": case(lambda x, y: functional.mse_loss(x[kept], y[kept]), torch.randn(4, 3)),
        "l1Masked": case(lambda x, y: functional.l1_loss(x[kept], y[kept]), torch.randn(4, 3)),
        "bce": case(lambda x, y: bce(30 * x, y), torch.rand(4, 3)),
        "bceWeighted": case(lambda x, y: bce(x[kept], y[kept], pos_weight=weights), torch.rand(4, 3)),
        "crossEntropy": case(entropy, labels),
        "crossEntropySoft": case(
            lambda x, y: entropy(x, y, label_smoothing=0.1), torch.rand(4, 3).softmax(1)
        ),
        "crossEntropyWeighted": case(
            lambda x, y: entropy(x[kept], y[kept], weights, label_smoothing=0.1), labels
        ),
    }


def block_cases() -> dict[str, Case]:
    def projecting(channels: int, stride: int) -> nn.Module:
        shortcut = nn.Sequential(nn.Conv2d(channels, 8, 1, stride, bias=False), nn.BatchNorm2d(8))
        return Bottleneck(channels, 2, stride, shortcut)

    return {
        "identity": Case(Bottleneck(8, 2), [torch.randn(2, 8, 4, 3)]),
        "widening": Case(projecting(3, 1), [torch.randn(2, 3, 4, 3)]),
        "oddStrided": Case(projecting(8, 2), [torch.randn(2, 8, 7, 5)]),
        "evaluating": Case(projecting(3, 2).eval(), [torch.randn(2, 3, 5, 4)]),
    }


def optimizer_paths() -> Named:
    """Where five steps on sum(w ** 4) lead from the same start."""
    optimizers: dict[str, Callable[[list[Tensor]], optim.Optimizer]] = {
        "sgd": lambda p: optim.SGD(p, 0.01),
        "momentum": lambda p: optim.SGD(p, 0.01, momentum=0.9, weight_decay=0.1),
        "nesterov": lambda p: optim.SGD(p, 0.01, momentum=0.9, nesterov=True),
        "adam": lambda p: optim.Adam(p, 0.1, betas=(0.8, 0.9), weight_decay=0.1),
        "adamW": lambda p: optim.AdamW(p, 0.1),
        "clipped": lambda p: optim.SGD(p, 0.1),
    }
    for name, create in optimizers.items():
        weights = [torch.tensor(values, requires_grad=True) for values in ([1.0, -2.0], [0.5])]
        optimizer = create(weights)
        for _ in range(5):
            optimizer.zero_grad()
            torch.cat(weights).pow(4).sum().backward()
            if name == "clipped":
                nn.utils.clip_grad_norm_(weights, 3.0)
            optimizer.step()
        yield name, torch.cat(weights)


def save(name: str, tensors: Named) -> None:
    save_file(
        {key: value.detach().contiguous().clone() for key, value in tensors}, FOLDER / f"{name}.safetensors"
    )


def main() -> None:
    for name, create in [("layers", layer_cases), ("losses", loss_cases), ("blocks", block_cases)]:
        torch.manual_seed(0)
        save(name, ((f"{case}.{key}", x) for case, made in create().items() for key, x in made.record()))
    save("optimizers", optimizer_paths())


if __name__ == "__main__":
    main()

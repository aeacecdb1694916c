"""Writes tiny random Tacotron2 checkpoints with torchaudio, and what torchaudio computes from them.

The prenet's dropout is switched off, as two programs cannot draw the same masks.
"""

import json
import re
import warnings
from pathlib import Path
from unittest.mock import patch

import torch
from torch import Tensor
from torchaudio.models import Tacotron2

FOLDER = Path(__file__).parents[2] / "packages/tts/test/fixtures/tacotron2"
MELS = 5
STEPS = 12
HELLO = {38: [19, 16, 23, 23, 26, 7], 148: [45, 42, 49, 49, 52, 7]}


def tiny_model(symbols: int, frames_per_step: int) -> Tacotron2:
    """No two sizes are alike, so that a loader cannot confuse them unnoticed."""
    model = Tacotron2(
        n_mels=MELS,
        n_symbol=symbols,
        n_frames_per_step=frames_per_step,
        symbol_embedding_dim=8,
        encoder_embedding_dim=8,
        encoder_n_convolution=2,
        encoder_kernel_size=5,
        decoder_rnn_dim=9,
        decoder_max_step=STEPS,
        attention_rnn_dim=7,
        attention_hidden_dim=6,
        attention_location_n_filter=3,
        attention_location_kernel_size=7,
        prenet_dim=4,
        postnet_n_convolution=3,
        postnet_kernel_size=3,
        postnet_embedding_dim=10,
        gate_threshold=1.0,
    )
    for name, value in model.state_dict().items():
        if name.endswith("running_var"):
            value.uniform_(0.5, 2)
        elif value.is_floating_point():
            value.normal_(0, 0.6)
    return model.eval()


def nvidia_name(name: str) -> str:
    """NVIDIA and SpeechBrain wrap each linear and convolution layer in a module of their own."""
    name = re.sub(r"(convolutions\.\d\.0|location_conv)\.", r"\1.conv.", name)
    linear = r"(layers\.\d|query_layer|memory_layer|\.v|location_dense|linear_projection|gate_layer)\."
    return re.sub(linear, r"\1.linear_layer.", name)


def flat(values: Tensor) -> list[float]:
    return [round(value, 5) for value in values.flatten().tolist()]


def free_running(model: Tacotron2, ids: list[int]) -> dict[str, list[float]]:
    mel, _, alignment = model.infer(torch.tensor([ids]))
    return {"mel": flat(mel[0].T), "alignment": flat(alignment)}


def teacher_forced(model: Tacotron2, ids: list[int]) -> dict[str, list[float]]:
    truth = torch.randn(1, MELS, STEPS)
    coarse, refined, gate, alignment = model(
        torch.tensor([ids]), torch.tensor([len(ids)]), truth, torch.tensor([STEPS])
    )
    outputs = {"truth": truth[0].T, "coarse": coarse[0].T, "refined": refined[0].T, "gate": gate}
    return {name: flat(value) for name, value in {**outputs, "alignment": alignment}.items()}


def main() -> None:
    torch.manual_seed(0)
    warnings.filterwarnings("ignore", "Reached max decoder steps")
    FOLDER.mkdir(parents=True, exist_ok=True)
    paired, single = tiny_model(38, 2), tiny_model(148, 1)
    torch.save(paired.state_dict(), FOLDER / "torchaudio.pt")
    wrapped = {f"module.{nvidia_name(name)}": value for name, value in single.state_dict().items()}
    torch.save({"state_dict": wrapped, "epoch": 1}, FOLDER / "nvidia.pt")
    with torch.no_grad(), patch("torch.nn.functional.dropout", lambda x, *_, **__: x):
        expected = {
            "torchaudio.pt": free_running(paired, HELLO[38]),
            "nvidia.pt": free_running(single, HELLO[148]),
            "teacherForced": teacher_forced(single, HELLO[148]),
        }
    (FOLDER / "expected.json").write_text(json.dumps(expected, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()

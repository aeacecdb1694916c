"""Compares both modes with Transformers, on the models that tooling/oracle/musicgen_full_size.py builds."""

import json
from pathlib import Path

from harness import Run, main, node, table

TOLERANCE = 1e-3
MODELS = {"Mono": "small", "Stereo": "small-stereo"}
MODES = {"node-native": "native", "ONNX Runtime": "onnx"}


def marked(text: str, met: bool) -> str:
    return text if met else f"{text} **(missed)**"


def compare(folder: Path, mode: str) -> list[str]:
    found = json.loads(node(Path(__file__).with_name("musicgen-parity.ts"), folder, mode))
    # JSON has null for what is not a number.
    gaps = [float("nan") if found[key] is None else found[key] for key in ("text", "audio")]
    counts = [found[key] for key in ("tokens", "encoded")]
    return [marked(f"{gap:.1e}", gap <= TOLERANCE) for gap in gaps] + [
        marked(f"{same} of {total}", same == total) for same, total in counts
    ]


def score(run: Run) -> str:
    rows = [
        [f"{model}, {runner}", *compare(run.files(f"{folder}/expected.safetensors")[0].parent, mode)]
        for model, folder in MODELS.items()
        for runner, mode in MODES.items()
        if run.wants(f"{model}, {runner}")
    ]
    header = ["Model", "T5 states", "Audio", "Same greedy tokens", "Same tokens of a recording"]
    return (
        "Models of musicgen-small's size with random weights, built by Transformers and exported by Optimum. The first "
        f"two figures are the largest difference from Transformers in any value; the bar is {TOLERANCE}. Tokens are "
        "generated with guidance, and the audio is theirs. Both modes encode a recording with the native EnCodec. "
        "This shows that the arithmetic and the layouts agree; the released weights have not been run.\n\n"
        + table(header, rows)
    )


if __name__ == "__main__":
    main("MusicGen against Transformers", score)

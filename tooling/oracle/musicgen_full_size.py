"""Builds a model of musicgen-small's size with random weights, and records what Transformers makes of it.

The folder serves as a Transformers model and, through its onnx/ subfolder, as a transformers.js one.
It takes 5 GB of disk, and 10 GB of memory to export.
"""

import argparse
from pathlib import Path

import musicgen_model as oracle
import musicgen_onnx as graphs
import torch
from safetensors.torch import save_file

FRAMES = 12
TEXT = {"vocab_size": 32128, "d_model": 768, "d_kv": 64, "d_ff": 3072, "num_layers": 12, "num_heads": 12}
CODEC = {
    "sampling_rate": 32000,
    "upsampling_ratios": [8, 5, 4, 4],
    "num_filters": 64,
    "hidden_size": 128,
    "codebook_size": 2048,
    "target_bandwidths": [2.2],
    "use_causal_conv": False,
    "use_conv_shortcut": False,
    "pad_mode": "reflect",
}
DECODER = {
    "vocab_size": 2048,
    "hidden_size": 1024,
    "ffn_dim": 4096,
    "num_hidden_layers": 24,
    "num_attention_heads": 16,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--stereo", action="store_true")
    arguments = parser.parse_args()
    channels = 2 if arguments.stereo else 1

    decoder = DECODER | {"num_codebooks": 4 * channels, "audio_channels": channels}
    model = oracle.build(TEXT, CODEC, decoder, seed=1)
    tokenizer = oracle.train_tokenizer(90, released_table=True)
    model.save_pretrained(arguments.folder)
    tokenizer.save_pretrained(arguments.folder)
    expected, margin = oracle.reference(model, tokenizer, FRAMES)
    save_file(oracle.storable(expected), arguments.folder / "expected.safetensors")
    print(f"{len(expected['codes'].unique())} different codes; narrowest margin {margin:.4f}", flush=True)
    graphs.export(model, arguments.folder / "onnx")


if __name__ == "__main__":
    with torch.no_grad():
        main()

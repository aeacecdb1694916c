"""Saves a Transformers MusicGen in the layout of audiocraft's exported checkpoints."""

import re
from pathlib import Path
from typing import Any

import torch
import yaml  # type: ignore[import-untyped, unused-ignore]
from torch import Tensor

DECODER_NAMES = {
    "model.decoder.embed_tokens": "emb",
    "model.decoder.layers": "transformer.layers",
    "model.decoder.layer_norm": "out_norm",
    "self_attn_layer_norm": "norm1",
    "encoder_attn_layer_norm": "norm_cross",
    "final_layer_norm": "norm2",
    "encoder_attn": "cross_attention",
    "fc1": "linear1",
    "fc2": "linear2",
    "lm_heads": "linears",
}


def save(state: dict[str, Tensor], config: dict[str, Any], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    text = yaml.safe_dump(config, sort_keys=False)
    torch.save({"best_state": state, "xp.cfg": text, "version": "1.3.0", "exported": True}, path)


def save_language_model(model: Any, path: Path) -> None:
    state: dict[str, Tensor] = {}
    for name, weight in model.decoder.state_dict().items():
        for theirs, original in DECODER_NAMES.items():
            name = name.replace(theirs, original)
        state[name] = weight
    for stem in [name.removesuffix("q_proj.weight") for name in state if name.endswith("q_proj.weight")]:
        state[f"{stem}in_proj_weight"] = torch.cat([state.pop(f"{stem}{part}_proj.weight") for part in "qkv"])
    for name, weight in model.enc_to_dec_proj.state_dict().items():
        state[f"condition_provider.conditioners.description.output_proj.{name}"] = weight
    decoder = model.config.decoder
    streams, channels = decoder.num_codebooks, decoder.audio_channels
    config = {
        "solver": "musicgen",
        "sample_rate": model.config.audio_encoder.sampling_rate,
        "channels": channels,
        "compression_model_n_q": None,
        "interleave_stereo_codebooks": {"use": channels == 2, "per_timestep": False},
        "dataset": {"segment_duration": 30},
        "generate": {"lm": {"use_sampling": True, "temp": 1.0, "top_k": 250, "top_p": 0.0}},
        "classifier_free_guidance": {"training_dropout": 0.3, "inference_coef": 3.0},
        "fuser": {"cross_attention_pos_emb": False, "sum": [], "prepend": [], "cross": ["description"]},
        "conditioners": {"description": {"model": "t5", "t5": {"name": "t5-base", "normalize_text": False}}},
        "lm_model": "transformer_lm",
        "codebooks_pattern": {
            "modeling": "delay",
            "delay": {
                "delays": [stream // channels for stream in range(streams)],
                "flatten_first": 0,
                "empty_initial": 0,
            },
        },
        "transformer_lm": {
            "dim": decoder.hidden_size,
            "num_heads": decoder.num_attention_heads,
            "num_layers": decoder.num_hidden_layers,
            "hidden_scale": decoder.ffn_dim // decoder.hidden_size,
            "n_q": streams,
            "card": decoder.vocab_size,
            "activation": "gelu",
            "norm_first": True,
            "bias_ff": False,
            "bias_attn": False,
            "bias_proj": False,
            "past_context": None,
            "causal": True,
            "layer_scale": None,
            "positional_embedding": "sin",
            "norm": "layer_norm",
            "cross_attention": False,
            "qk_layer_norm": False,
            "kv_repeat": 1,
        },
    }
    save(state, config, path)


def save_codec(codec: Any, path: Path) -> None:
    transposed = {
        name for name, module in codec.named_modules() if type(module).__name__ == "EncodecConvTranspose1d"
    }
    state: dict[str, Tensor] = {}
    for name, weight in codec.state_dict().items():
        kind = "convtr" if name.split(".conv.")[0] in transposed else "conv"
        name = name.replace(".conv.", f".{kind}.{kind}.")
        name = name.replace("parametrizations.weight.original0", "weight_g")
        name = name.replace("parametrizations.weight.original1", "weight_v")
        name = re.sub(r"^quantizer\.layers\.(\d+)\.codebook", r"quantizer.vq.layers.\1._codebook", name)
        state[name.replace("coder.layers.", "coder.model.")] = weight
    config = codec.config
    settings = {
        "solver": "compression",
        "sample_rate": config.sampling_rate,
        "channels": 1,
        "compression_model": "encodec",
        "encodec": {
            "autoencoder": "seanet",
            "quantizer": "rvq",
            "sample_rate": "${sample_rate}",
            "channels": "${channels}",
            "causal": config.use_causal_conv,
            "renormalize": False,
        },
        "seanet": {
            "dimension": config.hidden_size,
            "channels": "${channels}",
            "causal": "${encodec.causal}",
            "n_filters": config.num_filters,
            "n_residual_layers": config.num_residual_layers,
            "ratios": list(config.upsampling_ratios),
            "activation": "ELU",
            "activation_params": {"alpha": 1.0},
            "norm": "weight_norm",
            "norm_params": {},
            "kernel_size": config.kernel_size,
            "residual_kernel_size": config.residual_kernel_size,
            "last_kernel_size": config.last_kernel_size,
            "dilation_base": config.dilation_growth_rate,
            "pad_mode": config.pad_mode,
            "true_skip": not config.use_conv_shortcut,
            "compress": config.compress,
            "lstm": config.num_lstm_layers,
            "disable_norm_outer_blocks": 0,
            "decoder": {"trim_right_ratio": 1.0, "final_activation": None, "final_activation_params": None},
            "encoder": {},
        },
        "rvq": {"n_q": len(codec.quantizer.layers), "q_dropout": False, "bins": config.codebook_size},
    }
    save(state, settings, path)

#!/bin/sh
# Makes voice.safetensors again. Run it from the repository's root, after `npm start -- --version`.
# usage: train.sh VOICES WORK
#   VOICES holds CMU ARCTIC's slt/ and bdl/ in LJSpeech's layout, and LJSpeech's text as sentences.txt.
set -eu
uv run --project tooling python packages/models/voice/recipe/teachers.py "$1/sentences.txt" "$2"
node apps/cli/bin/melisma.js train voice "$1/slt" "$2/joe" "$1/bdl" "$2/rms" \
  --female slt --male joe,bdl,rms --minutes 45 --threads 1 -o "$2/voice.safetensors"
cp "$2/voice.safetensors" packages/models/voice/

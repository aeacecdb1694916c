#!/bin/sh
# Makes sounds.safetensors again. Run it from the repository's root, after `npm start -- --version`.
# usage: train.sh ESC10 SAMPLES WORK
#   ESC10 holds folds 1 to 4 of ESC-10, a folder for each class, named as in captions.csv. SAMPLES holds Sonic Pi's.
# The two numbered clips have another licence; the other four are the only ones of their kinds.
set -eu
recipe=packages/models/sounds/recipe
node apps/cli/bin/melisma.js train sounds "$1" "$2" \
  --captions "$recipe/captions.csv" --synonyms "$recipe/synonyms.csv" \
  --exclude 1-40730-A 2-96460-A misc_burp misc_crow perc_door vinyl_hiss \
  --steps 8000 --threads 1 -o "$3/sounds.safetensors"
cp "$3/sounds.safetensors" packages/models/sounds/

#!/bin/sh
# Makes sounds.safetensors again. Run it from the repository's root, after `npm start -- --version`.
# usage: train.sh ESC10 SAMPLES WORK
#   ESC10 holds folds 1 to 4 of ESC-10, a folder for each class, named as in captions.csv. SAMPLES holds Sonic Pi's.
# The two numbered clips have another licence; the other four are the only ones of their kinds.
set -eu
recipe=packages/models/sounds/recipe
# The second run raises the learning rate again, and lets it fall once more.
for budget in "--steps 8000" "--steps 12000 --resume"; do
  node apps/cli/bin/melisma.js train sounds "$1" "$2" \
    --captions "$recipe/captions.csv" --synonyms "$recipe/synonyms.csv" \
    --exclude 1-40730-A 2-96460-A misc_burp misc_crow perc_door vinyl_hiss \
    $budget --threads 1 -o "$3/sounds.safetensors"
done
cp "$3/sounds.safetensors" packages/models/sounds/

# The life that lighter-cap.py runs for each trial. It takes seconds: a beam, a coarse mesh, and a single block.
format: 1
analysis: life
title: "The 12 m blade's spar cap, for the optimiser lighter-cap.py"
blade: small-blade.yaml
years: 20
recorded:
  files:
    - {path: small-markov.csv, type: markov, component: flap, duration: 1 year}
model: beam
mesh: {elements: 150}
blocks: {longest: 20, fixed: true}  # the fatigue checks are those of the new blade, whatever the blocks
remedy: false

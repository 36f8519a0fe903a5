# The small blade under more load than it was meant for, so that damage grows.
format: 1
analysis: life
title: An overloaded 12 m blade, 20 years
blade: small-blade.yaml
years: 20
site: {mean_wind: 8.5 m/s, turbulence: A, seed: 1, duration: 200 s}
load_factor: 2

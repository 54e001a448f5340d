# The profile that clipped.yaml names: a car, but slower. docs/profiles.md has every key.
extends: car
top_speed: 90

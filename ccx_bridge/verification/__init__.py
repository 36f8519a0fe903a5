"""The cases of `bladelife verify`: each holds a result against an outside reference."""

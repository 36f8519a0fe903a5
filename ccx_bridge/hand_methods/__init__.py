"""Hand methods: simplified spectra, Miner's rule on block programs, and equivalent test loads."""

"""The rig of a full-scale test: its statics, its saddles and sensors, and what their readings say."""

"""The rotor, the wind, and the loads that they put on a blade."""

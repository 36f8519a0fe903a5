"""Tables, ParaView files and the HTML page."""

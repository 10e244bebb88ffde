"""Model files, CUFSM files and mode export."""

"""Factors, curves and modes, and the one kind of surface mesh that writers and plots take."""

"""What the user describes: materials, sections, loads and restraints. Frozen and validated."""

"""Published and independently computed values. `python -m validation` prints the table."""

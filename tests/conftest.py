from hypothesis import settings

# No deadline: the first example of a run may compile the kernels.
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")

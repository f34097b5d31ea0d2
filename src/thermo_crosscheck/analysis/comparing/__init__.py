"""Which method should I use here, and how wrong is it? ``compare`` and ``audit``."""

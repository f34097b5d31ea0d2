"""Where a model is good enough: its deviation from the reference over temperature and pressure."""

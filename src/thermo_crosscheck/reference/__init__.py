"""All that touches CoolProp, which is imported on first use."""

"""All that touches the internals of thermo and chemicals."""

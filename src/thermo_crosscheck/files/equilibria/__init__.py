"""Measured vapor-liquid equilibria, from tables and from ThermoML."""

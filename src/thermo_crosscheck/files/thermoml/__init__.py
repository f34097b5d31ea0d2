"""ThermoML, the IUPAC format in which journals and NIST publish measurements."""

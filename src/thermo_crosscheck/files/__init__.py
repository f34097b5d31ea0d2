"""Users' tables and ThermoML, in and out. Nothing here knows of thermo."""

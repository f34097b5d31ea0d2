# These import BioSTEAM, so the tests beside them run them in new processes.
collect_ignore = ["flowsheet_checks.py", "thermosteam_checks.py"]

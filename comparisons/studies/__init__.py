"""Accuracy studies, one a module: python -m comparisons.studies.NAME"""

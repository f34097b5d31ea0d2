"""The scripts that make the table of pairs: python -m comparisons.pairs.make_table"""

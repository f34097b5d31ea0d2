"""What builds the tables and figures of the manual: python -m comparisons.docs.update"""

"""The benchmark. All of it: python -m comparisons.benchmark.suite"""

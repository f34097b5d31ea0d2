"""Timing one piece of work against another."""

import time

import numpy as np


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ratio(ours, peer, repeats=15):
    """Our time over the peer's."""
    ours()
    return np.median([seconds(ours) / seconds(peer) for _ in range(repeats)])

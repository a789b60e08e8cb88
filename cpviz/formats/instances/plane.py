"""Finds points in the plane for places of which only the distances are known."""

from collections.abc import Sequence

import numpy as np

from cpviz.model.hints.pictures import Point


def points_for(distances: Sequence[Sequence[int]]) -> list[Point]:
    """By classical scaling. Places that crowd each other are then pushed apart."""
    matrix = np.array(distances, float)
    np.fill_diagonal(matrix, 0)
    squares = ((matrix + matrix.T) / 2) ** 2
    centred = squares - squares.mean(0) - squares.mean(1)[:, None] + squares.mean()
    weights, axes = np.linalg.eigh(-centred / 2)
    flat = np.zeros((len(matrix), 2))
    flat[:, : len(matrix)] = (axes * np.sqrt(weights.clip(0)))[:, :-3:-1]
    angles = np.linspace(0, 2 * np.pi, len(matrix), endpoint=False)
    flat += np.column_stack([np.cos(angles), np.sin(angles)]) * (np.ptp(flat) or 1) * 0.01
    room = np.ptp(flat) * 0.4 / np.sqrt(len(matrix))
    for _ in range(20):
        apart = flat[:, None] - flat
        lengths = np.linalg.norm(apart, axis=2, keepdims=True).clip(1e-9)
        flat += (apart / lengths * (room - lengths).clip(0)).sum(axis=1) / 3
    return [(round(x, 3), round(y, 3)) for x, y in flat.tolist()]

"""The oracle for time-table filtering."""


def naive_time_table(windows, durations, demands, capacity):
    """From the definition: try each end of each window against the others' mandatory parts."""

    def fits(task, start):
        return all(
            demands[task]
            + sum(
                demands[other]
                for other, window in enumerate(windows)
                if other != task and window[-1] <= time < window[0] + durations[other]
            )
            <= capacity
            for time in range(start, start + durations[task])
        )

    while all(windows):
        misfits = ((t, e) for t, w in enumerate(windows) for e in (0, -1) if not fits(t, w[e]))
        if (misfit := next(misfits, None)) is None:
            return windows
        windows[misfit[0]].pop(misfit[1])
    return None

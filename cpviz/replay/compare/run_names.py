"""Tells runs apart by the settings in which they differ."""

from collections.abc import Sequence

from cpviz.trace.header import Header


def settings_apart(header: Header, others: Sequence[Header]) -> list[str]:
    """What this run has and one of the others lacks, such as `var-order dom` or `n=6`."""
    rivals = [_settings(other) for other in others]
    own = {
        name: words
        for name, words in _settings(header).items()
        if any(rival.get(name) != words for rival in rivals)
    }
    # A limit says less about a run than anything else does.
    return [words for name, words in own.items() if "limit" not in name] or list(own.values())


def _settings(header: Header) -> dict[str, str]:
    settings = {"model": header.model.name}
    settings |= {f"-D {name}": f"{name}={value}" for name, value in header.parameters.items()}
    for name, value in header.options.items():
        if value is not None and value is not False:
            flag = name.replace("_", "-")
            settings[name] = flag if value is True else f"{flag} {value}"
    return settings

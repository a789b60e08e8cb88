"""The ways to an optimum, or to good solutions."""

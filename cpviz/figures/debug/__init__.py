"""The figures of the debugger's answers."""

"""Runs a source as it was written, in a process of its own, to learn its form and its answers."""

"""Converts Python sources. It runs only in the sandbox, and needs only the standard library."""

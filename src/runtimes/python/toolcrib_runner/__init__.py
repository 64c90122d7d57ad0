"""Runs inside the sandbox: imports a handler and serves its jobs. Standard library only."""

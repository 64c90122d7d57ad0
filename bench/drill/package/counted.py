import os
import socket
import time


def step(port: int, run: int, node: str, left: str, right: str) -> dict[str, str]:
    token = os.urandom(8).hex()
    with socket.socket() as ledger:
        ledger.connect(("127.0.0.1", port))
        ledger.sendall(f"{run} {node} {token} {left} {right}\n".encode())
        # Waiting for the answer puts the ledger's lines in the order of cause and effect.
        ledger.recv(1)
    # Long enough for a fault to find jobs under way.
    time.sleep(0.03)
    return {"token": token}

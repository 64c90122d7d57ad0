"""The benchmarks' function behind Gradio."""

# This import exists only in the peer's own environment.
# mypy: disable-error-code="import-not-found"

import socket

import gradio
from bolt import stress


def predict(diameter: float, pitch: float, force: float) -> float:
    return stress(diameter, pitch, force)["stress"]


with socket.create_server(("127.0.0.1", 0)) as probe:
    port = probe.getsockname()[1]

interface = gradio.Interface(predict, ["number"] * 3, "number", api_name="predict", analytics_enabled=False)
interface.launch(server_name="127.0.0.1", server_port=port, share=False, ssr_mode=False)

def increment(x: int) -> dict[str, int]:
    return {"x": x + 1}
